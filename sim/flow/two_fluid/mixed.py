"""Slug and bubble flow, averaged over slugs: liquid bridges the pipe, and gas drifts through it.

The slip force is built so that, against buoyancy, it gives the drift-flux law u_gas = C0 j + drift.
Downhill and counter-current flow then need no special case.
"""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inlined
from sim.flow.friction import LAMINAR_REYNOLDS, darcy_factor
from sim.flow.two_fluid.terms import (
    Force,
    Forces,
    Media,
    Motion,
    Section,
    bubble_speed,
    capillary_length,
    density_difference,
    gas_froude,
    rise_along,
    softened_speed,
)

# Bendiksen (1984): a long bubble's drift over sqrt(g D), and its lead, C0 - 1, over the mixture.
VERTICAL_DRIFT = 0.35
LEVEL_DRIFT = 0.54
SLOW_C0_EXCESS = 0.05
FAST_C0_EXCESS = 0.2
# In a laminar slug the lead is 1. It is halfway there at this Reynolds number (Choi and others, 2012).
HALF_LAMINAR_REYNOLDS = 1000.0
# No rising bubble spans more capillary lengths than this. Kataoka and Ishii (1987) give 40, but the drift in
# the pipes of Waltrich and others (2018) still grows at their widest, which is this.
WIDEST_BUBBLE = 110.0
# The share that the lead may take of the value at which it would hold the liquid still.
C0_LIMIT = 0.9
# Fitted: the slopes below which buoyancy no longer gives a bubble its whole drift, uphill and downhill.
LEAST_RISE = 0.056
LEAST_FALL = 0.015
# Fitted: the loss in speeding up the film that a slug overruns, as extra liquid moving with the slug.
SLUG_ACCELERATION = 0.404
# Fitted: fast, dense gas beats slugs to a froth. In a level pipe its friction is greater by this times
# the void; wells show no such rise.
FROTH_FRICTION = 0.673
FROTH_KUTATELADZE = 16.3
# Fitted: the volume flux at which a slug is half gas, over a small bubble's velocity scale, if that
# bubble's Reynolds number is 1.
AERATION_SPEED = 90.3


@inlined
def slug_void(media: Media, flux: float) -> float:
    """The gas fraction of a slug's body, in the form of Gregory, Nicholson and Aziz (1978)."""
    ratio = abs(flux) / (AERATION_SPEED * bubble_speed(media))
    # A viscous liquid takes in less gas: as the fourth root of a small bubble's Reynolds number.
    reynolds = media.rho_l * bubble_speed(media) * capillary_length(media) / media.mu_l
    aeration = ratio * sqrt(ratio * sqrt(reynolds))
    return aeration / (1.0 + aeration)


@inlined
def _drift_law(section: Section, media: Media, motion: Motion) -> tuple[float, float, float]:
    """C0, the drift that buoyancy gives, and the slope at which it reaches that drift."""
    void, steep = 1.0 - motion.holdup, abs(section.sine)
    level = sqrt(1.0 - steep * steep)
    capillary = capillary_length(media)
    buoyant = GRAVITY * density_difference(media) / media.rho_l
    across = sqrt(buoyant * section.diameter)
    upright = sqrt(buoyant * min(section.diameter, WIDEST_BUBBLE * capillary))
    drift = VERTICAL_DRIFT * upright * steep + LEVEL_DRIFT * across * level
    rising, tilt = rise_along(section, motion.flux)
    least = LEAST_FALL + 0.5 * (1.0 + tilt) * (LEAST_RISE - LEAST_FALL)
    slope = sqrt(steep * steep + (least * level) ** 2)

    # The long bubble's lead over the mixture, less the part that buoyancy supplies.
    speed = softened_speed(section, motion.flux)
    rising /= slope
    nose = LEVEL_DRIFT * across * level / speed
    slow = SLOW_C0_EXCESS + (FAST_C0_EXCESS - SLOW_C0_EXCESS) * steep * steep
    reynolds = media.rho_l * speed * section.diameter / media.mu_l
    fast = FAST_C0_EXCESS + (1.0 - FAST_C0_EXCESS) / (1.0 + (reynolds / HALF_LAMINAR_REYNOLDS) ** 2)
    c0_excess = max(slow + nose * (1.0 - sqrt(abs(rising))), fast - nose * max(rising, 0.0))
    # Ishii (1977): the lead vanishes as the densities meet.
    c0_excess *= 1.0 - sqrt(min(media.rho_g / media.rho_l, 1.0))

    # Gas inside the slugs moves with them. They hold nearly all of the liquid.
    body = slug_void(media, motion.flux)
    dispersed = motion.holdup * body / (1.0 - body)
    c0_excess *= 1.0 - dispersed / sqrt(dispersed * dispersed + void * void)
    # Without buoyancy the gas cannot drive liquid backward, so C0 stays below 1 / void.
    most = C0_LIMIT * motion.holdup / void
    return 1.0 + c0_excess * most / sqrt(sqrt(c0_excess**4 + most**4)), drift, slope


@inlined
def _slip(section: Section, media: Media, motion: Motion) -> Force:
    c0, drift, slope = _drift_law(section, media, motion)
    by_gas, by_liquid = 1.0 - c0 * (1.0 - motion.holdup), -c0 * motion.holdup
    excess = (by_gas * motion.u_gas + by_liquid * motion.u_liquid) / drift
    # Quadratic in the excess velocity, but linear near zero, so that a line comes to rest.
    size = sqrt(excess * excess + 0.01)
    weight = density_difference(media) * GRAVITY * slope
    stiffness = weight * (size + excess * excess / size) / drift
    return Force(weight * excess * size, stiffness * by_gas, stiffness * by_liquid)


@inlined
def _wall(section: Section, media: Media, motion: Motion) -> Force:
    """Friction of the slugs: each moves at the volume flux, and they carry the mass flux between them."""
    gas = (1.0 - motion.holdup) * motion.gas_presence
    liquid = motion.holdup * motion.liquid_presence
    flux = gas * motion.u_gas + liquid * motion.u_liquid
    viscous = media.mu_l / (media.rho_l * section.diameter)
    speed = max(abs(flux), viscous)
    wall_friction = (
        darcy_factor(speed / viscous, section.roughness / section.diameter) * speed / (2.0 * section.diameter)
    )
    froth = (gas_froude(media, motion.flux, capillary_length(media)) / FROTH_KUTATELADZE) ** 4
    wall_friction *= 1.0 + FROTH_FRICTION * section.cosine * gas * froth / (1.0 + froth)
    carried = SLUG_ACCELERATION * media.rho_l * motion.holdup * motion.liquid_presence
    by_gas = (media.rho_g + carried) * gas
    by_liquid = (media.rho_l - carried * (1.0 - motion.holdup) / motion.holdup * motion.gas_presence) * liquid
    mass_flux = by_gas * motion.u_gas + by_liquid * motion.u_liquid
    turbulent = 0.9 * max(mass_flux / flux, 0.0) if speed > LAMINAR_REYNOLDS * viscous else 0.0
    return Force(
        wall_friction * mass_flux,
        wall_friction * (by_gas + turbulent * gas),
        wall_friction * (by_liquid + turbulent * liquid),
    )


@inlined
def mixed_forces(section: Section, media: Media, motion: Motion) -> Forces:
    """The wall and slip forces of slug and bubble flow."""
    return Forces(_wall(section, media, motion), _slip(section, media, motion))
