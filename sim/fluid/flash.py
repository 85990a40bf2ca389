"""The split of one fluid into gas, oil and water, from its table. Both solvers use it.

It is the modified black-oil model (Whitson and Torp, 1983): saturated oil holds a share d of stock gas, and
saturated gas a share v of stock oil, so the gas formed by masses m is

    (m_gas - d (m_gas + m_oil)) / (1 - d - v).
"""

import math
from typing import NamedTuple

from sim._jit import Records, inlined, inner
from sim.fluid.stream import COMPONENTS, STOCK_GAS, STOCK_OIL, WATER
from sim.fluid.table.grid import BULK_MODULUS_SLOPE, PRESSURES
from sim.fluid.table.lookup import Place, Reading, bubble_point_of, locate, read, saturation

# A bubble point below the atmosphere is read as the atmosphere when viscosity is corrected for pressure.
LOWEST_BUBBLE_POINT = 101325.0


class Phase(NamedTuple):
    """One phase. One that is absent still has usable properties."""

    mass: float  # its share of the stream
    density: float
    viscosity: float
    tension: float  # against the gas
    compressibility: float  # 1/Pa, with no mass passing between the phases


class Phases(NamedTuple):
    gas: Phase
    oil: Phase
    water: Phase


class Liquid(NamedTuple):
    """Oil and water moving as one phase."""

    density: float
    viscosity: float
    surface_tension: float
    compressibility: float
    water_cut: float  # by volume, in place


@inlined
def free_gas(mass: Records, dissolved: float, vaporised: float) -> float:
    """The gas that these component masses form at equilibrium, given d and v."""
    hydrocarbon = mass[STOCK_GAS] + mass[STOCK_OIL]
    gas = (mass[STOCK_GAS] - dissolved * hydrocarbon) / (1.0 - dissolved - vaporised)
    return min(max(gas, 0.0), hydrocarbon)


@inlined
def unbounded_gas(makeup: Records, dissolved: float, vaporised: float) -> float:
    """The same for mass fractions, run on below 0 or above 1 where the stream could take up more."""
    return (makeup[STOCK_GAS] - dissolved * (1.0 - makeup[WATER])) / (1.0 - dissolved - vaporised)


@inlined
def gas_at(table: Records, at: Place, mass: float) -> Phase:
    density = read(table["gas_density"], at)
    viscosity = read(table["gas_viscosity"], at).value
    return Phase(mass, density.value, viscosity, 0.0, density.per_pascal / density.value)


@inlined
def water_at(table: Records, at: Place, mass: float) -> Phase:
    density = read(table["water_density"], at)
    viscosity, tension = read(table["water_viscosity"], at).value, read(table["water_tension"], at).value
    return Phase(mass, density.value, viscosity, tension, density.per_pascal / density.value)


@inner
def oil_at(table: Records, at: Place, pressure: float, dissolved: float, mass: float) -> Phase:
    """Oil of which the share `dissolved` is stock gas.

    A live oil is read at its own bubble point, and compressed from there by Murnaghan's (1944) equation,
    rho = rho_b (1 + n c (p - p_b))^(1/n). Its viscosity rises as (p / p_b)^m (Vasquez and Beggs, 1980).
    """
    if table[at.row, at.column].oil_compressibility > 0.0:
        bubble = bubble_point_of(table, at, dissolved)
        row = bubble.row
        bubble_pressure = PRESSURES[row] + bubble.along_pressure * (PRESSURES[row + 1] - PRESSURES[row])
        compressibility = read(table["oil_compressibility"], bubble).value
        density = read(table["oil_density"], bubble).value
        log_viscosity = read(table["log_oil_viscosity"], bubble).value
        excess = pressure - bubble_pressure
        if excess > 1.0e-6 * pressure:
            stiffening = 1.0 + BULK_MODULUS_SLOPE * compressibility * excess
            density *= stiffening ** (1.0 / BULK_MODULUS_SLOPE)
            compressibility /= stiffening
            ratio = max(pressure / max(bubble_pressure, LOWEST_BUBBLE_POINT), 1.0)
            log_viscosity += read(table["oil_thickening"], at).value * math.log(ratio)
        else:
            density *= max(1.0 + compressibility * excess, 0.5)
    else:
        oil = read(table["oil_density"], at)
        density, compressibility = oil.value, max(oil.per_pascal / oil.value, 0.0)
        log_viscosity = read(table["log_oil_viscosity"], at).value
    return Phase(
        mass, density, math.exp(log_viscosity), read(table["oil_tension"], at).value, compressibility
    )


@inlined
def liquid_of(phases: Phases) -> Liquid:
    """Oil and water as one liquid: volumes add, and each other property is a mean by volume."""
    _, oil, water = phases
    share = water.mass / (water.mass + oil.mass) if water.mass > 0.0 else 0.0
    volume = share / water.density + (1.0 - share) / oil.density
    cut = share / water.density / volume
    return Liquid(
        1.0 / volume,
        (1.0 - cut) * oil.viscosity + cut * water.viscosity,
        (1.0 - cut) * oil.tension + cut * water.tension,
        (1.0 - cut) * oil.compressibility + cut * water.compressibility,
        cut,
    )


@inner
def split(table: Records, pressure: float, temperature: float, makeup: Records) -> Phases:
    """The phases of a stream at equilibrium."""
    at = locate(pressure, temperature)
    dissolved, vaporised, _, _ = saturation(table, at)
    gas = free_gas(makeup, dissolved, vaporised)
    oil = makeup[STOCK_GAS] + makeup[STOCK_OIL] - gas
    if gas == 0.0 and oil > 0.0:
        dissolved = min(dissolved, makeup[STOCK_GAS] / oil)
    return Phases(
        gas_at(table, at, gas),
        oil_at(table, at, pressure, dissolved, oil),
        water_at(table, at, makeup[WATER]),
    )


@inlined
def component_enthalpy(table: Records, at: Place, component: int) -> Reading:
    """J/kg of one component, in whichever phase it is."""
    if component == STOCK_GAS:
        return read(table["stock_gas_enthalpy"], at)
    return (
        read(table["stock_oil_enthalpy"], at) if component == STOCK_OIL else read(table["water_enthalpy"], at)
    )


@inner
def enthalpy_at(table: Records, pressure: float, temperature: float, makeup: Records) -> Reading:
    """A stream's enthalpy in J/kg. Its slope per kelvin is the heat capacity, latent heat included."""
    at = locate(pressure, temperature)
    value = per_pascal = per_kelvin = 0.0
    for component in range(COMPONENTS):
        own = component_enthalpy(table, at, component)
        value += makeup[component] * own.value
        per_pascal += makeup[component] * own.per_pascal
        per_kelvin += makeup[component] * own.per_kelvin
    return Reading(value, per_pascal, per_kelvin)
