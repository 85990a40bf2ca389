"""The `table` model: an OLGA fluid table, interpolated onto the solvers' grid."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sim._constants import AIR_MOLAR_MASS, STANDARD_PRESSURE, STANDARD_TEMPERATURE
from sim.case.readers.olga_table import PvtTable
from sim.case.schema.fluids import FRESH_WATER_DENSITY, TableFluid, unpacked_table
from sim.diagnostics.record import Diagnostic
from sim.fluid.models.base import MOLES_PER_SM3, Model, State, Stock, stock_gas_fraction_for, table_of
from sim.fluid.models.black_oil.correlations import WATER_AT_60F, cragoe_molar_mass
from sim.fluid.models.black_oil.model import NOMINAL_GAS_GRAVITY, BlackOil
from sim.fluid.models.black_oil.natural_gas import NaturalGas
from sim.fluid.stream import Stream
from sim.fluid.table import extrapolation as gaps
from sim.fluid.table.grid import PRESSURES, TEMPERATURE_STEP, TEMPERATURES
from sim.fluid.table.sampling import make_up_warnings, state_from_table
from sim.fluid.water import COMPRESSIBILITY

# The solvers find temperature from enthalpy, so it is made to rise at least this fast, in J/kg/K.
LEAST_HEAT_CAPACITY = 100.0
# Less free water than this, by mass, is the rounding of a file whose water is all vapour.
LEAST_WATER = 1.0e-6
# How far from the file's range standard conditions may lie before its standard volumes are in doubt.
NEAR_PRESSURE, NEAR_TEMPERATURE = 2.0e5, 10.0

_STANDARD = np.array([STANDARD_PRESSURE]), np.array([STANDARD_TEMPERATURE])


def _weights(axis: np.ndarray, points: np.ndarray, extend: bool) -> np.ndarray:
    """The matrix that interpolates from an axis to these points. Beyond it, values are held or extended."""
    cell = np.clip(np.searchsorted(axis, points) - 1, 0, axis.size - 2)
    along = (points - axis[cell]) / (axis[cell + 1] - axis[cell])
    along = along if extend else np.clip(along, 0.0, 1.0)
    weights, rows = np.zeros((points.size, axis.size)), np.arange(points.size)
    weights[rows, cell], weights[rows, cell + 1] = 1.0 - along, along
    return weights


@dataclass(frozen=True)
class Tabulated(Model):
    """Water vapour in the file is counted with the gas, and the free water is that at standard conditions."""

    packed: str = field(repr=False)
    label: str | None

    @cached_property
    def pvt(self) -> PvtTable:
        return unpacked_table(self.packed, self.label)

    @cached_property
    def standard_gas_fraction(self) -> float:
        gor, gas, oil = (self.pvt.header.get(key) for key in ("GOR", "STDGASDENSITY", "STDOILDENSITY"))
        if gor and gas and oil:
            return gor * gas / (gor * gas + oil)
        return self._gas_fraction(*_STANDARD).item()

    @cached_property
    def stock(self) -> Stock:
        header = self.pvt.header
        nominal_gas = NOMINAL_GAS_GRAVITY * AIR_MOLAR_MASS * MOLES_PER_SM3
        gas = header.get("STDGASDENSITY") or np.nan_to_num(
            self._gas_density(*_STANDARD).item(), nan=nominal_gas
        )
        oil = (
            header.get("STDOILDENSITY") or self._positive("ROHL", gaps.NOMINAL_OIL_DENSITY, *_STANDARD).item()
        )
        water = header.get("STDWATDENSITY") or self._positive("ROWT", FRESH_WATER_DENSITY, *_STANDARD).item()
        stock = Stock(float(gas), oil, water, cragoe_molar_mass(141.5 * WATER_AT_60F / oil - 131.5))
        return stock.split_at(stock_gas_fraction_for(self.standard_gas_fraction), self.standard_gas_fraction)

    def own_water(self) -> float:
        """The file's free water at standard conditions, as a share of the whole mass."""
        if "RSW" not in self.pvt.columns:
            return 0.0
        vapour = self._resampled(self.pvt.columns["RSW"], *_STANDARD).item() * self.standard_gas_fraction
        free = self.pvt.header.get("TOTWATERFRACTION", 0.0) - vapour
        return free / (1.0 - vapour) if free > LEAST_WATER else 0.0

    def tabulate(self) -> np.ndarray:
        columns, grid = self.pvt.columns, (PRESSURES, TEMPERATURES)
        phases = gaps.GridPhases(
            self._gas_fraction(*grid),
            self._gas_density(*grid),
            self._positive("ROHL", gaps.NOMINAL_OIL_DENSITY, *grid),
            self._positive("VISG", gaps.NOMINAL_GAS_VISCOSITY, *grid),
            self._positive("VISHL", gaps.NOMINAL_OIL_VISCOSITY, *grid),
            self._resampled(columns["SIGGHL"], *grid),
            self._enthalpy(columns["RS"] * columns["HG"] + (1.0 - columns["RS"]) * columns["HHL"]),
        )
        table = gaps.fill_table(phases, stock_gas_fraction_for(self.standard_gas_fraction), self.stock)
        if "ROWT" in columns and columns["ROWT"].any():
            beyond = PRESSURES - np.clip(PRESSURES, self.pvt.pressures[0], self.pvt.pressures[-1])
            compression = np.exp(COMPRESSIBILITY * beyond[:, None])
            table["water_density"] = self._positive("ROWT", FRESH_WATER_DENSITY, *grid) * compression
            table["water_viscosity"] = self._positive("VISWT", 1.0e-3, *grid)
            table["water_tension"] = self._positive("SIGGWT", 0.07, *grid)
            table["water_enthalpy"] = self._enthalpy(columns["HWT"])
        return table

    def state(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> State:
        return state_from_table(table_of(self), pressure, temperature, stream)

    def range_warnings(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> list[str]:
        pvt, warnings = self.pvt, make_up_warnings(stock_gas_fraction_for(self.standard_gas_fraction), stream)
        for values, axis, kind, slack in (
            (pressure, pvt.pressures, "pressure", 100.0),
            (temperature, pvt.temperatures, "temperature", 1.0e-3),
        ):
            for extreme in sorted({values.min(), values.max()}):
                if not axis[0] - slack <= extreme <= axis[-1] + slack:
                    warnings.append(
                        Diagnostic(
                            "beyond_fluid_table",
                            kind=kind,
                            below=extreme < axis[0],
                            found=extreme,
                            low=round(axis[0], 3),
                            high=axis[-1],
                        )
                    )
        coldest, hottest = pvt.temperatures[0] - NEAR_TEMPERATURE, pvt.temperatures[-1] + NEAR_TEMPERATURE
        near = pvt.pressures[0] <= NEAR_PRESSURE and coldest <= STANDARD_TEMPERATURE <= hottest
        if not near and not pvt.header.get("GOR"):
            warnings.append(Diagnostic("table_lacks_standard_conditions"))
        return warnings

    def lift_gas(self) -> tuple[Model, Stream]:
        """A dry gas of the table's gravity. The table's one composition would turn it to oil."""
        gravity = self.stock.gas_density / (MOLES_PER_SM3 * AIR_MOLAR_MASS)
        return BlackOil(NaturalGas(gravity), None, self.stock.water_density).lift_gas()

    def _resampled(
        self, values: np.ndarray, pressures: np.ndarray, temperatures: np.ndarray, extend: bool = False
    ) -> np.ndarray:
        by_temperature = _weights(self.pvt.temperatures, temperatures, extend)
        return _weights(self.pvt.pressures, pressures, False) @ values @ by_temperature.T

    def _positive(
        self, name: str, nominal: float, pressures: np.ndarray, temperatures: np.ndarray
    ) -> np.ndarray:
        """A column that some files leave at zero where its phase does not exist."""
        values = self.pvt.columns.get(name, np.zeros_like(self.pvt.columns["RS"]))
        filled = gaps.continued_positive(np.where(values > 0.0, values, np.nan), nominal)
        return self._resampled(filled, pressures, temperatures)

    def _gas_fraction(self, pressures: np.ndarray, temperatures: np.ndarray) -> np.ndarray:
        return np.clip(self._resampled(self.pvt.columns["RS"], pressures, temperatures), 0.0, 1.0).round(12)

    def _gas_density(self, pressures: np.ndarray, temperatures: np.ndarray) -> np.ndarray:
        """Beyond the file's range the gas keeps the Z that it has at the edge."""
        pvt = self.pvt
        by_pressure = pressures / np.clip(pressures, pvt.pressures[0], pvt.pressures[-1])
        by_temperature = np.clip(temperatures, pvt.temperatures[0], pvt.temperatures[-1]) / temperatures
        return self._positive("ROG", np.nan, pressures, temperatures) * np.outer(by_pressure, by_temperature)

    def _enthalpy(self, values: np.ndarray) -> np.ndarray:
        """On the solvers' grid, and measured from standard conditions."""
        enthalpy = self._resampled(values, PRESSURES, TEMPERATURES, True) - self._resampled(
            values, *_STANDARD, True
        )
        # Dips are levelled outwards from the middle of the file's range, so extrapolation moves no data.
        middle = min(
            int(np.searchsorted(TEMPERATURES, np.median(self.pvt.temperatures))), TEMPERATURES.size - 1
        )
        ramp = LEAST_HEAT_CAPACITY * TEMPERATURE_STEP * np.arange(TEMPERATURES.size)
        level = enthalpy - ramp
        level[:, middle:] = np.maximum.accumulate(level[:, middle:], axis=1)
        level[:, middle::-1] = np.minimum.accumulate(level[:, middle::-1], axis=1)
        return level + ramp


def tabulated(spec: TableFluid) -> tuple[Tabulated, Stream]:
    """The model and the stream that a case describes."""
    model = Tabulated(spec.packed, spec.label)
    stock_gas = stock_gas_fraction_for(model.standard_gas_fraction)
    if spec.water_cut is not None:
        return model, model.stock.with_water(stock_gas, spec.water_cut)
    water = model.own_water()
    return model, Stream(stock_gas * (1.0 - water), water)
