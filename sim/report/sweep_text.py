"""A sweep's result, as text: its percentiles, what moves its first figure, and the cases that failed."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
import xarray as xr

from sim.diagnostics.stored import warnings_of
from sim.report.reading import printable
from sim.report.sweeps import failures, figure_names, percentile_table, place_of, tornado_bars, where
from sim.report.tables import Table, numbers, words
from sim.report.units import Units

MOST_LINES = 8  # of failures, of warnings, and of the tornado


def sweep_text(dataset: xr.Dataset, units: str = "metric") -> str:
    system = Units(units, plain=True)
    sizes = " by ".join(f"{dim} ({size})" for dim, size in dataset["failed"].sizes.items())
    failed = dataset.attrs["failed_cases"]
    blocks = [
        printable(
            f"{dataset.attrs['source']}: {dataset.attrs['cases']:,} cases, {sizes}; {failed or 'none'} failed"
        ),
        percentile_table(dataset, system).text(),
        _tornado(dataset, system),
        _first_few("Failed cases", "  ", map(": ".join, failures(dataset, system)), failed),
        _first_few("", "warning: ", map(system.reworded, warnings_of(dataset)), len(warnings_of(dataset))),
    ]
    return "\n\n".join(filter(None, blocks))


def _tornado(dataset: xr.Dataset, units: Units) -> str:
    name = next(iter(figure_names(dataset)), "")
    if f"{name}_tornado" not in dataset:
        return ""
    place, unit = place_of(dataset, name), units.of(dataset[name])
    keys, low, low_at, high, high_at = zip(*tornado_bars(dataset, name, place), strict=True)
    columns = [
        words("input", keys),
        numbers("lowest", low, unit),
        words("at", low_at),
        numbers("highest", high, unit),
        words("at", high_at),
    ]
    at, base = f" at {where(dataset, place)}" * bool(place), unit.text(dataset[f"{name}_base"].isel(place), 4)
    title = printable(f"One input at a time: {name}{at}, which is {base} as written")
    return Table(title, columns).shortened(MOST_LINES, np.zeros(len(keys)), "those that move it most").text()


def _first_few(title: str, start: str, lines: Iterator[str], count: int) -> str:
    shown = [start + printable(line) for line in islice(lines, MOST_LINES)]
    rest = [f"{start}the result holds {count - MOST_LINES:,} more"] if count > MOST_LINES else []
    return "\n".join(filter(None, [title, *shown, *rest])) if shown else ""
