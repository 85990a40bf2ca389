"""An injector's inflow relation is of the stream that reaches it."""

from sim.fluid.stream import Stream
from sim.network.inflows import inflow_for
from sim.steady.state import Steady

SCALE_TOLERANCE = 1.0e-6


def update_injectors(state: Steady) -> bool:
    """Pack each flowing injector's relation for the stream that reaches it. Say whether any changed."""
    changed = False
    for number, node in enumerate(state.wells):
        if state.well_sign[number] < 0.0 and not state.resting[state.edges.branch_count + number]:
            here = state.nodes[node]
            inflow = inflow_for(state.mesh.nodes[node], state.fluids[node], Stream.of(here.makeup))
            changed |= abs(inflow.scale / state.inflows[number].scale - 1.0) > SCALE_TOLERANCE
            state.inflows[number] = inflow
    return changed
