"""Stratified and annular flow: a liquid layer on the wall, under a core of gas and drops.

As the gas speeds up, waves roughen the layer and drops are torn from it.
Both are smooth functions of the volume flux, so there is no switch between patterns.
"""

from math import pi, sqrt

from sim._constants import GRAVITY
from sim._jit import inlined
from sim.flow.friction import LAMINAR_REYNOLDS, darcy_factor
from sim.flow.two_fluid.interface import drop_share, flooding_drag, wall_spread, wave_factor
from sim.flow.two_fluid.terms import (
    Force,
    Forces,
    Media,
    Motion,
    Section,
    density_difference,
    flat_interface,
    gas_froude,
)

# The fastest that a layer under drops may run against the flow, over sqrt(g D).
MOST_BACKFLOW = 2.0
# The hydraulic diameter, in m, below which a film's friction rises no more. It bounds the drag's stiffness.
THINNEST_FILM = 2.0e-5


@inlined
def _layer_shear(section: Section, media: Media, speed: float, bore: float) -> tuple[float, float]:
    """The layer's wall stress over its velocity, and the exponent of that stress on velocity.

    Waves stir a layer, so its friction passes from laminar to Altshul's turbulent law without a jump.
    """
    viscous = media.mu_l / (media.rho_l * bore)
    laminar = 64.0 * viscous
    rough = min(section.roughness / bore, 0.1) * speed
    turbulent = 0.11 * sqrt(speed * sqrt(speed * (rough + 68.0 * viscous)))
    both = laminar * laminar + turbulent * turbulent
    return 0.125 * media.rho_l * sqrt(both), 1.0 + 0.8 * turbulent * turbulent / both


@inlined
def separated_forces(section: Section, media: Media, motion: Motion) -> Forces:
    """The wall and slip forces of separated flow."""
    diameter, u_gas = section.diameter, motion.u_gas
    drops = drop_share(section, media, motion.holdup, motion.flux) * motion.liquid_presence
    # In a sudden gust the liquid has yet to speed up. Were it nearly all drops at once, the rest would have
    # to run backward, and its friction would drive the gas on.
    fastest = max(abs(u_gas), abs(motion.u_liquid)) + MOST_BACKFLOW * sqrt(GRAVITY * diameter)
    drops = min(drops, max(1.0 - abs(u_gas - motion.u_liquid) / fastest, 0.0))
    layer = motion.holdup * (1.0 - drops)
    core = 1.0 - layer
    # The drops move with the gas, so the layer lags it by more than the liquid as a whole does.
    lag = 1.0 / (1.0 - drops)
    slip = (u_gas - motion.u_liquid) * lag
    u_layer = u_gas - slip

    # Perimeters are shares of the circumference; a stress on all of it is 4 / D in force per volume.
    # Near the vertical the layer climbs the wall, until it is an even annulus.
    climb = section.sine**8
    wetted, width = flat_interface(layer)
    froude = gas_froude(media, motion.flux, diameter)
    spread = wall_spread(layer, climb, froude)
    wetted += spread * (1.0 - wetted)
    interface = (1.0 - spread) * width / pi + spread * sqrt(core)
    per_volume = 4.0 / diameter

    shear, layer_power = _layer_shear(section, media, abs(u_layer), diameter * layer / wetted + THINNEST_FILM)
    on_layer = per_volume * wetted * shear

    core_bore = diameter * core / (1.0 - wetted + interface)
    viscous = media.mu_g / (media.rho_g * core_bore)
    speed = max(abs(u_gas), abs(slip), viscous)
    factor = darcy_factor(speed / viscous, section.roughness / core_bore)
    core_power = 1.0 if speed < LAMINAR_REYNOLDS * viscous else 1.9
    inertia = 0.125 * per_volume * (media.rho_g + density_difference(media) * drops * motion.holdup / core)
    on_core = inertia * factor * speed * (1.0 - wetted * motion.liquid_presence)
    between = inertia * max(factor * abs(slip), 64.0 * viscous) * interface
    between *= wave_factor(media, layer, climb, froude)

    # An absent phase has no wall friction. That friction ties it to the other phase instead.
    tie = (1.0 - motion.liquid_presence) * on_layer + (1.0 - motion.gas_presence) * on_core
    on_layer *= motion.liquid_presence
    on_core *= motion.gas_presence

    core_slope = core_power * on_core
    layer_slope = layer_power * on_layer
    flooding, flooding_power = flooding_drag(section, media, slip)
    slip_slope = ((2.0 * between + tie) / (core * layer) + flooding_power * flooding) * lag
    between += flooding * core * layer
    # The core's buoyancy is less than the gas's by the drops that it carries.
    load = core / (1.0 - motion.holdup)
    return Forces(
        Force(
            on_core * u_gas + on_layer * u_layer, core_slope - layer_slope * drops * lag, layer_slope * lag
        ),
        Force(
            load
            * (on_core * u_gas / core - on_layer * u_layer / layer + (between + tie) * slip / (core * layer)),
            load * (core_slope / core + layer_slope * drops * lag / layer + slip_slope),
            -load * (layer_slope * lag / layer + slip_slope),
        ),
    )
