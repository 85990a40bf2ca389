"""Constants of the pure components.

They are those of the `chemicals` package, which takes a second to load them; a test keeps the two the same.
The ideal-gas heat capacities are from Poling, Prausnitz and O'Connell, The Properties of Gases and Liquids.
"""

from typing import NamedTuple

import numpy as np

from sim._constants import GAS_CONSTANT, STANDARD_TEMPERATURE


class Component(NamedTuple):
    """A pure substance or a petroleum fraction, in SI."""

    name: str
    molar_mass: float
    critical_temperature: float
    critical_pressure: float
    acentric_factor: float
    critical_volume: float  # m3/mol
    parachor: float  # in its customary unit, (dyn/cm)^(1/4) cm3/mol
    heat_capacity: tuple[float, ...]  # cp/R of the ideal gas, in rising powers of the temperature
    liquid_density: float | None = None  # at standard conditions, for a component that is liquid there

    def ideal_enthalpy(self, temperature: np.ndarray) -> np.ndarray:
        """J/mol of the ideal gas, from the standard temperature."""
        return GAS_CONSTANT * sum(
            term * (temperature**power - STANDARD_TEMPERATURE**power) / power
            for power, term in enumerate(self.heat_capacity, 1)
        ) + np.zeros_like(temperature)


# Poling's coefficients of cp/R, scaled as he prints them: by 1, 1e3, 1e5, 1e8 and 1e11.
_HEAT_CAPACITIES = {
    "N2": (3.539, -0.261, 0.007, 0.157, -0.099),
    "CO2": (3.259, 1.356, 1.502, -2.374, 1.056),
    "H2S": (4.266, -3.438, 1.319, -1.331, 0.488),
    "H2": (2.883, 3.681, -0.772, 0.692, -0.213),
    "He": (2.5, 0.0, 0.0, 0.0, 0.0),
    "O2": (3.63, -1.794, 0.658, -0.6, 0.179),
    "Ar": (2.5, 0.0, 0.0, 0.0, 0.0),
    "C1": (4.568, -8.975, 3.631, -3.407, 1.091),
    "C2": (4.178, -4.427, 5.66, -6.651, 2.487),
    "C3": (3.847, 5.131, 6.011, -7.893, 3.079),
    "iC4": (3.351, 17.883, 5.477, -8.1, 3.243),
    "nC4": (5.547, 5.536, 8.057, -10.571, 4.134),
    "iC5": (1.959, 38.191, 2.434, -5.175, 2.165),
    "nC5": (7.554, -0.368, 11.846, -14.939, 5.753),
    "nC6": (8.831, -0.166, 14.302, -18.314, 7.124),
    "nC7": (9.634, 4.156, 15.494, -20.066, 7.77),
    "nC8": (10.824, 4.983, 17.751, -23.137, 8.98),
    "nC9": (12.152, 4.575, 20.416, -26.777, 10.465),
    "nC10": (13.467, 4.139, 23.127, -30.477, 11.97),
}
_SCALES = (1.0, 1.0e-3, 1.0e-5, 1.0e-8, 1.0e-11)

# g/mol, K, bar, acentric factor, cm3/mol, parachor, and kg/m3 of the standard liquid.
_CONSTANTS = {
    "N2": (28.0134, 126.192, 33.958, 0.0372, 89.41, 41.0, None),
    "CO2": (44.0095, 304.1282, 73.773, 0.22394, 94.12, 78.0, None),
    "H2S": (34.0809, 373.1, 90, 0.1005, 98.14, 80.1, None),
    "H2": (2.0159, 33.145, 12.964, -0.219, 64.48, 34.0, None),
    "He": (4.0026, 5.1953, 2.2832, -0.3836, 57.53, 20.5, None),
    "O2": (31.9988, 154.581, 50.43, 0.0222, 73.37, 53.0, None),
    "Ar": (39.9480, 150.687, 48.63, -0.00219, 74.59, 54.0, None),
    "C1": (16.0425, 190.564, 45.992, 0.01142, 98.63, 77.0, None),
    "C2": (30.0690, 305.322, 48.722, 0.0995, 145.84, 108.0, None),
    "C3": (44.0956, 369.89, 42.512, 0.1521, 200.00, 150.3, None),
    "iC4": (58.1222, 407.81, 36.29, 0.184, 257.75, 181.5, None),
    "nC4": (58.1222, 425.125, 37.96, 0.201, 254.92, 189.9, None),
    "iC5": (72.1488, 460.35, 33.78, 0.2274, 305.72, 225.0, 624.9),
    "nC5": (72.1488, 469.7, 33.675, 0.251, 311.53, 231.5, 631.1),
    "nC6": (86.1754, 507.82, 30.441, 0.3, 369.55, 271.0, 664.3),
    "nC7": (100.2019, 540.2, 27.3573, 0.349, 429.18, 312.5, 688.2),
    "nC8": (114.2285, 568.74, 24.8359, 0.398, 492.37, 351.5, 706.9),
    "nC9": (128.2551, 594.55, 22.81, 0.4433, 552.49, 393.0, 722.2),
    "nC10": (142.2817, 617.7, 21.03, 0.4884, 609.76, 433.5, 734.4),
}

LIBRARY = {
    name: Component(
        name,
        1.0e-3 * mass,
        temperature,
        1.0e5 * pressure,
        acentric,
        1.0e-6 * volume,
        parachor,
        tuple(term * scale for term, scale in zip(_HEAT_CAPACITIES[name], _SCALES, strict=True)),
        density,
    )
    for name, (mass, temperature, pressure, acentric, volume, parachor, density) in _CONSTANTS.items()
}
