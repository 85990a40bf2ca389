"""Each pig's launch, and its route as a list of volumes."""

from typing import Any, NamedTuple

import numpy as np

from sim.case.schema.events import Pig, PigEvent
from sim.errors import CaseError
from sim.network.mesh.build import Mesh
from sim.transient.layout import Layout
from sim.transient.state import PIG, STAGE


class Launch(NamedTuple):
    name: str
    time: float
    pig: Pig


def launches(events: Any, duration: float) -> list[Launch]:
    """Every launch in order of time. Repeats of a pig are numbered from 2."""
    found = []
    for event in events:
        if isinstance(event, PigEvent):
            times = np.arange(event.at, duration, event.every).tolist() if event.every else []
            for count, time in enumerate(times or [event.at], start=1):
                found.append(Launch(event.pig.name + (f" ({count})" if count > 1 else ""), time, event.pig))
    return sorted(found, key=lambda launch: launch.time)


def pack_pigs(mesh: Mesh, layout: Layout, planned: list[Launch]) -> tuple[np.ndarray, np.ndarray]:
    """The pigs, all waiting, and the stages of their routes."""
    pigs = np.zeros(len(planned), PIG)
    stages: list[tuple[Any, ...]] = []
    spans: dict[Pig, tuple[int, int]] = {}
    for record, launch in zip(pigs, planned, strict=True):
        if launch.pig not in spans:
            route = _stages(mesh, layout, launch.pig)
            spans[launch.pig] = len(stages), len(stages) + len(route) - 1
            stages += route
        record.first_stage, record.last_stage = spans[launch.pig]
        record.stage, record.friction, record.bypass = (
            record.first_stage,
            launch.pig.friction,
            launch.pig.bypass,
        )
        record.position = record.arrival = np.nan
    return pigs, np.array(stages, STAGE)


def _stages(mesh: Mesh, layout: Layout, pig: Pig) -> list[tuple[Any, ...]]:
    crossings: list[tuple[int, float]] = []  # each face, and the sign of its axis along the route
    node = mesh.node_index(pig.from_)
    for name in pig.route:
        link = mesh.links[mesh.link_index(name)]
        forward = mesh.branches["start"][link.branches[0]] == node
        way, side = (1, 1) if forward else (-1, 0)
        for branch in link.branches[::way]:
            cells = range(len(mesh.cells))[mesh.cells_of(branch)][::way]
            met = [(layout.end_faces[branch, 1 - side], way * layout.end_signs[branch, 1 - side])]
            met += [(layout.cell_faces[cell, side], way * layout.cell_signs[cell, side]) for cell in cells]
            # The pig is launched inside its first pipe, not from the node before it.
            crossings += [crossing for crossing in met[bool(cells and not crossings) :] if crossing[0] >= 0]
            node = mesh.branches["end" if forward else "start"][branch]
    stages: list[tuple[Any, ...]] = []
    distance = 0.0
    for face, sign in dict.fromkeys(crossings):
        volume = layout.faces["left" if sign > 0.0 else "right"][face]
        if layout.cells["fixed"][volume] and not stages:
            continue
        length = mesh.cells["length"][volume] if volume < len(mesh.cells) else 0.0
        stages.append((volume, face, sign, distance, length))
        distance += length
    if not distance or layout.cells["fixed"][[stage[0] for stage in stages]].any():
        raise CaseError(
            f"pig {pig.name!r}: its route must run through a pipe, and end at the first separator"
        )
    return stages
