"""Pigs. A pig parts its volume in two, and pushes what is ahead of it through the next face with no slip."""

import math

from sim._jit import Record, inlined, inner
from sim.transient.state import ARRIVED, RUNNING, Grid, State

BYPASS_DISCHARGE = 0.7  # the discharge coefficient of the ports
# Of a volume: the holdup behind a pig that has only just entered leans this much on the volume before.
BEHIND_SMOOTHING = 0.15


@inner
def show_pigs(grid: Grid, state: State, predictions: Record) -> None:
    """Set the holdup that each face sees on either side. Around a pig, H = f H_behind + (1 - f) H_ahead."""
    for index in range(len(grid.faces)):
        geometry, seen = grid.faces[index], predictions[index]
        seen.left_holdup, seen.right_holdup = (
            state.volumes[geometry.left].holdup,
            state.volumes[geometry.right].holdup,
        )
        seen.pig = -1
    for index in range(len(state.pigs)):
        pig = state.pigs[index]
        if pig.status != RUNNING:
            continue
        stage = grid.stages[pig.stage]
        volume, rest = state.volumes[stage.volume], max(1.0 - pig.fraction, 1.0e-9)
        pig.ahead = min(max(pig.ahead, 1.0 - (1.0 - volume.holdup) / rest, 0.0), volume.holdup / rest, 1.0)
        before = grid.stages[max(pig.stage - 1, pig.first_stage)]
        liquid = max(volume.holdup - pig.ahead * rest, 0.0)
        pig.behind = min(liquid / max(pig.fraction, 1.0e-9), 1.0)
        smoothed = liquid + BEHIND_SMOOTHING * state.volumes[before.volume].holdup
        smoothed = min(smoothed / (pig.fraction + BEHIND_SMOOTHING), 1.0)
        behind_density = volume.rho_g + smoothed * (volume.rho_l - volume.rho_g)
        pig.slip = BYPASS_DISCHARGE * pig.bypass * math.sqrt(2.0 * pig.friction / behind_density)
        if predictions[stage.face].pig >= 0:
            continue  # it follows another pig in the same volume
        seen, speed = predictions[stage.face], abs(state.faces[stage.face].u_gas)
        carried = max(1.0 - pig.slip / speed, 0.0) if speed > 0.0 else 1.0
        seen.pig = index
        _show(seen, stage.sign > 0.0, pig.behind + carried * (pig.ahead - pig.behind))
        if pig.stage > pig.first_stage:
            _show(predictions[before.face], before.sign < 0.0, smoothed)


@inlined
def _show(seen: Record, on_left: bool, holdup: float) -> None:
    if on_left:
        seen.left_holdup = holdup
    else:
        seen.right_holdup = holdup


@inlined
def _speed(pig: Record, flow: float) -> float:
    return math.copysign(max(abs(flow) - pig.slip, 0.0), flow)


@inner
def liquid_pushed(grid: Grid, pig: Record, face: Record, dt: float) -> float:
    """The liquid flux through the face ahead: H_ahead v + H_behind (j - v), for a pig at speed v.

    Once the pig reaches the face, the rest comes from behind.
    """
    stage = grid.stages[pig.stage]
    flow = stage.sign * face.u_gas
    if flow <= 0.0:
        return face.liquid_flux
    rest = (1.0 - pig.fraction) * grid.cells[stage.volume].volume / grid.faces[stage.face].area
    swept = min(_speed(pig, flow), rest / dt)
    return stage.sign * (pig.ahead * swept + pig.behind * (flow - swept))


@inner
def move_pigs(grid: Grid, state: State, dt: float) -> None:
    """Move each running pig with the flow of the step just taken: v = j - slip.

    Its bypass is an orifice under its friction drop, so slip = Cd bypass sqrt(2 dp / rho) (Singh and Henkes,
    2012).
    """
    for index in range(len(state.pigs)):
        pig = state.pigs[index]
        if pig.status != RUNNING:
            continue
        stage = grid.stages[pig.stage]
        face, size = state.faces[stage.face], grid.cells[stage.volume].volume
        pig.speed = _speed(pig, stage.sign * (face.gas_flux + face.liquid_flux))
        travel = pig.speed * grid.faces[stage.face].area * dt / size
        if travel < 0.0:
            drawn_back = -stage.sign * face.liquid_flux * grid.faces[stage.face].area * dt / size
            pig.ahead = (pig.ahead * (1.0 - pig.fraction) + drawn_back) / (1.0 - pig.fraction - travel)
        pig.fraction += travel
        if pig.fraction >= 1.0 and pig.stage == pig.last_stage:
            pig.arrival = state.clock[0].time - dt * (pig.fraction - 1.0) / travel
            pig.status, pig.fraction, pig.speed = ARRIVED, 1.0, 0.0
        elif pig.fraction >= 1.0:
            pig.stage += 1
            entered = grid.stages[pig.stage].volume
            pig.fraction = min((pig.fraction - 1.0) * size / grid.cells[entered].volume, 0.99)
            pig.ahead = (state.volumes[entered].holdup - pig.behind * pig.fraction) / (1.0 - pig.fraction)
        elif pig.fraction < 0.0 and pig.stage > pig.first_stage:
            pig.stage -= 1
            pig.fraction = max(
                1.0 + pig.fraction * size / grid.cells[grid.stages[pig.stage].volume].volume, 0.0
            )
        pig.fraction = max(pig.fraction, 0.0)
        pig.position = grid.stages[pig.stage].distance + pig.fraction * grid.stages[pig.stage].length
