"""Duns and Ros (1963), Proc. 6th World Petroleum Congress, II, 451: upward flow in wells.

Charts give the slip in region I (bubble) and region II (slug); region III (mist) has none. The data are air
with water and oils in tubes of 32 to 142 mm. L1, L2 and f2 are from the fits in Petrobras's Marlim3, which
follow Brill and Beggs, Two-Phase Flow in Pipes (1984). F1 to F7 are a consensus of two public digitisations
of the charts, with the end values checked against those fits.
"""

from math import log, log10, sqrt

import numpy as np

from sim._jit import inner, kernel
from sim.flow.charts import RosNumbers, read_chart, ros_numbers
from sim.flow.conditions import ANNULAR, BUBBLE, INTERMITTENT, Flow, Gradient
from sim.flow.correlations.mixture import (
    answer,
    between,
    holdup_at_slip,
    is_one_fluid,
    no_slip_holdup,
    no_slip_kinetic,
    one_fluid,
)
from sim.flow.friction import ROUGHEST, darcy_factor

LOG_DIAMETER_NUMBER = np.log([20.0, 30.0, 40.0, 50.0, 60.0, 70.0])
L1 = np.array([2.0, 1.97, 1.6, 1.3, 1.05, 1.0])
L2 = np.array([0.55, 0.74, 0.9, 1.0, 1.06, 1.1])

_SLIP_CHARTS = np.array(
    [
        # N_L, F1, F2, F3, F4, F5, F6, F7
        [0.002, 1.25, 0.24, 0.8, -18, 0.22, 0.86, 0.13],
        [0.003, 1.25, 0.24, 0.83, -5, 0.21, 0.5, 0.125],
        [0.005, 1.25, 0.24, 0.85, 8, 0.2, 0.18, 0.11],
        [0.007, 1.25, 0.24, 0.95, 15, 0.195, 0.04, 0.099],
        [0.01, 1.25, 0.24, 1.2, 23, 0.187, -0.08, 0.088],
        [0.014, 1.25, 0.24, 1.5, 30, 0.178, -0.14, 0.079],
        [0.02, 1.29, 0.27, 1.85, 37, 0.17, -0.08, 0.07],
        [0.03, 1.35, 0.38, 2.25, 44, 0.16, 0.36, 0.061],
        [0.05, 1.62, 0.58, 2.75, 52, 0.13, 0.96, 0.051],
        [0.07, 1.78, 0.76, 2.95, 55, 0.095, 1.46, 0.045],
        [0.1, 1.95, 0.95, 3.15, 55, 0.062, 2.1, 0.04],
        [0.14, 2.04, 1.05, 3.33, 55, 0.044, 2.1, 0.035],
        [0.2, 2.0, 1.05, 3.5, 55, 0.046, 1.98, 0.032],
        [0.4, 1.75, 0.95, 3.7, 55, 0.06, 1.8, 0.028],
        [1.0, 1.1, 0.8, 3.93, 55, 0.095, 1.76, 0.0245],
        [2.0, 0.85, 0.7, 4.1, 55, 0.11, 1.75, 0.024],
    ]
).T.copy()
LOG_VISCOSITY_NUMBER = np.log(_SLIP_CHARTS[0])
F1, F2, F3, F4, F5, F6, F7 = _SLIP_CHARTS[1:]

LOG_FRICTION_GROUP = np.log([0.001, 0.3, 0.5, 0.7, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0, 100.0])
FRICTION_CORRECTION = np.array([1.0, 1.07, 1.0, 0.9, 0.78, 0.59, 0.51, 0.43, 0.34, 0.28, 0.23, 0.21])


@inner
def bubble_slip(n: RosNumbers) -> float:
    """S = F1 + F2 N + (F3 - F4 / Nd) (RN / (1 + N))^2."""
    x = log(n.viscosity)
    f1, f2 = read_chart(x, LOG_VISCOSITY_NUMBER, F1), read_chart(x, LOG_VISCOSITY_NUMBER, F2)
    f3, f4 = read_chart(x, LOG_VISCOSITY_NUMBER, F3), read_chart(x, LOG_VISCOSITY_NUMBER, F4)
    return (
        f1
        + f2 * n.liquid_velocity
        + (f3 - f4 / n.diameter) * (n.gas_velocity / (1.0 + n.liquid_velocity)) ** 2
    )


@inner
def slug_slip(n: RosNumbers) -> float:
    """S = (1 + F5) (RN^0.982 + 0.029 Nd + F6) / (1 + F7 N)^2."""
    x = log(n.viscosity)
    f5, f6 = read_chart(x, LOG_VISCOSITY_NUMBER, F5), read_chart(x, LOG_VISCOSITY_NUMBER, F6)
    f7 = read_chart(x, LOG_VISCOSITY_NUMBER, F7)
    return (
        (1.0 + f5) * (n.gas_velocity**0.982 + 0.029 * n.diameter + f6) / (1.0 + f7 * n.liquid_velocity) ** 2
    )


@inner
def slipping_flow(flow: Flow, n: RosNumbers) -> Gradient:
    """Regions I and II, where the liquid is continuous."""
    x = log(n.diameter)
    slugs_from = (
        read_chart(x, LOG_DIAMETER_NUMBER, L1) + read_chart(x, LOG_DIAMETER_NUMBER, L2) * n.liquid_velocity
    )
    bubbly = n.gas_velocity < slugs_from
    slip_number = bubble_slip(n) if bubbly else slug_slip(n)
    holdup = holdup_at_slip(flow, max(slip_number, 0.0) * flow.vsl / n.liquid_velocity)

    ratio = flow.vsg / flow.vsl
    f1 = darcy_factor(flow.rho_l * flow.vsl * flow.diameter / flow.mu_l, flow.roughness / flow.diameter) / 4.0
    f2 = read_chart(log(f1 * ratio * n.diameter ** (2.0 / 3.0)), LOG_FRICTION_GROUP, FRICTION_CORRECTION)
    f3 = 1.0 + f1 * sqrt(ratio / 50.0)
    friction = 2.0 * f1 * f2 / f3 * flow.rho_l * flow.vsl * (flow.vsl + flow.vsg) / flow.diameter
    return answer(flow, holdup, friction, no_slip_kinetic(flow), BUBBLE if bubbly else INTERMITTENT)


@inner
def mist_flow(flow: Flow) -> Gradient:
    """Region III. The gas rubs on the ripples of a film, whose height is set by a Weber number."""
    impact = flow.rho_g * flow.vsg**2
    group = impact * flow.mu_l**2 / (flow.rho_l * flow.sigma**2)
    weber = 34.0 * max(group / 0.005, 1.0) ** 0.302
    ripples = min(max(weber * flow.sigma / impact, flow.roughness) / flow.diameter, ROUGHEST)
    if ripples > 0.05:  # beyond Moody's chart
        factor = 4.0 * ((4.0 * log10(0.27 * ripples)) ** -2 + 0.067 * ripples**1.73)
    else:
        factor = darcy_factor(flow.rho_g * flow.vsg * flow.diameter / flow.mu_g, ripples)
    friction = factor * impact / (2.0 * flow.diameter)
    return answer(flow, no_slip_holdup(flow), friction, no_slip_kinetic(flow), ANNULAR)


@inner
def toward_mist(flow: Flow, n: RosNumbers, slugging: Gradient) -> Gradient:
    """The answer for a continuous liquid, passing linearly into mist flow as the gas speeds up."""
    slugs_to = 50.0 + 36.0 * n.liquid_velocity
    mist_from = 75.0 + 84.0 * n.liquid_velocity**0.75
    if n.gas_velocity <= slugs_to:
        return slugging
    share = (mist_from - n.gas_velocity) / (mist_from - slugs_to) if n.gas_velocity < mist_from else 0.0
    return between(share, slugging, mist_flow(flow), INTERMITTENT if share > 0.5 else ANNULAR)


@kernel
def duns_ros(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    n = ros_numbers(flow)
    return toward_mist(flow, n, slipping_flow(flow, n))
