"""Dukler's friction with the holdup of Eaton and others (1967), as Hemeida and Sumait (1988) join them.

Eaton's data are gas with water, distillate and crude in level lines of 2, 4 and 17 in. His chart is read by
Hemeida and Sumait's fits, equations 3 to 5.
"""

from math import log10

from sim._constants import STANDARD_PRESSURE
from sim._jit import inner, kernel
from sim.flow.charts import ros_numbers
from sim.flow.conditions import Flow, Gradient
from sim.flow.correlations.dukler import dukler_friction
from sim.flow.correlations.mixture import clip, is_one_fluid, no_slip_holdup, one_fluid, separated_answer
from sim.flow.maps.barnea import barnea_pattern

WATER_VISCOSITY_NUMBER = 0.00226
# The fits turn back outside these values of the abscissa.
LEAST_ABSCISSA = 0.0047
GREATEST_ABSCISSA = 30.0
# The fit reaches a holdup of 1 while gas still flows. The gas is kept to this many times the mixture's speed.
FASTEST_GAS = 10.0


@inner
def eaton_abscissa(flow: Flow) -> float:
    n = ros_numbers(flow)
    x = n.liquid_velocity**0.575 / (n.gas_velocity * n.diameter**0.0277)
    return x * (flow.pressure / STANDARD_PRESSURE) ** 0.05 * (n.viscosity / WATER_VISCOSITY_NUMBER) ** 0.1


@inner
def eaton_holdup(abscissa: float) -> float:
    """Below the chart, the holdup falls to zero in proportion to the abscissa."""
    x = log10(clip(abscissa, LEAST_ABSCISSA, GREATEST_ABSCISSA))
    if x < 0.0:
        return (0.7562 + 0.6444 * x + 0.1384 * x**2) * min(abscissa / LEAST_ABSCISSA, 1.0)
    return max(0.75 + 0.3338 * x - 0.1109 * x**2, 0.7562)


@kernel
def dukler_eaton(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    no_slip = no_slip_holdup(flow)
    holdup = clip(eaton_holdup(eaton_abscissa(flow)), no_slip, 1.0 - (1.0 - no_slip) / FASTEST_GAS)
    return separated_answer(flow, holdup, dukler_friction(flow, no_slip, holdup), barnea_pattern(flow))
