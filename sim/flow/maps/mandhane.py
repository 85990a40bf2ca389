"""Mandhane, Gregory and Aziz (1974), Int. J. Multiphase Flow 1, 537: the patterns of level pipe.

The axes are the superficial velocities in ft/s. The coordinates and the corrections for fluid properties are
from Paditporn (2001), table 2.2-1. The points that it lacks or misprints are from the authors' program, as
the library `fluids` gives it. Elongated-bubble and slug flow both count as intermittent.
"""

from math import log

import numpy as np

from sim._jit import inner, kernel
from sim.flow.charts import CENTIPOISE, FOOT, POUND_PER_CUBIC_FOOT, read_chart
from sim.flow.conditions import (
    ANNULAR,
    DISPERSED_BUBBLE,
    INTERMITTENT,
    STRATIFIED_SMOOTH,
    STRATIFIED_WAVY,
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import is_one_fluid, no_slip_answer, one_fluid

# Each border is a logarithm of gas velocity against a logarithm of liquid velocity.
WAVE_LIQUID = np.log([0.001, 0.1, 0.2, 1.15, 4.8, 14.0])
WAVE_GAS = np.log([76.2, 14.0, 10.5, 2.5, 2.5, 3.26])
ANNULAR_LIQUID = np.log([0.001, 0.1, 0.3, 0.56, 1.0, 2.5, 14.0, 30.0])
ANNULAR_GAS = np.log([81.8, 60.0, 38.0, 40.0, 50.0, 100.0, 230.0, 269.0])


@inner
def mandhane_pattern(flow: Flow) -> int:
    tension = (flow.rho_l / (62.4 * POUND_PER_CUBIC_FOOT) * 0.0724 / flow.sigma) ** 0.25
    x = tension * (flow.rho_g / (0.0808 * POUND_PER_CUBIC_FOOT) * flow.mu_g / (0.018 * CENTIPOISE)) ** 0.2
    y = tension * (flow.mu_l / CENTIPOISE) ** 0.2
    liquid = flow.vsl / FOOT
    log_gas = log(flow.vsg / FOOT / x)
    if log_gas > read_chart(log(liquid), ANNULAR_LIQUID, ANNULAR_GAS):
        return ANNULAR
    if liquid >= 14.0 * y:
        return DISPERSED_BUBBLE
    if log_gas > read_chart(log(liquid), WAVE_LIQUID, WAVE_GAS):
        return INTERMITTENT if liquid > 0.3 * y else STRATIFIED_WAVY
    return INTERMITTENT if liquid >= 0.5 / y else STRATIFIED_SMOOTH


@kernel
def mandhane(flow: Flow) -> Gradient:
    return one_fluid(flow) if is_one_fluid(flow) else no_slip_answer(flow, mandhane_pattern(flow))
