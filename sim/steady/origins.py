"""Where the mass of a steady flow came from."""

import numpy as np

from sim._jit import Records, kernel
from sim.fluid.partition import phase_makeups
from sim.fluid.stream import COMPONENTS, add, assign, total
from sim.fluid.table.lookup import locate, saturation
from sim.network.origins import Origins
from sim.steady.solution import Solution

LEAST_RATE = 1.0e-27  # kg/s; a still branch still hands on what stands in it
ABSENT = 1.0e-12  # the weight of a component that a stream lacks, so that it still has an origin


def node_shares(steady: Solution, origins: Origins) -> np.ndarray:
    """By node, origin and component: that origin's share of that component in the stream that leaves."""
    shares = np.zeros((len(steady.nodes), len(origins), COMPONENTS))
    shares[np.arange(len(shares)), origins.of_node] = 1.0
    if len(origins) == 1:
        return shares
    nodes, streams, order, upstream = steady.nodes, steady.streams, steady.order, steady.upstream
    fed = np.maximum(nodes["supply"], nodes["supply_floor"])[:, np.newaxis] * (
        nodes["supply_makeup"] + ABSENT
    )
    passing = np.maximum(streams["rate"], LEAST_RATE) * ~steady.edges.closed[: len(streams)]
    carried = passing[:, np.newaxis] * (streams["makeup"] + ABSENT)
    done = np.zeros(len(nodes), bool)
    for node in order.nodes.tolist():
        arriving = order.arrivals[order.first_arrival[node] : order.first_arrival[node + 1]]
        if len(arriving := arriving[done[upstream[arriving]] & (passing[arriving] > 0.0)]):
            mass = np.einsum("bkc,bc->kc", shares[upstream[arriving]], carried[arriving])
            mass[origins.of_node[node]] += fed[node]
            shares[node] = mass / mass.sum(axis=0)
        done[node] = True
    return shares


@kernel
def _contents(cells: Records, states: Records, streams: Records, tables: Records, found: Records) -> None:
    """The makeup of what stands in each cell, which slip makes richer in liquid than the stream."""
    for index in range(len(cells)):
        state, stream = states[index], streams[cells[index].branch]
        gas, liquid = found[index, 0], found[index, 1]
        dissolved, vaporised, _, _ = saturation(
            tables[stream.table], locate(state.pressure, state.temperature)
        )
        phase_makeups(stream.makeup, dissolved, vaporised, gas, liquid)
        assign(gas, gas, (1.0 - state.holdup) * state.rho_g)
        add(gas, liquid, state.holdup * state.rho_l)
        assign(gas, gas, 1.0 / total(gas))


def origin_fractions(steady: Solution, origins: Origins) -> np.ndarray:
    """By cell and origin: the share of the cell's mass."""
    mesh = steady.mesh
    if len(origins) == 1:
        return np.ones((len(mesh.cells), 1))
    makeup, found = np.zeros((len(mesh.cells), 2, COMPONENTS)), np.empty((len(mesh.cells), len(origins)))
    _contents(mesh.cells, steady.cells, steady.streams, steady.tables.array, makeup)
    shares = node_shares(steady, origins)
    for branch, feed in enumerate(steady.upstream[: len(mesh.branches)].tolist()):
        cells = mesh.cells_of(branch)
        found[cells] = makeup[cells, 0] @ shares[feed].T
    return found
