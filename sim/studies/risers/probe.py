"""Whether a riser slugs at one operating point: upset its steady flow, and watch the pressure at its base."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sim.case.schema.events import SetEvent, Transient
from sim.errors import SolverError
from sim.steady.solution import Solution
from sim.studies.risers.criteria import cycle_time
from sim.studies.risers.oscillation import oscillation, reversal
from sim.studies.risers.settings import Setting, System
from sim.studies.threshold import Span, Threshold, find_threshold
from sim.studies.transient import TransientRun
from sim.transient.simulation import simulate

MESH_SENSITIVE = 0.25  # a boundary that moves more on the doubled mesh may move again on a finer one
UPSET = 0.1  # the feeds dip by this share
# In cycle times: the length of the dip, the shortest run that is called stable, and the longest run.
UPSET_TIME, SHORTEST, LONGEST = 0.25, 1.99, 8.0
LOOKS = 31  # at the pressure, in the longest run
PERIODS = 1.5  # a window this long holds a whole rise and a whole fall
LEAST_SWING = 0.002  # of the head, for a period to be read
QUIET = 0.02  # of the swing limit
SEVERE = 0.5  # of the riser's liquid head: such a swing needs no second look
# One cycle's swing over that of the cycle before: above the first it grows, below the second it dies away.
GROWING, DYING = 1.03, 0.85


class Response(NamedTuple):
    slugs: bool
    swing: float  # Pa, when the run was stopped


class Probe(NamedTuple):
    value: float
    refinement: int
    slugs: bool
    swing: float


class Boundary(NamedTuple):
    """The least value at which the riser is stable on both meshes, and on the case's own."""

    confirmed: Threshold
    coarse: Threshold
    probes: list[Probe]


def _upsets(steady: Solution, duration: float) -> Iterator[SetEvent]:
    """Dip every set rate, and the pressure that drives every other feed."""
    outlet = min(steady.nodes["pressure"])
    for node, found in zip(steady.mesh.named_nodes, steady.nodes, strict=False):
        if node.kind not in ("source", "reservoir") or found.supply <= 0.0:
            continue
        dips = {key: (rate, UPSET * rate) for key, rate in node.rates.items()}
        if not dips and node.pressure is not None:
            drive = (
                node.pressure - found.pressure if node.kind == "reservoir" else 0.1 * (node.pressure - outlet)
            )
            dips = {"pressure": (node.pressure, UPSET * drive)}
        for key, (value, dip) in dips.items():
            for at, to in ((0.0, value - dip), (0.8 * duration, value)):
                yield SetEvent.model_construct(
                    at=at, set=f"nodes.{node.name}.{key}", to=to, over=0.2 * duration
                )


def probe(system: System, setting: Setting, refinement: int = 1) -> Response | None:
    """Run until the response is plain. None if the point has no steady state, or the run fails."""
    if (solved := system.solve(setting, refinement)) is None:
        return None
    view, riser = solved
    if not (view.flow.vsg[riser.climb].any() and view.flow.vsl[riser.climb].any()):
        return Response(slugs=False, swing=0.0)
    cycle, limit = cycle_time(view, riser), system.spec.swing_limit
    upset, duration = UPSET_TIME * cycle, LONGEST * cycle
    events = tuple(_upsets(view.steady, upset))
    spec = Transient.model_construct(duration=duration, output_every=duration, events=events)
    looks = np.linspace(upset, duration, LOOKS + 1)[1:].tolist()
    try:
        run = TransientRun(system.case, view.steady, spec)
        run.model.schedule.corners.update(looks)
        for _ in simulate(run.model, run.trace):
            if looks and run.model.state.clock["time"][0] >= looks[0]:
                del looks[0]
                base = run.trace.of(riser.base)
                time, pressure = base.time[base.time >= upset], base.pressure[base.time >= upset] / riser.head
                swings = _swings(time, pressure, cycle)
                verdict = judged(swings, limit)
                if verdict or (verdict is False and _nothing_slower(time, pressure, cycle, limit)):
                    return Response(verdict, swings[-1] * riser.head)
    except SolverError:
        return None
    early, late = (
        reversal(part)
        for part in np.split(pressure, np.searchsorted(time, time[-1] - [2 * cycle, cycle]))[1:]
    )
    return Response(late > limit or late > max(GROWING * early, 0.2 * limit), late * riser.head)


def _swings(time: np.ndarray, pressure: np.ndarray, cycle: float) -> list[float]:
    """The swing in each cycle time, up to the end. Once the period shows, it replaces the estimate."""
    window = float(np.fmin(cycle, PERIODS * oscillation(time, pressure, LEAST_SWING).period))
    ends = time[-1] - window * np.arange(max(int((time[-1] - time[0]) / window + 1.0e-6), 1))[::-1]
    return [reversal(pressure[(time >= end - window) & (time <= end)]) for end in ends]


def _nothing_slower(time: np.ndarray, pressure: np.ndarray, cycle: float, limit: float) -> bool:
    """Whether the run is long enough to show that no slow cycle lies under a quick ripple that dies away."""
    last = reversal(pressure[time >= time[-1] - cycle])
    return bool(time[-1] >= SHORTEST * cycle and last < limit)


def judged(swings: list[float], limit: float) -> bool | None:
    """Whether the riser slugs, if that is plain from these successive swings, as shares of its head."""
    last = swings[-1]
    if last > max(SEVERE, 2.0 * limit):
        return True
    if len(swings) < 2:
        return None
    ratios = [later / max(earlier, 1.0e-12) for earlier, later in pairwise(swings[-3:])]
    level = len(ratios) == 2 and all(abs(ratio - 1.0) < GROWING - 1.0 for ratio in ratios)
    if last > limit:
        return True if ratios[-1] >= 1.0 or (level and last > 1.5 * limit) else None
    falling = ratios[-1] < DYING and (last < 0.5 * limit or (len(ratios) == 2 and ratios[0] < 1.0))
    return False if last < QUIET * limit or falling or (level and ratios[-1] < 1.005) else None


def find_boundary(
    system: System, setting_at: Callable[[float], Setting], start: float, span: Span
) -> Boundary:
    """Search on the case's mesh, then on a doubled one from there up: coarse meshes err toward stable."""
    probes: list[Probe] = []

    def stable(refinement: int, value: float) -> bool | None:
        if (found := probe(system, setting_at(value), refinement)) is None:
            return None
        probes.append(Probe(value, refinement, *found))
        return not found.slugs

    coarse = find_threshold(partial(stable, 1), start, span)
    if np.isnan(coarse.passing):
        return Boundary(coarse, coarse, probes)
    # Where the coarse mesh finds no slugging at all, the doubled one makes its own search.
    lowest = span.lowest if np.isnan(coarse.failing) else coarse.passing
    first = start if np.isnan(coarse.failing) else coarse.passing
    stride = 4.0 if np.isnan(coarse.failing) else span.precision
    fine = find_threshold(partial(stable, 2), first, span._replace(lowest=lowest), stride)
    return Boundary(Threshold(fine.passing, float(np.fmax(fine.failing, coarse.failing))), coarse, probes)
