"""Lockhart and Martinelli (1949), Chem. Eng. Prog. 45, 39: level flow, from each phase's loss alone.

X^2 is the liquid's loss over the gas's. The friction curves are the fits of Chisholm (1967), and the holdup
curve is the fit of Domanski and Didion (1983). The data are air with water and oils in pipes of 1.5 to 26 mm,
near atmospheric pressure.
"""

from math import log, sqrt

from sim._jit import inner, kernel
from sim.flow.conditions import (
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import (
    clip,
    is_one_fluid,
    mix,
    one_fluid,
    separated_answer,
    superficial_losses,
)
from sim.flow.friction import LAMINAR_REYNOLDS, TURBULENT_REYNOLDS
from sim.flow.maps.barnea import barnea_pattern


@inner
def turbulent_share(reynolds: float) -> float:
    """0 for a viscous phase and 1 for a turbulent one, passing over where the friction factor does."""
    return clip((reynolds - LAMINAR_REYNOLDS) / (TURBULENT_REYNOLDS - LAMINAR_REYNOLDS), 0.0, 1.0)


@inner
def martinelli_friction(flow: Flow, liquid_loss: float, gas_loss: float) -> float:
    """The gas's loss times 1 + C X + X^2.

    C is 20 with both phases turbulent, 12 with the liquid viscous, 10 with the gas viscous, and 5 with both.
    """
    liquid = turbulent_share(flow.rho_l * flow.vsl * flow.diameter / flow.mu_l)
    gas = turbulent_share(flow.rho_g * flow.vsg * flow.diameter / flow.mu_g)
    c = mix(liquid, mix(gas, 20.0, 10.0), mix(gas, 12.0, 5.0))
    return gas_loss + c * sqrt(gas_loss * liquid_loss) + liquid_loss


@inner
def martinelli_holdup(x: float) -> float:
    """The second form is for X above about 10, where the two cross."""
    return 1.0 - min((1.0 + x**0.8) ** -0.378, 0.823 - 0.157 * log(x))


@kernel
def lockhart_martinelli(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    liquid, gas = superficial_losses(flow)
    holdup = martinelli_holdup(sqrt(liquid / gas))
    return separated_answer(flow, holdup, martinelli_friction(flow, liquid, gas), barnea_pattern(flow))
