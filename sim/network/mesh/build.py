"""Pack a checked graph into flat arrays of cells and branches."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from sim.diagnostics.record import Diagnostic
from sim.equipment.dispatch import DEVICE, DEVICES, pack_device
from sim.network.boundaries import MeshNode, graph_nodes, lift_node
from sim.network.mesh.cells import CutPipe, bores, pack_cells, section_joints
from sim.network.mesh.records import BRANCH
from sim.network.mesh.spacing import (
    GROWTH,
    Sizes,
    counted_edges,
    default_edges,
    default_size,
    merged_edges,
    total_climb,
)

WELLHEAD_SHARE = 0.2  # of a well's usual cell length
_LOST_CLIMB_WARNING = 0.05
_LONE_DEVICE_DIAMETER = 0.3  # m; only sizes the volume between devices in a network with no pipe


@dataclass(frozen=True)
class MeshLink:
    """A link of the graph, and where its parts are in the arrays."""

    name: str
    kind: str
    spec: Any
    branches: range
    cells: slice


@dataclass(frozen=True)
class Mesh:
    """A network as the solvers see it. `nodes` holds the graph's nodes, then one for each gas-lift point."""

    nodes: tuple[MeshNode, ...]
    links: tuple[MeshLink, ...]
    branches: np.ndarray
    cells: np.ndarray
    devices: np.ndarray  # one per branch
    warnings: tuple[str, ...]

    @cached_property
    def named_nodes(self) -> tuple[MeshNode, ...]:
        """The nodes that the user wrote."""
        return tuple(node for node in self.nodes if node.kind != "gas_lift")

    def node_index(self, name: str) -> int:
        return next(index for index, node in enumerate(self.named_nodes) if node.name == name)

    def link_index(self, name: str) -> int:
        return next(index for index, link in enumerate(self.links) if link.name == name)

    def cells_of(self, branch: int) -> slice:
        first = int(self.branches["first_cell"][branch])
        return slice(first, first + int(self.branches["cell_count"][branch]))

    def place(self, cell: int) -> Diagnostic:
        """A cell's position in words, for messages."""
        link = self.links[self.branches["link"][self.cells["branch"][cell]]]
        start = self.nodes[self.branches["start"][link.branches[0]]]
        distance = self.cells["distance"][cell]
        return Diagnostic("place", {"link": link.name, "distance": distance, "node": start.name})


def build_mesh(
    graph: nx.MultiDiGraph, refinement: float = 1, lengths: Mapping[str, np.ndarray] | None = None
) -> Mesh:
    """Cut every pipe into cells. A whole `refinement` splits each into that many, and 0.5 merges pairs.

    `lengths` holds the cells of an earlier run, by link. They are kept where they fit the pipe.
    """
    nodes = graph_nodes(graph)
    index = {node.name: number for number, node in enumerate(nodes)}
    edges = sorted(graph.edges(keys=True, data=True), key=lambda edge: edge[3]["order"])
    sizes = _default_sizes(edges)
    pipes = {
        name: _cut(data, sizes[name], nodes[index[start]].elevation, refinement, (lengths or {}).get(name))
        for start, _, name, data in edges
        if name in sizes
    }
    cells = pack_cells(list(pipes.values()))
    links: list[MeshLink] = []
    rows: list[tuple[Any, ...]] = []
    warnings, cell_count = [], 0
    for start, end, name, data in edges:
        spec, first_branch, first_cell = data["spec"], len(rows), cell_count
        ends = [index[start], index[end]]
        if name not in pipes:
            opening = spec.opening if DEVICES[spec.type].throttles else 1.0
            rows.append((len(links), False, *ends, cell_count, 0, False, 0.0, opening))
        else:
            geometry, cuts = data["geometry"], pipes[name].cuts
            warnings += _climb_warning(name, geometry, pipes[name])
            cell_count += len(cuts) - 1
            block, bounds = slice(first_cell, cell_count), [first_cell, cell_count]
            if (lift := _lift_distance(spec, geometry)) is not None:
                split = int(np.argmin(np.abs(cuts - lift)))
                height = nodes[ends[0]].elevation + np.interp(lift, geometry.distance, geometry.elevation)
                feed = nodes[min(ends, key=lambda number: nodes[number].elevation)]
                beside = cells["ambient"][block][max(split - 1, 0) : split + 1]
                ambient = beside.mean() if spec.ambient else feed.temperature
                nodes.append(lift_node(name, spec.gas_lift, feed.fluid, float(height), float(ambient)))
                bounds.insert(1, first_cell + split)
                ends.insert(1, len(nodes) - 1)
            still = spec.thermal == "isothermal"
            area = cells["area"][block].min() if spec.sections else 0.25 * math.pi * spec.diameter**2
            for part in range(len(bounds) - 1):
                span = (bounds[part], bounds[part + 1] - bounds[part])
                rows.append((len(links), True, *ends[part : part + 2], *span, still, area, 1.0))
        links.append(
            MeshLink(name, data["type"], spec, range(first_branch, len(rows)), slice(first_cell, cell_count))
        )
    branches = np.array(rows, BRANCH)
    cells["branch"] = np.repeat(np.arange(len(branches)), branches["cell_count"])
    _size_devices(branches, len(nodes))
    return Mesh(
        tuple(nodes), tuple(links), branches, cells, _devices(nodes, links, branches), tuple(warnings)
    )


def _default_sizes(edges: list[Any]) -> dict[str, Sizes]:
    """Each pipe's default cell length. It is shorter at a riser's base, where slugs form, and at the top
    of a well, where the gas expands fastest."""
    pipes = [edge for edge in edges if edge[3]["type"] not in DEVICES]
    longest = max((float(data["geometry"].distance[-1]) for *_, data in pipes), default=0.0)
    body: dict[str, float] = {}
    at_base: dict[str, float] = {}
    for start, end, name, data in pipes:
        length, spec = float(data["geometry"].distance[-1]), data["spec"]
        body[name] = default_size(data["type"], length, min(bores(spec)), longest)
        if data["type"] == "riser":
            base = start if data["geometry"].elevation[-1] > 0.0 else end
            size = 2.0 * (length / spec.cells if spec.cells else body[name])
            at_base[base] = min(size, at_base.get(base, math.inf))
    near_base, sizes = _spread(at_base, edges), {}
    for start, end, name, data in pipes:
        ends = [near_base.get(start, math.inf), near_base.get(end, math.inf)]
        if data["type"] == "well" and not data["spec"].cells:
            top = int(data["geometry"].elevation[-1] > 0.0)
            ends[top] = min(ends[top], WELLHEAD_SHARE * body[name])
        sizes[name] = Sizes(body[name], *ends)
    return sizes


def _spread(at_base: dict[str, float], edges: list[Any]) -> dict[str, float]:
    """The cell length wanted at each node. It grows with the distance from a riser's base, through any
    spools and valves, so that the cells do not depend on where the line is cut into links."""
    if not at_base:
        return {}
    origin, network = object(), nx.MultiGraph()
    network.add_weighted_edges_from((origin, node, size) for node, size in at_base.items())
    network.add_weighted_edges_from(
        (start, end, 0.0 if data["type"] in DEVICES else GROWTH * float(data["geometry"].distance[-1]))
        for start, end, _, data in edges
        if data["type"] != "riser"
    )
    return nx.single_source_dijkstra_path_length(network, origin)


def _lift_distance(spec: Any, geometry: Any) -> float | None:
    """How far from the `from` end lift gas enters."""
    if spec.gas_lift is None:
        return None
    length = float(geometry.distance[-1])
    depth = length if spec.gas_lift.depth is None else min(spec.gas_lift.depth, length)
    # A sliver of pipe beside the point would set the time step, so a point so near an end moves to it.
    if min(depth, length - depth) < 0.002 * length:
        depth = length * round(depth / length)
    return length - depth if geometry.elevation[-1] >= 0.0 else depth


def _replaces(earlier: np.ndarray, cuts: np.ndarray, *, counted: bool) -> bool:
    """Whether an earlier run's cells fit the pipe, and its `cells` if it has any, but are not these."""
    if not np.isclose(earlier.sum(), cuts[-1]):
        return False
    return not np.allclose(earlier, np.diff(cuts)) if len(earlier) == len(cuts) - 1 else not counted


def _cut(
    data: dict[str, Any], sizes: Sizes, start_elevation: float, refinement: float, earlier: np.ndarray | None
) -> CutPipe:
    spec, geometry = data["spec"], data["geometry"]
    fixed, lift = section_joints(spec), _lift_distance(spec, geometry)
    if lift is not None and not np.isclose(fixed, lift).any():
        fixed.append(lift)
    if spec.cells:
        cuts = counted_edges(geometry.distance, geometry.elevation, spec.cells, sizes, fixed)
    else:
        cuts = default_edges(geometry.distance, geometry.elevation, sizes, fixed)
    if earlier is not None and _replaces(earlier, cuts, counted=bool(spec.cells)):
        cuts = np.append(0.0, np.cumsum(earlier))
    if refinement < 1:
        cuts = merged_edges(geometry.distance, geometry.elevation, cuts, fixed)
    elif refinement > 1:
        count = len(cuts) - 1
        cuts = np.interp(np.arange(count * refinement + 1) / refinement, np.arange(count + 1), cuts)
    heights = np.interp(cuts, geometry.distance, geometry.elevation)
    return CutPipe(data["type"], spec, cuts, heights, start_elevation)


def _climb_warning(name: str, geometry: Any, pipe: CutPipe) -> list[str]:
    if len(geometry.distance) == 2:
        return []
    climb = total_climb(geometry.elevation)
    lost = climb - total_climb(pipe.heights)
    if lost <= max(_LOST_CLIMB_WARNING * climb, min(bores(pipe.spec))):
        return []
    return [Diagnostic("profile_smoothed", {"link": name}, cells=len(pipe.cuts) - 1, share=lost / climb)]


def _size_devices(branches: np.ndarray, node_count: int) -> None:
    """Give each device the bore of the widest pipe at its inlet or, failing that, its outlet."""
    area = branches["area"]
    while not area.all():
        widest = np.zeros(node_count)
        np.maximum.at(widest, branches["start"], area)
        np.maximum.at(widest, branches["end"], area)
        beside = np.where(widest[branches["start"]] > 0.0, widest[branches["start"]], widest[branches["end"]])
        unsized = area == 0.0
        area[unsized] = beside[unsized] if beside[unsized].any() else 0.25 * np.pi * _LONE_DEVICE_DIAMETER**2


def _devices(nodes: list[MeshNode], links: list[MeshLink], branches: np.ndarray) -> np.ndarray:
    devices = np.zeros(len(branches), DEVICE)
    for number in np.flatnonzero(~branches["is_pipe"]):
        branch = branches[number]
        bore = math.sqrt(4.0 * branch.area / math.pi)
        pack_device(devices[number], links[branch.link].spec, nodes[branch.start].fluid, bore)
    return devices
