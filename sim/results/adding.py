"""Adds variables to a result.

xarray copies and realigns the whole dataset at each assignment, however little is assigned. That takes about
as long as a small steady solve, so variables are gathered and added in as few calls as possible.
"""

from typing import Any

import xarray as xr

# Each variable's `(dims, values, attrs)`, by name.
Variables = dict[str, tuple[Any, ...]]


def add_variables(dataset: xr.Dataset, found: Variables, *, coordinates: bool = False) -> None:
    """Add variables in place, as data or as coordinates."""
    if found:
        (dataset.coords if coordinates else dataset).update(found)
