"""Which volumes and faces a mesh has.

Two pipes that meet end to end share a face, and a source at a pipe's end feeds its end cell. Any other
node has a small volume of its own, and a node at a set pressure has one of fixed state.
"""

from dataclasses import dataclass, field

import numpy as np

from sim.equipment.nodes.boundary import JUNCTION
from sim.heat.wall import wall_shells
from sim.network.mesh.build import Mesh
from sim.transient.state import CELL, DEVICE_FACE, FACE_GEOMETRY, GAUGE, NO_SLIP, SPOKE, TWO_FLUID

FIXED_SIZE = 1.0e6  # m3; large, so that it never limits the step
FLOWING = 1.0e-200  # kg/s

_End = tuple[int, int]  # a branch, and 0 for its start or 1 for its end


@dataclass
class Layout:
    """The grid's geometry, and how the network maps onto it."""

    cells: np.ndarray
    faces: np.ndarray
    gauges: np.ndarray  # by node
    home: np.ndarray  # by node: the volume that its feed enters
    owner: np.ndarray  # by volume: the link whose mass it counts toward
    end_faces: np.ndarray  # by branch and end; -1 at a closed one
    end_signs: np.ndarray  # -1 where that face's axis is opposed to the branch's
    cell_faces: np.ndarray  # the same two, by cell and side
    cell_signs: np.ndarray
    meeting: list[list[_End]]  # by node: the ends of branches that meet there
    dividing: np.ndarray  # by face: it leaves a junction at which the flow divides at the start
    spokes: np.ndarray = field(init=False)  # their `sink` is a node


def lay_out(mesh: Mesh, flows: np.ndarray) -> Layout:
    """`flows` are the branches' at the start. They say which of two cells a feed between them enters."""
    branches = mesh.branches
    cell_count = len(mesh.cells)
    groups, meeting = _groups(mesh)
    home, gauges = np.zeros(len(mesh.nodes), np.int64), np.zeros(len(mesh.nodes), GAUGE)
    end_faces, end_signs = np.full((len(branches), 2), -1), np.ones((len(branches), 2))
    # A face is (left volume, its axis's sign, right volume, its axis's sign, branch).
    inside = np.flatnonzero(np.diff(mesh.cells["branch"]) == 0)
    pairs = [(piece, 1, piece + 1, 1, mesh.cells["branch"][piece]) for piece in inside.tolist()]
    own: list[list[int]] = []
    for group in groups:
        ends = meeting[group[0]]
        if _needs_volume(mesh, flows, group, ends):
            home[group] = cell_count + len(own)
            own.append(group)
            for branch, side in ends:
                if branches["is_pipe"][branch]:
                    pair = (_end_cell(mesh, (branch, side)), home[group[0]])
                    end_faces[branch, side] = len(pairs)
                    pairs.append((pair[1 - side], 1, pair[side], 1, branch))
        else:
            *feeder, host = sorted(ends, key=lambda end: _outflow(flows, end))
            home[group] = _end_cell(mesh, host)
            for branch, side in feeder:
                sign = 1 if side != host[1] else -1
                pair, signs = (_end_cell(mesh, (branch, side)), home[group[0]]), (1, sign)
                end_faces[branch, side] = end_faces[host] = len(pairs)
                end_signs[host] = sign
                pairs.append((pair[1 - side], signs[1 - side], pair[side], signs[side], branch))
    for branch in np.flatnonzero(~branches["is_pipe"]).tolist():
        end_faces[branch] = len(pairs)
        pairs.append((home[branches["start"][branch]], 1, home[branches["end"][branch]], 1, branch))

    cells, owner = _cells(mesh, own, meeting)
    for node, given in enumerate(mesh.nodes):
        cells["buffer"][home[node]] += 0.0 if given.role.is_open else getattr(given.spec, "gas_buffer", 0.0)
    cell_faces, cell_signs = np.full((len(cells), 2), -1), np.ones((len(cells), 2))
    faces = _faces(mesh, np.array(pairs, np.int64), cells, cell_faces, cell_signs)
    layout = Layout(
        cells,
        faces,
        gauges,
        home,
        owner,
        end_faces,
        end_signs,
        cell_faces,
        cell_signs,
        meeting,
        np.zeros(len(faces), bool),
    )
    _junctions(mesh, flows, layout, own)
    for node in range(len(mesh.nodes)):
        gauges[node] = (*_gauge(mesh, layout, node), _thermometer(mesh, layout, node), 0.0, 0.0)
    return layout


def _groups(mesh: Mesh) -> tuple[list[list[int]], list[list[_End]]]:
    """The nodes that are one place, as a gas-lift point at a pipe's end is; and the ends at each."""
    branches = mesh.branches
    groups = [[node] for node in range(len(mesh.nodes))]
    meeting: list[list[_End]] = [[] for _ in groups]
    empty = branches["is_pipe"] & (branches["cell_count"] == 0)
    for branch in branches[empty]:
        kept, lift = sorted((branch.start, branch.end))
        groups[kept].append(lift)
        groups[lift], meeting[lift] = [], meeting[kept]
    for number in np.flatnonzero(~empty).tolist():
        meeting[branches["start"][number]].append((number, 0))
        meeting[branches["end"][number]].append((number, 1))
    return [group for group in groups if group], meeting


def _end_cell(mesh: Mesh, end: _End) -> int:
    pieces = mesh.cells_of(end[0])
    return pieces.stop - 1 if end[1] else pieces.start


def _outflow(flows: np.ndarray, end: _End) -> float:
    """The kg/s that leaves a node by this end of a branch."""
    return -flows[end[0]] if end[1] else flows[end[0]]


def _needs_volume(mesh: Mesh, flows: np.ndarray, group: list[int], ends: list[_End]) -> bool:
    node = mesh.nodes[group[0]]
    return (
        node.role.is_open
        or node.role.has_inflow
        or node.role.draws
        or len(ends) > 2
        or any(not mesh.branches["is_pipe"][branch] for branch, _ in ends)
        or sum(_outflow(flows, end) > FLOWING for end in ends) > 1
    )


def _cells(mesh: Mesh, own: list[list[int]], meeting: list[list[_End]]) -> tuple[np.ndarray, np.ndarray]:
    pieces = mesh.cells
    cells, owner = np.zeros(len(pieces) + len(own), CELL), np.zeros(len(pieces) + len(own), np.int64)
    pipes = cells[: len(pieces)]
    owner[: len(pieces)] = mesh.branches["link"][pieces["branch"]]
    pipes["volume"], pipes["conductance"] = (
        pieces["area"] * pieces["length"],
        pieces["conductance"] * pieces["length"],
    )
    pipes["elevation"], pipes["ambient"] = pieces["elevation"], pieces["ambient"]
    pipes["isothermal"] = mesh.branches["isothermal"][pieces["branch"]]
    for link in mesh.links:
        if getattr(link.spec, "wall", None) and link.spec.thermal != "isothermal":
            for bore in np.unique(pieces["diameter"][link.cells]):
                these = link.cells.start + np.flatnonzero(pieces["diameter"][link.cells] == bore)
                capacity, resistance = wall_shells(link.spec, float(bore))
                pipes["walled"][these] = capacity.any()
                pipes["shell_capacity"][these] = np.outer(pieces["length"][these], capacity)
                pipes["shell_conductance"][these] = np.outer(pieces["length"][these], 1.0 / resistance)
    shortest = pieces["length"].min(initial=np.inf)
    for index, group in enumerate(own, start=len(pieces)):
        node, ends = mesh.nodes[group[0]], meeting[group[0]]
        beside = [_end_cell(mesh, end) for end in ends if mesh.branches["cell_count"][end[0]]]
        area = max(mesh.branches["area"][branch] for branch, _ in ends)
        size = area * (shortest if len(pieces) else 10.0 * area**0.5)
        owner[index] = mesh.branches["link"][ends[0][0]]
        if beside:
            # It is a short piece of the widest pipe there, with that pipe's wall.
            like = max(beside, key=lambda piece: (pieces["area"][piece], -pieces["length"][piece]))
            size = pieces["area"][like] * max(0.5 * pieces["length"][beside].min(), shortest)
            cells[index], owner[index] = cells[like], owner[like]
            for name in ("conductance", "shell_capacity", "shell_conductance"):
                cells[name][index] *= size / cells["volume"][like]
        cell = cells[index]
        cell.fixed, cell.volume = node.role.is_open, FIXED_SIZE if node.role.is_open else size
        cell.elevation = node.elevation
    return cells, owner


def _faces(
    mesh: Mesh, pairs: np.ndarray, cells: np.ndarray, cell_faces: np.ndarray, cell_signs: np.ndarray
) -> np.ndarray:
    count = len(mesh.cells)
    faces, number = np.zeros(len(pairs), FACE_GEOMETRY), np.arange(len(pairs))
    volumes, signs, branch = pairs[:, [0, 2]].T, pairs[:, [1, 3]].T, mesh.branches[pairs[:, 4]]
    faces["left"], faces["right"], faces["branch"] = *volumes, pairs[:, 4]
    for half in range(2):
        side = (signs[half] > 0) ^ half
        cell_faces[volumes[half], side], cell_signs[volumes[half], side] = number, signs[half]
    cell_faces[count:] = -1
    for half, name in enumerate(("before", "after")):
        side = (signs[half] < 0) ^ half
        faces[name] = cell_faces[volumes[half], side]
        faces[name + "_sign"] = signs[half] * cell_signs[volumes[half], side]

    # A node's volume has no length, and takes its shape from the cell across the face.
    is_cell, piped = volumes < count, branch["is_pipe"]
    faces["area"], faces["drag_share"] = branch["area"], 1.0
    like = np.where(is_cell, volumes, volumes[::-1])[:, piped]
    pieces, sign, in_pipe = mesh.cells[like], signs[:, piped], faces[piped]
    halves = 0.5 * pieces["length"] * is_cell[:, piped]
    in_pipe["left_length"], in_pipe["right_length"] = halves
    in_pipe["left_sine"], in_pipe["right_sine"] = pieces["sine"] * sign
    in_pipe["left_cosine"], in_pipe["right_cosine"] = np.sqrt(1.0 - pieces["sine"] ** 2)
    in_pipe["area"] = pieces["area"].min(axis=0)
    in_pipe["roughness"] = np.average(pieces["roughness"], axis=0, weights=halves) if piped.any() else 0.0
    in_pipe["drag_share"] = (halves * (in_pipe["area"] / pieces["area"]) ** 2.5).sum(axis=0) / halves.sum(
        axis=0
    )
    shared = (
        is_cell[:, piped] / (cell_faces[like] >= 0).sum(axis=-1) * (in_pipe["area"] / pieces["area"]) ** 2
    )
    for name, other in (("forward_loss", "backward_loss"), ("backward_loss", "forward_loss")):
        in_pipe[name] = (shared * np.where(sign > 0, pieces[name], pieces[other])).sum(axis=0)
    faces[piped] = in_pipe

    faces["diameter"] = np.sqrt(4.0 * faces["area"] / np.pi)
    faces["reach"] = cells["volume"][volumes].min(axis=0) / faces["area"]
    faces["levelled"] = ~cells["fixed"][volumes].any(axis=0)
    device = mesh.devices[pairs[:, 4]]
    faces["kind"], faces["one_way"], faces["opening"] = (
        np.where(piped, TWO_FLUID, DEVICE_FACE),
        device["one_way"],
        -1,
    )
    return faces


def _junctions(mesh: Mesh, flows: np.ndarray, layout: Layout, own: list[list[int]]) -> None:
    """List the faces by which flow may divide, and mark those by which it does at the start.

    What leaves a node of set pressure that feeds the network always leaves with no slip.
    """
    spokes = []
    for group in own:
        role, ends = mesh.nodes[group[0]].role, layout.meeting[group[0]]
        faces = np.array([layout.end_faces[end] for end in ends])
        piped = layout.faces["kind"][faces] != DEVICE_FACE
        leaving = np.array([_outflow(flows, end) > FLOWING for end in ends])
        if role.is_open:
            layout.faces["kind"][faces[piped & (leaving | role.feeds)]] = NO_SLIP
        elif len(ends) + role.draws > 2 or (role.feeds and len(ends) == 2):
            draws = role.draws and not role.has_inflow
            layout.dividing[faces[piped & leaving]] = leaving.sum() + draws > 1
            sink = group[0] if draws else -1
            spokes += [
                (face, 1 - 2 * end[1], pipe, len(ends), sink)
                for face, end, pipe in zip(faces, ends, piped, strict=True)
            ]
    layout.spokes = np.array(spokes, SPOKE)


def _gauge(mesh: Mesh, layout: Layout, node: int) -> tuple[int, int, float, float]:
    volume, pieces = layout.home[node], mesh.cells
    if volume >= len(pieces):
        return volume, -1, 0.0, 0.0
    side = next(end[1] for end in layout.meeting[node] if _end_cell(mesh, end) == volume)
    toward = 0.5 * pieces["length"][volume] * (1.0 if side else -1.0)
    near = side if layout.cell_faces[volume, side] >= 0 else 1 - side
    face, sign = layout.cell_faces[volume, near], layout.cell_signs[volume, near]
    geometry = layout.faces[face]
    # Where the bore changes at the face, the narrower half has most of the friction.
    share = (geometry.area / pieces["area"][volume]) ** 2.5 / geometry.drag_share
    return volume, face, -toward * pieces["sine"][volume], toward * sign * share


def _thermometer(mesh: Mesh, layout: Layout, node: int) -> int:
    """The volume whose temperature stands for a node. A cell's is that at its outlet."""
    volume, ends = layout.home[node], layout.meeting[node]
    if mesh.nodes[node].role == JUNCTION and volume < len(mesh.cells) and len(ends) == 2:
        geometry = layout.faces[layout.end_faces[ends[0]]]
        return geometry.left + geometry.right - volume
    return volume
