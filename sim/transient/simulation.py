"""Run a model through its events, handing out frames as it goes."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from sim.errors import SolverError
from sim.fluid.table.grid import MAX_PRESSURE, MAX_TEMPERATURE, MIN_TEMPERATURE
from sim.transient.model import Model
from sim.transient.scheme.step import march
from sim.transient.state import (
    BUFFER_FULL,
    OFF_TEMPERATURE,
    OVER_PRESSURE,
    REACHED,
    RUNNING,
    STEP_COLLAPSED,
    TRACE,
    WAITING,
    State,
)
from sim.transient.trace import Trace

FRAME_BYTES = 2**24
CELL_STEPS_PER_CALL = 400_000  # between two chances to report progress or be interrupted
STEPS_PER_RAMP = 10  # at least, for a setting that changes by its own size
SOUND_SPEED = 1200.0  # m/s; after a jump the steps start short enough to catch its pressure surge
STEPS_PER_CONTROL_TIME = 10

_FAILURES = {
    STEP_COLLAPSED: "the time step collapsed at {place}, where the pressure is {pressure:.4g} bara. "
    "The flow may be choking or emptying there; make the event gentler, or give that link more cells",
    OVER_PRESSURE: f"the pressure passes {MAX_PRESSURE / 1e5:.0f} bara at {{place}}. "
    "Is a set rate feeding a line that is shut?",
    OFF_TEMPERATURE: f"the temperature leaves the range of the fluid tables, {MIN_TEMPERATURE:.0f} to "
    f"{MAX_TEMPERATURE:.0f} K, at {{place}}",
}


def simulate(model: Model, trace: Trace) -> Iterator[State]:
    """Step to the end. Each item holds the frames since the last, and is overwritten by the next.

    On a failure the frames up to it are handed out first, and SolverError is raised after them.
    """
    state, spec, clock = model.state, model.spec, model.state.clock[0]
    room = int(np.clip(FRAME_BYTES // sum(part.nbytes for part in state), 4, 512))
    frames = State(*(np.zeros((room, len(part)), part.dtype) for part in state))
    rows = np.zeros(
        (int(np.clip(CELL_STEPS_PER_CALL // len(state.volumes), 8, 4096)), len(trace.nodes)), TRACE
    )
    corners = model.schedule.corners | {launch.time for launch in model.launches}
    corners |= {controller.start for controller in spec.controllers}
    times = [
        clock.time,
        *sorted(time for time in corners if clock.time < time < spec.duration),
        spec.duration,
    ]
    if not model.start_temperatures.any():
        model.start_temperatures[:] = state.volumes["temperature"]
    every, window = spec.output_every, model.monitors.averages.window[0]
    clock.framed, clock.next_output = -1.0, int(clock.time / every) + 1
    if window.span == 0.0:
        window.start, window.span = clock.time, min(spec.averaging_time, spec.duration - clock.time)
    _log_inventories(model, trace)
    for start, end in pairwise(times):
        _begin_segment(model, start, end)
        verdict = BUFFER_FULL
        while verdict == BUFFER_FULL:
            verdict, framed, written = _fill_buffers(model, trace, frames, rows, end)
            trace.append(rows[:written])
            yield State(*(part[:framed] for part in frames))
        if verdict != REACHED or end == spec.duration:
            yield State(*(part[np.newaxis] for part in state))
        if verdict != REACHED:
            pressure = state.volumes["pressure"][clock.trouble] / 1e5
            reason = _FAILURES[verdict].format(place=model.place(clock.trouble), pressure=pressure)
            raise SolverError(f"the transient stopped at {clock.time:.6g} s: {reason}")


def _fill_buffers(
    model: Model, trace: Trace, frames: State, rows: np.ndarray, end: float
) -> tuple[int, int, int]:
    """As `march`, pausing to log inventories. A pause changes no step, and no output time moves a pause."""
    parts, log = (model.grid, model.state, model.scratch, model.plan, model.monitors), trace.inventories
    if log is None:
        return march(*parts, frames, rows, end, model.spec.output_every)
    framed = written = 0
    while True:
        room = State(*(part[framed:] for part in frames)), rows[written : written + log.due]
        verdict, new_frames, new_rows = march(*parts, *room, end, model.spec.output_every)
        framed, written = framed + new_frames, written + new_rows
        log.passed(new_rows)
        paused = verdict == BUFFER_FULL and log.due == 0
        if paused or verdict == REACHED:
            _log_inventories(model, trace)
        if not paused:
            return verdict, framed, written


def _log_inventories(model: Model, trace: Trace) -> None:
    if trace.inventories is not None:
        cells = slice(len(model.mesh.cells))
        liquid = model.state.volumes["holdup"][cells] * model.layout.cells["volume"][cells]
        by_link = np.bincount(model.layout.owner[cells], liquid, len(model.mesh.links))
        trace.inventories.add(float(model.state.clock["time"][0]), by_link)


def _begin_segment(model: Model, start: float, end: float) -> None:
    state, clock = model.state, model.state.clock[0]
    clock.segment_start, clock.longest_step = start, model.spec.max_step or np.inf
    controlled = _engage_controllers(model, start)
    jump, ramp = model.schedule.aim(state.settings, start, end, controlled)
    if ramp > 0.0:
        clock.longest_step = min(clock.longest_step, (end - start) / (STEPS_PER_RAMP * ramp))
    if jump > 1.0e-9 or clock.step == 0.0:
        clock.step = model.grid.faces["reach"].min() / SOUND_SPEED
    for pig, launch in zip(state.pigs, model.launches, strict=True):
        if pig.status == WAITING and launch.time == start:
            pig.status, pig.position = RUNNING, 0.0
            pig.ahead = state.volumes["holdup"][model.grid.stages["volume"][pig.stage]]


def _engage_controllers(model: Model, time: float) -> set[int]:
    """A controller has its valve from its start until an event sets the opening. Return the settings held."""
    state, clock = model.state, model.state.clock[0]
    for packed, given in zip(state.controllers, model.spec.controllers, strict=True):
        events = model.schedule.event_times(("links", given.valve, "opening"))
        active = given.start <= time and not any(given.start < at <= time for at in events)
        if active and not packed.active:
            setting = state.settings[packed.opening]
            packed.bias = setting.start = setting.value
            packed.filtered, setting.slope = state.gauges["pressure"][packed.gauge] - packed.setpoint, 0.0
        packed.active = active
        for span in (given.integral_time, given.derivative_time):
            if active and span:
                clock.longest_step = min(clock.longest_step, span / STEPS_PER_CONTROL_TIME)
    return set(state.controllers["opening"][state.controllers["active"]].tolist())
