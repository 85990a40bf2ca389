"""Run jobs on a dask.distributed cluster. The workers need Slugline installed, and no shared disk."""

import pickle
import uuid
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from sim._version import __version__
from sim.errors import CaseError

# How long to wait (s) for the scheduler to answer, and then for its first worker.
_CONNECT_LIMIT = 10
_WORKER_LIMIT = 120


def map_on_cluster(
    function: Callable[[Any], Any], jobs: Sequence[Any], address: str, lost: Callable[[str], Any]
) -> Iterator[tuple[int, Any]]:
    """Yield `(index, function(job))` as jobs finish. The scheduler gives a dead worker's jobs to another."""
    with _connect(address) as client:
        import cloudpickle
        from distributed import KilledWorker, as_completed

        _check_installed(client, address)
        # As bytes, dask does not search a job for tasks, and the scheduler does not load the solvers.
        packed = [cloudpickle.dumps(job) for job in jobs]
        run = partial(_run_packed, __version__, cloudpickle.dumps(function))
        futures = client.map(run, packed, key=[f"slugline-{uuid.uuid4()}" for _ in packed])
        indices = {future.key: index for index, future in enumerate(futures)}
        for future in as_completed(futures, loop=client.loop):
            try:
                result = future.result()
            except KilledWorker:
                result = lost("several workers died on this case, perhaps for lack of memory")
            except _lost_contact() as error:
                raise CaseError(f"scheduler {address}: the connection was lost") from error
            future.release()
            yield indices[future.key], result


def _lost_contact() -> tuple[type[BaseException], ...]:
    from concurrent.futures import CancelledError

    from distributed.comm import CommClosedError

    return CancelledError, CommClosedError


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise CaseError(
            'a scheduler needs dask: in the Slugline folder, run pip install ".[cluster]"'
        ) from None
    try:
        return distributed.Client(address, timeout=_CONNECT_LIMIT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise CaseError(
            f"scheduler {address}: cannot connect ({error}); "
            "give the address that `dask scheduler` prints, such as tcp://HOST:8786"
        ) from None


def _check_installed(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_WORKER_LIMIT)
    except TimeoutError:
        raise CaseError(
            f"scheduler {address}: no worker has joined; start one with `dask worker {address} --nthreads 1`"
        ) from None

    def installed() -> str | None:
        """Being local, this is sent whole, and so runs where Slugline is missing."""
        from importlib import import_module, util

        return getattr(import_module("sim"), "__version__", None) if util.find_spec("sim") else None

    found = {"the scheduler": client.run_on_scheduler(installed)} | client.run(installed, on_error="ignore")
    for name, version in found.items():
        if version != __version__:
            raise CaseError(f"scheduler {address}: install Slugline {__version__} where {name} runs")


def _run_packed(version: str, function: bytes, job: bytes) -> Any:
    """Run on a worker, which may have joined after the check."""
    if version != __version__:
        raise CaseError(f"a worker has Slugline {__version__}; install {version} on every worker")
    return pickle.loads(function)(pickle.loads(job))
