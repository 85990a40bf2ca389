"""The schema of a lift table for a reservoir simulator."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import model_validator

from sim.case.paths import feeds_of, upstream_of, well_path
from sim.case.schema.quantities import (
    Count,
    Fraction,
    GasOilRatio,
    Length,
    Name,
    NotNegative,
    Number,
    Positive,
    Pressure,
    Quantity,
    Spec,
    StandardGasRate,
    StandardLiquidRate,
)
from sim.case.schema.studies.nodal import Axis

if TYPE_CHECKING:
    import networkx as nx

LiquidGasRatio = Annotated[float, Quantity("liquid-gas ratio", "Sm3/Sm3", "liquid/gas"), NotNegative]

RATE_KEYS = ("liquid_rate", "oil_rate", "gas_rate")
WATER_KEYS = ("water_cut", "water_oil_ratio", "water_gas_ratio")
GAS_KEYS = ("gas_oil_ratio", "gas_liquid_ratio", "oil_gas_ratio")


class Vfp(Spec):
    """Bottom-hole pressure at `node` over five axes. An axis that is left out has the well's own value."""

    node: Name
    wellhead: Name | None = None
    table_number: Count = 1
    units: Literal["metric", "field"] = "metric"
    datum_depth: Length | None = None
    wellhead_pressure: Axis[Pressure]
    liquid_rate: Axis[Annotated[StandardLiquidRate, Positive]] = ()
    oil_rate: Axis[Annotated[StandardLiquidRate, Positive]] = ()
    gas_rate: Axis[Annotated[StandardGasRate, Positive]] = ()
    water_cut: Axis[Fraction] = ()
    water_oil_ratio: Axis[Annotated[Number, NotNegative]] = ()
    water_gas_ratio: Axis[LiquidGasRatio] = ()
    gas_oil_ratio: Axis[Annotated[GasOilRatio, NotNegative]] = ()
    gas_liquid_ratio: Axis[Annotated[GasOilRatio, NotNegative]] = ()
    oil_gas_ratio: Axis[LiquidGasRatio] = ()
    lift_gas_rate: Axis[Annotated[StandardGasRate, NotNegative]] = ()

    def given(self, keys: tuple[str, ...]) -> list[str]:
        """Those of these axes that have values."""
        return [key for key in keys if getattr(self, key)]

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if not self.wellhead_pressure or not self.given(RATE_KEYS):
            raise ValueError(f"give values for wellhead_pressure and for one of {', '.join(RATE_KEYS)}")
        for keys in (RATE_KEYS, WATER_KEYS, GAS_KEYS):
            if len(self.given(keys)) > 1:
                raise ValueError(f"give only one of {', '.join(keys)}")
        return self

    def top(self, graph: "nx.MultiDiGraph") -> str | None:
        """The node at which the wellhead pressure holds: by default, the top of the tubing."""
        return self.wellhead or well_path(graph, self.node).wellhead

    def problems(self, graph: "nx.MultiDiGraph") -> Iterator[tuple[str, str]]:
        """Each key that does not suit the network, with the fix. Loading calls this."""
        if self.node not in graph or (self.wellhead and self.wellhead not in graph):
            return
        if not feeds_of(graph, {self.node}):
            yield "node", f"name the reservoir at the bottom of a producing well, not {self.node}"
        elif (top := self.top(graph)) is None:
            yield "node", f"no link of type well leads from {self.node}"
        elif top == self.node or feeds_of(graph, upstream_of(graph, top)) != [self.node]:
            yield (
                "wellhead",
                f"name a node that all the flow of {self.node} passes, and that of no other well",
            )
        elif self.lift_gas_rate and well_path(graph, self.node, top).lifted is None:
            yield "lift_gas_rate", f"there is no tubing between {self.node} and {top} to lift"
