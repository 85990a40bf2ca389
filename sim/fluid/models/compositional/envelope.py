"""The phase envelope of a mixture, found by bisection on its flash, so that the two always agree."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sim.fluid.models.compositional.mixture import Mixture
from sim.fluid.table.grid import MIN_TEMPERATURE, PRESSURES

SCAN = PRESSURES[::2]
ENVELOPE_POINTS = 80


class Boundary(NamedTuple):
    """The two-phase range of pressure at several temperatures. NaN where the scan finds no such edge."""

    lower: np.ndarray
    upper: np.ndarray
    splits: np.ndarray  # whether there are two phases at any pressure
    boils: np.ndarray  # whether the upper edge is a bubble point


class Envelope(NamedTuple):
    """Points in order along the envelope: up its low-pressure side, and back along its high-pressure side."""

    temperature: np.ndarray
    pressure: np.ndarray
    bubble: np.ndarray


def boundary(mixture: Mixture, temperatures: np.ndarray, liquid_below: float, steps: int = 22) -> Boundary:
    """An envelope too narrow for the scan is still found below `liquid_below`, where gas turns to liquid."""
    gas = mixture.flash(SCAN, temperatures[:, None], liquid_below).gas_moles.reshape(-1, SCAN.size)
    rows, last = np.arange(temperatures.size), SCAN.size - 1
    mixed = (gas > 0.0) & (gas < 1.0)
    splits = (gas.min(axis=1) < 1.0) & (gas.max(axis=1) > 0.0)
    # The first node that is not all gas, and the last of the two-phase run that it begins.
    first = np.argmax(gas < 1.0, axis=1)
    beyond = ~mixed & (np.arange(SCAN.size) >= first[:, None])
    final = np.where(beyond.any(axis=1), np.argmax(beyond, axis=1) - 1, last)

    def edge(inside: np.ndarray, outside: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        found = splits & (outside >= 0) & (outside <= last)
        outside = np.clip(outside, 0, last)
        inner, outer, lone, near = SCAN[inside], SCAN[outside], gas[rows, outside], gas[rows, inside]
        for _ in range(steps):
            middle = np.sqrt(inner * outer)
            here = mixture.flash(middle, temperatures, liquid_below).gas_moles
            left = here == lone
            inner, outer, near = (
                np.where(left, inner, middle),
                np.where(left, middle, outer),
                np.where(left, near, here),
            )
        return np.where(found, inner, np.nan), near

    lower, _ = edge(first, first - 1)
    upper, gas_at_upper = edge(final, final + 1)
    return Boundary(lower, upper, splits, splits & ((gas_at_upper < 0.5) | (gas_at_upper == 1.0)))


@lru_cache(maxsize=256)
def critical_temperature(mixture: Mixture) -> float:
    """Where the top of the envelope turns from bubble points to dew points, to about 0.2 K.

    A gas so lean that it has no bubble points is given the mole average of its components' values.
    """
    critical = mixture.constant("critical_temperature")
    average = float(critical @ mixture.fractions)
    low, high = average, float(critical.max())
    while high - low > 0.3:
        middle = 0.5 * (low + high)
        boils = boundary(mixture, np.array([middle]), 0.0, steps=10).boils[0]
        low, high = (middle, high) if boils else (low, middle)
    return low


def phase_envelope(mixture: Mixture) -> Envelope:
    """The envelope from the coldest temperature of the property table up to the cricondentherm."""
    critical = critical_temperature(mixture)
    coarse = np.linspace(
        MIN_TEMPERATURE, max(mixture.constant("critical_temperature").max(), MIN_TEMPERATURE), 40
    )
    splits = boundary(mixture, coarse, critical, steps=0).splits
    if not splits.any():
        return Envelope(np.empty(0), np.empty(0), np.empty(0, bool))
    low = coarse[splits][-1]
    high = low + coarse[1] - coarse[0]
    for _ in range(10):
        middle = 0.5 * (low + high)
        low, high = (
            (middle, high) if boundary(mixture, np.array([middle]), critical, 0).splits[0] else (low, middle)
        )
    # The points crowd towards the cricondentherm, where the curve turns.
    temperatures = low - (low - MIN_TEMPERATURE) * np.linspace(1.0, 0.0, ENVELOPE_POINTS) ** 1.7
    edges = boundary(mixture, temperatures, critical)
    pressure = np.concatenate([edges.lower, edges.upper[::-1]])
    temperature = np.concatenate([temperatures, temperatures[::-1]])
    bubble = np.concatenate([np.zeros(ENVELOPE_POINTS, bool), edges.boils[::-1]])
    found = np.isfinite(pressure)
    return Envelope(temperature[found], pressure[found], bubble[found])
