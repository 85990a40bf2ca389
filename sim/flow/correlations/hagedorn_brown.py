"""Hagedorn and Brown (1965), J. Petroleum Technology 17, 475: upward flow in wells.

The data are from a 1500 ft well with tubing of 1 to 1.5 in, and liquids of up to 110 cP. This is the usual
modified form: bubble flow is Griffith's, and the holdup is at least that of no slip. The holdup was worked
back from pressures, so it suits the gradient better than the inventory. The coordinates of the three charts
are those of Brill and Beggs, Two-Phase Flow in Pipes (1984), as the fits in Petrobras's Marlim3 give them.
"""

from math import exp, log

import numpy as np

from sim._constants import STANDARD_PRESSURE
from sim._jit import inner, kernel
from sim.flow.charts import read_chart, ros_numbers
from sim.flow.conditions import Flow, Gradient
from sim.flow.correlations.griffith import bubble_flow, is_bubble_flow
from sim.flow.correlations.mixture import (
    answer,
    clip,
    is_one_fluid,
    mass_flux,
    mix,
    no_slip_holdup,
    one_fluid,
)
from sim.flow.friction import darcy_factor
from sim.flow.maps.barnea import barnea_pattern

LOG_VISCOSITY_NUMBER = np.log([0.002, 0.005, 0.01, 0.02, 0.03, 0.06, 0.1, 0.15, 0.2, 0.4])
LOG_CNL = np.log([0.0019, 0.0022, 0.0024, 0.0028, 0.0033, 0.0047, 0.0064, 0.008, 0.009, 0.0115])

LOG_PRIMARY = np.log([2e-6, 5e-6, 1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 3e-3, 1e-2])
HOLDUP_OVER_PSI = np.array([0.04, 0.09, 0.15, 0.18, 0.25, 0.34, 0.44, 0.65, 0.82, 0.92, 0.96, 1.0])

SECONDARY = np.array([0.01, 0.02, 0.025, 0.03, 0.035, 0.04, 0.045, 0.05, 0.06, 0.07, 0.08, 0.09])
PSI = np.array([1.0, 1.1, 1.23, 1.4, 1.53, 1.6, 1.65, 1.68, 1.74, 1.78, 1.8, 1.83])


@inner
def chart_holdup(flow: Flow) -> float:
    """Below the chart, the holdup falls to zero in proportion to the abscissa."""
    n = ros_numbers(flow)
    cnl = exp(read_chart(log(n.viscosity), LOG_VISCOSITY_NUMBER, LOG_CNL))
    pressure = flow.pressure / STANDARD_PRESSURE
    x = log(n.liquid_velocity / n.gas_velocity**0.575 * pressure**0.1 * cnl / n.diameter)
    psi = read_chart(n.gas_velocity * n.viscosity**0.38 / n.diameter**2.14, SECONDARY, PSI)
    return psi * read_chart(x, LOG_PRIMARY, HOLDUP_OVER_PSI) * exp(min(x - LOG_PRIMARY[0], 0.0))


@kernel
def hagedorn_brown(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    pattern = barnea_pattern(flow)
    if is_bubble_flow(flow):
        return bubble_flow(flow, pattern)
    holdup = clip(chart_holdup(flow), no_slip_holdup(flow), 1.0)
    density = mix(holdup, flow.rho_l, flow.rho_g)
    viscosity = flow.mu_g * (flow.mu_l / flow.mu_g) ** holdup
    flux = mass_flux(flow)
    factor = darcy_factor(flux * flow.diameter / viscosity, flow.roughness / flow.diameter)
    friction = factor * flux**2 / (2.0 * density * flow.diameter)
    kinetic = density * (flow.vsl + flow.vsg) * flow.vsg / flow.pressure
    return answer(flow, holdup, friction, kinetic, pattern)
