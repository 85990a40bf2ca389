"""A result as flat sheets: one for each set of dimensions that its variables have."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from sim.report.findings import findings
from sim.report.notes import incomplete_notice, scope, warning_groups
from sim.report.reading import is_sweep, state_at
from sim.report.units import Units

VALUES_AT_A_TIME = 500_000
HISTORY = "profile_history"
MOST_ORIGINS = 20  # with more, their table would dwarf the others
_NAMES = {
    ("node",): "nodes",
    ("link",): "links",
    ("cell",): "profiles",
    ("cell", "origin"): "origins",
    ("pig",): "pigs",
    ("nodal_point",): "nodal",
    ("percentile",): "percentiles",
    ("cause",): "causes",
    ("surge_case",): "surge_cases",
    ("envelope_y", "envelope_x"): "envelope",
}
_PRIVATE = "restart_"  # the solver's own state

Row = list[Any]


@dataclass(frozen=True)
class Sheet:
    """Variables over the same dimensions, with a row for each point of them."""

    variables: list[xr.DataArray]
    dims: tuple[str, ...]
    units: Units

    def headings(self) -> list[str]:
        return [_heading(each, self.units) for each in self.variables]

    def __len__(self) -> int:
        return math.prod(self._sizes().values())

    def _sizes(self) -> dict[Any, int]:
        known = {dim: size for each in self.variables for dim, size in each.sizes.items()}
        return {dim: known[dim] for dim in self.dims}

    def rows(self) -> Iterator[Row]:
        """Read a stretch of the first dimension at once, since a long history is on disk."""
        first, count = next(iter(self._sizes().items()))
        step = max(VALUES_AT_A_TIME * count // max(len(self) * len(self.headings()), 1), 1)
        for start in range(0, count, step):
            parts = [
                each.isel({first: slice(start, start + step)}, missing_dims="ignore")
                for each in self.variables
            ]
            sizes = self._sizes() | {first: min(step, count - start)}
            yield from map(
                list, zip(*(column for part in parts for column in self._columns(part, sizes)), strict=True)
            )

    def _columns(self, part: xr.DataArray, sizes: dict[Any, int]) -> list[Row]:
        return [
            _shown(part, part.variable.set_dims(sizes).transpose(*sizes).values.ravel(), self.units).tolist()
        ]


class Trends(Sheet):
    """A row for each time, and a column for each variable at each node, link or pig."""

    def headings(self) -> list[str]:
        return [
            _heading(each, self.units, f" at {name}" if each.ndim > 1 else "")
            for each in self.variables
            for name in (each[each.dims[1]].values if each.ndim > 1 else [""])
        ]

    def _columns(self, part: xr.DataArray, sizes: dict[Any, int]) -> list[Row]:
        return _shown(part, part.values.reshape(sizes["time"], -1).T, self.units).tolist()


@dataclass(frozen=True)
class Listing:
    """A sheet whose few rows are at hand."""

    columns: list[str]
    content: list[Row]

    def headings(self) -> list[str]:
        return self.columns

    def __len__(self) -> int:
        return len(self.content)

    def rows(self) -> Iterator[Row]:
        return iter(self.content)


def _heading(variable: xr.DataArray, units: Units, where: str = "") -> str:
    symbol = units.of(variable).symbol
    return f"{variable.name}{where}" + f" [{symbol}]" * bool(symbol)


def _shown(variable: xr.DataArray, values: np.ndarray, units: Units) -> np.ndarray:
    if meanings := variable.attrs.get("flag_meanings"):
        names = dict(zip(np.ravel(variable.attrs["flag_values"]).tolist(), meanings.split(), strict=True))
        return np.frompyfunc(lambda code: names.get(code, ""), 1, 1)(values)
    return units.of(variable)(values) if values.dtype.kind in "fiu" else values


def sheets(dataset: xr.Dataset, units: Units, time: float | None) -> dict[str, Sheet | Listing]:
    """Every sheet by name. A transient's nodes, links and profiles are those at `time`."""
    dataset = dataset.drop_vars([name for name in dataset.variables if str(name).startswith(_PRIVATE)])
    if dataset.sizes.get("origin", 0) > MOST_ORIGINS:
        dataset = dataset.drop_dims("origin")
    state = state_at(dataset, time)
    found: dict[str, Sheet | Listing] = {"summary": _summary(dataset, units)}
    if single := [each for each in dataset.data_vars.values() if not each.dims]:
        rows = [
            [each.name, _shown(each, each.values.ravel(), units).item(), *_about(each, units)]
            for each in single
        ]
        found["figures"] = Listing(["variable", "value", "unit", "meaning"], rows)
    groups: dict[tuple[str, ...], list[xr.DataArray]] = {dims: [] for dims in _NAMES}
    for variable in state.data_vars.values():
        groups.setdefault(tuple(map(str, variable.dims)), []).append(variable)
    for dims, variables in groups.items():
        if dims and variables and variables[0].size:
            moment = [state["time"]] if any("time" in dataset[each.name].dims for each in variables) else []
            name = _name(dims, dataset["failure"].dims if is_sweep(dataset) else ())
            while name in found:
                name += "_more"
            found[name] = Sheet([*_labels(state, dims), *moment, *variables], dims, units)
    if "time" in dataset.dims:
        found |= _histories(dataset, units)
    meanings = [[name, *_about(dataset[name], units)] for name in dataset.variables]
    return found | {"variables": Listing(["variable", "unit", "meaning"], meanings)}


def _about(variable: xr.DataArray, units: Units) -> Row:
    return [units.of(variable).symbol, variable.attrs.get("long_name", "")]


def _histories(dataset: xr.Dataset, units: Units) -> dict[str, Sheet]:
    timed = [each for each in dataset.data_vars.values() if each.dims[:1] == ("time",)]
    along, labels = (
        [each for each in timed if each.dims == ("time", "cell")],
        [dataset[name] for name in ("time", "cell_link", "distance")],
    )
    return {
        "trends": Trends(
            [dataset["time"], *(each for each in timed if "cell" not in each.dims)], ("time",), units
        ),
        HISTORY: Sheet([*labels, *along], ("time", "cell"), units),
    }


def _labels(dataset: xr.Dataset, dims: tuple[str, ...]) -> list[xr.DataArray]:
    """The coordinates that lie along these dimensions, each dimension's own first."""
    names = [name for name, each in dataset.coords.items() if each.dims and set(each.dims) <= set(dims)]
    return [dataset[name] for name in sorted(names, key=lambda name: (name not in dims, name != "cell_link"))]


def _name(dims: tuple[str, ...], swept: tuple[Any, ...]) -> str:
    """A sweep's dimensions are named by the user's paths, which would make no name for a sheet or a file."""
    own = [_NAMES.get((dim,)) or dim.removeprefix("tried_") for dim in dims if dim not in swept]
    if len(own) < len(dims) and "percentile" not in dims:
        own.insert(0, "cases" if set(swept) <= set(dims) else "steps")
    return _NAMES.get(dims) or "_".join(own)


def _summary(dataset: xr.Dataset, units: Units) -> Listing:
    rows = [["INCOMPLETE", notice]] if (notice := incomplete_notice(dataset, units)) else []
    rows += [["Case", dataset.attrs.get("source", "")], ["Run", scope(dataset, units)]]
    rows += [[finding.topic, finding.text] for finding in findings(dataset, units)]
    rows += [["Warning", line] for group in warning_groups(dataset, units) for line in group]
    return Listing(["topic", "text"], [*rows, ["Slugline", dataset.attrs.get("slugline_version", "")]])
