"""Gas coming out of solution or going back, and liquid condensing or evaporating.

A phase meets equilibrium as it enters a volume, which keeps a steady state independent of the time step.
What the volume itself is then short of, by a change of pressure or temperature, it makes up in the step.
"""

from sim._jit import Record, inlined
from sim.fluid.flash import unbounded_gas
from sim.fluid.partition import water_share
from sim.fluid.table.grid import MIN_PRESSURE
from sim.transient.scheme.contents import mass_of

RELAXATION_TIME = 0.5  # s; keeps the rate of transfer finite as the step shrinks
MOST_TAKEN = 0.2  # of a phase, by transfer in one step: its outflow may take the rest
# A liquid boils here whatever its table says, so that a column can part without a vacuum.
VAPOUR_PRESSURE = 3.0 * MIN_PRESSURE


@inlined
def gas_from_liquid(cell: Record, volume: Record, donor: Record) -> float:
    """The kg of gas formed by a kg of the donor's liquid as it enters; negative where it dissolves some."""
    least = -MOST_TAKEN * volume.gas / (volume.rho_l * cell.volume * max(donor.holdup, 0.05))
    return min(
        max(unbounded_gas(donor.liquid_makeup, volume.dissolved, volume.vaporised), least),
        1.0 - water_share(donor.liquid_makeup),
    )


@inlined
def gas_from_gas(cell: Record, volume: Record, donor: Record) -> float:
    """The kg of gas formed by a kg of the donor's gas as it enters; negative where some of it condenses."""
    most = MOST_TAKEN * volume.oil / (volume.rho_g * cell.volume)
    return min(max(unbounded_gas(donor.gas_makeup, volume.dissolved, volume.vaporised) - 1.0, -1.0), most)


@inlined
def specific_volume(volume: Record, gas: float, water: float) -> float:
    """The m3 that a kg takes up in this volume, given its shares of gas and water."""
    return gas / volume.rho_g + water / volume.rho_water + (1.0 - gas - water) / volume.rho_oil


@inlined
def plan_transfer(volume: Record, work: Record, dt: float) -> None:
    """The gas formed in the step, as a line in the change of pressure:

        dt / (dt + tau) (m_equilibrium - m_gas + dp d m_equilibrium / dp)

    This is the homogeneous relaxation model (Bilicki and Kestin, 1990), by the backward Euler rule.
    """
    share = dt / (dt + RELAXATION_TIME)
    work.boiling = False
    work.transfer_volume = 1.0 / volume.rho_g - 1.0 / volume.rho_oil
    work.transfer = share * volume.unreleased
    softens = volume.release_by_pressure * work.transfer_volume < 0.0
    work.transfer_by_pressure = share * volume.release_by_pressure if softens else 0.0
    limit_transfer(volume, work, 0.0)


@inlined
def limit_transfer(volume: Record, work: Record, change: float) -> bool:
    """Revise the transfer if, at this change of pressure, it would take what is not there. Say if it was."""
    if work.boiling:
        return False
    liquid = mass_of(volume) - volume.gas
    floor = min(volume.pressure, VAPOUR_PRESSURE)
    if volume.pressure + change < floor and liquid > volume.gas:
        vapour_density = volume.rho_g * floor / volume.pressure
        # So stiff a line that the pressure stays within 1 Pa of the vapour pressure.
        work.transfer_by_pressure = -vapour_density * liquid / volume.rho_l
        work.transfer = work.transfer_by_pressure * (volume.pressure - floor)
        work.transfer_volume, work.boiling = 1.0 / vapour_density, True
        return True
    wanted = work.transfer + work.transfer_by_pressure * change
    allowed = min(max(wanted, -MOST_TAKEN * volume.gas), MOST_TAKEN * volume.oil)
    if allowed == wanted:
        return False
    work.transfer, work.transfer_by_pressure = allowed, 0.0
    return True
