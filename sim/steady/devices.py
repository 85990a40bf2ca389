"""Steady flow through a device: its law, solved for the inlet's pressure and the outlet's temperature."""

from sim._jit import Record, Records, inlined, inner
from sim.equipment.device import Passage
from sim.equipment.dispatch import pressure_drop, specific_work
from sim.fluid.mixture import mixture_enthalpy, temperature_at
from sim.fluid.stream import Mixture
from sim.fluid.table.grid import MAX_PRESSURE, MAX_TEMPERATURE, MIN_PRESSURE, MIN_TEMPERATURE
from sim.steady.march import note_fault
from sim.steady.records import TOO_COLD_OR_HOT, TOO_HIGH, VACUUM


@inlined
def _passage(
    branch: Record, device: Records, stream: Record, fluid: Mixture, inlet: float, outlet: float
) -> Passage:
    start, end, rate = (inlet, outlet, stream.rate) if stream.forward else (outlet, inlet, -stream.rate)
    return Passage(device, fluid, stream.inlet_temperature, start, end, rate, branch.opening, stream.forward)


@inner
def _balanced_drop(branch: Record, device: Records, stream: Record, fluid: Mixture, outlet: float) -> float:
    """The x that equals the law's drop along the flow at an inlet pressure of outlet + x.

    It is found by the secant method and, once bracketed, by false position with the Illinois rule.
    """
    most, sign = max(MAX_PRESSURE - outlet, outlet), 1.0 if stream.forward else -1.0
    drop = min(max(stream.lagged_inlet_pressure - outlet, 0.0), most)
    kept = kept_miss = last = last_miss = 0.0
    bracketed = False
    for count in range(80):
        needed = sign * pressure_drop(_passage(branch, device, stream, fluid, outlet + drop, outlet)).value
        miss = drop - needed
        if abs(miss) <= 1.0e-11 * abs(drop) + 1.0e-7 or (drop == most and miss < 0.0):
            # Past the table this extends the law, which leads the solver back.
            return min(needed, 1.0e6 * most)
        if miss * last_miss < 0.0:
            kept, kept_miss, bracketed = last, last_miss, True
        elif bracketed:
            kept_miss *= 0.5
        else:
            kept, kept_miss = last, last_miss
        last, last_miss = drop, miss
        if bracketed or (count > 0 and (miss - kept_miss) * (drop - kept) > 0.0):
            needed = drop - miss * (drop - kept) / (miss - kept_miss)
        drop = min(needed, most)
    return drop


@inner
def device_inlet_pressure(branch: Record, device: Records, stream: Record, fluid: Mixture) -> float:
    """The pressure that a device needs at its inlet."""
    inlet = stream.outlet_pressure
    if branch.opening > 0.0:
        inlet += _balanced_drop(branch, device, stream, fluid, max(inlet, MIN_PRESSURE))
    if not inlet > MIN_PRESSURE:
        note_fault(stream, VACUUM, -1)
    elif inlet > MAX_PRESSURE:
        note_fault(stream, TOO_HIGH, -1)
    return inlet


@inner
def device_heat(branch: Record, device: Records, stream: Record, fluid: Mixture) -> None:
    """h_out = h_in + w, with the law's work w."""
    inlet = max(stream.lagged_inlet_pressure, MIN_PRESSURE)
    outlet = max(stream.lagged_outlet_pressure, MIN_PRESSURE)
    enthalpy = mixture_enthalpy(fluid, inlet, stream.inlet_temperature).value
    enthalpy += specific_work(_passage(branch, device, stream, fluid, inlet, outlet))
    stream.outlet_temperature = temperature_at(fluid, outlet, enthalpy, stream.inlet_temperature)
    if not MIN_TEMPERATURE + 0.01 < stream.outlet_temperature < MAX_TEMPERATURE - 0.01:
        note_fault(stream, TOO_COLD_OR_HOT, -1)
