"""Beggs and Brill (1973), J. Petroleum Technology 25, 607: holdup and friction at any inclination.

The holdup is that of a level pipe, in one of three regimes, times a factor for the inclination. The data are
air and water in 25 and 38 mm pipes below 7 bar. Products of powers are written as sums of logarithms, which
are taken once.
"""

from math import asin, exp, log, pi, sin
from typing import NamedTuple

from sim._constants import GRAVITY
from sim._jit import inlined, kernel
from sim.flow.conditions import (
    ANNULAR,
    DISPERSED_BUBBLE,
    INTERMITTENT,
    STRATIFIED_SMOOTH,
    STRATIFIED_WAVY,
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import answer, bounded, is_one_fluid, mix, one_fluid
from sim.flow.friction import darcy_loss
from sim.flow.maps.criteria import BRIDGING_HOLDUP, wind_raises_waves

SEGREGATED, SLUGGING, DISTRIBUTED = range(3)
# Payne, Palmer, Brill and Beggs (1979) found these shares of the predicted holdup in hilly terrain.
PAYNE_UPHILL = 0.924
PAYNE_DOWNHILL = 0.685
# The friction ratio has a pole at ln y = -8.2, far below the data. It is held at its value here.
LEAST_LOG_Y = -7.0
# Segregated flow is reported as stratified up to this sine of the inclination, 60 degrees.
STEEPEST_STRATIFIED = 0.866


class Groups(NamedTuple):
    """The dimensionless groups of a point."""

    no_slip: float  # lambda
    log_no_slip: float
    log_froude: float  # Fr = vm^2 / (g D)
    log_velocity_number: float  # N_lv = vsl (rho_l / (g sigma))^(1/4)
    sine: float  # of the inclination


@inlined
def groups_of(flow: Flow) -> Groups:
    velocity = flow.vsl + flow.vsg
    no_slip = flow.vsl / velocity
    log_froude = log(velocity * velocity / (GRAVITY * flow.diameter))
    if flow.sine == 0.0:
        return Groups(no_slip, log(no_slip), log_froude, 0.0, 0.0)
    log_velocity_number = 0.25 * log(flow.vsl**4 * flow.rho_l / (GRAVITY * flow.sigma))
    return Groups(no_slip, log(no_slip), log_froude, log_velocity_number, flow.sine)


@inlined
def tilt(sine: float) -> float:
    """sin(1.8 angle) - sin(1.8 angle)^3 / 3. It is slow to work out, and often has no effect."""
    stretched = sine * sin(0.9 * pi) if abs(sine) == 1.0 else sin(1.8 * asin(sine))
    return stretched - stretched**3 / 3.0


@inlined
def regime_holdup(regime: int, groups: Groups) -> float:
    """Level holdup a lambda^b / Fr^c, times 1 + C tilt; C = (1 - lambda) ln(d lambda^e N_lv^f Fr^g)."""
    no_slip, ln_lambda, ln_fr, ln_nlv, sine = groups
    if regime == SEGREGATED:
        level = 0.98 * exp(0.4846 * ln_lambda - 0.0868 * ln_fr)
        slope = log(0.011) - 3.768 * ln_lambda + 3.539 * ln_nlv - 1.614 * ln_fr
    elif regime == SLUGGING:
        level = 0.845 * exp(0.5351 * ln_lambda - 0.0173 * ln_fr)
        slope = log(2.96) + 0.305 * ln_lambda - 0.4473 * ln_nlv + 0.0978 * ln_fr
    else:
        level = 1.065 * exp(0.5824 * ln_lambda - 0.0609 * ln_fr)
        slope = 0.0
    if sine < 0.0:
        slope = log(4.70) - 0.3692 * ln_lambda + 0.1244 * ln_nlv - 0.5056 * ln_fr
    factor = 1.0 + (1.0 - no_slip) * slope * tilt(sine) if slope > 0.0 and sine != 0.0 else 1.0
    return max(level, no_slip) * factor


@inlined
def revised_holdup(groups: Groups) -> tuple[int, float]:
    """The regime and holdup by the revised map, which has a transition from segregated to intermittent."""
    ln_lambda, ln_fr = groups.log_no_slip, groups.log_froude
    ln_l1 = log(316.0) + 0.302 * ln_lambda
    ln_l2 = log(0.0009252) - 2.4684 * ln_lambda
    ln_l3 = log(0.10) - 1.4516 * ln_lambda
    ln_l4 = log(0.5) - 6.738 * ln_lambda
    if groups.no_slip < 0.01:
        regime = SEGREGATED if ln_fr < ln_l1 else DISTRIBUTED
    elif ln_fr < ln_l2:
        regime = SEGREGATED
    elif ln_fr < ln_l3:
        weight = (1.0 - exp(ln_fr - ln_l3)) / (1.0 - exp(ln_l2 - ln_l3))  # (L3 - Fr) / (L3 - L2)
        holdup = mix(weight, regime_holdup(SEGREGATED, groups), regime_holdup(SLUGGING, groups))
        return (SEGREGATED if weight > 0.5 else SLUGGING), holdup
    else:
        regime = SLUGGING if ln_fr <= (ln_l1 if groups.no_slip < 0.4 else ln_l4) else DISTRIBUTED
    return regime, regime_holdup(regime, groups)


@inlined
def original_holdup(groups: Groups) -> tuple[int, float]:
    """The regime and holdup by the map of 1973."""
    x = groups.log_no_slip
    ln_l1 = -4.62 - 3.757 * x - 0.481 * x**2 - 0.0207 * x**3
    ln_l2 = 1.061 - 4.602 * x - 1.609 * x**2 - 0.179 * x**3 + 0.635e-3 * x**5
    regime = (
        SEGREGATED if groups.log_froude < ln_l1 else SLUGGING if groups.log_froude < ln_l2 else DISTRIBUTED
    )
    return regime, regime_holdup(regime, groups)


@inlined
def friction_ratio(y: float) -> float:
    """The two-phase friction factor over the no-slip one, exp(S), for y = lambda / holdup^2."""
    if 1.0 < y < 1.2:
        return 2.2 * y - 1.2
    x = max(log(y), LEAST_LOG_Y)
    return exp(x / (-0.0523 + 3.182 * x - 0.8725 * x**2 + 0.01853 * x**4))


@inlined
def payne_holdup(flow: Flow, no_slip: float, holdup: float) -> float:
    """Payne's correction. Uphill, the liquid is not let outrun the gas."""
    if flow.sine > 0.0:
        return max(PAYNE_UPHILL * holdup, no_slip)
    return PAYNE_DOWNHILL * holdup if flow.sine < 0.0 else holdup


@inlined
def pattern_of(flow: Flow, regime: int, holdup: float) -> int:
    """The member of a regime that suits the point: each regime is a family of patterns."""
    if regime == SLUGGING:
        return INTERMITTENT
    if regime == DISTRIBUTED:
        return ANNULAR if holdup < BRIDGING_HOLDUP else DISPERSED_BUBBLE
    if abs(flow.sine) > STEEPEST_STRATIFIED:
        return ANNULAR if holdup < BRIDGING_HOLDUP or flow.sine < 0.0 else INTERMITTENT
    return STRATIFIED_WAVY if wind_raises_waves(flow, holdup) else STRATIFIED_SMOOTH


@inlined
def gradient(flow: Flow, revised: bool, payne: bool) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    groups = groups_of(flow)
    velocity = flow.vsl + flow.vsg
    density = mix(groups.no_slip, flow.rho_l, flow.rho_g)
    viscosity = mix(groups.no_slip, flow.mu_l, flow.mu_g)
    no_slip_friction = darcy_loss(density, viscosity, velocity, flow.diameter, flow.roughness)

    regime, holdup = revised_holdup(groups) if revised else original_holdup(groups)
    if payne:
        holdup = payne_holdup(flow, groups.no_slip, holdup)
    holdup = bounded(flow, holdup)
    friction = no_slip_friction * friction_ratio(groups.no_slip / (holdup * holdup))
    kinetic = mix(holdup, flow.rho_l, flow.rho_g) * velocity * flow.vsg / flow.pressure
    return answer(flow, holdup, friction, kinetic, pattern_of(flow, regime, holdup))


@kernel
def beggs_brill(flow: Flow) -> Gradient:
    """The revised map, with the wall's roughness in the no-slip friction factor."""
    return gradient(flow, True, False)


@kernel
def beggs_brill_payne(flow: Flow) -> Gradient:
    """The revised map, with Payne's correction to the holdup."""
    return gradient(flow, True, True)


@kernel
def beggs_brill_1973(flow: Flow) -> Gradient:
    """The map of the first paper."""
    return gradient(flow, False, False)


@kernel
def beggs_brill_1973_payne(flow: Flow) -> Gradient:
    """The map of the first paper, with Payne's correction to the holdup."""
    return gradient(flow, False, True)
