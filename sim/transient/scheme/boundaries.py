"""Sources, wells, sinks and fixed pressures, step by step."""

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner
from sim.equipment.nodes.boundary import well_rate
from sim.fluid.flash import enthalpy_at, unbounded_gas
from sim.fluid.partition import water_share
from sim.fluid.stream import COMPONENTS, add, assign, dot, total
from sim.transient.scheme.contents import fill, mass_of
from sim.transient.scheme.transfer import specific_volume
from sim.transient.state import Grid, State


@inner
def prepare_boundaries(grid: Grid, state: State) -> None:
    """Make each boundary's rate a line in its volume's pressure, q + q' dp; fill each fixed volume."""
    settings = state.settings
    for index in range(len(state.boundaries)):
        boundary = state.boundaries[index]
        volume = state.volumes[boundary.volume]
        boundary.rate_by_pressure, boundary.flowing = 0.0, True
        if boundary.is_open:
            volume.pressure = volume.rest_pressure = settings[boundary.pressure_setting].value
            volume.temperature = state.gauges[boundary.gauge].temperature
            if boundary.feeds:
                volume.temperature = settings[boundary.temperature_setting].value
            fill(grid, state, boundary.volume, boundary.makeup, -1.0 if boundary.feeds else 0.0)
            boundary.flowing = False
        elif boundary.has_inflow:
            reservoir = settings[boundary.pressure_setting].value
            boundary.rate, boundary.rate_by_pressure = well_rate(
                grid.inflows[index], reservoir, volume.pressure
            )
            boundary.flowing = is_flowing(boundary, 0.0)
        elif boundary.feeds:
            boundary.rate = 0.0
            for component in range(COMPONENTS):
                boundary.rate += settings[boundary.rate_setting + component].value
            for component in range(COMPONENTS if boundary.rate > 0.0 else 0):
                boundary.makeup[component] = settings[boundary.rate_setting + component].value / boundary.rate
        else:
            boundary.rate = -settings[boundary.rate_setting].value


@inlined
def is_flowing(boundary: Record, change: float) -> bool:
    """Whether a well flows its own way at this change of pressure; it is shut against the other."""
    rate = boundary.rate + boundary.rate_by_pressure * change
    return rate > 0.0 if boundary.feeds else rate < 0.0


@inlined
def gas_share(boundary: Record, volume: Record) -> float:
    """The share of a feed that is gas once it has entered its volume."""
    gas = unbounded_gas(boundary.makeup, volume.dissolved, volume.vaporised)
    return min(max(gas, 0.0), 1.0 - water_share(boundary.makeup))


@inlined
def specific_volume_fed(boundary: Record, volume: Record) -> float:
    """The m3 in the volume of each kg that a boundary adds or takes."""
    if boundary.feeds:
        return specific_volume(volume, gas_share(boundary, volume), water_share(boundary.makeup))
    return specific_volume(volume, volume.gas / mass_of(volume), water_share(volume.mass) / mass_of(volume))


@inner
def apply_boundaries(
    grid: Grid, state: State, saved: Records, change: Records, dt: float
) -> tuple[float, float, float, float]:
    """Add (q + q' dp) dt to each volume, with its energy. Return the mass and energy in, then out."""
    mass_in = energy_in = mass_out = energy_out = 0.0
    for fixed in range(2):
        for index in range(len(state.boundaries)):
            boundary = state.boundaries[index]
            if boundary.is_open != (fixed == 1):
                continue
            volume, old = state.volumes[boundary.volume], saved[boundary.volume]
            rate = (
                boundary.rate + boundary.rate_by_pressure * change[boundary.volume]
                if boundary.flowing
                else 0.0
            )
            height = GRAVITY * grid.cells[boundary.volume].elevation
            if boundary.is_open:
                # A fixed volume was emptied before transport, so it holds what crossed into it.
                assign(boundary.flow, volume.mass, -1.0 / dt)
                gas, energy = -volume.gas, -volume.energy
            elif boundary.feeds:
                rate, warmth = max(rate, 0.0), state.settings[boundary.temperature_setting].value
                assign(boundary.flow, boundary.makeup, rate)
                enthalpy = enthalpy_at(
                    grid.tables[boundary.table], old.pressure, warmth, boundary.makeup
                ).value
                gas, energy = dt * rate * gas_share(boundary, old), dt * rate * (enthalpy + height)
            else:
                boundary.taken = max(-rate, 0.0) / mass_of(old)
                assign(boundary.flow, old.mass, -boundary.taken)
                gas = -dt * boundary.taken * old.gas
                energy = dt * (dot(boundary.flow, old.enthalpy) + height * total(boundary.flow))
            add(volume.mass, boundary.flow, dt)
            volume.gas += gas
            volume.energy += energy
            if boundary.feeds:
                mass_in, energy_in = mass_in + dt * total(boundary.flow), energy_in + energy
            else:
                mass_out, energy_out = mass_out - dt * total(boundary.flow), energy_out - energy
    return mass_in, energy_in, mass_out, energy_out
