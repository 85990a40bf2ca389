"""Sources, wells, sinks and fixed pressures, step by step."""

from sim._constants import GRAVITY
from sim._jit import Record, inlined, inner
from sim.equipment.nodes.inflow import inflow_rate
from sim.fluid.table.lookup import enthalpy_at
from sim.transient.scheme.contents import enthalpy_of, equilibrium_gas, fill, mass_of
from sim.transient.scheme.transfer import room_taken
from sim.transient.state import DRAW, INJECTOR, INLET, OUTLET, PRODUCER, RATE, Grid, State

WELL_NUDGE = 1.0e3  # Pa, for the slope of an inflow curve


@inner
def prepare_feeds(grid: Grid, state: State) -> None:
    """Read each feed's settings, and put every fixed volume at its own."""
    settings = state.settings
    for index in range(len(state.feeds)):
        feed = state.feeds[index]
        volume = state.volumes[feed.volume]
        feed.rate_by_pressure, feed.flowing = 0.0, True
        if feed.kind == RATE:
            light, water = settings[feed.light_setting].value, settings[feed.water_setting].value
            feed.rate = light + settings[feed.heavy_setting].value + water
            if feed.rate > 0.0:
                feed.light_share, feed.water_share = light / feed.rate, water / feed.rate
        elif feed.kind == DRAW:
            feed.rate = -settings[feed.heavy_setting].value
        elif feed.kind in (PRODUCER, INJECTOR):
            reservoir = settings[feed.pressure_setting].value
            feed.rate = inflow_rate(grid.inflows[index], reservoir, volume.pressure)
            nudged = inflow_rate(grid.inflows[index], reservoir, volume.pressure + WELL_NUDGE)
            # Where an inflow curve steepens toward zero drawdown, its chord keeps the well from chattering.
            chord = feed.rate / (volume.pressure - reservoir) if volume.pressure != reservoir else 0.0
            feed.rate_by_pressure = min((nudged - feed.rate) / WELL_NUDGE, chord)
            feed.flowing = is_flowing(feed, 0.0)
        else:
            shape, inlet = grid.shapes[feed.volume], feed.kind == INLET
            volume.pressure = volume.rest_pressure = settings[feed.pressure_setting].value
            volume.temperature = state.gauges[feed.gauge].temperature
            if inlet:
                volume.temperature = settings[feed.temperature_setting].value
            fill(
                shape,
                volume,
                grid.tables[shape.table],
                feed.light_share,
                feed.water_share,
                -1.0 if inlet else 0.0,
            )
            feed.flowing = False


@inlined
def is_flowing(feed: Record, change: float) -> bool:
    """Whether a well flows its own way at this change of pressure; it is shut against the other."""
    rate = feed.rate + feed.rate_by_pressure * change
    return rate > 0.0 if feed.kind == PRODUCER else rate < 0.0


@inlined
def gas_share(feed: Record, volume: Record) -> float:
    return min(max(equilibrium_gas(volume, feed.light_share, feed.water_share), 0.0), 1.0 - feed.water_share)


@inlined
def feed_room(feed: Record, volume: Record) -> float:
    """The m3 in the volume of each kg that a feed adds or takes."""
    if feed.kind in (DRAW, INJECTOR):
        return room_taken(volume, volume.gas / mass_of(volume), volume.water / mass_of(volume))
    return room_taken(volume, gas_share(feed, volume), feed.water_share)


@inner
def apply_feeds(
    grid: Grid, state: State, saved: Record, change: Record, dt: float
) -> tuple[float, float, float, float]:
    """Add each feed to its volume, after transport. Return the mass and energy in, then out."""
    mass_in = energy_in = mass_out = energy_out = 0.0
    for fixed in range(2):
        for index in range(len(state.feeds)):
            feed = state.feeds[index]
            if (feed.kind in (OUTLET, INLET)) != (fixed == 1):
                continue
            shape, volume, old = grid.shapes[feed.volume], state.volumes[feed.volume], saved[feed.volume]
            mass = dt * (feed.rate + feed.rate_by_pressure * change[feed.volume]) if feed.flowing else 0.0
            height = GRAVITY * shape.elevation
            if fixed == 1:
                # A fixed volume was emptied before transport, so it holds what crossed into it.
                light, heavy, water, energy = -volume.light, -volume.heavy, -volume.water, -volume.energy
                gas = -volume.gas
            elif feed.kind in (DRAW, INJECTOR):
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
                    mass * feed.light_share,
                    mass * feed.water_share,
                    mass * gas_share(feed, old),
                )
                heavy = mass * max(1.0 - feed.light_share - feed.water_share, 0.0)
                warmth, table = state.settings[feed.temperature_setting].value, grid.tables[shape.table]
                enthalpy = enthalpy_at(table, old.pressure, warmth, feed.light_share, feed.water_share).value
                energy = mass * (enthalpy + height)
            volume.light += light
            volume.heavy += heavy
            volume.water += water
            volume.gas += gas
            volume.energy += energy
            feed.light, feed.heavy, feed.water = light / dt, heavy / dt, water / dt
            if feed.kind in (RATE, PRODUCER, INLET):
                mass_in, energy_in = mass_in + light + heavy + water, energy_in + energy
            else:
                mass_out, energy_out = mass_out - light - heavy - water, energy_out - energy
    return mass_in, energy_in, mass_out, energy_out
