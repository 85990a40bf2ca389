"""What is read after every step: nodes, outflows, extremes and the trace."""

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner, kernel
from sim.transient.monitors.discharges import flash_discharges
from sim.transient.monitors.extremes import track_extremes
from sim.transient.monitors.records import Monitors
from sim.transient.scheme.boundaries import gas_share
from sim.transient.scheme.contents import density_of
from sim.transient.state import NO_SLIP, TWO_FLUID, Grid, Scratch, State


@kernel
def read_gauges(grid: Grid, state: State) -> None:
    """Each node's pressure: its volume's, plus rho g dz, less the friction between the two."""
    for index in range(len(state.gauges)):
        gauge = state.gauges[index]
        volume = state.volumes[gauge.volume]
        gauge.pressure = volume.pressure + density_of(volume) * GRAVITY * gauge.depth
        if gauge.face >= 0:
            geometry = grid.faces[gauge.face]
            left, right = state.volumes[geometry.left], state.volumes[geometry.right]
            weight = density_of(left) * geometry.left_length * geometry.left_sine
            weight += density_of(right) * geometry.right_length * geometry.right_sine
            friction = (left.pressure - right.pressure - GRAVITY * weight) / (
                geometry.left_length + geometry.right_length
            )
            gauge.pressure -= friction * gauge.offset
        # Across a sharp front, or a pig, half a cell's gradient is no guide.
        gauge.pressure = max(gauge.pressure, 0.5 * volume.pressure)
        if gauge.thermometer >= 0:
            gauge.temperature = state.volumes[gauge.thermometer].temperature


@inlined
def _delivered(
    grid: Grid, state: State, volumes: Records, discharges: Records, end: Record
) -> tuple[float, float, float, float]:
    """The kg/s of liquid and of gas, then their m3/s, that an end or an arrival brings to its node.

    A discharge is split by its own flash, and any other stream as it is on entering the next volume.
    """
    geometry, face, sign = grid.faces[end.face], state.faces[end.face], end.sign
    if end.discharge < 0:
        liquid, gas = sign * (face.liquid_rate - face.released), sign * (face.gas_rate + face.released)
        rho_l = volumes[geometry.left if face.u_liquid >= 0.0 else geometry.right].rho_l
        rho_g = volumes[geometry.right if face.u_gas >= 0.0 else geometry.left].rho_g
        return liquid, gas, liquid / rho_l, gas / rho_g
    discharge, there = discharges[end.discharge], volumes[geometry.right if sign > 0.0 else geometry.left]
    liquid, gas = min(sign * face.liquid_rate, 0.0), min(sign * face.gas_rate, 0.0)
    if discharge.node != (discharge.right_node if sign > 0.0 else discharge.left_node):
        return liquid, gas, liquid / there.rho_l, gas / there.rho_g
    return (
        liquid + discharge.liquid,
        gas + discharge.gas,
        liquid / there.rho_l + discharge.liquid_volume,
        gas / there.rho_g + discharge.gas_volume,
    )


@inner
def record_step(
    grid: Grid, state: State, scratch: Scratch, monitors: Monitors, row: Records, dt: float
) -> None:
    """Update the running peaks and totals, and write one row of the trace."""
    volumes, discharges = scratch.saved_volumes, monitors.discharges
    flash_discharges(grid, state, volumes, scratch.saved_origins, monitors)
    for index in range(len(state.volumes)):
        scratch.work[index].boiled |= scratch.work[index].boiling
    for index in range(len(grid.faces)):
        geometry, face = grid.faces[index], state.faces[index]
        if geometry.kind in (TWO_FLUID, NO_SLIP):
            work, pressure = scratch.work[geometry.left], volumes[geometry.left].pressure
            kinetic = abs((face.gas_rate + face.liquid_rate) * face.gas_flux) / (geometry.area * pressure)
            work.peak_kinetic = max(work.peak_kinetic, kinetic)
    for index in range(len(state.ends)):
        end = state.ends[index]
        if end.face >= 0:
            end.liquid, end.gas, end.liquid_volume, end.gas_volume = _delivered(
                grid, state, volumes, discharges, end
            )
        elif end.boundary >= 0:
            boundary, volume = state.boundaries[end.boundary], volumes[end.volume]
            end.gas = -boundary.rate * gas_share(boundary, volume)
            end.liquid = -boundary.rate - end.gas
            end.liquid_volume, end.gas_volume = end.liquid / volume.rho_l, end.gas / volume.rho_g
        end.delivered += end.liquid_volume * dt
        end.peak_liquid, end.peak_gas = max(end.peak_liquid, end.liquid), max(end.peak_gas, end.gas)
    for column in range(len(row)):
        entry = row[column]
        entry.time, entry.pressure = state.clock[0].time, state.gauges[grid.traced[column]].pressure
        entry.liquid = entry.gas = entry.liquid_mass = entry.gas_mass = 0.0
    for index in range(len(grid.arrivals)):
        arrival = grid.arrivals[index]
        entry = row[arrival.column]
        liquid, gas, liquid_volume, gas_volume = _delivered(grid, state, volumes, discharges, arrival)
        entry.liquid, entry.gas = entry.liquid + liquid_volume, entry.gas + gas_volume
        entry.liquid_mass, entry.gas_mass = entry.liquid_mass + liquid, entry.gas_mass + gas
    track_extremes(grid, state, monitors, dt)
