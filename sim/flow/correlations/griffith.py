"""Griffith and Wallis (1961): bubble flow in wells, which Orkiszewski and Hagedorn-Brown both use."""

from sim._jit import inner
from sim.flow.charts import FOOT
from sim.flow.conditions import Flow, Gradient
from sim.flow.correlations.mixture import answer, holdup_at_slip, no_slip_kinetic
from sim.flow.friction import darcy_loss

BUBBLE_SLIP = 0.8 * FOOT


@inner
def is_bubble_flow(flow: Flow) -> bool:
    velocity = flow.vsl + flow.vsg
    limit = 1.071 - 0.2218 * (velocity / FOOT) ** 2 / (flow.diameter / FOOT)
    return flow.vsg / velocity < max(limit, 0.13)


@inner
def bubble_flow(flow: Flow, pattern: int) -> Gradient:
    """The bubbles slip at a fixed speed, and only the liquid rubs the wall."""
    holdup = holdup_at_slip(flow, BUBBLE_SLIP)
    friction = darcy_loss(flow.rho_l, flow.mu_l, flow.vsl / holdup, flow.diameter, flow.roughness)
    return answer(flow, holdup, friction, no_slip_kinetic(flow), pattern)
