"""Each well's inflow relation, packed for the fluid that passes its sandface."""

from dataclasses import replace

from sim._jit import Record
from sim.equipment.nodes.inflow import pack_inflow
from sim.errors import CaseError
from sim.fluid.fluid import Fluid
from sim.fluid.stream import Stream
from sim.network.boundaries import MeshNode
from sim.network.mesh.build import Mesh


def first_inflow(mesh: Mesh, well: MeshNode) -> Record:
    """A well's relation before any flow is known. An injector takes the first feed's fluid that suits it."""
    if well.role.draws:
        for feed in mesh.nodes:
            if feed.role.feeds and feed.role.holds_fluid:
                try:
                    return inflow_for(well, feed.fluid, feed.stream)
                except CaseError:
                    continue
    return inflow_for(well, well.fluid, well.stream)


def inflow_for(well: MeshNode, fluid: Fluid, stream: Stream) -> Record:
    try:
        return pack_inflow(well.spec.ipr, well.spec.pressure, well.temperature, replace(fluid, stream=stream))
    except CaseError as error:
        raise CaseError(f"nodes.{well.name}.{error}") from None
