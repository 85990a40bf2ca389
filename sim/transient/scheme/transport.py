"""Move mass and energy through the faces. Nothing is clipped or renormalised, so both are conserved."""

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner
from sim.fluid.stream import add, clear, dot
from sim.transient.pigs import liquid_pushed
from sim.transient.scheme.contents import mass_of
from sim.transient.scheme.devices import device_work
from sim.transient.scheme.pressure import velocities
from sim.transient.scheme.transfer import gas_from_gas, gas_from_liquid
from sim.transient.state import Grid, Scratch, State

OVERDRAFT = 1.0e-3  # of a volume: a step that would take more than this beyond what is there is refused
LAST_DROP = 1.0e-9  # of a volume: a phase that is down to this leaves altogether


@inner
def find_rates(grid: Grid, state: State, scratch: Scratch, change: Record, dt: float) -> int:
    """Set the faces' velocities and donor-cell rates, A u (fraction rho)_upstream, for each phase.

    Return a volume that they would overdraw, or -1.
    """
    for index in range(len(state.volumes)):
        scratch.work[index].gas_leaving = scratch.work[index].liquid_leaving = 0.0
    for index in range(len(grid.faces)):
        geometry, face, guess = grid.faces[index], state.faces[index], scratch.predictions[index]
        face.u_gas, face.u_liquid = (0.0, 0.0) if guess.shut else velocities(geometry, guess, change)
        face.gas_flux = face.u_gas * (1.0 - (guess.left_holdup if face.u_gas >= 0.0 else guess.right_holdup))
        face.liquid_flux = face.u_liquid * (guess.left_holdup if face.u_liquid >= 0.0 else guess.right_holdup)
        if guess.pig >= 0:
            face.liquid_flux = liquid_pushed(grid, state.pigs[guess.pig], face, dt)
            face.gas_flux = face.u_gas - face.liquid_flux
        donor = geometry.left if face.u_gas >= 0.0 else geometry.right
        face.gas_rate = geometry.area * face.gas_flux * state.volumes[donor].rho_g
        scratch.work[donor].gas_leaving += abs(face.gas_rate) * dt
        donor = geometry.left if face.u_liquid >= 0.0 else geometry.right
        face.liquid_rate = geometry.area * face.liquid_flux * state.volumes[donor].rho_l
        scratch.work[donor].liquid_leaving += abs(face.liquid_rate) * dt

    # From here each `leaving` is the factor that fits a volume's outflows to what it holds.
    for index in range(len(state.volumes)):
        cell, volume, work = grid.cells[index], state.volumes[index], scratch.work[index]
        gas, liquid = volume.gas, max(mass_of(volume) - volume.gas, 0.0)
        short = max((work.gas_leaving - gas) / volume.rho_g, (work.liquid_leaving - liquid) / volume.rho_l)
        if cell.fixed:
            work.gas_leaving = work.liquid_leaving = 1.0
        elif short <= OVERDRAFT * cell.volume:
            work.gas_leaving = _fit(work.gas_leaving, gas, LAST_DROP * cell.volume * volume.rho_g)
            work.liquid_leaving = _fit(work.liquid_leaving, liquid, LAST_DROP * cell.volume * volume.rho_l)
        else:
            return index
    return -1


@inlined
def _fit(leaving: float, held: float, last_drop: float) -> float:
    return held / leaving if leaving > 1.0e-200 and (leaving > held or held < last_drop) else 1.0


@inlined
def _carry(
    grid: Grid, state: State, old: Record, donor: int, receiver: int, mass: float, makeup: Records
) -> None:
    """Move a mass with this makeup, and its enthalpy and height."""
    source, target = state.volumes[donor], state.volumes[receiver]
    energy = mass * (dot(makeup, old.enthalpy) + GRAVITY * grid.cells[donor].elevation)
    add(source.mass, makeup, -mass)
    add(target.mass, makeup, mass)
    source.energy, target.energy = source.energy - energy, target.energy + energy


@inner
def transport(grid: Grid, state: State, scratch: Scratch, dt: float) -> float:
    """Move the contents at the faces' rates q. Return the work that devices put in.

        m_c += dt sum of q makeup_c,    E += dt sum of q (h + g z + w)

    The makeup, the enthalpy h and the height z are the donor's before the step, and w is a device's work.
    """
    saved, added = scratch.saved_volumes, 0.0
    for index in range(len(state.boundaries)):
        if grid.cells[state.boundaries[index].volume].fixed:
            volume = state.volumes[state.boundaries[index].volume]
            volume.gas = volume.energy = 0.0
            clear(volume.mass)
    for index in range(len(grid.faces)):
        geometry, face = grid.faces[index], state.faces[index]
        donor, receiver = (
            (geometry.left, geometry.right) if face.u_gas >= 0.0 else (geometry.right, geometry.left)
        )
        old, factor = saved[donor], scratch.work[donor].gas_leaving
        face.gas_rate, face.gas_flux = factor * face.gas_rate, factor * face.gas_flux
        _carry(grid, state, old, donor, receiver, abs(face.gas_rate) * dt, old.gas_makeup)
        from_gas = face.gas_rate * gas_from_gas(grid.cells[receiver], saved[receiver], old)
        state.volumes[donor].gas -= abs(face.gas_rate) * dt
        state.volumes[receiver].gas += abs(face.gas_rate + from_gas) * dt

        donor, receiver = (
            (geometry.left, geometry.right) if face.u_liquid >= 0.0 else (geometry.right, geometry.left)
        )
        old, factor = saved[donor], scratch.work[donor].liquid_leaving
        face.liquid_rate, face.liquid_flux = factor * face.liquid_rate, factor * face.liquid_flux
        _carry(grid, state, old, donor, receiver, abs(face.liquid_rate) * dt, old.liquid_makeup)
        share = gas_from_liquid(grid.cells[receiver], saved[receiver], old)
        state.volumes[receiver].gas += abs(face.liquid_rate) * share * dt
        face.released = from_gas + face.liquid_rate * share
        if geometry.works:
            work = abs(face.gas_rate + face.liquid_rate) * dt
            work *= device_work(grid, state, saved, scratch.saved_origins, index)
            state.volumes[receiver].energy += work
            added += work
    return added
