"""A riser's network at another operating point."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sim.errors import SolverError
from sim.network.load import Case
from sim.network.mesh.build import Mesh, build_mesh
from sim.steady.solve import solve_steady
from sim.studies.operating import held
from sim.studies.risers.shape import Riser, chokes_of, outlet_path, riser_at
from sim.studies.upstream import Upstream
from sim.studies.variations import volumes_of, with_lift, with_links, with_nodes


class Setting(NamedTuple):
    """How an operating point differs from the case. A multiple or a water cut holds the wells' rates."""

    gas: float | None = None  # multiples of the feeds' standard rates
    liquid: float | None = None
    water_cut: float | None = None
    opening: float | None = None
    lift_gas: float | None = None  # Sm3/s into the riser
    separator_pressure: float | None = None


class System:
    """A case with the riser under study, its choke and its separator."""

    def __init__(self, case: Case, riser: str) -> None:
        assert case.scenario.stability is not None
        self.case, self.spec = case, case.scenario.stability
        self.steady = solve_steady(case._mesh, "mechanistic")
        self.view, mesh = Upstream(self.steady), self.steady.mesh
        self.riser = riser_at(self.view, mesh.link_index(riser))
        valves = [
            mesh.links[mesh.branches["link"][branch]].name for branch in chokes_of(self.view, self.riser)
        ]
        self.choke = self.spec.choke or next(iter(valves), None)
        outlet = int(self.view.target[[*self.riser.branches, *outlet_path(self.view, self.riser)][-1]])
        self.separator = outlet if mesh.nodes[outlet].kind == "separator" else None
        self._edges = {edge[2]: edge for edge in case.graph.edges(keys=True)}

    @cached_property
    def rates(self) -> tuple[float, float, float]:
        """The standard gas, oil and water that the feeds send up the riser. Lift gas is not counted."""
        nodes, none = self.steady.mesh.nodes, np.zeros(len(self.view.volume))
        supply = np.maximum(self.steady.nodes["supply"], 0.0) * [node.kind != "gas_lift" for node in nodes]
        volumes = np.array([volumes_of(node) for node in nodes]).T * supply
        gas, oil, water = (float(self.view.gathered(none, each)[self.riser.branches[0]]) for each in volumes)
        return gas, oil, water

    @property
    def lift_gas(self) -> float:
        """The Sm3/s of lift gas that the case gives the riser."""
        points = [
            node
            for node in self.steady.mesh.nodes
            if node.kind == "gas_lift" and node.name == self.riser.name
        ]
        return float(sum(node.supply * volumes_of(node)[0] for node in points))

    def mesh(self, setting: Setting, refinement: int = 1) -> Mesh:
        graph = self.case.graph
        if setting.opening is not None:
            graph = with_links(graph, [self._edges[self.choke]], opening=setting.opening)
        if setting.lift_gas is not None:
            graph = with_lift(graph, self._edges[self.riser.name], setting.lift_gas)
        mesh = (
            self.steady.mesh
            if graph is self.case.graph and refinement == 1
            else build_mesh(graph, refinement)
        )
        # A separator whose pressure is solved for keeps the pressure that was found.
        solved = any(node.kind == "separator" and node.pressure is None for node in mesh.nodes)
        if solved or setting[:3] != (None, None, None):
            mesh = held(mesh, self.steady, setting.gas or 1.0, setting.liquid or 1.0, setting.water_cut)
        if setting.separator_pressure is not None and self.separator is not None:
            outlet = replace(mesh.nodes[self.separator], pressure=setting.separator_pressure)
            mesh = with_nodes(mesh, {self.separator: outlet})
        return mesh

    def solve(self, setting: Setting, refinement: int = 1) -> tuple[Upstream, Riser] | None:
        """The steady state and the riser in it. None if there is no such state, or no flow up the riser."""
        try:
            steady = solve_steady(self.mesh(setting, refinement), "mechanistic")
        except SolverError:
            return None
        view = Upstream(steady, self.case.scenario.screening.void)
        riser = riser_at(view, self.riser.link)
        return (view, riser) if riser.upward and steady.streams["rate"][riser.branches[0]] > 0.0 else None
