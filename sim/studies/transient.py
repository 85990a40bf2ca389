"""A case's transient, from its start to its dataset."""

import dataclasses
from pathlib import Path

import numpy as np
import xarray as xr

from sim.case.schema.events import Transient
from sim.diagnostics.record import Diagnostic, coded
from sim.diagnostics.stored import add_warnings, warning_attributes, warnings_of
from sim.errors import SolverError
from sim.fluid.hydrates import CURVE_PRESSURES, hydrate_temperature
from sim.fluid.stream import Stream
from sim.network.load import Case
from sim.network.mesh.build import Mesh, build_mesh
from sim.results.frames import Sampler
from sim.results.netcdf import open_result
from sim.results.restart import continue_from
from sim.results.store import Store
from sim.results.transient import finish_dataset
from sim.steady.solution import Solution
from sim.steady.solve import solve_steady
from sim.studies.line_checks import shut_in_time, stream_fluids
from sim.studies.study import Progress, Study, quiet
from sim.transient.initial.rest import Rest
from sim.transient.initial.steady import start_from_steady, steady_outset
from sim.transient.model import Model
from sim.transient.monitors.pack import HydrateWatch, read_monitors
from sim.transient.outset import Outset
from sim.transient.simulation import simulate
from sim.transient.trace import Trace


class TransientRun:
    """One transient. `trace` holds separators, risers' ends, the catcher and pigs' destinations."""

    def __init__(
        self, case: Case, start: Solution | Rest, spec: Transient, draft: Path | None = None
    ) -> None:
        mesh = start.mesh
        self._warnings: list[str] = []
        if others := {getattr(link.spec, "method", "mechanistic") for link in mesh.links} - {"mechanistic"}:
            start = start if isinstance(start, Rest) else solve_steady(mesh, "mechanistic")
            self._warnings.append(Diagnostic("method_replaced", methods=sorted(others)))
        self._outset = outset = start.outset if isinstance(start, Rest) else steady_outset(start)
        self._warnings += outset.profile.warnings
        self.model = Model(mesh, spec, outset, _traced(case), _hydrate_watch(case, outset, spec))
        if isinstance(start, Rest):
            start.fill(self.model)
        elif spec.restart is None:
            self._warnings += start_from_steady(self.model, start)
        if spec.restart is not None:
            with open_result(spec.restart, lazy=True) as saved:
                self._warnings += continue_from(self.model, saved, Path(spec.restart).name)
        self.trace = Trace(self.model.traced, inventories=case.scenario.slug_catcher is not None)
        self.store = Store(draft)

    def step(self, progress: Progress = quiet, *, sampled: bool = True) -> None:
        """Run to the end. Unless `sampled`, only the trace is kept."""
        sampler, clock = Sampler(self.model), self.model.state.clock[0]
        start, end = sampler.times[[0, -1]]
        for frames in simulate(self.model, self.trace):
            if sampled and (chunk := sampler.sample(frames)):
                self.store.append(chunk)
            progress("transient", float((clock.time - start) / (end - start)))

    def dataset(self, stopped_by: SolverError | KeyboardInterrupt | None = None) -> xr.Dataset:
        """The result so far; marked incomplete if something stopped the run."""
        dataset = finish_dataset(self.store.history(), self.model, self.trace)
        if stopped_by is not None:
            reason = coded(stopped_by if str(stopped_by) else "the run was interrupted")
            times = {"reached": float(dataset["time"][-1]), "duration": self.model.spec.duration}
            incomplete = Diagnostic("incomplete", reason=reason, **times)
            dataset.attrs |= {"complete": 0} | warning_attributes([incomplete, *warnings_of(dataset)])
        ranges = self._range_warnings()
        superseded = {coded(line).kind for line in ranges}
        kept = [line for line in self._warnings if coded(line).kind not in superseded]
        add_warnings(dataset, [*kept, *ranges])
        return dataset

    def seen_by(self, study: Study) -> Study:
        """The study with what this run kept from every step."""
        return dataclasses.replace(study, trace=self.trace, extremes=read_monitors(self.model.monitors))

    def _range_warnings(self) -> list[str]:
        """Each fluid's warnings at the highest pressures and lowest temperatures met, and at the end."""
        model, profile, found = self.model, self._outset.profile, []
        volumes, cells, extremes = model.state.volumes, model.grid.cells, read_monitors(model.monitors)
        for table in np.unique([cells["table"], volumes["table"]]):
            using = ((cells["table"] == table) | (volumes["table"] == table)) & ~cells["fixed"]
            fluid, streams = profile.tables.fluids[table], profile.nodes[profile.nodes["table"] == table]
            if len(streams):
                busiest = streams[np.argmax(streams["arriving"] + np.maximum(streams["supply"], 0.0))]
                fluid = dataclasses.replace(fluid, stream=Stream.of(busiest.makeup))
            met = extremes.volumes[using]
            ports = extremes.ports[np.tile(profile.streams["table"] == table, 2)]
            ports = ports[np.isfinite(ports["lowest_temperature"])]
            pressures = met["peak_pressure"], volumes["pressure"][using], ports["lowest_pressure"]
            temperatures = (
                volumes["temperature"][using],
                met["lowest_temperature"],
                ports["lowest_temperature"],
            )
            found += fluid.range_warnings(np.concatenate(pressures), np.concatenate(temperatures))
        return found


def stored_mesh(case: Case, restart: Path) -> Mesh:
    """The case's mesh with the cells of the result that it continues, which any release may have cut."""
    with open_result(restart, lazy=True) as saved:
        if "restart_clock_time" not in saved or "cell_link" not in saved.variables:
            return case._mesh
        links, lengths = saved["cell_link"].values, saved["cell_length"].values
    starts = np.flatnonzero(np.append(True, links[1:] != links[:-1]))[: len(links)]
    return build_mesh(
        case.graph, lengths=dict(zip(links[starts], np.split(lengths, starts[1:]), strict=False))
    )


def _hydrate_watch(case: Case, outset: Outset, spec: Transient) -> HydrateWatch:
    """A curve for each table, should its fluid displace another; then one for each stream at the start."""
    tables = outset.profile.tables
    by_table = dict(enumerate(tables.fluids))
    for origin in outset.origins.fluids:
        if origin.stream and origin.stream.stock_gas > 0.0:
            by_table[tables.index(origin)] = origin
    fluids, fluid_of = stream_fluids(outset.profile)
    curves = np.full((len(by_table) + len(fluids), len(CURVE_PRESSURES)), np.nan)
    for row, fluid in enumerate([*by_table.values(), *fluids]):
        if len(by_table) > 1 or row >= len(by_table):
            curves[row] = hydrate_temperature(fluid, CURVE_PRESSURES)
    margin = case.scenario.checks.hydrate_safety_margin
    return HydrateWatch(curves, len(by_table) + fluid_of, margin, shut_in_time(spec))


def _traced(case: Case) -> list[str]:
    nodes = [name for name, kind in case.graph.nodes(data="type") if kind == "separator"]
    nodes += [end for *ends, kind in case.graph.edges(data="type") if kind == "riser" for end in ends]
    catcher = case.scenario.slug_catcher
    return [*nodes, *([catcher.node] if catcher else [])] or [next(iter(case.graph))]
