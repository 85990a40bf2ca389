"""The state at the end of a run, kept in its result so that another can continue from it."""

from typing import TYPE_CHECKING, Any

import numpy as np

from sim._jit import kernel
from sim.errors import CaseError
from sim.transient.instruments import read_gauges
from sim.transient.model import Model
from sim.transient.monitors.restart import continue_monitors, kept_monitors
from sim.transient.scheme.boundaries import prepare_feeds
from sim.transient.scheme.contents import refresh
from sim.transient.state import RUNNING, WAITING, Grid, State

if TYPE_CHECKING:
    import xarray as xr

# By part of the state: its dimension, and the units of each field that is kept. These names are in result
# files, so they do not change.
_KEPT: dict[str, tuple[str, dict[str, str]]] = {
    "clock": (
        "restart_clock",
        {"time": "s", "step": "s", "last_step": "s", "steps": "1", "mass_in": "kg", "mass_out": "kg"}
        | dict.fromkeys(("energy_in", "energy_out", "heat_loss"), "J"),
    ),
    "volumes": (
        "restart_volume",
        dict.fromkeys(("light", "heavy", "water", "gas"), "kg")
        | dict.fromkeys(("gas_light", "liquid_light", "liquid_water"), "1")
        | {
            "energy": "J",
            "pressure": "Pa",
            "rest_pressure": "Pa",
            "temperature": "K",
            "shell_temperature": "K",
        },
    ),
    "faces": (
        "restart_face",
        dict.fromkeys(("u_gas", "u_liquid", "gas_flux", "liquid_flux", "regime_flux", "haste"), "m s-1")
        | dict.fromkeys(("gas_rate", "liquid_rate", "released"), "kg s-1"),
    ),
    "feeds": ("restart_feed", dict.fromkeys(("light", "heavy", "water"), "kg s-1")),
    "ends": ("link", {"delivered": "m3"}),
    "pigs": (
        "pig",
        dict.fromkeys(("status", "fraction", "ahead"), "1")
        | {"position": "m", "speed": "m s-1", "arrival": "s"},
    ),
    "controllers": ("restart_controller", {"active": "1", "bias": "1", "filtered": "Pa"}),
}


def saved_state(model: Model) -> dict[str, tuple[Any, ...]]:
    """The variables named restart_..., which are the solver's own and not for reading."""
    state, found = model.state, {}

    def keep(name: str, dims: str | tuple[str, ...], values: np.ndarray, units: str) -> None:
        if values.size:
            attributes = {
                "units": units,
                "long_name": f"solver state to continue from: {name.replace('_', ' ')}",
            }
            # An extreme is infinite until it is first met.
            found[f"restart_{name}"] = (dims, np.where(np.isinf(values), np.nan, values), attributes)

    for part, (dimension, fields) in _KEPT.items():
        for field, units in fields.items():
            values = getattr(state, part)[field]
            keep(f"{part}_{field}", (dimension, "restart_shell")[: values.ndim], values, units)
    for kept in kept_monitors(model):
        keep(*kept)
    keep("volumes_size", "restart_volume", model.grid.shapes["space"], "m3")
    keep("faces_left", "restart_face", model.grid.joints["left"], "1")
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
        refresh(grid.shapes[index], state.volumes[index], grid.tables[grid.shapes[index].table])
    prepare_feeds(grid, state)


def continue_from(model: Model, saved: "xr.Dataset", name: str) -> list[str]:
    """Put the model where an earlier run ended, and return warnings. Earlier events count as past."""
    state = model.state
    if "restart_clock_time" not in saved:
        raise CaseError(f"transient.restart: {name} holds no transient; give the result of one")
    same = {"volumes_size": model.grid.shapes["space"], "faces_left": model.grid.joints["left"]}
    for field, ours in same.items():
        theirs = saved[f"restart_{field}"].values
        if (
            theirs.shape != ours.shape
            or not np.allclose(theirs, ours)
            or saved.sizes["restart_feed"] != len(state.feeds)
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
    for part, (dimension, fields) in _KEPT.items():
        target = getattr(state, part)
        if part != "pigs" and len(target) and saved.sizes.get(dimension) == len(target):
            for field in fields:
                target[field] = saved[f"restart_{part}_{field}"].values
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


def _continue_pigs(model: Model, saved: "xr.Dataset", name: str, time: float) -> None:
    ours = {(launch.time, "\n".join(launch.pig.route)): index for index, launch in enumerate(model.launches)}
    for place in range(saved.sizes.get("pig", 0)):
        theirs = saved.isel(pig=place)
        index = ours.get((float(theirs["pig_launch"]), str(theirs["pig_route"].item())))
        if index is not None:
            pig = model.state.pigs[index]
            pig.stage = pig.first_stage + int(theirs["restart_pigs_stage"])
            for field in _KEPT["pigs"][1]:
                pig[field] = float(theirs[f"restart_pigs_{field}"])
        elif theirs["restart_pigs_status"] == RUNNING:
            raise CaseError(
                f"transient.events: pig {theirs['pig'].item()!r} is still running in {name}; keep its event"
            )
    for pig, launch in zip(model.state.pigs, model.launches, strict=True):
        if pig.status == WAITING and launch.time < time:
            raise CaseError(
                f"transient.events: pig {launch.name!r} is launched before {name} ends, but is not in it"
            )
