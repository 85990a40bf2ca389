"""Pack a steady solution and a transient's description into the arrays that the kernels step."""

from functools import partial
from typing import Any

import numpy as np

from sim.case.schema.events import Transient
from sim.diagnostics.record import Diagnostic
from sim.equipment.nodes.inflow import INFLOW
from sim.network.boundaries import MeshNode, rate_per_kilogram
from sim.steady.state import Steady
from sim.transient import state as records
from sim.transient.control.schedule import Schedule
from sim.transient.layout import lay_out
from sim.transient.monitors.pack import HydrateWatch, pack_monitors
from sim.transient.routes import launches, pack_pigs
from sim.transient.scheme.elimination import plan_elimination
from sim.transient.state import INJECTOR, INLET, OUTLET, PRODUCER, RATE, SINK, Grid, Scratch, State


class Model:
    """One transient's grid and state. `traced` names the nodes whose history is kept at every step."""

    def __init__(self, steady: Steady, spec: Transient, traced: list[str], hydrates: HydrateWatch) -> None:
        self.mesh = mesh = steady.mesh
        self.spec, self.layout = spec, lay_out(steady)
        self.schedule = Schedule(spec.events)
        self.launches = launches(spec.events, spec.duration)
        self.traced = list(dict.fromkeys([*traced, *(launch.pig.to for launch in self.launches)]))
        cells, faces = self.layout.cells, self.layout.faces
        self.plan = plan_elimination(faces, len(cells))
        self.boundary_nodes = [number for number, node in enumerate(mesh.nodes) if node.kind != "junction"]
        boundaries, inflows = self._feeds(steady)
        self.monitors = pack_monitors(mesh, self.layout, self.boundary_nodes, hydrates)
        self._discharge_at = {face: place for place, face in enumerate(self.monitors.discharges["face"])}
        self.openings = self._openings()
        pigs, stages = pack_pigs(mesh, self.layout, self.launches)
        gauges = np.array([mesh.node_index(name) for name in self.traced], np.int64)
        self.grid = Grid(
            cells, faces, steady.tables.array, mesh.chokes, inflows, stages, self._arrivals(steady), gauges
        )
        self.state = State(
            np.zeros(1, records.CLOCK),
            np.zeros(len(cells), records.VOLUME),
            np.zeros(len(faces), records.FACE),
            boundaries,
            self.schedule.settings(),
            self.layout.gauges,
            self._ends(),
            pigs,
            self._controllers(),
        )
        self.scratch = Scratch(
            np.zeros(len(cells), records.WORK),
            np.zeros(len(faces), records.PREDICTION),
            self.state.volumes.copy(),
            self.state.faces.copy(),
        )
        self.start_temperatures = np.zeros(len(cells))

    def place(self, volume: int) -> Diagnostic:
        """A volume's position in words, for messages."""
        if volume < len(self.mesh.cells):
            return self.mesh.place(volume)
        return Diagnostic("place", {"node": self.mesh.nodes[int(np.argmax(self.layout.home == volume))].name})

    def _feeds(self, steady: Steady) -> tuple[np.ndarray, np.ndarray]:
        boundaries, inflows = (
            np.zeros(len(self.boundary_nodes), records.BOUNDARY),
            np.zeros(len(self.boundary_nodes), INFLOW),
        )
        add, wells = self.schedule.add, {node: well for well, node in enumerate(steady.wells.tolist())}
        for index, number in enumerate(self.boundary_nodes):
            node, boundary, found = self.mesh.nodes[number], boundaries[index], steady.nodes[number]
            group, prefix = ("links", "gas_lift.") if node.kind == "gas_lift" else ("nodes", "")
            boundary.volume, boundary.gauge = self.layout.home[number], number
            boundary.light_share, boundary.water_share = node.light, node.water
            boundary.temperature_setting = add({(group, node.name, "temperature"): node.temperature})
            pressure = node.pressure if node.kind == "reservoir" else found.pressure
            boundary.pressure_setting = add({(group, node.name, "pressure"): float(pressure or 0.0)})
            # A lift gas's mass rate is known to its events by the key that the user wrote.
            keys = {"gas_mass_rate": "mass_rate"} if prefix else {}
            rates = {
                (group, node.name, prefix + keys.get(key, key)): rate for key, rate in node.rates.items()
            }
            if node.kind == "reservoir":
                boundary.kind, inflows[index] = (
                    INJECTOR if node.spec.injector else PRODUCER,
                    steady.inflows[wells[number]],
                )
            elif node.kind == "sink":
                amounts = [
                    rate_per_kilogram(key, steady.fluids[number], found.light, found.water)
                    for key in node.rates
                ]
                boundary.kind, boundary.heavy_setting = SINK, add(rates, partial(_drawn, amounts))
            elif not node.is_open:
                boundary.kind = RATE
                settings = [add(rates, partial(_component_rate, node, component)) for component in range(3)]
                boundary.light_setting, boundary.heavy_setting, boundary.water_setting = settings
            elif node.kind == "source" or found.supply > 0.0:
                boundary.kind = INLET
            else:
                boundary.kind, self.layout.gauges["thermometer"][number] = OUTLET, -1
                boundary.light_share, boundary.water_share = 1.0, 0.0
        return boundaries, inflows

    def _openings(self) -> dict[str, int]:
        """Each valve's setting, by name."""
        openings = {}
        for face in np.flatnonzero(self.layout.faces["kind"] == records.VALVE):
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

    def _arrivals(self, steady: Steady) -> np.ndarray:
        """The faces that bring fluid to each traced node: all of a separator's, else the steady inflows."""
        terms = []
        for column, name in enumerate(self.traced):
            node = self.mesh.node_index(name)
            for branch, side in self.layout.meeting[node]:
                arrives = steady.streams["forward"][branch] == (side == 1)
                face, sign = self.layout.end_faces[branch, side], self.layout.end_signs[branch, side]
                if face >= 0 and (arrives or self.mesh.nodes[node].kind == "separator"):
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
