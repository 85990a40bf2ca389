"""The unit names that engineers type, each with its size in SI.

Oilfield spellings clash with SI prefixes (the M of Mscf is a thousand), so they are listed here and never
left to pint. Any other name goes to pint, which is slow to start and so stays off the usual path.
"""

from functools import cache
from typing import Any, NamedTuple

from sim._constants import GRAVITY, STANDARD_PRESSURE, STANDARD_TEMPERATURE, ZERO_CELSIUS


class Dimension(NamedTuple):
    mass: float = 0
    length: float = 0
    time: float = 0
    temperature: float = 0
    amount: float = 0
    angle: float = 0


class Unit(NamedTuple):
    """`basis` says which volume (actual, standard, gas, liquid) or pressure (absolute, gauge) is meant."""

    size: float
    dimension: Dimension
    basis: str = ""
    zero: float = 0.0  # the SI value of a level that reads zero


LENGTH = Dimension(length=1)
VOLUME = Dimension(length=3)
MASS = Dimension(mass=1)
TIME = Dimension(time=1)
FLOW = Dimension(length=3, time=-1)
FORCE = Dimension(1, 1, -2)
PRESSURE = Dimension(1, -1, -2)
ENERGY = Dimension(1, 2, -2)
POWER = Dimension(1, 2, -3)
TEMPERATURE = Dimension(temperature=1)

_FOOT, _INCH, _POUND, _DAY = 0.3048, 0.0254, 0.45359237, 86400.0
_BARREL = 42 * 231 * _INCH**3
_PSI = _POUND * GRAVITY / _INCH**2
_BTU = 1055.056
_DARCY = 1e-12 / 1.01325
_RANKINE = 5 / 9
# A standard cubic foot is an amount of gas, measured at 60 degF and 14.696 psia.
_SCF = _FOOT**3 * (14.696 * _PSI / STANDARD_PRESSURE) * STANDARD_TEMPERATURE / (519.67 * _RANKINE)

_SPELLINGS = {
    "m meter meters metre metres": Unit(1, LENGTH),
    "km": Unit(1e3, LENGTH),
    "cm": Unit(1e-2, LENGTH),
    "mm": Unit(1e-3, LENGTH),
    "um micron": Unit(1e-6, LENGTH),
    "ft foot feet '": Unit(_FOOT, LENGTH),
    "usft ftUS": Unit(1200 / 3937, LENGTH),
    'in inch inches "': Unit(_INCH, LENGTH),
    "mil mils thou": Unit(_INCH / 1e3, LENGTH),
    "mi mile miles": Unit(5280 * _FOOT, LENGTH),
    "s sec second seconds": Unit(1, TIME),
    "min minute minutes": Unit(60, TIME),
    "h hr hrs hour hours": Unit(3600, TIME),
    "d day days": Unit(_DAY, TIME),
    "kg": Unit(1, MASS),
    "g": Unit(1e-3, MASS),
    "t te tonne tonnes": Unit(1e3, MASS),
    "lb lbs lbm": Unit(_POUND, MASS),
    "mol": Unit(1, Dimension(amount=1)),
    "kmol kgmol": Unit(1e3, Dimension(amount=1)),
    "lbmol": Unit(1e3 * _POUND, Dimension(amount=1)),
    "rad radian radians": Unit(1, Dimension(angle=1)),
    "deg degree degrees": Unit(0.017453292519943295, Dimension(angle=1)),
    "K degK kelvin": Unit(1, TEMPERATURE),
    "degC C celsius degree_Celsius": Unit(1, TEMPERATURE, zero=ZERO_CELSIUS),
    "degF F fahrenheit degree_Fahrenheit": Unit(_RANKINE, TEMPERATURE, zero=459.67 * _RANKINE),
    "degR R rankine": Unit(_RANKINE, TEMPERATURE),
    "Pa pascal Paa": Unit(1, PRESSURE, "absolute"),
    "kPa kilopascal kPaa": Unit(1e3, PRESSURE, "absolute"),
    "MPa megapascal MPaa": Unit(1e6, PRESSURE, "absolute"),
    "mPa": Unit(1e-3, PRESSURE),
    "atm": Unit(STANDARD_PRESSURE, PRESSURE, "absolute"),
    "bar": Unit(1e5, PRESSURE),
    "psi": Unit(_PSI, PRESSURE),
    "bara": Unit(1e5, PRESSURE, "absolute"),
    "psia": Unit(_PSI, PRESSURE, "absolute"),
    "barg": Unit(1e5, PRESSURE, "gauge", STANDARD_PRESSURE),
    "psig": Unit(_PSI, PRESSURE, "gauge", STANDARD_PRESSURE),
    "kPag": Unit(1e3, PRESSURE, "gauge", STANDARD_PRESSURE),
    "MPag": Unit(1e6, PRESSURE, "gauge", STANDARD_PRESSURE),
    "N": Unit(1, FORCE),
    "mN": Unit(1e-3, FORCE),
    "dyn dyne dynes": Unit(1e-5, FORCE),
    "J": Unit(1, ENERGY),
    "kJ": Unit(1e3, ENERGY),
    "Btu": Unit(_BTU, ENERGY),
    "W": Unit(1, POWER),
    "kW": Unit(1e3, POWER),
    "mW": Unit(1e-3, POWER),
    "MW": Unit(1e6, POWER),
    "cP centipoise": Unit(1e-3, Dimension(1, -1, -1)),
    "darcy": Unit(_DARCY, Dimension(length=2)),
    "mD millidarcy": Unit(_DARCY / 1e3, Dimension(length=2)),
    "% percent": Unit(1e-2, Dimension()),
    "L litre litres liter liters": Unit(1e-3, VOLUME, "actual"),
    "cc": Unit(1e-6, VOLUME, "actual"),
    "cf cuft": Unit(_FOOT**3, VOLUME, "actual"),
    "bbl bbls barrel barrels": Unit(_BARREL, VOLUME, "actual"),
    "Mbbl kbbl": Unit(1e3 * _BARREL, VOLUME, "actual"),
    "MMbbl": Unit(1e6 * _BARREL, VOLUME, "actual"),
    "bpd": Unit(_BARREL / _DAY, FLOW, "actual"),
    "Mbpd kbpd": Unit(1e3 * _BARREL / _DAY, FLOW, "actual"),
    "Sm3 scm": Unit(1, VOLUME, "standard"),
    "kSm3": Unit(1e3, VOLUME, "standard"),
    "MSm3 MMSm3 MMscm": Unit(1e6, VOLUME, "standard"),
    "MMscmd": Unit(1e6 / _DAY, FLOW, "gas"),
    "Nm3": Unit(STANDARD_TEMPERATURE / ZERO_CELSIUS, VOLUME, "gas"),
    "scf": Unit(_SCF, VOLUME, "gas"),
    "Mscf Mcf kscf": Unit(1e3 * _SCF, VOLUME, "gas"),
    "MMscf MMcf": Unit(1e6 * _SCF, VOLUME, "gas"),
    "scfd": Unit(_SCF / _DAY, FLOW, "gas"),
    "Mscfd Mcfd": Unit(1e3 * _SCF / _DAY, FLOW, "gas"),
    "MMscfd MMcfd": Unit(1e6 * _SCF / _DAY, FLOW, "gas"),
    "stb": Unit(_BARREL, VOLUME, "liquid"),
    "Mstb kstb": Unit(1e3 * _BARREL, VOLUME, "liquid"),
    "MMstb": Unit(1e6 * _BARREL, VOLUME, "liquid"),
    "stbd stbpd bopd blpd bwpd": Unit(_BARREL / _DAY, FLOW, "liquid"),
}

NAMES = {name: unit for names, unit in _SPELLINGS.items() for name in names.split()}
# Letter case tells milli from mega in these, so they are read only as written.
_CASE_MATTERS = {"mpa", "mw", "mn"}
_ANY_CASE = {name.lower(): unit for name, unit in NAMES.items() if name.lower() not in _CASE_MATTERS}
_UNCLEAR = {
    "Mm": "write mm, km, or for gas kSm3 (a thousand) or MSm3 (a million)",
    "MM": "write mm, km, or for gas kSm3 (a thousand) or MSm3 (a million)",
    "ton": "write t for 1000 kg",
    "tons": "write t for 1000 kg",
}
_PINT_BASES = ("kilogram", "meter", "second", "kelvin", "mole", "radian")


def usual_unit(name: str) -> Unit | None:
    return NAMES.get(name) or _ANY_CASE.get(name.lower())


def named_unit(name: str) -> Unit | None:
    """The unit of this name, or None. ValueError if the name could mean two things."""
    if name in _UNCLEAR:
        raise ValueError(f"the unit {name!r} is ambiguous: {_UNCLEAR[name]}")
    return usual_unit(name) or _from_pint(name)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _from_pint(name: str) -> Unit | None:
    # A leading M is a thousand in the oilfield and a million to pint.
    if name.startswith("M") or name.lower() in _CASE_MATTERS or not name.isidentifier():
        return None
    try:
        base = _registry().Quantity(1.0, name).to_base_units()
    except Exception:  # pint raises many unrelated types for a name that it cannot read
        return None
    powers = dict(base.unit_items())
    if not powers or not set(powers) <= set(_PINT_BASES):
        return None
    dimension = Dimension(*(powers.get(unit, 0) for unit in _PINT_BASES))
    if dimension == TEMPERATURE and not name.startswith("delta_"):
        return None  # its zero is unknown here
    return Unit(float(base.magnitude), dimension, "actual" if dimension == VOLUME else "")
