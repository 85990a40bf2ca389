"""The solvers' variables in a result: dimension, kind of quantity and meaning."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from sim.flow.conditions import PATTERNS
from sim.results.undeclared import undeclared_kind
from sim.units.kinds import KINDS

if TYPE_CHECKING:
    import xarray as xr

FORMAT_VERSION = 1

# These gain a leading `time` in a transient. Signs are positive from a link's `from` end to its `to` end.
STATE: dict[str, tuple[Any, str, str]] = {
    "pressure": ("cell", "pressure", "absolute pressure"),
    "temperature": ("cell", "temperature", "fluid temperature"),
    "holdup": ("cell", "number", "liquid share of the volume"),
    "origin_fraction": (
        ("cell", "origin"),
        "number",
        "share of the mass that came from each fluid of the case",
    ),
    "pattern": ("cell", "number", "flow pattern"),
    "gas_velocity": ("cell", "velocity", "gas velocity"),
    "liquid_velocity": ("cell", "velocity", "liquid velocity"),
    "superficial_gas_velocity": ("cell", "velocity", "superficial gas velocity"),
    "superficial_liquid_velocity": ("cell", "velocity", "superficial liquid velocity"),
    "gas_density": ("cell", "density", "gas density"),
    "liquid_density": ("cell", "density", "density of oil and water together"),
    "gas_viscosity": ("cell", "viscosity", "gas viscosity"),
    "liquid_viscosity": ("cell", "viscosity", "viscosity of oil and water together"),
    "surface_tension": ("cell", "surface_tension", "surface tension between gas and liquid"),
    "water_cut": ("cell", "percent", "water share of the liquid's volume, in place"),
    "node_pressure": ("node", "pressure", "absolute pressure at the node"),
    "node_temperature": ("node", "temperature", "fluid temperature at the node"),
    "oil_rate": ("node", "standard_liquid_rate", "standard oil rate produced at the node"),
    "gas_rate": ("node", "standard_gas_rate", "standard gas rate produced at the node"),
    "water_rate": ("node", "standard_liquid_rate", "standard water rate produced at the node"),
    "mass_rate": ("node", "mass_rate", "mass entering the network at the node; negative where it leaves"),
    "liquid_inventory": ("link", "volume", "liquid volume in the link"),
    "fluid_mass": ("link", "mass", "mass of gas and liquid in the link"),
    "gas_outflow": ("link", "mass_rate", "gas mass rate at the link's to end"),
    "liquid_outflow": ("link", "mass_rate", "liquid mass rate at the link's to end"),
    "gas_volume_outflow": ("link", "gas_volume_rate", "actual gas volume rate at the link's to end"),
    "liquid_volume_outflow": ("link", "volume_rate", "actual liquid volume rate at the link's to end"),
    "opening": ("link", "percent", "valve opening; NaN for other links"),
}

# Only in a transient, against `time`.
HISTORY = {
    "mass_in": (None, "mass", "mass that has entered the network"),
    "mass_out": (None, "mass", "mass that has left the network, less any that came back"),
    "energy_in": (None, "energy", "enthalpy and potential energy that have entered, with boosters' work"),
    "energy_out": (None, "energy", "enthalpy and potential energy that have left"),
    "heat_loss": (None, "energy", "heat that has been lost to the surroundings"),
    "stored_energy": (None, "energy", "internal and potential energy of the fluid, and heat in the walls"),
    "liquid_delivered": ("link", "volume", "actual liquid volume that has passed the link's to end"),
    "pig_position": ("pig", "length", "distance along the pig's route; NaN before its launch"),
    "pig_speed": ("pig", "velocity", "speed of the pig; NaN when it is not in the line"),
}

FIXED = {
    "time": ("time", "time", "time from the start"),
    "cell_link": ("cell", "text", "link that holds the cell"),
    "distance": ("cell", "length", "distance of the cell's centre along its link"),
    "elevation": ("cell", "length", "elevation of the cell's centre above the first separator"),
    "cell_length": ("cell", "length", "length of the cell"),
    "diameter": ("cell", "diameter", "inner diameter"),
    "inclination": ("cell", "angle", "angle above level, from the link's from end"),
    "roughness": ("cell", "diameter", "wall roughness"),
    "node": ("node", "text", "node name"),
    "node_type": ("node", "text", "kind of node"),
    "node_elevation": ("node", "length", "elevation of the node above the first separator"),
    "link": ("link", "text", "link name"),
    "origin": ("origin", "text", "a distinct fluid, named for the first place that feeds it"),
    "link_type": ("link", "text", "kind of link"),
    "link_from": ("link", "text", "node at the link's from end"),
    "link_to": ("link", "text", "node at the link's to end"),
    "friction_gradient": (
        "cell",
        "gradient",
        "steady pressure loss to friction and fittings, along the flow",
    ),
    "gravity_gradient": ("cell", "gradient", "steady pressure loss to gravity, along the flow"),
    "acceleration_gradient": ("cell", "gradient", "steady pressure loss to acceleration, along the flow"),
    "peak_liquid_outflow": (
        "link",
        "mass_rate",
        "highest liquid mass rate at the link's to end, at any step",
    ),
    "peak_gas_outflow": ("link", "mass_rate", "highest gas mass rate at the link's to end, at any step"),
    "averaging_time": (None, "short_time", "time over which design rates are averaged"),
    "design_liquid_outflow": (
        "link",
        "mass_rate",
        "highest mean liquid mass rate at the link's to end, over the averaging time",
    ),
    "design_gas_outflow": (
        "link",
        "mass_rate",
        "highest mean gas mass rate at the link's to end, over the averaging time",
    ),
    "peak_pressure": ("cell", "pressure", "highest pressure at any step"),
    "lowest_pressure": ("cell", "pressure", "lowest pressure at any step"),
    "highest_temperature": ("cell", "temperature", "highest temperature at any step"),
    "lowest_temperature": ("cell", "temperature", "lowest temperature at any step"),
    "highest_holdup": ("cell", "number", "highest liquid share of the volume at any step"),
    "lowest_holdup": ("cell", "number", "lowest liquid share of the volume at any step"),
    "node_peak_pressure": ("node", "pressure", "highest pressure at the node, at any step"),
    "node_lowest_pressure": ("node", "pressure", "lowest pressure at the node, at any step"),
    "node_highest_temperature": ("node", "temperature", "highest temperature at the node, at any step"),
    "node_lowest_temperature": ("node", "temperature", "lowest temperature at the node, at any step"),
    "pig": ("pig", "text", "pig name"),
    "pig_route": ("pig", "text", "links that the pig runs through, one to a line"),
    "pig_launch": ("pig", "time", "time at which the pig is launched"),
    "pig_arrival": ("pig", "time", "time at which the pig arrives; NaN if it does not"),
    "pig_swept_volume": ("pig", "volume", "liquid that leaves the route's end between launch and arrival"),
    "pig_peak_outflow": ("pig", "volume_rate", "highest liquid rate at the route's end while the pig runs"),
    "pig_design_outflow": (
        "pig",
        "volume_rate",
        "highest mean liquid rate at the route's end while the pig runs, over the averaging time",
    ),
}

_ALL = STATE | HISTORY | FIXED


def declared(kind: str, long_name: str) -> dict[str, Any]:
    """The attributes that every variable carries. Its SI units follow from its kind, a key of `KINDS`."""
    return {"quantity": kind, "units": KINDS[kind].si, "long_name": long_name}


def described(dims: str | tuple[str, ...], values: Any, kind: str, long_name: str) -> tuple[Any, ...]:
    """A variable for a dataset."""
    return dims, values, declared(kind, long_name)


def derived(dims: tuple[str, ...], values: Any, attrs: Mapping[Any, Any], long_name: str) -> tuple[Any, ...]:
    """A variable of the same kind and units as the one that has `attrs`."""
    return dims, values, {"quantity": attrs["quantity"], "units": attrs["units"], "long_name": long_name}


def kind_of(variable: "xr.DataArray") -> str:
    """A variable's kind of quantity, in a result of any release."""
    return variable.attrs.get("quantity") or undeclared_kind(str(variable.name), variable.attrs)


def dimensions(name: str, *, timed: bool = False) -> tuple[str, ...]:
    dimension = _ALL[name][0]
    return ("time",) * timed + (
        dimension if isinstance(dimension, tuple) else (dimension,) if dimension else ()
    )


def attributes(name: str) -> dict[str, Any]:
    found: dict[str, Any] = declared(*_ALL[name][1:])
    if name == "pattern":
        found |= {"flag_values": np.arange(len(PATTERNS), dtype=np.int8), "flag_meanings": " ".join(PATTERNS)}
    return found


def variables(values: dict[str, Any], *, timed: bool = False) -> dict[str, tuple[Any, ...]]:
    """The solvers' own variables, by name."""
    return {name: (dimensions(name, timed=timed), value, attributes(name)) for name, value in values.items()}
