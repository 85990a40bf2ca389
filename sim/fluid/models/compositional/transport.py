"""Viscosity and surface tension of the phases of a mixture."""

import numpy as np

from sim._constants import STANDARD_PRESSURE
from sim.fluid.models.compositional.mixture import Mixture, Phase

# The fourth-degree polynomial was fitted up to about here, and soars beyond it.
HIGHEST_REDUCED_DENSITY = 4.0


def _viscosity_parameter(temperature: np.ndarray, pressure: np.ndarray, molar_mass: np.ndarray) -> np.ndarray:
    return temperature ** (1 / 6) / (np.sqrt(1.0e3 * molar_mass) * (pressure / STANDARD_PRESSURE) ** (2 / 3))


def lohrenz_bray_clark(mixture: Mixture, phase: Phase, temperature: np.ndarray) -> np.ndarray:
    """Lohrenz, Bray and Clark (1964): Stiel-Thodos dilute gases, and a term in the reduced density."""
    constants = [
        mixture.constant(name) for name in ("critical_temperature", "critical_pressure", "molar_mass")
    ]
    distinct, index = np.unique(temperature, return_inverse=True)
    reduced = distinct[:, None] / constants[0]
    hot = 17.78e-5 * (4.58 * np.maximum(reduced, 1.5) - 1.67) ** 0.625
    pure = np.where(reduced <= 1.5, 34.0e-5 * reduced**0.94, hot) / _viscosity_parameter(*constants)
    weights = phase.fractions * np.sqrt(constants[2])
    dilute = (weights * pure[index]).sum(axis=1) / weights.sum(axis=1)

    density = phase.density / phase.molar_mass * (phase.fractions @ mixture.constant("critical_volume"))
    terms = [0.0093324, -0.040758, 0.058533, 0.023364, 0.1023]
    dense = np.polyval(terms, np.minimum(density, HIGHEST_REDUCED_DENSITY)) ** 4 - 1.0e-4
    return 1.0e-3 * (dilute + dense / _viscosity_parameter(*(phase.fractions @ each for each in constants)))


def parachor_density(mixture: Mixture, phase: Phase) -> np.ndarray:
    """The liquid's value less the gas's, to the fourth power, is Weinaug and Katz's tension in N/m."""
    moles_per_cm3 = 1.0e-6 * phase.density / phase.molar_mass
    return 1.0e-3**0.25 * moles_per_cm3 * (phase.fractions @ mixture.constant("parachor"))
