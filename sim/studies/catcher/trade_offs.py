"""The catcher's volume against ramp time and pigging interval, and the limits that a given catcher sets."""

from functools import partial
from itertools import takewhile
from math import inf, isnan, nan
from typing import Any

import numpy as np
import xarray as xr

from sim.case.schema.events import PigEvent, Transient
from sim.case.schema.studies.catcher import TradeOffs
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_verdicts, add_warnings
from sim.errors import SolverError
from sim.network.load import Case
from sim.network.mesh.build import Mesh
from sim.results.variables import described
from sim.steady.solve import solve_steady
from sim.studies.catcher.cases import HOUR, SurgeCase, SurgeCases
from sim.studies.catcher.quick import Ramp, Sweep
from sim.studies.catcher.rates import SAME_RATE, Rates
from sim.studies.catcher.surge import REPEATABLE, surge_volume
from sim.studies.parallel.jobs import gather
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, add_figures
from sim.studies.transient import TransientRun

# After a ramp the run lasts this many of the liquid's residence times, and after a pig this many transits.
SETTLING = 2.0
RIVAL = 0.75  # of the worst quick estimate: the next worst operation is run too if it comes this close
PRECISION, MOST_TRIALS = 0.05, 8
RAMPS, PIGS = "ramp_time", "pigging_interval"

_FIGURES: Meanings = {
    "fastest_ramp": (
        "period",
        "shortest ramp-up that the catcher holds, with its margin; NaN if none tried does",
    ),
    "longest_pigging_interval": (
        "time",
        "longest time between routine pigs that it holds; infinite if any, NaN if none",
    ),
    "first_pig_volume": ("volume", "catcher volume for the first pig alone, by its own transient"),
    "trade_off_verdict": ("text", "the limits that the catcher sets on operations"),
}


class Operations:
    """Transients of the worst ramp-up, and of the worst pig, by themselves.

    `turndown` is the lowest share of the design rate that the catcher's size counts.
    """

    def __init__(self, case: Case, turndown: float) -> None:
        assert case.scenario.slug_catcher is not None
        self.case, self.spec = case, case.scenario.slug_catcher
        rates = Rates(
            case, solve_steady(case._mesh), lambda point: point.share >= turndown * (1.0 - SAME_RATE)
        )
        self._cases = SurgeCases(case, rates)

    def known(self, kind: str) -> list[SurgeCase]:
        """The operations of a kind that the design counts; without any, those that it only estimates."""
        cases = self._cases.at_drain_rate(self.spec.drain_rate)
        found = [
            each for each in cases if (each.ramp if kind == RAMPS else each.pig and each.interval == inf)
        ]
        moving = [each for each in found if not each.stalled] or found
        in_range = [each for each in moving if self._cases.in_range(each)] or moving
        return [each for each in in_range if each.wanted] or in_range

    def surge(self, kind: str, time: float) -> float:
        """NaN if a transient fails. Which rate is the worst depends on the time, so it is chosen for each."""
        ranked = sorted(self.known(kind), key=lambda case: self._quick(case, time), reverse=True)
        least = RIVAL * self._quick(ranked[0], time)
        tried = [ranked[0], *(case for case in ranked[1:2] if self._quick(case, time) > least)]
        try:
            return float(
                np.max([(self._ramp if kind == RAMPS else self._pigs)(case, time) for case in tried])
            )
        except SolverError:
            return nan

    def quick_surge(self, kind: str, time: float) -> float:
        return max(self._estimate(case).pulse(time).surge(self.spec.drain_rate) for case in self.known(kind))

    def _quick(self, case: SurgeCase, time: float) -> float:
        """A rank: the quick surge, with a little of the excess to tell apart cases that give none."""
        estimate = self._estimate(case)
        return estimate.pulse(time).surge(self.spec.drain_rate) + 1.0e-6 * estimate.excess

    @staticmethod
    def _estimate(case: SurgeCase) -> Ramp | Sweep:
        operation = case.ramp or case.pig
        assert operation is not None
        return operation[1]

    def _ramp(self, case: SurgeCase, over: float) -> float:
        assert case.ramp is not None
        ramp, estimate = case.ramp
        mesh, events = ramp.start(over)
        run = self._run(mesh, over + max(SETTLING * estimate.residence_time, 1.0), events)
        return self._surge_after(run, 0.0)

    def _pigs(self, case: SurgeCase, interval: float) -> float:
        """The first pig finds a line that was never pigged. In a series, the next two are measured."""
        assert case.pig is not None and case.point is not None
        pig, sweep = case.pig
        if case.stalled:
            return nan
        times = [0.0] if interval == inf else [0.0, interval, 2.0 * interval]
        events = tuple(PigEvent.model_construct(at=at, pig=pig) for at in times)
        run = self._run(case.point.view.mesh, times[-1] + SETTLING * sweep.transit, events)
        arrivals = run.model.state.pigs["arrival"]
        if np.isnan(arrivals).any():
            return nan
        return self._surge_after(run, arrivals[0] if len(times) > 1 else 0.0)

    def _run(self, mesh: Mesh, duration: float, events: tuple[Any, ...]) -> TransientRun:
        spec = Transient.model_construct(duration=duration, output_every=duration, events=events)
        run = TransientRun(self.case, solve_steady(mesh, "mechanistic"), spec)
        run.step(sampled=False)
        return run

    def _surge_after(self, run: TransientRun, start: float) -> float:
        history = run.trace.of(self.spec.node)
        counted = history.time >= start
        return surge_volume(history.time[counted], history.liquid[counted], self.spec.drain_rate)


def trade_off(study: Study, dataset: xr.Dataset) -> None:
    spec = study.case.scenario.slug_catcher
    if spec is None or spec.trade_offs is None:
        return
    turndown, normal = float(dataset["turndown_share"]), float(dataset["catcher_normal_volume"])
    operations = Operations(study.case, turndown)
    asked = _asked(operations, spec.trade_offs, dataset)
    # An endless interval is a lone pig in a line that has reached its steady inventory.
    points = [(kind, time) for kind, times in asked.items() for time in (*times, *[inf] * (kind == PIGS))]
    jobs = [partial(_surge, turndown, *point) for point in points]
    surges = dict(zip(points, gather(study, "catcher trade-offs", spec.trade_offs, jobs), strict=True))
    room = (float(dataset["catcher_capacity"]) - normal) / (1.0 + spec.margin)
    if spec.volume is None:
        room *= 1.0 + REPEATABLE
    curves = {kind: {time: surge for (of, time), surge in surges.items() if of == kind} for kind in asked}
    searches = [partial(_limit, turndown, kind, curve, room) for kind, curve in curves.items()]
    limits = dict(zip(curves, gather(study, "catcher limits", spec.trade_offs, searches), strict=True))
    for kind, times in asked.items():
        dim, words = f"tried_{kind}", kind.replace("_", " ")
        dataset.coords[dim] = described(
            dim, np.array(times), "period" if kind == RAMPS else "time", f"{words} of the trade-off curve"
        )
        for prefix, method, found in (
            ("", "the transient", [curves[kind][time] for time in times]),
            ("quick_", "the quick method", [operations.quick_surge(kind, time) for time in times]),
        ):
            volumes, about = (1.0 + spec.margin) * np.array(found) + normal, f"catcher volume by {method}"
            dataset[f"{prefix}volume_by_{kind}"] = described(
                dim, volumes, "volume", f"{about}, at each {words}"
            )
        if np.isnan(list(curves[kind].values())).any():
            add_warnings(dataset, [Diagnostic("curve_has_gaps", {"node": spec.node}, curve=words)])
    sentences = [_words(kind, limit, curves[kind]) for kind, limit in limits.items()]
    figures = {"fastest_ramp": limits.get(RAMPS, nan), "longest_pigging_interval": limits.get(PIGS, nan)}
    if PIGS in curves:
        figures["first_pig_volume"] = first = (1.0 + spec.margin) * curves[PIGS][inf] + normal
        if curves[PIGS][inf] > room * (1.0 + 1.0e-9):
            needs = Diagnostic("pig_needs", volume=first, existing=bool(spec.volume))
            sentences.append(Diagnostic("first_pig_verdict", needs=needs))
            add_warnings(dataset, [Diagnostic("first_pig_too_large", {"node": spec.node}, needs=needs)])
    verdict = Diagnostic("sentences", sentences=sentences)
    add_verdicts(dataset, [verdict])
    add_figures(dataset, _FIGURES, {**figures, "trade_off_verdict": verdict})


def _asked(operations: Operations, spec: TradeOffs, dataset: xr.Dataset) -> dict[str, list[float]]:
    asked = {}
    for kind, times in ((RAMPS, spec.ramp_times), (PIGS, spec.pigging_intervals)):
        if times and operations.known(kind):
            asked[kind] = sorted(set(times))
        elif times:
            add_warnings(dataset, [Diagnostic("no_curve", {"node": operations.spec.node}, curve=kind)])
    return asked


def _surge(turndown: float, kind: str, time: float, case: Case) -> float:
    return Operations(case, turndown).surge(kind, time)


def _limit(turndown: float, kind: str, curve: dict[float, float], room: float, case: Case) -> float:
    """Go from the gentlest operation toward the harshest, and bisect where the surge first does not fit."""
    times = sorted(curve, reverse=kind == RAMPS)
    fitting = list(takewhile(lambda time: curve[time] <= room * (1.0 + 1.0e-9), times))
    if len(fitting) in (0, len(times)):
        return fitting[-1] if fitting else nan
    good, bad, operations = fitting[-1], times[len(fitting)], Operations(case, turndown)
    for _ in range(MOST_TRIALS):
        if abs(good - bad) <= PRECISION * good:
            break
        middle = 2.0 * good if bad == inf else 0.5 * (good + bad)
        good, bad = (middle, bad) if operations.surge(kind, middle) <= room else (good, middle)
    return good


def _words(kind: str, limit: float, curve: dict[float, float]) -> str:
    if isnan(curve[max(curve) if kind == RAMPS else min(curve)]):
        return f"There is no limit on the {kind.replace('_', ' ')} to give: its transient does not finish."
    if isnan(limit):
        gentlest = "slowest ramp" if kind == RAMPS else "most frequent pigs"
        return f"The catcher is too small for even the {gentlest} tried."
    if kind == RAMPS:
        return (
            f"The catcher holds a ramp-up over {limit / HOUR:.3g} h or more."
            if limit
            else "The catcher holds a sudden ramp-up."
        )
    return (
        "The catcher holds a pig at any interval."
        if limit == inf
        else f"The catcher holds routine pigs at most {limit / HOUR:.3g} h apart."
    )
