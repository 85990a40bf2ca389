"""Govier, Radford and Dunn (1957), Can. J. Chem. Eng. 35, 58: the patterns of vertical upward flow.

This is the form that Aziz, Govier and Fogarasi (1972) gave the map, with corrections for fluid properties and
equations for the borders, in ft/s. Slug and froth flow both count as intermittent.
"""

from sim._jit import inner, kernel
from sim.flow.charts import FOOT, POUND_PER_CUBIC_FOOT
from sim.flow.conditions import ANNULAR, BUBBLE, INTERMITTENT, Flow, Gradient
from sim.flow.correlations.mixture import is_one_fluid, no_slip_answer, one_fluid


@inner
def govier_pattern(flow: Flow) -> int:
    tension = (flow.rho_l / (62.4 * POUND_PER_CUBIC_FOOT) * 0.072 / flow.sigma) ** 0.25
    gas = flow.vsg / FOOT * tension * (flow.rho_g / (0.0764 * POUND_PER_CUBIC_FOOT)) ** (1.0 / 3.0)
    liquid = flow.vsl / FOOT * tension
    if gas < 0.51 * (100.0 * liquid) ** 0.172:
        return BUBBLE
    film_from = 70.0 * (100.0 * liquid) ** -0.152 if liquid < 4.0 else 26.5
    return ANNULAR if gas > film_from else INTERMITTENT


@kernel
def govier(flow: Flow) -> Gradient:
    return one_fluid(flow) if is_one_fluid(flow) else no_slip_answer(flow, govier_pattern(flow))
