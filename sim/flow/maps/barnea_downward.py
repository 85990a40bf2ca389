"""Barnea, Shoham and Taitel (1982), Chem. Eng. Sci. 37, 741: the patterns of vertical downward flow."""

from sim._jit import inner, kernel
from sim.flow.conditions import (
    ANNULAR,
    DISPERSED_BUBBLE,
    INTERMITTENT,
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import is_one_fluid, no_slip_answer, one_fluid
from sim.flow.maps.criteria import (
    PACKED_VOID,
    turbulence_disperses,
    void_is_below,
)
from sim.flow.two_streams import balance, film

# A falling film turns to slugs when it holds half the liquid of a slug, 0.7.
SLUGGING_HOLDUP = 0.35


@inner
def barnea_downward_pattern(flow: Flow) -> int:
    # A film that is sped up at this holdup settles at a thinner one.
    if balance(flow, film(SLUGGING_HOLDUP), -1.0).imbalance > 0.0:
        return ANNULAR
    if turbulence_disperses(flow) and void_is_below(flow, PACKED_VOID, 0.0):
        return DISPERSED_BUBBLE
    return INTERMITTENT


@kernel
def barnea_downward(flow: Flow) -> Gradient:
    return one_fluid(flow) if is_one_fluid(flow) else no_slip_answer(flow, barnea_downward_pattern(flow))
