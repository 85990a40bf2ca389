"""Ties a transient's events and controllers to the network: their targets, series and pig routes."""

from itertools import pairwise
from typing import Any

import networkx as nx

from sim.case import limits
from sim.case.problems import Key, Problems, listed, suggestion
from sim.case.schema.events import SETTABLE, Pig, PigEvent, SeriesFile, SetEvent, Transient
from sim.network.pipes import TableReader


def resolve_events(
    run: Transient, graph: nx.MultiDiGraph, read: TableReader, problems: Problems
) -> Transient:
    """The transient with each series read, and each pig named and routed."""
    specs = {
        "nodes": dict(graph.nodes(data="spec")),
        "links": {name: spec for *_, name, spec in graph.edges(keys=True, data="spec")},
    }
    events: list[SetEvent | PigEvent] = []
    pigs: list[str] = []
    first_to_set: dict[tuple[str, float], int] = {}
    for index, event in enumerate(run.events):
        key = ("transient", "events", index)
        _check_time(event.at, run, (*key, "at"), problems)
        if isinstance(event, PigEvent):
            name = event.pig.name or f"pig{len(pigs) + 1}"
            if name in pigs:
                problems.add((*key, "pig"), f"another pig is named {name!r}; give this one a different name")
            if event.every and run.duration - event.at > event.every * limits.PIG_LAUNCHES:
                problems.add((*key, "every"), f"launches more than {limits.PIG_LAUNCHES:,} pigs; lengthen it")
            pigs.append(name)
            route = _route(event.pig, graph, specs["links"], (*key, "pig"), problems)
            event = event.model_copy(
                update={"pig": event.pig.model_copy(update={"name": name, "route": route})}
            )
        else:
            _check_target(event, specs, (*key, "set"), problems)
            if first_to_set.setdefault((event.set, event.at), index) != index:
                problems.add(key, f"another event sets {event.set} at the same time; keep one")
            group, _, setting = event.target
            if isinstance(event.series, SeriesFile):
                columns = read((*key, "series"), event.series, setting, SETTABLE[group][setting])
                rows = tuple(zip(columns[0].tolist(), columns[1].tolist(), strict=True)) if columns else None
                event = event.model_copy(update={"series": rows})
        events.append(event)
    _check_controllers(run, specs, problems)
    return run.model_copy(update={"events": tuple(events)})


def _check_time(time: float, run: Transient, key: Key, problems: Problems) -> None:
    if time > run.duration:
        problems.add(
            key,
            f"{time:g} s is after the end of the run, at {run.duration:g} s; lengthen duration or move it",
        )


def _exists(name: str, group: str, names: Any, key: Key, problems: Problems) -> bool:
    if name not in names:
        problems.add(key, f"there is no {group.removesuffix('s')} {name!r}{suggestion(name, names)}")
    return name in names


def _given(spec: Any, dotted: str) -> bool:
    for part in dotted.split("."):
        spec = getattr(spec, part, None)
    return spec is not None


def _check_target(event: SetEvent, specs: dict[str, dict[str, Any]], key: Key, problems: Problems) -> None:
    group, name, setting = event.target
    if not _exists(name, group, specs[group], key, problems):
        return
    spec = specs[group][name]
    settable = [other for other in SETTABLE[group] if _given(spec, other)]
    if spec.type == "reservoir":
        settable.remove("temperature")
    # The pressure of a source that also has a rate only places the steady state.
    if spec.type == "source" and spec.rates and "pressure" in settable:
        settable.remove("pressure")
    if spec.type == "separator":
        settable = ["pressure"]
    if setting not in settable:
        can = f"only its {listed(settable)}" if settable else "nothing on it"
        problems.add(
            key, f"an event cannot set {setting} on the {spec.type} {name}; as given, it can set {can}"
        )


def _check_controllers(run: Transient, specs: dict[str, dict[str, Any]], problems: Problems) -> None:
    moved = set()
    for index, controller in enumerate(run.controllers):
        key = ("transient", "controllers", index)
        valve = controller.valve
        _check_time(controller.start, run, (*key, "start"), problems)
        _exists(controller.node, "nodes", specs["nodes"], (*key, "node"), problems)
        if _exists(valve, "links", specs["links"], (*key, "valve"), problems) and not _given(
            specs["links"][valve], "opening"
        ):
            problems.add(
                (*key, "valve"), f"{valve} is a {specs['links'][valve].type}; name a choke or a valve"
            )
        if valve in moved:
            problems.add((*key, "valve"), f"another controller moves {valve}; keep one")
        moved.add(valve)


def _route(
    pig: Pig, graph: nx.MultiDiGraph, links: dict[str, Any], key: Key, problems: Problems
) -> tuple[str, ...]:
    known = [
        _exists(node, "nodes", graph, (*key, end), problems)
        for end, node in (("from", pig.from_), ("to", pig.to))
    ]
    known += [_exists(name, "links", links, (*key, "route"), problems) for name in pig.route]
    if not all(known):
        return ()
    try:
        route = _followed(pig, links) if pig.route else _only_way(pig, graph)
        if not any(hasattr(links[name], "roughness") for name in route):
            raise ValueError(f"there is no pipe between {pig.from_} and {pig.to} for a pig to run in")
    except ValueError as fault:
        problems.add(key, str(fault))
        return ()
    return route


def _followed(pig: Pig, links: dict[str, Any]) -> tuple[str, ...]:
    node = pig.from_
    for name in pig.route:
        ends = (links[name].from_, links[name].to)
        if node not in ends:
            raise ValueError(
                f"the route reaches {node}, but {name} does not touch it; list the links in order"
            )
        node = ends[ends[0] == node]
    if node != pig.to or len(set(pig.route)) < len(pig.route):
        raise ValueError(f"the route must end at {pig.to}, and take each link once")
    return pig.route


def _only_way(pig: Pig, graph: nx.MultiDiGraph) -> tuple[str, ...]:
    both_ways = graph.to_undirected(as_view=True)
    steps = list(pairwise(nx.shortest_path(both_ways, pig.from_, pig.to)))
    bridges = {frozenset(ends) for ends in nx.bridges(nx.MultiGraph(list(graph.edges())))}
    for start, end in steps:
        if frozenset((start, end)) not in bridges:
            raise ValueError(f"there is more than one way on from {start}; list the links to take in route")
    return tuple(next(iter(both_ways[start][end])) for start, end in steps)
