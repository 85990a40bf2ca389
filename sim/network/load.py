"""`load`: from a file, a mapping or a networkx graph to a checked case."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from sim.case.document import Document, read_document
from sim.case.problems import Key, Problems
from sim.case.readers.text import shown
from sim.case.schema.fluids import TableFluid, with_tables_packed
from sim.case.schema.pipes import ProfileFile, SurveyFile
from sim.case.schema.scenario import Scenario
from sim.case.validation import validate
from sim.case.writing import self_contained, write_case
from sim.errors import CaseError
from sim.network import checks
from sim.network.events import resolve_events
from sim.network.graph import build_graph, orient_surveys, walk_elevations
from sim.network.mesh.build import Mesh, build_mesh


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """A checked case. It does not change: `replace` gives a new one.

    `graph` is a ``networkx.MultiDiGraph`` keyed by link name. `source` names the case in messages.
    """

    scenario: Scenario
    graph: nx.MultiDiGraph
    source: str
    warnings: tuple[str, ...]
    _document: Document
    _tables: "_Tables"

    @property
    def resolved(self) -> dict[str, Any]:
        """The case as one mapping that loads as it is: overrides applied, and tables written in."""
        return self_contained(self._document.data, self.scenario, self._tables.used)

    @cached_property
    def _mesh(self) -> Mesh:
        return build_mesh(self.graph)

    @cached_property
    def _json(self) -> str:
        return json.dumps(self.resolved)

    def replace(self, changes: Mapping[str, Any]) -> "Case":
        """A copy with values changed, as by ``set``: ``case.replace({"nodes.SEP.pressure": "25 bara"})``."""
        problems = Problems(self.source)
        return _checked(self._document.with_changes(changes, problems), problems, self._tables)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the case as one YAML file. A .tab or restart file stays outside it, named by its path."""
        write_case(self.resolved, Path(path), self._tables.fluid_files)

    def __repr__(self) -> str:
        return f"<Case {self.source}: {len(self.graph)} nodes, {self.graph.number_of_edges()} links>"


def load(case: str | os.PathLike[str] | Mapping[str, Any] | nx.DiGraph | Case) -> Case:
    """Read and check a scenario or a network. Raises CaseError, listing every problem that it finds."""
    if isinstance(case, Case):
        return case
    given: Any = _as_mapping(case) if isinstance(case, nx.Graph) else case
    if isinstance(given, str | os.PathLike):
        given = Path(os.path.abspath(os.path.expanduser(given)))
    elif not isinstance(given, Mapping):
        raise CaseError(f"a case is a path, a mapping or a networkx graph, not a {type(given).__name__}")
    problems = Problems(shown(given) if isinstance(given, Path) else "case")
    return _checked(read_document(given, problems), problems, _Tables())


def _checked(document: Document, problems: Problems, earlier: "_Tables") -> Case:
    """Run every check that the faults found so far leave meaningful."""
    problems.places = document.places
    tables = _Tables(dict(earlier.known), dict(earlier.fluid_files))

    def read(key: Key, source: Any, *arguments: Any) -> tuple[np.ndarray, np.ndarray] | None:
        return tables.read(key, source, arguments, problems)

    scenario, broken = validate(document, problems)
    joined = checks.check_ends(document.data, problems)
    graph = build_graph(scenario, broken, read, problems)
    checks.check_fluids(scenario, broken, problems)
    checks.check_size(scenario, graph, problems)
    if (
        joined
        and not any(key[0] in ("nodes", "links") for key in broken)
        and checks.check_connected(graph, problems)
    ):
        checks.check_initial(scenario, problems)
        checks.check_boundaries(scenario, problems)
        orient_surveys(graph, problems)
        walk_elevations(graph, problems)
        if scenario.transient:
            scenario = scenario.model_copy(
                update={"transient": resolve_events(scenario.transient, graph, read, problems)}
            )
        checks.check_studies(scenario, graph, problems)
    problems.raise_if_any()
    inner = (getattr(link, key, None) for link in scenario.links.values() for key in ("gas_lift", "initial"))
    holders = (scenario, *scenario.nodes.values(), *inner, scenario.initial)
    fluids = (getattr(holder, "fluid", None) for holder in holders)
    tables.fluid_files |= {
        spec.packed: spec.file for spec in fluids if isinstance(spec, TableFluid) and spec.file
    }
    document = Document(with_tables_packed(document.data, scenario), document.places, document.folder)
    return Case(scenario, _frozen(graph), problems.source, problems.grouped_warnings(), document, tables)


def _frozen(graph: nx.MultiDiGraph) -> nx.MultiDiGraph:
    """A case keeps its mesh, so an edit to its graph must fail and not be ignored."""
    for *_, geometry in graph.edges(data="geometry"):
        for array in geometry or ():
            array.flags.writeable = False
    return nx.freeze(graph)


@dataclass
class _Tables:
    """The table files that have been read, by their specs, and the columns that each key of the case uses."""

    known: dict[Any, Any] = field(default_factory=dict)
    # The file of each packed .tab, so that a saved case can name it again.
    fluid_files: dict[str, Path] = field(default_factory=dict)
    used: dict[Key, tuple[np.ndarray, np.ndarray]] = field(default_factory=dict)

    def read(
        self, key: Key, source: Any, arguments: tuple[Any, ...], problems: Problems
    ) -> tuple[np.ndarray, np.ndarray] | None:
        from sim.case.readers.spreadsheet.rows import read_profile, read_series, read_survey

        readers: dict[type, Any] = {ProfileFile: read_profile, SurveyFile: read_survey}
        if (source, arguments) not in self.known:
            try:
                self.known[source, arguments] = readers.get(type(source), read_series)(source, *arguments)
            except CaseError as fault:
                problems.add(key, str(fault))
                return None
        first, second, warnings = self.known[source, arguments]
        for warning in warnings:
            problems.warn(key, warning)
        self.used[key] = first, second
        return first, second


def _as_mapping(graph: nx.Graph) -> dict[str, Any]:
    """Attributes are the keys of a case file. A link is named by its key, its `name`, or else its ends."""
    if not graph.is_directed():
        raise CaseError("case: use a DiGraph or a MultiDiGraph, whose edges say which end is `from`")
    if any("spec" in data for _, data in graph.nodes(data=True)):
        raise CaseError("case: this is the graph of a loaded case; pass the case, or change it with replace")
    edges = (
        graph.edges(keys=True, data=True)
        if graph.is_multigraph()
        else ((u, v, 0, d) for u, v, d in graph.edges(data=True))
    )
    links: dict[str, Any] = {}
    for start, end, key, data in edges:
        name = str(
            data.get("name", key if isinstance(key, str) else f"{start}-{end}" + (f"-{key}" if key else ""))
        )
        if name in links:
            raise CaseError(f"case: two edges are named {name!r}; give each its own key or name")
        links[name] = {"from": str(start), "to": str(end)} | {k: v for k, v in data.items() if k != "name"}
    shared = {key: value for key, value in graph.graph.items() if key != "name"}
    return shared | {"nodes": dict(graph.nodes(data=True)), "links": links}
