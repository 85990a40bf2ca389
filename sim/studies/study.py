"""What an analysis is given: the case, and the solutions found so far."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sim.network.load import Case
from sim.steady.solution import Profile, Solution

if TYPE_CHECKING:
    from sim.transient.monitors.pack import Extremes
    from sim.transient.trace import Trace

Progress = Callable[[str, float], None]


def quiet(stage: str, fraction: float) -> None:
    """The progress report that tells nobody."""


@dataclass(frozen=True)
class Study:
    """An analysis is a function of a Study and the result dataset, to which it adds its variables."""

    case: Case
    start: Profile  # the steady state, or that of a network at rest
    trace: "Trace | None" = None  # of the transient, at every step
    progress: Progress = quiet
    extremes: "Extremes | None" = None  # of the transient, over every step

    @property
    def steady(self) -> Solution:
        """For an analysis that `needs_flow`."""
        assert isinstance(self.start, Solution)
        return self.start
