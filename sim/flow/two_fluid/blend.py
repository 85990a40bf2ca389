"""Where separated flow gives way to mixed flow, and the blend of their forces."""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inlined
from sim.flow.two_fluid.mixed import mixed_forces
from sim.flow.two_fluid.separated import separated_forces
from sim.flow.two_fluid.terms import (
    Force,
    Forces,
    Media,
    Motion,
    Section,
    density_difference,
    rise_along,
    smoothstep,
    softened_speed,
)

# Fitted: the holdup at which the flow is half mixed. The least holds uphill and in any fast flow; the
# others hold in slow flow, level and downhill, and in a film falling down a vertical pipe.
LEAST_TRANSITION = 0.265
LEVEL_TRANSITION = 0.731
DOWNHILL_TRANSITION = 0.85
FALLING_TRANSITION = 0.244
# Fitted: flow is fast above this gas Froude number. Downhill it must also outrun the falling layer, at a
# speed whose square is this many times g D sin(angle), over the cube of the liquid's Darcy factor: a
# viscous layer falls slowly, and bridges sooner.
TRANSITION_FROUDE = 0.0848
FALLING_SPEED = 0.003
# The flow is wholly separated or wholly mixed at this much holdup from the middle.
TRANSITION_SPREAD = 0.13


@inlined
def slug_transition_holdup(section: Section, media: Media, flux: float) -> float:
    """The holdup at the middle of the change from separated to mixed flow."""
    rising, tilt = rise_along(section, flux)
    sloped = LEAST_TRANSITION if tilt > 0.0 else DOWNHILL_TRANSITION
    slow = LEVEL_TRANSITION + abs(tilt) * (sloped - LEVEL_TRANSITION)
    reynolds = media.rho_l * softened_speed(section, flux) * section.diameter / media.mu_l
    altshul = 0.11 * sqrt(sqrt(section.roughness / section.diameter + 68.0 / reynolds))
    fast = TRANSITION_FROUDE**2 * density_difference(media) / media.rho_g
    fast += FALLING_SPEED * max(-rising, 0.0) / altshul**3
    lying = (slow - LEAST_TRANSITION) / (1.0 + flux * flux / (fast * GRAVITY * section.diameter))
    upright = (FALLING_TRANSITION - LEAST_TRANSITION) * max(-tilt, 0.0)
    return LEAST_TRANSITION + lying + section.sine**2 * (upright - lying)


@inlined
def mixed_weight(section: Section, media: Media, holdup: float, flux: float) -> float:
    """0 in separated flow, 1 in mixed flow."""
    return smoothstep(0.5 + 0.5 * (holdup - slug_transition_holdup(section, media, flux)) / TRANSITION_SPREAD)


@inlined
def _add(total: Forces, weight: float, part: Forces) -> Forces:
    return Forces(_add_force(total.wall, weight, part.wall), _add_force(total.slip, weight, part.slip))


@inlined
def _add_force(total: Force, weight: float, part: Force) -> Force:
    return Force(
        total.value + weight * part.value,
        total.by_gas + weight * part.by_gas,
        total.by_liquid + weight * part.by_liquid,
    )


@inlined
def blended_forces(section: Section, media: Media, motion: Motion, weight: float) -> tuple[Forces, float]:
    """The forces of a flow that is mixed by this weight and separated by the rest.

    Also how fast the slip force grows with holdup through the weight alone, to about a tenth.
    """
    separated = mixed = none = Forces(Force(0.0, 0.0, 0.0), Force(0.0, 0.0, 0.0))
    if weight < 1.0:
        separated = separated_forces(section, media, motion)
    if weight > 0.0:
        mixed = mixed_forces(section, media, motion)
    steepness = 1.5 * sqrt(weight * (1.0 - weight)) / TRANSITION_SPREAD
    total = _add(_add(none, 1.0 - weight, separated), weight, mixed)
    return total, steepness * (mixed.slip.value - separated.slip.value)
