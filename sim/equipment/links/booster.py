"""A booster: a pump or compressor that adds a fixed rise, or multiplies the absolute pressure."""

from typing import TYPE_CHECKING

from sim._jit import Record, kernel
from sim.diagnostics.record import Diagnostic
from sim.equipment.device import Device, Drop, Passage
from sim.fluid.flash import liquid_of
from sim.fluid.fluid import Fluid
from sim.fluid.mixture import mixture_enthalpy, split_mixture, temperature_at
from sim.fluid.table.grid import MIN_PRESSURE

if TYPE_CHECKING:
    from sim.case.schema.equipment import Booster

STAGES = 16  # steps in the integral of v dp


def pack(packed: Record, spec: "Booster", _fluid: Fluid, _bore: float) -> None:
    packed.pressure_rise, packed.pressure_ratio = spec.pressure_rise or 0.0, spec.pressure_ratio or 1.0
    packed.efficiency = spec.efficiency


@kernel
def drop(passage: Passage) -> Drop:
    """p_end = ratio p_start + rise, at any rate. One whose steady flow is backward is stopped."""
    if not passage.forward:
        return Drop(0.0, 0.0, 0.0)
    gain = passage.devices[0].pressure_ratio - 1.0
    return Drop(-gain * passage.start_pressure - passage.devices[0].pressure_rise, 0.0, -gain)


@kernel
def work(passage: Passage) -> float:
    """The integral of v dp over the polytropic efficiency, along the path that it heats (Schultz, 1962)."""
    pressure, temperature = max(passage.start_pressure, MIN_PRESSURE), passage.temperature
    if passage.rate < 0.0 or not passage.forward or passage.end_pressure <= pressure:
        return 0.0
    suction = mixture_enthalpy(passage.fluid, pressure, temperature).value
    ratio, warming, added = (passage.end_pressure / pressure) ** (1.0 / STAGES), 0.0, 0.0
    for _ in range(STAGES):
        phases = split_mixture(passage.fluid, 0.5 * pressure * (1.0 + ratio), temperature + 0.5 * warming)
        volume = phases.gas.mass / phases.gas.density + (1.0 - phases.gas.mass) / liquid_of(phases).density
        added += volume * pressure * (ratio - 1.0) / passage.devices[0].efficiency
        pressure *= ratio
        warming = temperature_at(passage.fluid, pressure, suction + added, temperature) - temperature
        temperature += warming
    return added


def warnings(_spec: "Booster", _fluid: Fluid, stream: Record) -> list[str]:
    return [] if stream.forward else [Diagnostic("booster_reversed")]


DEVICE = Device(
    drop, work, dict.fromkeys(("pressure_rise", "pressure_ratio", "efficiency"), "f8"), pack, warnings
)
