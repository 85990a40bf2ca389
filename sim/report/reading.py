"""Reading a result: its case, its state at a time, and its long histories in slices."""

import difflib
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import xarray as xr

from sim.errors import CaseError
from sim.results.netcdf import open_result

Result = xr.Dataset | str | os.PathLike[str]

VALUES_AT_A_TIME = 1_000_000
NAMES_LISTED = 4
_AT_ANY_STEP = {
    "pressure": ("lowest_pressure", "peak_pressure"),
    "temperature": ("lowest_temperature", "highest_temperature"),
    "holdup": ("lowest_holdup", "highest_holdup"),
    "node_pressure": ("node_lowest_pressure", "node_peak_pressure"),
}


def is_result_file(path: str | os.PathLike[str]) -> bool:
    """Whether this is a netCDF file, whatever its name."""
    try:
        if not os.path.isfile(path):
            return False
        with open(path, "rb") as file:
            return file.read(4) in (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")
    except OSError:
        return False


@contextmanager
def opened(result: Result, output: str | os.PathLike[str] | None = None) -> Iterator[xr.Dataset]:
    """A result, given as itself or as its file. An `output` that would replace a result is refused."""
    if output is not None and is_result_file(output):
        raise CaseError(f"{output}: this is a result file; give the output another name")
    if isinstance(result, str | os.PathLike):
        with open_result(result, lazy=True) as dataset:
            yield dataset
    elif isinstance(result, xr.Dataset) and "format_version" in result.attrs:
        yield result
    else:
        raise CaseError("give a result that `sim.run` returned, or the name of its file")


def case_of(dataset: xr.Dataset) -> dict[str, Any]:
    """The case as it was written."""
    return json.loads(dataset.attrs.get("input", "{}"))


def is_complete(dataset: xr.Dataset) -> bool:
    return bool(dataset.attrs.get("complete", 1))


def is_sweep(dataset: xr.Dataset) -> bool:
    return "sweep_figures" in dataset.attrs


def state_at(dataset: xr.Dataset, time: float | None = None) -> xr.Dataset:
    """The state at the output nearest to a time in seconds; by default at the start."""
    if "time" not in dataset.dims:
        return dataset
    times = dataset["time"].values
    if time is None:
        return dataset.isel(time=0)
    if not times[0] <= time <= times[-1] * (1.0 + 1.0e-9):
        raise CaseError(f"time: {time:g} s is outside the result's {times[0]:g} to {times[-1]:g} s")
    return dataset.isel(time=int(np.argmin(np.abs(times - time))))


def at_first(dataset: xr.Dataset) -> str:
    """The words that mark a figure as that of a transient's first state."""
    return " at the start" if "time" in dataset.dims else ""


def slices(history: xr.DataArray) -> Iterator[np.ndarray]:
    """A history's values, a stretch of time at once, since a long one is on disk."""
    step = max(VALUES_AT_A_TIME * history.sizes["time"] // max(history.size, 1), 1)
    for first in range(0, history.sizes["time"], step):
        yield history.isel(time=slice(first, first + step)).values


def averaged(dataset: xr.Dataset) -> str:
    """The words that mark a rate as a mean over the averaging time, if the result has one."""
    return f" as a mean over {float(dataset['averaging_time']):g} s" if "averaging_time" in dataset else ""


def range_met(dataset: xr.Dataset, name: str) -> tuple[np.ndarray, np.ndarray]:
    """A history's lowest and highest values: at any step if the result has those, or else at any output."""
    low, high = _AT_ANY_STEP.get(name, ("", ""))
    if low in dataset and high in dataset:
        return dataset[low].values, dataset[high].values
    return extremes(dataset[name])


def extremes(history: xr.DataArray) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and the highest values over the output times."""
    found = np.array([(np.fmin.reduce(part), np.fmax.reduce(part)) for part in slices(history)])
    return np.fmin.reduce(found[:, 0]), np.fmax.reduce(found[:, 1])


def link_ends(dataset: xr.Dataset) -> tuple[np.ndarray, np.ndarray]:
    """The positions, along `node`, of each link's two ends."""
    nodes = dataset.indexes["node"]
    return nodes.get_indexer(dataset["link_from"].values), nodes.get_indexer(dataset["link_to"].values)


def cell_links(dataset: xr.Dataset) -> np.ndarray:
    """The position, along `link`, of each cell's link."""
    return dataset.indexes["link"].get_indexer(dataset["cell_link"].values)


def link_lengths(dataset: xr.Dataset) -> np.ndarray:
    return np.bincount(cell_links(dataset), dataset["cell_length"].values, dataset.sizes["link"]).astype(
        float
    )


def chosen(key: str, asked: str | Iterable[str], known: Iterable[Any]) -> list[str]:
    """One name or several, checked against those that there are."""
    names, choices = [asked] if isinstance(asked, str) else list(map(str, asked)), list(map(str, known))
    for name in names:
        if name not in choices:
            close = difflib.get_close_matches(name, choices, n=1)
            hint = (
                f"did you mean {close[0]!r}?" if close else f"choose from {listed(choices, 15) or 'nothing'}"
            )
            raise CaseError(f"{key}: this result has no {name!r}; {hint}")
    if not names:
        raise CaseError(f"{key}: give at least one name")
    return names


def listed(names: Sequence[Any] | np.ndarray, most: int = NAMES_LISTED) -> str:
    """Names as a phrase that stays short."""
    words = [str(name) for name in names[:most]] + [f"{len(names) - most:,} more"] * (len(names) > most)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def printable(text: Any) -> str:
    """Text on one line, with any control character spelt out."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))
