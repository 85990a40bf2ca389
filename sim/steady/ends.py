"""What crosses the `to` end of each branch in a steady state."""

import numpy as np

from sim._jit import Records, kernel, record
from sim.fluid.flash import liquid_of, split
from sim.steady.solution import Solution

# Signed from `start` to `end`; kg/s and actual m3/s.
OUTFLOW = record(gas="f8", liquid="f8", gas_volume="f8", liquid_volume="f8")


@kernel
def _outflows(streams: Records, tables: Records, found: Records) -> None:
    for index in range(len(streams)):
        stream, out = streams[index], found[index]
        pressure = stream.outlet_pressure if stream.forward else stream.inlet_pressure
        temperature = stream.outlet_temperature if stream.forward else stream.inlet_temperature
        phases = split(tables[stream.table], pressure, temperature, stream.makeup)
        rate = stream.rate if stream.forward else -stream.rate
        out.gas, out.liquid = rate * phases.gas.mass, rate * (1.0 - phases.gas.mass)
        out.gas_volume, out.liquid_volume = (
            out.gas / phases.gas.density,
            out.liquid / liquid_of(phases).density,
        )


def outflows(state: Solution) -> np.ndarray:
    """An OUTFLOW for each branch."""
    found = np.zeros(len(state.streams), OUTFLOW)
    _outflows(state.streams, state.tables.array, found)
    return found
