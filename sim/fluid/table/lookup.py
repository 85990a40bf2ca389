"""Compiled reading of a property table: interpolation, and the make-up of saturated phases."""

import math
from typing import NamedTuple

from sim._jit import Records, inlined
from sim.fluid.table.grid import (
    FIRST_ROOT,
    MAX_PRESSURE,
    MAX_TEMPERATURE,
    MIN_PRESSURE,
    MIN_TEMPERATURE,
    PRESSURE_POINTS,
    PRESSURES,
    ROOT_STEP,
    TEMPERATURE_POINTS,
    TEMPERATURE_STEP,
)


class Place(NamedTuple):
    """A state's cell in the table, and its position across that cell from 0 to 1."""

    row: int
    column: int
    along_pressure: float
    along_temperature: float


class Reading(NamedTuple):
    """An interpolated value and its slopes."""

    value: float
    per_pascal: float
    per_kelvin: float


class Saturation(NamedTuple):
    """The stock-gas share of saturated oil, the stock-oil share of saturated gas, and their slopes."""

    dissolved: float
    vaporised: float
    dissolved_per_pascal: float
    vaporised_per_pascal: float


@inlined
def locate(pressure: float, temperature: float) -> Place:
    """Find a state in the grid. One outside is read at the edge; the solvers report it."""
    pressure = min(pressure, MAX_PRESSURE) if pressure > MIN_PRESSURE else MIN_PRESSURE
    temperature = min(temperature, MAX_TEMPERATURE) if temperature > MIN_TEMPERATURE else MIN_TEMPERATURE
    row = min(int((math.sqrt(math.sqrt(pressure)) - FIRST_ROOT) / ROOT_STEP), PRESSURE_POINTS - 2)
    steps = (temperature - MIN_TEMPERATURE) / TEMPERATURE_STEP
    column = min(int(steps), TEMPERATURE_POINTS - 2)
    return Place(
        row, column, (pressure - PRESSURES[row]) / (PRESSURES[row + 1] - PRESSURES[row]), steps - column
    )


@inlined
def read(values: Records, at: Place) -> Reading:
    """Interpolate one field of a table, such as `table["gas_density"]`."""
    row, column = at.row, at.column
    low_slope = values[row, column + 1] - values[row, column]
    high_slope = values[row + 1, column + 1] - values[row + 1, column]
    low = values[row, column] + at.along_temperature * low_slope
    high = values[row + 1, column] + at.along_temperature * high_slope
    return Reading(
        low + at.along_pressure * (high - low),
        (high - low) / (PRESSURES[row + 1] - PRESSURES[row]),
        (low_slope + at.along_pressure * (high_slope - low_slope)) / TEMPERATURE_STEP,
    )


@inlined
def saturation(table: Records, at: Place) -> Saturation:
    """The make-up of the two phases at equilibrium, by the lever rule z = G (1 - v) + (1 - G) d.

    z is the table's `stock_gas_fraction` and G its `gas_fraction`. The gas holds no stock oil (v = 0)
    unless that would leave the liquid with less than `least_dissolved`.
    """
    reference, split = table[0, 0].stock_gas_fraction, read(table["gas_fraction"], at)
    least, gas = read(table["least_dissolved"], at), split.value
    if reference - gas >= least.value * (1.0 - gas) and gas <= reference:
        slope = (reference - 1.0) / (1.0 - gas) ** 2 * split.per_pascal
        return Saturation((reference - gas) / (1.0 - gas), 0.0, slope, 0.0)
    gap = (reference - least.value) / gas
    slope = (gap * split.per_pascal + (1.0 - gas) * least.per_pascal) / gas
    return Saturation(least.value, max(1.0 - least.value - gap, 0.0), least.per_pascal, slope)


@inlined
def bubble_point_of(table: Records, at: Place, dissolved: float) -> Place:
    """Where, at this temperature, oil with this stock-gas share is just saturated."""
    fractions = table["gas_fraction"]
    target = (table[0, 0].stock_gas_fraction - dissolved) / (1.0 - dissolved)
    low, high, row = 0, PRESSURE_POINTS - 2, at.row
    while True:
        below = read(fractions, Place(row, at.column, 0.0, at.along_temperature)).value
        above = read(fractions, Place(row, at.column, 1.0, at.along_temperature)).value
        if target > below and row > low:
            high = row - 1
        elif target < above and row < high:
            low = row + 1
        else:
            along = (
                min(max((below - target) / (below - above), 0.0), 1.0) if below > above else at.along_pressure
            )
            return Place(row, at.column, along, at.along_temperature)
        row = (low + high) // 2
