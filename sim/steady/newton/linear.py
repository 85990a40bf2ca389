"""The network's equations, linearised: pressure along each edge, mass and make-up at each node."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from sim.errors import SolverError
from sim.fluid.stream import VARIED
from sim.steady.passes import NUDGE
from sim.steady.state import Steady

DENSE_SIZE = 150  # below this a dense solve is quicker than loading the sparse one
STILL = 1.0e-6  # of an edge's typical flow
PUSHES_AT_A_TIME = 32  # keeps memory linear in the network's size

_SINGULAR = (
    "the boundary conditions do not determine the flows: a node with both rate and pressure needs "
    "an open path to a separator whose pressure is left out"
)

Solver = Callable[[np.ndarray], np.ndarray]


class Step(NamedTuple):
    """A solution of the linear system."""

    flows: np.ndarray
    pressures: np.ndarray
    drive: np.ndarray  # the residual that a held edge is left with; zero for the others


class Linearised:
    """The sparse Jacobian at the present state, which can be solved with chosen flows held.

    Unknowns and equations share one numbering: edges first, then nodes for pressure and mass balance,
    then nodes again for each varied mass fraction.
    """

    def __init__(self, state: Steady, residuals: np.ndarray) -> None:
        self._state, self._residuals = state, residuals
        self._factors: tuple[np.ndarray, np.ndarray, np.ndarray, Solver] | None = None
        streams, count = state.streams, state.edges.branch_count
        rates = state.flows[count:]
        nudge = NUDGE * np.maximum(np.abs(rates), 1.0e-3 * state.scale[count:])
        well_slope = state.well_sign * (state.sandface(rates - nudge) - state.sandface(rates)) / nudge
        self.slopes = np.concatenate([streams["by_rate"], well_slope])
        self._by_outlet = np.concatenate([np.maximum(streams["by_outlet"], 1.0e-6), np.ones(len(rates))])
        self._sign = np.where(state.forward, 1.0, -1.0)
        self._up, self._down = state.upstream, state.downstream
        least = 1.0e-12 * state.nodes["pressure"].max() / state.scale
        self.slopes = np.where(self.slopes == 0.0, least, self.slopes)
        edge, node, node_count = np.arange(len(state.flows)), len(state.flows), len(state.nodes) + 1
        blocks = [
            (edge, edge, np.zeros(len(edge))),  # for the slopes, which `stabilise` may change
            (edge, node + self._up, np.ones(len(edge))),
            (edge, node + self._down, -self._by_outlet),
            (node + state.edges.end, edge, np.ones(len(edge))),
            (node + state.edges.start, edge, -np.ones(len(edge))),
        ]
        self._size = node + node_count
        for component in VARIED if streams["mixed"].any() else ():
            blocks += self._make_up(component, self._size)
            self._size += node_count
        self._rows, self._columns, self._values = (np.concatenate(part) for part in zip(*blocks, strict=True))

    def solve(self, held: np.ndarray, steps: np.ndarray) -> Step:
        """Newton's step, with the `held` edges' flows changed by `steps`."""
        equation, unknown, solver = self._factorised(held)
        count = len(held)
        right, solution = np.zeros((2, self._size))
        right[:count] = -self._residuals
        solution[:count][held] = steps[held]
        solution[unknown] = solver((right - self._product(solution))[equation])
        drive = np.where(held, (self._product(solution) - right)[:count], 0.0)
        return Step(solution[:count], solution[count : count + len(self._state.nodes)], drive)

    def stabilise(self, held: np.ndarray, suspects: np.ndarray) -> None:
        """Make steps lead away from unstable states, as the real flow would go.

        An edge is unstable if a push along it, with the rest of the network responding, would lower its flow.
        Its slope is then raised until that response changes sign. The usual cause is an edge that needs less
        pressure for more flow; `suspects` are tried as well, as what a flow mixes into can have that effect.
        """
        doubtful = ~held & ~self._in_stable_wells() & (np.abs(self._state.flows) > STILL * self._state.scale)
        falling = np.flatnonzero((self.slopes < 0.0) & doubtful)
        self._raise_slopes(held, falling, -2.0 * self.slopes[falling])
        self._raise_slopes(held, np.flatnonzero(suspects & doubtful), np.inf)

    def _in_stable_wells(self) -> np.ndarray:
        """The edges of wells that are stable against a fixed pressure where other flow joins them.

        Most are, and leaving them out keeps the cost of the test linear in the size of a field.
        """
        state, count = self._state, self._state.edges.branch_count
        alone = np.bincount(self._down, minlength=len(state.nodes) + 1) == 1
        alone &= np.bincount(self._up, minlength=len(alone)) == 1
        following = np.append(np.where(alone[:-1], state.nodes["led_by"], -1), -1)
        wells = np.flatnonzero(state.well_sign > 0.0)
        owner, slope, gain = (
            np.full(len(self.slopes), -1),
            np.zeros(len(state.wells) + 1),
            np.ones(len(wells)),
        )
        edges = count + wells
        while len(edges):
            owner[edges] = wells
            slope[wells] += gain * self.slopes[edges]
            gain, edges = gain * self._by_outlet[edges], following[self._down[edges]]
            wells, gain, edges = wells[edges >= 0], gain[edges >= 0], edges[edges >= 0]
        return slope[owner] > 0.0

    def _raise_slopes(self, held: np.ndarray, edges: np.ndarray, most: np.ndarray | float) -> None:
        response = np.empty(len(edges))
        for first in range(0, len(edges), PUSHES_AT_A_TIME):
            equation, _, solver = self._factorised(held)
            rows = (np.cumsum(~held) - 1)[edges[first : first + PUSHES_AT_A_TIME]]
            pushes = np.zeros((equation.sum(), len(rows)), order="F")
            pushes[rows, np.arange(len(rows))] = -1.0
            response[first : first + len(rows)] = solver(pushes)[rows, np.arange(len(rows))]
        response *= self._sign[edges]
        # An edge whose flow the set rates fix responds only by rounding error.
        unstable = response * np.abs(self.slopes[edges]) < -1.0e-9
        if unstable.any():
            self.slopes[edges] += np.minimum(-2.0 / np.where(unstable, response, -np.inf), most)
            self._factors = None

    def _product(self, vector: np.ndarray) -> np.ndarray:
        return np.bincount(self._rows, self._values * vector[self._columns], self._size)

    def _factorised(self, held: np.ndarray) -> tuple[np.ndarray, np.ndarray, Solver]:
        """Which equations and unknowns are left when these edges are held, and a solver for them."""
        if self._factors is None or not np.array_equal(held, self._factors[0]):
            state, rows, columns, count = self._state, self._rows, self._columns, len(held)
            self._values[:count] = -self.slopes * self._sign
            nodes = slice(count, count + len(state.nodes) + 1)
            equation, unknown = np.ones((2, self._size), bool)
            equation[:count] = unknown[:count] = ~held
            equation[nodes] = ~np.append(state.edges.open_nodes, True)
            unknown[nodes] = ~np.append(state.fixed, True)
            kept = equation[rows] & unknown[columns]
            row_at, column_at = np.cumsum(equation) - 1, np.cumsum(unknown) - 1
            solver = factorise(
                row_at[rows[kept]], column_at[columns[kept]], self._values[kept], equation.sum()
            )
            self._factors = held.copy(), equation, unknown, solver
        return self._factors[1:]

    def _make_up(self, component: int, first: int) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """How one mass fraction at each node follows the flows, and how the edges' pressures follow it."""
        state, count = self._state, self._state.edges.branch_count
        at_node = np.append(state.nodes["makeup"][:, component], 0.0)
        carried = np.concatenate([state.streams["makeup"], state.nodes["supply_makeup"][state.wells]])[
            :, component
        ]
        total = np.append(state.nodes["arriving"] + np.maximum(state.nodes["supply"], 0.0), 0.0)
        # The makeup at the minimum rate swings wildly with the flows and matters to nothing.
        share = np.divide(1.0, total, out=np.zeros(len(total)), where=total > 1.0e-6 * state.scale.min())[
            self._down
        ]
        edge, node = np.arange(len(carried)), first + np.arange(len(at_node))
        return [
            (node, node, np.ones(len(node))),
            (first + self._down, first + self._up, -0.999999 * np.abs(state.flows) * share),
            (first + self._down, edge, (at_node[self._down] - carried) * self._sign * share),
            (
                edge[:count],
                first + self._up[:count],
                -state.streams["by_makeup"][:, component] * state.streams["mixed"],
            ),
        ]


def factorise(rows: np.ndarray, columns: np.ndarray, values: np.ndarray, size: int) -> Solver:
    """A solver for the square system with these entries; repeated ones add."""
    if size < DENSE_SIZE:
        matrix = np.bincount(rows * size + columns, values, size * size).reshape(size, size)
        return partial(_finite, partial(np.linalg.solve, matrix))
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import splu

    sparse = csc_matrix((values, (rows, columns)), (size, size))
    try:
        # A network has next to no dense blocks, so SuperLU is told not to look for them.
        return partial(_finite, splu(sparse, panel_size=1, relax=1).solve)
    except RuntimeError:
        raise SolverError(_SINGULAR) from None


def _finite(solver: Solver, right: np.ndarray) -> np.ndarray:
    try:
        solution = solver(right)
    except np.linalg.LinAlgError:
        raise SolverError(_SINGULAR) from None
    if not np.isfinite(solution).all():
        raise SolverError(_SINGULAR)
    return solution
