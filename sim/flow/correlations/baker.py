"""Baker (1953, 1954): level flow, with a multiplier on the gas's loss for each region of his map.

The data are lines of 0.87 to 10 in, with both phases turbulent. Equation numbers are those of the 1953 paper,
which has none for three regions. Stratified flow takes his later equation, wave flow the friction factor of
Schneider, White and Huntington (1954), and spray flow the curve of Lockhart and Martinelli. He gives no
holdup, so that is theirs too.
"""

from math import exp, log, sqrt

from sim._jit import inner, kernel
from sim.flow.charts import INCH, POUND_PER_HOUR_SQUARE_FOOT
from sim.flow.conditions import Flow, Gradient
from sim.flow.correlations.lockhart_martinelli import martinelli_friction, martinelli_holdup
from sim.flow.correlations.mixture import is_one_fluid, one_fluid, separated_answer, superficial_losses
from sim.flow.maps.baker import FROTH, PATTERN_OF_REGION, PLUG, RING, SLUG, STRATIFIED, WAVE, baker_region


@inner
def baker_friction(flow: Flow, region: int, liquid_loss: float, gas_loss: float) -> float:
    x = sqrt(liquid_loss / gas_loss)
    flux = flow.rho_l * flow.vsl / POUND_PER_HOUR_SQUARE_FOOT  # L
    if region == SLUG:
        return gas_loss * (1190.0 * x**0.815 / flux**0.5) ** 2  # 6
    if region == RING:
        inches = min(flow.diameter / INCH, 10.0)
        return gas_loss * ((4.8 - 0.3125 * inches) * x ** (0.343 - 0.021 * inches)) ** 2  # 8
    if region == FROTH:
        return gas_loss * (14.2 * x**0.75 / flux**0.1) ** 2  # 9
    if region == PLUG:
        return gas_loss * (27.315 * x**0.855 / flux**0.17) ** 2  # 10
    if region == WAVE:
        ratio = flow.rho_l * flow.vsl * flow.mu_l / (flow.rho_g * flow.vsg * flow.mu_g)
        return exp(0.2111 * log(ratio) - 3.993) * flow.rho_g * flow.vsg**2 / (2.0 * flow.diameter)
    martinelli = martinelli_friction(flow, liquid_loss, gas_loss)
    if region == STRATIFIED:
        # The equation has no bound as the liquid vanishes. His data lie on or under Martinelli's curve.
        return min(gas_loss * (15400.0 * x / flux**0.8) ** 2, martinelli)
    return martinelli


@kernel
def baker(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    region = baker_region(flow)
    liquid, gas = superficial_losses(flow)
    friction = max(baker_friction(flow, region, liquid, gas), liquid, gas)
    return separated_answer(flow, martinelli_holdup(sqrt(liquid / gas)), friction, PATTERN_OF_REGION[region])
