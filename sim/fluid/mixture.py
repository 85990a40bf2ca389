"""The phases of several fluids that share a place, from each one's own table.

Black oils pool their stock gas: it dissolves in all of their oils, to the same share of saturation. Any other
fluid is of fixed composition, and keeps its own split. Within a phase volumes add; viscosity is a mean by
mass, of its logarithm in the oil (Arrhenius, 1887).
"""

import math
from typing import NamedTuple

from sim._jit import Record, Records, inlined, inner
from sim.fluid.flash import Phase, Phases, enthalpy_at, free_gas, gas_at, oil_at, split, water_at
from sim.fluid.stream import LEAST_MASS, STOCK_GAS, STOCK_OIL, WATER, Mixture, total
from sim.fluid.table.grid import MAX_TEMPERATURE, MIN_TEMPERATURE
from sim.fluid.table.lookup import Place, Reading, locate, saturation

ABSENT = 1.0e-12  # the weight of a phase that a part lacks, so that the mixture's still has properties


class Equilibrium(NamedTuple):
    """The gas that a mixture forms, and the d and v of one fluid that would split the same."""

    gas: float
    gas_per_pascal: float
    dissolved: float
    vaporised: float


@inlined
def _share(part: float, whole: float) -> float:
    return min(max(part / whole, 0.0), 1.0) if whole > LEAST_MASS else 0.0


@inlined
def _split_alone(part: Record, table: Records, at: Place) -> float:
    """Split a part by itself, and return the change in its gas per Pa."""
    dissolved, vaporised, dissolving, vaporising = saturation(table, at)
    part.gas = free_gas(part.mass, dissolved, vaporised)
    part.oil = part.mass[STOCK_GAS] + part.mass[STOCK_OIL] - part.gas
    part.dissolved = _share(part.mass[STOCK_GAS], part.oil) if part.gas == 0.0 else max(dissolved, 0.0)
    part.in_gas[STOCK_GAS] = 1.0 - _share(part.dissolved * part.oil, part.mass[STOCK_GAS])
    part.in_gas[STOCK_OIL] = 1.0 - _share((1.0 - part.dissolved) * part.oil, part.mass[STOCK_OIL])
    if part.gas == 0.0 or part.oil == 0.0:
        return 0.0
    return (part.gas * vaporising - part.oil * dissolving) / (1.0 - dissolved - vaporised)


@inner
def equilibrate(mixture: Mixture, at: Place) -> Equilibrium:
    """Fill in each part's phases."""
    tables, parts = mixture
    pooled = capacity = capacity_per_pascal = gas_per_pascal = saturated = weight = 0.0
    for index in range(len(parts)):
        part, table = parts[index], tables[parts[index].table]
        found = saturation(table, at)
        dissolved, oil = max(found.dissolved, 0.0), part.mass[STOCK_OIL]
        saturated, weight = saturated + (oil + ABSENT) * dissolved, weight + oil + ABSENT
        part.in_gas[WATER] = 0.0
        if table[0, 0].pools_gas:
            part.dissolved = dissolved / (1.0 - dissolved)  # per kg of stock oil, until the second loop
            pooled, capacity = pooled + part.mass[STOCK_GAS], capacity + oil * part.dissolved
            capacity_per_pascal += oil * found.dissolved_per_pascal / (1.0 - dissolved) ** 2
        else:
            gas_per_pascal += _split_alone(part, table, at)
    if pooled > capacity:
        gas_per_pascal -= capacity_per_pascal
    gas = oil = in_oil = in_gas = 0.0
    for index in range(len(parts)):
        part = parts[index]
        if tables[part.table][0, 0].pools_gas:
            ratio = part.dissolved * _share(pooled, capacity)
            part.in_gas[STOCK_GAS], part.in_gas[STOCK_OIL] = 1.0 - _share(capacity, pooled), 0.0
            part.gas = part.mass[STOCK_GAS] * part.in_gas[STOCK_GAS]
            part.oil, part.dissolved = part.mass[STOCK_OIL] * (1.0 + ratio), ratio / (1.0 + ratio)
        gas, oil = gas + part.gas, oil + part.oil
        in_oil, in_gas = (
            in_oil + part.oil * part.dissolved,
            in_gas + part.mass[STOCK_OIL] * part.in_gas[STOCK_OIL],
        )
    dissolved = in_oil / oil if gas > 0.0 and oil > LEAST_MASS else saturated / weight
    return Equilibrium(gas, gas_per_pascal, dissolved, min(_share(in_gas, gas), 0.99 * (1.0 - dissolved)))


@inlined
def joined(first: Phase, second: Phase, logarithmic: bool) -> Phase:
    """Two lots of one phase together. The first may have no mass."""
    if first.mass == 0.0:
        return second
    mass = first.mass + second.mass
    share, added = second.mass / mass, second.mass / second.density
    volume = first.mass / first.density + added
    viscosity = first.viscosity + share * (second.viscosity - first.viscosity)
    if logarithmic:
        viscosity = first.viscosity * math.exp(share * math.log(second.viscosity / first.viscosity))
    return Phase(
        mass,
        mass / volume,
        viscosity,
        first.tension + share * (second.tension - first.tension),
        first.compressibility + added / volume * (second.compressibility - first.compressibility),
    )


@inlined
def weights(part: Record) -> tuple[float, float, float]:
    """An equilibrated part's gas, oil and water, none quite zero."""
    least = ABSENT * total(part.mass)
    gas = part.gas + ABSENT * (part.mass[STOCK_GAS] + least)
    return gas, part.oil + ABSENT * (part.mass[STOCK_OIL] + least), part.mass[WATER] + least


@inlined
def no_phases() -> Phases:
    none = Phase(0.0, 1.0, 1.0, 0.0, 0.0)
    return Phases(none, none, none)


@inner
def split_mixture(mixture: Mixture, pressure: float, temperature: float) -> Phases:
    """The phases of a mixture at equilibrium."""
    tables, parts = mixture
    if len(parts) == 1:
        return split(tables[parts[0].table], pressure, temperature, parts[0].mass)
    at = locate(pressure, temperature)
    equilibrate(mixture, at)
    gas, oil, water = no_phases()
    for index in range(len(parts)):
        part, table = parts[index], tables[parts[index].table]
        of_gas, of_oil, of_water = weights(part)
        gas = joined(gas, gas_at(table, at, of_gas), False)
        oil = joined(oil, oil_at(table, at, pressure, part.dissolved, of_oil), True)
        water = joined(water, water_at(table, at, of_water), False)
    return Phases(gas, oil, water)


@inlined
def gassiest(mixture: Mixture) -> int:
    """The part with the most stock gas or, if none has any, the greatest."""
    best, most = 0, 0.0
    for index in range(len(mixture.parts)):
        mass = mixture.parts[index].mass
        amount = mass[STOCK_GAS] + 1.0e-6 * total(mass)
        if amount > most:
            best, most = index, amount
    return best


@inner
def mixture_enthalpy(mixture: Mixture, pressure: float, temperature: float) -> Reading:
    """J/kg, with no heat of mixing."""
    value = per_pascal = per_kelvin = 0.0
    for index in range(len(mixture.parts)):
        part = mixture.parts[index]
        own = enthalpy_at(mixture.tables[part.table], pressure, temperature, part.mass)
        value, per_pascal, per_kelvin = (
            value + own.value,
            per_pascal + own.per_pascal,
            per_kelvin + own.per_kelvin,
        )
    return Reading(value, per_pascal, per_kelvin)


@inner
def temperature_at(mixture: Mixture, pressure: float, enthalpy: float, guess: float) -> float:
    """The temperature at which a mixture has this enthalpy, held within the table."""
    low, high = MIN_TEMPERATURE, MAX_TEMPERATURE
    temperature = min(max(guess, low), high)
    for _ in range(60):
        here = mixture_enthalpy(mixture, pressure, temperature)
        step = (enthalpy - here.value) / max(here.per_kelvin, 1.0)
        if abs(step) < 1.0e-9:
            break
        if step > 0.0:
            low = temperature
        else:
            high = temperature
        temperature = temperature + step if low < temperature + step < high else 0.5 * (low + high)
    return temperature
