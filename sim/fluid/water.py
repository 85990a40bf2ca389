"""Free water. It neither evaporates nor dissolves gas, and salt changes only its density."""

from typing import NamedTuple

import numpy as np

from sim._constants import STANDARD_PRESSURE, STANDARD_TEMPERATURE, ZERO_CELSIUS
from sim.diagnostics.record import Diagnostic

HEAT_CAPACITY = 4186.0
COMPRESSIBILITY = 4.4e-10
DENSEST_GAS = 400.0  # kg/m3; the tension correlation has no data for a denser gas
# Supercooled water is given the density and viscosity that it has here.
COLDEST = 253.15


class Water(NamedTuple):
    """The fields are those of the property table."""

    water_density: np.ndarray
    water_viscosity: np.ndarray
    water_tension: np.ndarray
    water_enthalpy: np.ndarray


def kell_density(temperature: np.ndarray | float) -> np.ndarray:
    """Pure water at one atmosphere, by Kell (1975). Fitted from 0 to 150 degC, and good to 1% at 250 degC."""
    celsius = np.maximum(temperature, COLDEST) - ZERO_CELSIUS
    terms = [-280.54253e-12, 105.56302e-9, -46.170461e-6, -7.9870401e-3, 16.945176, 999.83952]
    return np.polyval(terms, celsius) / (1.0 + 16.879850e-3 * celsius)


def vogel_viscosity(temperature: np.ndarray) -> np.ndarray:
    """Pure water, by Vogel's equation: within 2.5% from 0 to 250 degC."""
    return 2.414e-5 * 10.0 ** (247.8 / (np.maximum(temperature, COLDEST) - 140.0))


def sutton_tension(temperature: np.ndarray, density_difference: np.ndarray) -> np.ndarray:
    """Tension between water and natural gas, by Sutton (2009)."""
    rankine = 1.8 * np.maximum(temperature, COLDEST)
    exponent = 0.821976 - 1.83785e-3 * rankine + 1.34016e-6 * rankine**2
    return 1.0e-3 * ((1.53988e-3 * density_difference + 2.08339) / (rankine / 302.881) ** exponent) ** 3.6667


def free_water(
    pressure: np.ndarray, temperature: np.ndarray, standard_density: float, gas_density: np.ndarray
) -> Water:
    """Water of this density at standard conditions, in contact with a gas of this density."""
    excess = pressure - STANDARD_PRESSURE
    pure = kell_density(temperature)
    volume = kell_density(STANDARD_TEMPERATURE) / (standard_density * pure)
    expansivity = np.log(kell_density(temperature - 0.5) / kell_density(temperature + 0.5))
    # Held at zero below the density maximum, so that enthalpy rises with temperature at any pressure.
    work = volume * (1.0 - temperature * np.maximum(expansivity, 0.0)) * excess
    return Water(
        (1.0 + COMPRESSIBILITY * excess) / volume,
        vogel_viscosity(temperature),
        sutton_tension(temperature, pure - np.minimum(gas_density, DENSEST_GAS)),
        HEAT_CAPACITY * (temperature - STANDARD_TEMPERATURE) + work,
    )


def freezing_warnings(temperature: np.ndarray, water: float) -> list[str]:
    """A warning if a stream with this water fraction gets cold enough for ice."""
    coldest = temperature.min() - ZERO_CELSIUS
    if water > 0.0 and coldest < -0.5:
        return [Diagnostic("water_below_freezing", temperature=temperature.min())]
    return []
