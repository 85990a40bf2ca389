"""The scenario key `slug_catcher`."""

from collections.abc import Iterator
from math import pi, radians, tan
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from sim.case.schema.pipes import Bore
from sim.case.schema.quantities import (
    Angle,
    Duration,
    Fraction,
    Length,
    Name,
    NotNegative,
    Number,
    Positive,
    Spec,
    Velocity,
    Volume,
    VolumeRate,
)
from sim.case.schema.studies.stability import Parallel

if TYPE_CHECKING:
    import networkx as nx

Cause = Literal["hydrodynamic", "terrain", "ramp_up", "pigging", "restart"]
MOST_RATES = 50


class Vessel(Spec):
    """A horizontal vessel. `highest_level` is a share of its diameter."""

    souders_brown: Annotated[Velocity, Positive] = 0.12
    length_over_diameter: Annotated[Number, Field(ge=1)] = 4.0
    highest_level: Annotated[Fraction, Field(gt=0, lt=1)] = 0.8


class Fingers(Spec):
    """A finger catcher: parallel pipes that slope down from the inlet."""

    diameter: Bore = 1.0
    slope: Angle = radians(1.0)
    longest: Annotated[Length, Positive] = 200.0

    @field_validator("slope")
    @classmethod
    def _gentle(cls, slope: float) -> float:
        if not 0.0 < slope <= pi / 12.0 * (1.0 + 1.0e-9):
            raise ValueError(
                "fingers fall by more than 0 and at most 15 deg; give the slope as a positive angle"
            )
        return slope

    @property
    def wedge(self) -> float:
        """The length of pipe that equals the gas space over a level at the floor of the inlet."""
        return 0.5 * self.diameter / tan(self.slope)

    @model_validator(mode="after")
    def _holds_liquid(self) -> Self:
        if self.longest <= 2.0 * self.wedge:
            raise ValueError(
                f"a finger must fall by more than its bore: at this slope, longest must be "
                f"above {2.0 * self.wedge:.3g} m"
            )
        return self


class TradeOffs(Parallel):
    """The ramp times and pigging intervals at which to run a transient for its surge."""

    ramp_times: tuple[Annotated[Duration, NotNegative], ...] = ()
    pigging_intervals: tuple[Annotated[Duration, Positive], ...] = ()

    @model_validator(mode="after")
    def _some_curve(self) -> Self:
        if not (self.ramp_times or self.pigging_intervals):
            raise ValueError(
                "give ramp_times, pigging_intervals or both, such as ramp_times: [0 h, 2 h, 8 h]"
            )
        return self


class SlugCatcher(Spec):
    """Size a vessel at a separator, whose liquid drains at an actual volume rate."""

    node: Name
    drain_rate: Annotated[VolumeRate, NotNegative]
    margin: Fraction = 0.2
    residence_time: Annotated[Duration, NotNegative] = 180.0
    causes: Annotated[tuple[Cause, ...], Field(min_length=1)] | None = None
    # The lowest rate that the line runs at for long, as a share of the design rate.
    turndown: Annotated[Fraction, Field(gt=0)] | None = None
    # The time between routine pigs, where the transient does not repeat one.
    pigging_interval: Annotated[Duration, Positive] | None = None
    # More shares of the design rate at which to tabulate the inventory and the quick surges.
    rates: Annotated[tuple[Annotated[Fraction, Field(gt=0)], ...], Field(max_length=MOST_RATES)] = ()
    # The liquid capacity of an existing catcher.
    volume: Annotated[Volume, Positive] | None = None
    vessel: Vessel = Field(default_factory=Vessel)
    fingers: Fingers = Field(default_factory=Fingers)
    trade_offs: TradeOffs | None = None

    def problems(self, graph: "nx.MultiDiGraph") -> Iterator[tuple[str, str]]:
        """Each key that does not suit the network, with the fix. Loading calls this."""
        if self.node in graph and (kind := graph.nodes[self.node]["type"]) != "separator":
            yield "node", f"{self.node} is a {kind}; name the separator that the liquid arrives at"
