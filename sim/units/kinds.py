"""The kinds of quantity that a variable or a warning's value may be, and the units of each."""

from typing import NamedTuple


class Kind(NamedTuple):
    """Units as a result file spells them, then as reports show them. With none to show, SI is kept."""

    si: str
    metric: str | None = None
    field: str | None = None
    difference: bool = False  # whether a unit's zero is left out, as for a change of 5 degC


KINDS = {
    "text": Kind("1", "", ""),
    "json": Kind("1", "", ""),
    "number": Kind("1", "", ""),
    "percent": Kind("1", "%", "%"),
    "percentile": Kind("%"),
    "angle": Kind("degree"),
    "pressure": Kind("Pa", "bara", "psia"),
    "pressure_difference": Kind("Pa", "bar", "psi", difference=True),
    "pressure_rate": Kind("Pa s-1", "bar/h", "psi/h"),
    "gradient": Kind("Pa m-1", "bar/km", "psi/ft"),
    "temperature": Kind("K", "°C", "°F"),
    "absolute_temperature": Kind("K", "K", "°F"),
    "temperature_difference": Kind("K", "K", "°F", difference=True),
    "length": Kind("m", "m", "ft"),
    "long_length": Kind("m", "km", "mi"),
    "diameter": Kind("m", "mm", "in"),
    "area": Kind("m2", "m²", "ft²"),
    "volume": Kind("m3", "m³", "bbl"),
    "velocity": Kind("m s-1", "m/s", "ft/s"),
    "density": Kind("kg m-3", "kg/m³", "lb/ft³"),
    "viscosity": Kind("Pa s", "cP", "cP"),
    "surface_tension": Kind("N m-1", "mN/m", "dyn/cm"),
    "mass": Kind("kg", "kg", "lb"),
    "mass_rate": Kind("kg s-1", "kg/s", "lb/s"),
    "mass_flux": Kind("kg m-2 s-1", "kg/m²/s", "lb/ft²/s"),
    "volume_rate": Kind("m3 s-1", "m³/h", "bbl/d"),
    "gas_volume_rate": Kind("m3 s-1", "m³/h", "ft³/h"),
    "standard_liquid_rate": Kind("m3 s-1", "Sm³/d", "stb/d"),
    "standard_gas_rate": Kind("m3 s-1", "kSm³/d", "MMscf/d"),
    "gas_ratio": Kind("m3 m-3", "Sm³/Sm³", "scf/stb"),
    "liquid_ratio": Kind("m3 m-3", "Sm³/Sm³", "stb/stb"),
    "liquid_gas_ratio": Kind("m3 m-3", "Sm³/Sm³", "stb/MMscf"),
    "energy": Kind("J", "kJ", "Btu"),
    "force": Kind("N", "kN", "lbf"),
    "frequency": Kind("s-1", "1/h", "1/h"),
    "short_time": Kind("s", "s", "s"),
    "period": Kind("s", "min", "min"),
    "time": Kind("s", "h", "h"),
    "long_time": Kind("s", "d", "d"),
}
# Variables of these kinds give their own units, and are shown in no others.
SOLVER_STATE, OTHER = "solver_state", "other"

_PLAIN = str.maketrans({"³": "3", "²": "2", "°": "deg"})


def in_ascii(symbol: str) -> str:
    """A unit as case files spell it."""
    return symbol.translate(_PLAIN)
