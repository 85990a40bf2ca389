"""Marching along one pipe.

Heat is marched with the flow and pressure against it: each is stable in that direction, and a pressure
marched upstream cannot fall into a vacuum on the way to a trial answer. The two are marched in turn.
"""

import math

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner
from sim.flow.conditions import Flow, Gradient, Reach, call_method
from sim.fluid.flash import enthalpy_at, liquid_of, split
from sim.fluid.table.grid import MAX_PRESSURE, MAX_TEMPERATURE, MIN_PRESSURE, MIN_TEMPERATURE
from sim.fluid.table.lookup import Reading
from sim.steady.records import CHOKED, NO_FAULT, TOO_COLD_OR_HOT, TOO_HIGH, VACUUM

PRESSURE_STEP = 0.05  # the largest relative change of pressure in one step; a cell takes as many as it needs
LEAST_STEP_PRESSURE = 2.0e4  # Pa; below this the steps shrink no further
# A correlation's gradient jumps with the pattern. A step ends where that changes (it is looked for a little
# beyond the step), so that a pipe's drop is continuous in its rate and not a staircase of whole cells.
LOOK_AHEAD, PATTERN_HALVINGS, MOST_SWITCHES = 1.1, 26, 3
CHOKING = 0.95  # the acceleration term at which the flow counts as choked
# kg/m2/s. A still pipe is marched at this mass flux, so that it has a direction and a holdup.
LEAST_MASS_FLUX = 1.0e-7
GENTLE_SINE = 0.5  # in a steeper pipe a level reaches back by only a diameter or two


@inlined
def note_fault(stream: Record, fault: int, cell: int) -> None:
    """Keep the first fault met."""
    if stream.fault == NO_FAULT:
        stream.fault, stream.fault_cell = fault, cell


@inlined
def _reach(cell: Record, stream: Record, flow: Flow) -> Reach:
    """A cell's flow with what lies ahead of it.

    Liquid on a gentle rise is slower than its own waves, so the holdup ahead picks among the roots: a pool
    backs up the rise, and a crest or an outfall drains it. Steep pipes and falls take the lowest root.
    """
    if stream.ahead_length == 0.0 or abs(flow.sine) > GENTLE_SINE:
        return Reach(flow, 0.0, 0.0, 0.0)
    gap = 0.5 * cell.length + stream.ahead_length
    return Reach(flow, stream.ahead, gap, stream.ahead if flow.sine > 0.0 else 0.0)


@inner
def local_gradient(cell: Record, state: Record, stream: Record, table: Records, pressure: float) -> float:
    """Fill in a cell's flow at this pressure, and return the loss per metre."""
    pressure = min(max(pressure, MIN_PRESSURE), MAX_PRESSURE)
    phases = split(table, pressure, state.temperature, stream.makeup)
    gas, liquid = phases.gas, liquid_of(phases)
    flux = max(stream.rate / cell.area, LEAST_MASS_FLUX)
    vsg = flux * gas.mass / gas.density
    vsl = flux * max(1.0 - gas.mass, 0.0) / liquid.density
    flow = Flow(
        cell.diameter,
        cell.sine if stream.forward else -cell.sine,
        cell.roughness,
        pressure,
        vsl,
        vsg,
        liquid.density,
        gas.density,
        liquid.viscosity,
        gas.viscosity,
        liquid.surface_tension,
    )
    found: Gradient
    if stream.backwater:
        found = call_method(stream.method, _reach(cell, stream, flow))
    else:
        found = call_method(stream.method, flow)
    velocity_heads = cell.forward_loss if stream.forward else cell.backward_loss
    state.holdup, state.pattern, state.kinetic = found.holdup, found.pattern, found.kinetic
    state.friction = found.friction + 0.5 * velocity_heads * flux * (vsl + vsg) / cell.length
    state.gravity = found.gravity
    state.vsl, state.vsg, state.rho_l, state.rho_g = vsl, vsg, liquid.density, gas.density
    state.mu_l, state.mu_g, state.sigma = liquid.viscosity, gas.viscosity, liquid.surface_tension
    state.water_cut = liquid.water_cut
    return (state.friction + state.gravity) / (1.0 - min(found.kinetic, CHOKING))


@inner
def _same_pattern_for(
    cell: Record, state: Record, stream: Record, table: Records, pressure: float, change: float
) -> float:
    """The share of a change in pressure that just ends the cell's present pattern; infinite if none does."""
    pattern, low, high = state.pattern, 0.0, LOOK_AHEAD
    for halving in range(PATTERN_HALVINGS):
        share = 0.5 * (low + high) if halving else high
        local_gradient(cell, state, stream, table, pressure + share * change)
        if state.pattern != pattern:
            high = share
        elif halving:
            low = share
        else:
            return math.inf
    return high


@inner
def march_pressure(
    branch: Record,
    cells: Records,
    states: Records,
    stream: Record,
    table: Records,
    pressure: float,
    sense: float,
) -> float:
    """March from one end to the other by the midpoint rule, and return the pressure there.

    `sense` is 1 from the outlet and -1 from the inlet. A fault is noted and the march goes on, so that
    the solver can find its way back from a bad trial.
    """
    gradient, last_sine, last_bore = 0.0, 2.0, 0.0
    descending = stream.forward == (sense > 0.0)
    stream.ahead, stream.ahead_length = stream.outlet_holdup, stream.outlet_length if sense > 0.0 else 0.0
    for count in range(branch.cell_count):
        index = branch.first_cell + (branch.cell_count - 1 - count if descending else count)
        cell, state = cells[index], states[index]
        # The cell before predicts this one's midpoint, unless the pipe has changed.
        fitted = cell.forward_loss + cell.backward_loss > 0.0
        changed = abs(cell.sine - last_sine) > 0.01 or cell.diameter != last_bore or fitted
        last_sine, last_bore = cell.sine, 0.0 if fitted else cell.diameter
        entry, left, steps, switches, centre, liquid = pressure, cell.length, 0, 0, 0.0, 0.0
        while left > 0.0:
            if stream.stepwise or (changed and steps == 0):
                gradient = local_gradient(cell, state, stream, table, pressure)
                if state.kinetic >= CHOKING:
                    note_fault(stream, CHOKED, index)
            step = left
            reach = PRESSURE_STEP * max(pressure, LEAST_STEP_PRESSURE)
            if abs(gradient) * step > reach and 0.0 < pressure < MAX_PRESSURE and steps < 400:
                step = reach / abs(gradient)
            change, share = sense * gradient * step, math.inf
            if stream.stepwise and switches < MOST_SWITCHES:
                share = _same_pattern_for(cell, state, stream, table, pressure, change)
            gradient = local_gradient(cell, state, stream, table, pressure + 0.5 * min(share, 1.0) * change)
            if state.kinetic >= CHOKING:
                note_fault(stream, CHOKED, index)
            to_switch = share * change / (sense * gradient)
            if 0.0 < to_switch < step:
                step, switches = to_switch, switches + 1
            if left > 0.5 * cell.length:
                centre = pressure + sense * gradient * (left - 0.5 * cell.length)
            pressure += sense * gradient * step
            liquid += state.holdup * step
            left -= step
            steps += 1
        if steps > 1:
            local_gradient(cell, state, stream, table, centre)
            state.holdup = min(liquid / cell.length, 1.0)
        state.pressure, state.drop = centre, sense * (pressure - entry)
        stream.ahead, stream.ahead_length = state.holdup, 0.5 * cell.length if sense > 0.0 else 0.0
        if not pressure > MIN_PRESSURE:
            note_fault(stream, VACUUM, index)
        elif pressure > MAX_PRESSURE:
            note_fault(stream, TOO_HIGH, index)
    return pressure


@inlined
def _relax(span: float) -> tuple[float, float]:
    """exp(-span), and its mean from 0 to `span`."""
    lost = -math.expm1(-span)
    return 1.0 - lost, lost / span if span > 1.0e-12 else 1.0


@inner
def march_heat(branch: Record, cells: Records, states: Records, stream: Record, table: Records) -> None:
    """March enthalpy from the inlet: wall loss and potential energy, with Joule-Thomson through the table.

    Each cell is integrated exactly for constant properties, so a slow stream settles on the ambient.
    """
    makeup, temperature = stream.makeup, stream.inlet_temperature
    sign = 1.0 if stream.forward else -1.0
    here = enthalpy_at(table, stream.lagged_inlet_pressure, temperature, makeup)
    for count in range(branch.cell_count):
        index = branch.first_cell + (count if stream.forward else branch.cell_count - 1 - count)
        cell, state = cells[index], states[index]
        if branch.isothermal:
            state.temperature = temperature
            continue
        capacity = max(here.per_kelvin, 100.0)
        span = cell.conductance * cell.length / (max(stream.rate, LEAST_MASS_FLUX * cell.area) * capacity)
        lifting = GRAVITY * sign * cell.sine * cell.length
        ambient_rise = sign * cell.ambient_rise
        excess = temperature - (cell.ambient - 0.5 * ambient_rise)
        drift = (here.per_pascal * state.lagged_drop - lifting) / capacity - ambient_rise
        half_left, half_mean = _relax(0.5 * span)
        centre_excess = excess * half_left + 0.5 * drift * half_mean
        end_excess = centre_excess * half_left + 0.5 * drift * half_mean
        state.temperature = cell.ambient + centre_excess
        # The enthalpy balance then corrects for the change of properties across the cell.
        enthalpy = here.value - lifting - capacity * (excess + drift - end_excess)
        temperature = cell.ambient + 0.5 * ambient_rise + end_excess
        temperature = min(max(temperature, MIN_TEMPERATURE), MAX_TEMPERATURE)
        pressure = state.lagged_pressure - 0.5 * state.lagged_drop
        here = enthalpy_at(table, pressure, temperature, makeup)
        correction = half_left * half_left * (enthalpy - here.value) / max(here.per_kelvin, 100.0)
        temperature += correction
        state.temperature += 0.5 * correction
        here = Reading(here.value + correction * here.per_kelvin, here.per_pascal, here.per_kelvin)
        if not MIN_TEMPERATURE < temperature < MAX_TEMPERATURE:
            note_fault(stream, TOO_COLD_OR_HOT, index)
    stream.outlet_temperature = temperature
