"""Transition criteria that several maps share."""

from math import cos, pi, sqrt

from sim._constants import GRAVITY
from sim._jit import inlined, inner
from sim.flow.conditions import Flow
from sim.flow.correlations.mixture import cosine

# Barnea (1986): a film bridges the pipe when it holds half the liquid of the leanest slug, 0.48.
BRIDGING_HOLDUP = 0.24
# Spheres in a cubic lattice fill this share of space, so no bubbly flow holds more gas.
PACKED_VOID = 0.52
# Bubbles that are not broken up merge into slugs at this void.
MERGING_VOID = 0.25
# Jeffreys' sheltering coefficient, as Taitel and Dukler (1976) take it.
SHELTERING = 0.01


@inlined
def wind_raises_waves(flow: Flow, holdup: float) -> bool:
    """Jeffreys' criterion: u_g^2 >= 4 nu_l (rho_l - rho_g) g cos / (s rho_g u_l)."""
    damping = 4.0 * flow.mu_l / flow.rho_l * (flow.rho_l - flow.rho_g) * GRAVITY * cosine(flow)
    return SHELTERING * flow.rho_g * flow.vsg**2 * flow.vsl >= damping * holdup * (1.0 - holdup) ** 2


@inlined
def level_of(half_angle: float) -> float:
    """The depth, in diameters, of a layer that wets twice `half_angle` of the wall."""
    return 0.5 * (1.0 - cos(half_angle))


@inner
def waves_grow(flow: Flow, holdup: float, level: float) -> bool:
    """The Kelvin-Helmholtz limit of layers: u_g > (1 - h/D) sqrt((rho_l - rho_g) g cos A_g / (rho_g S_i))."""
    gas_depth = pi / 4.0 * flow.diameter * (1.0 - holdup) / (2.0 * sqrt(level * (1.0 - level)))
    restoring = (flow.rho_l - flow.rho_g) * GRAVITY * cosine(flow) * gas_depth
    return flow.vsg / (1.0 - holdup) > (1.0 - level) * sqrt(restoring / flow.rho_g)


@inner
def bubble_rise(flow: Flow) -> float:
    """The velocity of a bubble through still liquid, by Harmathy (1960)."""
    return 1.53 * sqrt(sqrt(GRAVITY * (flow.rho_l - flow.rho_g) * flow.sigma) / flow.rho_l)


@inlined
def void_is_below(flow: Flow, void: float, slip: float) -> bool:
    """Whether gas that runs `slip` m/s faster than the liquid fills less than `void` of the pipe."""
    return flow.vsl > flow.vsg * (1.0 - void) / void - (1.0 - void) * slip


@inner
def turbulence_disperses(flow: Flow) -> bool:
    """Whether eddies break the gas into bubbles too small to merge, by Taitel, Barnea and Dukler (1980)."""
    buoyancy = GRAVITY * (flow.rho_l - flow.rho_g) / flow.rho_l
    least = 4.0 * flow.diameter**0.429 * (flow.sigma / flow.rho_l) ** 0.089 * buoyancy**0.446
    return flow.vsl + flow.vsg >= least / (flow.mu_l / flow.rho_l) ** 0.072
