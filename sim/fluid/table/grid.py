"""The property table that every fluid model fills and every solver reads.

A table does not depend on the proportions of a stream's components. At saturation the oil holds some stock
gas and the gas some stock oil; `lookup.saturation` finds both from the table.
"""

import numpy as np

from sim._jit import record

MIN_PRESSURE, MAX_PRESSURE, PRESSURE_POINTS = 1.0e3, 1.5e8, 145
MIN_TEMPERATURE, MAX_TEMPERATURE, TEMPERATURE_POINTS = 173.15, 523.15, 71

# Even steps in the fourth root of pressure: fine near the atmosphere, and found without a search.
FIRST_ROOT = MIN_PRESSURE**0.25
ROOT_STEP = (MAX_PRESSURE**0.25 - FIRST_ROOT) / (PRESSURE_POINTS - 1)
TEMPERATURE_STEP = (MAX_TEMPERATURE - MIN_TEMPERATURE) / (TEMPERATURE_POINTS - 1)
PRESSURES = (FIRST_ROOT + ROOT_STEP * np.arange(PRESSURE_POINTS)) ** 4
TEMPERATURES = MIN_TEMPERATURE + TEMPERATURE_STEP * np.arange(TEMPERATURE_POINTS)

# Pressure derivative of the bulk modulus in Murnaghan's equation of state; near 10 for hydrocarbon liquids.
BULK_MODULUS_SLOPE = 10.0

ENTRY = record(
    # The stock-gas share of the hydrocarbon for which `gas_fraction` is given; one value in (0, 1) per table.
    stock_gas_fraction="f8",
    # The gas share of that hydrocarbon's mass. It runs on below 0 where the liquid could hold more gas
    # and above 1 where the gas could hold more liquid, so that interpolation keeps the phase boundary sharp.
    gas_fraction="f8",
    # The least stock-gas share of saturated liquid. It never falls as the pressure rises.
    least_dissolved="f8",
    pools_gas="?",  # its oil dissolves the stock gas of any other table with this flag
    gas_density="f8",
    oil_density="f8",  # saturated
    water_density="f8",
    gas_viscosity="f8",
    log_oil_viscosity="f8",  # saturated
    water_viscosity="f8",
    oil_tension="f8",
    water_tension="f8",
    # J/kg of each component, in whichever phase it is; zero at standard conditions.
    stock_gas_enthalpy="f8",
    stock_oil_enthalpy="f8",
    water_enthalpy="f8",
    # A live oil takes its properties from its own bubble point, corrected by these two. Where
    # `oil_compressibility` is zero the oil columns hold as they stand.
    oil_compressibility="f8",  # 1/Pa, of oil whose bubble point is this pressure
    oil_thickening="f8",  # the exponent on pressure over bubble point, at this pressure
    # 1/Pa, of oil that exchanges no gas, in a table of one fixed composition; zero in any other. There the
    # oil column swells as pressure rises, which is true only once the gas has had time to dissolve.
    frozen_compressibility="f8",
)


def empty_table() -> np.ndarray:
    """A table of zeros, indexed by pressure and then temperature."""
    return np.zeros((PRESSURE_POINTS, TEMPERATURE_POINTS), ENTRY)
