"""What a volume holds: its phases and their properties, from its masses, pressure and temperature."""

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner
from sim.fluid.table.lookup import free_gas, liquid_at, locate, read, saturation

# 1/Pa, given to a liquid whose table has less: a sound speed of about 1200 m/s.
LEAST_COMPRESSIBILITY = 1.0e-10
ADDED_COMPRESSIBILITY = 7.0e-10
# Oil in a table of fixed composition swells with pressure, as gas dissolves. Felt at once, that would be a
# negative compressibility, so the oil is read at a pressure that follows the volume's over this many seconds.
SWELLING_TIME = 100.0
WATER_COMPRESSIBILITY, LEAST_DENSITY_RATIO = 4.4e-10, 1.002
LIQUID_EXPANSION = 1.0e-3  # 1/K; only widens the volume test while the temperature moves
TRACE_MASS = 1.0e-12  # of a volume's mass; a phase with less keeps the make-up that it last had


@inlined
def mass_of(volume: Record) -> float:
    return volume.light + volume.heavy + volume.water


@inlined
def density_of(volume: Record) -> float:
    return volume.rho_g + volume.holdup * (volume.rho_l - volume.rho_g)


@inlined
def enthalpy_of(volume: Record, light: float, heavy: float, water: float) -> float:
    """The enthalpy of these masses at the volume's state."""
    return light * volume.light_enthalpy + heavy * volume.heavy_enthalpy + water * volume.water_enthalpy


@inlined
def energy_of(cell: Record, volume: Record) -> float:
    """The internal and potential energy that the volume's state implies."""
    enthalpy = enthalpy_of(volume, volume.light, volume.heavy, volume.water)
    return (
        enthalpy + mass_of(volume) * GRAVITY * cell.elevation - volume.pressure * (cell.volume + cell.buffer)
    )


@inlined
def equilibrium_gas(volume: Record, light: float, water: float) -> float:
    """The gas per kg of a stream at the volume's state; below 0 or above 1 where it could take up more."""
    return (light - volume.dissolved * (1.0 - water)) / (1.0 - volume.dissolved - volume.vaporised)


@inlined
def swell(volume: Record, table: Records, dt: float) -> None:
    """Move the pressure at which the oil is read towards the volume's own."""
    if table[0, 0].frozen_compressibility > 0.0:
        volume.rest_pressure += (volume.pressure - volume.rest_pressure) * dt / (dt + SWELLING_TIME)


@inner
def refresh(cell: Record, volume: Record, table: Records) -> None:
    """Bring every derived field into line with the conserved ones.

    The phases share the heavy component in the ratio that they would at saturation. The gas holds water only
    if that boils too.
    """
    pressure = volume.pressure
    at = locate(pressure, volume.temperature)
    dissolved, vaporised, dissolving, vaporising = saturation(table, at)
    volume.dissolved, volume.vaporised = dissolved, vaporised

    light, heavy, water, gas = volume.light, volume.heavy, volume.water, volume.gas
    mass = light + heavy + water
    liquid = max(mass - gas, 0.0)
    water_in_gas = min(max(gas - light - heavy, 0.0), water)
    oil = max(light + heavy - gas, 0.0)
    heavy_in_gas = 0.0
    if vaporised * gas > 0.0:
        heavy_in_gas = heavy * vaporised * gas / (vaporised * gas + max(1.0 - dissolved, 0.0) * oil)
    light_in_gas = min(max(gas - heavy_in_gas, light - oil, 0.0), light, gas)
    if gas > 0.0:
        volume.gas_light, volume.gas_water = light_in_gas / gas, water_in_gas / gas
    if liquid > TRACE_MASS * mass:
        volume.liquid_water = min((water - water_in_gas) / liquid, 1.0)
        volume.liquid_light = min((light - light_in_gas) / liquid, 1.0 - volume.liquid_water)

    settled = free_gas(light, heavy, dissolved, vaporised)
    volume.unreleased, volume.release_by_pressure = settled - gas, 0.0
    if 0.0 < settled < light + heavy:
        released = settled * vaporising - (light + heavy - settled) * dissolving
        volume.release_by_pressure = released / (1.0 - dissolved - vaporised)

    oil_share = 1.0 - volume.liquid_water
    in_oil = min(volume.liquid_light / oil_share, 0.999) if oil_share > 1.0e-9 else dissolved
    gas_density = read(table["gas_density"], at)
    lags = table[0, 0].frozen_compressibility > 0.0
    rested = locate(volume.rest_pressure, volume.temperature) if lags else at
    found = liquid_at(table, rested, pressure, in_oil, volume.liquid_water)
    compressibility, packed = found.compressibility, 1.0
    if lags:
        of_oil = read(table["frozen_compressibility"], rested).value
        compressibility = of_oil + found.water_cut * (WATER_COMPRESSIBILITY - of_oil)
        packed = 1.0 + compressibility * (pressure - volume.rest_pressure)
        packed = max(packed, LEAST_DENSITY_RATIO * gas_density.value / found.oil_density)
    elif compressibility < LEAST_COMPRESSIBILITY and table[0, 0].oil_compressibility == 0.0:
        compressibility += ADDED_COMPRESSIBILITY
        if read(table["oil_density"], at).per_pascal == 0.0:
            packed += ADDED_COMPRESSIBILITY * (pressure - volume.rest_pressure)
    volume.rho_g, volume.rho_l = gas_density.value, found.density * packed
    volume.rho_oil, volume.rho_water = found.oil_density * packed, found.water_density * packed
    volume.mu_g, volume.mu_l = read(table["gas_viscosity"], at).value, found.viscosity
    volume.sigma, volume.water_cut = found.surface_tension, found.water_cut

    gas_volume, liquid_volume = gas / volume.rho_g, liquid / volume.rho_l
    filled = gas_volume + liquid_volume
    volume.holdup = min(liquid_volume / cell.volume, 1.0) if cell.buffer > 0.0 else liquid_volume / filled
    volume.volume_error, volume.gas_volume, volume.oil = filled - cell.volume - cell.buffer, gas_volume, oil
    gas_compressibility = max(gas_density.per_pascal / volume.rho_g, LEAST_COMPRESSIBILITY)
    volume.compressibility = gas_volume * gas_compressibility + liquid_volume * compressibility
    volume.thermal_expansion = (
        gas_volume * abs(gas_density.per_kelvin) / volume.rho_g + liquid_volume * LIQUID_EXPANSION
    )

    of_light = read(table["light_enthalpy"], at)
    of_heavy = read(table["heavy_enthalpy"], at)
    of_water = read(table["water_enthalpy"], at)
    volume.light_enthalpy, volume.light_capacity = of_light.value, of_light.per_kelvin
    volume.heavy_enthalpy, volume.heavy_capacity = of_heavy.value, of_heavy.per_kelvin
    volume.water_enthalpy, volume.water_capacity = of_water.value, of_water.per_kelvin
    by_pressure = light * of_light.per_pascal + heavy * of_heavy.per_pascal + water * of_water.per_pascal
    volume.enthalpy_by_pressure = by_pressure / mass


@inner
def fill(cell: Record, volume: Record, table: Records, light: float, water: float, holdup: float) -> float:
    """Fill a volume with a stream's two phases at this holdup; a negative one stands for no slip.

    Return the gas share of the stream's mass.
    """
    heavy = max(1.0 - light - water, 0.0)
    at = locate(volume.pressure, volume.temperature)
    dissolved, vaporised, _, _ = saturation(table, at)
    share = free_gas(light, heavy, dissolved, vaporised)
    share = 1.0 if share > 1.0 - TRACE_MASS else share
    volume.light, volume.heavy, volume.water, volume.gas = light, heavy, water, share
    volume.gas_light, volume.gas_water = 1.0 - vaporised, 0.0
    volume.liquid_light, volume.liquid_water = dissolved, 0.0
    refresh(cell, volume, table)
    holdup = volume.holdup if holdup < 0.0 and cell.buffer == 0.0 else holdup
    if holdup < 0.0:
        holdup = 1.0 - volume.gas_volume / (volume.gas_volume + (1.0 - share) / volume.rho_l)
    gas = volume.rho_g * ((1.0 - holdup) * cell.volume + cell.buffer)
    liquid = volume.rho_l * holdup * cell.volume
    volume.light = gas * volume.gas_light + liquid * volume.liquid_light
    volume.water = liquid * volume.liquid_water
    volume.heavy = gas * (1.0 - volume.gas_light) + liquid * max(
        1.0 - volume.liquid_light - volume.liquid_water, 0.0
    )
    volume.gas = gas if liquid > 0.0 else mass_of(volume)
    refresh(cell, volume, table)
    volume.energy = energy_of(cell, volume)
    return share
