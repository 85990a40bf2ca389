"""Adds variables to a result.

xarray copies and realigns the whole dataset at each assignment, however little is assigned. That takes about
as long as a small steady solve, so an analysis gathers its variables and adds them in one call.
"""

from collections.abc import Mapping
from typing import Any

import xarray as xr


def add_variables(
    dataset: xr.Dataset, found: Mapping[str, tuple[Any, ...]], *, coordinates: bool = False
) -> None:
    """Add `(dims, values, attrs)` tuples in place, as data variables or as coordinates."""
    (dataset.coords if coordinates else dataset).update(found)
