"""The AGA-API design manual (1970): Dukler's friction and holdup, with Flanigan's (1958) loss over hills.

The coordinates of Dukler's holdup chart are taken from the fits to it in Petrobras's Marlim3
(CorrelationFits.h), which follow Brill and Beggs, Two-Phase Flow in Pipes (1984).
"""

from math import exp, log

import numpy as np

from sim._jit import inner, kernel
from sim.flow.charts import (
    locate,
)
from sim.flow.conditions import (
    Flow,
    Gradient,
)
from sim.flow.correlations.dukler import dukler_friction, similar_flow
from sim.flow.correlations.flanigan import flanigan_gravity
from sim.flow.correlations.mixture import (
    faded,
    is_one_fluid,
    mix,
    no_slip_holdup,
    one_fluid,
    separated_kinetic,
)
from sim.flow.maps.barnea import barnea_pattern
from sim.flow.roots import lowest_root

LOG_NO_SLIP = np.log([0.001, 0.004, 0.01, 0.04, 0.1, 0.2, 1.0])
LOG_REYNOLDS = np.log([100, 500, 1e3, 2.5e3, 5e3, 1e4, 2.5e4, 5e4, 1e5, 2e5, 1e7])
# A row for each Reynolds number. The last is the line of no slip.
LOG_HOLDUP = np.log(
    [
        [0.35, 0.51, 0.57, 0.62, 0.67, 0.73, 1.0],
        [0.14, 0.27, 0.35, 0.46, 0.54, 0.63, 1.0],
        [0.074, 0.19, 0.28, 0.38, 0.46, 0.56, 1.0],
        [0.041, 0.125, 0.21, 0.30, 0.38, 0.50, 1.0],
        [0.024, 0.093, 0.17, 0.285, 0.375, 0.50, 1.0],
        [0.0155, 0.069, 0.14, 0.255, 0.335, 0.45, 1.0],
        [0.0095, 0.042, 0.094, 0.20, 0.28, 0.385, 1.0],
        [0.0058, 0.025, 0.059, 0.144, 0.225, 0.335, 1.0],
        [0.0037, 0.014, 0.034, 0.096, 0.168, 0.275, 1.0],
        [0.0017, 0.0069, 0.017, 0.056, 0.117, 0.22, 1.0],
        [0.001, 0.004, 0.01, 0.04, 0.1, 0.2, 1.0],
    ]
)


@inner
def chart_holdup(no_slip: float, reynolds: float) -> float:
    """Below the chart, the holdup falls to zero in proportion to the no-slip holdup."""
    x = log(no_slip)
    row, up = locate(log(reynolds), LOG_REYNOLDS)
    column, along = locate(x, LOG_NO_SLIP)
    lower = mix(along, LOG_HOLDUP[row, column + 1], LOG_HOLDUP[row, column])
    upper = mix(along, LOG_HOLDUP[row + 1, column + 1], LOG_HOLDUP[row + 1, column])
    return exp(mix(up, upper, lower) + min(x - LOG_NO_SLIP[0], 0.0))


@inner
def _above_chart(holdup: float, flow: Flow) -> float:
    no_slip = no_slip_holdup(flow)
    return holdup / chart_holdup(no_slip, similar_flow(flow, no_slip, holdup)[1]) - 1.0


@kernel
def aga(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    no_slip = no_slip_holdup(flow)
    # The Reynolds number depends on the holdup, which lies between no slip and the chart's top curve.
    holdup = lowest_root(_above_chart, flow, no_slip, chart_holdup(no_slip, 100.0), 4)
    friction = dukler_friction(flow, no_slip, holdup)
    kinetic = separated_kinetic(flow, holdup)
    return faded(flow, Gradient(holdup, friction, flanigan_gravity(flow), kinetic, barnea_pattern(flow)))
