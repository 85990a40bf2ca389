"""A case as it was written: its files joined into one mapping of plain values, with `set` applied."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sim.case import limits
from sim.case.problems import Key, Places, Problems, dotted, suggestion
from sim.case.readers.text import shown
from sim.case.schema.quantities import find_file
from sim.errors import CaseError

FORMAT_VERSION = 1
# Text under these keys is a path.
FILE_KEYS = frozenset({"file", "profile", "survey", "series", "restart", "cases"})
_NETWORK_KEYS = ("fluid", "defaults", "nodes", "links")


@dataclass(frozen=True)
class Document:
    """`data` is never changed in place, so documents share the parts that they have in common."""

    data: dict[str, Any]
    places: Places
    folder: Path

    def with_changes(self, changes: Mapping[str, Any], problems: Problems) -> "Document":
        plain = _Copier(self.folder, problems).copy(changes, ("set",))
        return self.overridden(plain, {}, problems)

    def overridden(self, changes: Any, written: Places, problems: Problems) -> "Document":
        """Apply a mapping of dotted paths to values. None removes a key."""
        if not isinstance(changes, dict):
            problems.add(
                ("set",),
                "expected paths and values, such as nodes.SEP.pressure: 25 bara",
                written.get(("set",)),
            )
            return self
        data, places = self.data, self.places
        for path, value in changes.items():
            place = written.get(("set", path), problems.source)
            try:
                data, key = _assign(data, path.split("."), value, (), data)
            except ValueError as error:
                problems.add(("set", path), str(error), place)
                continue
            places = {old: at for old, at in places.items() if old[: len(key)] != key} | {key: place}
        return Document(data, places, self.folder)


def read_document(given: Mapping[str, Any] | Path, problems: Problems, depth: int = 0) -> Document:
    """Read a scenario or a network, from a file or a mapping."""
    if isinstance(given, Path):
        from sim.case.readers.yaml import read_yaml

        content, places = read_yaml(given, problems)
        if not isinstance(content, dict):
            raise CaseError(f"{shown(given)}: expected keys such as nodes and links, or network")
        folder = given.parent
    else:
        content, places, folder = given, {}, Path.cwd()
    return _join(_Copier(folder, problems).copy(content, ()), places, folder, problems, depth)


def _join(data: dict[str, Any], places: Places, folder: Path, problems: Problems, depth: int) -> Document:
    """Put the network's keys beside the scenario's, then apply the scenario's `set`."""
    version = data.get("format_version", FORMAT_VERSION)
    if version != FORMAT_VERSION:
        message = (
            f"this Slugline reads format {FORMAT_VERSION}, not {version!r}; a later format needs an upgrade"
        )
        problems.add(("format_version",), message, places.get(("format_version",)))
        problems.raise_if_any()
    own = {key: value for key, value in data.items() if key not in ("network", "set")}
    document = Document(own, places, folder)
    if "network" in data:
        base = _network(data["network"], places, folder, problems, depth)
        for key in _NETWORK_KEYS:
            if key in own and key in base.data:
                problems.add((key,), "is in the network too; change it with set", places.get((key,)))
                del own[key]
        kept = {key: place for key, place in places.items() if key[0] in own}
        document = Document(base.data | own, base.places | kept, folder)
    return document if data.get("set") is None else document.overridden(data["set"], places, problems)


def _network(given: Any, places: Places, folder: Path, problems: Problems, depth: int) -> Document:
    if depth >= limits.NETWORK_CHAIN:
        message = f"leads through more than {limits.NETWORK_CHAIN} files; does a file name itself?"
    elif isinstance(given, dict):
        inside = {key[1:]: place for key, place in places.items() if key[0] == "network" and key[1:]}
        return _join(given, inside, folder, problems, depth + 1)
    elif not isinstance(given, str):
        message = "expected the path of a network file, or the network itself"
    elif os.path.isfile(path := find_file(given, folder)):
        return read_document(path, problems, depth + 1)
    else:
        message = f"there is no file {shown(path)}; a path counts from the file that names it"
    problems.add(("network",), message, places.get(("network",)))
    raise problems.error()


def _assign(holder: Any, parts: list[str], value: Any, key: Key, root: dict[str, Any]) -> tuple[Any, Key]:
    """A copy of `holder` with the value put at the path, and the key that the path turned out to be."""
    if not parts:
        return value, key
    if isinstance(holder, list):
        if not (parts[0].isdecimal() and int(parts[0]) < len(holder)):
            raise ValueError(f"{dotted(key)} is a list: give a position from 0 to {len(holder) - 1}")
        items, index = list(holder), int(parts[0])
        items[index], key = _assign(items[index], parts[1:], value, (*key, index), root)
        return items, key
    if isinstance(holder, str) and key[-1] in FILE_KEYS - {"file", "restart"}:
        holder = {"file": holder}
    if not isinstance(holder, dict):
        raise ValueError(f"{dotted(key)} is a single value, with no {parts[0]!r} inside it")
    # A name may hold dots itself, so the longest one that exists is taken.
    taken = next((n for n in range(len(parts), 1, -1) if ".".join(parts[:n]) in holder), 1)
    name, rest = ".".join(parts[:taken]), parts[taken:]
    if name not in holder and ((rest and key in (("nodes",), ("links",))) or (not rest and value is None)):
        raise ValueError(f"there is no {name!r} in {dotted(key) or 'the case'}{suggestion(name, holder)}")
    if not rest and value is None:
        return {other: item for other, item in holder.items() if other != name}, (*key, name)
    inner = holder.get(name)
    if inner is None:
        # Changing one property of a node's fluid starts from the network's fluid.
        inner = (root.get("fluid") or {}) if name == "fluid" else {}
    inner, key = _assign(inner, rest, value, (*key, name), root)
    return holder | {name: inner}, key


class _Copier:
    """Copies input into dicts, lists, text and numbers, and makes its paths absolute."""

    def __init__(self, folder: Path, problems: Problems) -> None:
        self.folder, self.problems, self.count = folder, problems, 0

    def copy(self, value: Any, key: Key) -> Any:
        self.count += 1
        if len(key) > limits.NESTING or self.count > limits.VALUES:
            self.problems.add(
                key[:3], f"nested more than {limits.NESTING} deep, or over {limits.VALUES:,} values"
            )
            raise self.problems.error()
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if isinstance(value, str):
            is_path = str(key[-1]).rpartition(".")[2] in FILE_KEYS and "\0" not in value
            return str(find_file(value, self.folder) if is_path else value)
        if isinstance(value, Mapping):
            return dict(self.items(value, key))
        if isinstance(value, list | tuple):
            return [self.copy(item, (*key, index)) for index, item in enumerate(value)]
        if hasattr(value, "magnitude") and hasattr(value, "units"):
            return f"{value.magnitude} {value.units:D}"
        if hasattr(value, "tolist"):
            return self.copy(value.tolist(), key)
        if value is None or isinstance(value, int | float):
            return value
        self.problems.add(
            key, f"a {type(value).__name__} cannot be part of a case; use text, numbers, lists and dicts"
        )
        raise self.problems.error()

    def items(self, mapping: Mapping[Any, Any], key: Key) -> Iterator[tuple[str, Any]]:
        seen = set()
        for name, item in mapping.items():
            if str(name) in seen:
                self.problems.add((*key, str(name)), "is given twice")
            seen.add(str(name))
            yield str(name), self.copy(item, (*key, str(name)))
