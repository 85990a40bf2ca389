"""Black-oil correlations. Arguments and results are in SI; the formulas are in their authors' field units.

A gas-oil ratio is in Sm3/Sm3, and gas gravity is relative to air.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sim._constants import STANDARD_PRESSURE, STANDARD_TEMPERATURE, ZERO_CELSIUS
from sim.fluid.models.black_oil.natural_gas import PSI

SCF_PER_STB = 5.6146  # in one Sm3/Sm3
WATER_AT_60F = 999.016

# Beggs and Robinson's formula goes to infinity at 0 degF, and is already 100 times too high on the seabed.
# Below their coldest data it is continued along an ASTM D341 line of the slope usual for crude oils.
COLDEST_VISCOSITY_DATA, WALTHER_SLOPE = 294.26, 3.5
THICKEST_OIL = 1.0e4  # Pa s

Values = np.ndarray | float


def _fahrenheit(temperature: Values) -> np.ndarray:
    return 1.8 * np.asarray(temperature) - 459.67


def specific_gravity(api: float) -> float:
    return 141.5 / (131.5 + api)


def standing_solution_gor(pressure: Values, temperature: Values, api: float, gravity: float) -> np.ndarray:
    """Standing (1947), in his later algebraic form."""
    solubility = 10.0 ** (0.0125 * api - 0.00091 * _fahrenheit(temperature))
    return gravity * ((pressure / PSI / 18.2 + 1.4) * solubility) ** (1.0 / 0.83) / SCF_PER_STB


def standing_volume_factor(gor: Values, temperature: Values, api: float, gravity: float) -> np.ndarray:
    """Standing (1947). Below 60 degF, where the formula soon has no value, it goes on along its tangent."""
    fahrenheit = _fahrenheit(temperature)
    group = SCF_PER_STB * gor * np.sqrt(gravity / specific_gravity(api)) + 1.25 * np.maximum(fahrenheit, 60.0)
    return 0.9759 + 1.2e-4 * group**0.2 * (group + 1.2 * 1.25 * np.minimum(fahrenheit - 60.0, 0.0))


def vasquez_beggs_solution_gor(
    pressure: Values, temperature: Values, api: float, gravity: float
) -> np.ndarray:
    """Vasquez and Beggs (1980). The gas gravity is taken to be that at their 100 psig separator."""
    c1, c2, c3 = (0.0362, 1.0937, 25.724) if api <= 30.0 else (0.0178, 1.187, 23.931)
    return c1 * gravity * (pressure / PSI) ** c2 * np.exp(c3 * api / (1.8 * temperature)) / SCF_PER_STB


def vasquez_beggs_volume_factor(gor: Values, temperature: Values, api: float, gravity: float) -> np.ndarray:
    """Vasquez and Beggs (1980)."""
    c1, c2, c3 = (4.677e-4, 1.751e-5, -1.811e-8) if api <= 30.0 else (4.67e-4, 1.1e-5, 1.337e-9)
    dissolved = SCF_PER_STB * gor
    return 1.0 + c1 * dissolved + (_fahrenheit(temperature) - 60.0) * api / gravity * (c2 + c3 * dissolved)


class Correlation(NamedTuple):
    """A pair of formulas, and the limits of the data behind them."""

    title: str
    solution_gor: Callable[[Values, Values, float, float], np.ndarray]
    volume_factor: Callable[[Values, Values, float, float], np.ndarray]
    api: tuple[float, float]
    highest_gor: float
    hottest: float


CORRELATIONS = {
    "standing": Correlation(
        "Standing", standing_solution_gor, standing_volume_factor, (16.5, 63.8), 254, 399
    ),
    "vasquez_beggs": Correlation(
        "Vasquez-Beggs", vasquez_beggs_solution_gor, vasquez_beggs_volume_factor, (15.3, 59.5), 392, 419
    ),
}


def beggs_robinson_viscosity(gor: Values, temperature: Values, api: float) -> np.ndarray:
    """Saturated oil, by Beggs and Robinson (1975). Fitted from 21 to 146 degC and 16 to 58 API."""
    fitted = np.maximum(temperature, COLDEST_VISCOSITY_DATA)
    x = 10.0 ** (3.0324 - 0.02023 * api) * _fahrenheit(fitted) ** -1.163
    dead = 10.0 ** (x * (fitted / temperature) ** WALTHER_SLOPE) - 1.0
    dead /= 1.0 + 1.0e-3 * dead / THICKEST_OIL
    dissolved = SCF_PER_STB * gor
    return 1.0e-3 * 10.715 * (dissolved + 100.0) ** -0.515 * dead ** (5.44 * (dissolved + 150.0) ** -0.338)


def vasquez_beggs_thickening(pressure: np.ndarray) -> np.ndarray:
    """The exponent on pressure over bubble point in the viscosity of undersaturated oil, held at its peak."""
    psia = np.minimum(pressure / PSI, 1.187 / 8.98e-5)
    return 2.6 * psia**1.187 * np.exp(-11.513 - 8.98e-5 * psia)


def standing_compressibility(density: np.ndarray) -> np.ndarray:
    """1/Pa of an oil at its bubble point, from its density there, by Standing (1974)."""
    return 1.0e-6 / PSI * np.exp((79.1 - density / 16.01846) / 12.938)


def abdul_majeed_tension(gor: Values, temperature: Values, api: float) -> np.ndarray:
    """Tension between gas and oil, by Abdul-Majeed and Abu Al-Soof (2000)."""
    dead = 1.0e-3 * (1.17013 - 1.694e-3 * _fahrenheit(temperature)) * (38.085 - 0.259 * api)
    return dead * (0.056379 + 0.94362 * np.exp(-3.8491e-3 * SCF_PER_STB * gor))


def cragoe_molar_mass(api: float) -> float:
    """kg/mol of a stock-tank oil, by Cragoe (1929). Held at its value for 15 API in heavier oils."""
    return 6.084 / (max(api, 15.0) - 5.9)


def dead_oil_enthalpy(pressure: np.ndarray, temperature: np.ndarray, density: float) -> np.ndarray:
    """J/kg from standard conditions, for an oil of this standard density: cp dT + v (1 - T beta) dp.

    The heat capacity is Cragoe's (1929), and the expansivity that of crude oils in ASTM D1250.
    """
    mean_celsius = 0.5 * (temperature + STANDARD_TEMPERATURE) - ZERO_CELSIUS
    heat_capacity = (1685.0 + 3.39 * mean_celsius) / np.sqrt(density / WATER_AT_60F)
    expansivity = 613.97 / max(density, 600.0) ** 2
    work = (1.0 - STANDARD_TEMPERATURE * expansivity) / density * (pressure - STANDARD_PRESSURE)
    return heat_capacity * (temperature - STANDARD_TEMPERATURE) + work
