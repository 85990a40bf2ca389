"""The temperature below which gas hydrates are stable, and the inhibitor that lowers it.

The hydrate is van der Waals and Platteeuw's, in structures I and II, with the constants of Munck,
Skjold-Jorgensen and Rasmussen (1988) and fugacities from the Soave-Redlich-Kwong flash. Water is taken to be
present, liquid and fresh.
"""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sim._constants import GAS_CONSTANT, STANDARD_PRESSURE, ZERO_CELSIUS
from sim.fluid.fluid import Fluid
from sim.fluid.models.black_oil.model import BlackOil
from sim.fluid.models.black_oil.natural_gas import NaturalGas
from sim.fluid.models.compositional.components import LIBRARY
from sim.fluid.models.compositional.mixture import Mixture
from sim.fluid.models.compositional.model import Compositional, with_moles
from sim.fluid.models.simple import Simple

CURVE_PRESSURES = np.geomspace(1.0e5, 1.5e8, 60)
# The water is taken as supercooled below 0 degC, which errs on the safe side but fails much below -40 degC.
COLDEST, WARMEST = 233.15, 323.15
HEAT_CAPACITY_CHANGE = -39.16  # J/mol/K, of the empty lattice less liquid water
WATER_MOLAR_MASS = 0.018015
# A gas known only by its gravity is methane with this tail, in which each carbon number is 0.45 of the last.
_TAIL = {"C2": 1.0, "C3": 0.45, "iC4": 0.07, "nC4": 0.13, "nC5": 0.09}
_MOST_TAIL = 0.9


class Cage(NamedTuple):
    """A guest's Langmuir constant is (A / T) exp(B / T) per atmosphere; `guests` holds A and B."""

    per_water: float
    guests: dict[str, tuple[float, float]]


class Structure(NamedTuple):
    """The empty lattice less liquid water at 0 degC, per mole, and its cages."""

    potential: float
    enthalpy: float
    volume: float
    cages: tuple[Cage, Cage]


STRUCTURES = (
    Structure(
        1264.0,
        -4858.0,
        4.6e-6,
        (
            Cage(
                1 / 23,
                {
                    "C1": (0.7228e-3, 3187),
                    "N2": (1.617e-3, 2905),
                    "CO2": (0.2474e-3, 3410),
                    "H2S": (0.025e-3, 4568),
                },
            ),
            Cage(
                3 / 23,
                {
                    "C1": (23.35e-3, 2653),
                    "C2": (3.039e-3, 3861),
                    "N2": (6.078e-3, 2431),
                    "CO2": (42.46e-3, 2813),
                    "H2S": (16.34e-3, 3737),
                },
            ),
        ),
    ),
    Structure(
        883.0,
        -5201.0,
        5.0e-6,
        (
            Cage(
                2 / 17,
                {
                    "C1": (0.2207e-3, 3453),
                    "N2": (0.1742e-3, 3082),
                    "CO2": (0.0845e-3, 3615),
                    "H2S": (0.0298e-3, 4878),
                },
            ),
            Cage(
                1 / 17,
                {
                    "C1": (100.0e-3, 1916),
                    "C2": (240.0e-3, 2967),
                    "C3": (5.455e-3, 4638),
                    "iC4": (189.3e-3, 3800),
                    "nC4": (30.51e-3, 3699),
                    "N2": (18.0e-3, 1728),
                    "CO2": (851.0e-3, 2025),
                    "H2S": (87.2e-3, 2633),
                },
            ),
        ),
    ),
)

# Henry's constants in water at 25 degC, in Pa, and their slopes -d ln H / d(1/T), in K (Sander, 2015).
# Only these two gases dissolve enough to lower the water's activity.
_HENRY = {"CO2": (1.67e8, 2400.0), "H2S": (5.5e7, 2100.0)}
_DISSOLVED_VOLUME = 3.4e-5  # m3/mol
# The one constant fitted here: a factor on the Langmuir constants of H2S. Without it the model is 1.2 K too
# cold, the unsafe side, on Robinson and Hutton's (1966) sour gases.
H2S_AFFINITY = 1.2

INHIBITOR_MOLAR_MASSES = {"methanol": 0.032042, "meg": 0.062068}
# The highest mass fraction against which the dose has been checked.
STRONGEST_DOSE = 0.5
# Nielsen and Bucklin's (1983) fall in the hydrate temperature, in K, per unit of -ln(water's mole fraction).
DEPRESSION = 72.0


def hydrate_temperature(fluid: Fluid, pressure: ArrayLike) -> np.ndarray:
    """K at each pressure. NaN where no hydrate forms above -40 degC, as in a dead oil or a `simple` fluid."""
    mixture = _hydrate_formers(fluid)
    if mixture is None:
        return np.full(np.shape(pressure), np.nan)
    return np.interp(np.log(np.maximum(pressure, 1.0)), np.log(CURVE_PRESSURES), _curve(mixture), left=np.nan)


def depression(mass_fraction: ArrayLike, inhibitor: str) -> np.ndarray:
    """K by which this mass fraction of "methanol" or "meg" in the water lowers the hydrate temperature."""
    share = np.asarray(mass_fraction)
    moles_per_water = share / (1.0 - share) * WATER_MOLAR_MASS / INHIBITOR_MOLAR_MASSES[inhibitor]
    return DEPRESSION * np.log1p(moles_per_water)


def inhibitor_dose(subcooling: ArrayLike, inhibitor: str) -> np.ndarray:
    """The mass fraction of "methanol" or "meg" in the water phase that clears this subcooling, in K.

    It is zero where there is no subcooling. What the gas and the oil take up is not included.
    """
    moles_per_water = np.expm1(np.fmax(subcooling, 0.0) / DEPRESSION)
    mass_per_water = moles_per_water * INHIBITOR_MOLAR_MASSES[inhibitor] / WATER_MOLAR_MASS
    return mass_per_water / (1.0 + mass_per_water)


def _hydrate_formers(fluid: Fluid) -> Mixture | None:
    model = fluid.kind
    if isinstance(model, Compositional):
        # Munck's constants were fitted with this equation of state.
        return replace(model.mixture, eos="srk", default_kij=True, kij_pairs=frozenset(), volume_shift=False)
    stream = fluid.stream
    if isinstance(model, Simple) or (
        stream and model.stock.gas_mass(stream.stock_gas, stream.stock_oil) == 0.0
    ):
        return None
    gas = model.gas if isinstance(model, BlackOil) else NaturalGas(fluid.gas_gravity)
    return _typical_composition(NaturalGas(*(round(value, 3) for value in gas)))


@lru_cache(maxsize=1024)
def _typical_composition(gas: NaturalGas) -> Mixture:
    methane, total = LIBRARY["C1"].molar_mass, sum(_TAIL.values())
    tail_mass = sum(share * LIBRARY[name].molar_mass for name, share in _TAIL.items()) / total
    tail = min(max((gas.hydrocarbon_molar_mass - methane) / (tail_mass - methane), 0.0), _MOST_TAIL)
    hydrocarbon = {"C1": 1.0 - tail} | {name: tail * share / total for name, share in _TAIL.items()}
    moles = {name: gas.hydrocarbon_share * share for name, share in hydrocarbon.items()} | gas.impurities
    return with_moles(
        Mixture((), (), volume_shift=False), {LIBRARY[name]: share for name, share in moles.items()}
    )


@lru_cache(maxsize=1024)
def _curve(mixture: Mixture) -> np.ndarray:
    """By bisection, finished along a straight line."""
    low, high = (np.full(CURVE_PRESSURES.size, limit) for limit in (COLDEST, WARMEST))
    at_low, at_high = _driving_force(mixture, low), _driving_force(mixture, high)
    forms = at_low > 0.0
    for _ in range(6):
        middle = 0.5 * (low + high)
        here = _driving_force(mixture, middle)
        low, at_low = np.where(here > 0.0, (middle, here), (low, at_low))
        high, at_high = np.where(here > 0.0, (high, at_high), (middle, here))
    share = np.clip(at_low / np.maximum(at_low - at_high, 1.0e-12), 0.0, 1.0)
    return np.where(forms, low + share * (high - low), np.nan)


def _driving_force(mixture: Mixture, temperature: np.ndarray) -> np.ndarray:
    """Water's chemical potential as a liquid less that in the more stable hydrate, over RT."""
    pressure = CURVE_PRESSURES
    fugacities = mixture.flash(pressure, temperature).fugacity.T
    fugacity = {component.name: each for component, each in zip(mixture.components, fugacities, strict=True)}
    dissolved = sum(
        fugacity.get(name, 0.0)
        / henry
        * np.exp(
            slope * (1.0 / temperature - 1.0 / 298.15)
            - _DISSOLVED_VOLUME * pressure / (GAS_CONSTANT * temperature)
        )
        for name, (henry, slope) in _HENRY.items()
    )
    fugacity["H2S"] = H2S_AFFINITY * fugacity.get("H2S", 0.0)
    forces = []
    for structure in STRUCTURES:
        empty = (
            structure.potential / ZERO_CELSIUS
            + (structure.enthalpy - HEAT_CAPACITY_CHANGE * ZERO_CELSIUS)
            * (1.0 / temperature - 1.0 / ZERO_CELSIUS)
            - HEAT_CAPACITY_CHANGE * np.log(temperature / ZERO_CELSIUS)
            + structure.volume * pressure / (0.5 * (temperature + ZERO_CELSIUS))
        ) / GAS_CONSTANT
        filling = 0.0
        for cage in structure.cages:
            occupancy = sum(
                a / temperature * np.exp(b / temperature) * fugacity.get(name, 0.0)
                for name, (a, b) in cage.guests.items()
            )
            filling += cage.per_water * np.log1p(occupancy / STANDARD_PRESSURE)
        forces.append(filling - empty)
    return np.max(forces, axis=0) + np.log1p(-np.minimum(dissolved, 0.1))
