"""The path of a pipe, from a profile or a survey."""

from typing import NamedTuple

import numpy as np

from sim.case.schema.pipes import Station

# Surveys are printed to the centimetre or the tenth of a foot, so a step may look this much too deep.
_ROUNDING = 0.05
_LONGEST = 2e7


class Geometry(NamedTuple):
    """Distance along the pipe and height, both from 0 at the `from` end."""

    distance: np.ndarray
    elevation: np.ndarray

    @property
    def length(self) -> float:
        return float(self.distance[-1])

    @property
    def rise(self) -> float:
        return float(self.elevation[-1])

    def reversed(self) -> "Geometry":
        return Geometry(self.length - self.distance[::-1], self.elevation[::-1] - self.rise)


class BadPoint(ValueError):
    """A fault at one row of a table. The caller knows its line."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


def refuse(faulty: np.ndarray, message: str, offset: int = 0) -> None:
    if faulty.any():
        raise BadPoint(int(np.argmax(faulty)) + offset, message)


def straight(length: float, rise: float) -> Geometry:
    # The allowance is for a vertical pipe whose length and rise are in different units.
    if abs(rise) > length * (1 + 1e-9):
        raise ValueError(f"a rise of {rise:g} m is more than the pipe's length, {length:g} m along the pipe")
    return _checked(np.array([0.0, length]), np.array([0.0, min(max(rise, -length), length)]))


def from_profile(horizontal: np.ndarray, elevation: np.ndarray) -> Geometry:
    return _checked(along_pipe(horizontal, elevation), elevation - elevation[0])


def along_pipe(horizontal: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    refuse(
        np.maximum(np.abs(horizontal), np.abs(elevation)) > _LONGEST, "is beyond 20,000 km; check the unit"
    )
    refuse(np.diff(horizontal) < 0, "the distance is less than in the row before; it must not go back", 1)
    return np.append(0.0, np.cumsum(np.hypot(np.diff(horizontal), np.diff(elevation))))


def from_survey(stations: tuple[Station, ...]) -> Geometry:
    """The path of a well from its first station down."""
    if len({station.tvd is None for station in stations}) > 1:
        raise ValueError("give every row a vertical depth, or every row an inclination")
    md, tvd, inclination, azimuth = np.array(stations, dtype=float).T
    if stations[0].tvd is None:
        tvd = minimum_curvature(md, inclination, azimuth)
    return _checked(md - md[0], 0.0 - no_steeper_than_vertical(md, tvd - tvd[0]))


def minimum_curvature(md: np.ndarray, inclination: np.ndarray, azimuth: np.ndarray) -> np.ndarray:
    """Vertical depth below the first station, with a circular arc from each station to the next."""
    _check_order(md)
    refuse((inclination < 0) | (inclination > np.pi), "an inclination is between 0 and 180 degrees")
    upper, lower = inclination[:-1], inclination[1:]
    haversine = (
        np.sin((lower - upper) / 2) ** 2 + np.sin(upper) * np.sin(lower) * np.sin(np.diff(azimuth) / 2) ** 2
    )
    refuse(haversine > 0.9999, "the well turns right round since the row before", 1)
    half_dogleg = np.maximum(np.arcsin(np.sqrt(haversine)), 1e-12)
    ratio_factor = np.tan(half_dogleg) / half_dogleg
    return np.append(0.0, np.cumsum(np.diff(md) * (np.cos(upper) + np.cos(lower)) / 2 * ratio_factor))


def no_steeper_than_vertical(length: np.ndarray, height: np.ndarray) -> np.ndarray:
    """Heights with their rounding trimmed where a step is taller than the pipe is long."""
    _check_order(length)
    steps, most = np.diff(height), np.diff(length)
    refuse(np.abs(steps) > most + _ROUNDING, "the height changes by more than the length along the pipe", 1)
    if np.all(np.abs(steps) <= most):
        return height
    # Each point is pulled within reach of the one before, so the trimming does not add up down the well.
    trimmed = height.copy()
    for index, reach in enumerate(most):
        trimmed[index + 1] = min(max(height[index + 1], trimmed[index] - reach), trimmed[index] + reach)
    return trimmed


def stretch_of(
    position: np.ndarray, height: np.ndarray, ends: tuple[float, float]
) -> tuple[np.ndarray, np.ndarray]:
    """The points between two positions, with the ends interpolated. Ends in falling order turn it round."""
    low, high = sorted(ends)
    slack = 1e-9 * (position[-1] - position[0])
    if low == high or low < position[0] - slack or high > position[-1] + slack:
        raise ValueError(f"stretch needs two different points from {position[0]:g} m to {position[-1]:g} m")
    inside = (position > low - slack) & (position < high + slack)
    new_position = np.concatenate([[low], np.clip(position[inside], low, high), [high]])
    new_height = np.concatenate(
        [np.interp([low], position, height), height[inside], np.interp([high], position, height)]
    )
    # A vertical step that stands exactly at the start is kept from its own first point.
    if inside.any() and new_position[1] == low:
        new_position, new_height = new_position[1:], new_height[1:]
    return (new_position, new_height) if ends[0] == low else (high - new_position[::-1], new_height[::-1])


def _check_order(length: np.ndarray) -> None:
    refuse(np.abs(length) > _LONGEST, "is beyond 20,000 km; check the unit")
    refuse(np.diff(length) < 0, "the length along the pipe is less than in the row before", 1)


def _checked(distance: np.ndarray, elevation: np.ndarray) -> Geometry:
    """Without repeated points."""
    if not 1e-3 <= distance[-1] <= _LONGEST:
        raise ValueError(f"the pipe is {distance[-1]:g} m long; it must be from 1 mm to 20,000 km")
    distinct = np.append(True, np.diff(distance) > 1e-9)
    return Geometry(distance[distinct], elevation[distinct])
