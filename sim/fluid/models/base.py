"""What every fluid model provides. A model says nothing of how much gas, oil and water a stream holds."""

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from sim._constants import GAS_CONSTANT, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from sim.fluid.stream import Stream
from sim.fluid.table.grid import PRESSURES, TEMPERATURES

MOLES_PER_SM3 = STANDARD_PRESSURE / (GAS_CONSTANT * STANDARD_TEMPERATURE)

# The table's axes, shaped so that they broadcast against each other.
GRID_PRESSURE, GRID_TEMPERATURE = PRESSURES[:, None], TEMPERATURES[None, :]

# The solvers need some of both components, however little gas or oil there is at standard conditions.
LEAST_COMPONENT = 0.02


def stock_gas_fraction_for(standard_gas_fraction: float) -> float:
    """The stock-gas share of a hydrocarbon of fixed composition."""
    return min(max(standard_gas_fraction, LEAST_COMPONENT), 1.0 - LEAST_COMPONENT)


class Stock(NamedTuple):
    """The gas, oil and water at standard conditions. A standard volume of gas is that of an ideal gas.

    The stock gas is the gas and the stock oil the oil, except in a mixture that is nearly all one phase
    at standard conditions. Its table still needs both components, and the last two fields say where they go.
    """

    gas_density: float
    oil_density: float
    water_density: float
    oil_molar_mass: float | None
    stock_oil_in_gas: float = 0.0
    stock_gas_in_oil: float = 0.0

    def gas_mass(self, stock_gas: Any, stock_oil: Any) -> Any:
        """The mass of gas that these components give at standard conditions."""
        return stock_gas * (1.0 - self.stock_gas_in_oil) + stock_oil * self.stock_oil_in_gas

    def split_at(self, stock_gas_fraction: float, gas_fraction: float) -> "Stock":
        """For a hydrocarbon with this stock-gas share, and this gas share at standard conditions."""
        return self._replace(
            stock_oil_in_gas=max(gas_fraction - stock_gas_fraction, 0.0) / (1.0 - stock_gas_fraction),
            stock_gas_in_oil=max(stock_gas_fraction - gas_fraction, 0.0) / stock_gas_fraction,
        )

    def with_water(self, stock_gas_fraction: float, water_cut: float) -> Stream:
        """The stream of a hydrocarbon with this stock-gas share, at this standard water cut."""
        oil = (1.0 - self.gas_mass(stock_gas_fraction, 1.0 - stock_gas_fraction)) / self.oil_density
        if water_cut > 0.0 and oil < 1.0e-15:
            raise ValueError(
                "there is no oil at standard conditions, so water_cut has no meaning; leave it out"
            )
        water = oil * water_cut / (1.0 - water_cut) * self.water_density
        return Stream(stock_gas_fraction / (1.0 + water), water / (1.0 + water))

    def stream(self, gas: float, oil: float, water: float) -> Stream:
        """The stream made of these standard volumes."""
        stock_gas, water = gas * self.gas_density, water * self.water_density
        total = stock_gas + oil * self.oil_density + water
        return Stream(stock_gas / total, water / total)


class State(NamedTuple):
    """A stream at equilibrium, as arrays. A phase that is absent still has usable properties."""

    gas_mass_fraction: np.ndarray
    gas_density: np.ndarray
    oil_density: np.ndarray
    water_density: np.ndarray
    gas_viscosity: np.ndarray
    oil_viscosity: np.ndarray
    water_viscosity: np.ndarray
    oil_tension: np.ndarray
    water_tension: np.ndarray
    enthalpy: np.ndarray
    extras: dict[str, np.ndarray]  # what only this model can tell


class Model(ABC):
    """Subclasses are frozen and hashable: equal models share one table."""

    @property
    @abstractmethod
    def stock(self) -> Stock: ...

    @abstractmethod
    def tabulate(self) -> np.ndarray:
        """Fill a property table."""

    @abstractmethod
    def state(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> State:
        """Evaluate the model itself on two flat arrays of one length."""

    def range_warnings(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> list[str]:
        """One line for each way in which these states leave the model's range."""
        return []

    def lift_gas(self) -> tuple["Model", Stream]:
        """The gas that separates at standard conditions."""
        return self, Stream(1.0, 0.0)


@lru_cache(maxsize=64)
def table_of(model: Model) -> np.ndarray:
    """A model's table. It is shared: do not write to it."""
    return model.tabulate()
