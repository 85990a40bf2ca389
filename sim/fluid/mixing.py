"""The fluid of a mixed stream."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, cast

import numpy as np

from sim.diagnostics.record import Diagnostic
from sim.fluid.fluid import Fluid
from sim.fluid.models.base import GRID_PRESSURE, GRID_TEMPERATURE, Model, State, Stock, table_of
from sim.fluid.models.black_oil.model import BlackOil
from sim.fluid.models.black_oil.natural_gas import NaturalGas
from sim.fluid.models.simple import Simple
from sim.fluid.stream import Stream
from sim.fluid.table.extrapolation import GridPhases, fill_table
from sim.fluid.table.sampling import state_from_table
from sim.fluid.water import freezing_warnings

# Shares are rounded to this many places, so that a solver's last iterations find their blend already made.
SHARE_DECIMALS = 4
SMALLEST_SHARE = 10.0**-SHARE_DECIMALS
# The weight of a phase that is absent, so that it still has properties.
PRESENCE = 1.0e-9


class Part(NamedTuple):
    """One model's shares of the mixed stream's stock gas, stock oil and water."""

    model: Model
    stock_gas: float
    stock_oil: float
    water: float

    def masses(self, stock_gas_fraction: float) -> tuple[float, float]:
        """Its stock gas and stock oil in a kg of mixed hydrocarbon that has this stock-gas share."""
        return self.stock_gas * stock_gas_fraction, self.stock_oil * (1.0 - stock_gas_fraction)


def blend(streams: Sequence[tuple[Fluid, float, float] | tuple[Fluid, float, float, float]]) -> Fluid:
    """Mix streams, each given as its fluid and its stock gas, stock oil and (optionally) water mass.

    Where the water is left out, the fluid's own proportion of it is assumed.
    """
    masses: dict[Model, np.ndarray] = {}
    for fluid, stock_gas, stock_oil, *water in streams:
        own = fluid.stream or Stream(0.0, 0.0)
        assumed = (stock_gas + stock_oil) * own.water / (1.0 - own.water) if own.water < 1.0 else 0.0
        mass = np.maximum([stock_gas, stock_oil, water[0] if water else assumed], 0.0)
        if mass.any():
            masses[fluid.kind] = masses.get(fluid.kind, 0.0) + mass
    if len(masses) <= 1:
        return next(fluid for fluid, *_ in streams if fluid.kind in masses or not masses)

    amounts = np.array(list(masses.values()))
    totals = amounts.sum(axis=0)
    # A component that no stream holds is shared out like the whole mass.
    shares = np.where(totals > 0.0, amounts, amounts.sum(axis=1, keepdims=True))
    shares = np.round(shares / shares.sum(axis=0), SHARE_DECIMALS)
    shares /= shares.sum(axis=0)
    parts = tuple(Part(model, *row) for model, row in zip(masses, shares.tolist(), strict=True))
    stock_gas, stock_oil, water_mass = totals.tolist()
    stock_gas_fraction = (
        round(stock_gas / (stock_gas + stock_oil), SHARE_DECIMALS) if stock_gas + stock_oil else 0.5
    )
    stock_gas_fraction = min(max(stock_gas_fraction, SMALLEST_SHARE), 1.0 - SMALLEST_SHARE)
    total = stock_gas + stock_oil + water_mass
    return Fluid(_mixed(parts, stock_gas_fraction), Stream(stock_gas / total, water_mass / total))


@lru_cache(maxsize=4096)
def _mixed(parts: tuple[Part, ...], stock_gas_fraction: float) -> Model:
    models = [part.model for part in parts]
    if all(isinstance(model, BlackOil) for model in models):
        oils = cast(list[BlackOil], models)
        if len({model.correlation for model in oils if model.api}) <= 1:
            return _mixed_black_oil(oils, parts)
    if not any(isinstance(model, BlackOil | Simple) for model in models):
        from sim.fluid.models.compositional.model import reflashed

        masses = [(part.model, *part.masses(stock_gas_fraction)) for part in parts]
        if mixed := reflashed(masses, stock_gas_fraction, _water_density(parts)):
            return mixed
    return BlendedTables(parts, stock_gas_fraction)


def _by_volume(shares: Sequence[Any], densities: Sequence[Any]) -> Any:
    """The density of a mixture whose volumes add, from its mass shares."""
    return sum(shares) / sum(share / density for share, density in zip(shares, densities, strict=True))


def _water_density(parts: tuple[Part, ...]) -> float:
    return _by_volume([part.water for part in parts], [part.model.stock.water_density for part in parts])


def _mixed_black_oil(models: list[BlackOil], parts: tuple[Part, ...]) -> BlackOil:
    """Gravities are mixed so that the standard volumes of gas, oil and water all add."""
    moles = np.array([part.stock_gas / model.gas.gravity for model, part in zip(models, parts, strict=True)])
    gas = NaturalGas(*np.average([model.gas for model in models], axis=0, weights=moles).tolist())
    oils = [
        (model, part.stock_oil)
        for model, part in zip(models, parts, strict=True)
        if model.api and part.stock_oil
    ]
    if not oils:
        return BlackOil(gas, None, _water_density(parts))
    # API gravity is linear in specific volume, so it mixes by mass.
    api, solubility, swelling, log_viscosity = np.average(
        [(m.api or 0.0, m.solubility_factor, m.swelling_factor, np.log(m.viscosity_factor)) for m, _ in oils],
        axis=0,
        weights=[share for _, share in oils],
    ).tolist()
    correlation = oils[0][0].correlation
    return BlackOil(
        gas, api, _water_density(parts), correlation, solubility, swelling, math.exp(log_viscosity)
    )


@dataclass(frozen=True)
class BlendedTables(Model):
    """Unlike fluids side by side: each keeps its phase split, and each phase's properties are averaged."""

    parts: tuple[Part, ...]
    stock_gas_fraction: float

    @cached_property
    def _streams(self) -> list[tuple[Model, float, Stream]]:
        """Each model that brings hydrocarbon, with its share of that mass and its own stream."""
        masses = [(part.model, *part.masses(self.stock_gas_fraction)) for part in self.parts]
        return [
            (model, stock_gas + stock_oil, Stream(stock_gas / (stock_gas + stock_oil), 0.0))
            for model, stock_gas, stock_oil in masses
            if stock_gas + stock_oil
        ]

    @cached_property
    def stock(self) -> Stock:
        stocks = [model.stock for model, _, _ in self._streams]
        shares = np.array([share for _, share, _ in self._streams])
        gas = shares * [
            model.stock.gas_mass(stream.stock_gas, stream.stock_oil) for model, _, stream in self._streams
        ]
        oil = shares - gas + PRESENCE
        molar_masses = [stock.oil_molar_mass for stock in stocks]
        return Stock(
            float(_by_volume((gas + PRESENCE).tolist(), [stock.gas_density for stock in stocks])),
            float(_by_volume(oil.tolist(), [stock.oil_density for stock in stocks])),
            _water_density(self.parts),
            _by_volume(oil.tolist(), molar_masses) if all(molar_masses) else None,
        ).split_at(self.stock_gas_fraction, round(float(gas.sum()), 12))

    def tabulate(self) -> np.ndarray:
        shares = [share for _, share, _ in self._streams]
        states = [
            state_from_table(table_of(model), GRID_PRESSURE, GRID_TEMPERATURE, stream)
            for model, _, stream in self._streams
        ]
        gas = [
            share * (state.gas_mass_fraction + PRESENCE) for share, state in zip(shares, states, strict=True)
        ]
        oil = [
            share * (1.0 - state.gas_mass_fraction + PRESENCE)
            for share, state in zip(shares, states, strict=True)
        ]

        def mean(values: Any, weights: Any) -> np.ndarray:
            return np.average(values, axis=0, weights=weights)

        phases = GridPhases(
            np.round(mean([state.gas_mass_fraction for state in states], shares), 12),
            _by_volume(gas, [state.gas_density for state in states]),
            _by_volume(oil, [state.oil_density for state in states]),
            mean([state.gas_viscosity for state in states], gas),
            np.exp(mean(np.log([state.oil_viscosity for state in states]), oil)),
            mean([state.oil_tension for state in states], oil),
            mean([state.enthalpy for state in states], shares),
        )
        return fill_table(phases, self.stock_gas_fraction, self.stock)

    def state(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> State:
        return state_from_table(table_of(self), pressure, temperature, stream)

    def range_warnings(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> list[str]:
        warnings = freezing_warnings(temperature, stream.water)
        for model, _, own in self._streams:
            warnings += model.range_warnings(pressure, temperature, own)
        if not all(isinstance(model, Simple) for model, _, _ in self._streams):
            warnings.append(Diagnostic("unlike_fluids"))
        return list(dict.fromkeys(warnings))
