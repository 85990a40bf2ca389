"""Steady flow through a link with no length: a valve or choke, a check valve, a booster."""

from sim._jit import Record, Records, inner
from sim.equipment.links.choke_flow import choke_flow
from sim.fluid.table.grid import MAX_PRESSURE, MAX_TEMPERATURE, MIN_PRESSURE, MIN_TEMPERATURE
from sim.fluid.table.lookup import enthalpy_at, phases_at, temperature_at
from sim.network.mesh.records import BOOSTER, VALVE
from sim.steady.march import note_fault
from sim.steady.records import TOO_COLD_OR_HOT, TOO_HIGH, VACUUM

BOOSTER_STAGES = 16  # steps in the integral of v dp


@inner
def valve_inlet_pressure(
    choke: Record, opening: float, stream: Record, table: Records, outlet: float
) -> float:
    """The pressure that drives the stream through a valve, by false position on the root of the drop."""
    low, low_miss, high, high_miss = 0.0, -stream.rate, 0.0, 0.0
    root, side = max(stream.lagged_inlet_pressure - outlet, 1.0e3) ** 0.5, 0
    for _ in range(80):
        inlet = outlet + root * root
        flow = choke_flow(
            choke, opening, table, inlet, outlet, stream.inlet_temperature, stream.light, stream.water
        )
        miss = flow - stream.rate
        if abs(miss) <= 1.0e-11 * stream.rate or root < 1.0e-3:
            break
        if miss > 0.0:
            high, high_miss, low_miss, side = root, miss, low_miss * (0.5 if side > 0 else 1.0), 1
        else:
            low, low_miss, high_miss, side = root, miss, high_miss * (0.5 if side < 0 else 1.0), -1
        if high > 0.0:
            root = low - low_miss * (high - low) / (high_miss - low_miss)
        elif inlet < MAX_PRESSURE:
            root *= min(1.01 * stream.rate / max(flow, 1.0e-30), 3.0)
        else:
            # Past the table the drop is extended as a square law, which leads the solver back.
            return outlet + (root * stream.rate / max(flow, 1.0e-3 * stream.rate)) ** 2
    return outlet + root * root


@inner
def device_inlet_pressure(
    branch: Record, choke: Record, stream: Record, table: Records, outlet: float
) -> float:
    """The pressure that a device needs at its inlet."""
    inlet = outlet
    if branch.kind == VALVE and stream.rate > 0.0 and branch.opening > 0.0:
        inlet = valve_inlet_pressure(choke, branch.opening, stream, table, max(outlet, MIN_PRESSURE))
    elif branch.kind == BOOSTER and stream.forward:
        inlet = (outlet - branch.pressure_rise) / branch.pressure_ratio
    if not inlet > MIN_PRESSURE:
        note_fault(stream, VACUUM, -1)
    elif inlet > MAX_PRESSURE:
        note_fault(stream, TOO_HIGH, -1)
    return inlet


@inner
def device_heat(branch: Record, stream: Record, table: Records) -> None:
    """A valve keeps enthalpy. A booster adds the work v dp over its polytropic efficiency."""
    light, water, temperature = stream.light, stream.water, stream.inlet_temperature
    inlet = max(stream.lagged_inlet_pressure, MIN_PRESSURE)
    outlet = max(stream.lagged_outlet_pressure, MIN_PRESSURE)
    enthalpy = enthalpy_at(table, inlet, temperature, light, water).value
    stages = BOOSTER_STAGES if branch.kind == BOOSTER else 1
    ratio, warming = (outlet / inlet) ** (1.0 / stages), 0.0
    for _ in range(stages):
        if branch.kind == BOOSTER:
            phases = phases_at(table, 0.5 * inlet * (1.0 + ratio), temperature + 0.5 * warming, light, water)
            volume = (
                phases.gas_fraction / phases.gas_density + (1.0 - phases.gas_fraction) / phases.liquid.density
            )
            enthalpy += volume * inlet * (ratio - 1.0) / branch.efficiency
        inlet *= ratio
        warming = temperature_at(table, inlet, enthalpy, light, water, temperature) - temperature
        temperature += warming
    if not MIN_TEMPERATURE + 0.01 < temperature < MAX_TEMPERATURE - 0.01:
        note_fault(stream, TOO_COLD_OR_HOT, -1)
    stream.outlet_temperature = temperature
