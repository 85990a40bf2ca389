"""Barnea (1987), Int. J. Multiphase Flow 13, 1: one model of the patterns at every inclination.

It gives the pattern of each method that has no map of its own. Churn flow counts as intermittent.
One test is added from Taitel and Dukler (1976): uphill, broken layers that half fill the pipe make slugs.
Without it the film criterion finds annular flow on gentle slopes at a few m/s of air.
"""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inner, kernel
from sim.flow.conditions import (
    ANNULAR,
    BUBBLE,
    DISPERSED_BUBBLE,
    INTERMITTENT,
    STRATIFIED_SMOOTH,
    STRATIFIED_WAVY,
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import (
    cosine,
    is_one_fluid,
    no_slip_answer,
    one_fluid,
    superficial_losses,
)
from sim.flow.friction import darcy_factor
from sim.flow.maps.criteria import (
    BRIDGING_HOLDUP,
    MERGING_VOID,
    PACKED_VOID,
    bubble_rise,
    level_of,
    void_is_below,
    waves_grow,
    wind_raises_waves,
)
from sim.flow.two_streams import Shape, balance, settled_layers

# Sines of the inclination. Layers are not sought above 30 degrees uphill, where no gas can both lift them and
# leave them smooth. Below 60 degrees, bubbles gather on the upper wall and merge.
STEEPEST_LAYERS = 0.5
FLATTEST_BUBBLES = 0.866


@inner
def is_dispersed(flow: Flow) -> bool:
    """Whether the largest bubble that survives the eddies is too small to deform, or to rise to the wall."""
    velocity = flow.vsl + flow.vsg
    void = flow.vsg / velocity
    if void > PACKED_VOID:
        return False
    fanning = (
        darcy_factor(flow.rho_l * velocity * flow.diameter / flow.mu_l, flow.roughness / flow.diameter) / 4.0
    )
    dissipation = 2.0 * fanning * velocity**3 / flow.diameter
    largest = (0.725 + 4.15 * sqrt(void)) * ((flow.sigma / flow.rho_l) ** 3 / dissipation**2) ** 0.2
    buoyancy = (flow.rho_l - flow.rho_g) * GRAVITY
    deforms = largest > 2.0 * sqrt(0.4 * flow.sigma / buoyancy)
    rises = largest * buoyancy * cosine(flow) > 0.375 * flow.rho_l * fanning * velocity**2
    return not (deforms or rises)


@inner
def layered_pattern(flow: Flow, shape: Shape, level: float) -> int:
    """The pattern of layers that waves do not break. Downhill, a fast layer makes its own waves and spray."""
    u_liquid = flow.vsl / shape.holdup
    if flow.sine < 0.0:
        fanning = balance(flow, shape, flow.sine).liquid_factor
        if fanning * u_liquid**2 > GRAVITY * flow.diameter * (1.0 - level) * cosine(flow):
            return ANNULAR
        if u_liquid > 1.5 * sqrt(GRAVITY * level * flow.diameter):
            return STRATIFIED_WAVY
    return STRATIFIED_WAVY if wind_raises_waves(flow, shape.holdup) else STRATIFIED_SMOOTH


@inner
def film_holds(flow: Flow) -> bool:
    """Whether an annular film is too thin both to bridge the pipe and to fall back.

    The film balances at Y = (1 + 75 H) / ((1 - H)^2.5 H) - X^2 / H^3, and falls back at
    Y >= (2 - 1.5 H) X^2 / (H^3 (1 - 1.5 H)). The balance is tested at the thickest film that is allowed.
    """
    liquid, gas = superficial_losses(flow)
    x_squared = liquid / gas
    y = (flow.rho_l - flow.rho_g) * GRAVITY * flow.sine / gas
    holdup = BRIDGING_HOLDUP
    if y > 0.0:
        for _ in range(4):
            falls_back = (x_squared / y * (2.0 - 1.5 * holdup) / (1.0 - 1.5 * holdup)) ** (1.0 / 3.0)
            holdup = min(falls_back, BRIDGING_HOLDUP)
    return (1.0 + 75.0 * holdup) / ((1.0 - holdup) ** 2.5 * holdup) - x_squared / holdup**3 > y


@inner
def is_bubbly(flow: Flow) -> bool:
    """Whether bubbles stay apart: in a steep pipe, so wide that Taylor bubbles outrun them, at a low void."""
    narrowest = 19.0 * sqrt((flow.rho_l - flow.rho_g) * flow.sigma / GRAVITY) / flow.rho_l
    if flow.sine < FLATTEST_BUBBLES or flow.diameter < narrowest:
        return False
    return void_is_below(flow, MERGING_VOID, bubble_rise(flow) * flow.sine)


@inner
def barnea_pattern(flow: Flow) -> int:
    if is_dispersed(flow):
        return DISPERSED_BUBBLE
    if -1.0 < flow.sine < STEEPEST_LAYERS:
        shape = settled_layers(flow)
        level = level_of(shape.liquid_wall)
        if not waves_grow(flow, shape.holdup, level):
            return layered_pattern(flow, shape, level)
        if flow.sine > 0.0 and level > 0.5:
            return INTERMITTENT
    if film_holds(flow):
        return ANNULAR
    return BUBBLE if is_bubbly(flow) else INTERMITTENT


@kernel
def barnea(flow: Flow) -> Gradient:
    return one_fluid(flow) if is_one_fluid(flow) else no_slip_answer(flow, barnea_pattern(flow))
