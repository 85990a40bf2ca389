"""Taitel and Dukler (1976), AIChE J. 22, 47: the patterns of level and nearly level pipe.

The flow is taken as stratified, its level is found, and each transition is tested at that level. The criteria
are the dimensional ones, of which the chart in X, F, T and K is the dimensionless form for level pipe.
"""

from math import pi

from sim._constants import GRAVITY
from sim._jit import inner, kernel
from sim.flow.conditions import (
    ANNULAR,
    DISPERSED_BUBBLE,
    INTERMITTENT,
    STRATIFIED_SMOOTH,
    STRATIFIED_WAVY,
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import (
    cosine,
    is_one_fluid,
    no_slip_answer,
    one_fluid,
)
from sim.flow.maps.criteria import (
    level_of,
    waves_grow,
    wind_raises_waves,
)
from sim.flow.two_streams import Shape, balance, settled_layers


@inner
def eddies_beat_buoyancy(flow: Flow, shape: Shape) -> bool:
    """Transition D: u_l^2 >= 4 A_g g cos (1 - rho_g / rho_l) / (S_i f_l)."""
    gas_depth = pi / 4.0 * flow.diameter * (1.0 - shape.holdup) / shape.interface
    buoyancy = 4.0 * gas_depth * GRAVITY * cosine(flow) * (1.0 - flow.rho_g / flow.rho_l)
    return balance(flow, shape, flow.sine).liquid_factor * (flow.vsl / shape.holdup) ** 2 >= buoyancy


@inner
def taitel_dukler_pattern(flow: Flow, shape: Shape) -> int:
    """The pattern, given the layers at their equilibrium level."""
    level = level_of(shape.liquid_wall)
    if not waves_grow(flow, shape.holdup, level):  # transition A
        return STRATIFIED_WAVY if wind_raises_waves(flow, shape.holdup) else STRATIFIED_SMOOTH  # C
    if level < 0.5:  # B
        return ANNULAR
    return DISPERSED_BUBBLE if eddies_beat_buoyancy(flow, shape) else INTERMITTENT


@kernel
def taitel_dukler(flow: Flow) -> Gradient:
    return (
        one_fluid(flow)
        if is_one_fluid(flow)
        else no_slip_answer(flow, taitel_dukler_pattern(flow, settled_layers(flow)))
    )
