"""How much gas a condensate holds in solution, once it is apart from the gas that it came from.

A table of one composition gives only the gas fraction. Above some pressure a gas condensate's liquid
evaporates as the pressure rises, because the gas takes up more of the heavy ends. Were that booked as gas
leaving solution, liquid that has collected in a dip or ahead of a pig would boil when compressed, and the
pressure would run away. So the liquid is given a solubility of its own, which never falls with pressure, and
the gas carries the rest of the stock oil. The table's own composition splits the same either way.
"""

import numpy as np

from sim._constants import AIR_MOLAR_MASS, STANDARD_TEMPERATURE, ZERO_CELSIUS
from sim.fluid.models.base import GRID_PRESSURE, GRID_TEMPERATURE, MOLES_PER_SM3, Stock
from sim.fluid.models.black_oil.correlations import WATER_AT_60F, standing_solution_gor
from sim.fluid.table.grid import TEMPERATURES

# Down to this temperature, separated condensate swells and shrinks as Standing's correlation says.
COLDEST_LINE = ZERO_CELSIUS - 20.0
HIGHEST_API = 64.0  # of Standing's oils
# The floor keeps the liquid's stock-gas share below the whole fluid's, z, by this times z (1 - z).
LEAST_CONTRAST = 0.1


def least_dissolved(gas_fraction: np.ndarray, stock_gas_fraction: float, stock: Stock) -> np.ndarray:
    """The table's column of that name, for a hydrocarbon with this gas fraction on the table's grid."""
    stock_oil_fraction = 1.0 - stock_gas_fraction
    # The liquid's stock-oil share if the gas held none, which is the most that it can be.
    stock_oil = stock_oil_fraction / np.maximum(1.0 - gas_fraction, stock_oil_fraction)
    has_dew_point = gas_fraction[-1] == 1.0
    if has_dew_point[np.searchsorted(TEMPERATURES, STANDARD_TEMPERATURE)]:
        # A condensate is more than the stock-tank oil, so its stock-oil share is a constant part of a live
        # oil's.
        live_oil = _stock_tank_share(stock)
        part = (stock_oil / live_oil)[:, has_dew_point & (TEMPERATURES >= COLDEST_LINE)].min()
        stock_oil = np.minimum(stock_oil, min(max(part, 2.0 * stock_oil_fraction), 1.0) * live_oil)
    return np.minimum(
        1.0 - np.minimum.accumulate(stock_oil),
        stock_gas_fraction * (1.0 - LEAST_CONTRAST * stock_oil_fraction),
    )


def _stock_tank_share(stock: Stock) -> np.ndarray:
    """The mass of stock-tank oil in a kg of saturated oil, by Standing (1947), on the table's grid."""
    api = min(141.5 * WATER_AT_60F / stock.oil_density - 131.5, HIGHEST_API)
    gravity = stock.gas_density / (MOLES_PER_SM3 * AIR_MOLAR_MASS)
    gor = standing_solution_gor(GRID_PRESSURE, GRID_TEMPERATURE, api, gravity)
    return stock.oil_density / (stock.oil_density + gor * stock.gas_density)
