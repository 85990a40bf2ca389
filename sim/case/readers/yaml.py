"""YAML 1.2 to plain values, with the line of each.

The values are built here from ruamel's parse events, so that limits act before the memory is spent and a
name such as ``007`` or ``1.10`` stays as it was typed.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NoReturn

from ruamel.yaml import YAML, YAMLError, events

from sim.case import limits
from sim.case.problems import Key, Places, Problems, printable
from sim.case.readers.text import decode, read_bytes, shown
from sim.errors import CaseError

_NAME_KEYS = {"from", "to", "top", "node", "link", "valve", "name", "label", "route", "sheet"}
_NULLS = {"", "~", "null", "Null", "NULL"}
_BOOLEANS = {word: word[0] in "tT" for word in ("true", "True", "TRUE", "false", "False", "FALSE")}
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_FLOAT = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
# What text pasted from a document or a web page brings along.
_PASTED = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u200b": None})


def read_yaml(path: Path, problems: Problems) -> tuple[Any, Places]:
    """The one document in a file. Duplicate keys go to `problems`; broken syntax raises CaseError."""
    name = shown(path)
    text = decode(read_bytes(path, limits.CASE_FILE_BYTES), name).translate(_PASTED)
    builder = _Builder(name, _parse(text, name), problems)
    return builder.document(), builder.places


def _parse(text: str, name: str) -> Iterator[Any]:
    # A blank that ends a line means nothing, but the scanner refuses it if it is a tab.
    lines = [line.rstrip(" \t") for line in text.split("\n")]
    # The scanner's cost grows with the square of the open brackets, and it looks a whole line ahead.
    if found := re.search(rf"(?:[\[{{]\s*){{{limits.NESTING + 1}}}", text):
        line = text.count("\n", 0, found.start()) + 1
        raise CaseError(f"{name}:{line}: nested more than {limits.NESTING} deep")
    try:
        yield from YAML(typ="safe", pure=True).parse("\n".join(lines))
    except (YAMLError, AssertionError, ValueError, OverflowError) as error:
        raise CaseError(printable(_syntax_message(error, name, lines))) from None


def _syntax_message(error: Exception, name: str, lines: list[str]) -> str:
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        return f"{name}: not valid YAML: {' '.join(str(error).split())}"
    message = f"{name}:{mark.line + 1}: not valid YAML: {getattr(error, 'problem', '')}"
    if "\t" in "".join(lines[mark.line : mark.line + 1]):
        return f"{message}; use spaces, not tabs"
    start = getattr(error, "context_mark", None)
    where = f" from line {start.line + 1} on" if start and start.line != mark.line else ""
    return f"{message}; check the indentation, brackets and quotes{where}"


class _Builder:
    def __init__(self, name: str, stream: Iterator[Any], problems: Problems) -> None:
        self.name, self.stream, self.problems = name, stream, problems
        self.places: Places = {}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def document(self) -> Any:
        documents: list[Any] = []
        for event in self.stream:
            if isinstance(event, events.DocumentStartEvent):
                value = self.value(next(self.stream), ())
                if value is not None and documents:
                    self.fail(event, "a second document starts here; keep one case in a file")
                if value is not None:
                    documents.append(value)
        return documents[0] if documents else None

    def value(self, event: Any, key: Key) -> Any:
        if len(key) > limits.NESTING:
            self.fail(event, f"nested more than {limits.NESTING} deep")
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                self.fail(event, f"*{event.anchor} refers to nothing; define &{event.anchor} above it")
            value, size = self.anchors[event.anchor]
            self.spend(event, size)
            return value
        if event.tag is not None and str(event.tag) != "tag:yaml.org,2002:str":
            self.fail(event, f"the YAML tag {event.tag} is not read; remove it")
        before = self.count
        self.spend(event, 1)
        if isinstance(event, events.MappingStartEvent):
            value = self.mapping(key)
        elif isinstance(event, events.SequenceStartEvent):
            value = self.sequence(key)
        else:
            value = _scalar(event, key)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.count - before)
        return value

    def sequence(self, key: Key) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.stream), events.SequenceEndEvent):
            self.places[*key, len(items)] = self.place(event)
            items.append(self.value(event, (*key, len(items))))
        return items

    def mapping(self, key: Key) -> dict[str, Any]:
        items: dict[str, Any] = {}
        while not isinstance(event := next(self.stream), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                self.fail(event, "a key must be a plain word or number")
            inner = (*key, event.value)
            if event.value in items:
                self.problems.add(inner, f"is given twice, first at {self.places[inner]}", self.place(event))
            self.places.setdefault(inner, self.place(event))
            items.setdefault(event.value, self.value(next(self.stream), inner))
        merged = items.pop("<<", [])
        for base in merged if isinstance(merged, list) else [merged]:
            if not isinstance(base, dict):
                self.fail(event, "<< merges a mapping, or a list of them")
            items = base | items
        return items

    def spend(self, event: Any, values: int) -> None:
        self.count += values
        if self.count > limits.VALUES:
            self.fail(event, f"more than {limits.VALUES:,} values, counting those that aliases repeat")

    def place(self, event: Any) -> str:
        return f"{self.name}:{event.start_mark.line + 1}"

    def fail(self, event: Any, message: str) -> NoReturn:
        raise CaseError(printable(f"{self.place(event)}: {message}"))


def _scalar(event: Any, key: Key) -> Any:
    text = event.value
    if event.style or event.tag is not None:
        return text
    if text in _NULLS:
        return None
    last = next((part for part in reversed(key) if isinstance(part, str)), "")
    if last.rpartition(".")[2] in _NAME_KEYS:
        return text
    if text in _BOOLEANS:
        return _BOOLEANS[text]
    if _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) else text
