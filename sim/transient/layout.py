"""Which volumes and faces a network has.

Two pipes that meet end to end share a face, and a source at a pipe's end feeds its end cell. Any other
node has a small volume of its own, and a node at a set pressure has one of fixed state.
"""

from dataclasses import dataclass

import numpy as np

from sim.heat.wall import wall_shells
from sim.network.mesh import records as mesh_kinds
from sim.steady.state import Steady
from sim.transient.state import BOOSTER, CELL, CHECK_VALVE, FACE_GEOMETRY, GAUGE, NO_SLIP, TWO_FLUID, VALVE

FIXED_SIZE = 1.0e6  # m3; large, so that it never limits the step
_DEVICE_FACES = {mesh_kinds.VALVE: VALVE, mesh_kinds.CHECK_VALVE: CHECK_VALVE, mesh_kinds.BOOSTER: BOOSTER}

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


def lay_out(steady: Steady) -> Layout:
    mesh, branches = steady.mesh, steady.mesh.branches
    cell_count = len(mesh.cells)
    groups, meeting = _groups(steady)
    home, gauges = np.zeros(len(mesh.nodes), np.int64), np.zeros(len(mesh.nodes), GAUGE)
    end_faces, end_signs = np.full((len(branches), 2), -1), np.ones((len(branches), 2))
    # A face is (left volume, its axis's sign, right volume, its axis's sign, branch).
    inside = np.flatnonzero(np.diff(mesh.cells["branch"]) == 0)
    pairs = [(piece, 1, piece + 1, 1, mesh.cells["branch"][piece]) for piece in inside.tolist()]
    own: list[list[int]] = []
    for group in groups:
        ends = meeting[group[0]]
        if _needs_volume(steady, group, ends):
            home[group] = cell_count + len(own)
            own.append(group)
            for branch, side in ends:
                if branches["kind"][branch] == mesh_kinds.PIPE:
                    pair = (_end_cell(steady, (branch, side)), home[group[0]])
                    end_faces[branch, side] = len(pairs)
                    pairs.append((pair[1 - side], 1, pair[side], 1, branch))
        else:
            *feeder, host = sorted(ends, key=lambda end: _outflow(steady, end))
            home[group] = _end_cell(steady, host)
            for branch, side in feeder:
                sign = 1 if side != host[1] else -1
                pair, signs = (_end_cell(steady, (branch, side)), home[group[0]]), (1, sign)
                end_faces[branch, side] = end_faces[host] = len(pairs)
                end_signs[host] = sign
                pairs.append((pair[1 - side], signs[1 - side], pair[side], signs[side], branch))
    for branch in np.flatnonzero(branches["kind"] != mesh_kinds.PIPE).tolist():
        end_faces[branch] = len(pairs)
        pairs.append((home[branches["start"][branch]], 1, home[branches["end"][branch]], 1, branch))

    cells, owner = _cells(steady, own, meeting)
    for node, given in enumerate(mesh.nodes):
        cells["buffer"][home[node]] += 0.0 if given.is_open else getattr(given.spec, "gas_buffer", 0.0)
    cell_faces, cell_signs = np.full((len(cells), 2), -1), np.ones((len(cells), 2))
    faces = _faces(steady, np.array(pairs, np.int64), cells, cell_faces, cell_signs)
    layout = Layout(cells, faces, gauges, home, owner, end_faces, end_signs, cell_faces, cell_signs, meeting)
    for group in own:
        _no_slip_outflows(steady, layout, group)
    for node in range(len(mesh.nodes)):
        temperature = steady.nodes["temperature"][node]
        gauges[node] = (*_gauge(steady, layout, node), _thermometer(steady, layout, node), 0.0, temperature)
    return layout


def _groups(steady: Steady) -> tuple[list[list[int]], list[list[_End]]]:
    """The nodes that are one place, as a gas-lift point at a pipe's end is; and the ends at each."""
    branches = steady.mesh.branches
    groups = [[node] for node in range(len(steady.mesh.nodes))]
    meeting: list[list[_End]] = [[] for _ in groups]
    empty = (branches["kind"] == mesh_kinds.PIPE) & (branches["cell_count"] == 0)
    for branch in branches[empty]:
        kept, lift = sorted((branch.start, branch.end))
        groups[kept].append(lift)
        groups[lift], meeting[lift] = [], meeting[kept]
    for number in np.flatnonzero(~empty).tolist():
        meeting[branches["start"][number]].append((number, 0))
        meeting[branches["end"][number]].append((number, 1))
    return [group for group in groups if group], meeting


def _end_cell(steady: Steady, end: _End) -> int:
    pieces = steady.mesh.cells_of(end[0])
    return pieces.stop - 1 if end[1] else pieces.start


def _outflow(steady: Steady, end: _End) -> float:
    """The steady kg/s that leaves a node by this end of a branch; a still one keeps its direction."""
    stream = steady.streams[end[0]]
    return (stream.rate + 1.0e-300) * (1.0 if stream.forward == (end[1] == 0) else -1.0)


def _needs_volume(steady: Steady, group: list[int], ends: list[_End]) -> bool:
    node = steady.mesh.nodes[group[0]]
    return (
        node.is_open
        or node.kind in ("reservoir", "sink")
        or len(ends) > 2
        or any(steady.mesh.branches["kind"][branch] != mesh_kinds.PIPE for branch, _ in ends)
        or sum(_outflow(steady, end) > 1.0e-200 for end in ends) > 1
    )


def _cells(steady: Steady, own: list[list[int]], meeting: list[list[_End]]) -> tuple[np.ndarray, np.ndarray]:
    mesh, pieces = steady.mesh, steady.mesh.cells
    cells, owner = np.zeros(len(pieces) + len(own), CELL), np.zeros(len(pieces) + len(own), np.int64)
    pipes = cells[: len(pieces)]
    owner[: len(pieces)] = mesh.branches["link"][pieces["branch"]]
    pipes["volume"], pipes["conductance"] = (
        pieces["area"] * pieces["length"],
        pieces["conductance"] * pieces["length"],
    )
    pipes["elevation"], pipes["ambient"] = pieces["elevation"], pieces["ambient"]
    pipes["table"] = steady.streams["table"][pieces["branch"]]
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
        beside = [_end_cell(steady, end) for end in ends if mesh.branches["cell_count"][end[0]]]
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
        cell.fixed, cell.volume = node.is_open, FIXED_SIZE if node.is_open else size
        cell.elevation, cell.table = node.elevation, steady.nodes["table"][group[0]]
    return cells, owner


def _faces(
    steady: Steady, pairs: np.ndarray, cells: np.ndarray, cell_faces: np.ndarray, cell_signs: np.ndarray
) -> np.ndarray:
    mesh, count = steady.mesh, len(steady.mesh.cells)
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
    is_cell, piped = volumes < count, branch["kind"] == mesh_kinds.PIPE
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
    faces["kind"] = [_DEVICE_FACES.get(kind, TWO_FLUID) for kind in branch["kind"].tolist()]
    boosting = steady.streams["forward"][pairs[:, 4]]
    faces["pressure_rise"] = np.where(boosting, branch["pressure_rise"], 0.0)
    faces["pressure_ratio"] = np.where(boosting, branch["pressure_ratio"], 1.0)
    faces["efficiency"] = branch["efficiency"]
    return faces


def _no_slip_outflows(steady: Steady, layout: Layout, group: list[int]) -> None:
    """At a split or an inlet the phases leave together, so that every outlet takes the same mixture."""
    node, ends = steady.mesh.nodes[group[0]], layout.meeting[group[0]]
    leaving = [end for end in ends if _outflow(steady, end) > 1.0e-200]
    if node.is_open:
        leaving = ends if node.kind == "source" else leaving
    elif len(leaving) + (node.kind == "sink") < 2:
        return
    for end in leaving:
        geometry = layout.faces[layout.end_faces[end]]
        geometry.kind = NO_SLIP if geometry.kind == TWO_FLUID else geometry.kind


def _gauge(steady: Steady, layout: Layout, node: int) -> tuple[int, int, float, float]:
    volume, pieces = layout.home[node], steady.mesh.cells
    if volume >= len(pieces):
        return volume, -1, 0.0, 0.0
    side = next(end[1] for end in layout.meeting[node] if _end_cell(steady, end) == volume)
    toward = 0.5 * pieces["length"][volume] * (1.0 if side else -1.0)
    near = side if layout.cell_faces[volume, side] >= 0 else 1 - side
    face, sign = layout.cell_faces[volume, near], layout.cell_signs[volume, near]
    geometry = layout.faces[face]
    # Where the bore changes at the face, the narrower half has most of the friction.
    share = (geometry.area / pieces["area"][volume]) ** 2.5 / geometry.drag_share
    return volume, face, -toward * pieces["sine"][volume], toward * sign * share


def _thermometer(steady: Steady, layout: Layout, node: int) -> int:
    """The volume whose temperature stands for a node. A cell's is that at its outlet."""
    volume, ends = layout.home[node], layout.meeting[node]
    if steady.mesh.nodes[node].kind == "junction" and volume < len(steady.mesh.cells) and len(ends) == 2:
        geometry = layout.faces[layout.end_faces[ends[0]]]
        return geometry.left + geometry.right - volume
    return volume
