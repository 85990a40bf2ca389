"""Paditporn (2001), Chulalongkorn University: a map for each direction, and a model for each pattern.

The thesis treats level, upward and downward pipe, with air and water at up to 6 bar. A pipe is taken as the
nearest of the three, with its true inclination in the gravity term. Equation numbers are the thesis's.
"""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inner, kernel
from sim.flow.conditions import (
    ANNULAR,
    DISPERSED_BUBBLE,
    INTERMITTENT,
    Flow,
    Gradient,
)
from sim.flow.correlations.dukler import dukler_friction
from sim.flow.correlations.dukler_hubbard import level_slug_flow
from sim.flow.correlations.fernandes import SLUG_VOID, upward_slug_flow
from sim.flow.correlations.hughmark import hughmark_holdup
from sim.flow.correlations.mixture import (
    clip,
    holdup_at_slip,
    is_one_fluid,
    no_slip_holdup,
    one_fluid,
    separated_answer,
)
from sim.flow.maps.barnea_downward import SLUGGING_HOLDUP, barnea_downward_pattern
from sim.flow.maps.criteria import (
    bubble_rise,
)
from sim.flow.maps.taitel_barnea_dukler import taitel_barnea_dukler_pattern
from sim.flow.maps.taitel_dukler import taitel_dukler_pattern
from sim.flow.two_streams import balance, settled_film, settled_layers

STEEPEST_LEVEL = sqrt(0.5)  # the sine of 45 degrees


@inner
def similarity(flow: Flow, holdup: float) -> tuple[float, float]:
    return holdup, dukler_friction(flow, no_slip_holdup(flow), holdup)  # 3-105


@inner
def downward_slug_flow(flow: Flow) -> tuple[float, float]:
    """Martin's drift flux. The slugs hold all the liquid, and only they rub the wall."""
    body = 1.0 - SLUG_VOID
    bubble = (
        flow.vsl + flow.vsg - 0.6 * sqrt(GRAVITY * flow.diameter * (1.0 - flow.rho_g / flow.rho_l))
    )  # 3-151
    # A bubble that barely sinks would leave less liquid than the film that the map says has already bridged.
    holdup = clip(1.0 - flow.vsg / max(bubble, flow.vsg), SLUGGING_HOLDUP, body)  # 3-150
    return holdup, dukler_friction(flow, body, body) * holdup / body  # 3-148


@inner
def level_pipe(flow: Flow) -> tuple[int, tuple[float, float]]:
    """The pattern, then the holdup and friction."""
    shape = settled_layers(flow)
    pattern = taitel_dukler_pattern(flow, shape)
    if pattern == INTERMITTENT:
        return pattern, level_slug_flow(flow)
    if pattern in (ANNULAR, DISPERSED_BUBBLE):
        return pattern, similarity(flow, hughmark_holdup(flow))
    return pattern, (shape.holdup, balance(flow, shape, flow.sine).friction)  # 3-45 to 3-47


@inner
def upward_pipe(flow: Flow) -> tuple[int, tuple[float, float]]:
    pattern = taitel_barnea_dukler_pattern(flow)
    if pattern == INTERMITTENT:
        return pattern, upward_slug_flow(flow)
    if pattern == ANNULAR:
        return pattern, similarity(flow, hughmark_holdup(flow))
    return pattern, similarity(flow, holdup_at_slip(flow, bubble_rise(flow)))  # 3-133


@inner
def downward_pipe(flow: Flow) -> tuple[int, tuple[float, float]]:
    pattern = barnea_downward_pattern(flow)
    if pattern == INTERMITTENT:
        return pattern, downward_slug_flow(flow)
    if pattern == ANNULAR:
        shape = settled_film(flow)  # 3-137
        return pattern, (shape.holdup, balance(flow, shape, flow.sine).friction)
    return pattern, similarity(flow, 1.0 - flow.vsg / (0.9 * (flow.vsl + flow.vsg)))  # 3-153


@kernel
def pattern_models(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    if flow.sine > STEEPEST_LEVEL:
        pattern, (holdup, friction) = upward_pipe(flow)
    elif flow.sine < -STEEPEST_LEVEL:
        pattern, (holdup, friction) = downward_pipe(flow)
    else:
        pattern, (holdup, friction) = level_pipe(flow)
    return separated_answer(flow, holdup, friction, pattern)
