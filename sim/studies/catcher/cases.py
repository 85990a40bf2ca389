"""The surge cases of a catcher: each cause at each rate, with its quick estimate."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from math import inf, isnan, nan

from sim.case.schema.events import Pig
from sim.network.load import Case
from sim.studies.catcher.operations import RampUp, own_pigs, own_ramps, usual_pigs
from sim.studies.catcher.quick import (
    Pulse,
    Ramp,
    Sweep,
    cunliffe,
    hydrodynamic_pulses,
    pig_sweep,
    terrain_pulses,
)
from sim.studies.catcher.rates import OperatingPoint, Rates, Span
from sim.studies.stages import PIGGING, RAMP_UP, RESTART, TERRAIN

HOUR = 3600.0
HYDRODYNAMIC = "hydrodynamic"
MOST_ROUTES = 3  # of the usual pigs, the worst so many are listed
NAMES = {
    HYDRODYNAMIC: "the 1-in-1000 hydrodynamic slug",
    TERRAIN: "terrain or severe slugging",
    RAMP_UP: "ramp-up",
    PIGGING: "pigging",
    RESTART: "restart",
}


@dataclass(eq=False)
class SurgeCase:
    """One cause at one rate. A ramp-up or a restart is at the rate that flowed before it."""

    cause: str
    name: str
    point: OperatingPoint | None
    pulses: list[Pulse] | None = None  # None where there is no quick estimate
    wanted: bool = False  # whether the design is for this operation
    ramp: tuple[RampUp, Ramp] | None = None
    pig: tuple[Pig, Sweep] | None = None
    interval: float = inf  # since the pig before
    spans: list[Span] = field(default_factory=list)  # when the transient runs it
    # Whether the transient runs all of it, in a line that has its steady inventory.
    shown: bool = False

    @property
    def share(self) -> float:
        return self.point.share if self.point else nan

    @property
    def stalled(self) -> bool:
        return self.pig is not None and self.pig[1].transit == inf

    def quick(self, drain_rate: float) -> float:
        if self.pulses is None or self.stalled:
            return nan
        return max((pulse.surge(drain_rate) for pulse in self.pulses), default=0.0)


class SurgeCases:
    """Every case that needs no transient to be known. Those that only the transient meets are added later."""

    def __init__(self, case: Case, rates: Rates) -> None:
        assert case.scenario.slug_catcher is not None
        self.rates, self._scenario, self._spec = rates, case.scenario, case.scenario.slug_catcher
        self._made: dict[Hashable, SurgeCase] = {}
        self.own_ramps = own_ramps(rates)
        self.own_pigs = own_pigs(case, rates.design.view, rates.node)
        self._points = [each for each in rates.points if each.sustained or each is rates.lowest]
        inner = [rates.multiple(share) for share in rates.range_shares()]
        inner += [rates.multiple(share) for share in self._spec.rates if rates.turndown.share < share < 1.0]
        self._inner = [each for each in dict.fromkeys(inner) if each and each not in self._points]
        self.pigs = [*self.own_pigs, *self._usual_pigs()]
        # Each cause that acts at any rate: at the rates that are named, and at those between them.
        self._families = [self._family(HYDRODYNAMIC), self._family(TERRAIN), *map(self._family, self.pigs)]
        self.listed = [each for named, _ in self._families for each in named]
        for pig in self.pigs:
            if interval := self.own_pigs.get(pig) or self._spec.pigging_interval:
                for point in self._points:
                    self.add(self.pig(pig, point, interval))
        self._add_ramps()

    def add(self, case: SurgeCase) -> SurgeCase:
        if case not in self.listed:
            self.listed.append(case)
        return case

    def at_drain_rate(self, drain_rate: float) -> list[SurgeCase]:
        """The listed cases, and any rate between them at which a cause is worse than at all of them."""
        found = list(self.listed)
        for named, inner in self._families:
            known = [
                surge for each in named if self.counts(each) and not isnan(surge := each.quick(drain_rate))
            ]
            worse = [each for each in inner if each.quick(drain_rate) > max(known, default=0.0)]
            if worse := [each for each in worse if self.counts(each)]:
                found.append(max(worse, key=lambda each: each.quick(drain_rate)))
        return list(dict.fromkeys(found))

    def counts(self, case: SurgeCase) -> bool:
        """Whether the design counts a case's quick estimate, where the transient does not show it."""
        return case.wanted and self.in_range(case)

    def in_range(self, case: SurgeCase) -> bool:
        """Whether the line runs at a case's rate for long."""
        return case.point is not None and (case.point.sustained or case.share > self.rates.turndown.share)

    def plain(self, cause: str, point: OperatingPoint | None) -> SurgeCase:
        """Slugs of either kind, or an operation that only the transient can give."""
        if (cause, point) not in self._made:
            pulses = None
            if point and cause == HYDRODYNAMIC:
                pulses = hydrodynamic_pulses(point.view, self.rates.node, self._scenario.slugs)
            elif point and cause == TERRAIN:
                pulses = terrain_pulses(point.view, self.rates.node)
            wanted = self._wanted(cause, pulses is not None)
            name = NAMES[cause] + " after a shut-in" * (cause == RESTART and point is not None)
            self._made[cause, point] = SurgeCase(cause, name, point, pulses, wanted)
        return self._made[cause, point]

    def pig(self, pig: Pig, point: OperatingPoint | None, interval: float = inf) -> SurgeCase:
        """The first pig, in a line that has its steady inventory, or a routine one after `interval`."""
        if (pig, point, interval) not in self._made:
            name, gap = "the first pig", f"{interval / HOUR:.3g} h"
            if interval in (self.own_pigs.get(pig), self._spec.pigging_interval):
                name = f"a routine pig every {gap}"
            elif interval < inf:
                name = f"a pig {gap} after the last"
            if len(self.pigs) > 1:
                name += f" through {pig.route[0]!r}" + f" with {pig.bypass:.1%} bypass" * bool(pig.bypass)
            case = SurgeCase(PIGGING, name, point, None, self._wanted(PIGGING, pig in self.own_pigs))
            if point:
                sweep = pig_sweep(point.view, self.rates.node, pig)
                case.pig, case.pulses = (pig, sweep), [sweep.pulse(interval)]
            case.interval, self._made[pig, point, interval] = interval, case
        return self._made[pig, point, interval]

    def ramp(self, ramp: RampUp) -> SurgeCase:
        if ramp not in self._made:
            estimate = cunliffe(ramp.before.view, ramp.after.view, self.rates.node)
            name = "ramp-up" + f" to {ramp.after.share:.0%}" * (ramp.after is not self.rates.design)
            wanted, pulses = self._wanted(RAMP_UP, bool(self.own_ramps)), [estimate.pulse(ramp.duration)]
            self._made[ramp] = SurgeCase(RAMP_UP, name, ramp.before, pulses, wanted, ramp=(ramp, estimate))
        return self._made[ramp]

    def to_design(self, point: OperatingPoint) -> SurgeCase:
        """A ramp-up to the design rate, as fast as the transient's fastest, or else sudden."""
        duration = min((span.end - span.start for span in self.rates.ramps()), default=0.0)
        return self.ramp(RampUp(point, self.rates.design, duration))

    def _wanted(self, cause: str, in_transient: bool) -> bool:
        """By default a transient says which operations there are, and a steady run counts them all."""
        if self._spec.causes:
            return cause in self._spec.causes
        return in_transient or self._scenario.transient is None

    def _family(self, kind: str | Pig) -> tuple[list[SurgeCase], list[SurgeCase]]:
        def cases(points: list[OperatingPoint]) -> list[SurgeCase]:
            return [
                self.plain(kind, each) if isinstance(kind, str) else self.pig(kind, each) for each in points
            ]

        return cases(self._points), cases(self._inner)

    def _usual_pigs(self) -> Iterator[Pig]:
        rates, drain_rate = self.rates, self._spec.drain_rate

        def worst(pig: Pig) -> tuple[float, float]:
            sweeps = [pig_sweep(point.view, rates.node, pig) for point in (*self._points, *self._inner)]
            return max((sweep.pulse().surge(drain_rate), sweep.excess) for sweep in sweeps)

        pigs = list(
            usual_pigs(rates.design.view, rates.node, {n for pig in self.own_pigs for n in pig.route})
        )
        yield from sorted(pigs, key=worst, reverse=True)[:MOST_ROUTES] if len(pigs) > 1 else pigs

    def _add_ramps(self) -> None:
        own = [self.add(self.ramp(ramp)) for ramp in self.own_ramps.values() if ramp]
        for point in (self.rates.turndown, self.rates.lowest):
            if point.share < 1.0 and not any(each.point is point for each in own):
                self.add(self.to_design(point))
