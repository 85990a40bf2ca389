"""The change of pressure that makes every volume's contents fit it at the end of the step."""

from sim._jit import Record, inlined, inner
from sim.fluid.partition import water_share
from sim.transient.scheme.boundaries import is_flowing, specific_volume_fed
from sim.transient.scheme.elimination import eliminate
from sim.transient.scheme.transfer import (
    gas_from_gas,
    gas_from_liquid,
    limit_transfer,
    plan_transfer,
    specific_volume,
)
from sim.transient.state import Grid, Plan, Scratch, State

MOST_SOLVES = 4
NEGLIGIBLE = 1.0e-4  # of a volume: a wrong guess that misplaces less than this is left to the next step


@inlined
def _gas_expansion(grid: Grid, state: State, donor: int, receiver: int) -> float:
    """The m3 in the receiver of each m3 of gas that leaves the donor."""
    source, target = state.volumes[donor], state.volumes[receiver]
    formed = gas_from_gas(grid.cells[receiver], target, source)
    return source.rho_g * specific_volume(target, 1.0 + formed, 0.0)


@inlined
def _liquid_expansion(grid: Grid, state: State, donor: int, receiver: int) -> float:
    """The m3 in the receiver of each m3 of liquid that leaves the donor."""
    source, target = state.volumes[donor], state.volumes[receiver]
    formed = gas_from_liquid(grid.cells[receiver], target, source)
    return source.rho_l * specific_volume(target, formed, water_share(source.liquid_makeup))


@inner
def _assemble(grid: Grid, state: State, scratch: Scratch, plan: Plan, dt: float, feedback: float) -> None:
    """Each row is a volume's balance in m3/s (Liles and Reed, 1978):

        C dp / dt + sum over faces of A (flux out - flux in) = (e + transfer dv) / dt + q v

    C is the contents' m3 per Pa, e the volume error left by the last step, dv the volume gained by a kg that
    turns to gas, and q v what a boundary adds. Each flux is its phase's fraction times `velocities`.
    """
    matrix, right_side = plan.matrix, plan.change
    for slot in range(len(state.volumes), len(matrix)):
        matrix[slot] = 0.0
    for index in range(len(state.volumes)):
        volume, work = state.volumes[index], scratch.work[index]
        matrix[index] = (volume.compressibility - work.transfer_by_pressure * work.transfer_volume) / dt
        right_side[index] = (feedback * volume.volume_error + work.transfer * work.transfer_volume) / dt
    for index in range(len(state.boundaries)):
        boundary = state.boundaries[index]
        if boundary.flowing:
            room = specific_volume_fed(boundary, state.volumes[boundary.volume])
            matrix[boundary.volume] -= room * boundary.rate_by_pressure
            right_side[boundary.volume] += room * boundary.rate
    for index in range(len(grid.faces)):
        geometry, guess = grid.faces[index], scratch.predictions[index]
        if guess.shut:
            continue
        left, right = geometry.left, geometry.right
        gas_left = gas_right = geometry.area * (
            1.0 - (guess.left_holdup if guess.gas_from_left else guess.right_holdup)
        )
        liquid_left = liquid_right = geometry.area * (
            guess.left_holdup if guess.liquid_from_left else guess.right_holdup
        )
        donor, receiver = (left, right) if guess.gas_from_left else (right, left)
        room = _gas_expansion(grid, state, donor, receiver)
        gas_left, gas_right = (gas_left, gas_right * room) if donor == left else (gas_left * room, gas_right)
        donor, receiver = (left, right) if guess.liquid_from_left else (right, left)
        room = _liquid_expansion(grid, state, donor, receiver)
        if donor == left:
            liquid_right *= room
        else:
            liquid_left *= room
        right_side[left] -= gas_left * guess.gas + liquid_left * guess.liquid
        right_side[right] += gas_right * guess.gas + liquid_right * guess.liquid
        left_conductance = gas_left * guess.gas_response + liquid_left * guess.liquid_response
        right_conductance = gas_right * guess.gas_response + liquid_right * guess.liquid_response
        matrix[left] += left_conductance * guess.gain
        matrix[right] += right_conductance
        if not (grid.cells[left].fixed or grid.cells[right].fixed):
            matrix[geometry.left_slot] -= left_conductance
            matrix[geometry.right_slot] -= right_conductance * guess.gain
    for index in range(len(state.boundaries)):
        volume = state.boundaries[index].volume
        if grid.cells[volume].fixed:
            matrix[volume], right_side[volume] = 1.0, 0.0


@inlined
def velocities(geometry: Record, guess: Record, change: Record) -> tuple[float, float]:
    """A face's new velocities, as if it were open: u = u* - response (dp_right - gain dp_left)."""
    difference = change[geometry.right] - guess.gain * change[geometry.left]
    return guess.gas - guess.gas_response * difference, guess.liquid - guess.liquid_response * difference


@inner
def _revise(grid: Grid, state: State, scratch: Scratch, change: Record, dt: float) -> bool:
    """Correct each donor, check valve, well and transfer that the solution belies. Say if any was."""
    revised = False
    for index in range(len(grid.faces)):
        geometry, guess = grid.faces[index], scratch.predictions[index]
        gas, liquid = velocities(geometry, guess, change)
        if geometry.one_way and guess.shut != (gas < 0.0):
            guess.shut, revised = gas < 0.0, True
        stake = dt / geometry.reach * (abs(guess.left_holdup - guess.right_holdup) + 0.01)
        if guess.gas_from_left != (gas >= 0.0) and not guess.shut:
            guess.gas_from_left = gas >= 0.0
            revised |= abs(gas) * stake > NEGLIGIBLE
        if guess.liquid_from_left != (liquid >= 0.0) and not guess.shut:
            guess.liquid_from_left = liquid >= 0.0
            revised |= abs(liquid) * stake > NEGLIGIBLE
    for index in range(len(state.boundaries)):
        boundary = state.boundaries[index]
        if boundary.has_inflow and boundary.flowing != is_flowing(boundary, change[boundary.volume]):
            boundary.flowing, revised = not boundary.flowing, True
    for index in range(len(state.volumes)):
        work, cell = scratch.work[index], grid.cells[index]
        before = work.transfer + work.transfer_by_pressure * change[index]
        if not cell.fixed and limit_transfer(state.volumes[index], work, change[index]):
            revised |= (
                work.boiling
                or abs((before - work.transfer) * work.transfer_volume) > NEGLIGIBLE * cell.volume
            )
    return revised


@inner
def solve_pressure(
    grid: Grid, state: State, scratch: Scratch, plan: Plan, dt: float, feedback: float
) -> None:
    """Leave the change of pressure in `plan.change`."""
    for index in range(len(state.volumes)):
        plan_transfer(state.volumes[index], scratch.work[index], dt)
    for index in range(len(grid.faces)):
        guess, face = scratch.predictions[index], state.faces[index]
        guess.gas_from_left = (face.u_gas if face.u_gas != 0.0 else guess.gas) >= 0.0
        guess.liquid_from_left = (face.u_liquid if face.u_liquid != 0.0 else guess.liquid) >= 0.0
        guess.shut |= grid.faces[index].one_way and face.u_gas <= 0.0 and guess.gas < 0.0
    for _ in range(MOST_SOLVES):
        _assemble(grid, state, scratch, plan, dt, feedback)
        eliminate(plan)
        if not _revise(grid, state, scratch, plan.change, dt):
            break
