"""Taitel, Barnea and Dukler (1980), AIChE J. 26, 345: the patterns of vertical upward flow.

These are the transitions as Paditporn (2001) gives them, equations 3-26 to 3-31. Churn flow counts as
intermittent, and bubble flow is allowed at any diameter.
"""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inner, kernel
from sim.flow.conditions import (
    ANNULAR,
    BUBBLE,
    DISPERSED_BUBBLE,
    INTERMITTENT,
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import (
    is_one_fluid,
    no_slip_answer,
    one_fluid,
)
from sim.flow.maps.criteria import (
    MERGING_VOID,
    PACKED_VOID,
    bubble_rise,
    turbulence_disperses,
    void_is_below,
)


@inner
def taitel_barnea_dukler_pattern(flow: Flow) -> int:
    lifts_drops = 3.1 * sqrt(sqrt(flow.sigma * GRAVITY * (flow.rho_l - flow.rho_g)) / flow.rho_g)
    if flow.vsg >= lifts_drops:  # transition E
        return ANNULAR
    rise = bubble_rise(flow)
    if turbulence_disperses(flow) and void_is_below(flow, PACKED_VOID, rise):  # B and C
        return DISPERSED_BUBBLE
    return BUBBLE if void_is_below(flow, MERGING_VOID, rise) else INTERMITTENT  # A


@kernel
def taitel_barnea_dukler(flow: Flow) -> Gradient:
    return one_fluid(flow) if is_one_fluid(flow) else no_slip_answer(flow, taitel_barnea_dukler_pattern(flow))
