"""Reading a table from Python: what the solvers see at given states."""

import numpy as np

from sim._jit import Records, kernel, record
from sim.diagnostics.record import Diagnostic
from sim.fluid.flash import enthalpy_at, split
from sim.fluid.models.base import State
from sim.fluid.stream import Stream
from sim.fluid.table.grid import PRESSURES, TEMPERATURE_STEP, TEMPERATURES

# Across one cell of the table, a change this large in the gas fraction and in the volume is not resolved.
COARSE_GAS_FRACTION, COARSE_VOLUME_RATIO = 0.5, 1.25
MAKE_UP_TOLERANCE = 0.01

_SAMPLE = record(**dict.fromkeys(State._fields[:-1], "f8"))


@kernel
def _sample(
    table: Records, pressures: Records, temperatures: Records, makeup: Records, samples: Records
) -> None:
    for i in range(len(samples)):
        pressure, temperature, sample = pressures[i], temperatures[i], samples[i]
        gas, oil, water = split(table, pressure, temperature, makeup)
        sample.gas_mass_fraction, sample.gas_density, sample.gas_viscosity = (
            gas.mass,
            gas.density,
            gas.viscosity,
        )
        sample.oil_density, sample.oil_viscosity, sample.oil_tension = oil.density, oil.viscosity, oil.tension
        sample.water_density, sample.water_viscosity = water.density, water.viscosity
        sample.water_tension = water.tension
        sample.enthalpy = enthalpy_at(table, pressure, temperature, makeup).value


def state_from_table(
    table: np.ndarray, pressure: np.ndarray, temperature: np.ndarray, stream: Stream
) -> State:
    """A stream at states that broadcast against each other."""
    pressures, temperatures = (np.array(each, float) for each in np.broadcast_arrays(pressure, temperature))
    samples = np.empty(pressures.shape, _SAMPLE)
    _sample(table, pressures.ravel(), temperatures.ravel(), stream.makeup, samples.ravel())
    return State._make([*(samples[name].copy() for name in State._fields[:-1]), {}])


def make_up_warnings(stock_gas_fraction: float, stream: Stream) -> list[str]:
    """A warning if a stream has more gas or more oil than the fixed composition that describes it."""
    hydrocarbon = 1.0 - stream.water
    if abs(stream.stock_gas - stock_gas_fraction * hydrocarbon) <= MAKE_UP_TOLERANCE * hydrocarbon:
        return []
    return [Diagnostic("off_own_composition")]


def coarse_cell_warnings(table: np.ndarray, pressure: np.ndarray, temperature: np.ndarray) -> list[str]:
    """A warning if a state lies in a cell across which most of the fluid boils, as a near-pure one does."""
    row = np.clip(np.searchsorted(PRESSURES, pressure), 1, PRESSURES.size - 1)
    column = np.clip(np.searchsorted(TEMPERATURES, temperature), 1, TEMPERATURES.size - 1)
    corners = table[[row - 1, row - 1, row, row], [column - 1, column, column - 1, column]]
    gas = np.clip(corners["gas_fraction"], 0.0, 1.0)
    volume = gas / corners["gas_density"] + (1.0 - gas) / corners["oil_density"]
    coarse = np.ptp(gas, axis=0) > COARSE_GAS_FRACTION
    coarse &= volume.max(axis=0) > COARSE_VOLUME_RATIO * volume.min(axis=0)
    if not coarse.any():
        return []
    return [
        Diagnostic(
            "phase_change_unresolved",
            pressure=pressure[coarse][0],
            temperature=temperature[coarse][0],
            spread=TEMPERATURE_STEP,
        )
    ]
