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
from sim.fluid.models.base import Stream
from sim.network.load import Case
from sim.network.mesh.build import Mesh, build_mesh
from sim.results.frames import Sampler
from sim.results.netcdf import open_result
from sim.results.restart import continue_from
from sim.results.store import Store
from sim.results.transient import finish_dataset
from sim.steady.solve import solve_steady
from sim.steady.state import Steady
from sim.studies.line_checks import shut_in_time, stream_fluids
from sim.studies.study import Progress, Study, quiet
from sim.transient.initial.steady import start_from_steady
from sim.transient.model import Model
from sim.transient.monitors.pack import HydrateWatch, read_monitors
from sim.transient.simulation import simulate
from sim.transient.trace import Trace


class TransientRun:
    """One transient. `trace` holds separators, risers' ends, the catcher and pigs' destinations."""

    def __init__(self, case: Case, steady: Steady, spec: Transient, draft: Path | None = None) -> None:
        self._warnings = list(steady.warnings)
        others = sorted(
            {getattr(link.spec, "method", "mechanistic") for link in steady.mesh.links} - {"mechanistic"}
        )
        if others:
            steady = solve_steady(steady.mesh, "mechanistic")
            self._warnings = [Diagnostic("method_replaced", methods=others), *steady.warnings]
        if steady.tables.blended and spec.events:
            self._warnings.append(
                "where different fluids mix, gas-oil ratio and water cut travel with the flow, but the oil "
                "and gas themselves keep the properties of the steady blend"
            )
        self._steady = steady
        self.model = Model(steady, spec, _traced(case), _hydrate_watch(case, steady, spec))
        if spec.restart is None:
            self._warnings += start_from_steady(self.model, steady)
        else:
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
        model, found = self.model, []
        volumes, cells, extremes = model.state.volumes, model.grid.cells, read_monitors(model.monitors)
        for table in np.unique(cells["table"][~cells["fixed"]]):
            using = (cells["table"] == table) & ~cells["fixed"]
            streams = self._steady.nodes[self._steady.nodes["table"] == table]
            busiest = streams[np.argmax(streams["arriving"] + np.maximum(streams["supply"], 0.0))]
            fluid = dataclasses.replace(
                self._steady.tables.fluids[table], stream=Stream(busiest.light, busiest.water)
            )
            met = extremes.volumes[using]
            ports = extremes.ports[np.tile(self._steady.streams["table"] == table, 2)]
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


def _hydrate_watch(case: Case, steady: Steady, spec: Transient) -> HydrateWatch:
    fluids, fluid_of = stream_fluids(steady)
    curves = np.array([hydrate_temperature(fluid, CURVE_PRESSURES) for fluid in fluids])
    return HydrateWatch(curves, fluid_of, case.scenario.checks.hydrate_safety_margin, shut_in_time(spec))


def _traced(case: Case) -> list[str]:
    nodes = [name for name, kind in case.graph.nodes(data="type") if kind == "separator"]
    nodes += [end for *ends, kind in case.graph.edges(data="type") if kind == "riser" for end in ends]
    catcher = case.scenario.slug_catcher
    return [*nodes, *([catcher.node] if catcher else [])] or [next(iter(case.graph))]
