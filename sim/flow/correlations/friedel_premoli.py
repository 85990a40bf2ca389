"""The friction of Friedel (1979) with the holdup of Premoli, Francesco and Prina (1970).

Both are fits to large banks of data, mostly steam-water, air-water and refrigerants in small tubes.
"""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inner, kernel
from sim.flow.conditions import (
    Flow,
    Gradient,
)
from sim.flow.correlations.mixture import (
    is_one_fluid,
    mass_flux,
    one_fluid,
    separated_answer,
)
from sim.flow.friction import darcy_loss
from sim.flow.maps.barnea import barnea_pattern


@inner
def friedel_friction(flow: Flow) -> float:
    """The loss of the whole mass flux as liquid, times E + 3.24 F H / (Fr^0.0454 We^0.035)."""
    flux, velocity = mass_flux(flow), flow.vsl + flow.vsg
    quality = flow.rho_g * flow.vsg / flux
    wetness = flow.rho_l * flow.vsl / flux
    all_liquid = darcy_loss(flow.rho_l, flow.mu_l, flux / flow.rho_l, flow.diameter, flow.roughness)
    all_gas = darcy_loss(flow.rho_g, flow.mu_g, flux / flow.rho_g, flow.diameter, flow.roughness)
    viscosities = min(flow.mu_g / flow.mu_l, 1.0)

    e = wetness**2 + quality**2 * all_gas / all_liquid
    f = quality**0.78 * wetness**0.224
    h = (flow.rho_l / flow.rho_g) ** 0.91 * viscosities**0.19 * (1.0 - viscosities) ** 0.7
    froude = velocity**2 / (GRAVITY * flow.diameter)
    weber = flux * velocity * flow.diameter / flow.sigma
    return all_liquid * (e + 3.24 * f * h / (froude**0.0454 * weber**0.035))


@inner
def premoli_holdup(flow: Flow) -> float:
    """From the slip ratio 1 + E1 sqrt(y / (1 + y E2) - y E2), which is 1 where the root has no value."""
    flux = mass_flux(flow)
    reynolds = flux * flow.diameter / flow.mu_l
    weber = flux**2 * flow.diameter / (flow.sigma * flow.rho_l)
    e1 = 1.578 * reynolds**-0.19 * (flow.rho_l / flow.rho_g) ** 0.22
    e2 = 0.0273 * weber * reynolds**-0.51 * (flow.rho_l / flow.rho_g) ** -0.08
    y = flow.vsg / flow.vsl
    slip_ratio = 1.0 + e1 * sqrt(max(y / (1.0 + y * e2) - y * e2, 0.0))
    return slip_ratio / (slip_ratio + y)


@kernel
def friedel_premoli(flow: Flow) -> Gradient:
    if is_one_fluid(flow):
        return one_fluid(flow)
    return separated_answer(flow, premoli_holdup(flow), friedel_friction(flow), barnea_pattern(flow))
