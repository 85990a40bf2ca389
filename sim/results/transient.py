"""A transient as a dataset."""

import numpy as np
import xarray as xr

from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.fluid.table.grid import MAX_TEMPERATURE, MIN_TEMPERATURE
from sim.results.frames import Values
from sim.results.layout import coordinates
from sim.results.restart import saved_state
from sim.results.variables import variables
from sim.transient.model import Model
from sim.transient.monitors.pack import Extremes, read_monitors
from sim.transient.state import RUNNING
from sim.transient.trace import Trace, highest_mean

NEAR_SONIC = 0.9
NOTABLE_COOLING = 10.0  # K
AT_LIMIT = 0.01  # K


def history_dataset(values: Values) -> xr.Dataset:
    """The variables that run in time."""
    timed = {name: value for name, value in values.items() if name != "time"}
    return xr.Dataset(variables(timed, timed=True), variables({"time": values["time"]}))


def finish_dataset(history: xr.Dataset, model: Model, trace: Trace) -> xr.Dataset:
    """Add to a history the network's shape, the peaks, the pigs and the state to continue from."""
    state, extremes = model.state, read_monitors(model.monitors)
    values = {
        "peak_liquid_outflow": state.ends["peak_liquid"].copy(),
        "peak_gas_outflow": state.ends["peak_gas"].copy(),
        "averaging_time": np.array(extremes.averaging_time),
        "design_liquid_outflow": extremes.liquid_outflow,
        "design_gas_outflow": extremes.gas_outflow,
        "highest_holdup": extremes.cells["highest_holdup"].copy(),
        "lowest_holdup": extremes.cells["lowest_holdup"].copy(),
    }
    for name in ("peak_pressure", "lowest_pressure", "highest_temperature", "lowest_temperature"):
        values[name] = extremes.volumes[name][: len(model.mesh.cells)].copy()
        values[f"node_{name}"] = extremes.nodes[name][: len(model.mesh.named_nodes)].copy()
    cell = coordinates(model.mesh, model.origins)
    if model.launches:
        values |= _pig_figures(model, trace, extremes.averaging_time)
        cell |= variables({"pig": np.array([launch.name for launch in model.launches], object)})
    dataset = history.assign_coords(cell).assign(variables(values) | saved_state(model))
    dataset.attrs |= {"steps": int(state.clock["steps"][0]), "complete": 1}
    add_warnings(dataset, [*model.mesh.warnings, *_warnings(model, extremes)])
    return dataset


def _pig_figures(model: Model, trace: Trace, averaging_time: float) -> Values:
    arrivals = model.state.pigs["arrival"].copy()
    histories = {node: trace.of(node) for node in {launch.pig.to for launch in model.launches}}
    swept, peaks, means = np.full((3, len(arrivals)), np.nan)
    for index, launch in enumerate(model.launches):
        time, _, liquid, *_ = histories[launch.pig.to]
        if time[0] <= launch.time < time[-1]:
            end = np.fmin(arrivals[index], time[-1])
            first, last = np.searchsorted(time, launch.time), np.searchsorted(time, end)
            peaks[index] = liquid[first : last + 1].max()
            means[index] = highest_mean(time, liquid, averaging_time, launch.time, end)
            if not np.isnan(arrivals[index]):
                swept[index] = liquid[first + 1 : last + 1] @ np.diff(time[first : last + 1])
    return {
        "pig_route": np.array(["\n".join(launch.pig.route) for launch in model.launches], object),
        "pig_launch": np.array([launch.time for launch in model.launches]),
        "pig_arrival": arrivals,
        "pig_swept_volume": swept,
        "pig_peak_outflow": peaks,
        "pig_design_outflow": means,
    }


def _warnings(model: Model, extremes: Extremes) -> list[Diagnostic]:
    found = []
    for pig, launch in zip(model.state.pigs, model.launches, strict=True):
        if pig.status == RUNNING:
            place = model.place(model.grid.stages["volume"][pig.stage]).place | {"pig": launch.name}
            found.append(Diagnostic("pig_not_arrived", place, stalled=abs(pig.speed) < 1.0e-3))
    for volume in np.flatnonzero(model.scratch.work["boiled"])[:1]:
        found.append(Diagnostic("column_parts", model.place(volume).place))
    work, cells = model.scratch.work, model.grid.cells
    if work["peak_kinetic"].max() > NEAR_SONIC:
        found.append(Diagnostic("near_sonic", model.place(int(np.argmax(work["peak_kinetic"]))).place))
    bare = ~(cells["walled"] | cells["isothermal"] | cells["fixed"])
    cooling = np.where(bare, model.start_temperatures - extremes.volumes["lowest_temperature"], 0.0)
    if cooling.max() > NOTABLE_COOLING:
        place = model.place(int(np.argmax(cooling))).place
        found.append(Diagnostic("cools_without_wall", place, cooling=cooling.max()))
    for limit, beyond in (
        (MIN_TEMPERATURE, extremes.ports["lowest_temperature"] < MIN_TEMPERATURE + AT_LIMIT),
        (MAX_TEMPERATURE, extremes.ports["highest_temperature"] > MAX_TEMPERATURE - AT_LIMIT),
    ):
        for link in np.unique(extremes.ports["link"][beyond]):
            found.append(Diagnostic("outlet_off_table", {"link": model.mesh.links[link].name}, limit=limit))
    return found
