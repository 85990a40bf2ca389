"""Inflow and outflow curves at a node, and their crossings.

Each point is a solve of the network with the upstream feeds held at set rates, so other wells respond to the
back-pressure, and a crossing is a steady state of the whole.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from sim._constants import STANDARD_PRESSURE
from sim.network.mesh.build import Mesh
from sim.steady.checks import MISMATCH_ERROR
from sim.steady.solution import Solution
from sim.steady.traverse import Traverse
from sim.studies.variations import as_separator, as_source, part_of, try_solve, volumes_of, with_nodes

RESCALINGS = 12  # of the highest rate, by a factor of two
HALVINGS = 8  # of an interval in which the curves end, to look for a crossing before they do
CHAIN_TOLERANCE = 1.0e-6  # of the last sweep's change, which is many times the error that it leaves
_solved = partial(try_solve, warn=False)


class Point(NamedTuple):
    """One rate on the curves. A pressure that has no solution is NaN."""

    volumes: np.ndarray  # Sm3/s of gas, oil and water from upstream, without lift gas
    outflow_pressure: float
    excess: float  # pressure to spare upstream; the curves cross where it is zero


class Crossing(NamedTuple):
    point: Point
    stable: bool  # a little more flow leaves a shortfall of pressure


class Curves(ABC):
    """The two curves, against a `place` that runs from 0 at no flow to 1 at the most."""

    def __init__(self, mesh: Mesh, node: str, upstream: Collection[str]) -> None:
        self.mesh, self.node, self.upstream = mesh, node, part_of(mesh, upstream)
        self.point = cache(self._point)

    @abstractmethod
    def _point(self, place: float) -> Point: ...

    @abstractmethod
    def inflow_pressure(self, place: float) -> float:
        """The pressure that the upstream side has left at the node."""

    def crossings(self, places: Sequence[float]) -> list[Crossing]:
        """Every crossing that these places reveal, from the lowest rate up."""
        found = []
        for low, high in self._brackets(list(places)):
            try:
                point = self.point(brentq(self._excess, low, high, xtol=1.0e-12, rtol=1.0e-8))
            except ValueError:  # a gap in the curves
                continue
            # The inflow of several wells jumps where one dies, and the outflow may pass through the gap.
            if abs(point.excess) < MISMATCH_ERROR * point.outflow_pressure:
                found.append(Crossing(point, self._excess(low) > 0.0))
        return found

    def _excess(self, place: float) -> float:
        return self.point(place).excess

    def _brackets(self, places: list[float]) -> Iterator[tuple[float, float]]:
        for low, high in pairwise(sorted(places + self._near_misses(places))):
            for _ in range(HALVINGS):
                lost = math.isnan(self._excess(low))
                if lost == math.isnan(self._excess(high)):
                    break
                middle, known = 0.5 * (low + high), high if lost else low
                same_side = self._excess(middle) * self._excess(known) > 0.0
                low, high = (low, middle) if same_side == lost else (middle, high)
            if self._excess(low) * self._excess(high) < 0.0:
                yield low, high

    def _near_misses(self, places: list[float]) -> list[float]:
        """Where the curves come closest without crossing: a weak well may cross twice between points."""
        found = []
        for before, place, after in zip(places, places[1:], places[2:], strict=False):
            if self._excess(before) < self._excess(place) < 0.0 and self._excess(after) < self._excess(place):
                options = {"xatol": 0.01 * (after - before)}
                best = minimize_scalar(lambda at: -self._excess(at), bounds=(before, after), options=options)
                found.append(float(best.x))
        return found

    def _pressure(self, state: Solution | None, node: str) -> float:
        return math.nan if state is None else float(state.nodes["pressure"][state.mesh.node_index(node)])


class _Chain(NamedTuple):
    """A network that is one path from the feed to a set pressure, which a traverse solves."""

    traverse: Traverse
    outlet_pressure: float
    place: int  # of the analysed node, along the path

    @classmethod
    def of(cls, state: Solution | None, feed: str, node: str) -> "_Chain | None":
        if state is None or state.tree.chord.any() or len(state.tables.fluids) > 1:
            return None
        start = state.mesh.node_index(feed)
        path = list(state.leading_from(start))
        nodes = [start, *state.downstream[path].tolist()]
        inner = {state.mesh.nodes[number].kind for number in nodes[1:-1]}
        whole = len(path) == state.edges.branch_count and inner <= {"junction", "gas_lift"}
        if not (whole and state.fixed[nodes[-1]] and state.edges.open_nodes[nodes[-1]]):
            return None
        outlet = float(state.nodes["pressure"][nodes[-1]])
        return cls(Traverse(state, path), outlet, nodes.index(state.mesh.node_index(node)))

    def pressures(self, rate: float) -> tuple[float, float] | None:
        """Those at the feed and at the node; or None, for the network's solver to judge."""
        inlet = self.traverse.inlet_pressure(rate, self.outlet_pressure, CHAIN_TOLERANCE)
        at_node = float(self.traverse.arrays.nodes["pressure"][self.place])
        return (inlet, at_node) if self.traverse.converged else None


class OneFeed(Curves):
    """Curves traced by the rate of the one reservoir or inlet upstream, which shows the unstable part."""

    def __init__(
        self,
        mesh: Mesh,
        node: str,
        upstream: Collection[str],
        feed: str,
        available: Callable[[float], float],
        usual: float,
        open_flow: float = math.inf,
    ) -> None:
        """`available` is the feed's pressure at a rate. The curves end near a `usual` kg/s if that suits."""
        super().__init__(mesh, node, upstream)
        self.feed, self.available, self.most = feed, available, min(usual, open_flow)
        self._per_kilogram = volumes_of(mesh.nodes[mesh.node_index(feed)])
        self._chain = _Chain.of(_solved(self._fed(mesh, 0.1)), feed, node)
        for _ in range(RESCALINGS):
            if self.most < open_flow and self._excess(1.0) > 0.0:
                self.most = min(2.0 * self.most, open_flow)
            elif self._ends_early():
                self.most *= 0.5
            else:
                break
            self.point.cache_clear()

    def _ends_early(self) -> bool:
        """Whether the upper half of the rates needs more than the feed's static pressure, and ever more."""
        low, middle, high = (self.available(at * self.most) - self._excess(at) for at in (0.25, 0.5, 1.0))
        if math.isnan(middle):
            return math.isnan(high)
        return middle > max(low, self.available(0.0)) and not high < middle

    def _fed(self, mesh: Mesh, place: float, pressure: float | None = None) -> Mesh:
        number = mesh.node_index(self.feed)
        return with_nodes(mesh, {number: as_source(mesh.nodes[number], place * self.most, pressure)})

    def _point(self, place: float) -> Point:
        rate = place * self.most
        pressures = self._chain.pressures(rate) if self._chain and rate > 0.0 else None
        if pressures is None:
            state = _solved(self._fed(self.mesh, place))
            pressures = self._pressure(state, self.feed), self._pressure(state, self.node)
        return Point(rate * self._per_kilogram, pressures[1], self.available(rate) - pressures[0])

    def inflow_pressure(self, place: float) -> float:
        pressure = self.available(place * self.most)
        if self.node == self.feed:
            return pressure
        mesh, number = self._fed(self.upstream, place, pressure), self.upstream.node_index(self.node)
        state = _solved(with_nodes(mesh, {number: as_separator(mesh.nodes[number], None)}))
        return self._pressure(state, self.node)


class ManyFeeds(Curves):
    """Curves traced by the node's pressure, from where the last feed stops down to the atmosphere."""

    def __init__(self, mesh: Mesh, node: str, upstream: Collection[str], feeds: Collection[str]) -> None:
        super().__init__(mesh, node, upstream)
        self.feeds = {name: self.upstream.node_index(name) for name in feeds}
        flowing, self.highest = STANDARD_PRESSURE, max(each.pressure or 0.0 for each in self.upstream.nodes)
        while self._flows(self.highest):
            flowing, self.highest = self.highest, 2.0 * self.highest
        for _ in range(HALVINGS):
            middle = 0.5 * (flowing + self.highest)
            flowing, self.highest = (middle, self.highest) if self._flows(middle) else (flowing, middle)

    def _supplies(self, pressure: float) -> np.ndarray | None:
        number = self.upstream.node_index(self.node)
        state = _solved(
            with_nodes(self.upstream, {number: as_separator(self.upstream.nodes[number], pressure)})
        )
        return None if state is None else state.nodes["supply"]

    def _volumes(self, supplies: Sequence[float]) -> np.ndarray:
        """The standard rates that go with the upstream nodes' kg/s."""
        named = zip(self.upstream.named_nodes, supplies, strict=False)
        return sum((rate * volumes_of(node) for node, rate in named if rate > 0.0), np.zeros(3))

    def _flows(self, pressure: float) -> bool:
        supplies = self._supplies(pressure)
        return supplies is not None and supplies[list(self.feeds.values())].sum() > 0.0

    def inflow_pressure(self, place: float) -> float:
        # The root undoes the crowding of places at low rates, which only a single well needs.
        return self.highest + math.sqrt(place) * (STANDARD_PRESSURE - self.highest)

    def _point(self, place: float) -> Point:
        supplies = self._supplies(self.inflow_pressure(place))
        if supplies is None or supplies[list(self.feeds.values())].min() < 0.0:
            return Point(np.full(3, np.nan), math.nan, math.nan)
        held = {
            self.mesh.node_index(name): as_source(self.upstream.nodes[number], float(supplies[number]))
            for name, number in self.feeds.items()
        }
        outflow = self._pressure(_solved(with_nodes(self.mesh, held)), self.node)
        return Point(self._volumes(supplies.tolist()), outflow, self.inflow_pressure(place) - outflow)
