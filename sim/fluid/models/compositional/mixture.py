"""A mixture of known composition under a cubic equation of state, and its flash on arrays of states."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sim._constants import GAS_CONSTANT, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from sim.fluid.models.compositional.components import Component
from sim.fluid.models.compositional.cubic import SPECIES, outer_roots, set_state
from sim.fluid.models.compositional.flash import SHARE, SPLIT, flash


class Equation(NamedTuple):
    """The constants of one cubic equation."""

    omega_a: float
    omega_b: float
    delta1: float
    delta2: float
    critical_z: float
    peneloux: tuple[float, float]  # the shift is scale (R Tc / pc) (offset - Rackett's Z)


EQUATIONS = {
    "srk": Equation(0.42748023, 0.08664035, 1.0, 0.0, 1.0 / 3.0, (0.40768, 0.29441)),
    "pr": Equation(
        0.45723553, 0.07779607, 1.0 + math.sqrt(2.0), 1.0 - math.sqrt(2.0), 0.3074, (0.50033, 0.25969)
    ),
}

# Customary interaction coefficients of a gas with methane, ethane, propane and anything heavier.
# Between hydrocarbons, and for the other gases, they are zero.
_WITH_HYDROCARBONS = {
    "srk": {"N2": (0.02, 0.06, 0.08, 0.08), "CO2": (0.12, 0.15, 0.15, 0.15), "H2S": (0.08, 0.07, 0.07, 0.05)},
    "pr": {
        "N2": (0.025, 0.05, 0.09, 0.1),
        "CO2": (0.105, 0.13, 0.125, 0.115),
        "H2S": (0.07, 0.085, 0.08, 0.06),
    },
}
_BETWEEN_GASES = {("H2S", "N2"): 0.13, ("CO2", "H2S"): 0.1}
_GASES = ("N2", "CO2", "H2S", "H2", "He", "O2", "Ar")


class Phase(NamedTuple):
    """One phase at each of several states."""

    fractions: np.ndarray  # by mole, indexed by state and then component
    molar_mass: np.ndarray
    density: np.ndarray
    departure: np.ndarray  # of the enthalpy from the ideal gas, J/mol


class Equilibrium(NamedTuple):
    """Where there is one phase, `gas` and `liquid` are both that phase."""

    gas_moles: np.ndarray  # per mole of feed
    gas: Phase
    liquid: Phase
    fugacity: np.ndarray

    @property
    def departure(self) -> np.ndarray:
        return self.gas_moles * self.gas.departure + (1.0 - self.gas_moles) * self.liquid.departure

    @property
    def gas_mass(self) -> np.ndarray:
        gas = self.gas_moles * self.gas.molar_mass
        return gas / (gas + (1.0 - self.gas_moles) * self.liquid.molar_mass)


@dataclass(frozen=True)
class Mixture:
    """The mole fractions are all above zero and add up to 1."""

    components: tuple[Component, ...]
    fractions: tuple[float, ...]
    eos: str = "srk"
    default_kij: bool = True
    kij_pairs: frozenset[tuple[str, str, float]] = frozenset()  # each with its names in sorted order
    volume_shift: bool = True

    def constant(self, name: str) -> np.ndarray:
        """One field of `Component`, for every component."""
        return np.array([getattr(component, name) for component in self.components])

    def flash(
        self, pressure: ArrayLike, temperature: ArrayLike, liquid_below: float = math.inf
    ) -> Equilibrium:
        """Flash at states that broadcast against each other; the result is flat.

        Of two phases the lighter is the gas. A lone phase is the liquid if it is both denser than a pure
        fluid at its critical point and colder than `liquid_below`.
        """
        equation, states = EQUATIONS[self.eos], np.broadcast(pressure, temperature)
        splits = np.empty(states.shape, SPLIT)
        splits["pressure"], splits["temperature"] = pressure, temperature
        splits = splits.ravel()
        shares = np.empty((states.size, len(self.components)), SHARE)
        flash(self._species.copy(), equation.delta1, equation.delta2, self._attraction, splits, shares)

        first, second = (self._phase(splits, shares, which) for which in ("first", "second"))
        swap = first.density < second.density
        gas, liquid = (
            Phase(*(np.where(swap, x.T, y.T).T for x, y in zip(a, b, strict=True)))
            for a, b in ((first, second), (second, first))
        )
        volume = splits["first_z"] * splits["temperature"] / splits["pressure"]
        lone_liquid = (volume < self._critical_volume) & (splits["temperature"] < liquid_below)
        amount = splits["amount"]
        gas_moles = np.where(amount > 0.0, np.where(swap, 1.0 - amount, amount), ~lone_liquid)
        return Equilibrium(gas_moles, gas, liquid, shares["fugacity"])

    def _phase(self, splits: np.ndarray, shares: np.ndarray, which: str) -> Phase:
        fractions, thermal = np.ascontiguousarray(shares[which]), GAS_CONSTANT * splits["temperature"]
        molar_mass, shift = fractions @ self._molar_masses, fractions @ self._shifts
        volume = splits[f"{which}_z"] * thermal / splits["pressure"] - shift
        departure = splits[f"{which}_departure"] * thermal - shift * splits["pressure"]
        return Phase(fractions, molar_mass, molar_mass / volume, departure)

    @cached_property
    def _molar_masses(self) -> np.ndarray:
        return self.constant("molar_mass")

    @cached_property
    def _critical_volume(self) -> float:
        """Over the gas constant."""
        volumes = self.constant("critical_temperature") / self.constant("critical_pressure")
        return EQUATIONS[self.eos].critical_z * float(volumes @ self.fractions)

    @cached_property
    def _species(self) -> np.ndarray:
        species, equation = np.zeros(len(self.components), SPECIES), EQUATIONS[self.eos]
        for name in ("critical_temperature", "critical_pressure", "acentric_factor"):
            species[name] = self.constant(name)
        species["feed"] = self.fractions
        species["critical_root_a"], species["critical_b"] = math.sqrt(equation.omega_a), equation.omega_b
        species["alpha_slope"] = [_alpha_slope(self.eos, each.acentric_factor) for each in self.components]
        return species

    @cached_property
    def _attraction(self) -> np.ndarray:
        given = {(first, second): value for first, second, value in sorted(self.kij_pairs)}

        def kij(first: str, second: str) -> float:
            pair = (min(first, second), max(first, second))
            return given.get(pair, _default_kij(self.eos, *pair) if self.default_kij else 0.0)

        return 1.0 - np.array([[kij(a.name, b.name) for a in self.components] for b in self.components])

    @cached_property
    def _shifts(self) -> np.ndarray:
        """Peneloux's (1982) volume shifts. That of a liquid gives it its own standard density."""
        if not self.volume_shift:
            return np.zeros(len(self.components))
        equation, species = EQUATIONS[self.eos], self._species.copy()
        scale, offset = equation.peneloux
        rackett = 0.29056 - 0.08775 * species["acentric_factor"]
        shifts = scale * GAS_CONSTANT * species["critical_temperature"] / species["critical_pressure"]
        shifts *= offset - rackett
        set_state(species, STANDARD_PRESSURE, STANDARD_TEMPERATURE)
        for i, (component, each) in enumerate(zip(self.components, species, strict=True)):
            if component.liquid_density:
                z, _ = outer_roots(each.root_a**2, each.b, equation.delta1, equation.delta2)
                volume = z * GAS_CONSTANT * STANDARD_TEMPERATURE / STANDARD_PRESSURE
                shifts[i] = volume - component.molar_mass / component.liquid_density
        return shifts


def _alpha_slope(eos: str, acentric: float) -> float:
    """Soave (1972); Peng and Robinson (1976), with their 1978 form for stock oils."""
    if eos == "srk":
        return 0.48 + acentric * (1.574 - 0.176 * acentric)
    if acentric <= 0.491:
        return 0.37464 + acentric * (1.54226 - 0.26992 * acentric)
    return 0.379642 + acentric * (1.48503 - acentric * (0.164423 - 0.016666 * acentric))


def _default_kij(eos: str, first: str, second: str) -> float:
    if first in _GASES and second in _GASES:
        return _BETWEEN_GASES.get((first, second), 0.0)
    gas, other = (first, second) if first in _GASES else (second, first)
    return _WITH_HYDROCARBONS[eos].get(gas, (0.0,) * 4)[{"C1": 0, "C2": 1, "C3": 2}.get(other, 3)]
