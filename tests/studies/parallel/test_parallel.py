"""Jobs on real worker processes: local ones, and those of a dask scheduler on loopback."""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest
import xarray as xr

import sim
from sim.studies.parallel.pool import map_jobs
from tests.support.cases import line, shaped, written

ROOT = Path(__file__).parents[3]
SCRIPT = """
import os, pathlib, time
from sim.studies.parallel.pool import map_jobs

parent = os.getpid()

def job(number):
    if os.getpid() != parent:
        pathlib.Path("started").touch()
    while not os.path.exists("started"):
        time.sleep(0.05)
    inner = {pid for _, pid in map_jobs(lambda _: time.sleep(0.2) or os.getpid(), range(3), workers=3)}
    return number**2, os.getpid(), inner

found = dict(map_jobs(job, range(4), workers=2))
assert [found[index][0] for index in range(4)] == [0, 1, 4, 9]
assert len({pid for _, pid, _ in found.values()}) == 2
assert all(inner == {pid} for _, pid, inner in found.values())
print("done")
"""


def test_a_script_needs_no_main_guard_and_pools_do_not_nest(tmp_path):
    done = subprocess.run(
        [sys.executable, written(tmp_path / "script.py", SCRIPT)],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert (done.stdout, done.stderr) == ("done\n", "")


def test_a_job_that_kills_its_worker_costs_only_itself(tmp_path):
    parent = os.getpid()

    def job(deaths, number):
        if os.getpid() != parent:
            with deaths.open("a") as file:
                file.write("x")
            os._exit(1)
        while not deaths.exists() or len(deaths.read_text()) < 2:
            time.sleep(0.05)
        return number

    found = dict(map_jobs(partial(job, tmp_path / "deaths"), range(2), workers=2, lost=str))
    assert found[0] == 0 and "died twice" in found[1]


def test_an_error_in_a_job_ends_the_map():
    with pytest.raises(ZeroDivisionError):
        list(map_jobs(lambda number: 1 / number, range(5)))


@pytest.mark.parametrize("where", [{"workers": 0}, {"workers": 2, "scheduler": "tcp://127.0.0.1:1"}])
def test_a_senseless_choice_of_workers_is_refused(where):
    with pytest.raises(sim.CaseError, match="workers"):
        list(map_jobs(abs, [1], **where))


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path_factory.mktemp("dask"),
    ) as started:
        yield started


def test_a_cluster_gives_the_local_numbers_though_a_worker_is_killed(cluster, tmp_path):
    import psutil

    profile = written(tmp_path / "bed.csv", "distance (m),elevation (m)\n0,0\n900,12\n2000,-20\n")
    rate = {"type": "uniform", "min": "200 Sm3/d", "max": "2000 Sm3/d"}
    case = sim.load(
        shaped(profile=profile) | {"sweep": {"samples": 80, "distributions": {"nodes.IN.oil_rate": rate}}}
    )
    local = sim.sweep(case, workers=1)
    profile.unlink()
    killed = []

    def kill_one(_stage, fraction):
        if fraction > 0.2 and not killed:
            busy = next(worker for worker in list(cluster.scheduler.workers.values()) if worker.processing)
            killed.append(next(n.pid for n in cluster.workers.values() if n.worker_address == busy.address))
            psutil.Process(killed[0]).kill()

    remote = sim.sweep(case, scheduler=cluster.scheduler_address, progress=kill_one)
    assert killed and remote.attrs["failed_cases"] == 0
    xr.testing.assert_identical(remote, local)


# Kernels share their inner functions, so the last bit depends on which of them a process loaded first.
LAST_BIT = pytest.mark.xfail(strict=False, raises=AssertionError, reason="depends on the tests run before")


@pytest.mark.parametrize(
    "assert_same",
    [
        partial(xr.testing.assert_allclose, rtol=1.0e-9, atol=1.0e-12),
        pytest.param(xr.testing.assert_equal, marks=LAST_BIT),
    ],
    ids=["to rounding", "exactly"],
)
def test_a_restart_file_travels_to_the_workers(cluster, tmp_path, assert_same):
    saved = tmp_path / "first.nc"
    sim.run(line(transient={"duration": "30 s"}), output=saved)
    sweep = {"grid": {"transient.duration": ["40 s", "50 s"]}, "tornado": False}
    case = sim.load(line(transient={"duration": "30 s", "restart": saved}, sweep=sweep))
    local = sim.sweep(case, workers=1)
    remote = sim.sweep(
        case, scheduler=cluster.scheduler_address, progress=lambda *_: saved.unlink(missing_ok=True)
    )
    assert remote.attrs["failed_cases"] == 0
    assert_same(remote, local)
