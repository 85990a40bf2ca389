"""The rates that a catcher is designed over, each with its steady state."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from sim.case.schema.events import PigEvent
from sim.case.schema.studies.catcher import SlugCatcher
from sim.diagnostics.record import Diagnostic
from sim.network.load import Case
from sim.network.mesh.build import Mesh, build_mesh
from sim.steady.solution import Solution
from sim.studies.operating import graph_at, held
from sim.studies.stages import RAMP_UP, Change, changes, signals
from sim.studies.upstream import Upstream
from sim.studies.variations import try_solve
from sim.transient.routes import launches

USUAL_TURNDOWN = 0.5
SAME_RATE = 0.01  # of a rate: two that differ by less are one
NEAR_RATE = 0.1  # of the usual turndown: a transient that comes this close stands for it
# The shares of the design rate that are tried between it and the turndown, since the worst may lie there.
STEPS = (0.05, 0.06, 0.08, 0.1, 0.12, 0.14, 0.17, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9)
MOST_TIMES = 8  # of each kind (holds, ramp-ups, launches), at which a transient's settings are solved


class Span(NamedTuple):
    start: float
    end: float


@dataclass(eq=False)
class OperatingPoint:
    """A steady state of the network. `share` is its rate over the design rate."""

    view: Upstream
    share: float = 1.0
    # The value of each path that events set; None for a multiple of the design rate.
    settings: dict[str, float] | None = None
    holds: list[Span] = field(default_factory=list)  # when the transient keeps these settings
    # Whether the line is known to run at this rate for long enough to gather its steady inventory.
    sustained: bool = False


class Rates:
    """The case's own rates, those that its transient holds, and its turndown. The highest is the design rate.

    `fills` says whether the transient stays at a point until the lines have filled.
    """

    def __init__(self, case: Case, steady: Solution, fills: Callable[[OperatingPoint], bool]) -> None:
        assert case.scenario.slug_catcher is not None
        self._case, self._signals = case, signals(case)
        self.node = steady.mesh.node_index(case.scenario.slug_catcher.node)
        self.warnings: list[Diagnostic] = []
        self.duration = case.scenario.transient.duration if case.scenario.transient else 0.0
        self._multiples: dict[float, OperatingPoint | None] = {}
        start = OperatingPoint(self._view(steady), settings=self._settings(0.0, False), sustained=True)
        self._known: dict[tuple[float, ...], OperatingPoint | None] = {self._key(0.0, False): start}
        self._follow_transient()
        found = [point for point in self._known.values() if point is not None]
        # The transient's own points. A line at rest is no rate to design for.
        self.own = [point for point in found if self.mass_rate(point) > 0.0] or [start]
        self.design = max(self.own, key=self.mass_rate)
        top = self.mass_rate(self.design)
        for point in found:
            point.share = self.mass_rate(point) / top if top > 0.0 else 1.0
        for point in self.own:
            point.sustained |= point is self.design or fills(point)
        self.points = self._with_turndown(case.scenario.slug_catcher)
        self.lowest = min(self.points, key=lambda point: point.share)
        self.turndown = min((each for each in self.points if each.sustained), key=lambda point: point.share)

    def mass_rate(self, point: OperatingPoint) -> float:
        return float(point.view.steady.streams["rate"][point.view.entering[self.node]].sum())

    def highest_inflow(self) -> float:
        """The most liquid that reaches the catcher in steady flow, over the rates that are kept for long."""
        return max(point.view.arriving(self.node).liquid for point in self.points if point.sustained)

    def at(self, time: float, *, after: bool) -> OperatingPoint | None:
        """The point that the events have set at a time, if it is one that has been solved."""
        return self._known.get(self._key(time, after))

    def multiple(self, share: float) -> OperatingPoint | None:
        """The design rate's feeds, all scaled alike. None if that has no steady state."""
        for point in self.own:
            if abs(point.share - share) <= SAME_RATE * share:
                return point
        if share not in self._multiples:
            steady = self.design.view.steady
            view = self._solved(held(steady.mesh, steady, share, share))
            self._multiples[share] = None if view is None else OperatingPoint(view, share)
        return self._multiples[share]

    def range_shares(self) -> list[float]:
        """The steps inside the range that counts; down to the lowest rate if only the design rate does."""
        low = self.lowest if self.turndown is self.design else self.turndown
        return [share for share in STEPS if share > low.share]

    def ramps(self) -> list[Span]:
        """The transient's first few ramp-ups."""
        rises = _merged(change for change in changes(self._case) if change.cause == RAMP_UP)
        return [span for span in rises if span.start < self.duration][:MOST_TIMES]

    def _follow_transient(self) -> None:
        transient = self._case.scenario.transient
        if transient is None:
            return
        moves = [span for span in _merged(changes(self._case)) if span.start < self.duration]
        starts, ends = [0.0, *(move.end for move in moves)], [*(move.start for move in moves), self.duration]
        holds = [Span(start, end) for start, end in zip(starts, ends, strict=True) if end > start]
        pigs = [event for event in transient.events if isinstance(event, PigEvent)]
        launched = {self._key(each.time, True): each.time for each in launches(pigs, self.duration)}
        times = [(hold.start, True) for hold in sorted(holds, key=lambda hold: hold.start - hold.end)]
        times = times[:MOST_TIMES] + [(time, True) for time in list(launched.values())[:MOST_TIMES]]
        times += [when for ramp in self.ramps() for when in ((ramp.start, False), (ramp.end, True))]
        for time, after in times:
            if (key := self._key(time, after)) not in self._known:
                view = self._solved(build_mesh(graph_at(self._case, time, after=after)))
                settings = self._settings(time, after)
                self._known[key] = OperatingPoint(view, settings=settings) if view else None
        for hold in holds:
            if point := self.at(hold.start, after=True):
                point.holds.append(hold)

    def _with_turndown(self, spec: SlugCatcher) -> list[OperatingPoint]:
        """A transient says which rates there are, so beside one the usual turndown is only a check."""
        reached = min(point.share for point in self.own) <= USUAL_TURNDOWN * (1.0 + NEAR_RATE)
        if not self.mass_rate(self.design) > 0.0 or (spec.turndown is None and reached):
            return self.own
        share = spec.turndown or USUAL_TURNDOWN
        point = self.multiple(share)
        unmoved = (1.0 - 1.0e-3 * (1.0 - share)) * self.mass_rate(self.design)
        if point is None or self.mass_rate(point) > unmoved:
            self.warnings.append(Diagnostic("turndown_not_counted", share=share, solved=point is not None))
            return self.own
        point.sustained |= bool(spec.turndown or spec.causes or self._case.scenario.transient is None)
        return self.own if point in self.own else [*self.own, point]

    def _settings(self, time: float, after: bool) -> dict[str, float]:
        return {".".join(target): signal(time, after) for target, signal in self._signals.items()}

    def _key(self, time: float, after: bool) -> tuple[float, ...]:
        # Interpolation between two equal values may differ from them in the last digit.
        return tuple(float(f"{value:.10g}") for value in self._settings(time, after).values())

    def _solved(self, mesh: Mesh) -> Upstream | None:
        steady = try_solve(mesh, warn=False)
        return None if steady is None else self._view(steady)

    def _view(self, steady: Solution) -> Upstream:
        return Upstream(steady, self._case.scenario.screening.void)


def _merged(moves: Iterable[Change]) -> list[Span]:
    """The times in which any of these settings moves."""
    spans: list[Span] = []
    for start, end, _ in sorted(moves):
        if spans and start <= spans[-1].end:
            spans[-1] = Span(spans[-1].start, max(spans[-1].end, end))
        else:
            spans.append(Span(start, end))
    return spans
