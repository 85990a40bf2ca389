"""Changed copies of a network, for studies that solve one well many times."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from sim.case.paths import Edge
from sim.case.schema.pipes import GasLift
from sim.errors import CaseError, SolverError
from sim.network.boundaries import MeshNode
from sim.network.mesh.build import Mesh
from sim.steady.solution import Solution
from sim.steady.solve import solve_steady


def try_solve(mesh: Mesh, *, warn: bool = True) -> Solution | None:
    """The steady state, or None where there is none: a curve runs on past rates that a line cannot carry."""
    try:
        return solve_steady(mesh, warn=warn)
    except SolverError:
        return None


def with_links(graph: nx.MultiDiGraph, edges: Collection[Edge], **keys: Any) -> nx.MultiDiGraph:
    """A graph in which these links have other values, in SI."""
    changed = graph.copy()
    for edge in edges:
        changed.edges[edge]["spec"] = graph.edges[edge]["spec"].model_copy(update=keys)
    return changed


def with_lift(graph: nx.MultiDiGraph, edge: Edge, gas_rate: float) -> nx.MultiDiGraph:
    """A graph with this much lift gas, in Sm3/s, at a link's own injection point or else at its bottom."""
    lift = graph.edges[edge]["spec"].gas_lift or GasLift.model_construct()
    return with_links(
        graph, [edge], gas_lift=lift.model_copy(update={"gas_rate": gas_rate, "mass_rate": None})
    )


def with_nodes(mesh: Mesh, changed: Mapping[int, MeshNode]) -> Mesh:
    return replace(mesh, nodes=tuple(changed.get(number, node) for number, node in enumerate(mesh.nodes)))


def as_source(node: MeshNode, mass_rate: float, pressure: float | None = None) -> MeshNode:
    """A node that feeds its own fluid at a set rate."""
    return replace(node, kind="source", rates={"mass_rate": mass_rate}, pressure=pressure)


def as_separator(node: MeshNode, pressure: float | None) -> MeshNode:
    """A node that takes whatever arrives. With no pressure, that is solved for."""
    return replace(node, kind="separator", rates={}, pressure=pressure)


def volumes_of(node: MeshNode) -> np.ndarray:
    """The Sm3 of gas, oil and water in a kilogram of a node's own fluid."""
    return np.array(node.fluid.standard_rates(*node.stream.makeup))


def recombined(node: MeshNode, gas: float, oil: float, water: float) -> MeshNode:
    """A node whose fluid is its own gas, oil and water in other proportions, by standard volume."""
    stock = node.fluid.kind.stock
    if stock.stock_oil_in_gas or stock.stock_gas_in_oil or not gas + oil + water > 0.0:
        raise CaseError(
            f"nodes.{node.name}: its fluid has no separate gas and oil to recombine; use black_oil"
        )
    stream = stock.stream(gas, oil, water)
    return replace(node, fluid=replace(node.fluid, stream=stream), stream=stream)


def part_of(mesh: Mesh, names: Collection[str]) -> Mesh:
    """These nodes and the links among them, cut into the same cells."""
    start, end = mesh.branches["start"], mesh.branches["end"]
    inside = np.array([node.kind != "gas_lift" and node.name in names for node in mesh.nodes])
    kept = [inside[start[link.branches[0]]] and inside[end[link.branches[-1]]] for link in mesh.links]
    branch_kept = np.array(kept)[mesh.branches["link"]]
    inside[start[branch_kept]] = True
    cell_kept = branch_kept[mesh.cells["branch"]]
    # Each kept item's new number is the count of those kept before it.
    node_at, link_at, branch_at, cell_at = (
        np.append(0, np.cumsum(mask)) for mask in (inside, kept, branch_kept, cell_kept)
    )
    branches, cells = mesh.branches[branch_kept], mesh.cells[cell_kept]
    for field, renumbered in (
        ("start", node_at),
        ("end", node_at),
        ("link", link_at),
        ("first_cell", cell_at),
    ):
        branches[field] = renumbered[branches[field]]
    cells["branch"] = branch_at[cells["branch"]]
    links = tuple(
        replace(
            link,
            branches=range(branch_at[link.branches.start], branch_at[link.branches.stop]),
            cells=slice(cell_at[link.cells.start], cell_at[link.cells.stop]),
        )
        for link, keep in zip(mesh.links, kept, strict=True)
        if keep
    )
    nodes = tuple(node for node, keep in zip(mesh.nodes, inside, strict=True) if keep)
    return replace(
        mesh, nodes=nodes, links=links, branches=branches, cells=cells, devices=mesh.devices[branch_kept]
    )
