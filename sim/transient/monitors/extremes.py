"""The highest and lowest values met at any step: in volumes, at the ends of branches and at nodes."""

import math

from sim._jit import Record, Records, inlined, inner
from sim.fluid.hydrates import CURVE_PRESSURES
from sim.transient.monitors.averages import accumulate
from sim.transient.monitors.records import Monitors
from sim.transient.scheme.contents import mass_of
from sim.transient.state import Grid, State

# m/s. Slower than this, what crosses a pipe's end is the sloshing of a shut-in line, and is not its feed.
LEAST_INFLOW = 0.05
_FIRST_LOG = math.log(CURVE_PRESSURES[0])
_LOG_STEP = math.log(CURVE_PRESSURES[1] / CURVE_PRESSURES[0])


@inlined
def _hydrate_temperature(curves: Records, curve: int, pressure: float) -> float:
    """As `hydrates.hydrate_temperature`: linear in ln p, and NaN where no hydrate forms."""
    along = min((math.log(pressure) - _FIRST_LOG) / _LOG_STEP, curves.shape[1] - 1.0)
    if not along >= 0.0:
        return math.nan
    row = min(int(along), curves.shape[1] - 2)
    return curves[curve, row] + (along - row) * (curves[curve, row + 1] - curves[curve, row])


@inlined
def _curve(grid: Grid, state: State, station: Record, volume: int) -> int:
    """The curve of a place's first fluid, until another has displaced it from the volume there."""
    table = state.volumes[volume].table
    return station.curve if table == grid.cells[volume].table else table


@inlined
def _note(
    station: Record, curve: int, curves: Records, cooldowns: Records, pressure: float, temperature: float
) -> None:
    station.peak_pressure = max(station.peak_pressure, pressure)
    station.lowest_pressure = min(station.lowest_pressure, pressure)
    station.highest_temperature = max(station.highest_temperature, temperature)
    station.lowest_temperature = min(station.lowest_temperature, temperature)
    if station.link >= 0:
        margin = temperature - _hydrate_temperature(curves, curve, pressure)
        if margin < station.hydrate_margin:
            station.hydrate_margin = margin
            station.margin_pressure, station.margin_temperature = pressure, temperature
        if margin < cooldowns[station.link].margin:
            cooldowns[station.link].margin = margin


@inlined
def _port_temperature(grid: Grid, state: State, discharges: Records, port: Record) -> float:
    """That of a flashed outlet; or of the stream that enters a pipe; or else of the fluid that is there."""
    if port.discharge >= 0 and discharges[port.discharge].node == port.node:
        return discharges[port.discharge].temperature
    if port.cell < 0:
        return state.gauges[port.node].temperature
    volume = state.volumes[port.cell]
    if port.face >= 0 and port.boundary < 0:
        geometry, face = grid.faces[port.face], state.faces[port.face]
        if port.inward * (face.gas_flux + face.liquid_flux) > LEAST_INFLOW:
            return state.volumes[geometry.left + geometry.right - port.cell].temperature
    elif port.face < 0 and port.boundary >= 0:
        boundary = state.boundaries[port.boundary]
        mass = mass_of(volume)
        if boundary.rate * grid.cells[port.cell].volume > LEAST_INFLOW * port.area * mass:
            return state.settings[boundary.temperature_setting].value
    return volume.temperature


@inlined
def _erosion(cell: Record, volume: Record, faces: Records) -> float:
    """v sqrt(rho), with no slip, of what leaves a cell. API RP 14E limits it to a constant."""
    low, high = faces[cell.low_face], faces[cell.high_face]
    gas = abs(min(cell.low_scale * low.gas_flux, 0.0) + max(cell.high_scale * high.gas_flux, 0.0))
    liquid = abs(min(cell.low_scale * low.liquid_flux, 0.0) + max(cell.high_scale * high.liquid_flux, 0.0))
    return math.sqrt((gas * volume.rho_g + liquid * volume.rho_l) * (gas + liquid))


@inlined
def _time_crossing(cooldown: Record, time: float, dt: float) -> None:
    """Note when a margin first falls to its limit, along a straight line through the step."""
    if time >= cooldown.since and cooldown.margin <= cooldown.limit and math.isnan(cooldown.reached):
        if dt == 0.0 or cooldown.last_margin <= cooldown.limit:
            cooldown.reached = cooldown.since
        else:
            past = (cooldown.limit - cooldown.margin) / (cooldown.last_margin - cooldown.margin)
            cooldown.reached = max(time - past * dt, cooldown.since)
    cooldown.last_margin, cooldown.margin = cooldown.margin, math.inf


@inner
def track_extremes(grid: Grid, state: State, monitors: Monitors, dt: float) -> None:
    """Take in the step that has just ended."""
    stations, curves, cooldowns = monitors.stations, monitors.curves, monitors.cooldowns
    rates, time = monitors.averages.rates, state.clock[0].time
    for index in range(len(state.volumes)):
        volume = state.volumes[index]
        _note(
            stations[index],
            _curve(grid, state, stations[index], index),
            curves,
            cooldowns,
            volume.pressure,
            volume.temperature,
        )
        if index < len(monitors.cells):
            cell = monitors.cells[index]
            cell.highest_holdup = max(cell.highest_holdup, volume.holdup)
            cell.lowest_holdup = min(cell.lowest_holdup, volume.holdup)
            rates[index] = _erosion(cell, volume, state.faces)
            cell.peak_erosion = max(cell.peak_erosion, rates[index])
    first = len(state.volumes)
    for index in range(len(monitors.ports)):
        port = monitors.ports[index]
        if port.node >= 0:
            temperature = _port_temperature(grid, state, monitors.discharges, port)
            station, beside = (
                stations[first + index],
                port.cell if port.cell >= 0 else state.gauges[port.node].volume,
            )
            _note(
                station,
                _curve(grid, state, station, beside),
                curves,
                cooldowns,
                state.gauges[port.node].pressure,
                temperature,
            )
    first += len(monitors.ports)
    for index in range(len(state.gauges)):
        gauge = state.gauges[index]
        _note(stations[first + index], 0, curves, cooldowns, gauge.pressure, gauge.temperature)
    first = len(monitors.cells)
    for link in range(len(state.ends)):
        _time_crossing(cooldowns[link], time, dt)
        rates[first + link] = state.ends[link].liquid
        rates[first + len(state.ends) + link] = state.ends[link].gas
    accumulate(monitors.averages, time - dt, time)
