"""Pressure along a chain of branches at a chosen rate, apart from the rest of the network."""

from collections.abc import Sequence

import numpy as np

from sim.steady.passes import Order, network_pass
from sim.steady.records import NO_FAULT
from sim.steady.solution import Solution
from sim.steady.state import Steady

MOST_PASSES = 30


class Traverse:
    """A private copy of some branches of a state, listed along the flow from a well or a source.

    Whatever is fed in at the nodes on the way, such as lift gas, joins the stream.
    """

    def __init__(self, state: Steady | Solution, path: Sequence[int]) -> None:
        path = list(path)
        count, whole = len(path), state.arrays
        spans = [state.mesh.cells_of(branch) for branch in path]
        cells = np.concatenate([np.arange(span.start, span.stop) for span in spans])
        branches, streams = whole.branches[path], whole.streams[path]
        branches["first_cell"] = np.cumsum(branches["cell_count"]) - branches["cell_count"]
        branches["start"] = np.arange(count) + ~streams["forward"]
        branches["end"] = np.arange(count) + streams["forward"]
        nodes = whole.nodes[np.append(state.upstream[path], state.downstream[path[-1]])]
        nodes["supply"][[0, -1]] = 0.0
        self._joining = np.cumsum(nodes["supply"][:-1])
        nodes["led_by"] = [*range(count), -1]
        self.arrays = whole._replace(
            branches=branches,
            cells=whole.cells[cells],
            devices=whole.devices[path],
            parts=whole.parts.copy(),
            nodes=nodes,
            streams=streams,
            states=whole.states[cells],
        )
        self._order = Order(np.arange(count + 1), np.append(0, np.arange(count + 1)), np.arange(count))
        self._settled = False

    def inlet_pressure(self, rate: float, outlet_pressure: float, tolerance: float = 1.0e-7) -> float:
        """The pressure that feeds in `rate` kg/s. It is an answer only if the traverse is then `sound`."""
        self.arrays.streams["rate"] = rate + self._joining
        self.arrays.nodes["pressure"][-1] = outlet_pressure
        self._settled = any(
            network_pass(self.arrays, self._order, 0.0) < tolerance for _ in range(MOST_PASSES)
        )
        return float(self.arrays.nodes["pressure"][0])

    @property
    def converged(self) -> bool:
        """Whether the last traverse settled, clear of choking, vacuum and the table's edges."""
        return self._settled and bool((self.arrays.streams["fault"] == NO_FAULT).all())
