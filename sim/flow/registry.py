"""The flow methods and pattern maps by name. Each is imported and compiled only when a case uses it."""

from functools import cache
from importlib import import_module
from math import inf
from typing import Any

from sim._jit import address_of
from sim.flow.conditions import Flow, Reach
from sim.flow.ranges import Range, held_at_bound, outside

_EXAMPLE = Flow(*[1.0] * len(Flow._fields))
_LEVEL = (-10, 10)
_UPWARD = (45, 90)
_BEGGS_BRILL = Range(diameter=(20, 500), liquid_viscosity=(0, 50), no_slip_holdup=(0.001, 1))

# Each name is a kernel in the module of that name. docs/methods.md gives the reason for each range.
METHODS = {
    "mechanistic": Range(diameter=(15, 1000), liquid_viscosity=(0, 100)),
    "beggs_brill": _BEGGS_BRILL,
    "beggs_brill_1973": _BEGGS_BRILL,
    "duns_ros": Range(inclination=_UPWARD, diameter=(30, 200), liquid_viscosity=(0, 300)),
    "orkiszewski": Range(inclination=_UPWARD, diameter=(25, 205)),
    "hagedorn_brown": Range(inclination=_UPWARD, diameter=(25, 130), liquid_viscosity=(0, 110)),
    "aga": Range(inclination=_LEVEL, diameter=(25, 500), no_slip_holdup=(0.001, 1), flanigan_head=(1, inf)),
    "dukler_eaton": Range(inclination=_LEVEL, diameter=(50, 435), liquid_viscosity=(0, 20)),
    "lockhart_martinelli": Range(inclination=_LEVEL, diameter=(1, 105), pressure=(0, 10)),
    "baker": Range(inclination=_LEVEL, diameter=(20, 260), liquid_reynolds=(1000, inf)),
    "homogeneous": Range(mass_flux=(2000, inf)),
    "friedel_premoli": Range(diameter=(4, 260), viscosity_ratio=(1, 1000)),
    "pattern_models": Range(off_axis=(0, 10), diameter=(19, 80), pressure=(0, 7)),
}
MAPS = {
    "barnea": Range(),
    "taitel_dukler": Range(inclination=_LEVEL),
    "taitel_barnea_dukler": Range(inclination=(80, 90)),
    "barnea_downward": Range(inclination=(-90, -80)),
    "mandhane": Range(inclination=(-1, 1), diameter=(12, 165)),
    "baker": Range(inclination=(-1, 1), diameter=(20, 260)),
    "govier": Range(inclination=(80, 90)),
}
# The methods that take Payne's correction. They share a module.
PAYNE_METHODS = ("beggs_brill", "beggs_brill_1973")


@cache
def method_address(name: str, payne: bool = False) -> int:
    """The address of a method for `call_method`. Only the Beggs-Brill methods read `payne`."""
    if name in PAYNE_METHODS:
        return _address("correlations.beggs_brill", f"{name}_payne" if payne else name)
    return _address(f"{'two_fluid' if name == 'mechanistic' else 'correlations'}.{name}", name)


@cache
def backwater_address() -> int:
    """The address of the default method as a pipe's march calls it: with a `Reach`."""
    return address_of(
        import_module("sim.flow.two_fluid.mechanistic").backwater, Reach(_EXAMPLE, 0.0, 0.0, 0.0)
    )


@cache
def map_address(name: str) -> int:
    """The address of a map for `call_method`. Only `pattern` of its answer has a meaning."""
    return _address(f"maps.{name}", name)


def _address(module: str, function: str) -> int:
    return address_of(getattr(import_module(f"sim.flow.{module}"), function), _EXAMPLE)


def range_warnings(name: str, flow: Any, holdup: Any = None) -> list[str]:
    """Warnings for a method used on `flow`, a Flow of arrays. It checks any holdups found too."""
    warnings = outside(name, METHODS[name], flow)
    if holdup is not None and name != "mechanistic":
        warnings += held_at_bound(name, flow, holdup)
    return warnings


def map_warnings(name: str, flow: Any) -> list[str]:
    """Warnings for a pattern map used on `flow`, a Flow of arrays."""
    return outside(f"{name} map", MAPS[name], flow)
