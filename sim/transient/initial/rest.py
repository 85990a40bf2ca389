"""Start a transient from rest, with no steady solve."""

from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.optimize import brentq

from sim._constants import GRAVITY
from sim._jit import Records, kernel, record
from sim.case.schema.initial import Initial
from sim.errors import CaseError
from sim.fluid.flash import liquid_of, split
from sim.fluid.fluid import Fluid
from sim.fluid.load import build_fluid
from sim.fluid.stack import Tables
from sim.fluid.stream import BY_COMPONENT, COMPONENTS, Stream
from sim.fluid.table.grid import MAX_PRESSURE
from sim.network.inflows import first_inflow
from sim.network.mesh.build import Mesh
from sim.network.origins import Origins
from sim.steady.records import BRANCH_STATE, CELL_STATE, NODE_STATE
from sim.steady.solution import Profile
from sim.transient.instruments import read_gauges
from sim.transient.model import Model
from sim.transient.outset import Outset
from sim.transient.scheme.boundaries import prepare_boundaries
from sim.transient.scheme.contents import density_of, fill
from sim.transient.state import DEVICE_FACE, Grid, State

HYDROSTATIC_PASSES = 4
STOCK_GAS_ALONE = Stream(1.0, 0.0).makeup
# One volume, reached across `face` from the one before; or, where that is -1, `depth` below the given
# pressure.
RUNG = record(volume="i8", face="i8", depth="f8", pressure="f8", holdup="f8", makeup=BY_COMPONENT)


class Filling(NamedTuple):
    """What a link holds at the start. `holdup` is None for the fluid's own share of liquid, settled."""

    key: str
    pressure: float
    temperature: float
    fluid: Fluid
    holdup: float | None


def _fillings(mesh: Mesh, initial: Initial, usual: Any) -> list[Filling]:
    """By link. A pipe's own `initial` overrides the run's, key by key."""
    found = []
    for link in mesh.links:
        own = getattr(link.spec, "initial", None)
        given = {key: value for spec in (initial, own) if spec for key, value in spec if value is not None}
        fluid = given.get("fluid", usual)
        key = f"links.{link.name}.initial" if own else "transient.initial"
        built = mesh.nodes[0].fluid if fluid is None else build_fluid(fluid)
        found.append(Filling(key, given["pressure"], given["temperature"], built, given.get("holdup")))
    return found


def _toward_outlets(mesh: Mesh) -> np.ndarray:
    """Whether each branch is drawn toward the nearest outlet. A device flows as it is drawn."""
    start, end = mesh.branches["start"], mesh.branches["end"]
    outlets = [number for number, node in enumerate(mesh.nodes) if node.role.is_outlet or node.role.draws]
    hops = np.zeros(len(mesh.nodes))
    for count, layer in enumerate(
        nx.bfs_layers(nx.Graph(zip(start.tolist(), end.tolist(), strict=True)), outlets)
    ):
        hops[layer] = count
    return (hops[start] >= hops[end]) | ~mesh.branches["is_pipe"]


class Rest:
    """A network at rest. `usual` is the description of the network's own fluid, if it has one."""

    def __init__(self, mesh: Mesh, initial: Initial, usual: Any) -> None:
        self.mesh = mesh
        self._fillings = fillings = _fillings(mesh, initial, usual)
        names = (
            link.name if each.key.startswith("links") else ""
            for link, each in zip(mesh.links, fillings, strict=True)
        )
        origins = Origins(
            mesh,
            [(f"{name} initial".strip(), each.fluid) for name, each in zip(names, fillings, strict=True)],
        )
        tables, link = Tables(), mesh.branches["link"]
        streams, nodes = np.zeros(len(link), BRANCH_STATE), np.zeros(len(mesh.nodes), NODE_STATE)
        streams["forward"] = _toward_outlets(mesh)
        streams["table"] = np.array([tables.index(each.fluid) for each in fillings])[link]
        streams["makeup"] = np.array([_makeup(each) for each in fillings])[link]
        # A node holds what a pipe beside it does, unless it holds a pressure.
        self._link_of_node = np.zeros(len(nodes), np.int64)
        for branch in mesh.branches[np.argsort(mesh.branches["is_pipe"], kind="stable")]:
            self._link_of_node[[branch.start, branch.end]] = branch.link
        fluids = []
        for node, given, beside in zip(nodes, mesh.nodes, self._link_of_node, strict=True):
            inlet, filling = given.role.is_open and given.role.feeds, fillings[beside]
            fluids.append(given.fluid if inlet else filling.fluid)
            node.table, node.makeup = (
                tables.index(fluids[-1]),
                given.stream.makeup if inlet else _makeup(filling),
            )
            node.pressure, node.temperature = given.pressure or 0.0, filling.temperature
        for fluid in origins.fluids:
            tables.index(fluid)
        alone = np.eye(len(origins))[:, :, np.newaxis].repeat(COMPONENTS, axis=2)
        self.outset = Outset(
            Profile(mesh, tables, nodes, streams, np.zeros(len(mesh.cells), CELL_STATE), ()),
            origins,
            [node.fluid for node in mesh.nodes],
            {
                number: first_inflow(mesh, node)
                for number, node in enumerate(mesh.nodes)
                if node.role.has_inflow
            },
            alone[[origins.index(each.fluid) for each in fillings]][link],
            alone[[origins.index(fluid) for fluid in fluids]],
        )

    def fill(self, model: Model) -> None:
        """Fill the model's state, and the outset's profile to match."""
        layout, mesh, volumes = model.layout, model.mesh, model.state.volumes
        link = layout.owner.copy()
        own = np.flatnonzero(layout.home >= len(mesh.cells))[::-1]
        link[layout.home[own]] = self._link_of_node[own]
        fillings = [self._fillings[number] for number in link]
        volumes["temperature"] = [each.temperature for each in fillings]
        volumes["shell_temperature"] = volumes["temperature"][:, np.newaxis]
        _stand(model.grid, model.state, _rungs(model, fillings))
        if not (volumes["pressure"] < MAX_PRESSURE).all():
            raise CaseError(
                f"transient.initial: the pressure lower down passes {MAX_PRESSURE / 1e5:.0f} bara; lower it"
            )
        read_gauges(model.grid, model.state)
        profile = self.outset.profile
        for name in ("pressure", "temperature"):
            profile.nodes[name] = model.state.gauges[name]
            for end, side in (("inlet", "start"), ("outlet", "end")):
                profile.streams[f"{end}_{name}"] = profile.nodes[name][mesh.branches[side]]
        for name in set(CELL_STATE.names or ()) & set(volumes.dtype.names or ()):
            profile.cells[name] = volumes[name][: len(mesh.cells)]


def _makeup(filling: Filling) -> np.ndarray:
    """A stream that has the phases which the filling needs."""
    stream, holdup = filling.fluid.stream, filling.holdup
    if stream is None:
        if holdup is None:
            raise CaseError(f"{filling.key}: the fluid does not say how much of it is liquid; give holdup")
        return Stream(0.5, 0.0).makeup
    gas = split(filling.fluid.table, filling.pressure, filling.temperature, stream.makeup).gas.mass
    if holdup and gas > 1.0 - 1.0e-9:
        raise CaseError(
            f"{filling.key}.holdup: the fluid is all gas at this pressure and temperature; give 0"
        )
    # A gas cap saturates the liquid under it.
    capped = holdup is not None and holdup < 1.0 and gas == 0.0
    return 0.5 * (stream.makeup + STOCK_GAS_ALONE) if capped else stream.makeup


def _settled(filling: Filling, size: np.ndarray, elevation: np.ndarray, height: np.ndarray) -> np.ndarray:
    """The holdups of volumes in which a fluid's own liquid stands to one level; -1 if it is one phase."""
    phases = split(filling.fluid.table, filling.pressure, filling.temperature, _makeup(filling))
    liquid = (1.0 - phases.gas.mass) / liquid_of(phases).density
    share = liquid / (liquid + phases.gas.mass / phases.gas.density)
    if not 1.0e-9 < share < 1.0:
        return np.full(len(size), -1.0)

    def holdups(level: float) -> np.ndarray:
        return np.clip(0.5 + (level - elevation) / height, 0.0, 1.0)

    bounds = (elevation - height).min(), (elevation + height).max()
    return holdups(brentq(lambda level: size @ holdups(level) - share * size.sum(), *bounds))


def _rungs(model: Model, fillings: list[Filling]) -> np.ndarray:
    """Every volume but the fixed ones, from the top of each connected part that starts at one pressure."""
    cells, faces, pieces = model.grid.cells, model.grid.faces, model.mesh.cells
    rise, height = np.zeros((2, len(cells)))
    np.maximum.at(
        height, np.append(faces["left"], faces["right"]), np.tile(0.25 * np.pi * faces["diameter"], 2)
    )
    rise[: len(pieces)] = pieces["length"] * np.abs(pieces["sine"])
    height, top = np.maximum(height, rise), cells["elevation"] + 0.5 * rise
    shut = (faces["kind"] == DEVICE_FACE) & (
        faces["works"] | (model.mesh.branches["opening"][faces["branch"]] == 0.0)
    )
    graph = nx.Graph()
    graph.add_nodes_from(np.flatnonzero(~cells["fixed"]).tolist())
    for face, (left, right) in enumerate(faces[["left", "right"]].tolist()):
        if (
            left in graph
            and right in graph
            and not shut[face]
            and fillings[left].pressure == fillings[right].pressure
        ):
            graph.add_edge(left, right, face=face)
    rungs, makeups = [], {filling: _makeup(filling) for filling in set(fillings)}
    for part in map(sorted, nx.connected_components(graph)):
        holdups = {volume: fillings[volume].holdup for volume in part}
        for filling in {fillings[volume] for volume in part if holdups[volume] is None}:
            these = [volume for volume in part if fillings[volume] == filling]
            settled = _settled(filling, cells["volume"][these], cells["elevation"][these], height[these])
            holdups |= dict(zip(these, settled.tolist(), strict=True))
        highest = part[int(np.argmax(top[part]))]
        steps = [
            (highest, -1),
            *((to, graph.edges[at, to]["face"]) for at, to in nx.bfs_edges(graph, highest)),
        ]
        for volume, face in steps:
            filling = fillings[volume]
            rungs.append(
                (volume, face, 0.5 * rise[volume], filling.pressure, holdups[volume], makeups[filling])
            )
    return np.array(rungs, RUNG)


@kernel
def _stand(grid: Grid, state: State, rungs: Records) -> None:
    """p_left - p_right = g (sum of each half's density times its rise), as the momentum equation has it."""
    for place in range(len(rungs)):
        rung = rungs[place]
        volume = state.volumes[rung.volume]
        volume.pressure = rung.pressure
        for _ in range(HYDROSTATIC_PASSES + 1):
            volume.rest_pressure = volume.pressure
            fill(grid, state, rung.volume, rung.makeup, rung.holdup)
            volume.pressure = rung.pressure + density_of(volume) * GRAVITY * rung.depth
            if rung.face >= 0:
                face = grid.faces[rung.face]
                left, right = state.volumes[face.left], state.volumes[face.right]
                weight = density_of(left) * face.left_length * face.left_sine
                weight = GRAVITY * (weight + density_of(right) * face.right_length * face.right_sine)
                volume.pressure = (
                    right.pressure + weight if face.left == rung.volume else left.pressure - weight
                )
        volume.pressure = volume.rest_pressure
    prepare_boundaries(grid, state)
