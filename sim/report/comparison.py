"""The comparison of flow methods, as text and as a table."""

import numpy as np
import xarray as xr

from sim.diagnostics.record import Diagnostic, coded
from sim.diagnostics.stored import paired
from sim.report.reading import link_lengths
from sim.report.tables import Table, numbers, words
from sim.report.units import Units

MOST_LINKS = 3  # that have a column in the table


def comparison_table(dataset: xr.Dataset, units: Units) -> Table:
    """A row to a method: the drop in the pipes where methods differ most, and the network's totals."""
    drops, failed = dataset["method_pressure_drop"].values, dataset["method_failure"].values != ""
    spread = np.nan_to_num(np.fmax.reduce(drops) - np.fmin.reduce(drops)) * (link_lengths(dataset) > 0.0)
    links = sorted(link for link in np.argsort(-spread)[:MOST_LINKS] if spread[link] > 0.0)
    columns = [
        words("method", dataset["flow_method"].values),
        *(
            numbers(f"drop in {dataset['link'].values[link]}", drops[:, link], units.pressure_difference)
            for link in links
        ),
        numbers("liquid held", dataset["method_liquid_inventory"].values.sum(axis=1), units.volume),
        numbers("oil", dataset["method_oil_rate"].values.sum(axis=1), units.standard_liquid_rate),
        numbers("gas", dataset["method_gas_rate"].values.sum(axis=1), units.standard_gas_rate),
        words(
            "remark",
            np.where(failed, "no answer", np.where(dataset["method_warnings"] != "", "has warnings", "")),
        ),
    ]
    return Table("The steady state by each method", columns)


def comparison_text(dataset: xr.Dataset, units: str = "metric") -> str:
    """A table for each link and one for the network, a row to a method; then failures and warnings."""
    system = Units(units, plain=True)
    pressure, volume, rate = system.pressure_difference, system.volume, system.standard_liquid_rate
    solved = dataset.sel(flow_method=dataset.method_failure == "")
    methods = solved.flow_method.values.tolist()
    drops = pressure(solved.method_pressure_drop)
    inventories = volume(solved.method_liquid_inventory)
    blocks = [
        _table(link, methods, {f"drop, {pressure.symbol}": drop, f"liquid, {volume.symbol}": inventory})
        for link, drop, inventory in zip(dataset.link.values, drops.T, inventories.T, strict=True)
    ]
    produced = rate(solved.method_oil_rate.values.sum(axis=1))
    totals = {f"oil, {rate.symbol}": produced, f"liquid, {volume.symbol}": inventories.sum(axis=1)}
    blocks.append(_table("whole network", methods, totals))
    names, texts = dataset.flow_method.values.tolist(), dataset.method_warnings.values
    records = (
        dataset.method_coded_warnings.values if "method_coded_warnings" in dataset else [""] * len(names)
    )
    failures = [list(map(coded, str(text).splitlines())) for text in dataset.method_failure.values]
    notes = (
        _notes(title, dict(zip(names, lines, strict=True)), system)
        for title, lines in (("No answer", failures), ("Warnings", list(map(paired, texts, records))))
    )
    return "\n\n".join(block for block in (*blocks, *notes) if block)


def _table(title: str, methods: list[str], columns: dict[str, np.ndarray]) -> str:
    if not methods:
        return ""
    values = np.column_stack(list(columns.values()))
    rows = [*zip(methods, values, strict=True), ("highest less lowest", np.ptp(values, axis=0))]
    width = max(len(title), *(len(name) + 2 for name, _ in rows))
    lines = [title.ljust(width) + "".join(f"{heading:>14}" for heading in columns)]
    lines += [f"  {name}".ljust(width) + "".join(f"{value:14.2f}" for value in row) for name, row in rows]
    return "\n".join(lines)


def _notes(title: str, by_method: dict[str, list[Diagnostic]], units: Units) -> str:
    """Each line once. It is put under its method's name, unless it names that or every method has it."""
    lines: dict[str, None] = {}
    for method, own in by_method.items():
        for line in own:
            plain = line.values.get("method") == method or all(line in each for each in by_method.values())
            lines[f"{method}: " * (not plain) + units.reworded(line)] = None
    return "\n  ".join([title, *lines]) if lines else ""
