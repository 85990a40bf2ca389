"""Writing any fluid as a three-phase OLGA table, in the keyword form."""

import re

import numpy as np

from sim._constants import GAS_CONSTANT, STANDARD_PRESSURE, STANDARD_TEMPERATURE, ZERO_CELSIUS
from sim._version import __version__
from sim.case.readers.olga_table import THREE_PHASE_COLUMNS
from sim.fluid.models.base import MOLES_PER_SM3, Model, table_of
from sim.fluid.models.black_oil.correlations import WATER_AT_60F
from sim.fluid.stream import Stream
from sim.fluid.table.grid import PRESSURES, TEMPERATURES
from sim.fluid.table.sampling import state_from_table

# The solvers' own nodes from 0.5 to 700 bara and from -30 to 180 degC, so that nothing is interpolated twice.
DEFAULT_PRESSURES = PRESSURES[(PRESSURES > 0.45e5) & (PRESSURES < 720.0e5)]
DEFAULT_TEMPERATURES = TEMPERATURES[(TEMPERATURES > 243.0) & (TEMPERATURES < 454.0)]
WATER_CONDUCTIVITY = 0.62


def keyword_table(
    model: Model, stream: Stream, label: str, pressures: np.ndarray, temperatures: np.ndarray
) -> str:
    """The text of a .tab file of what the solvers see on this rising grid."""
    stock, hydrocarbon = model.stock, 1.0 - stream.water
    stock_gas = stream.stock_gas / hydrocarbon if hydrocarbon else 0.0
    gas = stock.gas_mass(stock_gas, 1.0 - stock_gas)
    oil, water = hydrocarbon * (1.0 - gas) / stock.oil_density, stream.water / stock.water_density
    plain_label = re.sub(r"[^A-Za-z0-9_.-]+", "_", label)
    header = [
        f'PVTTABLE LABEL = "{plain_label}", PHASE = THREE',
        f"STDPRESSURE = {STANDARD_PRESSURE:.1f} Pa",
        f"STDTEMPERATURE = {STANDARD_TEMPERATURE} K",
        *([f"GOR = {hydrocarbon * gas / stock.gas_density / oil:.7E} Sm3/Sm3"] if oil > 1.0e-15 else []),
        f"WC = {water / (water + oil) if water else 0.0:.7E}",
        f"STDGASDENSITY = {stock.gas_density:.7E} kg/m3",
        f"STDOILDENSITY = {stock.oil_density:.7E} kg/m3",
        f"STDWATDENSITY = {stock.water_density:.7E} kg/m3",
        f"MESHTYPE = STANDARD, TOTWATERFRACTION = ({stream.water:.7E})",
        f"PRESSURE = ({_listed(pressures)}) Pa",
        f"TEMPERATURE = ({_listed((temperatures - ZERO_CELSIUS).round(9))}) C",
        f"COLUMNS = (PT,TM,{','.join(THREE_PHASE_COLUMNS)})",
    ]
    columns = _columns(model, stock_gas, pressures, temperatures)
    rows = np.stack(
        np.broadcast_arrays(*(columns[name] for name in ("PT", "TM", *THREE_PHASE_COLUMNS))), axis=-1
    )
    points = (f"PVTTABLE POINT = ({_listed(row)})" for row in rows.reshape(-1, rows.shape[-1]))
    note = f"! Slugline {__version__}. Thermal conductivities and oil-water tension are rough estimates."
    return "\n".join([note, ",\\\n".join(header), *points, ""])


def _listed(values: np.ndarray) -> str:
    return ",".join(f"{value:.7E}" for value in values.tolist())


def _columns(
    model: Model, stock_gas: float, pressures: np.ndarray, temperatures: np.ndarray
) -> dict[str, np.ndarray]:
    pressure, temperature, stock, table = (
        pressures[:, None],
        temperatures[None, :],
        model.stock,
        table_of(model),
    )
    state = state_from_table(table, pressure, temperature, Stream(stock_gas, 0.0))
    gas = state.gas_mass_fraction
    # Each phase has the enthalpy of the stock gas and stock oil in it.
    in_gas = np.minimum(stock_gas / np.maximum(gas, 1.0e-12), 1.0)
    in_oil = np.maximum(stock_gas - gas, 0.0) / np.maximum(1.0 - gas, 1.0e-12)
    pure = (Stream(1.0, 0.0), Stream(0.0, 0.0), Stream(0.0, 1.0))
    enthalpy = [state_from_table(table, pressure, temperature, each).enthalpy for each in pure]
    capacity = [np.gradient(each, temperatures, axis=1) for each in enthalpy]

    columns = {
        "PT": pressure,
        "TM": (temperature - ZERO_CELSIUS).round(9),
        "RS": gas,
        "RSW": np.zeros_like(gas),
    }
    for phase, density, viscosity in (
        ("G", state.gas_density, state.gas_viscosity),
        ("HL", state.oil_density, state.oil_viscosity),
        ("WT", state.water_density, state.water_viscosity),
    ):
        columns[f"RO{phase}"], columns[f"VIS{phase}"] = density, viscosity
        columns[f"DRO{phase}DP"], columns[f"DRO{phase}DT"] = np.gradient(density, pressures, temperatures)
    for prefix, (of_light, of_heavy, of_water) in (("H", enthalpy), ("CP", capacity)):
        columns[f"{prefix}G"] = of_heavy + in_gas * (of_light - of_heavy)
        columns[f"{prefix}HL"] = of_heavy + in_oil * (of_light - of_heavy)
        columns[f"{prefix}WT"] = of_water
    # Eucken's rule for the gas, Cragoe's for the oil, and Antonoff's for the tension between the liquids.
    return columns | {
        "TCG": state.gas_viscosity
        * (columns["CPG"] + 1.25 * GAS_CONSTANT * MOLES_PER_SM3 / stock.gas_density),
        "TCHL": 0.1172 * WATER_AT_60F / stock.oil_density * (1.0 - 5.4e-4 * columns["TM"]),
        "TCWT": np.array(WATER_CONDUCTIVITY),
        "SIGGHL": state.oil_tension,
        "SIGGWT": state.water_tension,
        "SIGHLWT": np.abs(state.water_tension - state.oil_tension),
    }
