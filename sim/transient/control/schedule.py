"""Events as functions of time. Between two of their corners every setting is a straight line."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from sim.case.schema.events import SetEvent
from sim.transient.state import SETTING

Target = tuple[str, str, str]  # "nodes" or "links", the name, and the key
# A value at a time: just after it if the flag is set, else just before.
Reading = Callable[[float, bool], float]


class Signal:
    """A value that events move. A step is two points at one time; an event cuts short any still under way."""

    def __init__(self, value: float, events: Iterable[SetEvent]) -> None:
        self.times, self.values = [0.0], [value]
        for event in sorted(events, key=lambda event: event.at):
            now, kept = self(event.at, True), bisect_right(self.times, event.at)
            self.times[kept:], self.values[kept:] = [event.at], [now]
            if event.times is not None and event.values is not None:
                # The value holds until a series begins.
                self.times += (event.at + np.append(event.times[0], event.times)).tolist()
                self.values += [now, *event.values.tolist()]
            elif event.to is not None:
                self.times.append(event.at + event.over)
                self.values.append(event.to)

    def __call__(self, time: float, after: bool) -> float:
        place = bisect_right(self.times, time) if after else bisect_left(self.times, time)
        if place in (0, len(self.times)):
            return self.values[min(place, len(self.times) - 1)]
        share = (time - self.times[place - 1]) / (self.times[place] - self.times[place - 1])
        return (1.0 - share) * self.values[place - 1] + share * self.values[place]


class Schedule:
    """The settings that the kernels read, and how events move them."""

    def __init__(self, events: Iterable[Any]) -> None:
        self._events: dict[Target, list[SetEvent]] = {}
        for event in events:
            if isinstance(event, SetEvent):
                self._events.setdefault(event.target, []).append(event)
        self._values: list[float] = []
        self._moving: dict[int, Reading] = {}
        self.corners: set[float] = set()

    def event_times(self, target: Target) -> list[float]:
        return [event.at for event in self._events.get(target, [])]

    def add(self, given: dict[Target, float], convert: Callable[..., float] = float) -> int:
        """Add a setting that is a linear function of these keys, and return its index."""
        self._values.append(convert(*given.values()))
        if any(target in self._events for target in given):
            signals = [Signal(value, self._events.get(target, [])) for target, value in given.items()]
            self.corners.update(time for signal in signals for time in signal.times)
            self._moving[len(self._values) - 1] = lambda *when: convert(
                *(signal(*when) for signal in signals)
            )
        return len(self._values) - 1

    def settings(self) -> np.ndarray:
        """The settings before any event."""
        settings = np.zeros(len(self._values), SETTING)
        settings["value"] = settings["start"] = self._values
        return settings

    def aim(
        self, settings: np.ndarray, start: float, end: float, controlled: set[int]
    ) -> tuple[float, float]:
        """Set each line for the time between two corners. Return the largest relative jump, and ramp."""
        jump = ramp = 0.0
        for index, reading in self._moving.items():
            if index not in controlled:
                before, first, last = reading(start, False), reading(start, True), reading(end, False)
                settings["start"][index], settings["slope"][index] = first, (last - first) / (end - start)
                scale = max(before, first, last, 1.0e-300)
                jump, ramp = max(jump, abs(first - before) / scale), max(ramp, abs(last - first) / scale)
        return jump, ramp
