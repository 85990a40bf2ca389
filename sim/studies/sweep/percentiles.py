"""P10, P50 and P90 of a figure. They are chances of not being exceeded, so P90 is the high value."""

from typing import Any

import numpy as np
import xarray as xr

from sim.results.variables import derived, described

LEVELS = (10, 50, 90)


def percentiles(figure: xr.Variable, failed: xr.Variable, over: list[str], name: str) -> dict[str, Any]:
    """The percentiles over the cases that have a value, their number, and what the failed cases could do."""
    rest = tuple(str(dim) for dim in figure.dims if dim not in over)
    ordered = figure.transpose(*over, *rest)
    shape = (int(np.prod(ordered.shape[: len(over)])), *ordered.shape[len(over) :])
    values = ordered.values.reshape(shape)
    meaning = figure.attrs["long_name"]
    dims = ("percentile", *rest)
    found = {
        f"{name}_percentiles": derived(dims, _levels(values), figure.attrs, f"percentiles of: {meaning}"),
        f"{name}_count": described(
            rest, np.sum(~np.isnan(values), axis=0), "number", f"cases in the percentiles of: {meaning}"
        ),
    }
    if failed.values.any():
        lacking = failed.set_dims(ordered.sizes).values.reshape(shape)
        for side, extreme in (("low", -np.inf), ("high", np.inf)):
            bound = _levels(np.where(lacking, extreme, values))
            # A figure that no solved case has, such as a flowline's Boe number, has no bounds either.
            bound = np.where(np.isnan(values).all(axis=0) & ~lacking.all(axis=0), np.nan, bound)
            about = f"percentiles if every failed case is {side}er than all others, of: {meaning}"
            found[f"{name}_percentiles_{side}"] = derived(dims, bound, figure.attrs, about)
    return found


def _levels(values: np.ndarray) -> np.ndarray:
    """As numpy's linear `nanpercentile` along the first axis, which infinities would turn to NaN."""
    ranked = np.sort(values, axis=0)
    last = np.maximum(np.sum(~np.isnan(ranked), axis=0) - 1, 0)
    whole, hundredths = np.divmod(np.multiply.outer(LEVELS, last), 100)
    below, above = (np.take_along_axis(ranked, rank, 0) for rank in (whole, whole + (hundredths > 0)))
    with np.errstate(invalid="ignore"):
        between = below + hundredths / 100 * (above - below)
    return np.where(np.isinf(below), below, np.where(np.isinf(above), above, between))
