"""The stream that leaves a device or enters a separator, flashed at the pressure that it enters."""

from sim._constants import GRAVITY
from sim._jit import Record, Records, inlined, inner
from sim.fluid.flash import liquid_of
from sim.fluid.mixture import mixture_enthalpy, split_mixture, temperature_at
from sim.transient.monitors.records import Monitors
from sim.transient.scheme.devices import device_work
from sim.transient.scheme.origins import origins_of, stream_mixture
from sim.transient.state import Grid, State

LEAST_RATE = 1.0e-12  # kg/s
LEAST_CAPACITY = 100.0  # J/kg/K
DEVICE_WEIGHT = 1.0e-6  # beside a pipe's, in the temperature of a separator that nothing enters


@inner
def _flash(
    grid: Grid, state: State, volumes: Records, origins: Records, discharge: Record, mixers: Records
) -> None:
    """Solve h(p2, T2) = h1 + g (z1 - z2) + w for the phases that cross a face toward a node.

    This is the steady-flow energy equation with no heat and no kinetic energy; w is a device's work per kg.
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
    donor, cell, pressure = volumes[source], grid.cells[source], state.volumes[target].pressure
    work = device_work(grid, state, volumes, origins, discharge.face)
    fluid = stream_mixture(grid, cell, donor, origins[origins_of(grid, source)], gas / rate)
    if discharge.node < 0:
        discharge.temperature = donor.temperature
    discharge.node, discharge.pressure = discharge.right_node if forward else discharge.left_node, pressure
    if piped and cell.isothermal:
        discharge.temperature = donor.temperature
    else:
        enthalpy = mixture_enthalpy(fluid, donor.pressure, donor.temperature).value + work
        enthalpy += GRAVITY * (cell.elevation - grid.cells[target].elevation)
        discharge.temperature = temperature_at(fluid, pressure, enthalpy, discharge.temperature)
    phases = split_mixture(fluid, pressure, discharge.temperature)
    discharge.gas, discharge.liquid = rate * phases.gas.mass, rate * (1.0 - phases.gas.mass)
    discharge.gas_volume = discharge.gas / phases.gas.density
    discharge.liquid_volume = discharge.liquid / liquid_of(phases).density
    mixer = mixers[discharge.node]
    capacity = rate * max(mixture_enthalpy(fluid, pressure, discharge.temperature).per_kelvin, LEAST_CAPACITY)
    mixer.capacity, mixer.warmth = mixer.capacity + capacity, mixer.warmth + capacity * discharge.temperature


@inlined
def _add_beside(mixers: Records, node: int, volume: Record, weight: float) -> None:
    if node >= 0:
        mixers[node].beside += weight
        mixers[node].beside_temperature += weight * volume.temperature


@inner
def flash_discharges(
    grid: Grid, state: State, volumes: Records, origins: Records, monitors: Monitors
) -> None:
    """Flash each stream. A separator has the mean temperature, by heat capacity, of those that enter it.

    `volumes` and `origins` are as they were before the step, when they gave the streams. A separator that
    nothing enters has the temperature of the pipes beside it, so the gas that they draw back neither warms
    nor cools them.
    """
    mixers = monitors.mixers
    for node in range(len(mixers)):
        mixer = mixers[node]
        mixer.capacity = mixer.warmth = 0.0
        mixer.beside = mixer.beside_temperature = 0.0
    for index in range(len(monitors.discharges)):
        discharge = monitors.discharges[index]
        _flash(grid, state, volumes, origins, discharge, mixers)
        geometry = grid.faces[discharge.face]
        weight = DEVICE_WEIGHT if min(discharge.left_node, discharge.right_node) >= 0 else 1.0
        _add_beside(mixers, discharge.left_node, state.volumes[geometry.right], weight)
        _add_beside(mixers, discharge.right_node, state.volumes[geometry.left], weight)
    for node in range(len(mixers)):
        gauge, mixer = state.gauges[node], mixers[node]
        if gauge.thermometer >= 0:
            continue
        entering = mixer.capacity > 0.0
        gauge.temperature = (
            mixer.warmth / mixer.capacity if entering else mixer.beside_temperature / mixer.beside
        )
