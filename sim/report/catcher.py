"""Findings and tables on the slug catcher."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from sim.diagnostics.stored import verdict_of
from sim.report.notes import Finding
from sim.report.reading import counted
from sim.report.tables import Column, Table, columns_of, numbers, words
from sim.report.units import Units
from sim.studies.catcher.surge import REPEATABLE

CAUSES = {"hydrodynamic": "hydrodynamic slugs", "terrain": "terrain or severe slugs", "ramp_up": "ramp-up"}
# Each table of single figures: its title, and its variables with their labels.
_DESIGN = {
    "The volume": {
        "catcher_drain_rate": "Drain rate",
        "catcher_mean_inflow": "Mean liquid inflow",
        "governing_case": "Governing case",
        "design_surge": "Governing surge",
        "catcher_margin_volume": "Design margin",
        "catcher_normal_volume": "Normal hold-up",
        "slug_catcher_volume": "Volume needed: the sum of those three",
        "catcher_overflow_time": "The existing catcher overflows at",
        "fastest_ramp": "Fastest ramp-up that the catcher holds",
        "longest_pigging_interval": "Longest time between routine pigs",
        "first_pig_volume": "Volume for the first pig, by its own transient",
    },
    "The quick methods' working": {
        "cunliffe_excess": "Cunliffe: liquid that the ramp-up drives out",
        "cunliffe_time": "Cunliffe: the time over which it comes",
        "pigging_rate_share": "The pig's rate, as a share of the design rate",
        "pigging_inventory": "Liquid on the pig's route",
        "pigging_excess": "Liquid that the pig overtakes",
        "pigging_slug_rate": "Rate at which its slug arrives",
        "pigging_transit": "The pig's transit time",
        "pigging_inventory_eaton": "Liquid on the route, by Eaton's holdup",
        "pigging_surge_eaton": "The pig's surge, by Eaton's holdup",
    },
    "As a horizontal vessel": {
        "vessel_diameter": "Inner diameter",
        "vessel_length": "Length, without the heads",
        "vessel_normal_level": "Normal level",
        "vessel_high_level": "High level",
        "vessel_gas_velocity": "Gas velocity over the high level",
        "vessel_gas_velocity_limit": "Souders-Brown limit",
        "vessel_governed_by": "The size is set by the",
    },
    "As fingers": {
        "finger_count": "Number of fingers",
        "finger_diameter": "Inner diameter",
        "finger_length": "Length",
        "finger_slope": "Fall",
        "finger_inlet_pattern": "Flow at the inlet",
    },
}


def cause_names(dataset: xr.Dataset) -> list[str]:
    return [CAUSES.get(cause, cause) for cause in map(str, dataset["cause"].values)]


def case_names(dataset: xr.Dataset) -> list[tuple[str, str]]:
    """What each surge case is, and its rate."""
    names, causes, shares = (dataset[f"surge_case_{name}"].values for name in ("name", "cause", "share"))
    return [
        (
            name.removeprefix("the ").removeprefix("a "),
            "" if np.isnan(share) else f"{'from' if cause == 'ramp_up' else 'at'} {share:.0%}",
        )
        for name, cause, share in zip(names, causes, shares, strict=True)
    ]


def design_rate(dataset: xr.Dataset, units: Units) -> str:
    design = dataset.sel(tried_rate_share=1.0)
    rates = {phase: design[f"{phase}_rate_by_rate"] for phase in ("gas", "liquid")}
    return " and ".join(f"{units.text(rate)} of {phase}" for phase, rate in rates.items() if rate > 0.0)


def findings(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    volume, surge, drain, capacity = (
        units.text(dataset[name])
        for name in ("slug_catcher_volume", "design_surge", "catcher_drain_rate", "catcher_capacity")
    )
    text = (
        f"{dataset['catcher_node'].item()} needs {volume}, for a surge of {surge} when it drains at {drain}"
    )
    existing = float(dataset["catcher_capacity"]) != float(dataset["slug_catcher_volume"])
    text += f"; it has {capacity}. " if existing else ". "
    short = dataset["catcher_capacity"] < dataset["slug_catcher_volume"]
    concern = short or dataset["catcher_drain_rate"] < (1.0 - 1.0e-6) * dataset["catcher_mean_inflow"]
    concern = concern or dataset.get("uncounted_surge", 0.0) > dataset["design_surge"]
    reason = verdict_of(dataset, dataset["catcher_verdict"].item())
    yield Finding("Slug catcher", text + units.reworded(reason), bool(concern))
    if "finger_count" in dataset and not existing:
        yield _hardware_finding(dataset, units)
    if "surge_case" in dataset.dims:
        yield from _pig_findings(dataset, units)
    if "inventory_by_rate" in dataset:
        yield from _inventory_findings(dataset, units)
    if "trade_off_verdict" in dataset and (verdict := dataset["trade_off_verdict"].item()):
        too_small = dataset.get("first_pig_volume", 0.0) > (1.0 + REPEATABLE) * dataset["catcher_capacity"]
        yield Finding("Operation", units.reworded(verdict_of(dataset, verdict)), bool(too_small))


def _hardware_finding(dataset: xr.Dataset, units: Units) -> Finding:
    fingers = counted(int(dataset["finger_count"]), "finger")
    bore, length = (units.text(dataset[f"finger_{name}"]) for name in ("diameter", "length"))
    across, along = (units.length.text(dataset[f"vessel_{name}"].values) for name in ("diameter", "length"))
    text = f"That is {fingers}, {bore} in bore and {length} long; or a vessel of {across} by {along}."
    return Finding("Hardware", text)


def _pig_findings(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    pigs = [
        f"{units.text(dataset[f'{kind}_pig_surge'])} from {dataset[f'{kind}_pig_case'].item()}"
        for kind in ("first", "routine")
        if dataset[f"{kind}_pig_surge"].notnull()
    ]
    if len(pigs) > 1 or (pigs and dataset["governing_cause"] != "pigging"):
        yield Finding("Pig surges", f"At worst {', and '.join(pigs)}.")


def _inventory_findings(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    curve, low = dataset["inventory_by_rate"], float(dataset["turndown_share"])
    if curve.max() > 0.0:
        text = (
            f"In steady flow the lines hold {units.text(curve.sel(tried_rate_share=1.0))} of liquid at the "
        )
        text += f"design rate of {design_rate(dataset, units)}"
        if low < 1.0:
            text += f"; and {units.text(curve.sel(tried_rate_share=low))} at {low:.0%} of it"
        yield Finding("Inventory", text + ".")


def cause_table(dataset: xr.Dataset, units: Units) -> Table:
    title = f"Surges at a drain rate of {units.text(dataset['catcher_drain_rate'])}"
    columns = (
        _case_columns(dataset, units) if "surge_case" in dataset.dims else _cause_columns(dataset, units)
    )
    return Table(title, columns).without_blanks()


def _case_columns(dataset: xr.Dataset, units: Units) -> list[Column]:
    headings = {"transient": "by the transient", "quick": "by a quick method", "counted": "for the design"}
    return [
        words("case", [name for name, _ in case_names(dataset)]),
        numbers("at, or from, a rate of", dataset["surge_case_share"], units.percent, 3),
        *columns_of(dataset, {f"surge_case_{name}": text for name, text in headings.items()}, units),
        words("remark", dataset["surge_case_remark"].values),
    ]


def _cause_columns(dataset: xr.Dataset, units: Units) -> list[Column]:
    """For a result from before surges were listed by rate."""
    headings = {"cause_transient_surge": "by the transient", "cause_quick_surge": "by a quick method"}
    remarks = np.where(np.isnan(dataset["cause_surge"].values), "not counted", "counted")
    return [
        words("cause", cause_names(dataset)),
        *columns_of(dataset, headings | {"cause_surge": "for the design"}, units),
        words(
            "remark",
            np.where(dataset["cause"].values == dataset["governing_cause"].item(), "governs", remarks),
        ),
    ]


def rate_table(dataset: xr.Dataset, units: Units) -> Table:
    headings = {
        "tried_rate_share": "rate",
        "gas_rate_by_rate": "gas",
        "liquid_rate_by_rate": "liquid",
        "inflow_by_rate": "liquid arriving",
        "inlet_pressure_by_rate": "inlet pressure",
        "inventory_by_rate": "liquid in the lines",
        "pig_transit_by_rate": "pig's transit",
        "pig_surge_by_rate": "first pig's surge",
        "ramp_surge_by_rate": "ramp-up's surge",
    }
    title = "Inventory against rate, with the quick methods' surges"
    note = "Liquid arriving is at the catcher's pressure and temperature, with the gas dissolved in it."
    return Table(title, columns_of(dataset, headings, units), note).without_blanks()


def design_tables(dataset: xr.Dataset, units: Units) -> Iterator[Table]:
    def cell(value: xr.DataArray) -> str:
        if value.dtype.kind not in "fiu":
            return value.item() if value.name == "governing_case" else value.item().replace("_", " ")
        unlimited = np.isinf(value) or (value.name == "fastest_ramp" and value == 0.0)
        return "no limit" if unlimited else units.text(value, 4)

    for title, labels in _DESIGN.items():
        names = [name for name in labels if name in dataset and dataset[name].notnull()]
        values = [cell(dataset[name]) for name in names]
        yield Table(title, [words("", [labels[name] for name in names]), words("", values)])
