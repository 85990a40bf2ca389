"""Run a study's independent jobs in parallel, and gather their results in order."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from typing import Any, TypeVar

from sim.case.schema.studies.stability import Parallel
from sim.network.load import Case, load
from sim.studies.parallel.pool import map_jobs
from sim.studies.study import Study

Result = TypeVar("Result")


def gather(
    study: Study, stage: str, where: Parallel, jobs: Sequence[Callable[[Case], Result]]
) -> list[Result]:
    """Call each job with the case. A cluster is sent it as a mapping, since it may not see the files."""
    given = study.case if where.scheduler is None else study.case.resolved
    found: dict[int, Result] = {}
    study.progress(stage, 0.0)
    with closing(
        map_jobs(partial(_call, given), jobs, scheduler=where.scheduler, workers=where.workers)
    ) as done:
        for index, result in done:
            found[index] = result
            study.progress(stage, len(found) / len(jobs))
    return [found[index] for index in range(len(jobs))]


def _call(case: Any, job: Callable[[Case], Result]) -> Result:
    return job(load(case))
