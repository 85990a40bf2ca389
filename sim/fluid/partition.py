"""How a place's components are shared between its gas and its liquid, at equilibrium or near it."""

from sim._jit import Records, inlined
from sim.fluid.flash import free_gas
from sim.fluid.stream import STOCK_GAS, STOCK_OIL, WATER, total

TRACE_MASS = 1.0e-12  # of the whole mass; a phase with less keeps the makeup that it last had


@inlined
def partition(
    mass: Records, gas: float, dissolved: float, vaporised: float, gas_makeup: Records, liquid_makeup: Records
) -> float:
    """Set each phase's makeup, given the mass of gas. Return the mass of the oil phase.

    The phases share the stock oil in the ratio that they would at saturation. The gas holds water only if
    that boils too.
    """
    stock_gas, stock_oil, water = mass[STOCK_GAS], mass[STOCK_OIL], mass[WATER]
    whole = total(mass)
    liquid, oil = max(whole - gas, 0.0), max(stock_gas + stock_oil - gas, 0.0)
    steam, vapour = min(max(gas - stock_gas - stock_oil, 0.0), water), 0.0
    if vaporised * gas > 0.0:
        vapour = stock_oil * vaporised * gas / (vaporised * gas + max(1.0 - dissolved, 0.0) * oil)
    free = min(max(gas - vapour, stock_gas - oil, 0.0), stock_gas, gas)
    if gas > 0.0:
        _set(gas_makeup, free / gas, steam / gas)
    if liquid > TRACE_MASS * whole:
        share = min((water - steam) / liquid, 1.0)
        _set(liquid_makeup, min((stock_gas - free) / liquid, 1.0 - share), share)
    return oil


@inlined
def _set(makeup: Records, stock_gas: float, water: float) -> None:
    makeup[STOCK_GAS], makeup[STOCK_OIL], makeup[WATER] = stock_gas, max(1.0 - stock_gas - water, 0.0), water


@inlined
def saturated_makeups(
    dissolved: float, vaporised: float, gas_makeup: Records, liquid_makeup: Records
) -> None:
    """Those of saturated gas and oil, which stand for a phase that is absent."""
    _set(gas_makeup, 1.0 - vaporised, 0.0)
    _set(liquid_makeup, dissolved, 0.0)


@inlined
def phase_makeups(
    mass: Records, dissolved: float, vaporised: float, gas_makeup: Records, liquid_makeup: Records
) -> None:
    """Each phase's makeup at equilibrium."""
    saturated_makeups(dissolved, vaporised, gas_makeup, liquid_makeup)
    partition(mass, free_gas(mass, dissolved, vaporised), dissolved, vaporised, gas_makeup, liquid_makeup)


@inlined
def water_share(makeup: Records) -> float:
    """The share of a stream that is in the water phase."""
    return makeup[WATER]


@inlined
def dissolved_in(liquid_makeup: Records, with_no_oil: float) -> float:
    """The stock gas's share of a liquid's oil phase."""
    oil = 1.0 - liquid_makeup[WATER]
    return min(liquid_makeup[STOCK_GAS] / oil, 0.999) if oil > 1.0e-9 else with_no_oil


@inlined
def as_gas(makeup: Records) -> None:
    """Make this a stream of stock gas alone."""
    _set(makeup, 1.0, 0.0)


@inlined
def hydrocarbon(mass: Records) -> float:
    """The mass that can pass between the gas and the oil."""
    return mass[STOCK_GAS] + mass[STOCK_OIL]
