"""A fluid: a model, and the proportions of gas, oil and water that the user described."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from sim._constants import AIR_MOLAR_MASS
from sim._files import replacing
from sim.errors import CaseError
from sim.fluid.models.base import MOLES_PER_SM3, Model, State, Stock, table_of
from sim.fluid.stream import Stream
from sim.fluid.table.grid import MAX_PRESSURE, MAX_TEMPERATURE, MIN_PRESSURE, MIN_TEMPERATURE

if TYPE_CHECKING:
    import xarray

_VARIABLES = {
    "pressure": ("Pa", "absolute pressure"),
    "temperature": ("K", "temperature"),
    "gas_mass_fraction": ("1", "gas share of the whole mass, water included"),
    "gas_density": ("kg m-3", "gas density"),
    "liquid_density": ("kg m-3", "density of oil and water together"),
    "oil_density": ("kg m-3", "oil density"),
    "water_density": ("kg m-3", "water density"),
    "gas_viscosity": ("Pa s", "gas viscosity"),
    "liquid_viscosity": ("Pa s", "viscosity of oil and water together"),
    "oil_viscosity": ("Pa s", "oil viscosity"),
    "water_viscosity": ("Pa s", "water viscosity"),
    "surface_tension": ("N m-1", "surface tension between gas and liquid"),
    "enthalpy": ("J kg-1", "enthalpy of the stream, from standard conditions"),
    "z": ("1", "gas compressibility factor"),
    "solution_gor": ("m3 m-3", "standard volume of gas dissolved in a standard volume of oil"),
    "oil_volume_factor": ("1", "oil volume over its standard volume"),
    "bubble_point": ("Pa", "bubble-point pressure at this temperature"),
    "bubble": ("1", "true at a bubble point and false at a dew point"),
    "gas_mole_fraction": ("1", "gas share of the moles, water left out"),
}

Flows = tuple[float, float, float]
_LIQUID_ONLY = Stream(0.0, 0.0)


@dataclass(frozen=True)
class Fluid:
    """A fluid, as `sim.load_fluid` returns it. Everything is in SI, and pressures are absolute."""

    kind: Model
    stream: Stream | None  # None where the sources say how much gas and liquid there is

    @property
    def table(self) -> np.ndarray:
        return table_of(self.kind)

    @property
    def gas_gravity(self) -> float:
        """The molar mass of the gas at standard conditions, over that of air."""
        return self.kind.stock.gas_density / (MOLES_PER_SM3 * AIR_MOLAR_MASS)

    def at(self, pressure: ArrayLike, temperature: ArrayLike) -> "xarray.Dataset":
        """Properties at these pressures (Pa) and temperatures (K), which broadcast against each other.

        The values come from the model itself and not from the solvers' table. The attribute `warnings` says
        where the states leave the model's range.
        """
        import xarray

        pressures, temperatures = _checked_states(pressure, temperature)
        stream = self.stream or _LIQUID_ONLY
        state = self.kind.state(pressures.ravel(), temperatures.ravel(), stream)
        values = state._asdict() | _liquid(state, stream) | state.extras
        values |= {"pressure": pressures.ravel(), "temperature": temperatures.ravel()}
        dims = ("point",) if pressures.ndim == 1 else tuple(f"dim_{i}" for i in range(pressures.ndim))
        variables = {
            name: (dims, np.full(pressures.size, values[name]).reshape(pressures.shape), _attributes(name))
            for name in _VARIABLES
            if name in values
        }
        warnings = "\n".join(self.range_warnings(pressures, temperatures))
        return xarray.Dataset(variables, attrs={"warnings": warnings}).set_coords(["pressure", "temperature"])

    def flows(self, **rates: float) -> Flows:
        """The stock gas, stock oil and water mass rates for the rate keys of a source.

        Raises ValueError, with the fix, where the keys do not suit the fluid.
        """
        stock = self.kind.stock
        if set(rates) == {"water_rate"}:
            return 0.0, 0.0, rates["water_rate"] * stock.water_density
        if self.stream is None:
            return _independent_phases(stock, rates)
        if rates and set(rates) <= {"gas_mass_rate", "liquid_mass_rate"}:
            return self._phase_masses(rates.get("gas_mass_rate", 0.0), rates.get("liquid_mass_rate", 0.0))
        if len(rates) != 1:
            raise ValueError("this fluid has its own gas-liquid ratio, so give one rate only")
        ((key, rate),) = rates.items()
        mass = rate / self._rate_per_kilogram(key, self.stream)
        return mass * self.stream.stock_gas, mass * self.stream.stock_oil, mass * self.stream.water

    def standard_rates(self, stock_gas: Any, stock_oil: Any, water: Any) -> tuple[Any, Any, Any]:
        """The standard volumes of gas, oil and water in these masses, which may be arrays."""
        stock = self.kind.stock
        oil = stock_oil * (1.0 - stock.stock_oil_in_gas) + stock_gas * stock.stock_gas_in_oil
        gas = stock.gas_mass(stock_gas, stock_oil)
        return gas / stock.gas_density, oil / stock.oil_density, water / stock.water_density

    def range_warnings(self, pressures: ArrayLike, temperatures: ArrayLike) -> list[str]:
        """One line for each way in which these states leave the model's range."""
        pressure, temperature = (each.ravel() for each in np.broadcast_arrays(pressures, temperatures))
        known = np.isfinite(pressure) & np.isfinite(temperature)
        if not known.any():
            return []
        return self.kind.range_warnings(pressure[known], temperature[known], self.stream or _LIQUID_ONLY)

    def phase_envelope(self) -> "xarray.Dataset":
        """The dew and bubble points of a compositional fluid above -100 degC, in order along the curve."""
        import xarray

        from sim.fluid.models.compositional.envelope import phase_envelope
        from sim.fluid.models.compositional.model import Compositional

        if not isinstance(self.kind, Compositional):
            raise CaseError("only a compositional fluid has a phase envelope")
        points = phase_envelope(self.kind.mixture)._asdict()
        return xarray.Dataset({name: ("point", values, _attributes(name)) for name, values in points.items()})

    def to_tab(
        self,
        path: str | os.PathLike[str],
        *,
        pressures: ArrayLike | None = None,
        temperatures: ArrayLike | None = None,
    ) -> None:
        """Write the fluid as an OLGA keyword table, labelled with the file's name.

        The grid is in Pa and K. By default it is the solvers' own, from 0.5 to 700 bara and -30 to 180 degC.
        """
        from sim.fluid import export

        if self.stream is None:
            raise CaseError("a table is for one gas-liquid ratio, so give the fluid a gor")
        rows, columns = _checked_states(
            np.unique(export.DEFAULT_PRESSURES if pressures is None else pressures)[:, None],
            np.unique(export.DEFAULT_TEMPERATURES if temperatures is None else temperatures),
        )
        if min(rows.shape) < 2:
            raise CaseError("a table needs two or more pressures and two or more temperatures")
        text = export.keyword_table(self.kind, self.stream, Path(path).stem, rows[:, 0], columns[0])
        with replacing(Path(path)) as draft:
            draft.write_text(text, encoding="ascii")

    def lift_gas(self) -> "Fluid":
        """This fluid's own gas, as it separates at standard conditions."""
        return Fluid(*self.kind.lift_gas())

    def _rate_per_kilogram(self, key: str, stream: Stream) -> float:
        gas, oil, water = self.standard_rates(stream.stock_gas, stream.stock_oil, stream.water)
        stock = self.kind.stock
        amounts = {"mass_rate": 1.0, "gas_rate": gas, "oil_rate": oil, "liquid_rate": oil + water}
        if oil == 0.0:
            amounts["wellstream_rate"] = gas
        elif stock.oil_molar_mass is not None:
            amounts["wellstream_rate"] = gas + oil * stock.oil_density / stock.oil_molar_mass / MOLES_PER_SM3
        usable = [name for name, amount in amounts.items() if amount > 0.0]
        if key not in usable:
            raise ValueError(f"{key} does not measure this fluid; give one of {', '.join(usable)}")
        return amounts[key]

    def _phase_masses(self, gas: float, liquid: float) -> Flows:
        """Gas and liquid as they are at standard conditions, the liquid at the fluid's water cut."""
        stock, stream = self.kind.stock, self.stream or _LIQUID_ONLY
        if stock.stock_oil_in_gas or stock.stock_gas_in_oil:
            if (liquid == 0.0 and stock.stock_oil_in_gas == 1.0) or (
                gas == 0.0 and stock.stock_gas_in_oil == 1.0
            ):
                return self.flows(mass_rate=gas + liquid)
            raise ValueError("this fluid is nearly all one phase at standard conditions; give mass_rate")
        own_liquid = stream.stock_oil + stream.water
        if liquid > 0.0 and own_liquid == 0.0:
            raise ValueError("a dry gas has no liquid; give gas_rate or mass_rate")
        water = liquid * stream.water / own_liquid if liquid > 0.0 else 0.0
        return gas, liquid - water, water


def _independent_phases(stock: Stock, rates: dict[str, float]) -> Flows:
    gas = {"gas_mass_rate": 1.0, "gas_rate": stock.gas_density}
    liquid = {"liquid_mass_rate": 1.0, "oil_rate": stock.oil_density, "liquid_rate": stock.oil_density}
    if unsuited := sorted(set(rates) - set(gas) - set(liquid)):
        raise ValueError(
            f"{unsuited[0]} does not say how much is gas: give gas_mass_rate with liquid_mass_rate, "
            "or give the fluid a gor"
        )
    stock_gas, stock_oil = (
        sum(rates.get(key, 0.0) * mass for key, mass in keys.items()) for keys in (gas, liquid)
    )
    return stock_gas, stock_oil, 0.0


def _checked_states(pressure: ArrayLike, temperature: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    try:
        pressures, temperatures = np.broadcast_arrays(
            np.asarray(pressure, float), np.asarray(temperature, float)
        )
    except (TypeError, ValueError):
        raise CaseError("pressure and temperature must be numbers, or arrays of matching shape") from None
    for name, values, low, high, unit in (
        ("pressure", pressures, MIN_PRESSURE, MAX_PRESSURE, "Pa, absolute"),
        ("temperature", temperatures, MIN_TEMPERATURE, MAX_TEMPERATURE, "K"),
    ):
        outside = values[~((values >= low * (1 - 1e-12)) & (values <= high * (1 + 1e-12)))]
        if outside.size:
            raise CaseError(f"{name} {outside[0]:g} is outside {low:g} to {high:g} ({unit})")
    return pressures, temperatures


def _liquid(state: State, stream: Stream) -> dict[str, np.ndarray]:
    """Oil and water as one phase, mixed by volume as the solvers mix them."""
    oil = np.maximum(1.0 - stream.water - state.gas_mass_fraction, 0.0) / state.oil_density
    water = stream.water / state.water_density
    cut = water / (water + oil) if stream.water > 0.0 else 0.0
    return {
        "liquid_density": (1.0 - cut) * state.oil_density + cut * state.water_density,
        "liquid_viscosity": (1.0 - cut) * state.oil_viscosity + cut * state.water_viscosity,
        "surface_tension": (1.0 - cut) * state.oil_tension + cut * state.water_tension,
    }


def _attributes(name: str) -> dict[str, str]:
    units, long_name = _VARIABLES[name]
    return {"units": units, "long_name": long_name}
