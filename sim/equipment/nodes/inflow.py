"""Inflow from a reservoir: each relation as the mass rate of the whole stream, and its fit to well tests."""

import math
from typing import TYPE_CHECKING

import numpy as np

from sim._jit import Record, inner, record
from sim.errors import CaseError
from sim.fluid.flash import liquid_of, split
from sim.fluid.stream import Stream
from sim.fluid.table.grid import PRESSURES
from sim.fluid.table.lookup import locate, read
from sim.units.convert import to_si

if TYPE_CHECKING:
    from sim.case.schema.equipment import Darcy, Forchheimer, InflowTable, Ipr, WellTest
    from sim.fluid.fluid import Fluid

COMPOSITE, POWER, QUADRATIC, PSEUDO_PRESSURE, TABLE = range(5)
POINTS = 64
# Within about this share of the squared reservoir pressure, a power law turns linear: its slope stays finite.
LINEAR_SHARE = 1.0e-6

INFLOW = record(
    kind="i8",
    scale="f8",  # kg/s per unit of the relation's driving term
    bubble_point="f8",  # COMPOSITE: 0 gives a straight line, and infinity Vogel's curve
    exponent="f8",  # POWER
    turbulence="f8",  # QUADRATIC: b / a^2, in 1/Pa2
    # TABLE: rate against drawdown. PSEUDO_PRESSURE: the integral of density over viscosity against p^2.
    count="i8",
    abscissa=("f8", POINTS),
    ordinate=("f8", POINTS),
)


@inner
def inflow_rate(inflow: Record, reservoir_pressure: float, pressure: float) -> float:
    """The kg/s that flows in at this sand-face pressure; negative above the reservoir pressure."""
    squares = reservoir_pressure**2 - pressure * abs(pressure)
    if inflow.kind == COMPOSITE:
        bubble = min(inflow.bubble_point, reservoir_pressure)
        drive = reservoir_pressure - pressure
        if pressure < bubble and bubble > 0.0:
            ratio = pressure / bubble
            drive = (
                reservoir_pressure - bubble + bubble / 1.8 * (1.0 - 0.2 * ratio - 0.8 * ratio * abs(ratio))
            )
    elif inflow.kind == POWER:
        rounded = squares**2 + (LINEAR_SHARE * reservoir_pressure**2) ** 2
        drive = squares * rounded ** (0.5 * (inflow.exponent - 1.0))
    elif inflow.kind == QUADRATIC:
        drive = 2.0 * squares / (1.0 + math.sqrt(1.0 + 4.0 * inflow.turbulence * abs(squares)))
    elif inflow.kind == PSEUDO_PRESSURE:
        drive = _interpolate(inflow, reservoir_pressure**2) - _interpolate(inflow, pressure * abs(pressure))
    else:
        drive = _interpolate(inflow, reservoir_pressure - pressure)
    return inflow.scale * drive


@inner
def _interpolate(inflow: Record, at: float) -> float:
    """The record's polyline, with its end segments extended."""
    x, y = inflow.abscissa, inflow.ordinate
    i = 1
    while i < inflow.count - 1 and x[i] < at:
        i += 1
    return y[i - 1] + (y[i] - y[i - 1]) * (at - x[i - 1]) / (x[i] - x[i - 1])


def pack_inflow(ipr: "Ipr", reservoir_pressure: float, temperature: float, fluid: "Fluid") -> Record:
    """A relation as `inflow_rate` reads it. A CaseError from here lacks the file and the node's name."""
    reference = ipr.reference_pressure or reservoir_pressure
    inflow = np.zeros(1, INFLOW)[0]
    pressures, rates = _as_mass(ipr.all_tests, reference, fluid)
    if ipr.model == "pi" or ipr.model == "composite":
        if ipr.model == "composite":
            inflow.bubble_point = ipr.bubble_point or bubble_point(fluid, reference, temperature)
        if ipr.index is not None:
            inflow.scale = _mass(fluid, liquid_rate=ipr.index)
    elif ipr.model == "vogel":
        inflow.bubble_point = math.inf
        if ipr.max_rate is not None:
            inflow.scale = 1.8 * _mass(fluid, liquid_rate=ipr.max_rate) / reference
    elif ipr.model == "fetkovich" or ipr.model == "back_pressure":
        inflow.kind = POWER
        inflow.exponent = ipr.exponent or _fit_exponent(reference**2 - pressures**2, rates)
        if rate := ipr.max_rate or ipr.coefficient:
            key = "liquid_rate" if ipr.model == "fetkovich" else "gas_rate"
            unit = to_si(1.0, ipr.pressure_unit) if ipr.pressure_unit else reference
            inflow.scale = _mass(fluid, **{key: rate}) / unit ** (2.0 * inflow.exponent)
    elif ipr.model == "forchheimer":
        _pack_forchheimer(inflow, ipr, reference**2 - pressures**2, rates, fluid)
    elif ipr.model == "darcy":
        _pack_darcy(inflow, ipr, reference, temperature, fluid)
    else:
        _pack_table(inflow, ipr, reference, fluid)
    if rates.size:
        inflow.scale = 1.0
        shape = np.array([inflow_rate(inflow, reference, pressure) for pressure in pressures])
        inflow.scale = shape @ rates / (shape @ shape)
    return inflow


def bubble_point(fluid: "Fluid", highest: float, temperature: float) -> float:
    """The pressure below which the fluid holds free gas, or `highest` if it already does there."""
    stock_gas, water = _stream(fluid)
    if stock_gas <= 0.0 or stock_gas >= 1.0 - water:
        return highest if stock_gas > 0.0 else 0.0
    share, at = stock_gas / (1.0 - water), locate(highest, temperature)
    # The table's gas fraction at which oil of this stock-gas share is just saturated.
    saturated = (fluid.table[0, 0].stock_gas_fraction - share) / (1.0 - share)
    weights = [1.0 - at.along_temperature, at.along_temperature]
    excess = fluid.table["gas_fraction"][:, at.column : at.column + 2] @ weights - saturated
    if np.interp(highest, PRESSURES, excess) > 0.0:
        return highest
    above = int(np.argmax(excess <= 0.0))
    return float(np.interp(0.0, excess[[above, above - 1]], PRESSURES[[above, above - 1]])) if above else 0.0


def _stream(fluid: "Fluid") -> Stream:
    if fluid.stream is None:
        raise CaseError("ipr: the fluid does not say how much gas the stream holds: give it a gas-oil ratio")
    return fluid.stream


def _mass(fluid: "Fluid", **rate: float) -> float:
    """The kg/s of the whole stream that goes with one standard rate."""
    try:
        return float(sum(fluid.flows(**rate)))
    except ValueError as error:
        raise CaseError(f"ipr: its {next(iter(rate))} does not suit the fluid: {error}") from None


def _as_mass(
    tests: "tuple[WellTest, ...]", reference: float, fluid: "Fluid"
) -> tuple[np.ndarray, np.ndarray]:
    """Pressures and kg/s. Points that all lie above the reservoir pressure are of injection."""
    pressures = np.array([test.pressure for test in tests])
    if not (np.all(pressures < reference) or np.all(pressures > reference)):
        raise CaseError(
            f"ipr: every flowing pressure must be below the reservoir's {reference / 1e5:.6g} bara "
            "(or, for an injector, above it): correct them, or give reference_pressure"
        )
    return pressures, np.sign(reference - pressures) * [_mass(fluid, **test.rate) for test in tests]


def _fit_exponent(squares: np.ndarray, rates: np.ndarray) -> float:
    """The slope of the log-log deliverability plot, or 1 with fewer than two pressures to find it from."""
    if np.unique(squares).size < 2:
        return 1.0
    exponent = float(np.polyfit(np.log(np.abs(squares)), np.log(np.abs(rates)), 1)[0])
    if not 0.45 <= exponent <= 1.1:
        raise CaseError(
            f"ipr: the tests give an exponent of {exponent:.2f}, and it should lie from 0.5 to 1: "
            "check them, or give exponent"
        )
    return exponent


def _pack_forchheimer(
    inflow: Record, ipr: "Forchheimer", squares: np.ndarray, rates: np.ndarray, fluid: "Fluid"
) -> None:
    inflow.kind = QUADRATIC
    if ipr.a is not None and ipr.b is not None:
        inflow.scale, inflow.turbulence = _mass(fluid, gas_rate=1.0) / ipr.a, ipr.b / ipr.a**2
        return
    if np.unique(rates).size < 2:
        raise CaseError("ipr: forchheimer has two coefficients: give tests at two rates or more")
    b, a = np.polyfit(np.abs(rates), squares / rates, 1)
    if a <= 0.0:
        raise CaseError("ipr: the tests give a negative Darcy term: check them, or use back_pressure")
    inflow.turbulence = max(b, 0.0) / a**2


def _pack_darcy(inflow: Record, ipr: "Darcy", pressure: float, temperature: float, fluid: "Fluid") -> None:
    """Gas flows by its pseudo-pressure; oil by its mobility, and along Vogel's curve once saturated."""
    phases = split(fluid.table, pressure, temperature, _stream(fluid).makeup)
    if phases.gas.mass > 0.5:
        grid = np.linspace(0.0, 1.5 * pressure, POINTS)
        places = [locate(middle, temperature) for middle in 0.5 * (grid[1:] + grid[:-1])]
        density, viscosity = fluid.table["gas_density"], fluid.table["gas_viscosity"]
        steps = np.diff(grid) * [read(density, at).value / read(viscosity, at).value for at in places]
        inflow.kind, inflow.count, inflow.abscissa = PSEUDO_PRESSURE, POINTS, grid**2
        inflow.ordinate[1:] = np.cumsum(steps)
        mobility = 1.0
    else:
        inflow.bubble_point = bubble_point(fluid, pressure, temperature)
        mobility = liquid_of(phases).density / liquid_of(phases).viscosity
    if ipr.permeability and ipr.thickness and ipr.drainage_radius and ipr.wellbore_radius:
        resistance = math.log(ipr.drainage_radius / ipr.wellbore_radius) - 0.75 + ipr.skin
        if resistance <= 0.0:
            raise CaseError("ipr: ln(drainage_radius / wellbore_radius) - 0.75 + skin must be above zero")
        # The phase that does not set the mobility comes along in its produced share.
        share = max(phases.gas.mass, 1.0 - phases.gas.mass)
        inflow.scale = 2.0 * math.pi * ipr.permeability * ipr.thickness * mobility / (resistance * share)


def _pack_table(inflow: Record, ipr: "InflowTable", reference: float, fluid: "Fluid") -> None:
    pressures, rates = _as_mass(ipr.points, reference, fluid)
    drawdowns, rates = np.append(reference - pressures, 0.0), np.append(rates, 0.0)
    order = np.argsort(drawdowns)
    if np.any(np.diff(drawdowns[order]) <= 0.0) or np.any(np.diff(rates[order]) <= 0.0):
        raise CaseError("ipr: the table's rate must grow with the drawdown: check its points")
    inflow.kind, inflow.scale, inflow.count = TABLE, 1.0, order.size
    inflow.abscissa[: order.size], inflow.ordinate[: order.size] = drawdowns[order], rates[order]


def is_of_gas(ipr: "Ipr", inflow: Record) -> bool:
    """Whether a relation gives the rate of gas, and not of liquid."""
    if ipr.model == "table":
        return ipr.points[0].gas_rate is not None
    return ipr.model in ("back_pressure", "forchheimer") or bool(inflow.kind == PSEUDO_PRESSURE)
