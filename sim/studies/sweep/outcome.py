"""One run of a sweep: what is sent to a worker, and what comes back. Neither needs a shared disk."""

import json
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from sim.case.document import FILE_KEYS
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import warnings_of
from sim.driver import run
from sim.errors import CaseError, SolverError
from sim.network.load import Case
from sim.studies.sweep.plan import Changes
from sim.units.kinds import SOLVER_STATE

# A variable is kept unasked if it has no dimensions but these.
_PLACES = frozenset({"node", "link", "pig"})
AT_THE_END = "at_the_end"  # the attribute that marks a history's last value
# Extremes by cell, which are kept as the extreme of each link.
_BY_LINK = {"peak_pressure": np.fmax, "lowest_temperature": np.fmin}


class Shape(NamedTuple):
    dims: list[str]
    attrs: dict[str, Any]
    is_coordinate: bool


@dataclass
class Outcome:
    """The kept variables of a run, or why there are none."""

    failure: str = ""
    warnings: list[Diagnostic] = field(default_factory=list)
    shapes: dict[str, Shape] = field(default_factory=dict)
    values: dict[str, np.ndarray] = field(default_factory=dict)
    others: list[str] = field(default_factory=list)  # the names of the variables that were not kept
    final: bool = True  # False if the failure was the machine's, so that a resumed sweep tries again


class Job(NamedTuple):
    changes: Changes
    own_case: str | None = None  # as JSON, with the changes made, where they name files
    refusal: str = ""


@dataclass(frozen=True)
class Runner:
    """Called with each job. `restarts` holds the bytes of the restart files, if workers cannot read them."""

    case: str
    keep: tuple[str, ...]
    restarts: Mapping[str, bytes]

    def __call__(self, job: Job) -> Outcome:
        if job.refusal:
            return Outcome(job.refusal)
        case = json.loads(job.own_case or self.case)
        changes = {} if job.own_case else job.changes
        try:
            if (restart := restart_of(case)) not in self.restarts:
                return _outcome(run(case | {"set": changes}), self.keep)
            with tempfile.TemporaryDirectory() as folder:
                case["transient"]["restart"] = copy = Path(folder, Path(restart).name)
                copy.write_bytes(self.restarts[restart])
                return _outcome(run(case | {"set": changes}), self.keep)
        except (CaseError, SolverError) as error:
            return Outcome(str(error).removeprefix("case: "))
        except Exception as error:  # one case's fault, of whatever kind, must not cost the other thousands
            return Outcome(f"{type(error).__name__}: {error}", final=False)


def restart_of(case: Mapping[str, Any]) -> str:
    return str((case.get("transient") or {}).get("restart") or "")


def make_job(bare: Case, changes: Changes) -> Job:
    """Changes that bear on files are made here, where the files are."""
    if not _names_files(changes):
        return Job(changes)
    try:
        return Job(changes, bare.replace(changes)._json)
    except CaseError as error:
        return Job(changes, refusal=str(error))


def _names_files(value: Any) -> bool:
    if isinstance(value, dict):
        return any(FILE_KEYS & set(key.split(".")) or _names_files(item) for key, item in value.items())
    return isinstance(value, list | tuple) and any(map(_names_files, value))


def _outcome(dataset: xr.Dataset, keep: tuple[str, ...]) -> Outcome:
    found = Outcome(warnings=warnings_of(dataset))

    def add(name: str, variable: xr.Variable, meaning: str = "{}", is_coordinate: bool = False) -> None:
        attrs = {key: np.asarray(value).tolist() for key, value in variable.attrs.items()}
        attrs["long_name"] = meaning.format(attrs.get("long_name", name))
        found.shapes[name] = Shape(list(map(str, variable.dims)), attrs, is_coordinate)
        values = np.array(variable.values)
        found.values[name] = values.astype(object) if values.dtype.kind == "U" else values

    for name in map(str, dataset.data_vars):
        variable = dataset.variables[name]
        if name in keep:
            add(name, variable)
        elif variable.attrs["quantity"] == SOLVER_STATE or not set(variable.dims) <= _PLACES | {"time"}:
            found.others.append(name)
        elif "time" in variable.dims:
            add(name, variable.isel(time=-1), "{}, at the end of the run")
            found.shapes[name].attrs[AT_THE_END] = 1
        else:
            add(name, variable)
        if name in _BY_LINK:
            add(f"link_{name}", _by_link(dataset, name), "{}, anywhere in the link")
    used = _PLACES.union(*(shape.dims for shape in found.shapes.values()))
    for name in map(str, dataset.coords):
        if set(dataset.variables[name].dims) <= used:
            add(name, dataset.variables[name], is_coordinate=True)
    return found


def _by_link(dataset: xr.Dataset, name: str) -> xr.Variable:
    extremes = np.full(dataset.sizes["link"], np.nan)
    _BY_LINK[name].at(extremes, dataset.indexes["link"].get_indexer(dataset.cell_link), dataset[name].values)
    return xr.Variable("link", extremes, dataset[name].attrs)
