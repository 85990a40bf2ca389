"""A valve or choke."""

from typing import TYPE_CHECKING

from sim._jit import Record, kernel
from sim.equipment.device import Device, Drop, Passage
from sim.equipment.links.choke_flow import CHOKE_FIELDS, LINEAR_DROP, choke_flow, choke_warnings, pack_choke
from sim.fluid.fluid import Fluid

if TYPE_CHECKING:
    from sim.case.schema.equipment import Valve


@kernel
def drop(passage: Passage) -> Drop:
    """dp = s q |q| / q_s^2, where q_s is what the valve passes under the present drop s, critical or not.

    So the residual is zero only at q = q_s. The slope is that of the chord to there, which holds up at no
    flow.
    """
    across = abs(passage.start_pressure - passage.end_pressure)
    span, high = max(across, LINEAR_DROP), max(passage.start_pressure, passage.end_pressure)
    passing = choke_flow(
        passage.devices[0], passage.opening, passage.fluid, high, high - span, passage.temperature
    )
    passing = max(passing, 1.0e-20)
    size = abs(passage.rate) if across > LINEAR_DROP else max(abs(passage.rate), passing)
    return Drop(
        span * passage.rate * size / passing**2, span * (abs(passage.rate) + passing) / passing**2, 0.0
    )


def warnings(spec: "Valve", fluid: Fluid, stream: Record) -> list[str]:
    return choke_warnings(spec, fluid, stream.inlet_pressure, stream.outlet_pressure, stream.makeup)


DEVICE = Device(drop, None, CHOKE_FIELDS, pack_choke, warnings, throttles=True)
