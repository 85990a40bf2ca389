"""The scenario key `sweep`: which inputs vary, and how."""

import math
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    WithJsonSchema,
    model_validator,
)

from sim.case import limits
from sim.case.schema.amounts import Amount, in_one_unit
from sim.case.schema.quantities import Count, Name, Spec
from sim.case.schema.studies.distributions import Distribution
from sim.case.schema.table_file import TableFile

LABEL = "name"


def _path(path: str) -> str:
    if path.partition(".")[0] in ("sweep", "network", "set", "format_version", ""):
        raise ValueError(f"a sweep cannot vary {path!r}; give a path such as nodes.SEP.pressure")
    return path


def _each_once(values: tuple[Any, ...]) -> tuple[Any, ...]:
    seen = set()
    for text in map(repr, values):
        if text in seen:
            raise ValueError(f"{text} is listed twice")
        seen.add(text)
    return values


def _form(value: Any) -> str | None:
    return (
        "<list>" if isinstance(value, list | tuple) else "<keys>" if isinstance(value, str | dict) else None
    )


def _list_or(items: Any, keys: Any, expected: str) -> Any:
    return Annotated[
        Annotated[items, Field(min_length=1), Tag("<list>")] | Annotated[keys, Tag("<keys>")],
        Discriminator(_form, custom_error_type="form", custom_error_message=f"expected {expected}"),
    ]


class Range(Spec):
    """`count` evenly spaced values, the two ends among them."""

    from_: Amount = Field(alias="from")
    to: Amount
    count: Annotated[Count, Field(ge=2, le=limits.SWEEP_CASES)]

    @model_validator(mode="after")
    def _ends_differ(self) -> Self:
        (first, last), _ = in_one_unit(self.from_, self.to)
        if first == last:
            raise ValueError("from and to must differ")
        return self


class CasesFile(TableFile):
    """A table with a case to a row. A header is a path, with its unit in brackets."""

    unit: Annotated[None, WithJsonSchema({"not": {}})] = None


Path = Annotated[str, AfterValidator(_path)]
Values: Any = _list_or(
    Annotated[tuple[Any, ...], AfterValidator(_each_once)], Range, "a list of values, or from, to and count"
)
Cases: Any = _list_or(
    tuple[dict[Path, Any], ...],
    Annotated[
        CasesFile,
        BeforeValidator(
            lambda value: {"file": value} if isinstance(value, str) else value,
            json_schema_input_type=str | CasesFile,
        ),
    ],
    "a list of cases, or a file's path",
)


class Sweep(Spec):
    """Every combination of a row of `cases`, a point of `grid` and a sample of `distributions`."""

    cases: Cases | None = None
    grid: dict[Path, Values] = Field(default_factory=dict)
    distributions: dict[Path, Distribution] = Field(default_factory=dict)
    samples: Annotated[Count, Field(ge=2)] | None = None
    seed: Annotated[int, Field(strict=True)] = 0
    figures: Annotated[tuple[Name, ...], Field(min_length=1), AfterValidator(_each_once)] | None = None
    keep: Annotated[tuple[Name, ...], AfterValidator(_each_once)] = ()
    tornado: bool = True

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if not (self.cases or self.grid or self.distributions):
            raise ValueError("nothing varies; give grid, cases or distributions")
        if self.distributions and self.samples is None:
            raise ValueError("say how many samples of the distributions to run, such as samples: 200")
        if not self.distributions and {"samples", "seed"} & self.model_fields_set:
            raise ValueError("samples and seed have no use without distributions")
        self.check_size(len(self.cases) if isinstance(self.cases, tuple) else 1)
        return self

    def check_size(self, rows: int) -> None:
        sizes = (each.count if isinstance(each, Range) else len(each) for each in self.grid.values())
        if (count := math.prod(sizes) * rows * (self.samples or 1)) > limits.SWEEP_CASES:
            raise ValueError(f"{count:,} cases is over the limit of {limits.SWEEP_CASES:,}; ask for fewer")
