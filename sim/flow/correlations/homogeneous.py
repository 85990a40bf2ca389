"""The homogeneous model: one fluid with no slip, whose density and viscosity are averaged by volume."""

from sim._jit import kernel
from sim.flow.conditions import Flow, Gradient
from sim.flow.correlations.mixture import is_one_fluid, no_slip_answer, one_fluid
from sim.flow.maps.barnea import barnea_pattern


@kernel
def homogeneous(flow: Flow) -> Gradient:
    return one_fluid(flow) if is_one_fluid(flow) else no_slip_answer(flow, barnea_pattern(flow))
