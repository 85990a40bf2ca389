"""Dukler and Hubbard (1975), Ind. Eng. Chem. Fundam. 14, 337: slug flow in level pipe.

Pressure is lost in speeding up the film that a slug overruns, and to the wall behind the slug's mixing eddy.
Both are dissipated, so both count as friction. Equation numbers are those of Paditporn (2001). The frequency,
which is misprinted there, is that of Gregory and Scott (1969).
"""

from math import log

from sim._constants import GRAVITY
from sim._jit import inner
from sim.flow.charts import (
    FOOT,
)
from sim.flow.conditions import (
    Flow,
)
from sim.flow.correlations.dukler import smooth_fanning
from sim.flow.correlations.mixture import (
    clip,
    mix,
    no_slip_holdup,
    superficial_losses,
)

SLUG_DIAMETERS = 30.0


@inner
def level_slug_flow(flow: Flow) -> tuple[float, float]:
    """The holdup and friction, averaged over a slug and its film."""
    velocity, no_slip = flow.vsl + flow.vsg, no_slip_holdup(flow)
    body = max(1.0 / (1.0 + (velocity / (28.405 * FOOT)) ** 1.39), no_slip)  # 3-81
    density = mix(body, flow.rho_l, flow.rho_g)
    reynolds = density * velocity * flow.diameter / mix(body, flow.mu_l, flow.mu_g)  # 3-86
    c = 0.021 * log(clip(reynolds, 3e4, 4e5)) + 0.022  # 3-85, within its range
    nose = (1.0 + c) * velocity  # 3-84
    holdup = (no_slip + c * body) / (1.0 + c)  # 3-89

    length = SLUG_DIAMETERS * flow.diameter
    frequency = 0.0226 * (flow.vsl / (GRAVITY * flow.diameter) * (19.75 / velocity + velocity)) ** 1.2
    # Slugs fill no more of the pipe than would carry all the liquid over a film at rest.
    share = min(length * frequency / nose, no_slip / body)
    film_holdup = body - (body - holdup) / max(1.0 - share, 1e-9)
    gain = c * velocity * (body / film_holdup - 1.0)  # the slug's velocity less the film's
    pickup = flow.rho_l * body * c * velocity * gain  # 3-80
    eddy = min(0.3 * gain**2 / (2.0 * GRAVITY), length)  # 3-90
    wall = 2.0 * smooth_fanning(reynolds) * density * velocity**2 * (length - eddy) / flow.diameter  # 3-79
    # The film's drag is left out of the model, which matters when the film nearly fills the pipe.
    return holdup, max((pickup + wall) * share / length, superficial_losses(flow)[0])
