"""The compositional model: a mixture flashed by an equation of state, with free water beside it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from sim._constants import AIR_MOLAR_MASS, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from sim.case.schema.fluids import CompositionalFluid
from sim.diagnostics.record import Diagnostic
from sim.fluid.models.base import (
    GRID_PRESSURE,
    GRID_TEMPERATURE,
    MOLES_PER_SM3,
    Model,
    State,
    Stock,
    stock_gas_fraction_for,
    table_of,
)
from sim.fluid.models.black_oil.model import NOMINAL_GAS_GRAVITY, BlackOil
from sim.fluid.models.black_oil.natural_gas import NaturalGas
from sim.fluid.models.compositional.components import LIBRARY, Component
from sim.fluid.models.compositional.envelope import critical_temperature
from sim.fluid.models.compositional.mixture import Equilibrium, Mixture
from sim.fluid.models.compositional.petroleum_fractions import characterise
from sim.fluid.models.compositional.transport import lohrenz_bray_clark, parachor_density
from sim.fluid.stream import Stream
from sim.fluid.table import extrapolation as gaps
from sim.fluid.table.sampling import coarse_cell_warnings, make_up_warnings, state_from_table
from sim.fluid.water import free_water, freezing_warnings

# Above this standard density a liquid is a crude oil, whose viscosity Lohrenz-Bray-Clark seldom gets right.
CRUDE_OIL_DENSITY = 820.0
# Leaner than this, a component changes no property, and its logarithm is no longer safe in the flash.
TRACE = 1.0e-15


@lru_cache(maxsize=256)
def _standard_flash(mixture: Mixture) -> Equilibrium:
    return mixture.flash(STANDARD_PRESSURE, STANDARD_TEMPERATURE)


def with_moles(like: Mixture, moles: Mapping[Component, float]) -> Mixture:
    """A mixture under the same equation of state, with these amounts."""
    total = sum(moles.values())
    kept = {component: float(amount / total) for component, amount in moles.items() if amount > TRACE * total}
    return replace(like, components=tuple(kept), fractions=tuple(kept.values()))


@dataclass(frozen=True)
class Compositional(Model):
    """`stock_gas_fraction` is the share of the mixture's mass that the solvers carry as the stock gas."""

    mixture: Mixture
    stock_gas_fraction: float
    water_density: float

    @cached_property
    def stock(self) -> Stock:
        standard = _standard_flash(self.mixture)
        gas = float(standard.gas_mass[0])
        return Stock(
            MOLES_PER_SM3
            * (float(standard.gas.molar_mass[0]) if gas else NOMINAL_GAS_GRAVITY * AIR_MOLAR_MASS),
            float(standard.liquid.density[0]) if gas < 1.0 else gaps.NOMINAL_OIL_DENSITY,
            self.water_density,
            float(standard.liquid.molar_mass[0]),
        ).split_at(self.stock_gas_fraction, gas)

    def moles(self, stock_gas: float, stock_oil: float) -> dict[Component, float]:
        """The make-up of these masses of stock gas and stock oil."""
        standard, gas = _standard_flash(self.mixture), self.stock.gas_mass(stock_gas, stock_oil)
        amounts = gas * standard.gas.fractions[0] / standard.gas.molar_mass[0]
        amounts += (
            (stock_gas + stock_oil - gas) * standard.liquid.fractions[0] / standard.liquid.molar_mass[0]
        )
        return dict(zip(self.mixture.components, amounts.tolist(), strict=True))

    def tabulate(self) -> np.ndarray:
        pressure, temperature = np.broadcast_arrays(GRID_PRESSURE, GRID_TEMPERATURE)
        flashed = self._flash(pressure, temperature)
        phases = gaps.GridPhases(
            *(each.reshape(pressure.shape) for each in self._phases(flashed, temperature.ravel()))
        )
        # Each phase's side of the tension is continued by itself, which serves a pure fluid too.
        liquid, gas = (
            np.where(np.isnan(density), np.nan, parachor_density(self.mixture, phase).reshape(pressure.shape))
            for density, phase in ((phases.oil_density, flashed.liquid), (phases.gas_density, flashed.gas))
        )
        difference = gaps.continued(liquid, gaps.NOMINAL_TENSION**0.25) - gaps.continued(gas, 0.0)
        phases = phases._replace(tension=np.maximum(difference, 0.0) ** 4)
        return gaps.fill_table(phases, self.stock_gas_fraction, self.stock)

    def state(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> State:
        flashed = self._flash(pressure, temperature)
        phases = self._phases(flashed, temperature)
        values = phases._asdict() | {"oil_tension": phases.tension}
        if np.isnan(phases.tension).any():
            filled = state_from_table(table_of(self), pressure, temperature, stream)._asdict()
            values |= {
                name: np.where(np.isnan(values[name]), filled[name], values[name])
                for name in values.keys() & filled.keys()
            }
        water = free_water(pressure, temperature, self.water_density, values["gas_density"])
        hydrocarbon = 1.0 - stream.water
        return State(
            gas_mass_fraction=hydrocarbon * phases.gas_fraction,
            gas_density=values["gas_density"],
            oil_density=values["oil_density"],
            water_density=water.water_density,
            gas_viscosity=values["gas_viscosity"],
            oil_viscosity=values["oil_viscosity"],
            water_viscosity=water.water_viscosity,
            oil_tension=np.maximum(values["oil_tension"], gaps.LEAST_TENSION),
            water_tension=water.water_tension,
            enthalpy=hydrocarbon * phases.enthalpy + stream.water * water.water_enthalpy,
            extras={"gas_mole_fraction": flashed.gas_moles},
        )

    def range_warnings(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> list[str]:
        warnings = freezing_warnings(temperature, stream.water) + make_up_warnings(
            self.stock_gas_fraction, stream
        )
        warnings += coarse_cell_warnings(table_of(self), pressure, temperature)
        if self.stock.oil_density > CRUDE_OIL_DENSITY and self.stock_gas_fraction < 0.5:
            warnings.append(Diagnostic("untuned_viscosity"))
        return warnings

    def lift_gas(self) -> tuple[Model, Stream]:
        standard = _standard_flash(self.mixture)
        if standard.gas_moles[0] == 0.0:
            return BlackOil(NaturalGas(NOMINAL_GAS_GRAVITY), None, self.water_density).lift_gas()
        moles = dict(zip(self.mixture.components, standard.gas.fractions[0], strict=True))
        model = _of_mixture(with_moles(self.mixture, moles), self.water_density)
        return model, Stream(model.stock_gas_fraction, 0.0)

    def _flash(self, pressure: np.ndarray, temperature: np.ndarray) -> Equilibrium:
        return self.mixture.flash(pressure, temperature, critical_temperature(self.mixture))

    def _phases(self, flashed: Equilibrium, temperature: np.ndarray) -> gaps.GridPhases:
        mixture, gas, liquid = self.mixture, flashed.gas, flashed.liquid
        has_gas = np.where(flashed.gas_moles > 0.0, 1.0, np.nan)
        has_liquid = np.where(flashed.gas_moles < 1.0, 1.0, np.nan)
        distinct, index = np.unique(temperature, return_inverse=True)
        ideal = np.dot(
            mixture.fractions, [component.ideal_enthalpy(distinct) for component in mixture.components]
        )
        enthalpy = ideal[index] + flashed.departure - _standard_flash(mixture).departure
        return gaps.GridPhases(
            flashed.gas_mass,
            has_gas * gas.density,
            has_liquid * liquid.density,
            has_gas * lohrenz_bray_clark(mixture, gas, temperature),
            has_liquid * lohrenz_bray_clark(mixture, liquid, temperature),
            has_gas * has_liquid * (parachor_density(mixture, liquid) - parachor_density(mixture, gas)) ** 4,
            enthalpy / (mixture.constant("molar_mass") @ mixture.fractions),
        )


def _of_mixture(mixture: Mixture, water_density: float) -> Compositional:
    return Compositional(
        mixture, stock_gas_fraction_for(float(_standard_flash(mixture).gas_mass[0])), water_density
    )


def reflashed(
    masses: list[tuple[Model, float, float]], stock_gas_fraction: float, water_density: float
) -> Compositional | None:
    """The mixture of these stock gas and stock oil masses, or None unless all share one equation of state."""
    moles: Counter[Component] = Counter()
    mixtures = []
    for model, stock_gas, stock_oil in masses:
        if not isinstance(model, Compositional):
            return None
        mixtures.append(model.mixture)
        moles.update(model.moles(stock_gas, stock_oil))
    if len({(each.eos, each.default_kij, each.volume_shift) for each in mixtures}) > 1:
        return None
    like = replace(mixtures[0], kij_pairs=frozenset().union(*(each.kij_pairs for each in mixtures)))
    return Compositional(with_moles(like, moles), stock_gas_fraction, water_density)


def compositional(spec: CompositionalFluid) -> tuple[Compositional, Stream]:
    """The model and the stream that a case describes."""
    known = LIBRARY | {name: characterise(name, pseudo) for name, pseudo in spec.pseudo_components.items()}
    named = ((spec.own_name(first), spec.own_name(second), value) for first, second, value in spec.kij_pairs)
    pairs = frozenset((min(first, second), max(first, second), value) for first, second, value in named)
    settings = Mixture((), (), spec.eos, spec.kij == "default", pairs, spec.volume_shift)
    moles = {known[spec.own_name(name)]: amount for name, amount in spec.composition.items()}
    model = _of_mixture(with_moles(settings, moles), spec.water_density)
    return model, model.stock.with_water(model.stock_gas_fraction, spec.water_cut)
