"""Reading published charts from their coordinates, and the units that the charts are drawn in."""

from math import sqrt
from typing import Any, NamedTuple

from sim._constants import GRAVITY
from sim._jit import inner
from sim.flow.conditions import Flow
from sim.flow.correlations.mixture import clip

FOOT = 0.3048
INCH = 0.0254
CENTIPOISE = 1e-3
POUND_PER_CUBIC_FOOT = 16.018463
POUND_PER_HOUR_SQUARE_FOOT = 1.3562299e-3


class RosNumbers(NamedTuple):
    """The four dimensionless groups of Ros (1961), the axes of the charts of several methods."""

    liquid_velocity: float  # vsl (rho_l / (g sigma))^(1/4)
    gas_velocity: float  # vsg (rho_l / (g sigma))^(1/4)
    diameter: float  # D (rho_l g / sigma)^(1/2)
    viscosity: float  # mu_l (g / (rho_l sigma^3))^(1/4)


@inner
def ros_numbers(flow: Flow) -> RosNumbers:
    per_velocity = sqrt(sqrt(flow.rho_l / (GRAVITY * flow.sigma)))
    return RosNumbers(
        flow.vsl * per_velocity,
        flow.vsg * per_velocity,
        flow.diameter * sqrt(flow.rho_l * GRAVITY / flow.sigma),
        flow.mu_l / (flow.sigma * per_velocity),
    )


@inner
def locate(x: float, knots: Any) -> tuple[int, float]:
    """The interval of rising `knots` that holds `x`, and the share of the way along it, from 0 to 1."""
    index = 0
    while index < knots.size - 2 and x > knots[index + 1]:
        index += 1
    return index, clip((x - knots[index]) / (knots[index + 1] - knots[index]), 0.0, 1.0)


@inner
def read_chart(x: float, knots: Any, values: Any) -> float:
    """A curve of straight pieces, level beyond its ends. For a logarithmic axis, pass logarithms."""
    index, share = locate(x, knots)
    return values[index] + share * (values[index + 1] - values[index])
