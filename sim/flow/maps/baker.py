"""Baker (1954), Oil and Gas J. 53 (12), 185: the patterns of level pipe.

The axes are Bx = L lambda psi / G and By = G / lambda, with the mass fluxes L and G in lb/h/ft2. The borders
are the six curve fits that process-design programs use for the chart, C1 to C6 in their usual numbering.
"""

from math import log, sqrt

from sim._jit import inner, kernel
from sim.flow.charts import CENTIPOISE, POUND_PER_CUBIC_FOOT, POUND_PER_HOUR_SQUARE_FOOT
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

STRATIFIED, WAVE, PLUG, SLUG, FROTH, RING, SPRAY = range(7)
PATTERN_OF_REGION = (
    STRATIFIED_SMOOTH,
    STRATIFIED_WAVY,
    INTERMITTENT,
    INTERMITTENT,
    DISPERSED_BUBBLE,
    ANNULAR,
    ANNULAR,
)


@inner
def baker_region(flow: Flow) -> int:
    """Which of Baker's seven regions holds the point. RING is his annular flow, and SPRAY his dispersed."""
    relative_density = flow.rho_l / (62.3 * POUND_PER_CUBIC_FOOT)
    density_factor = sqrt(flow.rho_g / (0.075 * POUND_PER_CUBIC_FOOT) * relative_density)  # lambda
    psi = 0.073 / flow.sigma * (flow.mu_l / CENTIPOISE / relative_density**2) ** (1.0 / 3.0)
    liquid = flow.rho_l * flow.vsl / POUND_PER_HOUR_SQUARE_FOOT * psi
    # The chart spans Bx from 0.1 to 10,000. Beyond it, the lesser phase is raised to reach the edge.
    by = max(flow.rho_g * flow.vsg / POUND_PER_HOUR_SQUARE_FOOT / density_factor, liquid / 1e4)
    x, y = log(max(liquid / by, 0.1)), log(by)

    if y <= 9.774459 - 0.6548 * x:  # C1
        return STRATIFIED if y <= 8.67964 - 0.1901 * x else WAVE  # C2
    if y < 14.569802 - 1.0173 * x:  # C5
        if y < 7.8206 - 0.2189 * x:  # C6
            return PLUG
        right = max(x, 2.86)  # C4 turns back up to the left of its lowest point
        if y < 10.7448 - 1.6265 * right + 0.2839 * right**2:
            return SLUG
    elif x > log(150.0):
        return FROTH
    return RING if y <= 11.3976 - 0.6084 * x + 0.0779 * x**2 else SPRAY  # C3


@kernel
def baker(flow: Flow) -> Gradient:
    return (
        one_fluid(flow) if is_one_fluid(flow) else no_slip_answer(flow, PATTERN_OF_REGION[baker_region(flow)])
    )
