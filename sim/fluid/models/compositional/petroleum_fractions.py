"""The constants of a pseudo-component, from its gravity, boiling point and molar mass.

The correlations are in their authors' units: degrees Rankine, psia and g/mol.
"""

import math

import numpy as np

from sim._constants import GAS_CONSTANT, STANDARD_PRESSURE
from sim.case.schema.fluids import PseudoComponent
from sim.fluid.models.black_oil.correlations import WATER_AT_60F
from sim.fluid.models.black_oil.natural_gas import PSI
from sim.fluid.models.compositional.components import Component

BTU_PER_LB_RANKINE = 4186.8
CUBIC_FEET_PER_LBMOL = 6.242796e-5


def soreide_boiling_point(grams: np.ndarray | float, gravity: float) -> np.ndarray:
    """Soreide (1989)."""
    decay = np.exp(-4.922e-3 * grams - 4.7685 * gravity + 3.462e-3 * grams * gravity)
    return 1928.3 - 1.695e5 * grams**-0.03522 * gravity**3.266 * decay


def kesler_lee_critical_point(boiling: float, gravity: float) -> tuple[float, float]:
    """Temperature and pressure, by Kesler and Lee (1976)."""
    temperature = 341.7 + 811.0 * gravity + (0.4244 + 0.1174 * gravity) * boiling
    temperature += (0.4669 - 3.2623 * gravity) * 1.0e5 / boiling
    log_pressure = (
        8.3634
        - 0.0566 / gravity
        - (0.24244 + 2.2898 / gravity + 0.11857 / gravity**2) * 1.0e-3 * boiling
        + (1.4685 + 3.648 / gravity + 0.47227 / gravity**2) * 1.0e-7 * boiling**2
        - (0.42019 + 1.6977 / gravity**2) * 1.0e-10 * boiling**3
    )
    return temperature, math.exp(log_pressure)


def kesler_lee_acentric_factor(boiling: float, temperature: float, pressure: float, watson: float) -> float:
    """From the Lee-Kesler vapour pressure in light fractions, and from the Watson factor in heavy ones."""
    from chemicals.acentric import LK_omega

    reduced = boiling / temperature
    if reduced < 0.8:
        return LK_omega(boiling, temperature, pressure * PSI)
    return (
        -7.904
        + watson * (0.1352 - 0.007465 * watson)
        + 8.359 * reduced
        + (1.408 - 0.01063 * watson) / reduced
    )


def characterise(name: str, spec: PseudoComponent) -> Component:
    """Raises ValueError where the values given are not those of any petroleum fraction."""
    gravity = spec.specific_gravity
    if spec.molar_mass:
        grams = 1.0e3 * spec.molar_mass
        boiling = (
            1.8 * spec.boiling_point if spec.boiling_point else float(soreide_boiling_point(grams, gravity))
        )
    else:
        boiling, candidates = 1.8 * (spec.boiling_point or 0.0), np.geomspace(50.0, 1200.0, 400)
        grams = float(np.interp(boiling, soreide_boiling_point(candidates, gravity), candidates))
    watson = boiling ** (1.0 / 3.0) / gravity
    temperature, pressure = kesler_lee_critical_point(boiling, gravity)
    if not (9.0 < watson < 14.0 and temperature > boiling and pressure * PSI > STANDARD_PRESSURE):
        raise ValueError(
            f"pseudo_components.{name}: no petroleum fraction has this gravity at this size "
            f"(its Watson factor is {watson:.1f}, where 10 to 13 is usual)"
        )
    # Kesler and Lee's ideal-gas heat capacity in Btu/lb/degR, by power of the temperature.
    heat_capacity = (
        -0.33886 + 0.02827 * watson,
        -1.0e-4 * (0.9291 - 1.1543 * watson + 0.0368 * watson**2),
        -1.6658e-7,
    )
    to_molar = BTU_PER_LB_RANKINE * 1.0e-3 * grams / GAS_CONSTANT
    # The critical volume is Lohrenz, Bray and Clark's own; the parachor is Firoozabadi's, held at its peak.
    volume = 21.573 + 0.015122 * grams - 27.656 * gravity + 0.070615 * grams * gravity
    capped = min(grams, 734.0)
    return Component(
        name,
        1.0e-3 * grams,
        temperature / 1.8,
        pressure * PSI,
        kesler_lee_acentric_factor(boiling, temperature, pressure, watson),
        volume * CUBIC_FEET_PER_LBMOL,
        -11.4 + 3.23 * capped - 0.0022 * capped**2,
        tuple(to_molar * term * 1.8**power for power, term in enumerate(heat_capacity)),
        gravity * WATER_AT_60F,
    )
