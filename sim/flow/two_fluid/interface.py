"""What fast gas does to a liquid layer: it raises waves, spreads it, tears it, and floods it."""

from math import sqrt

from sim._constants import GRAVITY
from sim._jit import inlined
from sim.flow.two_fluid.terms import Media, Section, capillary_length, density_difference, gas_froude

# Fitted: the interface's friction over the dry wall's with ripples alone; the scale of what grown waves
# add to that, under air; and the gas Froude number at which they are half grown.
RIPPLE_FRICTION = 1.73
WAVE_FRICTION = 16.8
WAVE_FROUDE = 0.696
AIR_OVER_WATER = 1.0 / 800.0
# Wallis (1969): a film of thickness h raises the interface's friction by the factor 1 + 300 h / D.
FILM_FRICTION = 75.0
# Fitted: the gas Froude number at which a layer has spread over half of the dry wall.
SPREAD_FROUDE = 8.12
# Fitted: the Kutateladze numbers at which about half of the liquid flows as drops, level and upright.
LEVEL_ENTRAINMENT = 49.5
UPRIGHT_ENTRAINMENT = 12.6
# Chosen: the holdup of a film too thin to tear or to spread, and the greatest share of drops.
THIN_FILM_HOLDUP = 0.003
MOST_DROPS = 0.99
# Fitted: the slip's Kutateladze number at which flooding waves are half grown; the share of the layer's
# weight that they carry when grown; and the slope below which a layer is too flat to flood.
FLOODING_KUTATELADZE = 2.73
FLOODING_LIFT = 1.06
FLOODING_SLOPE = 0.191


@inlined
def drop_share(section: Section, media: Media, holdup: float, flux: float) -> float:
    """The share of the holdup that is drops: T / (1 + T), with T = (Ku / Ku_e)^3 sqrt(rho_g / rho_l).

    Their flow over the layer's goes as the cube of the gas velocity (Pan and Hanratty, 2002), and they outrun
    the layer by the root of the density ratio. More stay aloft in an upright pipe, where none settle.
    """
    half = LEVEL_ENTRAINMENT + section.sine**2 * (UPRIGHT_ENTRAINMENT - LEVEL_ENTRAINMENT)
    entrainment = (gas_froude(media, flux, capillary_length(media)) / half) ** 3 * sqrt(
        media.rho_g / media.rho_l
    )
    entrainment *= holdup / (holdup + THIN_FILM_HOLDUP)
    return MOST_DROPS * entrainment / (1.0 + entrainment)


@inlined
def wall_spread(layer: float, climb: float, froude: float) -> float:
    """The share of the wall above a flat surface that the layer wets too: (climb + s) / (1 + s).

    s = Fr / Fr_s grows with the gas's inertia, as in Hart, Hamersma and Fortuin (1989). `climb` is 1 in a
    vertical pipe.
    """
    spread = froude / SPREAD_FROUDE * layer / (layer + THIN_FILM_HOLDUP)
    return (climb + spread) / (1.0 + spread)


@inlined
def wave_factor(media: Media, layer: float, climb: float, froude: float) -> float:
    """The interface's friction over that of the dry wall, in the form of Andritsos and Hanratty (1987).

    Waves add A (800 rho_g / rho_l)^(-1/4) H^(1/4) (1 - H)^(1/2) x / (1 + x), with x = (1 - H) (Fr / Fr_w)^2.
    They stand against gravity across the whole bore, so they grow with the gas Froude number, and dense gas
    shears their crests. Over a deep layer they have little room: they start later and stay lower.
    """
    room = 1.0 - layer
    onset = room * (froude / WAVE_FROUDE) ** 2
    height = sqrt(room * sqrt(layer * AIR_OVER_WATER * media.rho_l / media.rho_g))
    waves = WAVE_FRICTION * height * onset / (1.0 + onset)
    return (1.0 - climb) * (RIPPLE_FRICTION + waves) + climb * (1.0 + FILM_FRICTION * layer)


@inlined
def flooding_drag(section: Section, media: Media, slip: float) -> tuple[float, float]:
    """The slip force of flooding waves over the slip, and the exponent of that force on the slip.

    Gas that passes a steep layer at a Kutateladze number near 3 carries it, whatever the bore (Pushkina and
    Sorokin, 1969; Turner, Hubbard and Dukler, 1969). The force is lift (rho_l - rho_g) g sin(angle) x^4 /
    (1 + x^4), with x = Ku / Ku_f.
    """
    steep = abs(section.sine)
    per_speed = gas_froude(media, 1.0, capillary_length(media)) / FLOODING_KUTATELADZE
    x = per_speed * abs(slip)
    steep *= steep * steep / (steep * steep + FLOODING_SLOPE**2 * (1.0 - steep * steep))
    ungrown = 1.0 / (1.0 + x**4)
    drag = FLOODING_LIFT * density_difference(media) * GRAVITY * steep * per_speed * x**3 * ungrown
    return drag, max(4.0 * ungrown, 1.0)
