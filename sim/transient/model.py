"""Pack a mesh and a transient's description into the arrays that the kernels step."""

from functools import partial
from typing import Any

import numpy as np

from sim.case.schema.events import Transient
from sim.diagnostics.record import Diagnostic
from sim.equipment.dispatch import linked
from sim.equipment.nodes.boundary import JUNCTION
from sim.equipment.nodes.inflow import INFLOW
from sim.fluid.partition import as_gas
from sim.fluid.stream import COMPONENTS
from sim.network.boundaries import MeshNode, rate_per_kilogram
from sim.network.mesh.build import Mesh
from sim.transient import state as records
from sim.transient.control.schedule import Schedule
from sim.transient.fluids import pack_fluids
from sim.transient.layout import lay_out
from sim.transient.monitors.pack import HydrateWatch, pack_monitors
from sim.transient.outset import Outset
from sim.transient.routes import launches, pack_pigs
from sim.transient.scheme.elimination import plan_elimination
from sim.transient.state import Grid, Scratch, State


class Model:
    """One transient's grid, and its state for a start to fill. `traced` nodes are kept at every step."""

    def __init__(
        self, mesh: Mesh, spec: Transient, outset: Outset, traced: list[str], hydrates: HydrateWatch
    ) -> None:
        self.mesh, self.spec, self.origins = mesh, spec, outset.origins
        self.layout = layout = lay_out(mesh, outset.flows)
        self.schedule = Schedule(spec.events)
        self.launches = launches(spec.events, spec.duration)
        self.traced = list(dict.fromkeys([*traced, *(launch.pig.to for launch in self.launches)]))
        cells, faces = layout.cells, layout.faces
        self.plan = plan_elimination(faces, len(cells))
        fluids, origins = pack_fluids(outset, layout)
        self.boundary_nodes = [number for number, node in enumerate(mesh.nodes) if node.role != JUNCTION]
        boundaries, inflows = self._boundaries(outset)
        layout.gauges["temperature"] = outset.profile.nodes["temperature"]
        self.monitors = pack_monitors(mesh, layout, self.boundary_nodes, hydrates)
        self._discharge_at = {face: place for place, face in enumerate(self.monitors.discharges["face"])}
        devices = linked(mesh.devices)
        faces["works"], faces["forward"] = (
            devices["work"][faces["branch"]] != 0,
            outset.flows[faces["branch"]] > 0.0,
        )
        self.openings = self._openings()
        spokes = layout.spokes.copy()
        spokes["sink"] = np.where(
            spokes["sink"] < 0, -1, np.searchsorted(self.boundary_nodes, spokes["sink"])
        )
        pigs, stages = pack_pigs(mesh, layout, self.launches)
        gauges = np.array([mesh.node_index(name) for name in self.traced], np.int64)
        tables, arrivals = outset.profile.tables.array, self._arrivals(outset.flows)
        self.grid = Grid(cells, faces, tables, fluids, devices, inflows, spokes, stages, arrivals, gauges)
        self.state = state = State(
            np.zeros(1, records.CLOCK),
            np.zeros(len(cells), records.VOLUME),
            origins,
            np.zeros(len(faces), records.FACE),
            boundaries,
            self.schedule.settings(),
            layout.gauges,
            self._ends(),
            pigs,
            self._controllers(),
        )
        state.volumes["table"], state.faces["no_slip"] = cells["table"], layout.dividing
        self.scratch = Scratch(
            np.zeros(len(cells), records.WORK),
            np.zeros(len(faces), records.PREDICTION),
            state.volumes.copy(),
            origins.copy(),
            state.faces.copy(),
        )
        self.start_temperatures = np.zeros(len(cells))

    def place(self, volume: int) -> Diagnostic:
        """A volume's position in words, for messages."""
        if volume < len(self.mesh.cells):
            return self.mesh.place(volume)
        return Diagnostic("place", {"node": self.mesh.nodes[int(np.argmax(self.layout.home == volume))].name})

    def _boundaries(self, outset: Outset) -> tuple[np.ndarray, np.ndarray]:
        count, add = len(self.boundary_nodes), self.schedule.add
        boundaries, inflows = np.zeros(count, records.BOUNDARY), np.zeros(count, INFLOW)
        for index, number in enumerate(self.boundary_nodes):
            node, boundary, start = self.mesh.nodes[number], boundaries[index], outset.profile.nodes[number]
            role, (group, prefix) = node.role, node.event_target
            boundary.is_open, boundary.has_inflow = role.is_open, role.has_inflow
            boundary.feeds = role.feeds or (role.is_open and start.supply > 0.0)
            boundary.volume, boundary.gauge = self.layout.home[number], number
            boundary.origin, boundary.table = (
                outset.origins.of_node[number],
                outset.profile.tables.index(node.fluid),
            )
            boundary.makeup = node.stream.makeup
            boundary.temperature_setting = add({(group, node.name, "temperature"): node.temperature})
            pressure = node.pressure if role.has_inflow else start.pressure
            boundary.pressure_setting = add({(group, node.name, "pressure"): float(pressure or 0.0)})
            # A lift gas's mass rate is known to its events by the key that the user wrote.
            keys = {"gas_mass_rate": "mass_rate"} if prefix else {}
            rates = {
                (group, node.name, prefix + keys.get(key, key)): rate for key, rate in node.rates.items()
            }
            if role.has_inflow:
                inflows[index] = outset.inflows[number]
            elif role.draws:
                amounts = [
                    rate_per_kilogram(key, outset.node_fluids[number], start.makeup) for key in node.rates
                ]
                boundary.rate_setting = add(rates, partial(_drawn, amounts))
            elif not role.is_open:
                settings = [add(rates, partial(_component_rate, node, each)) for each in range(COMPONENTS)]
                boundary.rate_setting = settings[0]
            elif not boundary.feeds:
                self.layout.gauges["thermometer"][number], self.layout.cells["outlet"][boundary.volume] = (
                    -1,
                    True,
                )
                as_gas(boundary.makeup)
        return boundaries, inflows

    def _openings(self) -> dict[str, int]:
        """Each valve's setting, by name."""
        openings = {}
        for face in np.flatnonzero(self.mesh.devices["throttles"][self.layout.faces["branch"]]):
            geometry = self.layout.faces[face]
            branch = self.mesh.branches[geometry.branch]
            name = self.mesh.links[branch.link].name
            geometry.opening = openings[name] = self.schedule.add(
                {("links", name, "opening"): branch.opening}
            )
        return openings

    def _ends(self) -> np.ndarray:
        """The `to` end of each link."""
        ends, layout = np.zeros(len(self.mesh.links), records.END), self.layout
        feed_at = {node: boundary for boundary, node in enumerate(self.boundary_nodes)}
        for end, link in zip(ends, self.mesh.links, strict=True):
            node = self.mesh.branches["end"][link.branches[-1]]
            branch = next(branch for branch in link.branches[::-1] if (branch, 1) in layout.meeting[node])
            end.face, end.sign = layout.end_faces[branch, 1], layout.end_signs[branch, 1]
            end.boundary, end.volume = feed_at.get(node, -1), layout.home[node]
            end.discharge = self._discharge_at.get(end.face, -1)
        ends["peak_gas"] = ends["peak_liquid"] = -np.inf
        return ends

    def _arrivals(self, flows: np.ndarray) -> np.ndarray:
        """The faces that bring fluid to each traced node: all of a separator's, else the first inflows."""
        terms = []
        for column, name in enumerate(self.traced):
            node = self.mesh.node_index(name)
            for branch, side in self.layout.meeting[node]:
                arrives = (flows[branch] > 0.0) == (side == 1)
                face, sign = self.layout.end_faces[branch, side], self.layout.end_signs[branch, side]
                if face >= 0 and (arrives or self.mesh.nodes[node].role.is_outlet):
                    terms.append((face, sign if side else -sign, self._discharge_at.get(face, -1), column))
        return np.array(terms, records.ARRIVAL)

    def _controllers(self) -> np.ndarray:
        controllers = np.zeros(len(self.spec.controllers), records.CONTROLLER)
        for packed, given in zip(controllers, self.spec.controllers, strict=True):
            packed.gauge, packed.opening = self.mesh.node_index(given.node), self.openings[given.valve]
            packed.setpoint, packed.gain = given.setpoint, given.gain
            packed.integral_rate = 1.0 / given.integral_time if given.integral_time else 0.0
            packed.derivative_time = given.derivative_time or 0.0
        return controllers


def _component_rate(node: MeshNode, component: int, *rates: Any) -> float:
    return node.fluid.flows(**dict(zip(node.rates, rates, strict=True)))[component]


def _drawn(amounts: list[float], *rates: float) -> float:
    return sum(rate / amount for rate, amount in zip(rates, amounts, strict=True))
