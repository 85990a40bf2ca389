"""What a volume holds: its phases and their properties, from its masses, pressure and temperature.

Its volume error is m_g / rho_g + m_l / rho_l - V, which the pressure solve drives to zero.
"""

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner
from sim.fluid.flash import Phase, Phases, component_enthalpy, free_gas, gas_at, liquid_of, oil_at, water_at
from sim.fluid.mixture import ABSENT, equilibrate, gassiest, joined, no_phases, weights
from sim.fluid.partition import (
    TRACE_MASS,
    dissolved_in,
    hydrocarbon,
    partition,
    saturated_makeups,
    water_share,
)
from sim.fluid.stream import COMPONENTS, Mixture, add, assign, dot, total
from sim.fluid.table.lookup import Place, locate, read, saturation
from sim.transient.scheme.origins import contents_mixture, origins_of, share_phases
from sim.transient.state import Grid, State

# 1/Pa. A liquid whose table has less than the first is given the second: a sound speed of about 1200 m/s.
LEAST_COMPRESSIBILITY, ADDED_COMPRESSIBILITY = 1.0e-10, 7.0e-10
# Oil in a table of fixed composition swells with pressure, as gas dissolves. Felt at once, that would be a
# negative compressibility, so the oil is read at a pressure that follows the volume's over this many seconds.
SWELLING_TIME = 100.0
LEAST_DENSITY_RATIO = 1.002
LIQUID_EXPANSION = 1.0e-3  # 1/K; only widens the volume test while the temperature moves


@inlined
def mass_of(volume: Record) -> float:
    return total(volume.mass)


@inlined
def density_of(volume: Record) -> float:
    return volume.rho_g + volume.holdup * (volume.rho_l - volume.rho_g)


@inlined
def energy_of(cell: Record, volume: Record) -> float:
    """The internal and potential energy that the volume's state implies: sum of m h + m g z - p V."""
    potential = mass_of(volume) * GRAVITY * cell.elevation
    return dot(volume.mass, volume.enthalpy) + potential - volume.pressure * (cell.volume + cell.buffer)


@inlined
def swell(cell: Record, volume: Record, dt: float) -> None:
    """dp_rest / dt = (p - p_rest) / SWELLING_TIME."""
    if cell.swells:
        volume.rest_pressure += (volume.pressure - volume.rest_pressure) * dt / (dt + SWELLING_TIME)


@inlined
def _compressed(phase: Phase, compressibility: float, volume: Record, least: float) -> Phase:
    density = phase.density * (1.0 + compressibility * (volume.pressure - volume.rest_pressure))
    return Phase(phase.mass, max(density, least), phase.viscosity, phase.tension, compressibility)


@inlined
def _phases(
    table: Records, at: Place, volume: Record, dissolved: float, masses: tuple[float, float, float]
) -> Phases:
    """One fluid's phases. A liquid that would not shrink is compressed from `rest_pressure`."""
    gas, water = gas_at(table, at, masses[0]), water_at(table, at, masses[2])
    fixed_composition = table[0, 0].frozen_compressibility > 0.0
    rested = locate(volume.rest_pressure, volume.temperature) if fixed_composition else at
    oil = oil_at(table, rested, volume.pressure, dissolved, masses[1])
    if fixed_composition:
        frozen = read(table["frozen_compressibility"], rested).value
        oil = _compressed(oil, frozen, volume, LEAST_DENSITY_RATIO * gas.density)
    elif oil.compressibility < LEAST_COMPRESSIBILITY and table[0, 0].oil_compressibility == 0.0:
        oil = _compressed(oil, ADDED_COMPRESSIBILITY, volume, 0.0)
    if water.compressibility < LEAST_COMPRESSIBILITY:
        water = _compressed(water, ADDED_COMPRESSIBILITY, volume, 0.0)
    return Phases(gas, oil, water)


@inlined
def _measure(cell: Record, volume: Record, phases: Phases, gas_per_kelvin: float) -> None:
    """Set the phases' properties, the holdup, and how the contents' size follows pressure and temperature."""
    gas, liquid = phases.gas, liquid_of(phases)
    volume.rho_g, volume.rho_l = gas.density, liquid.density
    volume.rho_oil, volume.rho_water = phases.oil.density, phases.water.density
    volume.mu_g, volume.mu_l = gas.viscosity, liquid.viscosity
    volume.sigma, volume.water_cut = liquid.surface_tension, liquid.water_cut
    gas_volume = volume.gas / gas.density
    liquid_volume = max(mass_of(volume) - volume.gas, 0.0) / liquid.density
    filled = gas_volume + liquid_volume
    volume.holdup = min(liquid_volume / cell.volume, 1.0) if cell.buffer > 0.0 else liquid_volume / filled
    volume.volume_error, volume.gas_volume = filled - cell.volume - cell.buffer, gas_volume
    volume.compressibility = gas_volume * max(gas.compressibility, LEAST_COMPRESSIBILITY)
    volume.compressibility += liquid_volume * liquid.compressibility
    volume.thermal_expansion = gas_volume * gas_per_kelvin + liquid_volume * LIQUID_EXPANSION


@inlined
def _gas_expansion(table: Records, at: Place) -> float:
    density = read(table["gas_density"], at)
    return abs(density.per_kelvin) / density.value


@inner
def _refresh_one(cell: Record, volume: Record, table: Records) -> None:
    """Contents that one table describes."""
    at = locate(volume.pressure, volume.temperature)
    dissolved, vaporised, dissolving, vaporising = saturation(table, at)
    volume.dissolved, volume.vaporised = dissolved, vaporised
    volume.oil = partition(
        volume.mass, volume.gas, dissolved, vaporised, volume.gas_makeup, volume.liquid_makeup
    )
    settled = free_gas(volume.mass, dissolved, vaporised)
    oil = hydrocarbon(volume.mass) - settled
    volume.unreleased, volume.release_by_pressure = settled - volume.gas, 0.0
    if settled > 0.0 and oil > 0.0:
        volume.release_by_pressure = (settled * vaporising - oil * dissolving) / (1.0 - dissolved - vaporised)
    water, in_oil = water_share(volume.liquid_makeup), dissolved_in(volume.liquid_makeup, dissolved)
    _measure(
        cell, volume, _phases(table, at, volume, in_oil, (1.0, 1.0 - water, water)), _gas_expansion(table, at)
    )
    by_pressure = 0.0
    for component in range(COMPONENTS):
        own = component_enthalpy(table, at, component)
        volume.enthalpy[component], volume.capacity[component] = own.value, own.per_kelvin
        by_pressure += volume.mass[component] * own.per_pascal
    volume.enthalpy_by_pressure = by_pressure / mass_of(volume)


@inner
def _refresh_several(cell: Record, volume: Record, mixture: Mixture) -> None:
    """Contents of several parts. Each oil is as far from saturation as the whole is."""
    tables, parts = mixture
    at, mass = locate(volume.pressure, volume.temperature), mass_of(volume)
    settled, releasing, dissolved, vaporised = equilibrate(mixture, at)
    volume.dissolved, volume.vaporised = dissolved, vaporised
    volume.oil = partition(
        volume.mass, volume.gas, dissolved, vaporised, volume.gas_makeup, volume.liquid_makeup
    )
    volume.unreleased, volume.release_by_pressure = mass * settled - volume.gas, mass * releasing
    held = oils = 0.0
    for index in range(len(parts)):
        held, oils = held + parts[index].oil * parts[index].dissolved, oils + parts[index].oil
    lag = dissolved_in(volume.liquid_makeup, dissolved) * oils / held if held > ABSENT else 1.0
    gas, oil, water = no_phases()
    for index in range(len(parts)):
        part = parts[index]
        own = _phases(tables[part.table], at, volume, min(lag * part.dissolved, 0.999), weights(part))
        gas, oil, water = (
            joined(gas, own.gas, False),
            joined(oil, own.oil, True),
            joined(water, own.water, False),
        )
    share, volume.table = water_share(volume.liquid_makeup), parts[gassiest(mixture)].table
    phases = Phases(gas, _with_mass(oil, 1.0 - share), _with_mass(water, share))
    _measure(cell, volume, phases, _gas_expansion(tables[volume.table], at))
    volume.enthalpy_by_pressure = 0.0
    for component in range(COMPONENTS):
        enthalpy = capacity = whole = 0.0
        for index in range(len(parts)):
            amount, reading = (
                parts[index].mass[component],
                component_enthalpy(tables[parts[index].table], at, component),
            )
            weight = amount + ABSENT * total(parts[index].mass)
            enthalpy, capacity = enthalpy + weight * reading.value, capacity + weight * reading.per_kelvin
            whole += weight
            volume.enthalpy_by_pressure += amount * reading.per_pascal
        volume.enthalpy[component], volume.capacity[component] = enthalpy / whole, capacity / whole


@inlined
def _with_mass(phase: Phase, mass: float) -> Phase:
    return Phase(mass, phase.density, phase.viscosity, phase.tension, phase.compressibility)


@inner
def _refresh_origins(grid: Grid, cell: Record, volume: Record, origins: Records) -> None:
    mixture = contents_mixture(grid, cell, origins)
    if len(mixture.parts) == 1:
        volume.table = mixture.parts[0].table
        _refresh_one(cell, volume, grid.tables[volume.table])
    else:
        _refresh_several(cell, volume, mixture)
    share_phases(grid, volume, origins, mixture)


@inlined
def refresh(grid: Grid, state: State, index: int) -> None:
    """Bring every derived field of a volume into line with the conserved ones."""
    cell, volume = grid.cells[index], state.volumes[index]
    if len(state.origins) == 0:
        _refresh_one(cell, volume, grid.tables[cell.table])
    else:
        _refresh_origins(grid, cell, volume, state.origins[origins_of(grid, index)])


@inner
def fill(grid: Grid, state: State, index: int, makeup: Records, holdup: float) -> float:
    """Fill a volume with a stream's two phases at this holdup; a negative one stands for no slip.

    The stream's origins are the volume's `supplied` ones. Return the gas share of the stream's mass.
    """
    cell, volume, origins = grid.cells[index], state.volumes[index], state.origins[origins_of(grid, index)]
    at = locate(volume.pressure, volume.temperature)
    assign(volume.mass, makeup, 1.0)
    for place in range(len(origins)):
        origin = origins[place]
        for component in range(COMPONENTS):
            share = origin.of_gas[component] = origin.of_liquid[component] = origin.supplied[component]
            origin.mass[component] = share * makeup[component]
    dissolved, vaporised, _, _ = saturation(grid.tables[cell.table], at)
    share = free_gas(makeup, dissolved, vaporised)
    if len(origins):
        mixture = contents_mixture(grid, cell, origins)
        if len(mixture.parts) > 1:
            share, _, dissolved, vaporised = equilibrate(mixture, at)
        else:
            dissolved, vaporised, _, _ = saturation(grid.tables[mixture.parts[0].table], at)
            share = free_gas(makeup, dissolved, vaporised)
    volume.gas = share = 1.0 if share > 1.0 - TRACE_MASS else share
    saturated_makeups(dissolved, vaporised, volume.gas_makeup, volume.liquid_makeup)
    refresh(grid, state, index)
    if holdup < 0.0:
        holdup = 1.0 - volume.gas_volume / (volume.gas_volume + (1.0 - share) / volume.rho_l)
    gas = volume.rho_g * ((1.0 - holdup) * cell.volume + cell.buffer)
    liquid = volume.rho_l * holdup * cell.volume
    assign(volume.mass, volume.gas_makeup, gas)
    add(volume.mass, volume.liquid_makeup, liquid)
    volume.gas = gas if liquid > 0.0 else mass_of(volume)
    for place in range(len(origins)):
        origin = origins[place]
        for component in range(COMPONENTS):
            origin.mass[component] = gas * volume.gas_makeup[component] * origin.of_gas[component]
            origin.mass[component] += liquid * volume.liquid_makeup[component] * origin.of_liquid[component]
    refresh(grid, state, index)
    volume.energy = energy_of(cell, volume)
    return share
