"""Collects what is wrong with a case, so that one error can list it all with files and lines."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field

from sim.case import limits
from sim.diagnostics.record import Diagnostic, coded
from sim.errors import CaseError

# The keys and list positions that lead to a value.
Key = tuple[str | int, ...]
# Where each value was written, as "file:line".
Places = dict[Key, str]


@dataclass
class Problems:
    source: str
    places: Places = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    warnings: dict[str, list[Key]] = field(default_factory=dict)

    def add(self, key: Key, message: str, place: str | None = None) -> None:
        """Note a fault. Once there are too many to show, it raises the error without looking further."""
        parts = (place or self.place_of(key), dotted(key), message)
        if (error := printable(": ".join(part for part in parts if part))) not in self.errors:
            self.errors.append(error)
        if len(self.errors) >= limits.PROBLEMS_SHOWN:
            raise self.error()

    def warn(self, key: Key, message: str) -> None:
        self.warnings.setdefault(message, []).append(key)

    def grouped_warnings(self) -> tuple[Diagnostic, ...]:
        """Each warning once, with the keys that it holds for as its place."""
        return tuple(
            coded(warning).at(keys=[printable(dotted(key)) for key in keys])
            for warning, keys in self.warnings.items()
        )

    def place_of(self, key: Key) -> str:
        """Where the value was written, or failing that the nearest mapping that holds it."""
        return next(
            (self.places[key[:n]] for n in range(len(key), 0, -1) if key[:n] in self.places), self.source
        )

    def error(self) -> CaseError:
        count = len(self.errors)
        if count == 1:
            return CaseError(self.errors[0])
        title = f"{'the first ' if count == limits.PROBLEMS_SHOWN else ''}{count} problems in {self.source}:"
        return CaseError("\n  ".join([printable(title), *self.errors]))

    def raise_if_any(self) -> None:
        if self.errors:
            raise self.error()


def dotted(key: Key) -> str:
    return ".".join(map(str, key))


def printable(text: str) -> str:
    """Text with its control characters spelt out, since a terminal would obey them."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def closest(word: object, choices: Iterable[str]) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in choices}
    found = difflib.get_close_matches(str(word)[:100].lower(), by_lower_case, n=1)
    return by_lower_case[found[0]] if found else None


def listed(names: Iterable[object], most: int = 24) -> str:
    words = [str(name) for name in names]
    return ", ".join(words[:most]) + (f" and {len(words) - most} more" if len(words) > most else "")


def suggestion(word: object, choices: Iterable[str]) -> str:
    """The end of a message about an unknown word: the likely one, or else all of them."""
    choices = list(choices)
    if likely := closest(word, choices):
        return f"; did you mean {likely!r}?"
    return f"; choose from {listed(choices)}" if choices else ""
