"""Run independent jobs on every core of this machine, or on a cluster."""

import gc
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from functools import partial
from importlib import import_module
from queue import SimpleQueue
from typing import Any, TypeVar

from sim.errors import CaseError, SolverError

Job = TypeVar("Job")
Result = TypeVar("Result")

# Work that is over within this time (s) starts no process.
_HEAD_START = 0.3
# A worker whose parent has been killed starts to shut down when it has been idle for this time (s).
_IDLE_LIMIT = 30
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_thread = threading.local()


def map_jobs(
    function: Callable[[Job], Result],
    jobs: Iterable[Job],
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    lost: Callable[[str], Result] | None = None,
) -> Generator[tuple[int, Result], None, None]:
    """Yield `(index, function(job))` for each job, in the order in which they finish.

    The function, the jobs and the results must pickle. An error that the function raises ends the whole map.
    A job whose worker dies is tried again; if that keeps happening its result is `lost(reason)`, or, with no
    `lost`, SolverError is raised. A map that is called from within a job runs in that job's process.
    """
    check_workers(scheduler, workers)
    numbered = deque(enumerate(jobs))
    if getattr(_thread, "in_job", False):
        scheduler, workers = None, 1
    job = partial(_as_job, function)
    if scheduler is not None and numbered:
        from sim.studies.parallel.cluster import map_on_cluster

        yield from map_on_cluster(job, [given for _, given in numbered], scheduler, lost or _give_up)
    else:
        count = min(workers or _cores(), len(numbered))
        yield from _map_locally(job, numbered, count, lost or _give_up)


def check_workers(scheduler: str | None, workers: int | None) -> None:
    """Refuse a choice of where to run that makes no sense."""
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise CaseError(f"workers: give a whole number from 1 up, not {workers!r}")
    if workers is not None and scheduler is not None:
        raise CaseError("give `workers` or `scheduler`, not both: a cluster uses all the workers that it has")


def _cores() -> int:
    from loky import cpu_count

    return int(cpu_count())


def _as_job(function: Callable[[Job], Result], job: Job) -> Result:
    outer = getattr(_thread, "in_job", False)
    _thread.in_job = True
    try:
        return function(job)
    finally:
        _thread.in_job = outer


def _give_up(reason: str) -> Any:
    raise SolverError(reason)


def _map_locally(
    function: Callable[[Any], Result],
    waiting: deque[tuple[int, Any]],
    count: int,
    lost: Callable[[str], Result],
) -> Generator[tuple[int, Result], None, None]:
    """This process is one of the `count` workers. It has the solvers loaded, so it starts at once."""
    remaining = len(waiting)
    finished: SimpleQueue[tuple[int, Any, Exception | None]] = SimpleQueue()
    helpers = [_Helper(function, waiting, finished, lost) for _ in range(count - 1)]
    try:
        for helper in helpers:
            helper.start()
        for _ in range(remaining):
            if finished.empty() and (taken := _take(waiting)):
                finished.put((taken[0], function(taken[1]), None))
            index, result, error = finished.get()
            if error is not None:
                raise error
            yield index, result
    except KeyboardInterrupt:
        # What the others finished during this process's own job is not thrown away.
        while not finished.empty():
            index, result, error = finished.get()
            if error is None:
                yield index, result
        raise
    finally:
        waiting.clear()
        for helper in helpers:
            helper.stop()


def _take(waiting: deque[tuple[int, Any]]) -> tuple[int, Any] | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _prepare_worker() -> None:
    """Leave Ctrl-C to the parent, and do the slow imports before a job is taken."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    import_module("sim.driver")
    gc.freeze()
    gc.enable()


class _Helper(threading.Thread):
    """Feeds one worker process, a job at a time. Each has a pool of its own, so one death harms no other."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        waiting: deque[tuple[int, Any]],
        finished: SimpleQueue[tuple[int, Any, Exception | None]],
        lost: Callable[[str], Any],
    ) -> None:
        super().__init__(daemon=True)
        self._function, self._waiting, self._finished, self._lost = function, waiting, finished, lost
        self._stopping = threading.Event()
        self._lock = threading.Lock()
        self._pool: Any = None

    def run(self) -> None:
        if self._stopping.wait(_HEAD_START) or not self._waiting:
            return
        # Where no process can be started, this helper takes no job and the parent does them all.
        with suppress(OSError, RuntimeError):
            self._call(_prepare_worker)
            while taken := _take(self._waiting):
                try:
                    self._finished.put((taken[0], self._result(taken[1]), None))
                except Exception as error:
                    self._finished.put((taken[0], None, error))

    def stop(self) -> None:
        self._stopping.set()
        self._end_worker()

    def _result(self, job: Any) -> Any:
        from loky.process_executor import TerminatedWorkerError

        for _ in range(2):
            try:
                return self._call(self._function, job)
            except TerminatedWorkerError:
                self._end_worker()
        return self._lost("the worker process died twice on this case, perhaps for lack of memory")

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        from loky import ProcessPoolExecutor

        with self._lock:
            if self._stopping.is_set():
                raise RuntimeError("the map has ended")
            if self._pool is None:
                self._pool = ProcessPoolExecutor(1, timeout=_IDLE_LIMIT, env=_ONE_THREAD)
            future = self._pool.submit(function, *arguments)
        return future.result()

    def _end_worker(self) -> None:
        with self._lock:
            if self._pool is not None:
                self._pool.shutdown(kill_workers=True)
                self._pool = None
