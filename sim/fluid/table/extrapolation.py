"""Filling a table from the phases of one fixed composition, including where a phase does not exist.

Interpolation across a phase boundary needs both phases on both sides of it, and a transient can carry a phase
into states where it is not stable. So each phase's properties are continued into its gap.
"""

from typing import NamedTuple

import numpy as np

from sim.fluid.models.base import GRID_PRESSURE, GRID_TEMPERATURE, Stock
from sim.fluid.models.black_oil.correlations import dead_oil_enthalpy, standing_compressibility
from sim.fluid.table.condensate import least_dissolved
from sim.fluid.table.grid import PRESSURES, empty_table
from sim.fluid.water import free_water

# The flow methods divide by the density difference and the tension, which both vanish in a dense phase.
LEAST_DENSITY_RATIO, LEAST_TENSION = 1.002, 1.0e-5
# How far the gas fraction runs beyond 0 or 1: at least, with each cell from the boundary, and at most.
LEAST_OVERRUN, OVERRUN_PER_CELL, MOST_OVERRUN = 1.0e-9, 0.02, 1.0
# A dense phase changes its name from gas to liquid with no change in its properties. Where the densities are
# this close, a large overrun confines the false two-phase band between the names to a twentieth of a kelvin.
DENSE_RATIO, DENSE_OVERRUN = 1.05, 50.0
LEAST_COMPRESSIBILITY = 1.0e-10
SMOOTHING_PASSES = 12
# For a phase that exists nowhere in the table.
NOMINAL_GAS_DENSITY, NOMINAL_GAS_VISCOSITY = 2.26e-3, 1.2e-5  # the density is in units of p / T
NOMINAL_OIL_DENSITY, NOMINAL_OIL_VISCOSITY, NOMINAL_TENSION = 700.0, 5.0e-4, 0.02

_STRAIGHT = ((1, 0), (-1, 0), (0, 1), (0, -1))
_DIAGONAL = ((1, 1), (1, -1), (-1, 1), (-1, -1))


class GridPhases(NamedTuple):
    """A hydrocarbon on the table's grid. A phase's properties are NaN where they are not known."""

    gas_fraction: np.ndarray
    gas_density: np.ndarray
    oil_density: np.ndarray
    gas_viscosity: np.ndarray
    oil_viscosity: np.ndarray
    tension: np.ndarray
    enthalpy: np.ndarray  # of both phases together, from standard conditions


def continued(values: np.ndarray, fallback: float) -> np.ndarray:
    """Replace NaN: along straight lines beside the known values, then with the nearest of those, smoothed."""
    from scipy import ndimage

    if not np.isnan(values).any():
        return values
    if np.isnan(values).all():
        return np.full_like(values, fallback)
    padded, (rows, columns) = np.pad(values, 2, constant_values=np.nan), values.shape

    def neighbour(down: int, across: int) -> np.ndarray:
        return padded[2 + down : 2 + down + rows, 2 + across : 2 + across + columns]

    for directions in (_STRAIGHT, _DIAGONAL):
        lines = np.array([2.0 * neighbour(i, j) - neighbour(2 * i, 2 * j) for i, j in directions])
        count = np.isfinite(lines).sum(axis=0)
        values = np.where(
            np.isnan(values) & (count > 0), np.nansum(lines, axis=0) / np.maximum(count, 1), values
        )
    gap = np.isnan(values)
    values = values[tuple(ndimage.distance_transform_edt(gap, return_distances=False, return_indices=True))]
    for _ in range(SMOOTHING_PASSES):
        values = np.where(gap, ndimage.uniform_filter(values, 3, mode="nearest"), values)
    return values


def continued_positive(values: np.ndarray, fallback: float) -> np.ndarray:
    """As `continued`, in the logarithm."""
    return np.exp(continued(np.log(values), np.log(fallback)))


def overrun(gas_fraction: np.ndarray, dense: np.ndarray) -> np.ndarray:
    """Run the gas fraction on past 0 and 1, so that it crosses them where the phase boundary lies."""
    from scipy import ndimage

    mixed = (gas_fraction > 0.0) & (gas_fraction < 1.0)
    line = continued(np.where(mixed, gas_fraction, np.nan), 0.5)
    renamed = dense & ~ndimage.maximum_filter(mixed, 3)
    result = gas_fraction
    for limit, outward in ((0.0, -1.0), (1.0, 1.0)):
        lone = gas_fraction == limit
        cells = ndimage.distance_transform_cdt(lone) if not lone.all() else np.inf
        beyond = np.maximum(outward * (line - limit), LEAST_OVERRUN) + OVERRUN_PER_CELL * (cells - 1)
        beyond = np.where(renamed, DENSE_OVERRUN, np.minimum(beyond, MOST_OVERRUN))
        result = np.where(lone, limit + outward * beyond, result)
    return result


def fill_table(phases: GridPhases, stock_gas_fraction: float, stock: Stock) -> np.ndarray:
    """The table of these phases, with free water beside them."""
    ideal = GRID_PRESSURE / GRID_TEMPERATURE
    gas = ideal * continued_positive(phases.gas_density / ideal, NOMINAL_GAS_DENSITY)
    oil = continued_positive(phases.oil_density, NOMINAL_OIL_DENSITY)
    no_gas = phases.gas_fraction == 0.0
    capped = np.minimum(np.maximum.accumulate(gas), np.maximum.accumulate(oil) / LEAST_DENSITY_RATIO)
    gas = np.where(no_gas, np.minimum(capped, oil / LEAST_DENSITY_RATIO), gas)

    table = empty_table()
    table["stock_gas_fraction"] = stock_gas_fraction
    table["gas_fraction"] = overrun(phases.gas_fraction, oil < DENSE_RATIO * gas)
    table["least_dissolved"] = least_dissolved(phases.gas_fraction, stock_gas_fraction, stock)
    table["gas_density"], table["oil_density"] = gas, np.maximum(oil, LEAST_DENSITY_RATIO * gas)
    slope = np.gradient(np.log(oil), PRESSURES, axis=0)
    typical = standing_compressibility(table["oil_density"])
    table["frozen_compressibility"] = np.where(no_gas & (slope > LEAST_COMPRESSIBILITY), slope, typical)
    table["gas_viscosity"] = continued_positive(phases.gas_viscosity, NOMINAL_GAS_VISCOSITY)
    table["log_oil_viscosity"] = continued(np.log(phases.oil_viscosity), np.log(NOMINAL_OIL_VISCOSITY))
    table["oil_tension"] = np.maximum(continued(phases.tension, NOMINAL_TENSION), LEAST_TENSION)
    for name, values in (
        free_water(GRID_PRESSURE, GRID_TEMPERATURE, stock.water_density, gas)._asdict().items()
    ):
        table[name] = values
    # Any split of the enthalpy is exact for the fluid's own composition. This one gives the stock oil
    # that of a liquid, so that liquid which collects in a line does not cool like a gas when it expands.
    liquid = dead_oil_enthalpy(GRID_PRESSURE, GRID_TEMPERATURE, stock.oil_density)
    difference = (liquid - phases.enthalpy) * stock_gas_fraction * (1.0 - stock.stock_oil_in_gas)
    table["stock_oil_enthalpy"] = phases.enthalpy + stock_gas_fraction * difference
    table["stock_gas_enthalpy"] = phases.enthalpy - (1.0 - stock_gas_fraction) * difference
    return table
