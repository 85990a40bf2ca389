"""Turn rows of figures into a dataset's variables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from sim.results.adding import Variables, add_variables
from sim.results.variables import described

# A variable's kind of quantity and long name.
Meanings = Mapping[str, tuple[str, str]]


def add_rows(
    dataset: xr.Dataset, dim: str, meanings: Meanings, rows: Mapping[int, Mapping[str, Any]]
) -> None:
    """Add a variable along `dim` for each meaning. Rows are by position; gaps are NaN or blank."""
    add_variables(dataset, columns(dim, dataset.sizes.get(dim, len(rows)), meanings, rows))


def columns(dim: str, size: int, meanings: Meanings, rows: Mapping[int, Mapping[str, Any]]) -> Variables:
    """The variables that `add_rows` adds, to be added later with others."""
    found = {}
    for name, (kind, about) in meanings.items():
        values = np.full(size, "", object) if kind == "text" else np.full(size, np.nan)
        given = {position: row[name] for position, row in rows.items() if name in row}
        values[list(given)] = list(map(str, given.values()) if kind == "text" else given.values())
        found[name] = described(dim, values, kind, about)
    return found


def add_figures(dataset: xr.Dataset, meanings: Meanings, figures: Mapping[str, Any]) -> None:
    """Add variables that have no dimension."""
    found = {}
    for name, value in figures.items():
        kind, about = meanings[name]
        found[name] = described(
            (), np.array(str(value), object) if kind == "text" else np.array(value, float), kind, about
        )
    add_variables(dataset, found)
