"""Dukler, Wicks and Cleveland (1964), AIChE J. 10, 44: friction by similarity with single-phase flow.

It takes a holdup from elsewhere. The wall is smooth, whatever the pipe's roughness.
"""

from math import log

from sim._jit import inner
from sim.flow.conditions import Flow
from sim.flow.correlations.mixture import mix


@inner
def smooth_fanning(reynolds: float) -> float:
    """Koo's factor, f0, or the laminar one where that is greater."""
    return max(0.0014 + 0.125 * reynolds**-0.32, 16.0 / reynolds)


@inner
def friction_ratio(no_slip: float) -> float:
    """The two-phase friction factor over f0."""
    y = -log(no_slip)
    return 1.0 + y / (1.281 - 0.478 * y + 0.444 * y**2 - 0.094 * y**3 + 0.00843 * y**4)


@inner
def similar_flow(flow: Flow, no_slip: float, holdup: float) -> tuple[float, float]:
    """The density and Reynolds number of the similar single-phase flow, with slip (case II)."""
    density = flow.rho_l * no_slip**2 / holdup + flow.rho_g * (1.0 - no_slip) ** 2 / max(1.0 - holdup, 1e-12)
    return density, density * (flow.vsl + flow.vsg) * flow.diameter / mix(no_slip, flow.mu_l, flow.mu_g)


@inner
def dukler_friction(flow: Flow, no_slip: float, holdup: float) -> float:
    density, reynolds = similar_flow(flow, no_slip, holdup)
    fanning = friction_ratio(no_slip) * smooth_fanning(reynolds)
    return 2.0 * fanning * density * (flow.vsl + flow.vsg) ** 2 / flow.diameter
