"""Where each riser is in a network: its base, its climb, and the lines that lead to it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sim._constants import GRAVITY
from sim.network.mesh.build import Mesh
from sim.studies.upstream import Upstream


class Riser(NamedTuple):
    """A riser from its base up, with any riser links that continue it."""

    name: str
    link: int
    base: str  # the nodes at its lower and upper ends
    top: str
    upward: bool  # whether the flow enters at the base, and climbs
    branches: list[int]  # from the base
    sag: np.ndarray  # the cells before its lowest point
    climb: np.ndarray  # the cells after that
    height: float
    length: float
    volume: float
    head: float  # Pa, of the climb when it is full of liquid


def riser_links(mesh: Mesh) -> list[int]:
    return [number for number, link in enumerate(mesh.links) if link.kind == "riser"]


def riser_at(view: Upstream, link: int) -> Riser:
    mesh, branches = view.mesh, _along_flow(view, link)
    inlet, outlet = mesh.nodes[view.source[branches[0]]], mesh.nodes[view.target[branches[-1]]]
    upward = outlet.elevation >= inlet.elevation
    if upward:
        while (onward := _continuation(view, branches)) is not None:
            branches += _along_flow(view, onward)
    cells = view.cells_along(branches)
    rises = view.flow.sine[cells] * mesh.cells["length"][cells]
    if not upward:
        cells, rises, branches = cells[::-1], -rises[::-1], branches[::-1]
    heights = np.append(0.0, np.cumsum(rises))
    # Level pipe at either end holds liquid without adding to the head, so the climb leaves it out.
    crest = int(np.argmax(heights > heights.max() - 1.0e-9))
    lowest = int(np.flatnonzero(heights[: crest + 1] < heights[: crest + 1].min() + 1.0e-9)[-1])
    climb = cells[lowest:crest]
    return Riser(
        mesh.links[link].name,
        link,
        (inlet if upward else outlet).name,
        (outlet if upward else inlet).name,
        upward and len(climb) > 0,
        branches,
        cells[:lowest],
        climb,
        float(heights[crest] - heights[lowest]),
        float(mesh.cells["length"][climb].sum()),
        float(view.volume[climb].sum()),
        float(GRAVITY * view.flow.rho_l[climb] @ rises[lowest:crest]),
    )


def _along_flow(view: Upstream, link: int) -> list[int]:
    branches = view.mesh.links[link].branches
    carrying = max(branches, key=lambda branch: view.mesh.branches["cell_count"][branch])
    return list(branches)[:: 1 if view.steady.forward[carrying] else -1]


def _continuation(view: Upstream, branches: list[int]) -> int | None:
    """The riser link that alone takes the flow on, if there is one."""
    node = view.target[branches[-1]]
    onward = view.leaving[node]
    if len(onward) != 1 or onward[0] in branches or view.mesh.nodes[node].kind != "junction":
        return None
    link = int(view.mesh.branches["link"][onward[0]])
    return link if view.mesh.links[link].kind == "riser" else None


def approaches(view: Upstream, riser: Riser) -> Iterator[np.ndarray]:
    """For each flowing line that feeds the base, its cells from there back, for the riser's length."""
    lengths = view.mesh.cells["length"]
    waiting, seen = [(view.source[riser.branches[0]], riser.sag[::-1])], set(riser.branches)
    while waiting:
        node, cells = waiting.pop()
        feeders = [b for b in view.entering[node] if b not in seen and view.steady.streams["rate"][b] > 0.0]
        if feeders and lengths[cells].sum() < riser.length and view.mesh.nodes[node].kind != "separator":
            seen.update(feeders)
            waiting += [(view.source[b], np.append(cells, view.cells_along([b])[::-1])) for b in feeders]
        elif len(cells):
            yield cells[np.cumsum(lengths[cells]) - lengths[cells] < riser.length]


def outlet_path(view: Upstream, riser: Riser) -> list[int]:
    """The branches that carry most of the flow from a riser's top to its outlet."""
    path, node = [], view.target[riser.branches[-1]]
    while view.leaving[node] and view.mesh.nodes[node].kind != "separator":
        if (branch := view.busiest(view.leaving[node])) in path:
            break
        path.append(branch)
        node = view.target[branch]
    return path


def chokes_of(view: Upstream, riser: Riser) -> list[int]:
    """The valves between a riser's top and its outlet, as branches."""
    return [branch for branch in outlet_path(view, riser) if view.mesh.devices["throttles"][branch]]
