"""Flanigan (1958), Oil and Gas J., March: the pressure that a gas-condensate line loses over hills."""

from sim._constants import GRAVITY
from sim._jit import inner
from sim.flow.charts import FOOT
from sim.flow.conditions import Flow


@inner
def head_factor(flow: Flow) -> float:
    """The share of a liquid column that a rise costs."""
    return 1.0 / (1.0 + 0.3264 * (flow.vsg / FOOT) ** 1.006)


@inner
def flanigan_gravity(flow: Flow) -> float:
    """Uphill the loss is at least the gas's weight. Downhill, only the gas's weight is won back."""
    density = max(head_factor(flow) * flow.rho_l, flow.rho_g) if flow.sine > 0.0 else flow.rho_g
    return density * GRAVITY * flow.sine
