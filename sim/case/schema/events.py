"""A transient: how long it runs, and what happens during it."""

from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from pydantic import (
    Discriminator,
    Field,
    Tag,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)
from pydantic.functional_validators import AfterValidator

from sim.case import limits
from sim.case.problems import suggestion
from sim.case.schema.initial import Initial
from sim.case.schema.quantities import (
    Duration,
    Fraction,
    InputFile,
    MassRate,
    Name,
    NotNegative,
    Positive,
    Pressure,
    PressureDifference,
    Quantity,
    Spec,
    StandardGasRate,
    StandardLiquidRate,
    Temperature,
    measure_of,
    read_fraction,
)
from sim.case.schema.table_file import TableFile, rows_or_file
from sim.units import convert as units

OPENING = units.Measure("opening", "%")
SETTABLE = {
    "nodes": {
        "pressure": measure_of(Pressure),
        "temperature": measure_of(Temperature),
        **dict.fromkeys(("oil_rate", "liquid_rate", "water_rate"), measure_of(StandardLiquidRate)),
        **dict.fromkeys(("gas_rate", "wellstream_rate"), measure_of(StandardGasRate)),
        **dict.fromkeys(("mass_rate", "gas_mass_rate", "liquid_mass_rate"), measure_of(MassRate)),
    },
    "links": {
        "opening": OPENING,
        "gas_lift.gas_rate": measure_of(StandardGasRate),
        "gas_lift.mass_rate": measure_of(MassRate),
    },
}
_DEFAULT_OUTPUTS = 500

Moment = Annotated[Duration, NotNegative]
Interval = Annotated[Duration, Positive]


def _target(path: str) -> tuple[str, str, str]:
    group, _, rest = path.partition(".")
    if group not in SETTABLE or "." not in rest:
        raise ValueError("expected nodes.NAME.KEY or links.NAME.KEY, such as nodes.IN.oil_rate")
    for key in SETTABLE[group]:
        if rest.endswith(f".{key}"):
            return group, rest.removesuffix(f".{key}"), key
    key = rest.rpartition(".")[2]
    raise ValueError(f"an event cannot set {key!r}{suggestion(key, SETTABLE[group])}")


def _setting(value: Any, info: ValidationInfo) -> Any:
    """A value in the unit of the key that the event sets."""
    if value is None or "set" not in info.data:
        return value
    group, _, key = _target(info.data["set"])
    if key == "opening" and isinstance(value, str | int | float):
        return float(read_fraction(value))
    number = units.parse(value, SETTABLE[group][key])
    if number < 0:
        raise ValueError("a rate cannot be negative")
    return number


class SeriesFile(TableFile):
    """A time series in a file. The keys that name columns are needed only where the header is unclear."""

    time: Name | None = None
    value: Name | None = None


if TYPE_CHECKING:
    Setting = float
    Series = tuple[tuple[float, float], ...] | SeriesFile
else:
    Setting = Annotated[Any, AfterValidator(_setting), WithJsonSchema({"type": ["string", "number"]})]
    Series = rows_or_file(tuple[Moment, Setting], SeriesFile)


class SetEvent(Spec):
    """A step or ramp to a new value, or a series of values whose times count from `at`."""

    at: Moment
    set: str
    to: Setting | None = None
    over: Moment = 0.0
    series: Series | None = None

    @property
    def target(self) -> tuple[str, str, str]:
        """``nodes`` or ``links``, the name, and the key."""
        return _target(self.set)

    @property
    def times(self) -> np.ndarray | None:
        return np.array(self.series)[:, 0] if isinstance(self.series, tuple) else None

    @property
    def values(self) -> np.ndarray | None:
        return np.array(self.series)[:, 1] if isinstance(self.series, tuple) else None

    @field_validator("set")
    @classmethod
    def _settable(cls, path: str) -> str:
        _target(path)
        return path

    @model_validator(mode="after")
    def _one_change(self) -> Self:
        if (self.to is None) == (self.series is None):
            raise ValueError("give either to (a new value) or series")
        if self.series is not None and self.over:
            raise ValueError("over goes with to; a series has its own times")
        if self.times is not None and np.any(np.diff(self.times) <= 0):
            raise ValueError("the times of a series must increase")
        return self


class Pig(Spec):
    """A pig. `friction` is the pressure difference that moves it; `bypass` the open share of the bore."""

    from_: Name = Field(alias="from")
    to: Name
    route: tuple[Name, ...] = ()
    # Loading fills in the route, and a name for a pig that has none.
    name: Name = ""
    friction: Annotated[PressureDifference, NotNegative] = 0.5e5
    bypass: Annotated[Fraction, Field(lt=1)] = 0.0


class PigEvent(Spec):
    """A pig's launch, repeated if `every` is given."""

    at: Moment
    every: Interval | None = None
    pig: Pig


def _event_kind(event: Any) -> str:
    return "<pig>" if isinstance(event, dict) and "pig" in event else "<set>"


Event = Annotated[
    Annotated[SetEvent, Tag("<set>")] | Annotated[PigEvent, Tag("<pig>")], Discriminator(_event_kind)
]


class Controller(Spec):
    """A PID controller that moves a valve to hold a node's pressure. A positive gain opens as it rises."""

    valve: Name
    node: Name
    setpoint: Pressure
    gain: Annotated[float, Quantity("gain (opening per pressure)", "%/bar")]
    integral_time: Interval | None = None
    derivative_time: Moment | None = None
    start: Moment = 0.0


class Transient(Spec):
    """A run in time, from the steady state, from rest, or from the end of an earlier result."""

    duration: Interval
    # Zero stands for "not given" until the validator below replaces it.
    output_every: Interval = 0.0
    max_step: Interval | None = None
    averaging_time: Interval = 60.0
    # None checks against a coarser mesh, True against a finer one.
    mesh_check: bool | None = None
    initial: Initial | None = None
    restart: InputFile | None = None
    events: tuple[Event, ...] = ()
    controllers: tuple[Controller, ...] = ()

    @model_validator(mode="after")
    def _output_times(self) -> Self:
        if not self.output_every:
            return self.model_copy(update={"output_every": self.duration / _DEFAULT_OUTPUTS})
        if self.duration > self.output_every * limits.OUTPUT_TIMES:
            raise ValueError(f"more than {limits.OUTPUT_TIMES:,} output times; lengthen output_every")
        return self
