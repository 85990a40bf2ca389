"""The schema of nodal analysis."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, TypeVar

from pydantic import AfterValidator, Field

from sim.case.paths import feeds_of, is_outlet, upstream_of, well_path
from sim.case.schema.quantities import (
    Count,
    Fraction,
    GasOilRatio,
    Length,
    Name,
    NotNegative,
    Positive,
    Pressure,
    Spec,
    StandardGasRate,
)

if TYPE_CHECKING:
    import networkx as nx

T = TypeVar("T")


def _ascending(values: tuple[float, ...]) -> tuple[float, ...]:
    if any(later <= earlier for earlier, later in pairwise(values)):
        raise ValueError("list the values in rising order, each once")
    return values


Axis = Annotated[tuple[T, ...], AfterValidator(_ascending)]


class Sensitivities(Spec):
    """Values to try for a single well, one parameter at a time."""

    tubing_diameter: Axis[Annotated[Length, Positive]] = ()
    gas_liquid_ratio: Axis[Annotated[GasOilRatio, NotNegative]] = ()
    lift_gas_rate: Axis[Annotated[StandardGasRate, NotNegative]] = ()
    wellhead_pressure: Axis[Pressure] = ()
    water_cut: Axis[Fraction] = ()
    reservoir_pressure: Axis[Pressure] = ()


class Nodal(Spec):
    """Inflow and outflow curves at a node, and where they cross."""

    node: Name
    points: Annotated[Count, Field(ge=8, le=500)] = 30
    sensitivities: Sensitivities = Sensitivities()

    def problems(self, graph: "nx.MultiDiGraph") -> Iterator[tuple[str, str]]:
        """Each key that does not suit the network, with the fix. Loading calls this."""
        if self.node not in graph:
            return
        feeds = feeds_of(graph, upstream_of(graph, self.node))
        outlets = [spec for _, spec in graph.nodes(data="spec") if is_outlet(spec)]
        if not outlets or any(spec.pressure is None for spec in outlets):
            yield "node", "nodal analysis needs a separator or an injector, and a pressure at each"
        elif not feeds:
            yield (
                "node",
                f"name a node that all the flow of a reservoir or pressure inlet passes, not {self.node}",
            )
        elif any(values for _, values in self.sensitivities):
            yield from self._sensitivity_problems(graph, feeds)

    def _sensitivity_problems(self, graph: "nx.MultiDiGraph", feeds: list[str]) -> Iterator[tuple[str, str]]:
        if len(feeds) > 1 or graph.nodes[feeds[0]]["type"] != "reservoir":
            yield (
                "sensitivities",
                "these are for one well; name a node between its reservoir and its manifold",
            )
            return
        path, asked = well_path(graph, feeds[0]), self.sensitivities
        if path.wellhead is None:
            if asked.tubing_diameter or asked.lift_gas_rate or asked.wellhead_pressure:
                yield "sensitivities", f"no link of type well leads from {feeds[0]}"
        elif asked.wellhead_pressure and not {self.node, feeds[0]} <= upstream_of(graph, path.wellhead):
            yield "sensitivities", f"wellhead_pressure needs a node at or below the wellhead, {path.wellhead}"
