"""The links of a network: pipes, and the devices of `equipment`."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, PlainValidator, WithJsonSchema, model_validator

from sim.case import limits
from sim.case.schema.equipment import AnyDevice, Burial, Fitting, WallLayer
from sim.case.schema.fluids import FluidSpec
from sim.case.schema.initial import PipeInitial
from sim.case.schema.quantities import (
    Angle,
    Count,
    HeatTransferCoefficient,
    Length,
    MassRate,
    Name,
    NotNegative,
    Positive,
    Spec,
    StandardGasRate,
    Temperature,
    measure_of,
)
from sim.case.schema.table_file import TableFile, as_pair, rows_or_file
from sim.units import convert as units

Method = Literal[
    "mechanistic",
    "beggs_brill",
    "beggs_brill_1973",
    "duns_ros",
    "orkiszewski",
    "hagedorn_brown",
    "aga",
    "dukler_eaton",
    "lockhart_martinelli",
    "baker",
    "homogeneous",
    "friedel_premoli",
    "pattern_models",
]
PatternMap = Literal[
    "taitel_dukler", "taitel_barnea_dukler", "barnea_downward", "barnea", "mandhane", "baker", "govier"
]
_SMALLEST_BORE, _LARGEST_BORE = 1e-4, 20.0


def _bore(value: Any) -> float:
    """An inner diameter, given as a length or as a nominal size and schedule."""
    if not isinstance(value, dict):
        bore = units.parse(value, measure_of(Length))
        if not _SMALLEST_BORE <= bore <= _LARGEST_BORE:
            raise ValueError(
                f"a bore is between {_SMALLEST_BORE * 1e3:g} mm and {_LARGEST_BORE:g} m; check the unit"
            )
        return bore
    if set(value) != {"nps", "schedule"}:
        raise ValueError("give a length, or a nominal size and schedule such as {nps: 8, schedule: 40}")
    from fluids.piping import schedule_lookup

    schedule = str(value["schedule"]).upper()
    if schedule not in schedule_lookup:
        raise ValueError(
            f"unknown schedule {schedule!r}; usual ones are 10 to 160, STD, XS, XXS, 40S and 80S"
        )
    sizes, bores_mm = schedule_lookup[schedule][:2]
    size, unit = units.split(str(value["nps"]))
    if size not in sizes or unit not in ("", "in", '"'):
        known = ", ".join(f"{size:g}" for size in sizes)
        raise ValueError(f"schedule {schedule} has no nominal size {value['nps']}; it has {known}")
    return float(bores_mm[list(sizes).index(size)]) / 1e3


_NOMINAL = {
    "type": "object",
    "properties": {"nps": {"type": ["number", "string"]}, "schedule": {"type": ["number", "string"]}},
    "required": ["nps", "schedule"],
    "additionalProperties": False,
}
Bore = Annotated[float, PlainValidator(_bore), WithJsonSchema({"anyOf": [{"type": "string"}, _NOMINAL]})]


class Section(NamedTuple):
    """A stretch of a tapered pipe."""

    length: Annotated[Length, Positive]
    diameter: Bore


class Station(NamedTuple):
    """A row of a survey: measured depth, with vertical depth or with inclination and azimuth."""

    md: float
    tvd: float | None = None
    inclination: float | None = None
    azimuth: float = 0.0


def _station(row: Any) -> Station:
    if not isinstance(row, list | tuple) or len(row) not in (2, 3):
        raise ValueError("a row is [md, tvd], [md, inclination] or [md, inclination, azimuth]")
    md = units.parse(row[0], measure_of(Length))
    if len(row) == 2 and not any(unit in str(row[1]).lower() for unit in ("deg", "rad", "\u00b0")):
        return Station(md, tvd=units.parse(row[1], measure_of(Length)))
    return Station(md, None, *(units.parse(angle, measure_of(Angle)) for angle in row[1:]))


class ProfileFile(TableFile):
    """A route in a file. The keys that name columns are needed only where the header is unclear."""

    distance: Name | None = None
    length: Name | None = None
    elevation: Name | None = None
    depth: Name | None = None
    stretch: tuple[Length, Length] | None = None
    max_points: Annotated[Count, Field(ge=2, le=limits.CELLS_PER_PIPE)] = 1000

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        for first, second in (("distance", "length"), ("elevation", "depth")):
            if getattr(self, first) and getattr(self, second):
                raise ValueError(f"name the column of {first} or of {second}, not both")
        return self


class SurveyFile(TableFile):
    """A well's survey in a file. The keys that name columns are needed only where the header is unclear."""

    md: Name | None = None
    inclination: Name | None = None
    azimuth: Name | None = None
    tvd: Name | None = None
    stretch: tuple[Length, Length] | None = None


if TYPE_CHECKING:
    Profile = tuple[tuple[float, float], ...] | ProfileFile
    Survey = tuple[Station, ...] | SurveyFile
else:
    _ROW = WithJsonSchema({"type": "array", "items": {"type": "string"}, "minItems": 2, "maxItems": 3})
    Profile = rows_or_file(tuple[Length, Length], ProfileFile)
    Survey = rows_or_file(Annotated[Any, PlainValidator(_station), _ROW], SurveyFile)


class GasLift(Spec):
    """Gas injected at a measured depth below the pipe's upper end; by default at its lower end."""

    depth: Annotated[Length, Positive] | None = None
    gas_rate: Annotated[StandardGasRate, NotNegative] | None = None
    mass_rate: Annotated[MassRate, NotNegative] | None = None
    temperature: Temperature | None = None
    fluid: FluidSpec | None = None

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if (self.gas_rate is None) == (self.mass_rate is None):
            raise ValueError("give either gas_rate or mass_rate")
        return self


_ENDS = WithJsonSchema({"type": ["string", "array"], "items": {"type": "string"}, "maxItems": 2})


class PipeOptions(Spec):
    """What `defaults` may give for every pipe, and any pipe for itself."""

    # Zero stands for "not given", which the network's checks refuse.
    diameter: Bore = 0.0
    roughness: Annotated[Length, NotNegative] = 4.5e-5
    method: Method = "mechanistic"
    payne: bool = False
    pattern_map: PatternMap | None = None
    thermal: Literal["heat_transfer", "isothermal"] = "heat_transfer"
    u_value: Annotated[HeatTransferCoefficient, NotNegative] | None = None
    wall: tuple[WallLayer, ...] = ()
    burial: Burial | None = None
    ambient: Annotated[tuple[Temperature, Temperature] | None, BeforeValidator(as_pair), _ENDS] = None
    cells: Annotated[Count, Field(le=limits.CELLS_PER_PIPE)] | None = None


class Pipe(PipeOptions):
    """A well, flowline or riser."""

    type: Literal["well", "flowline", "riser"]
    from_: Name = Field(alias="from")
    to: Name
    length: Annotated[Length, Positive] | None = None
    rise: Length | None = None
    profile: Profile | None = None
    survey: Survey | None = None
    top: Name | None = None
    sections: tuple[Section, ...] = ()
    fittings: tuple[Fitting, ...] = ()
    gas_lift: GasLift | None = None
    initial: PipeInitial | None = None

    @model_validator(mode="after")
    def _one_geometry(self) -> Self:
        given = [key for key in ("length", "rise", "profile", "survey") if getattr(self, key) is not None]
        if given == ["length"]:
            raise ValueError("length needs rise, the height of `to` above `from`; write rise: 0 m if level")
        if given not in (["length", "rise"], ["profile"], ["survey"]):
            found = f", not {' and '.join(given)}" if given else ""
            raise ValueError(f"give one of length with rise, profile, or survey{found}")
        if self.top is not None and (self.survey is None or self.top not in (self.from_, self.to)):
            raise ValueError("top goes with a survey, and names the end of the link at which it starts")
        if self.sections and self.diameter:
            raise ValueError("give diameter or sections, not both")
        return self


Link = Annotated[Pipe | AnyDevice, Field(discriminator="type")]
