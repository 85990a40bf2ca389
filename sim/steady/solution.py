"""A solved network, as studies and results see it. Its arrays cannot be written to."""

import copy
from dataclasses import dataclass, field

import numpy as np

from sim.fluid.fluid import Fluid
from sim.fluid.stack import Tables
from sim.network.mesh.build import Mesh
from sim.steady.passes import Arrays, Order
from sim.steady.state import Directed, Steady
from sim.steady.topology import Edges, Tree


def read_only(array: np.ndarray) -> np.ndarray:
    view = array.view()
    view.flags.writeable = False
    return view


@dataclass(frozen=True, eq=False)
class Profile:
    """The state all along a network at one time, in the records of `sim.steady.records`."""

    mesh: Mesh
    tables: Tables
    nodes: np.ndarray
    streams: np.ndarray
    cells: np.ndarray
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Solution(Profile, Directed):
    """A steady state. Edges are the branches, then the wells; `flows` is in kg/s from start to end."""

    edges: Edges
    tree: Tree
    order: Order
    flows: np.ndarray
    forward: np.ndarray
    fixed: np.ndarray  # by node: its pressure is given
    wells: np.ndarray  # their nodes
    inflows: np.ndarray  # by well
    fluids: tuple[Fluid, ...]  # of the stream that leaves each node
    iterations: int
    _state: Steady = field(repr=False)

    @classmethod
    def of(cls, state: Steady, warnings: list[str]) -> "Solution":
        names = "nodes", "streams", "cells", "flows", "forward", "fixed", "wells", "inflows"
        return cls(
            mesh=state.mesh,
            tables=state.tables,
            warnings=tuple(warnings),
            edges=state.edges,
            tree=state.tree,
            order=state.order,
            fluids=tuple(state.fluids),
            iterations=state.iterations,
            _state=state,
            **{name: read_only(getattr(state, name)) for name in names},
        )

    @property
    def arrays(self) -> Arrays:
        """For a solver that copies the parts that it changes."""
        return self._state.arrays._replace(nodes=self.nodes, streams=self.streams, states=self.cells)

    def working_copy(self) -> Steady:
        """A state that a solver may move on from."""
        state = copy.copy(self._state)
        for name in ("flows", "nodes", "streams", "cells", "parts"):
            setattr(state, name, getattr(state, name).copy())
        return state
