"""The drag on each phase in the two-fluid equations. Its fully developed limit is `mechanistic`.

    rho_g Du_g/Dt = -dp/dx - rho_g g sin - drag.gas + holdup X
    rho_l Du_l/Dt = -dp/dx - rho_l g sin - drag.liquid - (1 - holdup) X
    X = (drag.level + drag.interface) d(holdup)/dx

docs/mechanistic.md describes the model and its constants.
"""

from typing import NamedTuple

from sim._jit import inner
from sim.flow.two_fluid.blend import blended_forces, mixed_weight
from sim.flow.two_fluid.level import levelling
from sim.flow.two_fluid.terms import LEAST_FRACTION, Media, Motion, Section

__all__ = ["Drag", "Media", "Section", "drag"]


class Drag(NamedTuple):
    """The drag on each phase per volume of that phase (Pa/m), its derivatives, and the parts of X (Pa)."""

    gas: float
    liquid: float
    gas_by_gas: float
    gas_by_liquid: float
    liquid_by_gas: float
    liquid_by_liquid: float
    level: float
    interface: float
    kinematic_speed: float  # m/s by which waves of holdup outrun both phases


@inner
def drag(
    section: Section,
    media: Media,
    holdup: float,
    u_gas: float,
    u_liquid: float,
    flux: float,
    gas_presence: float,
    liquid_presence: float,
) -> Drag:
    """The drag at one face, for velocities of either sign.

    `flux` is the volume flux of the last few steps. A presence falls from 1 to 0 as the cell that feeds
    a phase runs out of it. The derivatives take each friction factor as a power of velocity.
    """
    liquid = min(max(holdup, 0.0), 1.0)
    gas = 1.0 - liquid
    inside = min(max(holdup, LEAST_FRACTION), 1.0 - LEAST_FRACTION)
    weight = mixed_weight(section, media, inside, flux)
    motion = Motion(inside, u_gas, u_liquid, flux, gas_presence, liquid_presence)
    (wall, slip), transition_slope = blended_forces(section, media, motion, weight)
    pushing = levelling(section, media, motion, weight, slip, transition_slope)
    return Drag(
        wall.value + liquid * slip.value,
        wall.value - gas * slip.value,
        wall.by_gas + liquid * slip.by_gas,
        wall.by_liquid + liquid * slip.by_liquid,
        wall.by_gas - gas * slip.by_gas,
        wall.by_liquid - gas * slip.by_liquid,
        pushing.level,
        pushing.interface,
        pushing.kinematic_speed,
    )
