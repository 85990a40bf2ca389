"""The default method: the holdup at which the transient's own drag holds both phases in steady flow.

docs/mechanistic.md describes the model and its constants.
"""

from sim._constants import GRAVITY
from sim._jit import inlined, inner, kernel
from sim.flow.conditions import GAS, LIQUID, Flow, Gradient, Reach
from sim.flow.friction import darcy_loss
from sim.flow.two_fluid.balance import balanced_odds, steady_forces
from sim.flow.two_fluid.patterns import pattern_at
from sim.flow.two_fluid.terms import LEAST_FRACTION

__all__ = ["backwater", "faded", "mechanistic", "pattern_at"]

# A phase below this share of the volume flow is a trace. Given for ever it would pool, liquid in a rise
# and gas in a fall, however little of it flowed. Its pool fades out instead, so that there is no step.
TRACE_LIQUID = 5.0e-5
TRACE_GAS = 1.0e-3


@inlined
def _kept(fraction: float, share: float, trace: float) -> float:
    """How much of its balanced fraction of the pipe a phase keeps, given its share of the flow."""
    return min((2.0 * share + (share / trace) ** 2) / fraction, 1.0)


@inlined
def faded(holdup: float, vsl: float, vsg: float) -> tuple[float, float]:
    """A balanced holdup once the pool of a trace has faded, and the share of that phase that is kept."""
    if vsl > vsg:
        kept = _kept(1.0 - holdup, vsg / (vsl + vsg), TRACE_GAS)
        return 1.0 - kept * (1.0 - holdup), kept
    kept = _kept(holdup, vsl / (vsl + vsg), TRACE_LIQUID)
    return kept * holdup, kept


@kernel
def mechanistic(flow: Flow) -> Gradient:
    """Holdup and pressure loss of fully developed flow, at any angle.

    Where several holdups balance, as in wet gas on a gentle rise, it takes the lowest.
    """
    return _gradient(Reach(flow, 0.0, 0.0, 0.0))


@kernel
def backwater(reach: Reach) -> Gradient:
    """As `mechanistic`, in a pipe whose liquid feels the level ahead of it, as a canal's does."""
    return _gradient(reach)


@inner
def _gradient(reach: Reach) -> Gradient:
    flow = reach.flow
    flux = flow.vsl + flow.vsg
    if flow.vsg <= 0.0:
        friction = darcy_loss(flow.rho_l, flow.mu_l, flux, flow.diameter, flow.roughness)
        return Gradient(1.0, friction, flow.rho_l * GRAVITY * flow.sine, 0.0, LIQUID)
    holdup, friction, kept = 0.0, 0.0, 0.0
    if flow.vsl > 0.0:
        motion, _, forces, _ = steady_forces(flow, balanced_odds(reach))
        holdup, kept = faded(motion.holdup, flow.vsl, flow.vsg)
        friction = forces.wall.value
    if kept < 1.0:
        density, viscosity = (flow.rho_l, flow.mu_l) if flow.vsl > flow.vsg else (flow.rho_g, flow.mu_g)
        alone = darcy_loss(density, viscosity, flux, flow.diameter, flow.roughness)
        friction = alone + kept * (friction - alone)
    momentum = flow.rho_g * flow.vsg**2 / max(1.0 - holdup, LEAST_FRACTION)
    momentum += flow.rho_l * flow.vsl**2 / max(holdup, LEAST_FRACTION)
    return Gradient(
        holdup,
        friction,
        (flow.rho_g + holdup * (flow.rho_l - flow.rho_g)) * GRAVITY * flow.sine,
        momentum * flow.vsg / (flux * flow.pressure),
        pattern_at(flow, holdup) if flow.vsl > 0.0 else GAS,
    )
