"""Builds the network's graph from a scenario."""

from typing import Any

import networkx as nx

from sim.case.geometry import Geometry
from sim.case.problems import Key, Problems
from sim.case.schema.nodes import Reservoir, Sink, Source
from sim.case.schema.pipes import Pipe
from sim.case.schema.scenario import Scenario
from sim.network import pipes

# Rises round a loop may miss by this much, in metres. A larger miss would drive a flow that is not real.
_LOOP_CLOSURE = 0.05


def build_graph(
    scenario: Scenario, broken: set[Key], read: pipes.TableReader, problems: Problems
) -> nx.MultiDiGraph:
    """The graph of the links whose ends exist. A pipe whose path is faulty has None for its geometry."""
    graph = nx.MultiDiGraph(fluid=scenario.fluid or (scenario.initial and scenario.initial.fluid))
    for name, node in scenario.nodes.items():
        fluid = (node.fluid or scenario.fluid) if isinstance(node, Source | Reservoir) else None
        graph.add_node(name, type=node.type, spec=node, fluid=fluid)
    for order, (name, link) in enumerate(scenario.links.items()):
        key = ("links", name)
        # networkx lists edges node by node, so each carries its place in the file.
        data: dict[str, Any] = {"type": link.type, "spec": link, "order": order}
        if isinstance(link, Pipe):
            path = pipes.path_of(link, key, read, problems)
            pipe = pipes.with_defaults(link, scenario.defaults)
            if ("defaults",) not in broken:
                pipes.check_options(pipe, link.model_fields_set, key, problems)
            data |= {
                "spec": pipes.fitted_to(pipe, path.length, key, problems) if path else pipe,
                "geometry": path,
            }
        if link.from_ in graph and link.to in graph:
            graph.add_edge(link.from_, link.to, key=name, **data)
    methods = {getattr(spec, "method", "") for *_, spec in graph.edges(data="spec")}
    if scenario.defaults.payne and not any(method.startswith("beggs_brill") for method in methods):
        problems.warn(("defaults",), pipes.unused_payne(scenario.defaults.method))
    return graph


def orient_surveys(graph: nx.MultiDiGraph, problems: Problems) -> None:
    """Turn round each survey whose link is drawn from the bottom of the well up."""
    surveyed = [
        edge for edge in graph.edges(keys=True, data=True) if getattr(edge[3]["spec"], "survey", None)
    ]
    if not surveyed:
        return
    specs = dict(graph.nodes(data="spec"))
    injects = any(isinstance(spec, Sink) or getattr(spec, "injector", False) for spec in specs.values())
    separators = [name for name, spec in specs.items() if spec.type == "separator"]
    layers = nx.bfs_layers(graph.to_undirected(as_view=True), separators)
    hops = {name: count for count, layer in enumerate(layers) for name in layer}
    for start, end, name, data in surveyed:
        top = data["spec"].top
        if top is None and isinstance(specs[start], Reservoir) != isinstance(specs[end], Reservoir):
            top = end if isinstance(specs[start], Reservoir) else start
        if top is None and not injects and hops.get(start) != hops.get(end):
            top = min(start, end, key=hops.__getitem__)
        if top is None:
            problems.add(
                ("links", name), f"say at which end the survey starts: add top: {start} or top: {end}"
            )
            data["geometry"] = None
        elif top == end and data["geometry"]:
            data["geometry"] = data["geometry"].reversed()


def walk_elevations(graph: nx.MultiDiGraph, problems: Problems) -> None:
    """Give each node its height above the first separator, and check that loops close."""
    if any(data.get("geometry", True) is None for *_, data in graph.edges(data=True)):
        return
    datum = next((name for name, kind in graph.nodes(data="type") if kind == "separator"), next(iter(graph)))
    height = {datum: 0.0}
    for start, end, name, _ in nx.edge_bfs(graph, datum, orientation="ignore"):
        path: Geometry | None = graph.edges[start, end, name].get("geometry")
        rise = path.rise if path else 0.0
        if end not in height:
            height[end] = height[start] + rise
        elif start not in height:
            height[start] = height[end] - rise
        elif abs(height[end] - height[start] - rise) > _LOOP_CLOSURE:
            message = (
                f"this link rises {rise:.2f} m from {start} to {end}, but another way between them rises "
                f"{height[end] - height[start]:.2f} m; the rises round a loop must add up to zero"
            )
            problems.add(("links", name), message)
    nx.set_node_attributes(graph, height, "elevation")
