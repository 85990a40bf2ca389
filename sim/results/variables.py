"""The solvers' variables in a result: dimension, units and meaning."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from sim.flow.conditions import PATTERNS

if TYPE_CHECKING:
    import xarray as xr

FORMAT_VERSION = 1

# These gain a leading `time` in a transient. Signs are positive from a link's `from` end to its `to` end.
STATE = {
    "pressure": ("cell", "Pa", "absolute pressure"),
    "temperature": ("cell", "K", "fluid temperature"),
    "holdup": ("cell", "1", "liquid share of the volume"),
    "pattern": ("cell", "1", "flow pattern"),
    "gas_velocity": ("cell", "m s-1", "gas velocity"),
    "liquid_velocity": ("cell", "m s-1", "liquid velocity"),
    "superficial_gas_velocity": ("cell", "m s-1", "superficial gas velocity"),
    "superficial_liquid_velocity": ("cell", "m s-1", "superficial liquid velocity"),
    "gas_density": ("cell", "kg m-3", "gas density"),
    "liquid_density": ("cell", "kg m-3", "density of oil and water together"),
    "gas_viscosity": ("cell", "Pa s", "gas viscosity"),
    "liquid_viscosity": ("cell", "Pa s", "viscosity of oil and water together"),
    "surface_tension": ("cell", "N m-1", "surface tension between gas and liquid"),
    "water_cut": ("cell", "1", "water share of the liquid's volume, in place"),
    "node_pressure": ("node", "Pa", "absolute pressure at the node"),
    "node_temperature": ("node", "K", "fluid temperature at the node"),
    "oil_rate": ("node", "m3 s-1", "standard oil rate produced at the node"),
    "gas_rate": ("node", "m3 s-1", "standard gas rate produced at the node"),
    "water_rate": ("node", "m3 s-1", "standard water rate produced at the node"),
    "mass_rate": ("node", "kg s-1", "mass entering the network at the node; negative where it leaves"),
    "liquid_inventory": ("link", "m3", "liquid volume in the link"),
    "fluid_mass": ("link", "kg", "mass of gas and liquid in the link"),
    "gas_outflow": ("link", "kg s-1", "gas mass rate at the link's to end"),
    "liquid_outflow": ("link", "kg s-1", "liquid mass rate at the link's to end"),
    "gas_volume_outflow": ("link", "m3 s-1", "actual gas volume rate at the link's to end"),
    "liquid_volume_outflow": ("link", "m3 s-1", "actual liquid volume rate at the link's to end"),
    "opening": ("link", "1", "valve opening; NaN for other links"),
}

# Only in a transient, against `time`.
HISTORY = {
    "mass_in": (None, "kg", "mass that has entered the network"),
    "mass_out": (None, "kg", "mass that has left the network, less any that came back"),
    "energy_in": (None, "J", "enthalpy and potential energy that have entered, with boosters' work"),
    "energy_out": (None, "J", "enthalpy and potential energy that have left"),
    "heat_loss": (None, "J", "heat that has been lost to the surroundings"),
    "stored_energy": (None, "J", "internal and potential energy of the fluid, and heat in the walls"),
    "liquid_delivered": ("link", "m3", "actual liquid volume that has passed the link's to end"),
    "pig_position": ("pig", "m", "distance along the pig's route; NaN before its launch"),
    "pig_speed": ("pig", "m s-1", "speed of the pig; NaN when it is not in the line"),
}

FIXED = {
    "time": ("time", "s", "time from the start"),
    "cell_link": ("cell", "1", "link that holds the cell"),
    "distance": ("cell", "m", "distance of the cell's centre along its link"),
    "elevation": ("cell", "m", "elevation of the cell's centre above the first separator"),
    "cell_length": ("cell", "m", "length of the cell"),
    "diameter": ("cell", "m", "inner diameter"),
    "inclination": ("cell", "degree", "angle above level, from the link's from end"),
    "roughness": ("cell", "m", "wall roughness"),
    "node": ("node", "1", "node name"),
    "node_type": ("node", "1", "kind of node"),
    "node_elevation": ("node", "m", "elevation of the node above the first separator"),
    "link": ("link", "1", "link name"),
    "link_type": ("link", "1", "kind of link"),
    "link_from": ("link", "1", "node at the link's from end"),
    "link_to": ("link", "1", "node at the link's to end"),
    "friction_gradient": ("cell", "Pa m-1", "steady pressure loss to friction and fittings, along the flow"),
    "gravity_gradient": ("cell", "Pa m-1", "steady pressure loss to gravity, along the flow"),
    "acceleration_gradient": ("cell", "Pa m-1", "steady pressure loss to acceleration, along the flow"),
    "peak_liquid_outflow": ("link", "kg s-1", "highest liquid mass rate at the link's to end, at any step"),
    "peak_gas_outflow": ("link", "kg s-1", "highest gas mass rate at the link's to end, at any step"),
    "averaging_time": (None, "s", "time over which design rates are averaged"),
    "design_liquid_outflow": (
        "link",
        "kg s-1",
        "highest mean liquid mass rate at the link's to end, over the averaging time",
    ),
    "design_gas_outflow": (
        "link",
        "kg s-1",
        "highest mean gas mass rate at the link's to end, over the averaging time",
    ),
    "peak_pressure": ("cell", "Pa", "highest pressure at any step"),
    "lowest_pressure": ("cell", "Pa", "lowest pressure at any step"),
    "highest_temperature": ("cell", "K", "highest temperature at any step"),
    "lowest_temperature": ("cell", "K", "lowest temperature at any step"),
    "highest_holdup": ("cell", "1", "highest liquid share of the volume at any step"),
    "lowest_holdup": ("cell", "1", "lowest liquid share of the volume at any step"),
    "node_peak_pressure": ("node", "Pa", "highest pressure at the node, at any step"),
    "node_lowest_pressure": ("node", "Pa", "lowest pressure at the node, at any step"),
    "node_highest_temperature": ("node", "K", "highest temperature at the node, at any step"),
    "node_lowest_temperature": ("node", "K", "lowest temperature at the node, at any step"),
    "pig": ("pig", "1", "pig name"),
    "pig_route": ("pig", "1", "links that the pig runs through, one to a line"),
    "pig_launch": ("pig", "s", "time at which the pig is launched"),
    "pig_arrival": ("pig", "s", "time at which the pig arrives; NaN if it does not"),
    "pig_swept_volume": ("pig", "m3", "liquid that leaves the route's end between launch and arrival"),
    "pig_peak_outflow": ("pig", "m3 s-1", "highest liquid rate at the route's end while the pig runs"),
    "pig_design_outflow": (
        "pig",
        "m3 s-1",
        "highest mean liquid rate at the route's end while the pig runs, over the averaging time",
    ),
}

_ALL = STATE | HISTORY | FIXED


def described(dims: str | tuple[str, ...], values: Any, units: str, long_name: str) -> tuple[Any, ...]:
    """A variable for a dataset, with the two attributes that every one carries."""
    return dims, values, {"units": units, "long_name": long_name}


def dimensions(name: str, *, timed: bool = False) -> tuple[str, ...]:
    dimension = _ALL[name][0]
    return ("time",) * timed + ((dimension,) if dimension else ())


def attributes(name: str) -> dict[str, Any]:
    found: dict[str, Any] = {"units": _ALL[name][1], "long_name": _ALL[name][2]}
    if name == "pattern":
        found |= {"flag_values": np.arange(len(PATTERNS), dtype=np.int8), "flag_meanings": " ".join(PATTERNS)}
    return found


def variables(values: dict[str, Any], *, timed: bool = False) -> dict[str, tuple[Any, ...]]:
    """The solvers' own variables, by name."""
    return {name: (dimensions(name, timed=timed), value, attributes(name)) for name, value in values.items()}


def warnings_of(dataset: "xr.Dataset") -> list[str]:
    return str(dataset.attrs.get("warnings", "")).splitlines()


def add_warnings(dataset: "xr.Dataset", lines: Iterable[str]) -> None:
    """Add to the attribute `warnings`, which holds one warning to a line."""
    fresh = [" ".join(line.splitlines()) for line in lines]
    dataset.attrs["warnings"] = "\n".join(dict.fromkeys([*warnings_of(dataset), *fresh]))
