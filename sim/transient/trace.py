"""What happens at chosen nodes at every solver step, whatever the output interval."""

import io
import tempfile
import weakref
from typing import IO, NamedTuple

import numpy as np

from sim.transient.state import TRACE

HELD_IN_MEMORY = 2**25  # bytes; a longer trace moves to a temporary file
# Inventories are logged so many steps apart, or this share of the steps so far if that is more.
LOG_STEPS, LOG_SHARE = 16, 0.005


class History(NamedTuple):
    """One node's history. Each rate holds over the step that ends at its time; the first is the start's."""

    time: np.ndarray
    pressure: np.ndarray
    liquid: np.ndarray  # actual m3/s arriving
    gas: np.ndarray
    liquid_mass: np.ndarray  # kg/s arriving
    gas_mass: np.ndarray


class InventoryLog:
    """The liquid in each link, wherever an event begins or ends and every few steps between."""

    def __init__(self) -> None:
        self.times: list[float] = []
        self.liquid: list[np.ndarray] = []  # m3, by link
        self.due = LOG_STEPS  # rows of the trace until the next entry
        self._rows = 0

    def passed(self, rows: int) -> None:
        self._rows += rows
        self.due -= rows

    def add(self, time: float, liquid: np.ndarray) -> None:
        self.times.append(time)
        self.liquid.append(liquid)
        self.due = max(LOG_STEPS, int(LOG_SHARE * self._rows))


class Trace:
    """The histories of the nodes in `nodes`, and the links' inventories if they are asked for."""

    def __init__(self, nodes: list[str], *, inventories: bool = False) -> None:
        self.nodes = nodes
        self.inventories = InventoryLog() if inventories else None
        self._file: IO[bytes] = tempfile.SpooledTemporaryFile(HELD_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def append(self, rows: np.ndarray) -> None:
        self._file.seek(0, io.SEEK_END)
        self._file.write(rows.tobytes())

    def of(self, node: str) -> History:
        column, row_size = self.nodes.index(node), len(self.nodes) * TRACE.itemsize
        self._file.seek(0)
        parts = [np.zeros(0, TRACE)]
        while block := self._file.read(row_size * (1 + 2**22 // row_size)):
            parts.append(np.frombuffer(block, TRACE)[column :: len(self.nodes)].copy())
        rows = np.concatenate(parts)
        return History(*(rows[name].copy() for name in History._fields))


def highest_mean(time: np.ndarray, rate: np.ndarray, span: float, start: float, end: float) -> float:
    """The highest mean of a history's rate over any `span` of it whose middle is from `start` to `end`.

    The mean is linear between the times at which either end of the span passes a step, so this is exact.
    """
    span = min(span, time[-1] - time[0])
    total = np.append(0.0, np.cumsum(rate[1:] * np.diff(time)))
    ends = np.clip(np.append(time, time + span), start + 0.5 * span, end + 0.5 * span)
    ends = np.clip(ends, time[0] + span, time[-1])
    return float((np.interp(ends, time, total) - np.interp(ends - span, time, total)).max() / span)
