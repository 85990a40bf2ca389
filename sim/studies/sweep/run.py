"""`sweep`: run every case of a scenario's `sweep` key, and gather them in one dataset."""

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

import xarray as xr

from sim._files import check_writable
from sim._version import __version__
from sim.case.problems import suggestion
from sim.errors import CaseError, SolverError
from sim.network.load import load
from sim.results.netcdf import write_result
from sim.studies.parallel.pool import check_workers, map_jobs
from sim.studies.study import Progress, quiet
from sim.studies.sweep.dataset import sweep_dataset
from sim.studies.sweep.journal import Journal, digest
from sim.studies.sweep.outcome import Outcome, Runner, make_job, restart_of
from sim.studies.sweep.plan import Plan, describe, make_plan


def sweep(
    case: Any,
    *,
    output: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    resume: bool = True,
    progress: Progress | None = None,
) -> xr.Dataset:
    """Run the cases of a scenario's `sweep` key, given as a path, a mapping or what `sim.load` returns.

    They run on `workers` cores (by default all), or on the dask cluster at the address `scheduler`.
    With `output`, a netCDF file, finished cases are kept beside it until the end, and the same call resumes
    an interrupted sweep; `resume=False` starts again. A failed case is recorded in the variable `failure`.
    Raises CaseError for bad input, and SolverError if every case fails.
    """
    check_workers(scheduler, workers)
    plan, progress = make_plan(load(case)), progress or quiet
    if output is not None:
        check_writable(output)
    bare = plan.case.replace({"sweep": None})
    shared, jobs = bare._json, [make_job(bare, changes) for changes in plan.runs]
    restarts = _restart_files({shared, *(job.own_case for job in jobs if job.own_case)})
    hashes = sorted(hashlib.sha256(content).hexdigest() for content in restarts.values())
    fingerprint = digest([__version__, shared, jobs, plan.spec.keep, hashes])
    journal = Journal(None if output is None else Path(f"{output}.resume"), fingerprint, resume=resume)
    waiting = [run for run in range(len(jobs)) if run not in journal.outcomes]
    stage = f"{len(jobs)} runs" + (f", resumed after {len(journal.outcomes)}" if journal.outcomes else "")
    runner = Runner(shared, plan.spec.keep, restarts if scheduler else {})
    finished = map_jobs(
        runner, [jobs[run] for run in waiting], scheduler=scheduler, workers=workers, lost=_lost
    )
    names_known = False
    try:
        progress(stage, len(journal.outcomes) / len(jobs))
        with closing(finished):
            for index, outcome in finished:
                # A misspelt name should not wait for the last case. But a sweep of a whole top-level key
                # may switch a study on in only some cases.
                if not (names_known or outcome.failure or _varies_studies(plan)):
                    _check_names(plan, [outcome])
                    names_known = True
                journal.add(waiting[index], outcome)
                progress(stage, len(journal.outcomes) / len(jobs))
    except BaseException as stop:
        if journal.path is not None and journal.outcomes:
            stop.add_note(
                f"{len(journal.outcomes)} of {len(jobs)} runs are kept in {journal.path}; "
                "run the sweep again with the same output to resume."
            )
        raise
    outcomes = [journal.outcomes[run] for run in range(len(jobs))]
    if all(outcomes[run].failure for run in plan.cases.flat):
        journal.remove()
        raise SolverError(
            f"{plan.case.source}: all {plan.cases.size} cases of the sweep failed; the first, with "
            f"{describe(plan.runs[0])}: {outcomes[0].failure}"
        )
    _check_names(plan, outcomes)
    dataset = sweep_dataset(plan, outcomes)
    if output is not None:
        write_result(dataset, output)
    journal.remove()
    return dataset


def _lost(reason: str) -> Outcome:
    return Outcome(reason, final=False)


def _restart_files(cases: Iterable[str]) -> dict[str, bytes]:
    return {path: Path(path).read_bytes() for case in cases if (path := restart_of(json.loads(case)))}


def _varies_studies(plan: Plan) -> bool:
    return any("." not in path and path != "fluid" for axis in plan.axes for path in axis.paths)


def _check_names(plan: Plan, outcomes: Iterable[Outcome]) -> None:
    """Which variables a case has is known only once it has run."""
    kept: dict[str, bool] = {}
    others: set[str] = set()
    for outcome in {id(outcome.shapes): outcome for outcome in outcomes}.values():
        for name, values in outcome.values.items():
            kept[name] = values.dtype != object and not outcome.shapes[name].is_coordinate
        others.update(outcome.others)
    for key, names in (("keep", plan.spec.keep), ("figures", plan.spec.figures or ())):
        for name in names:
            if name not in kept:
                fix = (
                    "; list it under keep too"
                    if name in others
                    else suggestion(name, [*kept, *sorted(others)])
                )
                raise CaseError(f"{plan.case.source}: sweep.{key}: the cases give no figure {name!r}{fix}")
            if key == "figures" and not kept[name]:
                raise CaseError(
                    f"{plan.case.source}: sweep.figures: {name} is a label, not a result; remove it"
                )
