"""Orkiszewski (1967), J. Petroleum Technology 19, 829: upward flow in wells.

Bubble flow is Griffith's and mist flow is Duns and Ros's. Slug flow is his own, fitted to Hagedorn's data and
checked on 148 wells. Its constants are for feet, centipoise and pounds. The liquid distribution coefficient
is that for a continuous oil phase.
"""

from math import log10, sqrt

from sim._constants import GRAVITY
from sim._jit import inner, kernel
from sim.flow.charts import (
    CENTIPOISE,
    FOOT,
    POUND_PER_CUBIC_FOOT,
    ros_numbers,
)
from sim.flow.conditions import (
    BUBBLE,
    INTERMITTENT,
    Flow,
    Gradient,
)
from sim.flow.correlations.duns_ros import toward_mist
from sim.flow.correlations.griffith import bubble_flow, is_bubble_flow
from sim.flow.correlations.mixture import (
    answer,
    bounded,
    is_one_fluid,
    mass_flux,
    no_slip_kinetic,
    one_fluid,
)
from sim.flow.friction import darcy_loss


@inner
def slug_rise(flow: Flow, reynolds: float) -> float:
    """The Taylor bubble's rise velocity in m/s, by the one of three forms that suits its Reynolds number."""
    scale = sqrt(GRAVITY * flow.diameter)
    per_velocity = flow.rho_l * flow.diameter / flow.mu_l
    turbulent = (0.35 + 8.74e-6 * reynolds) * scale
    if turbulent * per_velocity >= 8000.0:
        return turbulent
    viscous = (0.546 + 8.74e-6 * reynolds) * scale
    if viscous * per_velocity <= 3000.0:
        return viscous
    base = (0.251 + 8.74e-6 * reynolds) * scale / FOOT
    drag = 13.59 * (flow.mu_l / CENTIPOISE) / (flow.rho_l / POUND_PER_CUBIC_FOOT * sqrt(flow.diameter / FOOT))
    return 0.5 * (base + sqrt(base**2 + drag)) * FOOT


@inner
def distribution_coefficient(flow: Flow, rise: float) -> float:
    """Gamma, with the lower limits that the paper sets. It steps at a mixture velocity of 10 ft/s."""
    velocity = flow.vsl + flow.vsg
    v, d, viscosity = velocity / FOOT, flow.diameter / FOOT, log10(flow.mu_l / CENTIPOISE + 1.0)
    if v < 10.0:
        return max(0.0127 * viscosity / d**1.415 - 0.284 + 0.167 * log10(v) + 0.113 * log10(d), -0.065 * v)
    gamma = 0.0274 * viscosity / d**1.371 + 0.161 + 0.569 * log10(d)
    gamma -= log10(v) * (0.01 * viscosity / d**1.571 + 0.397 + 0.63 * log10(d))
    return max(gamma, -rise / (velocity + rise) * (1.0 - mass_flux(flow) / (velocity * flow.rho_l)))


@inner
def slug_flow(flow: Flow) -> Gradient:
    """The method gives a density. The holdup is the one that weighs as much."""
    velocity = flow.vsl + flow.vsg
    rise = slug_rise(flow, flow.rho_l * velocity * flow.diameter / flow.mu_l)
    gamma = distribution_coefficient(flow, rise)
    density = (mass_flux(flow) + flow.rho_l * rise) / (velocity + rise) + gamma * flow.rho_l
    wetted = bounded(flow, (flow.vsl + rise) / (velocity + rise) + gamma)
    friction = wetted * darcy_loss(flow.rho_l, flow.mu_l, velocity, flow.diameter, flow.roughness)
    holdup = (density - flow.rho_g) / (flow.rho_l - flow.rho_g)
    return answer(flow, holdup, friction, no_slip_kinetic(flow), INTERMITTENT)


@kernel
def orkiszewski(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    if is_bubble_flow(flow):
        return bubble_flow(flow, BUBBLE)
    return toward_mist(flow, ros_numbers(flow), slug_flow(flow))
