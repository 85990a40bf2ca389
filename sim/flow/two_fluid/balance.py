"""The search for the holdup at which both phases of a steady flow need the same pressure gradient."""

from math import copysign, exp, log, sqrt

from sim._constants import GRAVITY
from sim._jit import inlined
from sim.flow.conditions import Flow, Reach
from sim.flow.two_fluid.blend import TRANSITION_SPREAD, blended_forces, mixed_weight, slug_transition_holdup
from sim.flow.two_fluid.level import levelling
from sim.flow.two_fluid.mixed import FAST_C0_EXCESS, VERTICAL_DRIFT
from sim.flow.two_fluid.terms import LEAST_FRACTION, Forces, Motion, section_and_media

# The search moves in the logarithm of holdup over void. Its strides are short enough not to pass over a
# pair of roots. Those lie closest where a layer starts to bridge; mixed flow has none.
STRIDE = 0.7
TRANSITION_STRIDE = 0.25
MIXED_STRIDE = 3.0
FIRST_SLIP = 4.0
# The error of a secant step is about its length times that of the step before.
TOLERANCE = 3.0e-7


@inlined
def steady_forces(flow: Flow, odds: float) -> tuple[Motion, float, Forces, float]:
    """The motion, mixed weight and blended forces of this flow when holdup over void is `odds`."""
    section, media = section_and_media(flow)
    holdup, flux = odds / (1.0 + odds), flow.vsl + flow.vsg
    motion = Motion(holdup, flow.vsg * (1.0 + odds), flow.vsl / holdup, flux, 1.0, 1.0)
    weight = mixed_weight(section, media, holdup, flux)
    forces, transition_slope = blended_forces(section, media, motion, weight)
    return motion, weight, forces, transition_slope


@inlined
def _lowest_start(flow: Flow) -> float:
    """Holdup over void near the lowest root, with no pair of roots below it."""
    flux = flow.vsl + flow.vsg
    if flow.sine >= 0.0:
        lag = FAST_C0_EXCESS * flux + VERTICAL_DRIFT * sqrt(GRAVITY * flow.diameter)
        return min(flow.vsl + lag, FIRST_SLIP * flow.vsl) / flow.vsg
    # A falling layer can outrun the gas, so start where the flow is still wholly separated.
    section, media = section_and_media(flow)
    separated = slug_transition_holdup(section, media, flux) - TRANSITION_SPREAD
    return min(flow.vsl / flow.vsg, separated / (1.0 - separated))


@inlined
def _excess(reach: Reach, odds: float) -> tuple[float, float]:
    """slip - (rho_l - rho_g) g sin(angle) - X (H_ahead - H) / gap, and the mixed weight.

    It is scaled by how fast the velocities and the level change it, so that its slope is near 1.
    """
    flow = reach.flow
    motion, weight, forces, transition_slope = steady_forces(flow, odds)
    slip, holdup = forces.slip, motion.holdup
    excess = slip.value - (flow.rho_l - flow.rho_g) * GRAVITY * flow.sine
    scale = slip.by_gas * motion.u_gas * holdup - slip.by_liquid * motion.u_liquid * (1.0 - holdup)
    if reach.gap > 0.0:
        section, media = section_and_media(flow)
        pushing = levelling(section, media, motion, weight, slip, transition_slope)
        stiffness = (pushing.level + pushing.interface) / reach.gap
        excess -= stiffness * (reach.ahead - holdup)
        scale += stiffness * holdup * (1.0 - holdup)
    return excess / scale, weight


@inlined
def balanced_odds(reach: Reach) -> float:
    """Holdup over void at the first root met from the reach's `start`, or at the lowest."""
    flow, edge = reach.flow, -log(LEAST_FRACTION)
    low, high = -edge - 1.0, edge + 1.0
    lowest, given = _lowest_start(flow), reach.start / max(1.0 - reach.start, LEAST_FRACTION)
    here = min(max(log(max(lowest, given)), -edge), edge)
    wary = flow.sine < 0.0 or given > lowest
    last = last_excess = 0.0
    for attempt in range(100):
        excess, weight = _excess(reach, exp(here))
        if excess < 0.0:
            low = here
        else:
            high = here
        slope = (excess - last_excess) / (here - last) if attempt else 1.0
        stride = TRANSITION_STRIDE if wary and weight > 0.0 else STRIDE
        if weight == 1.0 and (excess < 0.0 or given <= lowest):
            stride = MIXED_STRIDE
        elif here > 2.0:
            stride = max(stride, here - 2.0)
        step = min(max(-excess / slope, -stride), stride) if slope > 0.0 else copysign(stride, -excess)
        if (
            abs(step) * max(abs(step), abs(here - last) if attempt else 1.0) < TOLERANCE
            or high - low < TOLERANCE
        ):
            return exp(min(max(here + step, low), high))
        target = here + step
        if not low < target < high or (attempt > 30 and attempt % 2 and high - low < 2.0):
            target = 0.5 * (low + high)
        target = min(max(target, -edge), edge)
        if target == here:
            break
        last, last_excess, here = here, excess, target
    return exp(here)
