"""A gas of constant Z and a liquid of constant density that exchange no mass."""

from dataclasses import dataclass

import numpy as np

from sim._constants import GAS_CONSTANT, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from sim.case.schema.fluids import SimpleFluid
from sim.fluid.models.base import GRID_PRESSURE, GRID_TEMPERATURE, MOLES_PER_SM3, Model, State, Stock
from sim.fluid.stream import Stream
from sim.fluid.table.grid import empty_table


@dataclass(frozen=True)
class Simple(Model):
    """The table's water is the same liquid as its oil."""

    spec: SimpleFluid

    @property
    def stock(self) -> Stock:
        liquid = self.spec.liquid_density
        return Stock(self.spec.gas_molar_mass * MOLES_PER_SM3, liquid, liquid, None)

    def tabulate(self) -> np.ndarray:
        spec, table = self.spec, empty_table()
        table["stock_gas_fraction"] = table["gas_fraction"] = 0.5
        table["gas_density"] = self._gas_density(GRID_PRESSURE, GRID_TEMPERATURE)
        table["oil_density"] = table["water_density"] = spec.liquid_density
        table["gas_viscosity"] = spec.gas_viscosity
        table["log_oil_viscosity"] = np.log(spec.liquid_viscosity)
        table["water_viscosity"] = spec.liquid_viscosity
        table["oil_tension"] = table["water_tension"] = spec.surface_tension
        table["stock_gas_enthalpy"], liquid = self._enthalpies(GRID_PRESSURE, GRID_TEMPERATURE)
        table["stock_oil_enthalpy"] = table["water_enthalpy"] = liquid
        return table

    def state(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> State:
        spec, everywhere = self.spec, np.ones_like(pressure)
        gas, liquid = self._enthalpies(pressure, temperature)
        return State(
            gas_mass_fraction=stream.stock_gas * everywhere,
            gas_density=self._gas_density(pressure, temperature),
            oil_density=spec.liquid_density * everywhere,
            water_density=spec.liquid_density * everywhere,
            gas_viscosity=spec.gas_viscosity * everywhere,
            oil_viscosity=spec.liquid_viscosity * everywhere,
            water_viscosity=spec.liquid_viscosity * everywhere,
            oil_tension=spec.surface_tension * everywhere,
            water_tension=spec.surface_tension * everywhere,
            enthalpy=stream.stock_gas * gas + (1.0 - stream.stock_gas) * liquid,
            extras={"z": spec.z * everywhere},
        )

    def _gas_density(self, pressure: np.ndarray, temperature: np.ndarray) -> np.ndarray:
        return pressure * self.spec.gas_molar_mass / (self.spec.z * GAS_CONSTANT * temperature)

    def _enthalpies(self, pressure: np.ndarray, temperature: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        spec, warming = self.spec, temperature - STANDARD_TEMPERATURE
        work = (pressure - STANDARD_PRESSURE) / spec.liquid_density
        return spec.gas_heat_capacity * warming, spec.liquid_heat_capacity * warming + work
