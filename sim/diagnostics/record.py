"""One warning: a code, a place and SI values."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

GENERAL = "general"  # the code of a warning that has only its words

# `code`, `place` and `values`, as JSON holds them. A value that is itself a warning or a phrase is a record.
Record = dict[str, Any]


class Diagnostic(str):
    """A warning, or a phrase of one. As a string it is its wording in metric units.

    A place may have `link`, `node`, `distance` (along that link, from that node), `pig`, `links` and `keys`.
    """

    record: Record

    def __new__(cls, code: str, place: Mapping[str, Any] | None = None, /, **values: Any) -> "Diagnostic":
        return from_record({"code": code, "place": _plain(place or {}), "values": _plain(values)})

    def __reduce__(self) -> tuple[Any, ...]:
        return from_record, (self.record, str(self))

    @property
    def code(self) -> str:
        return self.record["code"]

    @property
    def place(self) -> dict[str, Any]:
        return self.record["place"]

    @property
    def values(self) -> dict[str, Any]:
        return self.record["values"]

    @property
    def kind(self) -> Hashable:
        """What is equal in two warnings that differ only in their places and figures."""
        from sim.diagnostics.wording import kind

        return kind(self.record)

    def at(self, **place: Any) -> "Diagnostic":
        """The same warning, with more known of its place."""
        return Diagnostic(self.code, self.place | place, **self.values)


def from_record(record: Record, text: str | None = None) -> Diagnostic:
    """With `text`, the wording that was stored with the record is kept."""
    # Kernels' modules import this one, and their cache would not survive a change of wording.
    from sim.diagnostics.wording import worded

    made = str.__new__(Diagnostic, " ".join((worded(record) if text is None else text).splitlines()))
    made.record = record
    return made


def coded(warning: str | BaseException) -> Diagnostic:
    """A warning or an error's message as it is if it has a code, and otherwise under the general one."""
    given = warning.args[0] if isinstance(warning, BaseException) and warning.args else warning
    return given if isinstance(given, Diagnostic) else Diagnostic(GENERAL, text=str(warning))


def _plain(value: Any) -> Any:
    """A value as JSON can hold it. A number that is not finite is None."""
    if isinstance(value, Diagnostic):
        return value.record
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
