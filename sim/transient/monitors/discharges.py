"""The stream that leaves a device or enters a separator, flashed at the pressure that it enters."""

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner
from sim.fluid.table.lookup import enthalpy_at, phases_at, temperature_at
from sim.transient.monitors.records import Monitors
from sim.transient.scheme.contents import enthalpy_of
from sim.transient.scheme.transport import booster_power
from sim.transient.state import BOOSTER, Grid, State

LEAST_RATE = 1.0e-12  # kg/s
MOST_PASSES, SETTLED = 8, 1.0e-3  # K: a booster's work and its outlet state depend on each other
DEVICE_WEIGHT = 1.0e-6  # beside a pipe's, in the temperature of a separator that nothing enters


@inner
def _flash(grid: Grid, state: State, volumes: Records, discharge: Record, mixers: Records) -> None:
    """Solve h(p2, T2) = h1 + g (z1 - z2) + w for the phases that cross a face toward a node.

    This is the steady-flow energy equation with no heat and no kinetic energy; w is a booster's work per kg.
    A pipe that is held at one temperature delivers at that temperature.
    """
    geometry, face = grid.faces[discharge.face], state.faces[discharge.face]
    piped = discharge.left_node < 0 or discharge.right_node < 0
    forward = discharge.right_node >= 0 if piped else face.gas_rate + face.liquid_rate >= 0.0
    source, target, sign = (
        (geometry.left, geometry.right, 1.0) if forward else (geometry.right, geometry.left, -1.0)
    )
    gas, liquid = max(sign * face.gas_rate, 0.0), max(sign * face.liquid_rate, 0.0)
    rate = gas + liquid
    if rate < LEAST_RATE:
        discharge.node = -1
        return
    donor, cell = volumes[source], grid.cells[source]
    table, pressure = grid.tables[cell.table], state.volumes[target].pressure
    light = (gas * donor.gas_light + liquid * donor.liquid_light) / rate
    water = (gas * donor.gas_water + liquid * donor.liquid_water) / rate
    brought = enthalpy_of(donor, light, 1.0 - light - water, water)
    brought += GRAVITY * (cell.elevation - grid.cells[target].elevation)
    if discharge.node < 0:
        discharge.temperature, discharge.rho_g = donor.temperature, volumes[target].rho_g
    discharge.node, discharge.pressure = discharge.right_node if forward else discharge.left_node, pressure
    for _ in range(MOST_PASSES):
        before, enthalpy = discharge.temperature, brought
        if geometry.kind == BOOSTER:
            enthalpy += booster_power(geometry, face, donor, discharge) / rate
        if piped and cell.isothermal:
            discharge.temperature = donor.temperature
            enthalpy = enthalpy_at(table, pressure, donor.temperature, light, water).value
        else:
            discharge.temperature = temperature_at(table, pressure, enthalpy, light, water, before)
        phases = phases_at(table, pressure, discharge.temperature, light, water)
        discharge.rho_g = phases.gas_density
        discharge.gas, discharge.liquid = rate * phases.gas_fraction, rate * (1.0 - phases.gas_fraction)
        discharge.gas_volume = discharge.gas / phases.gas_density
        discharge.liquid_volume = discharge.liquid / phases.liquid.density
        if geometry.kind != BOOSTER or abs(discharge.temperature - before) < SETTLED:
            break
    mixer = mixers[discharge.node]
    mixer.streams, mixer.temperature = mixer.streams + 1, discharge.temperature
    mixer.rate, mixer.enthalpy = mixer.rate + rate, mixer.enthalpy + rate * enthalpy
    mixer.light, mixer.water = mixer.light + rate * light, mixer.water + rate * water


@inlined
def _add_beside(mixers: Records, node: int, volume: Record, weight: float) -> None:
    if node >= 0:
        mixers[node].beside += weight
        mixers[node].beside_temperature += weight * volume.temperature


@inner
def flash_discharges(grid: Grid, state: State, volumes: Records, monitors: Monitors) -> None:
    """Flash each stream, and give each separator the temperature of the mixture of those that enter it.

    `volumes` are as they were before the step, when they gave the streams. A separator that nothing enters
    has the temperature of the pipes beside it, so the gas that they draw back neither warms nor cools them.
    """
    mixers = monitors.mixers
    for node in range(len(mixers)):
        mixer = mixers[node]
        mixer.streams = 0
        mixer.rate = mixer.light = mixer.water = mixer.enthalpy = 0.0
        mixer.beside = mixer.beside_temperature = 0.0
    for index in range(len(monitors.discharges)):
        discharge = monitors.discharges[index]
        _flash(grid, state, volumes, discharge, mixers)
        geometry = grid.faces[discharge.face]
        weight = DEVICE_WEIGHT if min(discharge.left_node, discharge.right_node) >= 0 else 1.0
        _add_beside(mixers, discharge.left_node, state.volumes[geometry.right], weight)
        _add_beside(mixers, discharge.right_node, state.volumes[geometry.left], weight)
    for node in range(len(mixers)):
        gauge, mixer = state.gauges[node], mixers[node]
        if gauge.thermometer >= 0:
            continue
        if mixer.streams == 0:
            gauge.temperature = mixer.beside_temperature / mixer.beside
        elif mixer.streams == 1:
            gauge.temperature = mixer.temperature
        else:
            gauge.temperature = temperature_at(
                grid.tables[grid.cells[gauge.volume].table],
                gauge.pressure,
                mixer.enthalpy / mixer.rate,
                mixer.light / mixer.rate,
                mixer.water / mixer.rate,
                gauge.temperature,
            )
