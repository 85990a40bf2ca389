"""A network's steady state, and how it is brought into line with a trial set of flows."""

from collections.abc import Iterator

import numpy as np

from sim.equipment.dispatch import linked
from sim.equipment.nodes.inflow import INFLOW, inflow_rate
from sim.flow.registry import backwater_address, method_address
from sim.fluid.models.base import Model
from sim.fluid.stack import Tables, distinct
from sim.fluid.stream import PART
from sim.fluid.table.grid import MIN_PRESSURE
from sim.network.inflows import first_inflow
from sim.network.mesh.build import Mesh
from sim.steady.passes import Arrays, network_pass, sandface_pressures
from sim.steady.records import BRANCH_STATE, CELL_STATE, NODE_STATE
from sim.steady.sinks import Sinks
from sim.steady.topology import Edges, Tree, flow_order

MINIMUM_RATE = 1.0e-9  # of an edge's typical flow: what a stopped edge carries, so that it keeps a direction
USUAL_MASS_FLUX = 1000.0  # kg/m2/s
START_DRAWDOWN = 0.4  # wells start fast, above any unstable operating point
START_MASS_FLUX = 5000.0  # kg/m2/s, the most that a well starts with
CONTINUOUS_METHODS = ("mechanistic", "homogeneous", "aga", "dukler_eaton", "friedel_premoli")


class Directed:
    """Which way a network flows."""

    edges: Edges
    forward: np.ndarray
    nodes: np.ndarray

    @property
    def upstream(self) -> np.ndarray:
        return np.where(self.forward, self.edges.start, self.edges.end)

    @property
    def downstream(self) -> np.ndarray:
        return np.where(self.forward, self.edges.end, self.edges.start)

    def leading_from(self, node: int) -> Iterator[int]:
        """The branches down the flow from a node, each of which sets the pressure at its inlet."""
        downstream, seen = self.downstream, set()
        while (branch := int(self.nodes["led_by"][node])) >= 0 and branch not in seen:
            yield branch
            seen.add(branch)
            node = downstream[branch]


class Steady(Directed):
    """The state of one network. `flows` is in kg/s from each edge's start to its end."""

    def __init__(self, mesh: Mesh, method: str | None = None) -> None:
        self.mesh = mesh
        self.method = method  # used in every pipe in place of its own
        self.iterations = 0
        self.tables = Tables()
        self.blended: dict[
            int, dict[Model, np.ndarray]
        ] = {}  # by node, the shares that its table was made for
        self.devices, self.parts = linked(mesh.devices), np.zeros(1, PART)
        self.roles = roles = [node.role for node in mesh.nodes]
        self.fluids = [node.fluid for node in mesh.nodes]  # of the stream that leaves each node
        responds = np.array([role.has_inflow for role in roles])
        self.fixed = np.array([node.pressure is not None for node in mesh.nodes]) & ~responds
        self.wells = np.flatnonzero(responds)
        self.sinks = Sinks(mesh.nodes)
        wells = [mesh.nodes[n] for n in self.wells]
        self.reservoir_pressures = np.array([node.pressure for node in wells], float)
        self.well_sign = np.array([-1.0 if node.role.draws else 1.0 for node in wells])
        self.inflows = np.zeros(len(wells), INFLOW)
        for number, node in enumerate(wells):
            self.inflows[number] = first_inflow(mesh, node)
        self.edges = self._edges()
        self.nodes = self._nodes()
        self.streams = self._streams()
        self.cells = np.zeros(len(mesh.cells), CELL_STATE)
        self.cells["pressure"] = self.nodes["pressure"].max()
        self.flows = np.zeros(len(self.edges.start))
        self.scale = self._start_wells()
        self.tree = Tree(self.edges, self.flows, np.zeros(len(self.flows), bool))
        self.looped = bool(self.tree.chord[: self.edges.branch_count].any())
        self.forward = np.ones(len(self.flows), bool)
        self._ordered = b""

    @property
    def arrays(self) -> Arrays:
        mesh = self.mesh
        return Arrays(
            mesh.branches,
            mesh.cells,
            self.devices,
            self.tables.array,
            self.parts,
            self.nodes,
            self.streams,
            self.cells,
        )

    @property
    def resting(self) -> np.ndarray:
        """The chords that carry no more than the minimum rate."""
        return self.tree.chord & (np.abs(self.flows) <= 1.5 * MINIMUM_RATE * self.scale)

    def _edges(self) -> Edges:
        branches, root = self.mesh.branches, len(self.mesh.nodes)
        producer = self.well_sign > 0.0
        return Edges(
            np.concatenate([branches["start"], np.where(producer, root, self.wells)]),
            np.concatenate([branches["end"], np.where(producer, self.wells, root)]),
            np.concatenate([self.devices["one_way"], np.ones(len(self.wells))]),
            np.concatenate([branches["opening"] == 0.0, np.zeros(len(self.wells), bool)]),
            len(branches),
            np.array([role.is_open for role in self.roles]),
        )

    def _nodes(self) -> np.ndarray:
        given = self.mesh.nodes
        nodes = np.zeros(len(given), NODE_STATE)
        # Pressures that no branch sets start high: from above, a line's outlet is found without choking it.
        highest = max(node.pressure for node in given if node.pressure is not None)
        nodes["pressure"] = [
            node.pressure if held else highest for node, held in zip(given, self.fixed, strict=True)
        ]
        nodes["supply"] = [node.supply for node in given]
        tables = {id(fluid): self.tables.index(fluid) for fluid in distinct(self.fluids)}
        nodes["table"] = nodes["supply_table"] = [tables[id(fluid)] for fluid in self.fluids]
        nodes["makeup"] = nodes["supply_makeup"] = [node.stream.makeup for node in given]
        nodes["temperature"] = nodes["supply_temperature"] = [node.temperature for node in given]
        nodes["supply_floor"] = [1.0e-22 if role.holds_fluid else 0.0 for role in self.roles]
        return nodes

    def _streams(self) -> np.ndarray:
        streams = np.zeros(len(self.mesh.branches), BRANCH_STATE)
        streams["forward"] = True
        streams["inlet_pressure"] = streams["outlet_pressure"] = self.nodes["pressure"].max()
        pipes = self.mesh.branches["is_pipe"]
        specs = [self.mesh.links[link].spec for link in self.mesh.branches["link"][pipes].tolist()]
        methods = [(self.method, False) if self.method else (spec.method, spec.payne) for spec in specs]
        streams["method"][pipes] = [
            backwater_address() if name == "mechanistic" else method_address(name, payne)
            for name, payne in methods
        ]
        streams["backwater"][pipes] = [name == "mechanistic" for name, _ in methods]
        streams["stepwise"][pipes] = [name not in CONTINUOUS_METHODS for name, _ in methods]
        return streams

    def _start_wells(self) -> np.ndarray:
        """Give each well a first rate, and return every edge's typical flow."""
        branches, count = self.mesh.branches, self.edges.branch_count
        self.capacity = np.full(len(self.flows), np.inf)
        for number, node in enumerate(self.wells):
            inflow, pressure, sign = (
                self.inflows[number],
                self.reservoir_pressures[number],
                self.well_sign[number],
            )
            area = branches["area"][(branches["start"] == node) | (branches["end"] == node)].sum()
            rate = sign * inflow_rate(inflow, pressure, pressure * (1.0 - sign * START_DRAWDOWN))
            self.flows[count + number] = max(min(rate, START_MASS_FLUX * area), 1.0e-12)
            if sign > 0.0:
                self.capacity[count + number] = inflow_rate(inflow, pressure, MIN_PRESSURE)
        return np.concatenate([USUAL_MASS_FLUX * branches["area"], self.flows[count:]])

    def sandface(self, rates: np.ndarray) -> np.ndarray:
        """Each well's sandface pressure at these flows along its edge."""
        pressures = np.empty(len(self.wells))
        if len(self.wells):
            sandface_pressures(self.inflows, self.reservoir_pressures, self.well_sign * rates, pressures)
        return pressures

    def sandface_of(self, well: int, rate: float) -> float:
        """One producer's sandface pressure at a rate."""
        pressure, one = np.empty(1), slice(well, well + 1)
        sandface_pressures(self.inflows[one], self.reservoir_pressures[one], np.array([rate]), pressure)
        return float(pressure[0])

    def route(self, *, keep_tree: bool = False) -> None:
        """Make every flow follow from the chords', and work out the order in which to sweep."""
        edges, flows = self.edges, self.flows
        for _ in range(12):
            if not keep_tree and (self.looped or self.tree.chord.sum() < len(self.wells)):
                # Minimum rates all weigh the same, or a still part of the tree would change for ever.
                minimum = MINIMUM_RATE * self.scale.sum()
                weights = np.copysign(np.maximum(np.abs(flows), minimum), flows)
                self.tree = Tree(edges, weights, self.tree.chord)
            least = np.where(edges.closed, 0.0, MINIMUM_RATE * self.scale)
            sign = np.where(edges.one_way, edges.way, np.copysign(1.0, flows))
            stopped = self.tree.chord & (edges.closed | (sign * flows < least))
            flows[stopped] = (sign * least)[stopped]
            self.balance()
            if not self.looped or not (edges.way * flows < 0.0).any():
                break
            keep_tree = False
        self.forward = self.tree.directions(flows)
        self._orient()

    def balance(self) -> None:
        """Set the flows in the tree, and the supply at wells and open nodes."""
        count = self.edges.branch_count
        self.sinks.draw(self.nodes, self.fluids)
        self.nodes["supply"][self.wells] = 0.0
        left = self.tree.balance(self.flows, self.nodes["supply"])
        self.nodes["supply"][self.edges.open_nodes] = -left[self.edges.open_nodes]
        self.nodes["supply"][self.wells] = self.well_sign * self.flows[count:]
        self.streams["rate"] = np.abs(self.flows[:count])

    def _orient(self) -> None:
        count, streams = self.edges.branch_count, self.streams
        for turned in np.flatnonzero(streams["forward"] != self.forward[:count]).tolist():
            stream = streams[turned]
            stream.inlet_pressure, stream.outlet_pressure = stream.outlet_pressure, stream.inlet_pressure
            self.cells["drop"][self.mesh.cells_of(turned)] *= -1.0
        streams["forward"] = self.forward[:count]
        upstream, downstream = self.upstream[:count], self.downstream[:count]
        chord = self.tree.chord[:count]
        passing = ~(self.edges.closed[:count] & chord)
        key = self.forward.tobytes() + passing.tobytes() + (self.nodes["supply"] > 0.0).tobytes()
        if key != self._ordered:
            self._ordered, self.order = key, flow_order(upstream, downstream, passing, len(self.nodes))
            if np.ptp(self.nodes["supply_makeup"], axis=0).max() > 1.0e-6:
                streams["mixed"] = self._joined(upstream, downstream)[upstream]
        # A node takes its pressure from its way to the root if that flows out, or else its largest outflow.
        to_root = self.tree.parent[upstream] == np.arange(count)
        ranked = np.lexsort((streams["rate"], to_root))
        ranked = ranked[(to_root | ~self.resting[:count])[ranked]]
        self.nodes["led_by"] = -1
        self.nodes["led_by"][upstream[ranked]] = ranked
        self.nodes["led_by"][self.fixed] = -1

    def _joined(self, upstream: np.ndarray, downstream: np.ndarray) -> np.ndarray:
        """Whether streams have met at each node, or upstream of it."""
        arriving = np.bincount(downstream, minlength=len(self.nodes)) + (self.nodes["supply"] > 0.0)
        joined, along = (arriving > 1).tolist(), np.argsort(np.argsort(self.order.nodes)[upstream])
        for source, target in zip(upstream[along].tolist(), downstream[along].tolist(), strict=True):
            joined[target] |= joined[source]
        return np.array(joined)

    def network_pass(self, most: int, tolerance: float, reuse_tolerance: float = 0.0) -> float:
        """Pass over the network until it changes by less than `tolerance`, and return the last change."""
        arrays, change = self.arrays, np.inf
        for _ in range(most):
            change = network_pass(arrays, self.order, reuse_tolerance)
            if change < tolerance:
                break
        return change

    def residuals(self) -> np.ndarray:
        """For each edge, the pressure at its upstream end less the pressure that it needs there."""
        pressure, count = self.nodes["pressure"], self.edges.branch_count
        along = pressure[self.upstream[:count]] - self.streams["inlet_pressure"]
        drive = self.well_sign * (self.sandface(self.flows[count:]) - pressure[self.wells])
        return np.concatenate([along, np.where(self.forward[count:], drive, -drive)])
