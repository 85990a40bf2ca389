"""A first split of the flow among loops, so that the solver needs no guess from the user."""

import numpy as np

from sim.steady.newton.linear import factorise
from sim.steady.state import Steady
from sim.steady.topology import Tree

# They only shape the guess: a typical mixture density in kg/m3, and a Darcy friction factor.
_DENSITY, _FRICTION = 200.0, 0.02


def share_flows(state: Steady) -> None:
    """Split the flows as in a network of linear resistors. Equal lines start, and so stay, equal."""
    mesh, edges = state.mesh, state.edges
    count, node_count = edges.branch_count, len(state.nodes)
    cells, branches = mesh.cells, mesh.branches
    heads = _FRICTION * cells["length"] / cells["diameter"] / cells["area"] ** 2
    resistance = np.bincount(cells["branch"], heads, count).astype(float)
    device = ~branches["is_pipe"]
    resistance[device] = 10.0 / (branches["area"] * np.maximum(branches["opening"], 1.0e-6))[device] ** 2
    anchored = edges.open_nodes.copy()
    anchored[state.wells] |= ~state.tree.chord[count:]
    potential = np.where(anchored & state.fixed, state.nodes["pressure"], state.nodes["pressure"].min())
    outlets = np.array([role.is_outlet for role in state.roles])
    potential[outlets] = potential[outlets].min(initial=np.inf)
    conductance = np.sqrt(2.0 * _DENSITY / (resistance * max(np.ptp(potential), 1.0e5)))
    start, end = edges.start[:count], edges.end[:count]
    rows = np.concatenate([start, end, start, end])
    columns = np.concatenate([start, end, end, start])
    values = np.concatenate([conductance, conductance, -conductance, -conductance])
    state.balance()
    free, anchors = ~anchored[rows], np.flatnonzero(anchored)
    solver = factorise(
        np.append(rows[free], anchors),
        np.append(columns[free], anchors),
        np.append(values[free], np.ones(len(anchors))),
        node_count,
    )
    potential = solver(np.where(anchored, potential - potential.min(), state.nodes["supply"]))
    state.flows[:count] = conductance * (potential[start] - potential[end])
    # A tree of these flows owes nothing to the order of the links.
    state.tree = Tree(edges, state.flows, np.zeros(len(state.flows), bool))
