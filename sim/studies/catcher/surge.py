"""The liquid that a vessel holds when it drains at a set rate.

The inflow is a rate for each time, which holds over the step that ends then. So the results are exact.
"""

from itertools import accumulate
from math import nan
from typing import NamedTuple

import numpy as np

REPEATABLE = 0.02  # of a surge: two transients of one operation, begun at different times, agree within this


class Filling(NamedTuple):
    """A vessel of limited room."""

    held: np.ndarray
    spilled: float
    overflow_time: float  # NaN if it never overflows


def net_inflow(time: np.ndarray, inflow: np.ndarray, drain_rate: float) -> np.ndarray:
    """The volume that arrives in each step, less what can drain. The first time has none."""
    return np.append(0.0, (inflow[1:] - drain_rate) * np.diff(time))


def held_volume(time: np.ndarray, inflow: np.ndarray, drain_rate: float) -> np.ndarray:
    """What a vessel that starts empty, and has no limit, holds at each time."""
    total = np.cumsum(net_inflow(time, inflow, drain_rate))
    return total - np.minimum.accumulate(total)


def surge_volume(time: np.ndarray, inflow: np.ndarray, drain_rate: float) -> float:
    return float(held_volume(time, inflow, drain_rate).max())


def fill(time: np.ndarray, inflow: np.ndarray, drain_rate: float, room: float) -> Filling:
    """The same vessel with only so much room. What does not fit is lost."""
    held = held_volume(time, inflow, drain_rate)
    if held.max() <= room:
        return Filling(held, 0.0, nan)
    net, over = net_inflow(time, inflow, drain_rate), int(np.argmax(held > room))
    when = float(np.interp(room, held[over - 1 : over + 1], time[over - 1 : over + 1]))
    held = np.array(list(accumulate(net.tolist(), lambda level, step: min(max(level + step, 0.0), room))))
    return Filling(held, float(np.maximum(held[:-1] + net[1:] - room, 0.0).sum()), when)


def highest_mean(time: np.ndarray, rate: np.ndarray, span: float) -> float:
    """The highest mean of a rate over any `span` of time."""
    span = min(span, time[-1] - time[0])
    total = np.cumsum(net_inflow(time, rate, 0.0))
    ends = np.clip(np.append(time, time + span), time[0] + span, time[-1])
    return float((np.interp(ends, time, total) - np.interp(ends - span, time, total)).max() / span)
