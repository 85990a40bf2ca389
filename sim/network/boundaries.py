"""What enters or leaves the network at each node."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np

from sim._constants import STANDARD_TEMPERATURE
from sim.equipment.nodes.boundary import PRODUCER, Role, role_of
from sim.fluid.fluid import Fluid
from sim.fluid.load import build_fluid
from sim.fluid.models.base import MOLES_PER_SM3
from sim.fluid.stream import Stream

RATE_KEYS = (
    "oil_rate",
    "liquid_rate",
    "gas_rate",
    "water_rate",
    "wellstream_rate",
    "mass_rate",
    "gas_mass_rate",
    "liquid_mass_rate",
)


@dataclass(frozen=True)
class MeshNode:
    """A node of the graph, or a gas-lift point, which has its link's name.

    A node with no feed of its own holds the network's usual one, which is what flows back out of a separator.
    """

    name: str
    kind: str
    spec: Any
    elevation: float
    fluid: Fluid
    stream: Stream
    temperature: float
    pressure: float | None = None
    rates: Mapping[str, float] = field(default_factory=dict)

    @property
    def role(self) -> Role:
        return role_of(self.kind, self.spec, bool(self.rates))

    @property
    def event_target(self) -> tuple[str, str]:
        """The group in which events name it, and the prefix of its keys there."""
        return ("links", "gas_lift.") if self.kind == "gas_lift" else ("nodes", "")

    @property
    def supply(self) -> float:
        """The kg/s that it is set to feed."""
        return sum(self.fluid.flows(**self.rates)) if self.rates and self.role.feeds else 0.0


def rate_per_kilogram(key: str, fluid: Fluid, makeup: np.ndarray) -> Any:
    """How much of a rate key's quantity is in a kilogram of each stream; never quite zero."""
    gas, oil, aqueous = fluid.standard_rates(*makeup.T)
    stock = fluid.kind.stock
    vapour = oil * stock.oil_density / stock.oil_molar_mass / MOLES_PER_SM3 if stock.oil_molar_mass else 0.0
    amounts = {
        "oil_rate": oil,
        "liquid_rate": oil + aqueous,
        "gas_rate": gas,
        "water_rate": aqueous,
        "wellstream_rate": gas + vapour,
        "mass_rate": 1.0,
        "gas_mass_rate": gas * stock.gas_density,
        "liquid_mass_rate": 1.0 - gas * stock.gas_density,
    }
    return np.maximum(amounts[key], 1.0e-12)


def rates_of(spec: Any) -> dict[str, float]:
    """The rate keys that a source, sink or gas-lift point gives."""
    given = vars(spec)
    return {key: given[key] for key in RATE_KEYS if given.get(key) is not None}


def graph_nodes(graph: nx.MultiDiGraph) -> list[MeshNode]:
    """The graph's nodes, in order."""
    feeds = {
        name: _feed(name, data)
        for name, data in graph.nodes(data=True)
        if data["type"] in ("source", "reservoir") and data["fluid"] is not None
    }
    if feeds:
        usual = max(feeds.values(), key=_importance)
        fluid, stream, temperature = usual.fluid, usual.stream, usual.temperature
    else:
        fluid = build_fluid(graph.graph["fluid"])
        stream = fluid.stream or Stream(0.0, 0.0)
        ambients = [
            spec.ambient[0] for *_, spec in graph.edges(data="spec") if getattr(spec, "ambient", None)
        ]
        temperature = min(ambients, default=STANDARD_TEMPERATURE)
    return [
        feeds.get(name)
        or MeshNode(
            name,
            data["type"],
            data["spec"],
            data["elevation"],
            fluid,
            stream,
            vars(data["spec"]).get("temperature", temperature),
            vars(data["spec"]).get("pressure"),
            rates_of(data["spec"]),
        )
        for name, data in graph.nodes(data=True)
    ]


def _importance(node: MeshNode) -> tuple[float, ...]:
    """An order of the feeds that does not depend on their names or places in the file."""
    return node.role == PRODUCER, node.supply, node.pressure or 0.0, node.temperature, node.stream.stock_gas


def _feed(name: str, data: dict[str, Any]) -> MeshNode:
    spec, fluid = data["spec"], build_fluid(data["fluid"])
    rates = rates_of(spec)
    stream = fluid.stream or Stream(0.0, 0.0)
    if rates:
        # A source that is shut still holds its own fluid, which the keys that it gives describe.
        flows = fluid.flows(**(rates if any(rates.values()) else dict.fromkeys(rates, 1.0)))
        stream = Stream.of(np.array(flows) / sum(flows))
    return MeshNode(
        name,
        data["type"],
        spec,
        data["elevation"],
        fluid,
        stream,
        spec.temperature,
        spec.pressure,
        rates,
    )


def lift_node(link: str, spec: Any, lifted: Fluid, elevation: float, ambient: float) -> MeshNode:
    """Where lift gas enters a link. By default it is the produced gas, as warm as the surroundings."""
    fluid = lifted.lift_gas() if spec.fluid is None else build_fluid(spec.fluid)
    stream = fluid.stream or Stream(1.0, 0.0)
    rates = rates_of(spec)
    if fluid.stream is None and "mass_rate" in rates:
        rates = {"gas_mass_rate": rates["mass_rate"]}
    temperature = spec.temperature or ambient
    return MeshNode(link, "gas_lift", spec, elevation, fluid, stream, temperature, None, rates)
