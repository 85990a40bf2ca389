"""What the published methods share: mixture properties, single-phase limits and physical bounds."""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inlined, inner
from sim.flow.conditions import DISPERSED_BUBBLE, GAS, LIQUID, Flow, Gradient
from sim.flow.friction import darcy_loss

# Many correlations miss the single-phase limits. Below these shares of the volume flow they fade into it.
TRACE_OF_LIQUID = 1e-5
TRACE_OF_GAS = 1e-3
# No holdup is below this share of the no-slip holdup. Downhill, some correlations go negative.
LEAST_HOLDUP_RATIO = 0.01


@inlined
def mix(holdup: float, of_liquid: float, of_gas: float) -> float:
    """A property weighted by volume."""
    return holdup * of_liquid + (1.0 - holdup) * of_gas


@inlined
def clip(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@inlined
def cosine(flow: Flow) -> float:
    return sqrt(max(1.0 - flow.sine * flow.sine, 0.0))


@inlined
def no_slip_holdup(flow: Flow) -> float:
    return flow.vsl / (flow.vsl + flow.vsg)


@inlined
def mass_flux(flow: Flow) -> float:
    return flow.rho_l * flow.vsl + flow.rho_g * flow.vsg


@inlined
def no_slip_kinetic(flow: Flow) -> float:
    """The acceleration term of a mixture whose gas expands isothermally with no slip."""
    return mass_flux(flow) * flow.vsg / flow.pressure


@inlined
def separated_kinetic(flow: Flow, holdup: float) -> float:
    """The acceleration term of two streams whose gas expands isothermally at a fixed slip ratio."""
    return (flow.rho_l * flow.vsl**2 * (1.0 - holdup) / holdup + flow.rho_g * flow.vsg**2) / flow.pressure


@inlined
def holdup_at_slip(flow: Flow, slip: float) -> float:
    """The holdup at which the gas runs `slip` m/s faster than the liquid."""
    excess = flow.vsl + flow.vsg - slip
    root = sqrt(excess * excess + 4.0 * slip * flow.vsl)
    return 2.0 * flow.vsl / (excess + root) if excess > 0.0 else (root - excess) / (2.0 * slip)


@inner
def superficial_losses(flow: Flow) -> tuple[float, float]:
    """The friction loss of the liquid and of the gas, each flowing alone in the pipe, in Pa/m."""
    return (
        darcy_loss(flow.rho_l, flow.mu_l, flow.vsl, flow.diameter, flow.roughness),
        darcy_loss(flow.rho_g, flow.mu_g, flow.vsg, flow.diameter, flow.roughness),
    )


@inlined
def is_one_fluid(flow: Flow) -> bool:
    """Whether a phase is absent, or the two are alike, as they are at a critical point."""
    return min(flow.vsl, flow.vsg) <= 1e-20 or flow.rho_l <= flow.rho_g or flow.sigma <= 0.0


@inner
def one_fluid(flow: Flow) -> Gradient:
    """Darcy-Weisbach on the no-slip mixture. A pipe at rest counts as full of liquid."""
    velocity = flow.vsl + flow.vsg
    holdup = flow.vsl / velocity if velocity > 0.0 else 1.0
    density = mix(holdup, flow.rho_l, flow.rho_g)
    friction = darcy_loss(density, mix(holdup, flow.mu_l, flow.mu_g), velocity, flow.diameter, flow.roughness)
    pattern = LIQUID if holdup >= 1.0 else GAS if holdup <= 1e-12 else DISPERSED_BUBBLE
    return Gradient(holdup, friction, density * GRAVITY * flow.sine, no_slip_kinetic(flow), pattern)


@inlined
def between(weight: float, first: Gradient, second: Gradient, pattern: int) -> Gradient:
    """`weight` of the first answer and the rest of the second."""
    return Gradient(
        mix(weight, first.holdup, second.holdup),
        mix(weight, first.friction, second.friction),
        mix(weight, first.gravity, second.gravity),
        mix(weight, first.kinetic, second.kinetic),
        pattern,
    )


@inlined
def faded(flow: Flow, result: Gradient) -> Gradient:
    """A two-phase answer, led smoothly into the single-phase one where only a trace of a phase flows."""
    trace = min(flow.vsl / TRACE_OF_LIQUID, flow.vsg / TRACE_OF_GAS) / (flow.vsl + flow.vsg)
    if trace >= 1.0:
        return result
    return between(trace * trace * (3.0 - 2.0 * trace), result, one_fluid(flow), result.pattern)


@inlined
def bounded(flow: Flow, holdup: float) -> float:
    """A correlation's holdup, kept above zero and no more than one."""
    return clip(holdup, LEAST_HOLDUP_RATIO * no_slip_holdup(flow), 1.0)


@inlined
def answer(flow: Flow, holdup: float, friction: float, kinetic: float, pattern: int) -> Gradient:
    """The answer of a method whose gravity term is the weight of what the pipe holds."""
    holdup = bounded(flow, holdup)
    gravity = mix(holdup, flow.rho_l, flow.rho_g) * GRAVITY * flow.sine
    return faded(flow, Gradient(holdup, friction, gravity, kinetic, pattern))


@inner
def separated_answer(flow: Flow, holdup: float, friction: float, pattern: int) -> Gradient:
    """As `answer`, for a method that has no acceleration term of its own."""
    return answer(flow, holdup, friction, separated_kinetic(flow, bounded(flow, holdup)), pattern)


@inner
def no_slip_answer(flow: Flow, pattern: int) -> Gradient:
    """The answer for no slip, under another pattern. It is what a map returns."""
    result = one_fluid(flow)
    return Gradient(result.holdup, result.friction, result.gravity, result.kinetic, pattern)
