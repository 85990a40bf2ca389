"""The scenario key `stability`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from sim.case.problems import suggestion
from sim.case.schema.quantities import Count, Fraction, Name, Number, Positive, Spec

if TYPE_CHECKING:
    import networkx as nx

Remedy = Literal["rate", "choke", "lift_gas", "separator_pressure"]
Multiple = Annotated[Number, Positive]


class Parallel(Spec):
    """Where a study's transients run: on so many local cores, or on a dask cluster. By default, all cores."""

    workers: Count | None = None
    scheduler: str | None = None

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if self.workers is not None and self.scheduler is not None:
            raise ValueError("give workers or scheduler, not both: a cluster uses all its workers")
        return self


class Envelope(Spec):
    """A map of stability, whose boundary is sought at each `liquid` multiple or each of the `water_cuts`."""

    axes: Literal["rates", "water_cut"] = "rates"
    liquid: Annotated[tuple[Multiple, ...], Field(min_length=2)] = (0.25, 0.5, 1.0, 2.0, 4.0)
    water_cuts: Annotated[tuple[Annotated[Fraction, Field(lt=1)], ...], Field(min_length=2)] = (
        0.0,
        0.3,
        0.6,
        0.8,
    )

    @model_validator(mode="after")
    def _own_lines(self) -> Self:
        used, unused = ("liquid", "water_cuts") if self.axes == "rates" else ("water_cuts", "liquid")
        if unused in self.model_fields_set:
            raise ValueError(f"{unused} has no use with axes: {self.axes}; give {used}, or change axes")
        if len(set(getattr(self, used))) < len(getattr(self, used)):
            raise ValueError(f"{used} holds a value twice")
        return self


class Stability(Parallel):
    """Find by transients where a riser slugs, and what stops it."""

    riser: Name | None = None
    # The swing at the base that counts as slugging, as a share of the riser's liquid head.
    swing_limit: Annotated[Fraction, Field(ge=0.02, le=0.5)] = 0.05
    remedies: tuple[Remedy, ...] | None = None
    # The share of the case's rates at which the remedies are sought.
    turndown: Annotated[Fraction, Positive] = 1.0
    choke: Name | None = None
    envelope: Envelope | None = None

    def problems(self, graph: "nx.MultiDiGraph") -> Iterator[tuple[str, str]]:
        """Each key that does not suit the network, with the fix. Loading calls this."""
        kinds = {name: kind for *_, name, kind in graph.edges(keys=True, data="type")}
        for key, wanted in (("riser", ("riser",)), ("choke", ("choke", "valve"))):
            names = [name for name, kind in kinds.items() if kind in wanted]
            if (given := getattr(self, key)) is not None and given not in names:
                yield key, f"there is no {key} {given!r}{suggestion(given, names)}"
            elif not names and key == "riser":
                yield key, "the network has no link of type riser; add one, or remove `stability`"
            elif not names and "choke" in (self.remedies or ()):
                yield "remedies", "the network has no choke; add one after the riser, or remove this remedy"
        models = {fluid.model for _, fluid in graph.nodes(data="fluid") if fluid is not None}
        if self.envelope is not None and (fixed := models - {"black_oil", "simple"}):
            yield (
                "envelope",
                f"an envelope changes the feed's make-up, which a {fixed.pop()} fluid fixes; use "
                "black_oil, or remove `envelope` and keep the remedies",
            )
