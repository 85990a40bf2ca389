"""The steady state of the discrete equations, for given flows.

The point model's answer is not quite that: holdup needs some length to adjust at each bend, and a start
from it sends a false surge down the line. These sweeps call the step's own face routine instead.
"""

import math

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner, kernel, record
from sim.flow.two_fluid.balance import TRANSITION_STRIDE
from sim.flow.two_fluid.mechanistic import faded
from sim.fluid.flash import enthalpy_at
from sim.fluid.stream import BY_COMPONENT, dot, total
from sim.fluid.table.grid import MIN_PRESSURE
from sim.steady.passes import Order
from sim.transient.scheme.boundaries import prepare_boundaries
from sim.transient.scheme.contents import fill
from sim.transient.scheme.devices import device_work
from sim.transient.scheme.momentum import device_balance, kind_of, mixture, pipe_balance
from sim.transient.scheme.transfer import VAPOUR_PRESSURE, gas_from_gas, gas_from_liquid
from sim.transient.state import NO_SLIP, SHELLS, TWO_FLUID, Grid, State

# By volume.
STREAM = record(
    makeup=BY_COMPONENT,
    gas_share="f8",
    holdup="f8",  # negative for no slip
    flowing="?",
    nudge="f8",  # the share by which holdup over void is raised at the last
    lead="i8",  # the face that sets its pressure and holdup, or -1
    fed="f8",  # kg/s from feeds
    fed_energy="f8",
)
# By face.
PASSAGE = record(
    rate="f8", donor="i8", mismatch="f8"
)  # kg/s along its axis; the Pa that it is out of balance

MOST_PASSES = 40
SETTLED = 1.0e-7
WIDEST_ODDS = 25.0  # the log of holdup over void
ANOTHER_ROOT = 0.3  # a change in that log
ALL_BUT_BALANCED = 0.05  # of buoyancy


@inner
def _set_face(grid: Grid, state: State, streams: Records, passages: Records, index: int) -> None:
    passage, face = passages[index], state.faces[index]
    donor, area = state.volumes[passage.donor], grid.faces[index].area
    face.gas_rate = passage.rate * streams[passage.donor].gas_share
    face.liquid_rate = passage.rate - face.gas_rate
    face.gas_flux, face.liquid_flux = (
        face.gas_rate / (donor.rho_g * area),
        face.liquid_rate / (donor.rho_l * area),
    )
    receiver = grid.faces[index].left + grid.faces[index].right - passage.donor
    cell, volume = grid.cells[receiver], state.volumes[receiver]
    face.released = face.gas_rate * gas_from_gas(cell, volume, donor)
    face.released += face.liquid_rate * gas_from_liquid(cell, volume, donor)
    face.u_gas = face.u_liquid = face.regime_flux = face.gas_flux + face.liquid_flux
    if kind_of(grid.faces[index], face) == TWO_FLUID and 0.0 < donor.holdup < 1.0:
        face.u_gas, face.u_liquid = face.gas_flux / (1.0 - donor.holdup), face.liquid_flux / donor.holdup


@inner
def _forces(
    grid: Grid, state: State, streams: Records, passages: Records, index: int
) -> tuple[float, float, float]:
    """A face's imbalance in Pa, how much more the gas is driven than the liquid, and its gain."""
    _set_face(grid, state, streams, passages, index)
    geometry = grid.faces[index]
    if geometry.kind in (TWO_FLUID, NO_SLIP):
        left, right = state.volumes[geometry.left].holdup, state.volumes[geometry.right].holdup
        balance = pipe_balance(
            grid, state, index, left, right, kind_of(geometry, state.faces[index]) == NO_SLIP
        )
    else:
        balance = device_balance(grid, state, index)
    return (
        mixture(balance)[0] * balance.length,
        (balance.gas - balance.liquid) * math.copysign(1.0, passages[index].rate),
        balance.gain,
    )


@inner
def _balance_holdup(grid: Grid, state: State, streams: Records, passages: Records, index: int) -> float:
    """The nearest holdup at which a volume's two phases need the same pressure gradient to leave it.

    A holdup that all but balances stays, if the root that it stood on has only just ended. Otherwise a slope
    at the point of pooling would start with another inventory than the steady state's.
    """
    volume, stream = state.volumes[index], streams[index]
    start = min(max(volume.holdup, 1.0e-10), 1.0 - 1.0e-10)
    odds, stride = math.log(start / (1.0 - start)), 0.01
    first, first_miss = odds, 0.0
    kept = kept_miss = last = last_miss = 0.0
    bracketed = False
    for count in range(60):
        volume.holdup = 1.0 / (1.0 + math.exp(-odds))
        miss = _forces(grid, state, streams, passages, stream.lead)[1]
        first_miss = first_miss if count else miss
        if count > 0 and miss * last_miss < 0.0:
            kept, kept_miss, bracketed = last, last_miss, True
        else:
            kept_miss *= 0.5
        last, last_miss = odds, miss
        if bracketed:
            odds -= miss * (odds - kept) / (miss - kept_miss)
        else:
            odds, stride = (
                odds + math.copysign(stride, miss),
                min(2.0 * stride, TRANSITION_STRIDE if count < 20 else 1.0),
            )
        if abs(odds - last) < 1.0e-9 or abs(odds) > WIDEST_ODDS:
            break
    geometry, face = grid.faces[stream.lead], state.faces[stream.lead]
    sine = geometry.left_sine if geometry.left == index else geometry.right_sine
    buoyancy = (volume.rho_l - volume.rho_g) * GRAVITY * abs(sine)
    if abs(odds - first) > ANOTHER_ROOT and abs(first_miss) < ALL_BUT_BALANCED * buoyancy:
        return start
    return faded(volume.holdup, abs(face.liquid_flux), abs(face.gas_flux))[0]


@inner
def _settle(grid: Grid, state: State, streams: Records, passages: Records, index: int) -> float:
    """Refill a volume at its pressure and temperature, in balance. Return its change of holdup."""
    volume, stream = state.volumes[index], streams[index]
    before = volume.holdup
    volume.rest_pressure = volume.pressure
    for second in range(2):
        stream.gas_share = fill(grid, state, index, stream.makeup, stream.holdup)
        if second or not stream.flowing:
            break
        slips = (
            stream.lead >= 0
            and kind_of(grid.faces[stream.lead], state.faces[stream.lead]) == TWO_FLUID
            and 0.0 < stream.gas_share < 1.0
        )
        stream.holdup = _balance_holdup(grid, state, streams, passages, index) if slips else -1.0
    return abs(volume.holdup - before)


@inner
def _warm(grid: Grid, state: State, streams: Records, passages: Records, order: Order, index: int) -> float:
    """Move a volume's temperature toward its heat balance, and return the change."""
    cell, volume, stream = grid.cells[index], state.volumes[index], streams[index]
    rate, energy = stream.fed, stream.fed_energy
    for place in range(order.first_arrival[index], order.first_arrival[index + 1]):
        face = order.arrivals[place]
        donor, passing = passages[face].donor, abs(passages[face].rate)
        rate += passing
        energy += passing * _carried(grid.cells[donor], state.volumes[donor], streams[donor])
        energy += passing * device_work(grid, state, state.volumes, state.origins, face)
    if cell.isothermal or not stream.flowing or rate == 0.0:
        return 0.0
    capacity = max(dot(stream.makeup, volume.capacity), 300.0)
    surplus = (
        energy
        - rate * _carried(cell, volume, stream)
        - cell.conductance * (volume.temperature - cell.ambient)
    )
    change = min(max(surplus / (rate * capacity + cell.conductance), -10.0), 10.0)
    volume.temperature += change
    return abs(change) / volume.temperature


@inlined
def _carried(cell: Record, volume: Record, stream: Record) -> float:
    return dot(stream.makeup, volume.enthalpy) + GRAVITY * cell.elevation


@inner
def _feed(grid: Grid, state: State, streams: Records) -> None:
    """Sum what the feeds bring to each volume, at their steady rates."""
    for index in range(len(streams)):
        streams[index].fed = streams[index].fed_energy = 0.0
    for index in range(len(state.boundaries)):
        boundary = state.boundaries[index]
        cell, stream = grid.cells[boundary.volume], streams[boundary.volume]
        rate, warmth = (
            max(total(boundary.flow), 0.0),
            state.settings[boundary.temperature_setting].value,
        )
        pressure = state.volumes[boundary.volume].pressure
        enthalpy = enthalpy_at(grid.tables[boundary.table], pressure, warmth, boundary.makeup).value
        stream.fed += rate
        stream.fed_energy += rate * (enthalpy + GRAVITY * cell.elevation)


@kernel
def relax(grid: Grid, state: State, streams: Records, passages: Records, order: Order) -> float:
    """March heat downstream and pressure upstream, with holdup both ways. Return the last change."""
    count, change = len(order.nodes), 0.0
    for sweep in range(-1, 2 * MOST_PASSES):
        if sweep % 2 == 0:
            if 0.0 < change < SETTLED:
                break
            change = 1.0e-300
            prepare_boundaries(grid, state)
            _feed(grid, state, streams)
        for place in range(count):
            index = order.nodes[count - 1 - place if sweep % 2 and sweep > 0 else place]
            volume, stream = state.volumes[index], streams[index]
            if sweep < 0:
                stream.gas_share = fill(grid, state, index, stream.makeup, stream.holdup)
            elif not grid.cells[index].fixed:
                if sweep % 2 == 0:
                    change = max(change, _warm(grid, state, streams, passages, order, index))
                elif stream.lead >= 0:
                    geometry = grid.faces[stream.lead]
                    miss, _, gain = _forces(grid, state, streams, passages, stream.lead)
                    miss = -miss / gain if geometry.left == index else miss
                    volume.pressure = max(
                        volume.pressure + max(miss, -0.5 * volume.pressure), VAPOUR_PRESSURE
                    )
                    change = max(change, abs(miss) / max(volume.pressure, MIN_PRESSURE))
                change = max(change, _settle(grid, state, streams, passages, index))
            if stream.lead >= 0 and sweep >= 0:
                _set_face(grid, state, streams, passages, stream.lead)
        for index in range(len(passages)):
            _set_face(grid, state, streams, passages, index)
    _finish(grid, state, streams, passages)
    return change


@inner
def _finish(grid: Grid, state: State, streams: Records, passages: Records) -> None:
    for index in range(len(passages)):
        passages[index].mismatch = _forces(grid, state, streams, passages, index)[0]
    for index in range(len(streams)):
        cell, volume = grid.cells[index], state.volumes[index]
        stream = streams[index]
        if stream.nudge != 0.0:
            holdup = volume.holdup * (1.0 + stream.nudge * (1.0 - volume.holdup))
            fill(grid, state, index, stream.makeup, holdup)
        if cell.walled:
            temperature, loss = volume.temperature, cell.conductance * (volume.temperature - cell.ambient)
            for shell in range(SHELLS):
                temperature -= loss / cell.shell_conductance[shell]
                volume.shell_temperature[shell] = temperature
