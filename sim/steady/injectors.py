"""Inflow relations packed for a solve. An injector's is of the stream that reaches it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from sim._jit import Record
from sim.equipment.nodes.inflow import pack_inflow
from sim.errors import CaseError
from sim.fluid.fluid import Fluid
from sim.fluid.models.base import Stream
from sim.network.boundaries import MeshNode
from sim.network.mesh.build import Mesh

if TYPE_CHECKING:
    from sim.steady.state import Steady

SCALE_TOLERANCE = 1.0e-6


def first_inflow(mesh: Mesh, well: MeshNode) -> Record:
    """A well's relation. An injector starts with the first feed's fluid that suits it."""
    if well.spec.injector:
        for feed in mesh.nodes:
            if feed.kind == "source" or (feed.kind == "reservoir" and not feed.spec.injector):
                try:
                    return _packed(well, feed.fluid, feed.light, feed.water)
                except CaseError:
                    continue
    return _packed(well, well.fluid, well.light, well.water)


def update_injectors(state: "Steady") -> bool:
    """Pack each flowing injector's relation for the stream that reaches it. Say whether any changed."""
    changed = False
    for number, node in enumerate(state.wells):
        if state.well_sign[number] < 0.0 and not state.resting[state.edges.branch_count + number]:
            here = state.nodes[node]
            inflow = _packed(state.mesh.nodes[node], state.fluids[node], here.light, here.water)
            changed |= abs(inflow.scale / state.inflows[number].scale - 1.0) > SCALE_TOLERANCE
            state.inflows[number] = inflow
    return changed


def _packed(well: MeshNode, fluid: Fluid, light: float, water: float) -> Record:
    stream = replace(fluid, stream=Stream(float(light), float(water)))
    try:
        return pack_inflow(well.spec.ipr, well.spec.pressure, well.temperature, stream)
    except CaseError as error:
        raise CaseError(f"nodes.{well.name}.{error}") from None
