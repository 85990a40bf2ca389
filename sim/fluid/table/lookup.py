"""Compiled reading of a property table: interpolation, and the split of a stream into phases."""

import math
from typing import NamedTuple

from sim._jit import Records, inlined, inner
from sim.fluid.table.grid import (
    BULK_MODULUS_SLOPE,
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

# A bubble point below the atmosphere is read as the atmosphere when viscosity is corrected for pressure.
LOWEST_BUBBLE_POINT = 101325.0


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
    """The light share of saturated oil, the heavy share of saturated gas, and their slopes."""

    dissolved: float
    vaporised: float
    dissolved_per_pascal: float
    vaporised_per_pascal: float


class Liquid(NamedTuple):
    """Oil and water moving as one phase."""

    density: float
    viscosity: float
    surface_tension: float
    compressibility: float  # 1/Pa, with no change in dissolved gas
    oil_density: float
    water_density: float
    water_cut: float  # by volume, in place


class Phases(NamedTuple):
    """A stream at equilibrium."""

    gas_fraction: float  # of the whole mass
    gas_density: float
    gas_viscosity: float
    liquid: Liquid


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

    z is the table's `light_fraction` and G its `gas_fraction`. The gas holds no heavy component (v = 0)
    unless that would leave the liquid with less than `least_dissolved`.
    """
    reference, split = table[0, 0].light_fraction, read(table["gas_fraction"], at)
    least, gas = read(table["least_dissolved"], at), split.value
    if reference - gas >= least.value * (1.0 - gas) and gas <= reference:
        slope = (reference - 1.0) / (1.0 - gas) ** 2 * split.per_pascal
        return Saturation((reference - gas) / (1.0 - gas), 0.0, slope, 0.0)
    gap = (reference - least.value) / gas
    slope = (gap * split.per_pascal + (1.0 - gas) * least.per_pascal) / gas
    return Saturation(least.value, max(1.0 - least.value - gap, 0.0), least.per_pascal, slope)


@inlined
def free_gas(light: float, heavy: float, dissolved: float, vaporised: float) -> float:
    """The gas that these masses form at equilibrium, given the two shares from `saturation`."""
    hydrocarbon = light + heavy
    return min(max((light - dissolved * hydrocarbon) / (1.0 - dissolved - vaporised), 0.0), hydrocarbon)


@inlined
def _bubble_point(table: Records, at: Place, dissolved: float) -> Place:
    """Where, at this temperature, oil with this light share is just saturated."""
    fractions = table["gas_fraction"]
    target = (table[0, 0].light_fraction - dissolved) / (1.0 - dissolved)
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


@inner
def liquid_at(table: Records, at: Place, pressure: float, dissolved: float, water_share: float) -> Liquid:
    """The liquid phase, whose oil has the light share `dissolved` and whose mass is `water_share` water."""
    if table[at.row, at.column].oil_compressibility > 0.0:
        bubble = _bubble_point(table, at, dissolved)
        row = bubble.row
        bubble_pressure = PRESSURES[row] + bubble.along_pressure * (PRESSURES[row + 1] - PRESSURES[row])
        at_bubble = read(table["oil_compressibility"], bubble).value
        oil_density = read(table["oil_density"], bubble).value
        log_viscosity = read(table["log_oil_viscosity"], bubble).value
        excess = pressure - bubble_pressure
        oil_compressibility = at_bubble
        if excess > 1.0e-6 * pressure:
            stiffening = 1.0 + BULK_MODULUS_SLOPE * at_bubble * excess
            oil_density *= stiffening ** (1.0 / BULK_MODULUS_SLOPE)
            oil_compressibility /= stiffening
            ratio = max(pressure / max(bubble_pressure, LOWEST_BUBBLE_POINT), 1.0)
            log_viscosity += read(table["oil_thickening"], at).value * math.log(ratio)
        else:
            oil_density *= max(1.0 + at_bubble * excess, 0.5)
    else:
        oil = read(table["oil_density"], at)
        oil_density, oil_compressibility = oil.value, max(oil.per_pascal / oil.value, 0.0)
        log_viscosity = read(table["log_oil_viscosity"], at).value
    water = read(table["water_density"], at)
    volume = water_share / water.value + (1.0 - water_share) / oil_density
    cut = water_share / water.value / volume
    return Liquid(
        1.0 / volume,
        (1.0 - cut) * math.exp(log_viscosity) + cut * read(table["water_viscosity"], at).value,
        (1.0 - cut) * read(table["oil_tension"], at).value + cut * read(table["water_tension"], at).value,
        (1.0 - cut) * oil_compressibility + cut * water.per_pascal / water.value,
        oil_density,
        water.value,
        cut,
    )


@inner
def phases_at(table: Records, pressure: float, temperature: float, light: float, water: float) -> Phases:
    """Split a stream, given by its light and water mass fractions, into gas and liquid."""
    at = locate(pressure, temperature)
    heavy = max(1.0 - light - water, 0.0)
    dissolved, vaporised, _, _ = saturation(table, at)
    gas = free_gas(light, heavy, dissolved, vaporised)
    oil = light + heavy - gas
    if gas == 0.0 and oil > 0.0:
        dissolved = min(dissolved, light / oil)
    water_share = water / (water + oil) if water > 0.0 else 0.0
    return Phases(
        gas,
        read(table["gas_density"], at).value,
        read(table["gas_viscosity"], at).value,
        liquid_at(table, at, pressure, dissolved, water_share),
    )


@inner
def enthalpy_at(table: Records, pressure: float, temperature: float, light: float, water: float) -> Reading:
    """A stream's enthalpy in J/kg. Its slope per kelvin is the heat capacity, latent heat included."""
    at = locate(pressure, temperature)
    heavy = 1.0 - light - water
    of_light = read(table["light_enthalpy"], at)
    of_heavy = read(table["heavy_enthalpy"], at)
    of_water = read(table["water_enthalpy"], at)
    return Reading(
        light * of_light.value + heavy * of_heavy.value + water * of_water.value,
        light * of_light.per_pascal + heavy * of_heavy.per_pascal + water * of_water.per_pascal,
        light * of_light.per_kelvin + heavy * of_heavy.per_kelvin + water * of_water.per_kelvin,
    )


@inner
def temperature_at(
    table: Records, pressure: float, enthalpy: float, light: float, water: float, guess: float
) -> float:
    """The temperature at which a stream has this enthalpy, held within the table."""
    low, high = MIN_TEMPERATURE, MAX_TEMPERATURE
    temperature = min(max(guess, low), high)
    for _ in range(60):
        here = enthalpy_at(table, pressure, temperature, light, water)
        step = (enthalpy - here.value) / max(here.per_kelvin, 1.0)
        if abs(step) < 1.0e-9:
            break
        if step > 0.0:
            low = temperature
        else:
            high = temperature
        temperature = temperature + step if low < temperature + step < high else 0.5 * (low + high)
    return temperature
