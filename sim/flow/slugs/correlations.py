"""Correlations for hydrodynamic slugs. Arguments are SI scalars or arrays; `flux` is vsl + vsg."""

from typing import Any

import numpy as np

from sim._constants import GRAVITY

FOOT, INCH = 0.3048, 0.0254
# Brill and others (1981): at Prudhoe Bay the logarithm of slug length has this standard deviation.
LENGTH_SPREAD = 0.5
ONE_IN_A_THOUSAND = 3.0902  # standard deviations
# The shortest stable slugs, in diameters: Dukler and Hubbard (1975) level, Taitel and others (1980) upward.
LEVEL_LENGTH, UPWARD_LENGTH = 30.0, 16.0
STEEP = 0.5**0.5  # the sine of 45 degrees


def gregory_scott(diameter: Any, vsl: Any, flux: Any, sine: Any = 0.0) -> Any:
    """Frequency in 1/s by Gregory and Scott (1969), from level pipes of 19 and 35 mm."""
    return 0.0226 * (vsl / (GRAVITY * diameter) * (19.75 / flux + flux)) ** 1.2


def heywood_beggs(diameter: Any, vsl: Any, flux: Any, sine: Any = 0.0) -> Any:
    """Frequency in 1/s by the formula known as Heywood and Beggs's (1979), from a level pipe of 42 mm."""
    return 0.0434 * (vsl / flux * (2.02 / diameter + flux**2 / (GRAVITY * diameter))) ** 1.02


def zabaras(diameter: Any, vsl: Any, flux: Any, sine: Any = 0.0) -> Any:
    """Frequency in 1/s by Zabaras (2000), from 25 to 200 mm pipes. Slopes are held to 0 to 11 degrees."""
    slope = np.clip(sine, 0.0, np.sin(np.radians(11.0)))
    return gregory_scott(diameter, vsl, flux) * (0.836 + 2.75 * slope**0.25)


def brill(diameter: Any, flux: Any) -> Any:
    """Mean length by Brill and others (1981), from lines of 4 to 16 in."""
    return FOOT * np.exp(-2.663 + 5.441 * np.sqrt(_log_inches(diameter)) + 0.059 * np.log(flux / FOOT))


def norris(diameter: Any, flux: Any = None) -> Any:
    """Mean length by Norris (1982), who adds a 24 in line to Brill's data and drops the velocity."""
    return FOOT * np.exp(-2.099 + 4.859 * np.sqrt(_log_inches(diameter)))


def scott_shoham_brill(diameter: Any, flux: Any = None) -> Any:
    """Mean length by Scott, Shoham and Brill (1989), from lines of up to 24 in."""
    return FOOT * np.exp(-25.4144 + 28.4948 * _log_inches(diameter) ** 0.1)


def _log_inches(diameter: Any) -> Any:
    return np.log(np.maximum(diameter / INCH, 1.0))


FREQUENCIES = {"gregory_scott": gregory_scott, "heywood_beggs": heywood_beggs, "zabaras": zabaras}
LENGTHS = {"brill": brill, "scott_shoham_brill": scott_shoham_brill, "norris": norris}


def mean_length(name: str, diameter: Any, flux: Any, sine: Any = 0.0) -> Any:
    """A correlation's length, but no less than a stable slug's. Slugs do not grow in steep pipe."""
    grown = np.maximum(LENGTHS[name](diameter, flux), LEVEL_LENGTH * diameter)
    return np.where(np.abs(sine) > STEEP, UPWARD_LENGTH * diameter, grown)


def longest_in_a_thousand(length: Any) -> Any:
    """The length that one slug in a thousand exceeds. `length` is the log-normal's centre."""
    return length * np.exp(ONE_IN_A_THOUSAND * LENGTH_SPREAD)


def body_holdup(flux: Any) -> Any:
    """The liquid share of a slug's body by Gregory, Nicholson and Aziz (1978), and at least Barnea's 0.48."""
    return np.maximum(1.0 / (1.0 + (flux / 8.66) ** 1.39), 0.48)


def slug_velocity(diameter: Any, flux: Any, sine: Any = 0.0) -> Any:
    """The speed at which a slug travels: 1.2 times the flux, plus Bendiksen's (1984) drift.

    Slow flow has a factor of 1.05 in level pipe, and a drift along it. The greater of the two laws holds.
    """
    wave = np.sqrt(GRAVITY * diameter)
    slow = (1.05 + 0.15 * sine**2) * flux + wave * (0.35 * sine + 0.54 * np.sqrt(1.0 - sine**2))
    return np.maximum(slow, 1.2 * flux + 0.35 * wave * sine)


def bend_force(density: Any, diameter: Any, velocity: Any, angle: float) -> Any:
    """The force in N that turns a slug through `angle` radians: rho A v^2 2 sin(angle / 2)."""
    return density * 0.25 * np.pi * diameter**2 * velocity**2 * 2.0 * np.sin(0.5 * angle)
