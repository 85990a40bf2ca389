"""Warnings and verdicts in a result: as text, and beside it as JSON that holds each one's record."""

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from sim.diagnostics.record import Diagnostic, coded, from_record

if TYPE_CHECKING:
    import xarray as xr


def as_json(warnings: Iterable[Diagnostic]) -> str:
    return json.dumps([each.record | {"text": str(each)} for each in warnings], allow_nan=False)


def from_json(text: str) -> list[Diagnostic]:
    return [from_record(record, record.pop("text")) for record in json.loads(text or "[]")]


def paired(lines: str, records: str) -> list[Diagnostic]:
    """Each line of the text, with its record if there is one: an earlier release wrote none."""
    known: dict[str, Diagnostic] = {each: each for each in from_json(records)}
    return [known.get(line) or coded(line) for line in lines.splitlines()]


def warning_attributes(warnings: Iterable[str]) -> dict[str, Any]:
    """`warnings`, which holds each warning once on a line of its own, and `coded_warnings`."""
    distinct = dict.fromkeys(map(coded, warnings))
    return {"warnings": "\n".join(distinct), "coded_warnings": as_json(distinct)}


def warnings_of(dataset: "xr.Dataset") -> list[Diagnostic]:
    return paired(str(dataset.attrs.get("warnings", "")), dataset.attrs.get("coded_warnings", ""))


def add_warnings(dataset: "xr.Dataset", warnings: Iterable[str]) -> None:
    if (fresh := list(warnings)) or "warnings" not in dataset.attrs:
        dataset.attrs |= warning_attributes([*warnings_of(dataset), *fresh])


def add_verdicts(dataset: "xr.Dataset", verdicts: Iterable[Diagnostic]) -> None:
    """Keep the records of sentences that variables hold, so that a report can give them in other units."""
    dataset.attrs["coded_verdicts"] = as_json(
        [*from_json(dataset.attrs.get("coded_verdicts", "")), *verdicts]
    )


def verdict_of(dataset: "xr.Dataset", text: str) -> Diagnostic:
    """A variable's sentence, with its record if there is one."""
    known = from_json(dataset.attrs.get("coded_verdicts", ""))
    return next((each for each in known if each == text), coded(text))
