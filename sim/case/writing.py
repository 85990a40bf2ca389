"""Writes a case back out."""

import io
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from sim._files import replacing
from sim.case.document import FILE_KEYS, FORMAT_VERSION
from sim.case.problems import Key
from sim.case.schema.events import OPENING, SETTABLE, SetEvent
from sim.case.schema.scenario import Scenario

_SI_UNITS = {"bara": "Pa", "degC": "K", "Sm3/d": "Sm3/s", "kg/s": "kg/s"}


def self_contained(
    data: dict[str, Any], scenario: Scenario, tables: Mapping[Key, tuple[np.ndarray, np.ndarray]]
) -> dict[str, Any]:
    """A copy of a document with the rows of each table in place of its file's name."""
    resolved: dict[str, Any] = {"format_version": FORMAT_VERSION} | _copied(data)
    for key, (first, second) in tables.items():
        rows = zip(first.tolist(), second.tolist(), strict=True)
        if key[0] == "links":
            resolved["links"][key[1]][key[2]] = [[f"{along!r} m", f"{height!r} m"] for along, height in rows]
        elif scenario.transient and isinstance(event := scenario.transient.events[int(key[2])], SetEvent):
            measure = SETTABLE[event.target[0]][event.target[2]]
            resolved["transient"]["events"][key[2]]["series"] = [
                [f"{time!r} s", value if measure == OPENING else f"{value!r} {_SI_UNITS[measure.example]}"]
                for time, value in rows
            ]
    return resolved


def _copied(value: Any) -> Any:
    """A deep copy of a document, whose only containers are dicts and lists."""
    if type(value) is dict:
        return {key: item if type(item) is str else _copied(item) for key, item in value.items()}
    return [_copied(item) for item in value] if type(value) is list else value


def write_case(data: dict[str, Any], path: Path, fluid_files: Mapping[str, Path]) -> None:
    from ruamel.yaml import YAML

    yaml = YAML(typ="safe", pure=True)
    yaml.sort_base_mapping_type_on_output = False  # type: ignore[assignment]
    yaml.width = 110
    text = io.StringIO()
    yaml.dump(_with_paths(data, Path(os.path.abspath(path)).parent, fluid_files), text)
    with replacing(path) as draft:
        draft.write_text(text.getvalue(), encoding="utf-8")


def _with_paths(value: Any, folder: Path, fluid_files: Mapping[str, Path], key: str = "") -> Any:
    """With each packed table named by its file again, and the paths of nearby files made relative."""
    if isinstance(value, dict):
        if (
            value.get("model") == "table"
            and (file := fluid_files.get(value.get("packed", "")))
            and file.is_file()
        ):
            value = {name: item for name, item in value.items() if name != "packed"} | {"file": str(file)}
        return {name: _with_paths(item, folder, fluid_files, name) for name, item in value.items()}
    if isinstance(value, list):
        return [_with_paths(item, folder, fluid_files) for item in value]
    if isinstance(value, str) and key in FILE_KEYS and Path(value).is_relative_to(folder.parent):
        return Path(os.path.relpath(value, folder)).as_posix()
    return value
