"""The black-oil model: a gas and an oil of fixed make-up, of which the gas dissolves in the oil."""

from dataclasses import dataclass, replace

import numpy as np

from sim._constants import STANDARD_PRESSURE, STANDARD_TEMPERATURE
from sim.case.schema.fluids import BlackOilFluid, Tuning
from sim.diagnostics.record import Diagnostic
from sim.fluid.models.base import GRID_PRESSURE, GRID_TEMPERATURE, MOLES_PER_SM3, Model, State, Stock
from sim.fluid.models.black_oil import correlations as oil
from sim.fluid.models.black_oil.correlations import Values
from sim.fluid.models.black_oil.natural_gas import LOWEST_REDUCED_TEMPERATURE, NaturalGas
from sim.fluid.stream import Stream
from sim.fluid.table.grid import BULK_MODULUS_SLOPE, MAX_PRESSURE, empty_table
from sim.fluid.water import free_water, freezing_warnings

# What fills the table where the case describes no oil, or no gas.
NOMINAL_API, NOMINAL_GAS_GRAVITY = 45.0, 0.65
# The correlations leave a little gas dissolved at one atmosphere. It is taken out, less so as pressure rises.
STOCK_TANK_FADE = 5.0e5
# Far beyond their data the correlations make saturated oil lighter than its gas.
LEAST_DENSITY_RATIO = 1.1
# Oil this viscous governs friction, so an extrapolated viscosity is worth a warning.
VISCOUS_OIL = 0.05


@dataclass(frozen=True)
class BlackOil(Model):
    """With no `api` nothing dissolves. The three factors are 1 unless the oil is tuned."""

    gas: NaturalGas
    api: float | None
    water_density: float
    correlation: str = "standing"
    solubility_factor: float = 1.0
    swelling_factor: float = 1.0
    viscosity_factor: float = 1.0

    @property
    def stock(self) -> Stock:
        return Stock(
            self.gas.molar_mass * MOLES_PER_SM3,
            oil.WATER_AT_60F * oil.specific_gravity(self._api),
            self.water_density,
            oil.cragoe_molar_mass(self._api),
        )

    @property
    def _api(self) -> float:
        return self.api or NOMINAL_API

    def solution_gor(self, pressure: Values, temperature: Values) -> np.ndarray:
        """The gas that the oil can hold: zero at one atmosphere, and slightly negative below it."""
        formula = oil.CORRELATIONS[self.correlation].solution_gor
        held, left = (
            formula(p, temperature, self._api, self.gas.gravity) for p in (pressure, STANDARD_PRESSURE)
        )
        fade = np.exp(-np.maximum(pressure - STANDARD_PRESSURE, 0.0) / STOCK_TANK_FADE)
        return (self.solubility_factor if self.api else 0.0) * (held - left * fade)

    def volume_factor(self, gor: Values, temperature: Values) -> np.ndarray:
        """Of saturated oil. It is 1 for dead oil at the standard temperature."""
        formula = oil.CORRELATIONS[self.correlation].volume_factor
        standard = formula(0.0, STANDARD_TEMPERATURE, self._api, self.gas.gravity)
        return 1.0 + self.swelling_factor * (
            formula(gor, temperature, self._api, self.gas.gravity) - standard
        )

    def viscosity(self, gor: Values, temperature: Values) -> np.ndarray:
        """Of saturated oil."""
        return self.viscosity_factor * oil.beggs_robinson_viscosity(gor, temperature, self._api)

    def bubble_point(self, gor: float, temperature: np.ndarray) -> np.ndarray:
        """The pressure at which this much gas dissolves; infinite if that is beyond the table."""
        low, high = (np.full_like(temperature, limit) for limit in (STANDARD_PRESSURE, MAX_PRESSURE))
        for _ in range(40):
            middle = np.sqrt(low * high)
            above = self.solution_gor(middle, temperature) >= gor
            low, high = np.where(above, low, middle), np.where(above, middle, high)
        return np.where(high < MAX_PRESSURE, low, np.inf)

    def tabulate(self) -> np.ndarray:
        pressure, temperature, stock, table = GRID_PRESSURE, GRID_TEMPERATURE, self.stock, empty_table()
        gas = self.gas.state(pressure, temperature)
        capacity = self.solution_gor(pressure, temperature)
        dissolved = np.maximum(capacity, 0.0)
        density = self._saturated_density(dissolved, temperature, gas.density)
        # With equal masses of gas and oil as the reference, the gas fraction is linear in the dissolved gas.
        table["stock_gas_fraction"], table["pools_gas"] = 0.5, True
        table["gas_fraction"] = 0.5 - 0.5 * capacity * stock.gas_density / stock.oil_density
        table["gas_density"], table["gas_viscosity"] = gas.density, gas.viscosity
        table["oil_density"] = density
        table["log_oil_viscosity"] = np.log(self.viscosity(dissolved, temperature))
        table["oil_tension"] = oil.abdul_majeed_tension(dissolved, temperature, self._api)
        table["stock_gas_enthalpy"] = gas.enthalpy
        table["stock_oil_enthalpy"] = oil.dead_oil_enthalpy(pressure, temperature, stock.oil_density)
        for name, values in (
            free_water(pressure, temperature, self.water_density, gas.density)._asdict().items()
        ):
            table[name] = values
        if self.api:
            table["oil_compressibility"] = oil.standing_compressibility(density)
            table["oil_thickening"] = oil.vasquez_beggs_thickening(pressure)
        return table

    def state(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> State:
        stock, gor = self.stock, self._gor(stream)
        gas = self.gas.state(pressure, temperature)
        water = free_water(pressure, temperature, self.water_density, gas.density)
        capacity = np.maximum(self.solution_gor(pressure, temperature), 0.0)
        dissolved = np.minimum(capacity, gor)
        dissolved_mass = dissolved * stock.gas_density / stock.oil_density

        bubble_point = self.bubble_point(gor, temperature)
        saturated_at = np.minimum(pressure, bubble_point)
        density = self._saturated_density(
            dissolved, temperature, self.gas.state(saturated_at, temperature).density
        )
        stiffening = 1.0 + BULK_MODULUS_SLOPE * oil.standing_compressibility(density) * (
            pressure - saturated_at
        )
        density *= stiffening ** (1.0 / BULK_MODULUS_SLOPE)
        thickening = (pressure / saturated_at) ** oil.vasquez_beggs_thickening(pressure)

        extras = {"z": gas.z}
        if stream.stock_oil > 0.0:
            extras["solution_gor"] = dissolved
            extras["oil_volume_factor"] = stock.oil_density * (1.0 + dissolved_mass) / density
            extras["bubble_point"] = bubble_point
        oil_enthalpy = oil.dead_oil_enthalpy(pressure, temperature, stock.oil_density)
        return State(
            gas_mass_fraction=np.where(
                capacity < gor, stream.stock_gas - stream.stock_oil * dissolved_mass, 0.0
            ),
            gas_density=gas.density,
            oil_density=density,
            water_density=water.water_density,
            gas_viscosity=gas.viscosity,
            oil_viscosity=self.viscosity(dissolved, temperature) * thickening,
            water_viscosity=water.water_viscosity,
            oil_tension=oil.abdul_majeed_tension(capacity, temperature, self._api),
            water_tension=water.water_tension,
            enthalpy=stream.stock_gas * gas.enthalpy
            + stream.stock_oil * oil_enthalpy
            + stream.water * water.water_enthalpy,
            extras=extras,
        )

    def range_warnings(self, pressure: np.ndarray, temperature: np.ndarray, stream: Stream) -> list[str]:
        warnings = freezing_warnings(temperature, stream.water)
        capacity, gor = np.maximum(self.solution_gor(pressure, temperature), 0.0), self._gor(stream)
        if stream.stock_oil > 0.0:
            warnings += self._oil_warnings(np.minimum(capacity, gor), temperature)
        if stream.stock_gas > 0.0:
            warnings += self._gas_warnings(pressure[capacity < gor], temperature[capacity < gor])
        return warnings

    def _gor(self, stream: Stream) -> float:
        if stream.stock_oil == 0.0:
            return np.inf
        return stream.stock_gas / stream.stock_oil * self.stock.oil_density / self.stock.gas_density

    def _saturated_density(
        self, gor: np.ndarray, temperature: np.ndarray, gas_density: np.ndarray
    ) -> np.ndarray:
        density = (self.stock.oil_density + gor * self.stock.gas_density) / self.volume_factor(
            gor, temperature
        )
        return np.maximum(density, LEAST_DENSITY_RATIO * gas_density)

    def _oil_warnings(self, dissolved: np.ndarray, temperature: np.ndarray) -> list[str]:
        correlation = oil.CORRELATIONS[self.correlation]
        warnings: list[str] = []
        title = correlation.title
        lowest, highest = correlation.api
        if not lowest <= self._api <= highest:
            warnings.append(
                Diagnostic(
                    "oil_gravity_beyond_data", api=self._api, correlation=title, low=lowest, high=highest
                )
            )
        if dissolved.max() > correlation.highest_gor:
            warnings.append(
                Diagnostic(
                    "dissolved_gas_beyond_data",
                    found=dissolved.max(),
                    correlation=title,
                    high=correlation.highest_gor,
                )
            )
        if temperature.max() > correlation.hottest:
            warnings.append(
                Diagnostic(
                    "oil_hotter_than_data",
                    found=temperature.max(),
                    correlation=title,
                    high=correlation.hottest,
                )
            )
        cold = temperature < oil.COLDEST_VISCOSITY_DATA
        thickest = self.viscosity(dissolved[cold], temperature[cold]).max(initial=0.0)
        if thickest > VISCOUS_OIL:
            warnings.append(
                Diagnostic("oil_viscosity_extrapolated", limit=oil.COLDEST_VISCOSITY_DATA, viscosity=thickest)
            )
        return warnings

    def _gas_warnings(self, pressure: np.ndarray, temperature: np.ndarray) -> list[str]:
        critical_temperature, critical_pressure = self.gas.pseudo_critical()
        reduced_pressure, reduced_temperature = (
            pressure / critical_pressure,
            temperature / critical_temperature,
        )
        # At low pressure Z is near 1 whatever the temperature.
        coldest = reduced_temperature[reduced_pressure > 0.5].min(initial=np.inf)
        warnings: list[str] = []
        if coldest < LOWEST_REDUCED_TEMPERATURE + 0.1:
            warnings.append(Diagnostic("gas_nears_condensing", reduced_temperature=coldest))
        if reduced_pressure.max(initial=0.0) > 24.0:
            warnings.append(Diagnostic("gas_beyond_data", pressure=pressure.max()))
        return warnings


def black_oil(spec: BlackOilFluid) -> tuple[BlackOil, Stream]:
    """The model and the stream that a case describes."""
    gas = NaturalGas(spec.gas_gravity or NOMINAL_GAS_GRAVITY, spec.co2, spec.h2s, spec.n2)
    model = BlackOil(gas, spec.oil_api, spec.water_density, spec.correlation)
    if spec.tuning:
        model = _tuned(model, spec.gor or 0.0, spec.tuning)
    if spec.water_cut == 1.0:
        return model, Stream(0.0, 1.0)
    if spec.gor is None:
        return model, Stream(1.0, 0.0)
    oil_cut = 1.0 - spec.water_cut
    return model, model.stock.stream(spec.gor * oil_cut, oil_cut, spec.water_cut)


def _tuned(model: BlackOil, gor: float, measured: Tuning) -> BlackOil:
    """Scale the dissolved gas, the swelling and the viscosity so that each passes through its measurement."""
    temperature = measured.temperature
    solubility = swelling = viscosity = 1.0
    if measured.bubble_point:
        solubility = gor / float(model.solution_gor(measured.bubble_point, temperature))
    if measured.volume_factor:
        swelling = (measured.volume_factor - 1.0) / float(model.volume_factor(gor, temperature) - 1.0)
    if measured.viscosity:
        viscosity = measured.viscosity / float(model.viscosity(gor, temperature))
    for key, factor, limit in (
        ("bubble_point", solubility, 4.0),
        ("volume_factor", swelling, 2.5),
        ("viscosity", viscosity, 100.0),
    ):
        if not 1.0 / limit <= factor <= limit:
            raise ValueError(
                f"tuning.{key} needs the correlation scaled by {factor:.3g}, which is too far to trust; "
                "check it against gor and tuning.temperature"
            )
    return replace(model, solubility_factor=solubility, swelling_factor=swelling, viscosity_factor=viscosity)
