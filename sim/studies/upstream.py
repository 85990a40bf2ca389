"""What lies upstream of each node in a steady state."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from sim._jit import address_of
from sim.flow.arrays import evaluate
from sim.flow.conditions import ANNULAR, STRATIFIED_SMOOTH, STRATIFIED_WAVY, Flow
from sim.flow.correlations.stratified import stratified
from sim.fluid.flash import liquid_of, split
from sim.steady.checks import branch_flow
from sim.steady.solution import Solution

LEVEL = 1.0e-6  # the sine below which a pipe does not rise
_SEPARATED = (STRATIFIED_SMOOTH, STRATIFIED_WAVY, ANNULAR)


class Passing(NamedTuple):
    """A stream at one place. Rates are actual m3/s."""

    pressure: float
    gas: float
    liquid: float
    rho_g: float
    rho_l: float


class Upstream:
    """A steady state, seen along its flow. A line at rest is taken to drain toward the outlet."""

    def __init__(self, steady: Solution, void: str = "stratified") -> None:
        self.steady, self.mesh, self._void = steady, steady.mesh, void
        count, cells = len(self.mesh.branches), self.mesh.cells
        self.source, self.target = steady.upstream[:count], steady.downstream[:count]
        self.flow: Any = branch_flow(steady, slice(None))  # a Flow of arrays
        self.holdup = steady.cells["holdup"]
        self.volume = cells["area"] * cells["length"]
        self.link_of_cell = self.mesh.branches["link"][cells["branch"]]
        self.kind = np.array([link.kind for link in self.mesh.links])[self.link_of_cell]
        rate = np.where(steady.edges.closed[:count], 0.0, steady.streams["rate"] + 1.0e-30)
        self._share = rate / np.maximum(np.bincount(self.source, rate)[self.source], 1.0e-30)
        self._share[np.array([node.kind == "separator" for node in self.mesh.nodes])[self.source]] = 0.0

    @cached_property
    def entering(self) -> list[list[int]]:
        return self._by_node(self.target)

    @cached_property
    def leaving(self) -> list[list[int]]:
        return self._by_node(self.source)

    def _by_node(self, ends: np.ndarray) -> list[list[int]]:
        """The open branches that have this end at each node."""
        found: list[list[int]] = [[] for _ in self.mesh.nodes]
        for branch in np.flatnonzero(~self.steady.edges.closed[: len(ends)]).tolist():
            found[ends[branch]].append(branch)
        return found

    def cells_along(self, branches: list[int]) -> np.ndarray:
        """The cells of these branches, each in the order of its flow."""
        found = [np.zeros(0, int)]
        for branch in branches:
            cells = self.mesh.cells_of(branch)
            found.append(np.arange(cells.start, cells.stop)[:: 1 if self.steady.forward[branch] else -1])
        return np.concatenate(found)

    def by_branch(self, by_cell: np.ndarray) -> np.ndarray:
        return np.bincount(self.mesh.cells["branch"], by_cell, len(self.source))

    def gathered(self, by_cell: np.ndarray, by_node: np.ndarray | None = None) -> np.ndarray:
        """For each branch, an amount summed over all that feeds it. A split shares it as the flow."""
        return self.gathered_branches(self.by_branch(by_cell), by_node)

    def gathered_branches(self, own: np.ndarray, by_node: np.ndarray | None = None) -> np.ndarray:
        """The same, of an amount that is given for each branch."""
        before = np.zeros(len(self.source))
        for node in self.steady.order.nodes.tolist():
            total = sum(before[branch] + own[branch] for branch in self.entering[node])
            for branch in self.leaving[node]:
                before[branch] = self._share[branch] * (total + (0.0 if by_node is None else by_node[node]))
        return before

    def feeding(self, node: int) -> np.ndarray:
        """Whether each cell is upstream of a node."""
        return self.feeding_branches(node)[self.mesh.cells["branch"]]

    def feeding_branches(self, node: int) -> np.ndarray:
        found, waiting = np.zeros(len(self.source), bool), [node]
        while waiting:
            fresh = [branch for branch in self.entering[waiting.pop()] if not found[branch]]
            found[fresh] = True
            waiting += [self.source[branch] for branch in fresh if self._share[branch] > 0.0]
        return found

    def busiest(self, branches: list[int]) -> int:
        return max(branches, key=lambda branch: self.steady.streams["rate"][branch])

    def passing(self, branch: int, end: str) -> Passing:
        """The stream at a branch's `inlet` or `outlet`."""
        stream = self.steady.streams[branch]
        pressure, table = stream[f"{end}_pressure"], self.steady.tables.array[stream.table]
        phases = split(table, pressure, stream[f"{end}_temperature"], stream.makeup)
        gas, rho_g, rho_l = stream.rate * phases.gas.mass, phases.gas.density, liquid_of(phases).density
        return Passing(pressure, gas / rho_g, (stream.rate - gas) / rho_l, rho_g, rho_l)

    def arriving(self, node: int) -> Passing:
        """All the streams that reach a node."""
        pressure = float(self.steady.nodes["pressure"][node])
        if not self.entering[node]:
            return Passing(pressure, 0.0, 0.0, np.nan, np.nan)
        _, gas, liquid, rho_g, rho_l = np.array([self.passing(b, "outlet") for b in self.entering[node]]).T
        densities = (
            float(np.average(rho, weights=q + 1.0e-30)) for rho, q in ((rho_g, gas), (rho_l, liquid))
        )
        return Passing(pressure, gas.sum(), liquid.sum(), *densities)

    def through(self, cell: int) -> Passing:
        found, area = self.steady.cells[cell], self.mesh.cells["area"][cell]
        return Passing(found.pressure, found.vsg * area, found.vsl * area, found.rho_g, found.rho_l)

    @cached_property
    def no_slip_holdup(self) -> np.ndarray:
        """The liquid's share of the flow; the holdup where nothing flows."""
        flux = self.flow.vsl + self.flow.vsg
        return np.divide(self.flow.vsl, flux, out=self.holdup.copy(), where=flux > 0.0)

    @cached_property
    def _layers(self) -> tuple[np.ndarray, np.ndarray]:
        """Holdup and pattern, with level and falling pipe taken as stratified. Rising pipe keeps its own."""
        holdup, pattern = self.holdup.copy(), self.steady.cells["pattern"].copy()
        cells = np.flatnonzero((self.flow.sine <= LEVEL) & (self.flow.vsl > 0.0) & (self.flow.vsg > 0.0))
        if len(cells):
            layers = evaluate(stratified_address(), branch_flow(self.steady, cells))
            holdup[cells], pattern[cells] = layers.holdup, layers.pattern
        return holdup, pattern

    @cached_property
    def separated(self) -> np.ndarray:
        """Whether each cell is stratified or annular. A screen errs toward yes, so either opinion counts."""
        return np.isin(self._layers[1], _SEPARATED) | np.isin(self.steady.cells["pattern"], _SEPARATED)

    def gas_in(self, void: str | None = None) -> np.ndarray:
        """Each cell's gas volume, by a void option."""
        holdup = self.no_slip_holdup if (void or self._void) == "no_slip" else self._layers[0]
        return self.volume * (1.0 - holdup)

    def gas_before(self, void: str | None = None) -> np.ndarray:
        """The gas volume upstream of each branch, with the sources' buffers."""
        buffers = np.array([getattr(node.spec, "gas_buffer", 0.0) for node in self.mesh.nodes])
        return self.gathered(self.gas_in(void), buffers)


def stratified_address() -> int:
    return address_of(stratified, Flow(*[1.0] * len(Flow._fields)))
