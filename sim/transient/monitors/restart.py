"""The monitors' figures in a result, so that a continued run's extremes cover its earlier part too."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from sim.diagnostics.record import Diagnostic
from sim.transient.model import Model

if TYPE_CHECKING:
    import xarray as xr

# A name in result files, which does not change; its dimensions; the model's own array; and its units.
Kept = tuple[str, tuple[str, ...], np.ndarray, str]

_STATION_UNITS = dict.fromkeys(("peak_pressure", "lowest_pressure", "margin_pressure"), "Pa") | dict.fromkeys(
    ("highest_temperature", "lowest_temperature", "hydrate_margin", "margin_temperature"), "K"
)
_CELL_UNITS = {"highest_holdup": "1", "lowest_holdup": "1", "peak_erosion": "1"}
_COOLDOWN_UNITS = {"since": "s", "reached": "s", "limit": "K"}


def _extremes(model: Model) -> Iterator[Kept]:
    for field, units in _STATION_UNITS.items():
        yield f"stations_{field}", ("restart_station",), model.monitors.stations[field], units
    for field, units in _CELL_UNITS.items():
        yield f"cells_{field}", ("restart_cell",), model.monitors.cells[field], units
    for field in ("peak_gas", "peak_liquid"):
        yield f"ends_{field}", ("link",), model.state.ends[field], "kg s-1"
    for field in ("peak_kinetic", "boiled"):
        yield f"volumes_{field}", ("restart_volume",), model.scratch.work[field], "1"
    yield "volumes_start_temperature", ("restart_volume",), model.start_temperatures, "K"


def _means(model: Model) -> Iterator[Kept]:
    averages = model.monitors.averages
    for field, units in {"start": "s", "span": "s", "next_sample": "1"}.items():
        yield f"window_{field}", ("restart_clock",), averages.window[field], units
    yield "means_totals", ("restart_mean",), averages.totals, "1"
    yield "means_highest", ("restart_mean",), averages.highest, "1"
    yield "means_samples", ("restart_sample", "restart_mean"), averages.samples, "1"


def kept_monitors(model: Model) -> Iterator[Kept]:
    yield from _extremes(model)
    yield from _means(model)
    for field, units in _COOLDOWN_UNITS.items():
        yield f"cooldowns_{field}", ("link",), model.monitors.cooldowns[field], units


def _restore(arrays: Iterator[Kept], saved: "xr.Dataset") -> bool:
    """Fill every one of these arrays, or none if the result lacks one."""
    pairs = [(target, saved.get(f"restart_{name}")) for name, _, target, _ in arrays if target.size]
    found = [(target, kept) for target, kept in pairs if kept is not None and kept.shape == target.shape]
    if len(found) < len(pairs):
        return False
    for target, kept in found:
        target[...] = np.where(np.isnan(kept.values), target, kept.values)
    return True


def continue_monitors(model: Model, saved: "xr.Dataset", name: str) -> list[str]:
    """Take up the earlier run's extremes and means. Return a warning of any that start afresh."""
    _continue_cooldowns(model, saved)
    if not _restore(_extremes(model), saved):
        return [Diagnostic("earlier_extremes_unknown", file=name)]
    span = float(saved["restart_window_span"][0])
    if span != model.spec.averaging_time or not _restore(_means(model), saved):
        return [Diagnostic("earlier_means_differ", file=name, averaging_time=span)]
    return []


def _continue_cooldowns(model: Model, saved: "xr.Dataset") -> None:
    """A link that has reached the same hydrate limit since the same shut-in keeps the time when it did."""
    cooldowns = model.monitors.cooldowns
    if saved.sizes["link"] != len(cooldowns):
        return
    if "restart_cooldowns_reached" in saved:
        since, reached, limit = (saved[f"restart_cooldowns_{field}"].values for field in _COOLDOWN_UNITS)
    elif "time_to_hydrate" in saved:
        since, limit = saved["shut_in_time"].values, cooldowns["limit"]
        reached = since + saved["time_to_hydrate"].values
    else:
        return
    same = (cooldowns["since"] == since) & (cooldowns["limit"] == limit)
    cooldowns["reached"][same] = reached[same]
