"""A whole study from one case: solve it, run the analyses that it asks for, and save the result."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import xarray as xr

from sim._files import check_writable, replacing
from sim.case.schema.events import Transient
from sim.diagnostics.record import Diagnostic, coded
from sim.diagnostics.stored import add_warnings
from sim.errors import CaseError, SolverError
from sim.network.load import Case, load
from sim.network.mesh.build import Mesh, build_mesh
from sim.results.adding import Variables, add_variables
from sim.results.layout import global_attributes
from sim.results.netcdf import open_result, write_result
from sim.results.steady import steady_dataset
from sim.steady.solution import Solution
from sim.steady.solve import solve_steady
from sim.studies.registry import ANALYSES, Analysis
from sim.studies.study import Progress, Study, quiet

if TYPE_CHECKING:
    from sim.results.store import Store
    from sim.studies.transient import TransientRun

# Merging cells must leave no more than this share of them, or it tests nothing.
_MOST_LEFT = 0.75


def run(
    case: Any, *, output: str | os.PathLike[str] | None = None, progress: Progress | None = None
) -> xr.Dataset:
    """Run a case, given as a path, a mapping or what `sim.load` returns.

    `output` is a netCDF file to write. `progress` is called with a stage's name and the share of it done.
    Raises CaseError for bad input, and SolverError when there is no trustworthy answer. If a transient fails
    or is interrupted, the error's `partial` holds the result so far, and `partial_path` where it was saved.
    """
    case, progress = load(case), progress or quiet
    path = None if output is None else Path(output)
    if path is not None:
        check_writable(path)
    with _naming(case):
        if case.scenario.transient is not None:
            return _run_transient(case, case.scenario.transient, path, progress)
        steady = _solved(case._mesh, progress)
        dataset = _analysed(Study(case, steady, None, progress), steady_dataset(steady))
    if path is not None:
        write_result(dataset, path)
    return dataset


def _solved(mesh: Mesh, progress: Progress) -> Solution:
    progress("steady state", 0.0)
    steady = solve_steady(mesh)
    progress("steady state", 1.0)
    return steady


def _started(
    case: Case, mesh: Mesh, spec: Transient, progress: Progress, draft: Path | None = None
) -> tuple["TransientRun", Study]:
    """A transient at its start, which is at rest or in steady flow."""
    from sim.studies.transient import TransientRun
    from sim.transient.initial.rest import Rest

    if spec.initial is not None:
        rest = Rest(mesh, spec.initial, case.scenario.fluid)
        return TransientRun(case, rest, spec, draft), Study(case, rest.outset.profile, None, progress)
    steady = _solved(mesh, progress)
    return TransientRun(case, steady, spec, draft), Study(case, steady, None, progress)


def _run_transient(case: Case, spec: Transient, path: Path | None, progress: Progress) -> xr.Dataset:
    from sim.studies.transient import stored_mesh

    mesh = case._mesh if spec.restart is None else stored_mesh(case, spec.restart)
    with nullcontext() if path is None else replacing(path) as draft:
        transient, study = _started(case, mesh, spec, progress, draft)
        with closing(transient.store) as store:
            try:
                transient.step(study.progress)
                dataset = _analysed(transient.seen_by(study), transient.dataset())
                if spec.mesh_check is not False:
                    _check_mesh(study, spec, dataset)
            except (SolverError, KeyboardInterrupt) as error:
                if not store.empty:
                    _keep_partial(error, _described(study.case, transient.dataset(error)), store, path, draft)
                raise
            if path is not None:
                store.write(dataset)
    return open_result(path, lazy=True) if path is not None and store.on_disk else dataset


def _keep_partial(
    error: BaseException, dataset: xr.Dataset, store: "Store", path: Path | None, draft: Path | None
) -> None:
    """Hang what was computed on the error, and save it; beside an existing result, never over one."""
    if path is not None and draft is not None:
        path = path.with_name(f"{path.stem}.incomplete{path.suffix}") if path.exists() else path
        store.write(dataset)
        shutil.move(draft, path)
        dataset = open_result(path, lazy=True) if store.on_disk else dataset
    vars(error).update(partial=dataset, partial_path=path)


def _check_mesh(study: Study, spec: Transient, dataset: xr.Dataset) -> None:
    """Run again on another mesh, and report how far each headline figure moves.

    Unasked, the check merges cells in pairs, which costs a quarter of the run; halving them costs four runs.
    """
    from sim.studies.mesh_check import COARSER, FINER, compare_meshes

    if spec.restart is not None:
        add_warnings(dataset, [Diagnostic("mesh_unchecked_continued")])
        return
    remesh = FINER if spec.mesh_check else COARSER
    mesh = build_mesh(study.case.graph, remesh.refinement)
    if remesh is COARSER and len(mesh.cells) > _MOST_LEFT * len(study.start.mesh.cells):
        add_warnings(dataset, [Diagnostic("mesh_unchecked_few_cells")])
        return

    def progress(stage: str, fraction: float) -> None:
        study.progress(f"{stage} on the {remesh.name}", fraction)

    try:
        # The headline figures are taken at every step, so no output is needed but the first and the last.
        transient, other = _started(
            study.case, mesh, spec.model_copy(update={"output_every": spec.duration}), quiet
        )
        transient.step(progress)
        again = transient.seen_by(other)
        repeated = [analysis for analysis in ANALYSES if analysis.mesh_checked]
        compare_meshes(dataset, _analysed(again, transient.dataset(), repeated), remesh)
    except (CaseError, SolverError) as error:
        if spec.mesh_check:
            raise
        add_warnings(dataset, [Diagnostic("mesh_unchecked_failure", mesh=remesh.name, reason=coded(error))])


def _described(case: Case, dataset: xr.Dataset) -> xr.Dataset:
    dataset.attrs |= global_attributes(case.source, case._json)
    add_warnings(dataset, case.warnings)
    if case.scenario.initial is not None and any(link.kind == "riser" for link in case._mesh.links):
        add_warnings(dataset, [Diagnostic("risers_not_screened")])
    if case.scenario.sweep is not None:
        add_warnings(dataset, [Diagnostic("sweep_not_run")])
    return dataset


def _analysed(study: Study, dataset: xr.Dataset, analyses: Iterable[Analysis] = ANALYSES) -> xr.Dataset:
    _described(study.case, dataset)
    gathered: Variables = {}
    for analysis in analyses:
        if analysis.asked_by(study.case.scenario):
            if analysis.key is not None:
                add_variables(dataset, gathered)
                gathered = {}
            gathered |= analysis(study, dataset)
    add_variables(dataset, gathered)
    return dataset


@contextmanager
def _naming(case: Case) -> Iterator[None]:
    """Put the case's file at the head of an error from the solvers, which do not know it."""
    try:
        yield
    except (CaseError, SolverError) as error:
        if not str(error).startswith(case.source):
            error.args = (f"{case.source}: {error}",)
        raise
