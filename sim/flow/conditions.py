"""What every flow method takes and gives."""

from typing import NamedTuple

from sim._jit import caller

PATTERNS = (
    "stratified_smooth",
    "stratified_wavy",
    "intermittent",
    "annular",
    "bubble",
    "dispersed_bubble",
    "liquid",
    "gas",
)
STRATIFIED_SMOOTH, STRATIFIED_WAVY, INTERMITTENT, ANNULAR, BUBBLE, DISPERSED_BUBBLE, LIQUID, GAS = range(8)


class Flow(NamedTuple):
    """Co-current flow at one point, in SI. The superficial velocities are zero or positive."""

    diameter: float
    sine: float  # of the angle above level, along the flow
    roughness: float
    pressure: float
    vsl: float
    vsg: float
    rho_l: float
    rho_g: float
    mu_l: float
    mu_g: float
    sigma: float


class Reach(NamedTuple):
    """A flow, and the holdup that its liquid meets `gap` m further on. A gap of 0 stands for none."""

    flow: Flow
    ahead: float
    gap: float
    start: float  # of several holdups that balance, take the first met from this one; 0 for the lowest


class Gradient(NamedTuple):
    """A method's answer. Losses are in Pa/m along the flow.

    The total is (friction + gravity) / (1 - kinetic); the flow is choked where `kinetic` reaches 1.
    """

    holdup: float
    friction: float
    gravity: float
    kinetic: float
    pattern: int


# `call_method(address, flow)` runs the method at an address from `sim.flow.registry.method_address`.
call_method = caller(Gradient(0.0, 0.0, 0.0, 0.0, 0))
