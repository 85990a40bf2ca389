"""Thins a dense profile. Liquid gathers in dips and is lifted up hills, so turning points are kept first."""

import heapq
from itertools import pairwise

import numpy as np

# A point this close to the line between its neighbours adds nothing.
_STRAIGHT = 0.01
# Turning points may take this share of the points; the rest shape the slopes between them.
_TURNING_SHARE = 0.9


def total_climb(elevation: np.ndarray) -> float:
    return float(np.maximum(np.diff(elevation), 0).sum())


def thin(distance: np.ndarray, elevation: np.ndarray, most: int) -> np.ndarray:
    """The indices of at most `most` points. The climb is exact if all the turning points fit."""
    if len(distance) <= most:
        return np.arange(len(distance))
    kept = _without_ripples(_turning_points(elevation), elevation, max(2, int(_TURNING_SHARE * most)))
    # Douglas and Peucker's rule, worst span first.
    spans = [_worst(distance, elevation, start, end) for start, end in pairwise(kept)]
    heapq.heapify(spans)
    while len(kept) < most and -spans[0][0] > _STRAIGHT:
        _, start, middle, end = heapq.heappop(spans)
        kept.append(middle)
        heapq.heappush(spans, _worst(distance, elevation, start, middle))
        heapq.heappush(spans, _worst(distance, elevation, middle, end))
    return np.sort(kept)


def _turning_points(elevation: np.ndarray) -> list[int]:
    """The ends, and each crest and dip."""
    sloping = np.flatnonzero(np.diff(elevation))
    direction = np.sign(np.diff(elevation)[sloping])
    return [0, *sloping[1:][direction[1:] != direction[:-1]].tolist(), len(elevation) - 1]


def _without_ripples(points: list[int], elevation: np.ndarray, most: int) -> list[int]:
    """Drop the smallest crest and dip, pair by pair. Each dip that stays is then the lowest near it."""
    height = elevation[points].tolist()
    last = len(points) - 1
    before, after = list(range(-1, last)), list(range(1, last + 2))
    ripples = [(abs(height[i + 1] - height[i]), i, i + 1) for i in range(last)]
    heapq.heapify(ripples)
    dropped: set[int] = set()
    while len(points) - len(dropped) > most:
        _, left, right = heapq.heappop(ripples)
        if left in dropped or right in dropped:
            continue
        dropped |= {left, right} - {0, last}
        left, right = (left if left == 0 else before[left]), (right if right == last else after[right])
        after[left], before[right] = right, left
        heapq.heappush(ripples, (abs(height[right] - height[left]), left, right))
    return [point for index, point in enumerate(points) if index not in dropped]


def _worst(distance: np.ndarray, elevation: np.ndarray, start: int, end: int) -> tuple[float, int, int, int]:
    """Minus the largest gap between a span and its chord, then the span's start, that point and its end."""
    span = slice(start, end + 1)
    gaps = np.abs(
        elevation[span] - np.interp(distance[span], distance[[start, end]], elevation[[start, end]])
    )
    return -float(gaps.max()), start, start + int(gaps.argmax()), end
