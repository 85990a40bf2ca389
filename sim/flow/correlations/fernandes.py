"""Fernandes, Semiat and Dukler (1983), AIChE J. 29, 981: upward slug flow.

This is the form of Paditporn (2001), whose equation numbers these are, with a fixed void in the slug. Turning
the falling film round dissipates pressure, so it counts as friction.
"""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inner
from sim.flow.conditions import (
    Flow,
)
from sim.flow.correlations.dukler import dukler_friction
from sim.flow.correlations.mixture import (
    mix,
)
from sim.flow.maps.criteria import (
    bubble_rise,
)
from sim.flow.roots import lowest_root

SLUG_VOID = 0.25
SLUG_DIAMETERS = 20.0


@inner
def _film_fall(film_holdup: float, diameter: float) -> float:
    return 9.916 * sqrt(GRAVITY * diameter * (1.0 - sqrt(1.0 - film_holdup)))  # 3-129


@inner
def _excess_drainage(film_holdup: float, slug: tuple[float, float, float]) -> float:
    """What the film carries past the bubble's nose, less what the slug sheds there (3-126)."""
    diameter, nose, shed = slug
    return (nose + _film_fall(film_holdup, diameter)) * film_holdup - shed


@inner
def upward_slug_flow(flow: Flow) -> tuple[float, float]:
    """The holdup and friction, averaged over a slug and its Taylor bubble."""
    velocity, body = flow.vsl + flow.vsg, 1.0 - SLUG_VOID
    nose = 1.29 * velocity + 0.35 * sqrt(GRAVITY * flow.diameter)  # 3-127
    u_liquid = max(velocity - SLUG_VOID * bubble_rise(flow) * sqrt(body), flow.vsl)  # 3-128
    film_holdup = lowest_root(_excess_drainage, (flow.diameter, nose, (nose - u_liquid) * body), 0.0, body, 1)
    fall = _film_fall(film_holdup, flow.diameter)
    share = min(
        (flow.vsl + film_holdup * fall) / (body * u_liquid + film_holdup * fall), 1.0
    )  # 3-124: 1 - beta

    wall = dukler_friction(flow, body * u_liquid / velocity, body)  # 3-109, 3-110
    turning = flow.rho_l * fall * film_holdup * (fall + u_liquid) / (SLUG_DIAMETERS * flow.diameter)  # 3-111
    return mix(share, body, film_holdup), share * (wall + turning)
