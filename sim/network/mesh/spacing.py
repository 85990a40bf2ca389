"""Where the cell edges of one pipe go. Every cell is straight, so edges sit on the profile's bends."""

import heapq
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

LONGEST_LINK_CELLS = 100  # the network's longest pipe sets the scale of all its cells
LONGEST_CELL = 500.0  # m
RISER_CELLS = 40
WELL_CELLS = 25
SHORT_PIPE_CELLS = 10
GROWTH = 0.15  # of a cell's length over that of its neighbour, away from a riser base
MOST_STRETCH = 2.0  # of the longest cell over the mean, where a set number of cells is graded
MOST_DEFAULT_CELLS = 2000  # in one pipe, however rough its profile
CLIMB_TOLERANCE = 0.02  # the share of a profile's total climb that the default mesh may smooth away


class Sizes(NamedTuple):
    """The cell length wanted along a pipe, and the shorter ones wanted at its two ends."""

    body: float
    start: float = math.inf
    end: float = math.inf


def default_size(kind: str, length: float, diameter: float, longest_pipe: float) -> float:
    """The default cell length. Short pipes get few cells, since the shortest cell sets the time step."""
    scale = min(longest_pipe / LONGEST_LINK_CELLS, LONGEST_CELL)
    if kind == "riser":
        size = min(max(length / RISER_CELLS, scale / 16.0), length / SHORT_PIPE_CELLS)
    elif kind == "well":
        size = min(max(length / WELL_CELLS, scale / 4.0), 4.0 * scale, 150.0)
    else:
        size = min(max(length / SHORT_PIPE_CELLS, scale / 4.0), scale)
    return max(size, 2.0 * diameter)


def total_climb(elevation: np.ndarray) -> float:
    """The sum of all rises and falls."""
    return float(np.abs(np.diff(elevation)).sum())


def default_edges(
    distance: np.ndarray, elevation: np.ndarray, sizes: Sizes, fixed: Sequence[float]
) -> np.ndarray:
    """Edges of cells of about these sizes, made finer until the profile's climb is kept."""
    if len(distance) == 2:
        return _edges(distance, elevation, sizes, fixed, None)
    climb = total_climb(elevation)
    while True:
        edges = _edges(distance, elevation, sizes, fixed, None)
        lost = climb - total_climb(np.interp(edges, distance, elevation))
        if lost <= max(CLIMB_TOLERANCE * climb, 0.05) or 2 * len(edges) > MOST_DEFAULT_CELLS:
            return edges
        sizes = sizes._replace(body=sizes.body / 2.0)


def counted_edges(
    distance: np.ndarray, elevation: np.ndarray, count: int, sizes: Sizes, fixed: Sequence[float]
) -> np.ndarray:
    """Edges of `count` cells, or of as many as the `fixed` edges need. Only the ends of `sizes` are used.

    The cells shrink to those ends as the default ones do, and the rest lengthen to pay for it. Even cells
    would be longer than the default at a riser's base, so that asking for more would give a worse answer.
    """
    length = float(distance[-1])
    short, long = length / count, MOST_STRETCH * length / count
    if min(sizes.start, sizes.end) < short:
        for _ in range(12):
            middle = 0.5 * (short + long)
            too_many = _cell_measure(length, sizes._replace(body=middle))[1][-1] > count
            short, long = (middle, long) if too_many else (short, middle)
    return _edges(distance, elevation, sizes._replace(body=short), fixed, count)


def merged_edges(
    distance: np.ndarray, elevation: np.ndarray, edges: np.ndarray, fixed: Sequence[float]
) -> np.ndarray:
    """Edges of cells that are everywhere about twice as long as those between `edges`."""
    count = len(edges) // 2
    measure = np.linspace(0.0, count, len(edges))
    return _placed(distance, elevation, edges, measure, 2.0 * np.diff(edges).max(), fixed, count)


def _edges(
    distance: np.ndarray, elevation: np.ndarray, sizes: Sizes, fixed: Sequence[float], count: int | None
) -> np.ndarray:
    length = float(distance[-1])
    if len(distance) == 2 and not fixed and min(sizes.start, sizes.end) >= sizes.body:
        return length * _even_shares(count or max(round(length / sizes.body), 1))
    along, measure = _cell_measure(length, sizes)
    if count is not None and len(along) > 2:
        measure *= count / measure[-1]
    return _placed(distance, elevation, along, measure, sizes.body, fixed, count)


def _placed(
    distance: np.ndarray,
    elevation: np.ndarray,
    along: np.ndarray,
    measure: np.ndarray,
    longest: float,
    fixed: Sequence[float],
    count: int | None,
) -> np.ndarray:
    """Edges on the bends and the `fixed` places, and between them at even steps of the `measure`."""
    length = float(distance[-1])
    corners = _corners(distance, elevation, np.interp(distance, along, measure), count)
    inside = [place for place in fixed if 0.0 < place < length]
    for place in inside:
        corners = corners[(np.abs(corners - place) > 0.25 * longest) | (corners == 0.0) | (corners == length)]
    corners = np.union1d(corners, inside)
    marks = np.interp(corners, along, measure)
    spans = np.diff(marks)
    counts = np.maximum(np.rint(spans), 1).astype(int)
    while count is not None and counts.sum() < count:
        counts[np.argmax(spans / counts)] += 1
    while count is not None and counts.sum() > max(count, len(counts)):
        counts[np.argmin(np.where(counts > 1, spans / np.maximum(counts - 1, 1), np.inf))] -= 1
    at_corner = np.concatenate([[0], np.cumsum(counts)])
    edges = np.interp(np.interp(np.arange(at_corner[-1] + 1), at_corner, marks), measure, along)
    edges[at_corner] = corners
    return edges


@lru_cache(maxsize=256)
def _even_shares(count: int) -> np.ndarray:
    return np.arange(count + 1) / count


def _cell_measure(length: float, sizes: Sizes) -> tuple[np.ndarray, np.ndarray]:
    """Distances along the pipe, and the number of cells wanted up to each."""
    if min(sizes.start, sizes.end) >= sizes.body:
        return np.array([0.0, length]), np.array([0.0, length / sizes.body])
    near = np.geomspace(min(sizes.start, sizes.end, length) / 4.0, length, 80)
    along = np.unique(np.clip(np.concatenate([[0.0], near, length - near]), 0.0, length))
    middle = 0.5 * (along[1:] + along[:-1])
    size = np.minimum(sizes.start + GROWTH * middle, sizes.end + GROWTH * (length - middle))
    return along, np.concatenate([[0.0], np.cumsum(np.diff(along) / np.minimum(size, sizes.body))])


def _corners(distance: np.ndarray, elevation: np.ndarray, marks: np.ndarray, count: int | None) -> np.ndarray:
    """The bends to keep, sharpest first (Douglas and Peucker), none within 0.4 of a cell of another."""
    kept = [0, len(distance) - 1]
    waiting: list[tuple[float, int, int, int]] = []

    def offer(first: int, last: int) -> None:
        low = max(int(np.searchsorted(marks, marks[first] + 0.4)), first + 1)
        high = min(int(np.searchsorted(marks, marks[last] - 0.4, side="right")), last)
        if low < high:
            slope = (elevation[last] - elevation[first]) / (distance[last] - distance[first])
            offset = np.abs(
                elevation[low:high] - elevation[first] - slope * (distance[low:high] - distance[first])
            )
            best = int(np.argmax(offset))
            bend = offset[best] / (distance[last] - distance[first])
            turns = np.ptp(np.sign(np.diff(elevation[first : last + 1]))) > 0.0
            # A gentle curve that only rises or only falls is followed well enough by even cells.
            if offset[best] > 1.0e-6 and (turns or bend > 0.002):
                heapq.heappush(waiting, (-offset[best], low + best, first, last))

    if len(distance) > 2:
        offer(*kept)
    while waiting and (count is None or len(kept) <= count):
        _, index, first, last = heapq.heappop(waiting)
        kept.append(index)
        offer(first, index)
        offer(index, last)
    return distance[sorted(kept)]
