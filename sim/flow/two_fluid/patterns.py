"""The name of the pattern that the closures describe. It labels a result and never changes one.

The criteria are of the kind that Barnea (1987) unified, applied to the model's own holdup.
"""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inlined, inner
from sim.flow.conditions import (
    ANNULAR,
    BUBBLE,
    DISPERSED_BUBBLE,
    GAS,
    INTERMITTENT,
    LIQUID,
    STRATIFIED_SMOOTH,
    STRATIFIED_WAVY,
    Flow,
)
from sim.flow.two_fluid.blend import slug_transition_holdup
from sim.flow.two_fluid.terms import (
    Media,
    Section,
    bubble_speed,
    capillary_length,
    gas_froude,
    section_and_media,
)

# Fitted: an observer sees slugs this much holdup before the flow is half mixed.
FIRST_SLUGS = 0.11
# Fitted: the gas Froude number, and the layer's own, at which liquid is thrown over the top of the pipe.
ANNULAR_FROUDE = 0.45
THROWING_FROUDE = 10.0
# Fitted: the scale of the turbulence that breaks the gas into small bubbles.
BREAKUP = 3.38
# Barnea (1987): small bubbles pack no closer than this.
DENSEST_BUBBLES = 0.52
# Taitel, Barnea and Dukler (1980): bubbly flow needs a steep pipe and a void below this.
BUBBLY_SINE = 0.87
BUBBLY_VOID = 0.25
# Fitted: a pipe is narrow below this many capillary lengths (they give 19), and its bubbles merge sooner.
BUBBLY_BORE = 18.0
NARROW_BUBBLY_VOID = 0.09
# Barnea (1987): a layer that runs downhill is wavy above this Froude number, whatever the gas does.
ROLL_WAVE_FROUDE = 1.5
# Chosen: the gas ripples the surface above this Kutateladze number, about 4 m/s for air over water.
RIPPLE_KUTATELADZE = 0.85


@inlined
def first_slugs(sine: float) -> float:
    """How far below the transition holdup slugs are first seen. A vertical falling film has no margin."""
    return FIRST_SLUGS * (1.0 + min(sine, 0.0))


@inlined
def _dispersed(flow: Flow, media: Media) -> bool:
    """Whether turbulence keeps the bubbles too small to merge: Hinze's size against the capillary length."""
    flux = flow.vsl + flow.vsg
    gas_share = flow.vsg / flux
    if gas_share > DENSEST_BUBBLES:
        return False
    # Both sides are raised to the power 5/2, and the friction factor is taken into the fitted scale.
    crowding = 1.0 + 4.15 / 0.725 * sqrt(gas_share)
    turbulence = (flux / (BREAKUP * bubble_speed(media))) ** 3 * capillary_length(media) / flow.diameter
    return turbulence > crowding**2 * sqrt(crowding)


@inlined
def _annular(flow: Flow, section: Section, media: Media, holdup: float) -> bool:
    """Whether the gas, or the layer's own speed, carries liquid over the top against gravity."""
    lift = (gas_froude(media, flow.vsg, section.diameter) / ANNULAR_FROUDE) ** 2 * sqrt(holdup)
    throw = (flow.vsl / (holdup * THROWING_FROUDE)) ** 2 / (GRAVITY * section.diameter)
    return lift + throw > section.cosine


@inner
def pattern_at(flow: Flow, holdup: float) -> int:
    """The pattern of a flow with this holdup."""
    if holdup >= 1.0:
        return LIQUID
    if holdup <= 0.0:
        return GAS
    section, media = section_and_media(flow)
    flux = flow.vsl + flow.vsg
    capillary = capillary_length(media)
    if flux > 0.0 and _dispersed(flow, media):
        return DISPERSED_BUBBLE
    if holdup > slug_transition_holdup(section, media, flux) - first_slugs(flow.sine):
        limit = BUBBLY_VOID if flow.diameter > BUBBLY_BORE * capillary else NARROW_BUBBLY_VOID
        return BUBBLE if abs(flow.sine) > BUBBLY_SINE and holdup > 1.0 - limit else INTERMITTENT
    if _annular(flow, section, media, holdup):
        return ANNULAR
    rolling = (
        flow.sine < 0.0 and (flow.vsl / holdup) ** 2 > ROLL_WAVE_FROUDE**2 * GRAVITY * flow.diameter * holdup
    )
    blown = gas_froude(media, flow.vsg / (1.0 - holdup), capillary) > RIPPLE_KUTATELADZE
    return STRATIFIED_WAVY if rolling or blown else STRATIFIED_SMOOTH
