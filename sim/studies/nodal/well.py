"""One well as nodal analysis sees it, and the same well with one parameter changed."""

from dataclasses import dataclass, replace

import networkx as nx
import numpy as np

from sim.case.paths import upstream_of, well_path
from sim.equipment.nodes.inflow import inflow_rate, is_of_gas
from sim.errors import CaseError
from sim.fluid.table.grid import MIN_PRESSURE
from sim.network.boundaries import MeshNode
from sim.network.mesh.build import build_mesh
from sim.steady.passes import sandface_pressures
from sim.steady.solution import Solution
from sim.studies.nodal.curves import OneFeed
from sim.studies.variations import (
    as_separator,
    part_of,
    recombined,
    volumes_of,
    with_lift,
    with_links,
    with_nodes,
)

HIGH_MASS_FLUX = 10000.0  # kg/m2/s in the tubing; the search for the curves' last rate starts here


@dataclass(frozen=True)
class Well:
    """A reservoir in its network. The inflow relation keeps its productivity when a parameter changes."""

    graph: nx.MultiDiGraph
    reservoir: MeshNode
    inflow: np.ndarray  # one INFLOW record
    wellhead_pressure: float | None = None  # holds the wellhead, in place of the network beyond it

    @classmethod
    def of(cls, graph: nx.MultiDiGraph, steady: Solution, name: str) -> "Well":
        number = steady.mesh.node_index(name)
        return cls(graph, steady.mesh.nodes[number], steady.inflows[steady.wells == number])

    @property
    def is_gas(self) -> bool:
        return is_of_gas(self.reservoir.spec.ipr, self.inflow[0])

    def curves(self, node: str) -> OneFeed:
        name, static = self.reservoir.name, np.array([self.reservoir.pressure])
        mesh = build_mesh(self.graph)
        number = mesh.node_index(name)
        area = mesh.branches["area"][
            (mesh.branches["start"] == number) | (mesh.branches["end"] == number)
        ].sum()
        open_flow = inflow_rate(self.inflow[0], static[0], 2.0 * MIN_PRESSURE)
        mesh = with_nodes(mesh, {number: self.reservoir})
        if self.wellhead_pressure is not None:
            top = str(well_path(self.graph, name).wellhead)
            mesh = part_of(mesh, upstream_of(self.graph, top))
            number = mesh.node_index(top)
            mesh = with_nodes(mesh, {number: as_separator(mesh.nodes[number], self.wellhead_pressure)})

        def sandface(rate: float) -> float:
            found = np.empty(1)
            sandface_pressures(self.inflow, static, np.array([rate]), found)
            return float(found[0])

        return OneFeed(
            mesh, node, upstream_of(self.graph, node), name, sandface, HIGH_MASS_FLUX * area, open_flow
        )

    def changed(self, parameter: str, value: float) -> "Well":
        """The well with one of the keys of `Sensitivities` set, in SI."""
        path = well_path(self.graph, self.reservoir.name)
        if parameter == "tubing_diameter":
            return replace(self, graph=with_links(self.graph, path.tubing, diameter=value, sections=()))
        if parameter == "lift_gas_rate":
            assert path.lifted is not None
            return replace(self, graph=with_lift(self.graph, path.lifted, value))
        if parameter == "wellhead_pressure":
            return replace(self, wellhead_pressure=value)
        if parameter == "reservoir_pressure":
            return replace(self, reservoir=replace(self.reservoir, pressure=value))
        return self._remixed(parameter, value)

    def _remixed(self, parameter: str, value: float) -> "Well":
        """A new gas-liquid ratio keeps the water cut, and a new water cut the gas-oil ratio."""
        before = gas, oil, water = volumes_of(self.reservoir)
        if parameter == "gas_liquid_ratio":
            volumes = (value * (oil + water), oil, water)
        else:
            volumes = (gas * (1.0 - value), oil * (1.0 - value), oil * value)
        measured = np.array([1.0, 0.0, 0.0] if self.is_gas else [0.0, 1.0, 1.0])
        if not measured @ volumes > 0.0 or (parameter == "water_cut" and oil == 0.0):
            raise CaseError(
                f"nodal.sensitivities.{parameter}: the fluid of {self.reservoir.name} cannot be remixed to "
                f"{value:g}; give it both oil and gas, or leave this value out"
            )
        reservoir, inflow = recombined(self.reservoir, *volumes), self.inflow.copy()
        inflow["scale"] *= (measured @ before) / (measured @ volumes_of(reservoir))
        return replace(self, reservoir=reservoir, inflow=inflow)
