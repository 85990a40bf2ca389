"""Findings and tables on slugging: in risers, at low points, and along the lines."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from sim.diagnostics.stored import verdict_of
from sim.report.notes import MOST_OF_A_KIND, Finding
from sim.report.reading import counted, listed
from sim.report.tables import Table, columns_of, numbers, words
from sim.report.units import Units

MOST_RISERS = 5  # columns of the screen's table
# The screen, step by step.
_STEPS = {
    "boe_pressure": "Pressure at the base",
    "boe_gas_rate": "Actual gas rate at the base",
    "boe_gas_volume": "Gas volume upstream",
    "boe_flowline_rate": "Pressure rise of that gas, behind a sealed base",
    "boe_liquid_rate": "Actual liquid rate at the base",
    "boe_liquid_density": "Liquid density",
    "riser_height": "Height of the riser",
    "riser_volume": "Volume of the riser",
    "boe_riser_rate": "Pressure rise of the liquid that fills it",
    "boe_number": "Boe number: the first rise over the second",
    "boe_number_stratified": "The same, with the stratified gas fraction",
    "boe_number_no_slip": "The same, with the no-slip gas fraction",
    "boe_low_point": "The base is a low point",
    "boe_separated": "The flow into the base is separated",
    "severe_slugging": "Severe slugging is possible",
    "pots_number": "Pots's number (below 1: the base can seal)",
    "taitel_number": "Taitel's criterion (above 1: stable)",
    "slug_cycle_start": "The transient's last quiet stage is measured from",
    "slug_cycle_end": "It is measured to",
    "slug_period": "Period of the cycle in that stage",
    "slug_pressure_swing": "Pressure swing at the base in that stage",
    "slug_volume": "Liquid in one cycle",
    "slug_peak_liquid_rate": "Peak liquid rate in that stage",
    "slug_peak_gas_rate": "Peak actual gas rate in that stage",
    "slug_design_liquid_rate": "Design liquid rate in that stage, over the averaging time",
    "slug_design_gas_rate": "Design actual gas rate in that stage, over the same",
}
_REMEDIES = {"lift_gas": "lift gas", "separator_pressure": "separator"}
_YES_OR_NO = ("boe_low_point", "boe_separated", "severe_slugging")


def _by_risk(dataset: xr.Dataset) -> list[xr.Dataset]:
    """Each riser's figures: first those that slug, then by Boe number."""
    risers = dataset[[name for name in dataset if dataset[name].dims == ("link",)]]
    risers["slugs"] = _slugs(dataset)
    order = np.lexsort((risers["boe_number"].values, ~risers["slugs"].values))
    return [risers.isel(link=link) for link in order if risers["riser_verdict"].values[link]]


def _slugs(dataset: xr.Dataset) -> xr.DataArray:
    """Whether each link is flagged by the screen, or has a cycle at any stage of a transient."""
    found = dataset["severe_slugging"] == 1.0
    if "slug_period" in dataset:
        found = found | dataset["slug_period"].notnull()
    if "stage_slug_period" in dataset:
        found = found | dataset["stage_slug_period"].notnull().any("stage")
    return found


def _worst_cycle(dataset: xr.Dataset, riser: xr.Dataset, units: Units) -> str:
    """A sentence on the stage in which a riser slugs most, which need not be the one that it ends in."""
    names, when = ("slug_period", "slug_pressure_swing"), "In the transient"
    cycle = [riser[name] for name in names if name in riser]
    if "stage_slug_period" in dataset and dataset.sizes["stage"] > 1:
        stages = [dataset[f"stage_{name}"].sel(link=riser["link"].item()) for name in names]
        swings = np.where(np.isfinite(stages[0]), stages[1], -1.0)
        if swings[worst := int(np.argmax(swings))] > 0.0:
            start, end = (float(dataset[name][worst]) for name in ("stage_start", "stage_end"))
            cycle, clock = [values[worst] for values in stages], units.duration(end)
            when = f"From {clock.text(start)} to {clock.text(end)}"
    if not cycle or np.isnan(cycle[0]):
        return ""
    period, swing = map(units.text, cycle)
    return f" {when} it slugs every {period}, and the pressure at its base swings by {swing}."


def findings(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    risers = _by_risk(dataset)
    for riser in risers[:MOST_OF_A_KIND]:
        text = f"'{riser['link'].item()}': {riser['riser_verdict'].item()}"
        yield Finding("Riser", text + _worst_cycle(dataset, riser, units), bool(riser["slugs"]))
    if rest := risers[MOST_OF_A_KIND:]:
        slugging = [riser["link"].item() for riser in rest if riser["slugs"]]
        text = f"Of {counted(len(rest), 'other riser')}, {listed(slugging) or 'none'} may slug."
        yield Finding("Riser", text, bool(slugging))


def stability_findings(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    slugs = bool(dataset["stability_slugs"] == 1)
    yield Finding("Stability", dataset["stability_verdict"].item(), slugs)
    if slugs and "remedy_verdict" in dataset:
        for remedy, verdict in zip(dataset["remedy"].values, dataset["remedy_verdict"].values, strict=True):
            yield Finding(f"By {_REMEDIES.get(remedy, remedy)}", units.reworded(verdict_of(dataset, verdict)))


def terrain_findings(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    if len(high := np.flatnonzero(dataset["dip_risk"].values == "high")):
        worst = dataset.isel(dip=high[np.argmax(dataset["dip_liquid"].values[high])])
        distance = float(worst["dip_distance"])
        yield Finding(
            "Terrain",
            f"The risk of terrain slugs is high at {counted(len(high), 'low point')}. That with most liquid, "
            f"{units.text(worst['dip_liquid'])}, is {units.distance(distance).text(distance)} along "
            f"{worst['dip_link'].item()}.",
            True,
        )


def screen_table(dataset: xr.Dataset, units: Units) -> Table:
    """A column to a riser, and a row to each step of its screen."""

    def cell(value: xr.DataArray) -> str:
        if np.isnan(value):
            return ""
        return ("yes" if value else "no") if value.name in _YES_OR_NO else units.text(value, 4)

    risers = _by_risk(dataset)
    steps = [name for name in _STEPS if name in dataset and any(cell(riser[name]) for riser in risers)]
    columns = [
        words(riser["link"].item(), [cell(riser[name]) for name in steps]) for riser in risers[:MOST_RISERS]
    ]
    note = f"{MOST_RISERS} of {len(risers):,}: those most at risk" * (len(risers) > MOST_RISERS)
    return Table(
        "The screen, step by step", [words("step", [_STEPS[name] for name in steps]), *columns], note
    )


def cycle_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    """What each riser does between one operation and the next."""
    swings = dataset["stage_slug_pressure_swing"].values
    stage, link = np.nonzero(np.isfinite(swings))
    rows = dataset.isel(stage=xr.Variable("row", stage), link=xr.Variable("row", link))
    clock = units.duration(float(dataset["time"][-1]))
    columns = [
        words("riser", rows["link"].values),
        numbers("from", rows["stage_start"], clock, 3),
        numbers("to", rows["stage_end"], clock, 3),
        *columns_of(
            rows, {"stage_slug_period": "period", "stage_slug_pressure_swing": "swing at the base"}, units
        ),
    ]
    table = Table("Cycles in each stage of the transient", columns).without_blanks()
    return table.shortened(most, swings[stage, link], "the largest swings")


def remedy_table(dataset: xr.Dataset, units: Units) -> Table:
    headings = {
        "remedy_back_pressure": "back-pressure",
        "remedy_lost_oil": "oil lost",
        "remedy_mesh_change": "change on the doubled mesh",
    }
    columns = [
        words("remedy", [name.replace("_", " ") for name in dataset["remedy"].values]),
        words(
            "what it takes",
            [units.reworded(verdict_of(dataset, text)) for text in dataset["remedy_verdict"].values],
        ),
        *columns_of(dataset, headings, units),
    ]
    return Table("Remedies", columns).without_blanks()


def hydrodynamic_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    headings = {
        "link": "pipe",
        "slug_flow_share": "length in slug flow",
        "hydrodynamic_frequency": "frequency",
        "hydrodynamic_velocity": "speed",
        "hydrodynamic_length": "mean length",
        "hydrodynamic_length_1000": "1 in 1000: length",
        "hydrodynamic_volume_1000": "1 in 1000: liquid",
        "bend_force": "force on a bend",
    }
    pipes = dataset.isel(link=np.flatnonzero(np.isfinite(dataset["hydrodynamic_length"].values)))
    table = Table("Hydrodynamic slugs", columns_of(pipes, headings, units))
    return table.shortened(most, pipes["hydrodynamic_volume_1000"].values, "those with the largest slugs")


def dip_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    headings = {
        "dip_link": "pipe",
        "dip_risk": "risk",
        "dip_distance": "distance",
        "dip_elevation": "elevation",
        "dip_climb": "climb after it",
        "dip_liquid": "liquid on the climb",
        "dip_boe_number": "Boe number",
    }
    table = Table("Terrain slugging at the low points", columns_of(dataset, headings, units))
    return table.shortened(most, -dataset["dip_boe_number"].values, "those with the lowest Boe number")
