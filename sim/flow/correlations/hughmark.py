"""Hughmark (1962), Chem. Eng. Prog. 58 (4), 62: the void is K times that of no slip.

K is read from his table against Z = Re^(1/6) Fr^(1/8) / lambda^(1/4).
"""

import numpy as np

from sim._constants import GRAVITY
from sim._jit import inner
from sim.flow.charts import (
    read_chart,
)
from sim.flow.conditions import (
    Flow,
)
from sim.flow.correlations.mixture import (
    mass_flux,
    mix,
    no_slip_holdup,
)
from sim.flow.roots import lowest_root

Z = np.array([1.3, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 15.0, 20.0, 40.0, 70.0, 130.0])
K = np.array([0.185, 0.225, 0.325, 0.49, 0.605, 0.675, 0.72, 0.767, 0.78, 0.808, 0.83, 0.88, 0.93, 0.98])


@inner
def _above_table(holdup: float, flow: Flow) -> float:
    no_slip = no_slip_holdup(flow)
    reynolds = mass_flux(flow) * flow.diameter / mix(holdup, flow.mu_l, flow.mu_g)
    froude = (flow.vsl + flow.vsg) ** 2 / (GRAVITY * flow.diameter)
    z = reynolds ** (1.0 / 6.0) * froude**0.125 / no_slip**0.25
    return read_chart(z, Z, K) * (1.0 - no_slip) - (1.0 - holdup)


@inner
def hughmark_holdup(flow: Flow) -> float:
    return lowest_root(_above_table, flow, no_slip_holdup(flow), 1.0, 2)
