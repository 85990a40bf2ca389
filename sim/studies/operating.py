"""A case at other operating points: as its events leave it, or with its feeds held at other rates."""

from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from sim.network.boundaries import MeshNode
from sim.network.load import Case
from sim.network.mesh.build import Mesh
from sim.steady.solution import Solution
from sim.studies.variations import as_source, recombined, volumes_of, with_nodes


def graph_at(case: Case, time: float, *, after: bool) -> nx.MultiDiGraph:
    """The network with the settings that it has just before, or just after, a time in its transient."""
    from sim.studies.stages import holder, signals

    graph = case.graph.copy()
    for target, signal in signals(case).items():
        data = holder(graph, target)
        data["spec"] = _with_key(data["spec"], target[2], signal(time, after))
    return graph


def _with_key(spec: Any, path: str, value: float) -> Any:
    key, _, rest = path.partition(".")
    return spec.model_copy(update={key: _with_key(getattr(spec, key), rest, value) if rest else value})


def feeds(steady: Solution) -> list[int]:
    """The sources and wells that produce."""
    producing = steady.nodes["supply"] > 0.0
    return [
        n for n, node in enumerate(steady.mesh.nodes) if node.kind in ("source", "reservoir") and producing[n]
    ]


def standard_rates(steady: Solution) -> np.ndarray:
    """The Sm3/s of gas, oil and water that the sources and wells produce together."""
    nodes, supply = steady.mesh.nodes, steady.nodes["supply"]
    return sum((supply[number] * volumes_of(nodes[number]) for number in feeds(steady)), np.zeros(3))


def held(
    mesh: Mesh, steady: Solution, gas: float = 1.0, liquid: float = 1.0, water_cut: float | None = None
) -> Mesh:
    """A mesh whose feeds are set to multiples of their standard gas and liquid rates in `steady`.

    A well is held at its rate, as its choke would hold it. With a `water_cut`, each oil keeps its gas.
    Customers draw in step with the liquid's multiple, and lift gas is left as it is.
    """
    changed = {}
    for number, node in enumerate(steady.mesh.named_nodes):
        found = steady.nodes[number]
        if node.kind == "separator":
            changed[number] = replace(mesh.nodes[number], pressure=float(found.pressure))
        elif node.kind == "sink":
            changed[number] = replace(node, rates={key: liquid * rate for key, rate in node.rates.items()})
        elif node.kind in ("source", "reservoir") and found.supply >= 0.0:
            changed[number] = _feed(node, float(found.supply), gas, liquid, water_cut)
    return with_nodes(mesh, changed)


def _feed(node: MeshNode, rate: float, gas: float, liquid: float, water_cut: float | None) -> MeshNode:
    if (gas == liquid and water_cut is None) or rate == 0.0:
        return as_mass_source(node, gas * rate)
    volumes = rate * volumes_of(node) * [gas, liquid, liquid]
    if water_cut is not None and volumes[1] > 0.0:
        total = volumes[1] + volumes[2]
        volumes[:2] *= (1.0 - water_cut) * total / volumes[1]
        volumes[2] = water_cut * total
    changed = recombined(node, *volumes)
    return as_mass_source(changed, float(volumes.sum() / volumes_of(changed).sum()))


def as_mass_source(node: MeshNode, rate: float) -> MeshNode:
    """A source of the node's present mixture, even if its fluid leaves the mixture to the rate keys."""
    return as_source(replace(node, fluid=replace(node.fluid, stream=node.stream)), rate)
