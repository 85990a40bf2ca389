"""A transient as a run of stages, each named for the operation that begins it."""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import xarray as xr

from sim.case.schema.events import SetEvent
from sim.network.load import Case
from sim.transient.control.schedule import Signal, Target

# A stage in which nothing raises the flow is `terrain`: any surge then comes from the line's own shape.
TERRAIN, RAMP_UP, PIGGING, RESTART = "terrain", "ramp_up", "pigging", "restart"


class Stage(NamedTuple):
    start: float
    end: float
    cause: str
    quiet: float  # from when no setting moves and no pig runs; `end` if never


class Change(NamedTuple):
    """A setting that moves from `start` to `end`."""

    start: float
    end: float
    cause: str


def set_events(case: Case) -> list[SetEvent]:
    events = case.scenario.transient.events if case.scenario.transient else ()
    return [event for event in events if isinstance(event, SetEvent)]


def holder(graph: nx.MultiDiGraph, target: Target) -> dict[str, Any]:
    """The graph's data for the node or link that an event sets."""
    group, name, _ = target
    if group == "nodes":
        return graph.nodes[name]
    return next(data for *_, key, data in graph.edges(keys=True, data=True) if key == name)


def signals(case: Case) -> dict[Target, Signal]:
    """Each setting that events move, as a function of time."""
    events, found = set_events(case), {}
    for target in dict.fromkeys(event.target for event in events):
        given: Any = reduce(getattr, target[2].split("."), holder(case.graph, target)["spec"])
        own = [event for event in events if event.target == target]
        # A pressure that is solved for has no given value, and is taken to start where it is first set.
        found[target] = Signal(own[0].to or 0.0 if given is None else given, own)
    return found


def changes(case: Case) -> Iterator[Change]:
    """Every run of movement in one direction, of every setting."""
    for target, signal in signals(case).items():
        outlet = target[0] == "nodes" and case.graph.nodes[target[1]]["type"] == "separator"
        sense = 0.0 if target[2] == "temperature" else -1.0 if outlet else 1.0
        last, last_rose = None, False
        for (start, before), (end, after) in pairwise(zip(signal.times, signal.values, strict=True)):
            if after == before:
                continue
            rose = sense * (after - before) > 0.0
            if last is not None and last.end == start and rose == last_rose:
                last = last._replace(end=end)
                continue
            if last is not None:
                yield last
            from_rest = before == 0.0 and not target[2].startswith("gas_lift")
            last, last_rose = (
                Change(start, end, TERRAIN if not rose else RESTART if from_rest else RAMP_UP),
                rose,
            )
        if last is not None:
            yield last


def stages(case: Case, dataset: xr.Dataset, start: float, end: float) -> list[Stage]:
    """Cut a run at each change, at each pig's launch and arrival, and where a controller starts."""
    moves = list(changes(case))
    controllers = case.scenario.transient.controllers if case.scenario.transient else ()
    moves += [Change(controller.start, controller.start, TERRAIN) for controller in controllers]
    pigs: list[tuple[float, float]] = []
    if "pig_launch" in dataset:
        pigs = list(
            zip(dataset["pig_launch"].values, np.fmin(dataset["pig_arrival"].values, end), strict=True)
        )
    cuts = {move.start for move in moves} | {time for run in pigs for time in run}
    starts, ends = np.array([(move.start, move.end) for move in moves]).reshape(-1, 2).T
    found = []
    for first, last in pairwise([start, *sorted(time for time in cuts if start < time < end), end]):
        under_way = np.flatnonzero((starts == first) | ((starts < first) & (ends > first)))
        causes = {moves[index].cause for index in under_way}
        quiet = min(float(ends[under_way].max(initial=first)), last)
        if any(launch <= first < arrival for launch, arrival in pigs):
            found.append(Stage(first, last, PIGGING, last))
        else:
            cause = next((cause for cause in (RESTART, RAMP_UP) if cause in causes), TERRAIN)
            found.append(Stage(first, last, cause, quiet))
    return found
