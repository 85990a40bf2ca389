"""The surge of every case at a drain rate: as the transient finds it, by a quick method, and as counted."""

from math import inf, isnan, nan
from typing import NamedTuple, get_args

import numpy as np
import xarray as xr

from sim.case.schema.studies.catcher import Cause, SlugCatcher
from sim.studies.catcher.cases import SurgeCase, SurgeCases
from sim.studies.catcher.rates import Rates, Span
from sim.studies.catcher.simulated import Inventories, Stages
from sim.studies.catcher.surge import held_volume, net_inflow, surge_volume
from sim.studies.study import Study

CAUSES: tuple[str, ...] = get_args(Cause)


class Surge(NamedTuple):
    """One case's surges. Each is NaN where there is none."""

    case: SurgeCase
    transient: float
    quick: float
    counted: float
    left_out: bool  # whether its quick estimate is neither counted nor replaced by the transient

    @property
    def by_transient(self) -> bool:
        return self.counted == self.transient


class Causes:
    """Everything about the causes that does not depend on the drain rate."""

    def __init__(self, study: Study, dataset: xr.Dataset, spec: SlugCatcher) -> None:
        self.history = study.trace.of(spec.node) if study.trace else None
        log = study.trace.inventories if study.trace else None
        held = None if log is None else Inventories(log, spec.node)
        self.rates = Rates(study.case, study.steady, held.fills if held else lambda _: False)
        self.cases = SurgeCases(study.case, self.rates)
        self.node = self.rates.node
        if self.history is not None and held is not None:
            run = Span(float(self.history.time[0]), float(self.history.time[-1]))
            Stages(study.case, dataset, self.cases, held, run).share_out()

    def surges(self, drain_rate: float) -> list[Surge]:
        """In the order of the causes, and from the design rate down."""
        simulated, found = self._simulated(drain_rate), []
        for case in self.cases.at_drain_rate(drain_rate):
            transient, quick = simulated.get(case, nan), case.quick(drain_rate)
            if case.shown:
                # A rate that is held only after a ramp-up has no stage of its own in which to slug.
                transient = 0.0 if isnan(transient) else transient
            estimated = self.cases.counts(case) and not case.shown
            counted = float(np.fmax(transient, self._bounded(case, quick, simulated) if estimated else nan))
            left_out = not case.shown and (case.stalled or not (estimated or isnan(quick)))
            found.append(Surge(case, transient, quick, counted, left_out))
        return sorted(
            found,
            key=lambda each: (
                CAUSES.index(each.case.cause),
                -each.case.interval,
                -np.nan_to_num(each.case.share),
            ),
        )

    def _bounded(self, case: SurgeCase, quick: float, simulated: dict[SurgeCase, float]) -> float:
        """A routine pig brings no more than the transient's first pig at the same rate."""
        if case.pig and case.interval < inf and (first := self.cases.pig(case.pig[0], case.point)).shown:
            return min(quick, simulated[first])
        return quick

    def _simulated(self, drain_rate: float) -> dict[SurgeCase, float]:
        """Each case's surge in a vessel that starts it empty.

        The run's highest level may build over several cases. It goes to the cause that brings most of it.
        """
        if self.history is None:
            return {}
        time, inflow = self.history.time, self.history.liquid
        held, net = held_volume(time, inflow, drain_rate), net_inflow(time, inflow, drain_rate)
        peak = int(np.argmax(held))
        empty = int(np.flatnonzero(held[: peak + 1] == 0.0)[-1])
        found: dict[SurgeCase, float] = {}
        brought: dict[SurgeCase, float] = {}
        for case in self.cases.listed:
            for first, last in np.searchsorted(time, case.spans).reshape(-1, 2):
                own = surge_volume(time[first : last + 1], inflow[first : last + 1], drain_rate)
                found[case] = max(found.get(case, 0.0), own)
                brought[case] = (
                    brought.get(case, 0.0) + net[max(first, empty) + 1 : min(last, peak) + 1].sum()
                )
        by_cause = {
            cause: sum(part for case, part in brought.items() if case.cause == cause) for cause in CAUSES
        }
        most = max(brought, key=lambda case: (by_cause[case.cause], brought[case]))
        return found | {most: float(held[peak])}


def largest(values: list[float]) -> float:
    """NaN if there is no number among them."""
    return max((value for value in values if not isnan(value)), default=nan)


def governing(surges: list[Surge]) -> Surge | None:
    """The case with the largest surge that is counted. There is none where nothing surges."""
    return max((each for each in surges if each.counted > 0.0), key=lambda each: each.counted, default=None)


def design_surge(surges: list[Surge]) -> float:
    return largest([0.0, *(each.counted for each in surges)])


def quick_for(surges: list[Surge], cause: str) -> Surge | None:
    """The worst quick estimate of a cause. It is of the transient's own operations, where it has any."""
    known = [each for each in surges if each.case.cause == cause and each.case.pulses is not None]
    own = [each for each in known if not isnan(each.transient)]
    counted = [each for each in known if not isnan(each.counted)]
    sustained = [each for each in known if each.case.point and each.case.point.sustained]
    return max(own or counted or sustained or known, key=_severity, default=None)


def _severity(surge: Surge) -> tuple[float, float]:
    """Among cases that do not surge, the worst is the one with most liquid to shed."""
    case = surge.case
    excess = case.pig[1].excess if case.pig else case.ramp[1].excess if case.ramp else 0.0
    return largest([-inf, surge.quick]), excess
