"""A natural gas known only by its gravity and its CO2, H2S and N2."""

from typing import NamedTuple

import numpy as np

from sim._constants import AIR_MOLAR_MASS, GAS_CONSTANT, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from sim.fluid.models.compositional.components import LIBRARY

PSI = 6894.757293168
# Hall and Yarborough's equation has a two-phase loop near a reduced temperature of 1. The reduced temperature
# is eased onto this floor, over this width, so that density always rises smoothly with pressure.
LOWEST_REDUCED_TEMPERATURE, FLOOR_WIDTH = 1.05, 0.02

_ALKANES = tuple(LIBRARY[name] for name in ("C1", "C2", "C3", "nC4", "nC10"))


class GasState(NamedTuple):
    z: np.ndarray
    density: np.ndarray
    viscosity: np.ndarray
    enthalpy: np.ndarray


class NaturalGas(NamedTuple):
    """The gravity is that of the whole gas; the other three are mole fractions."""

    gravity: float
    co2: float = 0.0
    h2s: float = 0.0
    n2: float = 0.0

    @property
    def molar_mass(self) -> float:
        return self.gravity * AIR_MOLAR_MASS

    @property
    def impurities(self) -> dict[str, float]:
        return {"CO2": self.co2, "H2S": self.h2s, "N2": self.n2}

    @property
    def hydrocarbon_share(self) -> float:
        return 1.0 - self.co2 - self.h2s - self.n2

    @property
    def hydrocarbon_molar_mass(self) -> float:
        others = sum(share * LIBRARY[name].molar_mass for name, share in self.impurities.items())
        return min(max((self.molar_mass - others) / self.hydrocarbon_share, 0.016), 0.055)

    def pseudo_critical(self) -> tuple[float, float]:
        """Temperature and pressure: Sutton (1985), Kay's rule, then the Wichert-Aziz (1972) correction."""
        gravity, share = self.hydrocarbon_molar_mass / AIR_MOLAR_MASS, self.hydrocarbon_share
        temperature = share * (169.2 + 349.5 * gravity - 74.0 * gravity**2) / 1.8
        pressure = share * (756.8 - 131.0 * gravity - 3.6 * gravity**2) * PSI
        for name, fraction in self.impurities.items():
            temperature += fraction * LIBRARY[name].critical_temperature
            pressure += fraction * LIBRARY[name].critical_pressure
        acid, h2s = self.co2 + self.h2s, self.h2s
        shift = (120.0 * (acid**0.9 - acid**1.6) + 15.0 * (h2s**0.5 - h2s**4)) / 1.8
        corrected = temperature - shift
        return corrected, pressure * corrected / (temperature + h2s * (1.0 - h2s) * shift)

    def state(self, pressure: np.ndarray, temperature: np.ndarray) -> GasState:
        """The gas at states that broadcast against each other."""
        z, departure = self._real_gas(pressure, temperature)
        _, standard = self._real_gas(np.array(STANDARD_PRESSURE), np.array(STANDARD_TEMPERATURE))
        density = pressure * self.molar_mass / (z * GAS_CONSTANT * temperature)
        enthalpy = (self._ideal_enthalpy(temperature) + departure - standard) / self.molar_mass
        return GasState(z, density, lee_viscosity(temperature, density, self.molar_mass), enthalpy)

    def _real_gas(self, pressure: np.ndarray, temperature: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Z, and the enthalpy departure in J/mol."""
        critical_temperature, critical_pressure = self.pseudo_critical()
        above_floor = (temperature / critical_temperature - LOWEST_REDUCED_TEMPERATURE) / FLOOR_WIDTH
        reduced = LOWEST_REDUCED_TEMPERATURE + FLOOR_WIDTH * np.logaddexp(0.0, above_floor)
        z, departure = hall_yarborough(pressure / critical_pressure, reduced)
        return z, departure * GAS_CONSTANT * critical_temperature * reduced

    def _ideal_enthalpy(self, temperature: np.ndarray) -> np.ndarray:
        """J/mol. The hydrocarbon is taken to lie between the two alkanes nearest to it in molar mass."""
        masses = [alkane.molar_mass for alkane in _ALKANES]
        enthalpy = np.zeros_like(temperature, float)
        for alkane, alone in zip(_ALKANES, np.eye(len(masses)), strict=True):
            share = self.hydrocarbon_share * float(np.interp(self.hydrocarbon_molar_mass, masses, alone))
            enthalpy += share * alkane.ideal_enthalpy(temperature)
        for name, share in self.impurities.items():
            enthalpy += share * LIBRARY[name].ideal_enthalpy(temperature)
        return enthalpy


def hall_yarborough(
    reduced_pressure: np.ndarray, reduced_temperature: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Z by Hall and Yarborough (1973), and the enthalpy departure over RT that their equation implies.

    Fitted to the Standing-Katz chart for reduced temperatures of 1.15 to 3 and reduced pressures up to 24.
    """
    t = 1.0 / reduced_temperature
    target = 0.06125 * t * np.exp(-1.2 * (1.0 - t) ** 2) * reduced_pressure
    b = t * (14.76 - t * (9.76 - 4.58 * t))
    c = t * (90.7 - t * (242.2 - 42.4 * t))
    d = 2.18 + 2.82 * t

    # Newton's method for the reduced density y, kept inside a shrinking bracket.
    y = np.minimum(target, 0.25 * target**0.25)
    low, high = np.zeros_like(y), np.full_like(y, 0.9)
    for _ in range(60):
        free, power = 1.0 - y, c * y ** (d - 1.0)
        cube = free * free * free
        z = (1.0 + y * (1.0 + y * free)) / cube - b * y + power
        slope = (1.0 + y * (4.0 + y * (4.0 + y * (y - 4.0)))) / (cube * free) - 2.0 * b * y + d * power
        step = (target - y * z) / slope
        if np.all(np.abs(step) <= 1.0e-9 * y):
            break
        low, high = np.where(step > 0.0, y, low), np.where(step < 0.0, y, high)
        y = np.where((low <= y + step) & (y + step <= high), y + step, 0.5 * (low + high))

    # The slope of the residual Helmholtz energy in t, at constant density; y itself depends on t.
    b_slope = 14.76 - t * (19.52 - 13.74 * t)
    c_slope = 90.7 - t * (484.4 - 127.2 * t)
    n = d - 1.0
    helmholtz_slope = (
        2.4 * (1.0 - t) * (z - 1.0) - b_slope * y + y**n / n * (c_slope + 2.82 * c * (np.log(y) - 1.0 / n))
    )
    return z, t * helmholtz_slope + z - 1.0


def lee_viscosity(temperature: np.ndarray, density: np.ndarray, molar_mass: float) -> np.ndarray:
    """Gas viscosity by Lee, Gonzalez and Eakin (1966). Fitted from 38 to 171 degC and up to 550 bar."""
    rankine, grams = 1.8 * temperature, 1.0e3 * molar_mass
    k = (9.379 + 0.01607 * grams) * rankine**1.5 / (209.2 + 19.26 * grams + rankine)
    x = 3.448 + 986.4 / rankine + 0.01009 * grams
    return 1.0e-7 * k * np.exp(x * (1.0e-3 * density) ** (2.447 - 0.2224 * x))
