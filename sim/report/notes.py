"""What heads every summary of a result: what was run, whether it is whole, and its warnings."""

from collections.abc import Hashable
from pathlib import PurePath
from typing import NamedTuple

import xarray as xr

from sim.diagnostics.record import GENERAL, Diagnostic
from sim.diagnostics.stored import warnings_of
from sim.diagnostics.uncoded import says_incomplete
from sim.report.reading import counted, is_complete, is_sweep, listed
from sim.report.units import Units

MOST_OF_A_KIND = 3  # risers, pigs and the like that get a sentence of their own


class Finding(NamedTuple):
    topic: str
    text: str
    concern: bool = False  # the engineer has something to act on


def case_name(dataset: xr.Dataset) -> str:
    return PurePath(str(dataset.attrs.get("source", "case"))).name


def scope(dataset: xr.Dataset, units: Units) -> str:
    """What was run, and on how large a network."""
    if is_sweep(dataset):
        return f"Sweep of {counted(dataset['failure'].size, 'case')}"
    sizes = [counted(dataset.sizes[name], name) for name in ("node", "link", "cell") if name in dataset.sizes]
    if "time" not in dataset.dims:
        return f"Steady state of {listed(sizes)}"
    span = float(dataset["time"][-1] - dataset["time"][0])
    return f"Transient over {units.duration(span).text(span)}, on {listed(sizes)}"


def _is_incomplete(warning: Diagnostic) -> bool:
    return says_incomplete(warning) if warning.code == GENERAL else warning.code == "incomplete"


def incomplete_notice(dataset: xr.Dataset, units: Units) -> str:
    """Why the result stops early; empty if it is whole."""
    if is_complete(dataset):
        return ""
    reasons = [line for line in warnings_of(dataset) if _is_incomplete(line)]
    reason = units.reworded(reasons[0]).rstrip(".") if reasons else "INCOMPLETE: the run stopped early"
    return f"{reason}. Its peaks and volumes cover only the part that ran: do not design from them."


def warning_groups(dataset: xr.Dataset, units: Units) -> list[list[str]]:
    """The warnings, with those that differ only in their names and figures put together."""
    groups: dict[Hashable, list[str]] = {}
    for line in warnings_of(dataset):
        if not _is_incomplete(line):
            groups.setdefault(line.kind, []).append(units.reworded(line))
    return list(groups.values())
