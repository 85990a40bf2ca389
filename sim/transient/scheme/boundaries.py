"""Sources, wells, sinks and fixed pressures, step by step."""

from sim._constants import GRAVITY
from sim._jit import Record, inlined, inner
from sim.equipment.nodes.inflow import inflow_rate
from sim.fluid.table.lookup import enthalpy_at
from sim.transient.scheme.contents import enthalpy_of, equilibrium_gas, fill, mass_of
from sim.transient.scheme.transfer import specific_volume
from sim.transient.state import INJECTOR, INLET, OUTLET, PRODUCER, RATE, SINK, Grid, State

WELL_NUDGE = 1.0e3  # Pa, for the slope of an inflow curve


@inner
def prepare_boundaries(grid: Grid, state: State) -> None:
    """Read each feed's settings, and put every fixed volume at its own."""
    settings = state.settings
    for index in range(len(state.boundaries)):
        boundary = state.boundaries[index]
        volume = state.volumes[boundary.volume]
        boundary.rate_by_pressure, boundary.flowing = 0.0, True
        if boundary.kind == RATE:
            light, water = settings[boundary.light_setting].value, settings[boundary.water_setting].value
            boundary.rate = light + settings[boundary.heavy_setting].value + water
            if boundary.rate > 0.0:
                boundary.light_share, boundary.water_share = light / boundary.rate, water / boundary.rate
        elif boundary.kind == SINK:
            boundary.rate = -settings[boundary.heavy_setting].value
        elif boundary.kind in (PRODUCER, INJECTOR):
            reservoir = settings[boundary.pressure_setting].value
            boundary.rate = inflow_rate(grid.inflows[index], reservoir, volume.pressure)
            nudged = inflow_rate(grid.inflows[index], reservoir, volume.pressure + WELL_NUDGE)
            # Where an inflow curve steepens toward zero drawdown, its chord keeps the well from chattering.
            chord = boundary.rate / (volume.pressure - reservoir) if volume.pressure != reservoir else 0.0
            boundary.rate_by_pressure = min((nudged - boundary.rate) / WELL_NUDGE, chord)
            boundary.flowing = is_flowing(boundary, 0.0)
        else:
            cell, inlet = grid.cells[boundary.volume], boundary.kind == INLET
            volume.pressure = volume.rest_pressure = settings[boundary.pressure_setting].value
            volume.temperature = state.gauges[boundary.gauge].temperature
            if inlet:
                volume.temperature = settings[boundary.temperature_setting].value
            fill(
                cell,
                volume,
                grid.tables[cell.table],
                boundary.light_share,
                boundary.water_share,
                -1.0 if inlet else 0.0,
            )
            boundary.flowing = False


@inlined
def is_flowing(boundary: Record, change: float) -> bool:
    """Whether a well flows its own way at this change of pressure; it is shut against the other."""
    rate = boundary.rate + boundary.rate_by_pressure * change
    return rate > 0.0 if boundary.kind == PRODUCER else rate < 0.0


@inlined
def gas_share(boundary: Record, volume: Record) -> float:
    return min(
        max(equilibrium_gas(volume, boundary.light_share, boundary.water_share), 0.0),
        1.0 - boundary.water_share,
    )


@inlined
def specific_volume_fed(boundary: Record, volume: Record) -> float:
    """The m3 in the volume of each kg that a feed adds or takes."""
    if boundary.kind in (SINK, INJECTOR):
        return specific_volume(volume, volume.gas / mass_of(volume), volume.water / mass_of(volume))
    return specific_volume(volume, gas_share(boundary, volume), boundary.water_share)


@inner
def apply_boundaries(
    grid: Grid, state: State, saved: Record, change: Record, dt: float
) -> tuple[float, float, float, float]:
    """Add each feed to its volume, after transport. Return the mass and energy in, then out."""
    mass_in = energy_in = mass_out = energy_out = 0.0
    for fixed in range(2):
        for index in range(len(state.boundaries)):
            boundary = state.boundaries[index]
            if (boundary.kind in (OUTLET, INLET)) != (fixed == 1):
                continue
            cell, volume, old = (
                grid.cells[boundary.volume],
                state.volumes[boundary.volume],
                saved[boundary.volume],
            )
            mass = (
                dt * (boundary.rate + boundary.rate_by_pressure * change[boundary.volume])
                if boundary.flowing
                else 0.0
            )
            height = GRAVITY * cell.elevation
            if fixed == 1:
                # A fixed volume was emptied before transport, so it holds what crossed into it.
                light, heavy, water, energy = -volume.light, -volume.heavy, -volume.water, -volume.energy
                gas = -volume.gas
            elif boundary.kind in (SINK, INJECTOR):
                share = min(mass, 0.0) / mass_of(old)
                light, heavy, water, gas = (
                    share * old.light,
                    share * old.heavy,
                    share * old.water,
                    share * old.gas,
                )
                energy = enthalpy_of(old, light, heavy, water) + height * (light + heavy + water)
            else:
                mass = max(mass, 0.0)
                light, water, gas = (
                    mass * boundary.light_share,
                    mass * boundary.water_share,
                    mass * gas_share(boundary, old),
                )
                heavy = mass * max(1.0 - boundary.light_share - boundary.water_share, 0.0)
                warmth, table = state.settings[boundary.temperature_setting].value, grid.tables[cell.table]
                enthalpy = enthalpy_at(
                    table, old.pressure, warmth, boundary.light_share, boundary.water_share
                ).value
                energy = mass * (enthalpy + height)
            volume.light += light
            volume.heavy += heavy
            volume.water += water
            volume.gas += gas
            volume.energy += energy
            boundary.light, boundary.heavy, boundary.water = light / dt, heavy / dt, water / dt
            if boundary.kind in (RATE, PRODUCER, INLET):
                mass_in, energy_in = mass_in + light + heavy + water, energy_in + energy
            else:
                mass_out, energy_out = mass_out - light - heavy - water, energy_out - energy
    return mass_in, energy_in, mass_out, energy_out
