"""Fills the cells of all the pipes at once. Pipe by pipe, numpy's overhead would outlast the solve."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sim._constants import STANDARD_TEMPERATURE
from sim.flow.fittings import area_change_loss, loss_coefficients
from sim.heat.wall import overall_u
from sim.network.mesh.records import CELL


class CutPipe(NamedTuple):
    """A pipe with the distances of its cells' edges, and their heights above its `from` end."""

    kind: str
    spec: Any
    cuts: np.ndarray
    heights: np.ndarray
    start_elevation: float


def bores(spec: Any) -> list[float]:
    """The diameter of each section of a pipe."""
    return [section[1] for section in spec.sections] if spec.sections else [spec.diameter]


def section_joints(spec: Any) -> list[float]:
    """The distances at which one section of a pipe gives way to the next."""
    return np.cumsum([section[0] for section in spec.sections[:-1]]).tolist() if spec.sections else []


def pack_cells(pipes: Sequence[CutPipe]) -> np.ndarray:
    """The pipes' cells, end to end. Their `branch` is left for the caller."""
    counts = [len(pipe.cuts) - 1 for pipe in pipes]
    cells = np.zeros(sum(counts), CELL)
    if not pipes:
        return cells
    owner = np.repeat(np.arange(len(pipes)), counts)
    # The edges are laid end to end too, with one more for each pipe than it has cells.
    before = np.arange(len(cells)) + owner
    after, last = before + 1, (np.cumsum(counts) + np.arange(len(pipes)))[owner]
    cuts, heights = (np.concatenate(each) for each in zip(*((p.cuts, p.heights) for p in pipes), strict=True))
    base, diameter, roughness, conductance, first_ambient, last_ambient, is_flowline = np.array(
        [_constants(pipe) for pipe in pipes]
    )[owner].T
    cells["length"] = cuts[after] - cuts[before]
    cells["distance"] = 0.5 * (cuts[after] + cuts[before])
    cells["sine"] = np.clip((heights[after] - heights[before]) / cells["length"], -1.0, 1.0)
    cells["elevation"] = base + 0.5 * (heights[after] + heights[before])
    cells["diameter"], cells["roughness"], cells["conductance"] = diameter, roughness, conductance
    by_height = (is_flowline == 0.0) & (np.abs(heights[last]) > 1.0e-3 * cuts[last])
    start, end, whole = (np.where(by_height, heights[edge], cuts[edge]) for edge in (before, after, last))
    start, end = (first_ambient + (last_ambient - first_ambient) * (each / whole) for each in (start, end))
    cells["ambient"], cells["ambient_rise"] = 0.5 * (end + start), end - start
    for pipe, count, stop in zip(pipes, counts, np.cumsum(counts).tolist(), strict=True):
        if pipe.spec.sections or pipe.spec.fittings:
            _add_sections(cells[stop - count : stop], pipe.spec)
            _add_losses(cells[stop - count : stop], pipe.spec, pipe.cuts)
    cells["area"] = 0.25 * np.pi * cells["diameter"] ** 2
    return cells


def _constants(pipe: CutPipe) -> tuple[float, ...]:
    spec = pipe.spec
    return (
        pipe.start_elevation,
        spec.diameter,
        spec.roughness,
        _conductance(spec, spec.diameter),
        *(spec.ambient or (STANDARD_TEMPERATURE, STANDARD_TEMPERATURE)),
        pipe.kind == "flowline",
    )


def _conductance(spec: Any, bore: float) -> float:
    return 0.0 if spec.thermal == "isothermal" else overall_u(spec, bore) * np.pi * bore


def _add_sections(cells: np.ndarray, spec: Any) -> None:
    section = np.searchsorted(section_joints(spec), cells["distance"])
    cells["diameter"] = np.array(bores(spec))[section]
    cells["conductance"] = np.array([_conductance(spec, bore) for bore in bores(spec)])[section]


def _add_losses(cells: np.ndarray, spec: Any, cuts: np.ndarray) -> None:
    for place, loss in loss_coefficients(spec):
        if place is None:
            cells["forward_loss"] += loss * cells["length"] / cuts[-1]
        else:
            cells["forward_loss"][np.searchsorted(cuts[1:-1], place)] += loss
    cells["backward_loss"] = cells["forward_loss"]
    bore = cells["diameter"]
    for before in np.flatnonzero(np.diff(bore)):
        narrow = before if bore[before] < bore[before + 1] else before + 1
        cells["forward_loss"][narrow] += area_change_loss(bore[before], bore[before + 1])
        cells["backward_loss"][narrow] += area_change_loss(bore[before + 1], bore[before])
