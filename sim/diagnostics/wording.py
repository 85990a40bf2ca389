"""From a warning's record to its sentence, by the template of its code.

A template is a format string over the record's place and values, with these additions:

| Field | Gives |
|---|---|
| `{swing:.3g pressure_difference}` | A number of that kind, with its unit; or with `bare` after it, without |
| `{links:names}` | A list, in one of the styles of `_LISTS` |
| `{growing:?growing/shrinking}` | The first words if the value is true, and otherwise any after the slash |
| `{place}`, `{where}` | The place in words; and the same with a colon, or nothing if there is none |
| `{catcher}` | As `{where}`, for the slug catcher at the place's node |
"""

import math
from collections.abc import Callable, Hashable, Mapping
from string import Formatter
from typing import Any, Protocol

import numpy as np

from sim.diagnostics.catalogue import PHRASES, TOLD_APART_BY, WARNINGS
from sim.diagnostics.uncoded import without_particulars
from sim.units.convert import from_si
from sim.units.kinds import KINDS, in_ascii

_TEMPLATES = WARNINGS | PHRASES
_SYMBOLS = {"standard_gas_rate": "Sm3/d"}  # where a sentence's unit is not that of a table
_NUMBERS: dict[str, Callable[[float], str]] = {
    "round": lambda value: f"{value:.3g}" if abs(value) < 100.0 else f"{value:.0f}",
    "grouped": lambda value: f"{value:.3g}" if abs(value) < 100.0 else f"{value:,.0f}",
    "three": lambda value: np.format_float_positional(value, precision=3, fractional=False, trim="-"),
    "five": lambda value: f"{value:.5g}" if abs(value) < 1.0e4 else f"{value:.0f}",
}


def _first(words: list[str], most: int) -> str:
    return ", ".join(words[:most]) + f" and {len(words) - most} more" * (len(words) > most)


_LISTS: dict[str, Callable[[list[str]], str]] = {
    "names": lambda words: _first([repr(word) for word in words], 5),
    "keys": lambda words: _first(words, 6),
    "commas": ", ".join,
    "either": " or ".join,
    "steps": "; and ".join,
    "spaces": " ".join,
}


class OtherUnits(Protocol):
    """A system of units other than that of the templates."""

    def restated(self, value: float, kind: str, digits: int) -> tuple[str, str]:
        """An SI value's figure and unit."""

    def uncoded(self, text: str) -> str:
        """A sentence that has no code."""


def worded(record: Mapping[str, Any], units: OtherUnits | None = None) -> str:
    """Raises KeyError for a code that is not known, or a record that lacks a value."""
    writer, place = _Writer(units), record["place"]
    words = writer.place(place)
    own = {
        "place": words,
        "where": f"{words}: " * bool(words),
        "catcher": f"slug catcher at {place['node']!r}: " if "node" in place else "",
    }
    return writer.vformat(_TEMPLATES[record["code"]], (), own | place | record["values"])


def kind(record: Mapping[str, Any]) -> Hashable:
    values = record["values"]
    if "text" in values:
        return without_particulars(values["text"])
    telling = (values.get(name) for name in TOLD_APART_BY.get(record["code"], ()))
    return record["code"], *(kind(value) if isinstance(value, dict) else value for value in telling)


class _Writer(Formatter):
    def __init__(self, units: OtherUnits | None) -> None:
        self._units = units

    def place(self, place: Mapping[str, Any]) -> str:
        if "keys" in place:
            return self.format("{keys:keys}", **place)
        if "distance" in place:
            return self.format("link {link!r}, {distance:five length} from node {node!r}", **place)
        return ", ".join(f"{part} {place[part]!r}" for part in ("link", "node") if part in place)

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec.startswith("?"):
            return format_spec[1:].partition("/")[0 if value else 2]
        style, *rest = format_spec.split() or [""]
        if style in _LISTS:
            return _LISTS[style]([self.format_field(item, " ".join(rest)) for item in value])
        if style == "uncoded":
            return value if self._units is None else self._units.uncoded(value)
        if isinstance(value, dict):
            text = worded(value, self._units)
            return f"{text[0].upper()}{text[1:]}." if style == "sentence" else text
        if not style:
            return "" if value is None else str(value)
        figures = [self._number(each, style, *rest[:1]) for each in np.ravel(value).tolist()]
        unit = "" if "bare" in rest else figures[0][1]
        return f"{' and '.join(figure for figure, _ in figures)} {unit}".rstrip()

    def _number(self, value: float | None, style: str, kind: str = "number") -> tuple[str, str]:
        value, symbol = math.nan if value is None else value, KINDS[kind].metric
        shown, unit = (math.degrees(value), "deg") if kind == "angle" else (value, "")
        if symbol:
            unit = _SYMBOLS.get(kind, in_ascii(symbol))
            shown = from_si(value, unit, difference=KINDS[kind].difference)
        figure = _NUMBERS[style](shown) if style in _NUMBERS else format(shown, style)
        if self._units is None or symbol == KINDS[kind].field:
            return figure, unit
        digits = "".join(filter(str.isdigit, figure.partition("e")[0])).strip("0")
        figure, unit = self._units.restated(value, kind, max(len(digits), 3))
        return "+" * (style.startswith("+") and value >= 0.0) + figure, unit
