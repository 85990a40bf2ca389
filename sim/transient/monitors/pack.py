"""Set up a model's monitors, and read them back."""

from typing import NamedTuple

import numpy as np

from sim.network.mesh.build import Mesh
from sim.transient.layout import Layout
from sim.transient.monitors import records
from sim.transient.monitors.averages import SAMPLES
from sim.transient.monitors.records import Averages, Monitors


class HydrateWatch(NamedTuple):
    """What the hydrate check needs at each step."""

    curves: (
        np.ndarray
    )  # hydrate temperatures at CURVE_PRESSURES, a row for each table and each kind of stream
    curve_of: np.ndarray  # by branch
    safety_margin: float
    shut_in_time: float


class Extremes(NamedTuple):
    """The monitors' figures. A place that was not watched, or a figure that does not apply, is NaN."""

    volumes: np.ndarray  # STATION records
    ports: np.ndarray
    nodes: np.ndarray
    cells: np.ndarray  # CELL_FLOW records
    hydrate_time: np.ndarray  # by link, on the run's clock
    averaging_time: float
    # The highest means over that time.
    erosion: np.ndarray
    liquid_outflow: np.ndarray
    gas_outflow: np.ndarray


_HIGHEST = ("peak_pressure", "highest_temperature")
_LOWEST = ("lowest_pressure", "lowest_temperature", "hydrate_margin", "margin_pressure", "margin_temperature")


def _discharges(mesh: Mesh, layout: Layout) -> np.ndarray:
    nodes: dict[int, list[int]] = {}
    for node, given in enumerate(mesh.named_nodes):
        for branch, side in layout.meeting[node]:
            blends = layout.home[node] >= len(mesh.cells) and layout.cells["blended"][layout.home[node]]
            if given.role.is_open or blends or not mesh.branches["is_pipe"][branch]:
                nodes.setdefault(layout.end_faces[branch, side], [-1, -1])[side] = node
    discharges = np.zeros(len(nodes), records.DISCHARGE)
    discharges["face"], discharges["node"] = list(nodes), -1
    discharges["left_node"], discharges["right_node"] = np.reshape(list(nodes.values()), (-1, 2)).T
    return discharges


def pack_monitors(mesh: Mesh, layout: Layout, boundary_nodes: list[int], hydrates: HydrateWatch) -> Monitors:
    discharges = _discharges(mesh, layout)
    ports, count = _ports(mesh, layout, boundary_nodes, discharges), len(mesh.cells)
    stations = np.zeros(len(layout.cells) + len(ports) + len(mesh.nodes), records.STATION)
    stations["link"], stations[list(_HIGHEST)], stations[list(_LOWEST)] = -1, -np.inf, np.inf
    checked = np.append(np.arange(count), len(layout.cells) + np.arange(len(ports)))
    branch = np.append(mesh.cells["branch"], np.tile(np.arange(len(mesh.branches)), 2))
    stations["link"][checked] = mesh.branches["link"][branch]
    stations["curve"][checked] = hydrates.curve_of[branch]

    cells, faces = np.zeros(count, records.CELL_FLOW), layout.cell_faces[:count]
    cells["low_face"], cells["high_face"] = np.maximum(faces, 0).T
    scale = (faces >= 0) * layout.cell_signs[:count] * layout.faces["area"][faces]
    cells["low_scale"], cells["high_scale"] = scale.T / mesh.cells["area"]
    cells["lowest_holdup"] = 1.0

    cooldowns = np.zeros(len(mesh.links), records.COOLDOWN)
    cooldowns[:] = hydrates.shut_in_time, hydrates.safety_margin, np.inf, np.inf, np.nan
    size = count + 2 * len(mesh.links)
    averages = Averages(
        np.zeros(1, records.WINDOW),
        np.zeros(size),
        np.zeros(size),
        np.zeros((SAMPLES, size)),
        np.full(size, -np.inf),
    )
    mixers = np.zeros(len(mesh.nodes), records.MIXER)
    return Monitors(discharges, mixers, ports, stations, cells, hydrates.curves, cooldowns, averages)


def _ports(mesh: Mesh, layout: Layout, boundary_nodes: list[int], discharges: np.ndarray) -> np.ndarray:
    ports = np.zeros((2, len(mesh.branches)), records.PORT)
    ports["node"] = ports["cell"] = ports["boundary"] = -1
    discharge_at = {face: place for place, face in enumerate(discharges["face"])}
    feed_into = {layout.home[node]: boundary for boundary, node in enumerate(boundary_nodes)}
    for node, ends in enumerate(layout.meeting):
        for branch, side in ends:
            port, cells = ports[side, branch], mesh.cells_of(branch)
            if port.node >= 0:
                continue  # a gas-lift point at a pipe's end, which is one place with the node there
            port.node, port.face = node, layout.end_faces[branch, side]
            port.inward = layout.end_signs[branch, side] * (-1.0 if side else 1.0)
            port.discharge = discharge_at.get(port.face, -1)
            if cells.stop > cells.start:
                port.cell = cells.stop - 1 if side else cells.start
                port.area = mesh.cells["area"][port.cell]
                port.boundary = feed_into.get(port.cell, -1) if layout.home[node] == port.cell else -1
    return ports.ravel()


def read_monitors(monitors: Monitors) -> Extremes:
    stations, highest = monitors.stations.copy(), monitors.averages.highest.copy()
    for values in (highest, *(stations[name] for name in (*_HIGHEST, *_LOWEST))):
        values[np.isinf(values)] = np.nan
    nodes, links = len(stations) - len(monitors.mixers), len(monitors.cooldowns)
    volumes, ports, at_nodes = np.split(stations, [nodes - len(monitors.ports), nodes])
    erosion, liquid, gas = np.split(highest, [len(monitors.cells), len(highest) - links])
    reached, span = monitors.cooldowns["reached"].copy(), float(monitors.averages.window["span"][0])
    return Extremes(volumes, ports, at_nodes, monitors.cells.copy(), reached, span, erosion, liquid, gas)
