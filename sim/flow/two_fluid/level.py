"""The pressures that push liquid from where its holdup is high to where it is low.

They act as X = (level + interface) d(holdup)/dx in the equations of `sim.flow.two_fluid.drag`.
"""

from math import pi, sqrt
from typing import NamedTuple

from sim._constants import GRAVITY
from sim._jit import inlined
from sim.flow.two_fluid.terms import Force, Media, Motion, Section, rise_along

# The interface pressure, over the least that keeps the equations hyperbolic.
HYPERBOLIC_MARGIN = 1.2
# A surface narrower than this share of the diameter does not steepen the level any further.
NARROWEST_SURFACE = 0.3
# The share of the damping of slug flow that a vertical pipe keeps. More would hide weak cycles in a riser.
UPRIGHT_DAMPING = 0.2
# The most by which a kinematic wave outruns the phases: this times the volume flux, and the second times its
# excess over sqrt(g D). More in slow flow would damp the cycles that Fabre and others (1990) measured.
MOST_KINEMATIC_SPEED, SUPERCRITICAL_SPEED = 1.5, 0.5


class Levelling(NamedTuple):
    """Pressures in Pa, and the m/s by which waves of holdup outrun both phases."""

    level: float
    interface: float
    kinematic_speed: float


@inlined
def levelling(
    section: Section, media: Media, motion: Motion, weight: float, slip: Force, transition_slope: float
) -> Levelling:
    """The head of a tilted surface, (rho_l - rho_g) g cos(angle) dh/dH, and the interface pressure.

    That is 1.2 rho* (u_g - u_l)^2 in separated flow (Bestion, 1990), and more in slug flow. `slip` and
    `transition_slope` are as `blended_forces` gives them for this mixed `weight`.
    """
    liquid, gas, flux = motion.holdup, 1.0 - motion.holdup, motion.flux
    # A flat surface's width over the diameter, to 6%.
    width = max(4.0 * liquid * gas, NARROWEST_SURFACE**3) ** (1.0 / 3.0)
    level = (
        max(media.rho_l - media.rho_g, 0.0) * GRAVITY * section.cosine * 0.25 * pi * section.diameter / width
    )

    # The second term damps the holdup waves of averaged slug flow, which no mesh resolves. They grow
    # on gentle rises. Downhill it is left out, because it would let gas leak past the foot of a riser.
    apart = abs(motion.u_gas - motion.u_liquid)
    reduced_density = media.rho_g * media.rho_l / (gas * media.rho_l + liquid * media.rho_g)
    slugging = min(apart * apart, 4.0 * (flux * flux + GRAVITY * section.diameter)) / max(liquid, 0.1)
    slugging *= UPRIGHT_DAMPING + (1.0 - UPRIGHT_DAMPING) * section.cosine
    slugging *= 1.0 + min(rise_along(section, flux)[1], 0.0)

    # In the transition to slugs, drag rises with holdup, so kinematic waves outrun both phases. They
    # grow unless level and interface pressure together would carry a wave as fast (Whitham's condition).
    kinematic_speed = abs(transition_slope) / (slip.by_gas / gas - slip.by_liquid / liquid)
    supercritical = max(abs(flux) - sqrt(GRAVITY * section.diameter), 0.0)
    most = MOST_KINEMATIC_SPEED * abs(flux) + SUPERCRITICAL_SPEED * supercritical
    kinematic_speed = min(kinematic_speed, most) * section.cosine
    whitham = kinematic_speed * (kinematic_speed + 2.0 * weight * min(apart, abs(flux))) / max(liquid, 0.1)
    whitham = max(whitham - level / media.rho_l, 0.0)
    interface = HYPERBOLIC_MARGIN * reduced_density * apart * apart
    return Levelling(level, interface + media.rho_l * (weight * slugging + whitham), kinematic_speed)
