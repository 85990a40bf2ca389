"""The nodes of a network: where fluid enters, meets and leaves."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from sim.case.schema.equipment import Ipr
from sim.case.schema.fluids import FluidSpec
from sim.case.schema.quantities import (
    MassRate,
    NotNegative,
    Pressure,
    Spec,
    StandardGasRate,
    StandardLiquidRate,
    Temperature,
    Volume,
)

# The only rates that may be given together. Each pair sets its own ratio of gas to liquid.
_PAIRS = ({"gas_mass_rate", "liquid_mass_rate"}, {"gas_rate", "oil_rate"}, {"gas_rate", "liquid_rate"})


class Rates(Spec):
    """The ways to state a flow. Volumes are at standard conditions."""

    oil_rate: Annotated[StandardLiquidRate, NotNegative] | None = None
    liquid_rate: Annotated[StandardLiquidRate, NotNegative] | None = None
    water_rate: Annotated[StandardLiquidRate, NotNegative] | None = None
    gas_rate: Annotated[StandardGasRate, NotNegative] | None = None
    wellstream_rate: Annotated[StandardGasRate, NotNegative] | None = None
    mass_rate: Annotated[MassRate, NotNegative] | None = None
    gas_mass_rate: Annotated[MassRate, NotNegative] | None = None
    liquid_mass_rate: Annotated[MassRate, NotNegative] | None = None

    @property
    def rates(self) -> dict[str, float]:
        """The rates that are given, by key."""
        return {key: rate for key in Rates.model_fields if (rate := getattr(self, key)) is not None}

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        given = set(self.rates)
        if len(given) > 1 and given not in _PAIRS:
            raise ValueError(f"give one rate, not {' and '.join(self.rates)}: the fluid sets the others")
        if len(given) == 1 and given < _PAIRS[0]:
            raise ValueError("give gas_mass_rate and liquid_mass_rate together; one may be 0 kg/s")
        return self


class Source(Rates):
    """An inlet at a known rate, a known pressure, or both."""

    type: Literal["source"]
    temperature: Temperature
    pressure: Pressure | None = None
    fluid: FluidSpec | None = None
    gas_buffer: Annotated[Volume, NotNegative] = 0.0

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if not self.rates and self.pressure is None:
            raise ValueError("a source needs a rate (such as oil_rate, gas_rate or mass_rate) or a pressure")
        return self


class Sink(Rates):
    """An outlet that draws a known rate: a customer, or an injection well."""

    type: Literal["sink"]

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if not self.rates:
            raise ValueError("a sink needs a rate, such as gas_rate; for a known pressure use a separator")
        return self


class Reservoir(Spec):
    """The bottom of a well, whose rate follows its inflow relation."""

    type: Literal["reservoir"]
    pressure: Pressure
    temperature: Temperature
    ipr: Ipr
    fluid: FluidSpec | None = None
    injector: bool = False


class Junction(Spec):
    """A point where links meet."""

    type: Literal["junction"]


class Separator(Spec):
    """An outlet at a known pressure. With none given, the pressure is solved for."""

    type: Literal["separator"]
    pressure: Pressure | None = None


Node = Annotated[Source | Sink | Reservoir | Junction | Separator, Field(discriminator="type")]
