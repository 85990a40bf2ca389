"""One time step, as its stages, and the compiled loop that takes steps and chooses their length."""

import math

from sim._constants import GRAVITY
from sim._jit import Records, inlined, inner, kernel
from sim.fluid.stream import COMPONENTS
from sim.fluid.table.grid import MAX_PRESSURE, MAX_TEMPERATURE, MIN_PRESSURE, MIN_TEMPERATURE
from sim.transient.control.controllers import run_controllers
from sim.transient.instruments import read_gauges, record_step
from sim.transient.monitors.records import Monitors
from sim.transient.pigs import move_pigs, show_pigs
from sim.transient.scheme.boundaries import apply_boundaries, prepare_boundaries
from sim.transient.scheme.contents import mass_of, refresh, swell
from sim.transient.scheme.heat import catch_up, exchange_heat
from sim.transient.scheme.momentum import predict
from sim.transient.scheme.origins import transport_origins
from sim.transient.scheme.pressure import solve_pressure
from sim.transient.scheme.splits import follow_splits
from sim.transient.scheme.transport import find_rates, transport
from sim.transient.state import (
    BUFFER_FULL,
    OFF_TEMPERATURE,
    OVER_PRESSURE,
    REACHED,
    STEP_COLLAPSED,
    Grid,
    Plan,
    Scratch,
    State,
)

COURANT = 0.8
GROWTH = 1.25  # of the step, from one to the next
VOLUME_TOLERANCE = 2.0e-3  # the new overfill that one step may leave, as a share of the volume
SHORTEST_STEP, TINY_STEP = 1.0e-9, 1.0e-5  # s
# A run that takes this many steps in a row, each under this share of what the flow allows, is given up.
CRAWL_STEPS, CRAWL_SHARE = 20_000, 1.0e-3
# What a step aims not to exceed, for accuracy where the flow is too slow to limit it.
PRESSURE_CHANGE, TEMPERATURE_CHANGE = 0.03, 2.0


@inlined
def _copy(source: Records, target: Records) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inner
def _settle(
    grid: Grid, state: State, scratch: Scratch, change: Records, dt: float, feedback: float
) -> tuple[int, float]:
    """Finish each volume: p += dp, m_gas += transfer, then its temperature and properties.

    Return one whose contents do not fit it, or -1; and the heat lost.
    """
    lost = 0.0
    for index in range(len(state.volumes)):
        cell, volume, work = grid.cells[index], state.volumes[index], scratch.work[index]
        old = scratch.saved_volumes[index]
        if cell.fixed:
            state.volumes[index] = old
            continue
        volume.pressure += change[index]
        mass = mass_of(volume)
        if not volume.pressure > MIN_PRESSURE:
            return index, lost
        for component in range(COMPONENTS):
            if not volume.mass[component] > -1.0e-9 * mass:
                return index, lost
            # This only mends rounding, where a component has been drawn to nothing.
            volume.mass[component] = max(volume.mass[component], 0.0)
        gas = volume.gas + work.transfer + work.transfer_by_pressure * change[index]
        volume.gas = 0.0 if gas < 1.0e-18 * mass else mass_of(volume) if gas > (1.0 - 1.0e-14) * mass else gas
        lost += exchange_heat(cell, volume, work, change[index], dt)
        swell(cell, volume, dt)
        refresh(grid, state, index)
        lost += catch_up(grid, state, index)
        # The pressure solve leaves warming and cooling to the next step, so the test leaves them out too.
        warming = abs(volume.temperature - old.temperature)
        allowed = VOLUME_TOLERANCE * (cell.volume + cell.buffer) + 1.2 * volume.thermal_expansion * warming
        if (
            not abs(volume.volume_error - (1.0 - feedback) * old.volume_error) <= allowed
            or warming > 5.0 * TEMPERATURE_CHANGE
        ):
            return index, lost
    return -1, lost


@inner
def advance(grid: Grid, state: State, scratch: Scratch, plan: Plan, dt: float, feedback: float) -> bool:
    """Try one step. If it is refused the state is as it was, and the clock names the volume at fault."""
    clock = state.clock[0]
    for index in range(len(state.settings)):
        setting = state.settings[index]
        setting.value = setting.start + setting.slope * (clock.time + 0.5 * dt - clock.segment_start)
    prepare_boundaries(grid, state)
    _copy(state.volumes, scratch.saved_volumes)
    _copy(state.origins, scratch.saved_origins)
    _copy(state.faces, scratch.saved_faces)

    show_pigs(grid, state, scratch.predictions)
    predict(grid, state, scratch.predictions, dt)
    solve_pressure(grid, state, scratch, plan, dt, feedback)
    refused = find_rates(grid, state, scratch, plan.change, dt)
    if refused < 0:
        work = transport(grid, state, scratch, dt)
        mass_in, energy_in, mass_out, energy_out = apply_boundaries(
            grid, state, scratch.saved_volumes, plan.change, dt
        )
        if len(state.origins):
            transport_origins(grid, state, scratch.saved_volumes, scratch.saved_origins, dt)
        refused, lost = _settle(grid, state, scratch, plan.change, dt, feedback)
        if refused < 0:
            clock.mass_in, clock.energy_in = clock.mass_in + mass_in, clock.energy_in + energy_in + work
            clock.mass_out, clock.energy_out = clock.mass_out + mass_out, clock.energy_out + energy_out
            clock.heat_loss += lost
            return True
    clock.trouble, clock.rejected = refused, clock.rejected + 1
    _copy(scratch.saved_volumes, state.volumes)
    _copy(scratch.saved_origins, state.origins)
    _copy(scratch.saved_faces, state.faces)
    return False


@kernel
def courant_step(grid: Grid, state: State) -> float:
    """dt = 0.8 dx / (|u| + c_kinematic + 0.7 sqrt(g D cos)): no phase and no wave crosses a volume."""
    rate = 1.0e-9
    for index in range(len(grid.faces)):
        geometry, face = grid.faces[index], state.faces[index]
        gas = abs(face.u_gas) if abs(face.gas_flux) > 1.0e-6 * abs(face.u_gas) else 0.0
        liquid = abs(face.u_liquid) if abs(face.liquid_flux) > 1.0e-6 * abs(face.u_liquid) else 0.0
        wave = 0.7 * math.sqrt(
            GRAVITY * geometry.diameter * max(geometry.left_cosine, geometry.right_cosine, 0.1)
        )
        rate = max(rate, (max(gas, liquid) + face.kinematic_speed + wave) / geometry.reach)
    return COURANT / rate


@inner
def _review(grid: Grid, state: State, scratch: Scratch) -> tuple[float, int]:
    """How large the last step's changes were against their aims; and why the run must stop, if it must."""
    largest = 0.0
    for index in range(len(state.volumes)):
        volume, old = state.volumes[index], scratch.saved_volumes[index]
        moved = abs(volume.pressure - old.pressure) / (PRESSURE_CHANGE * max(old.pressure, 1.0e5))
        moved = max(moved, abs(volume.temperature - old.temperature) / TEMPERATURE_CHANGE)
        if moved > max(largest, 0.5):
            state.clock[0].trouble = index
        largest = max(largest, moved)
        if volume.pressure > MAX_PRESSURE or not MIN_TEMPERATURE < volume.temperature < MAX_TEMPERATURE:
            state.clock[0].trouble = index
            return largest, OVER_PRESSURE if volume.pressure > MAX_PRESSURE else OFF_TEMPERATURE
    return largest, REACHED


@inner
def _frame(state: State, frames: State, place: int) -> None:
    state.clock[0].framed = state.clock[0].time
    _copy(state.clock, frames.clock[place])
    _copy(state.volumes, frames.volumes[place])
    _copy(state.origins, frames.origins[place])
    _copy(state.faces, frames.faces[place])
    _copy(state.boundaries, frames.boundaries[place])
    _copy(state.settings, frames.settings[place])
    _copy(state.gauges, frames.gauges[place])
    _copy(state.ends, frames.ends[place])
    _copy(state.pigs, frames.pigs[place])


@kernel
def march(
    grid: Grid,
    state: State,
    scratch: Scratch,
    plan: Plan,
    monitors: Monitors,
    frames: State,
    trace: Records,
    until: float,
    every: float,
) -> tuple[int, int, int]:
    """Step until `until`, or until a buffer is full. Return why, and how many frames and trace rows.

    Steps do not land on output times, so no result depends on `every`. The states on both sides of each
    output time are kept as frames, to be interpolated.
    """
    clock, framed, rows = state.clock[0], 0, 0
    if clock.framed < 0.0:
        _copy(state.volumes, scratch.saved_volumes)
        _copy(state.origins, scratch.saved_origins)
        record_step(grid, state, scratch, monitors, trace[0], 0.0)
        _frame(state, frames, 0)
        framed = rows = 1
    while clock.time < until:
        if rows == len(trace) or framed + 2 > len(frames.clock):
            return BUFFER_FULL, framed, rows
        allowed = min(courant_step(grid, state), clock.longest_step)
        left = until - clock.time
        first = dt = min(clock.step, allowed)
        busiest = clock.trouble
        if left < 4.0 * dt:
            dt = left / math.ceil(left / dt)
        if clock.time + dt >= clock.next_output * every and clock.framed != clock.time:
            _frame(state, frames, framed)
            framed += 1
        # Overfill left by a long step is not forced out in a much shorter one.
        while not advance(grid, state, scratch, plan, dt, min(1.0, 4.0 * dt / max(first, clock.last_step))):
            first = max(first, dt)
            dt *= 0.5
            clock.step = dt
            if dt < SHORTEST_STEP:
                # Steps that were already tiny fail everywhere at once: blame what made them so.
                clock.trouble = busiest if first < TINY_STEP else clock.trouble
                return STEP_COLLAPSED, framed, rows
        clock.time = until if dt >= left * (1.0 - 1.0e-12) else clock.time + dt
        clock.steps += 1
        clock.last_step = max(dt, 0.5 * clock.last_step)
        move_pigs(grid, state, dt)
        follow_splits(grid, state)
        read_gauges(grid, state)
        record_step(grid, state, scratch, monitors, trace[rows], dt)
        rows += 1
        largest, verdict = _review(grid, state, scratch)
        clock.step = min(clock.step, allowed) * min(GROWTH, max(1.0 / max(largest, 0.1), 0.5))
        clock.crawling = clock.crawling + 1 if dt < CRAWL_SHARE * allowed else 0
        if clock.time >= clock.next_output * every:
            _frame(state, frames, framed)
            framed += 1
            clock.next_output = int(clock.time / every) + 1
        run_controllers(state, dt)
        if verdict != REACHED or clock.crawling > CRAWL_STEPS:
            return STEP_COLLAPSED if verdict == REACHED else verdict, framed, rows
    return REACHED, framed, rows
