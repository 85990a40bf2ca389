"""Which surge case each part of a transient belongs to, and whether the transient shows that case in full."""

from math import inf, isnan
from typing import NamedTuple

import numpy as np
import xarray as xr

from sim.case.schema.events import Pig, PigEvent
from sim.network.load import Case
from sim.studies.catcher.cases import SurgeCase, SurgeCases
from sim.studies.catcher.operations import LINES, unnamed
from sim.studies.catcher.rates import OperatingPoint, Span
from sim.studies.stages import PIGGING, RAMP_UP, RESTART, TERRAIN, Stage, changes, stages
from sim.transient.routes import launches
from sim.transient.trace import InventoryLog

FULL = 0.95  # of the steady inventory: a line that holds this much has filled
SHED = 0.8  # of a ramp-up's excess: once this much has left, its surge is over
CYCLES = 2.0  # times to gather a terrain slug, that a rate must be held for the transient to show one


class Inventories:
    """The liquid in the lines during a transient, beside that of a steady state."""

    def __init__(self, log: InventoryLog, node: str) -> None:
        self._node, self._time, self._liquid = node, np.array(log.times), np.array(log.liquid)

    def excess(
        self, point: OperatingPoint, span: Span, links: list[int] | None = None
    ) -> tuple[float, float]:
        """What these links hold over their steady inventory, and that inventory.

        It is taken at the last logged time in the span, and is NaN if there is none. By default the links
        are all that feed the catcher.
        """
        view = point.view
        if links is None:
            links = np.unique(view.link_of_cell[view.feeding(view.mesh.node_index(self._node))]).tolist()
        steady = float((view.volume * view.holdup)[np.isin(view.link_of_cell, links)].sum())
        last = int(np.searchsorted(self._time, span.end, side="right")) - 1
        if last < 0 or self._time[last] < span.start:
            return np.nan, steady
        return float(self._liquid[last, links].sum()) - steady, steady

    def full(self, point: OperatingPoint, span: Span, links: list[int] | None = None) -> bool:
        excess, steady = self.excess(point, span, links)
        return excess >= (FULL - 1.0) * steady

    def fills(self, point: OperatingPoint) -> bool:
        """Whether the lines are full at any time for which the transient holds a point."""
        return any(
            self.full(point, Span(hold.start, time))
            for hold in point.holds
            for time in np.linspace(hold.end, hold.start, 20, endpoint=False)
        )


class Run(NamedTuple):
    """A pig's run. `arrival` is infinite if it does not arrive."""

    pig: Pig
    launch: float
    arrival: float
    every: float | None  # if it repeats an earlier launch


class Stages:
    """Gives each stage of a transient to a surge case, and marks the cases that it shows in full."""

    def __init__(
        self, case: Case, dataset: xr.Dataset, cases: SurgeCases, held: Inventories, run: Span
    ) -> None:
        assert case.scenario.transient is not None
        self._cases, self._rates, self._held, self._run = cases, cases.rates, held, run
        self._moves = sorted(changes(case))
        self._controlled = [controller.start for controller in case.scenario.transient.controllers]
        self._pigs = _runs(case, dataset)
        self._stages = stages(case, dataset, *run)

    def share_out(self) -> None:
        before: tuple[Run | None, SurgeCase] | None = None
        for stage in self._stages:
            run = self._pig_in(stage)
            caused = any(move.start == stage.start for move in self._moves)
            # A pig in another part of the network changes nothing here, and nor does its arrival.
            if before and (run is before[0] if run else not caused and not self._ended(before[0])):
                run, case = before
                case.spans[-1] = Span(case.spans[-1].start, stage.end)
            else:
                case = self._cases.add(self._pig_case(run) if run else self._other_case(stage))
                case.spans.append(Span(stage.start, stage.end))
            before = run, case
        for case in self._cases.listed:
            if case.ramp:
                case.shown = any(self._shows_ramp(case, span) for span in case.spans)
            elif case.cause == TERRAIN and case.point:
                case.shown = self._shows_slugs(case)

    def _pig_in(self, stage: Stage) -> Run | None:
        """Of the pigs that run toward the catcher in a stage, the next to arrive."""
        running = [
            run
            for run in self._pigs
            if run.launch <= stage.start < run.arrival and run.pig in self._cases.own_pigs
        ]
        return min(running, key=lambda run: run.arrival, default=None)

    def _ended(self, run: Run | None) -> bool:
        """Whether a pig's slug is all in when it arrives. That of one that stops short is still to come."""
        return run is not None and self._rates.design.view.mesh.node_index(run.pig.to) == self._rates.node

    def _other_case(self, stage: Stage) -> SurgeCase:
        cause = stage.cause
        if cause == PIGGING:
            cause = next((move.cause for move in self._moves if move.start == stage.start), TERRAIN)
        if cause == RESTART:
            return self._restart_case(stage.start)
        under_way = [move for move in self._moves if move.start <= stage.start <= move.end]
        if cause == RAMP_UP:
            for span in self._rates.ramps():
                if span.start <= stage.start <= span.end and (ramp := self._cases.own_ramps[span.start]):
                    return self._cases.ramp(ramp)
            return self._cases.plain(RAMP_UP, self._rates.at(stage.start, after=False))
        point = self._rates.at(max((move.end for move in under_way), default=stage.start), after=True)
        if cause == TERRAIN and point not in self._rates.own:
            # What drains out after a shut-in belongs to the rate before it.
            point = self._rates.at(stage.start, after=False) or point
        return self._cases.plain(cause, point)

    def _restart_case(self, time: float) -> SurgeCase:
        """A restart drives out what the shut-in left, so it is at the last rate that flowed before it."""
        for stop in sorted({time, *(move.start for move in self._moves if move.start < time)}, reverse=True):
            point = self._rates.at(stop, after=False)
            if point in self._rates.own and self._rates.mass_rate(point) > 0.0:
                case = self._cases.plain(RESTART, point)
                pigged = any(run.launch < time and run.arrival > stop for run in self._pigs)
                case.shown |= self._full(point, stop) and not pigged
                return case
        return self._cases.plain(RESTART, None)

    def _pig_case(self, run: Run) -> SurgeCase:
        point = self._rates.at(run.launch, after=True)
        mesh, route = self._rates.design.view.mesh, set(run.pig.route)
        full = point is not None and self._full(point, run.launch, [mesh.link_index(name) for name in route])
        earlier = [
            each.launch for each in self._pigs if each.launch < run.launch and route <= set(each.pig.route)
        ]
        interval = run.every or (run.launch - max(earlier) if earlier and not full else inf)
        case = self._cases.pig(run.pig, point, interval)
        steady = not any(run.launch < move.end and move.start < run.arrival for move in self._moves)
        if point and steady and run.arrival + self._onward_time(point, run) <= self._run.end:
            case.shown |= full or interval < inf
        return case

    def _onward_time(self, point: OperatingPoint, run: Run) -> float:
        """The liquid's residence time between the end of a pig's route and the catcher."""
        view, node = point.view, self._rates.node
        if self._ended(run):
            return 0.0
        after = (
            view.feeding(node) & ~view.feeding(view.mesh.node_index(run.pig.to)) & np.isin(view.kind, LINES)
        )
        rate = view.arriving(node).liquid
        return float(view.volume[after] @ view.holdup[after]) / rate if rate > 0.0 else inf

    def _full(self, point: OperatingPoint, time: float, links: list[int] | None = None) -> bool:
        """Whether the lines have their steady inventory at a time: as they do if nothing has yet happened."""
        if self._run.start == 0.0 and not any(move.start < time for move in self._moves):
            disturbed = any(
                start < time for start in (*self._controlled, *(run.launch for run in self._pigs))
            )
            if not disturbed and point is self._rates.at(0.0, after=False):
                return True
        # An inventory from before the last change or the last pig says nothing of the line as it is now.
        since = [min(move.end, time) for move in self._moves if move.start < time]
        names = {point.view.mesh.links[link].name for link in links or range(len(point.view.mesh.links))}
        since += [
            min(run.arrival, time) for run in self._pigs if run.launch < time and names & set(run.pig.route)
        ]
        return self._held.full(point, Span(max(since, default=0.0), time), links)

    def _shows_ramp(self, case: SurgeCase, span: Span) -> bool:
        assert case.ramp is not None
        ramp, estimate = case.ramp
        left, _ = self._held.excess(ramp.after, span)
        over = span.end - span.start >= max(ramp.duration, estimate.residence_time)
        return self._full(ramp.before, span.start) and (over or left <= (1.0 - SHED) * estimate.excess)

    def _shows_slugs(self, case: SurgeCase) -> bool:
        assert case.point is not None
        start, end = self._run
        longest = max((min(hold.end, end) - max(hold.start, start) for hold in case.point.holds), default=0.0)
        liquid = longest * case.point.view.arriving(self._rates.node).liquid
        return longest > 0.0 and liquid >= CYCLES * case.quick(0.0)


def _runs(case: Case, dataset: xr.Dataset) -> list[Run]:
    transient = case.scenario.transient
    if transient is None or "pig_arrival" not in dataset:
        return []
    events = {event.pig: event for event in transient.events if isinstance(event, PigEvent)}
    found = []
    for launch, arrival in zip(
        launches(transient.events, transient.duration), dataset["pig_arrival"].values.tolist(), strict=True
    ):
        event = events[launch.pig]
        every = event.every if launch.time > event.at else None
        found.append(Run(unnamed(launch.pig), launch.time, inf if isnan(arrival) else arrival, every))
    return found
