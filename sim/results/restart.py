"""The state at the end of a run, kept in its result so that another can continue from it."""

from typing import TYPE_CHECKING, Any

import numpy as np

from sim._jit import kernel
from sim.errors import CaseError
from sim.fluid.stream import BALANCE, VARIED
from sim.results.restart_names import DIMENSIONS, STORED
from sim.transient.instruments import read_gauges
from sim.transient.model import Model
from sim.transient.monitors.restart import continue_monitors, kept_monitors
from sim.transient.scheme.boundaries import prepare_boundaries
from sim.transient.scheme.contents import refresh
from sim.transient.state import RUNNING, WAITING, Grid, State
from sim.units.kinds import SOLVER_STATE

if TYPE_CHECKING:
    import xarray as xr


def saved_state(model: Model) -> dict[str, tuple[Any, ...]]:
    """The variables named restart_..., which are the solver's own and not for reading."""
    state, found = model.state, {}

    def keep(name: str, dims: str | tuple[str, ...], values: np.ndarray, units: str) -> None:
        if values.size:
            attributes = {
                "quantity": SOLVER_STATE,
                "units": units,
                "long_name": f"solver state to continue from: {name.replace('_', ' ')}",
            }
            # An extreme is infinite until it is first met.
            found[f"restart_{name}"] = (dims, np.where(np.isinf(values), np.nan, values), attributes)

    for name, stored in STORED.items():
        values = stored.view(state)
        dims = (DIMENSIONS[stored.part], "restart_shell")[: values.ndim]
        keep(name.removeprefix("restart_"), dims, values, stored.units)
    for kept in kept_monitors(model):
        keep(*kept)
    keep("volumes_size", "restart_volume", model.grid.cells["volume"], "m3")
    keep("faces_left", "restart_face", model.grid.faces["left"], "1")
    keep("pigs_stage", "pig", state.pigs["stage"] - state.pigs["first_stage"], "1")
    keep(
        "controllers_opening",
        "restart_controller",
        state.settings["value"][state.controllers["opening"]],
        "1",
    )
    return found


@kernel
def _refresh_all(grid: Grid, state: State) -> None:
    for index in range(len(state.volumes)):
        refresh(grid, state, index)
    prepare_boundaries(grid, state)


def continue_from(model: Model, saved: "xr.Dataset", name: str) -> list[str]:
    """Put the model where an earlier run ended, and return warnings. Earlier events count as past."""
    state = model.state
    if "restart_clock_time" not in saved:
        raise CaseError(f"transient.restart: {name} holds no transient; give the result of one")
    same = {"volumes_size": model.grid.cells["volume"], "faces_left": model.grid.faces["left"]}
    for field, ours in same.items():
        theirs = saved[f"restart_{field}"].values
        if (
            theirs.shape != ours.shape
            or not np.allclose(theirs, ours)
            or saved.sizes.get("restart_feed", 0) != len(state.boundaries)
        ):
            raise CaseError(
                f"transient.restart: {name} is of another network or mesh; keep the network as it was, "
                "and make changes by events"
            )
    time = float(saved["restart_clock_time"][0])
    if time >= model.spec.duration:
        raise CaseError(
            f"transient.duration: {name} ends at {time:g} s, and a continued run keeps its clock; "
            "give a longer duration"
        )
    for variable, stored in STORED.items():
        target = stored.view(state)
        if stored.part != "pigs" and variable in saved and saved[variable].shape == target.shape:
            target[...] = saved[variable].values
    _complete_makeups(model, saved, name)
    _continue_pigs(model, saved, name, time)
    model.schedule.aim(state.settings, time, model.spec.duration, set())
    if saved.sizes.get("restart_controller") == len(state.controllers):
        held = state.controllers["active"]
        openings = saved["restart_controllers_opening"].values
        state.settings["start"][state.controllers["opening"][held]] = openings[held]
        state.settings["slope"] = 0.0
    state.settings["value"] = state.settings["start"]
    _refresh_all(model.grid, state)
    read_gauges(model.grid, state)
    return continue_monitors(model, saved, name)


def _complete_makeups(model: Model, saved: "xr.Dataset", name: str) -> None:
    """Work out what is not stored. A result with no origins holds the steady blend everywhere."""
    volumes, origins = model.state.volumes, model.state.origins.reshape(len(model.state.volumes), -1)
    for phase in ("gas_makeup", "liquid_makeup"):
        volumes[phase][:, BALANCE] = np.maximum(1.0 - volumes[phase][:, VARIED].sum(axis=1), 0.0)
    if "origin" not in saved.variables:
        origins["mass"] = origins["supplied"] * volumes["mass"][:, np.newaxis]
    elif saved.sizes.get("restart_origin", 0) != origins.size:
        raise CaseError(
            f"transient.restart: {name} has other fluids than this case; keep the network as it was, "
            "and make changes by events"
        )
    origins["of_gas"] = origins["of_liquid"] = origins["supplied"]


def _continue_pigs(model: Model, saved: "xr.Dataset", name: str, time: float) -> None:
    ours = {(launch.time, "\n".join(launch.pig.route)): index for index, launch in enumerate(model.launches)}
    for place in range(saved.sizes.get("pig", 0)):
        theirs = saved.isel(pig=place)
        index = ours.get((float(theirs["pig_launch"]), str(theirs["pig_route"].item())))
        if index is not None:
            pig = model.state.pigs[index]
            pig.stage = pig.first_stage + int(theirs["restart_pigs_stage"])
            for variable, stored in STORED.items():
                if stored.part == "pigs":
                    pig[stored.field] = float(theirs[variable])
        elif theirs["restart_pigs_status"] == RUNNING:
            raise CaseError(
                f"transient.events: pig {theirs['pig'].item()!r} is still running in {name}; keep its event"
            )
    for pig, launch in zip(model.state.pigs, model.launches, strict=True):
        if pig.status == WAITING and launch.time < time:
            raise CaseError(
                f"transient.events: pig {launch.name!r} is launched before {name} ends, but is not in it"
            )
