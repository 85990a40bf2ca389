"""Turn rows of figures into a dataset's variables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from sim.results.adding import Variables, add_variables
from sim.results.variables import described

# A variable's units and long name. Units of None mark text.
Meanings = Mapping[str, tuple[str | None, str]]


def add_rows(
    dataset: xr.Dataset, dim: str, meanings: Meanings, rows: Mapping[int, Mapping[str, Any]]
) -> None:
    """Add a variable along `dim` for each meaning. Rows are by position; gaps are NaN or blank."""
    add_variables(dataset, columns(dim, dataset.sizes.get(dim, len(rows)), meanings, rows))


def columns(dim: str, size: int, meanings: Meanings, rows: Mapping[int, Mapping[str, Any]]) -> Variables:
    """The variables that `add_rows` adds, to be added later with others."""
    found = {}
    for name, (units, about) in meanings.items():
        values = np.full(size, np.nan) if units else np.full(size, "", object)
        given = {position: row[name] for position, row in rows.items() if name in row}
        values[list(given)] = list(given.values())
        found[name] = described(dim, values, units or "1", about)
    return found


def add_figures(dataset: xr.Dataset, meanings: Meanings, figures: Mapping[str, Any]) -> None:
    """Add variables that have no dimension."""
    found = {}
    for name, value in figures.items():
        units, about = meanings[name]
        found[name] = described((), np.array(value, float if units else object), units or "1", about)
    add_variables(dataset, found)
