"""Checks that a network holds together and has one answer."""

from typing import Any

import networkx as nx

from sim.case import limits
from sim.case.problems import Key, Problems, listed, suggestion
from sim.case.schema.nodes import Reservoir, Sink, Source
from sim.case.schema.pipes import Pipe
from sim.case.schema.scenario import Scenario
from sim.diagnostics.record import Diagnostic

# The keys of a study that name a node.
_NODE_KEYS = ("node", "wellhead")
_OF_STEADY_FLOW = ("slug_catcher", "stability", "nodal", "compare")
# No default mesh is coarser than this, so a size estimated with it is never too high.
_FEWEST_CELLS = 2


def check_ends(data: dict[str, Any], problems: Problems) -> bool:
    """Whether every link joins two different nodes. It reads the document, to cover faulty links."""
    nodes, links = data.get("nodes"), data.get("links")
    if not (isinstance(nodes, dict) and isinstance(links, dict)):
        return False
    before = len(problems.errors)
    if not links:
        problems.add(("links",), "a network needs at least one pipe")
    for name, link in links.items():
        ends = {key: link.get(key) for key in ("from", "to")} if isinstance(link, dict) else {}
        ends = {key: str(end) for key, end in ends.items() if isinstance(end, str | int | float)}
        for key, end in ends.items():
            if end not in nodes:
                problems.add(("links", name, key), f"there is no node {end!r}{suggestion(end, nodes)}")
        if len(ends) == 2 and ends["from"] == ends["to"] and ends["to"] in nodes:
            problems.add(
                ("links", name), f"starts and ends at {ends['to']}; a link joins two different nodes"
            )
    return len(problems.errors) == before


def check_connected(graph: nx.MultiDiGraph, problems: Problems) -> bool:
    main, *islands = sorted(nx.weakly_connected_components(graph), key=len, reverse=True)
    for island in islands:
        names = [name for name in graph if name in island]
        other = next(name for name in graph if name in main)
        message = f"the network is disconnected: no link joins {listed(names)} to {other} and the rest"
        problems.add(("nodes", names[0]), f"{message}; add one, or remove them")
    if not any(isinstance(spec, Pipe) for *_, spec in graph.edges(data="spec")):
        problems.add(("links",), "a network needs at least one pipe")
    return not islands


def check_boundaries(scenario: Scenario, problems: Problems) -> None:
    """Each pressure to be solved for needs one source that fixes both its rate and its pressure."""
    nodes = scenario.nodes
    free = [name for name, node in nodes.items() if node.type == "separator" and node.pressure is None]
    both = [name for name, node in nodes.items() if isinstance(node, Source) and node.rates and node.pressure]
    fixed = [name for name, node in nodes.items() if getattr(node, "pressure", None)]
    if scenario.initial is not None:
        for name in free:
            problems.add(("nodes", name), "a run that starts from rest solves for no pressure; give this one")
    elif not any(
        isinstance(node, Source) or (isinstance(node, Reservoir) and not node.injector)
        for node in nodes.values()
    ):
        problems.add(("nodes",), "nothing flows in; add a source or a reservoir")
    elif len(both) > len(free):
        held = [name for name in fixed if nodes[name].type == "separator"]
        other = f"leave out the pressure of {listed(held)}" if held else "add a separator with no pressure"
        message = f"the network is over-specified: both rate and pressure are given at {listed(both)}"
        problems.add(("nodes", both[0]), f"{message}; drop one, or {other}")
    elif len(free) > len(both):
        message = (
            f"the network is under-specified: no pressure is given at {listed(free)}; give one, or for each "
            "such separator give one source both a rate and a pressure"
        )
        problems.add(("nodes", free[0]), message)
    elif not fixed:
        message = f"the network is under-specified: none of {listed(nodes)} has a pressure"
        problems.add(("nodes",), f"{message}; add a separator with one")


def check_initial(scenario: Scenario, problems: Problems) -> None:
    """A start from rest needs a fluid, and has no steady flow for a study to work on."""
    for name, link in scenario.links.items():
        if getattr(link, "initial", None) and scenario.initial is None:
            problems.warn(("links", name, "initial"), Diagnostic("initial_unused"))
    if scenario.initial is None:
        return
    if not (scenario.fluid or scenario.initial.fluid):
        problems.add(("transient", "initial"), "no fluid is given; add fluid here or to the network")
    for key in _OF_STEADY_FLOW:
        if getattr(scenario, key) is not None:
            message = "needs a steady flow, which a run from transient.initial lacks; give it its own case"
            problems.add((key,), message)


def check_fluids(scenario: Scenario, broken: set[Key], problems: Problems) -> None:
    """Build each fluid, and check that the rates are stated in a way that suits it."""
    from sim.fluid.load import build_fluid

    def built(spec: Any, key: Key) -> Any:
        try:
            return build_fluid(spec)
        except ValueError as fault:
            problems.add(key, str(fault).removeprefix("fluid: "))
            return None

    inlets = {name: node for name, node in scenario.nodes.items() if isinstance(node, Source | Reservoir)}
    shared = built(scenario.fluid, ("fluid",)) if scenario.fluid else None
    fluids = {
        name: built(node.fluid, ("nodes", name, "fluid")) if node.fluid else shared
        for name, node in inlets.items()
    }
    bare = [name for name, node in inlets.items() if not (node.fluid or getattr(node, "injector", False))]
    if bare and scenario.fluid is None and ("fluid",) not in broken:
        problems.add(
            ("nodes", bare[0]), f"no fluid is given for {listed(bare)}; add fluid to the network or the node"
        )
    for name, link in scenario.links.items():
        if isinstance(link, Pipe) and link.gas_lift and link.gas_lift.fluid:
            built(link.gas_lift.fluid, ("links", name, "gas_lift", "fluid"))
    starts = {("links", name): getattr(link, "initial", None) for name, link in scenario.links.items()}
    for key, initial in [*starts.items(), (("transient",), scenario.initial)]:
        if initial and initial.fluid:
            built(initial.fluid, (*key, "initial", "fluid"))
    # What reaches a sink is known before solving only where one fluid enters.
    entering = {id(fluid): fluid for fluid in fluids.values()}
    for name, node in scenario.nodes.items():
        fluid = (
            next(iter(entering.values()))
            if isinstance(node, Sink) and len(entering) == 1
            else fluids.get(name)
        )
        if fluid is None or getattr(node, "injector", False):
            continue
        if rates := getattr(node, "rates", None):
            try:
                fluid.flows(**rates)
            except ValueError as fault:
                problems.add(("nodes", name, next(iter(rates))), str(fault))
        elif fluid.stream is None:
            problems.add(
                ("nodes", name), "its rate is solved for, so its fluid must fix the ratio of gas to liquid"
            )


def check_size(scenario: Scenario, graph: nx.MultiDiGraph, problems: Problems) -> None:
    specs = (spec for *_, spec in graph.edges(data="spec") if isinstance(spec, Pipe))
    cells = sum(spec.cells or _FEWEST_CELLS for spec in specs)
    if cells > limits.CELLS:
        problems.add(("links",), f"{cells:,} cells is over the limit of {limits.CELLS:,}; ask for fewer")
    elif (run := scenario.transient) and cells * run.duration / run.output_every > limits.OUTPUT_VALUES:
        message = f"cells times output times is over the limit of {limits.OUTPUT_VALUES:,}; lengthen it"
        problems.add(("transient", "output_every"), message)


def check_studies(scenario: Scenario, graph: nx.MultiDiGraph, problems: Problems) -> None:
    """Check the nodes that studies name. A study adds checks of its own with a method `problems(graph)`."""
    for name, study in scenario:
        for key in _NODE_KEYS:
            if (node := getattr(study, key, None)) is not None and node not in graph:
                problems.add((name, key), f"there is no node {node!r}{suggestion(node, graph)}")
        for key, message in study.problems(graph) if hasattr(study, "problems") else ():
            problems.add((name, key), message)
