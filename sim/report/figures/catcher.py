"""The slug catcher's surges and trade-offs, and the lines' inventory against rate."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sim.report.catcher import case_names, cause_names, design_rate
from sim.report.figures.style import (
    AMBER,
    BLUE,
    GREEN,
    INK,
    MUTED,
    RED,
    RULE,
    WIDTH,
    drawing,
    legend,
    literal,
    panels,
    side_label,
    text_width,
    widen,
)
from sim.report.reading import Result
from sim.report.units import Units
from sim.report.units import figure as rounded

Keys = list[tuple[Any, str]]

MOST_BARS = 8
_TRADE_OFFS = {
    "drain_rate": "Drain rate",
    "ramp_time": "Ramp-up time",
    "pigging_interval": "Time between pigs",
}


def slug_catcher(result: Result, *, units: str = "metric") -> Figure:
    """The largest surges, and the volume needed against drain rate, ramp time and pigging interval."""
    with drawing(result, units, "cause_surge", "slug catcher; add `slug_catcher` to the scenario") as (
        dataset,
        system,
    ):
        kinds = [kind for kind in _TRADE_OFFS if f"tried_{kind}" in dataset.coords]
        figure, (first, *rest) = panels(dataset, [2.5] * (1 + len(kinds) // 2), 2, keyed=True)
        keys = _draw_causes(first, dataset, system)
        widest = max(
            text_width(line, 7.5)
            for label in first.get_yticklabels()
            for line in label.get_text().splitlines()
        )
        figure.subplots_adjust(left=max(widest + 0.15, 1.0) / WIDTH)
        for axes, kind in zip(rest, kinds, strict=False):
            keys += _draw_trade_off(axes, dataset, kind, system)
        for spare in rest[len(kinds) :]:
            spare.remove()
        legend(figure, list({label: (artist, label) for artist, label in keys}.values()))
        return figure


def _bars(dataset: xr.Dataset) -> tuple[list[str], np.ndarray, np.ndarray, np.ndarray]:
    """The labels of the largest cases, their surges by each method, and whether each is counted."""
    if "surge_case" in dataset.dims:
        labels = ["\n".join(literal(part, 34) for part in parts) for parts in case_names(dataset)]
        names = ("surge_case_transient", "surge_case_quick", "surge_case_counted")
    else:
        # A result from before surges were listed by rate.
        labels = [name.replace(" s", "\ns", 1) for name in cause_names(dataset)]
        names = ("cause_transient_surge", "cause_quick_surge", "cause_surge")
    transient, quick, counted = (dataset[name].values for name in names)
    size = np.nan_to_num(np.fmax(transient, quick))
    rows = np.sort(np.argsort(-size, kind="stable")[: np.clip((size > 0.0).sum(), 3, MOST_BARS)])
    return [labels[row] for row in rows], transient[rows], quick[rows], np.isfinite(counted[rows])


def _draw_causes(axes: Axes, dataset: xr.Dataset, units: Units) -> Keys:
    labels, transient, quick, counted = _bars(dataset)
    series = ((transient, BLUE, "by the transient"), (quick, AMBER, "by a quick method"))
    shown = [each for each in series if np.isfinite(each[0]).any()]
    rows, thickness = np.arange(len(labels)), 0.8 / max(len(shown), 1)
    keys: Keys = []
    for number, (values, colour, label) in enumerate(shown):
        surges, places = units.volume(values), rows + thickness * (number - 0.5 * (len(shown) - 1))
        known = np.isfinite(surges)
        fills = [colour if each else "white" for each in counted[known]]
        bars = axes.barh(
            places[known], surges[known], 0.85 * thickness, color=fills, edgecolor=colour, linewidth=0.7
        )
        axes.bar_label(
            bars, [rounded(surge) for surge in surges[known]], padding=3.0, fontsize=7.5, color=MUTED
        )
        keys.append((Patch(color=colour), label))
    if (~counted & np.isfinite(quick)).any():
        keys.append((Patch(facecolor="white", edgecolor=AMBER), "not counted"))
    axes.set_yticks(rows, labels, fontsize=7.5)
    axes.set(xlabel=units.volume.label("Surge"), ylim=(rows[-1] + 0.5, -0.5))
    axes.set_xlim(0.0, 1.12 * axes.get_xlim()[1])
    axes.grid(False, axis="y")
    axes.locator_params(axis="x", nbins=5)
    return keys


def _draw_trade_off(axes: Axes, dataset: xr.Dataset, kind: str, units: Units) -> Keys:
    tried, volume, keys = dataset[f"tried_{kind}"], units.volume, []
    unit = units.of(tried) if kind == "drain_rate" else units.duration(float(tried.max()))
    own = (INK, "volume needed", "") if kind == "drain_rate" else (BLUE, "by the transient", "o")
    for prefix, (colour, label, marker) in (("", own), ("quick_", (AMBER, "by a quick method", "o"))):
        if (name := f"{prefix}volume_by_{kind}") in dataset:
            keys.append(
                (
                    axes.plot(
                        unit(tried), volume(dataset[name]), color=colour, marker=marker, markersize=3.5
                    )[0],
                    label,
                )
            )
    if kind == "drain_rate":
        design = unit(dataset["catcher_drain_rate"]), volume(dataset["slug_catcher_volume"])
        keys.append((axes.plot(*design, "o", color=RED)[0], "the design"))
    keys.append(
        (
            axes.axhline(volume(dataset["catcher_capacity"]), color=RED, linewidth=0.9, linestyle="--"),
            "capacity",
        )
    )
    axes.set(xlabel=unit.label(_TRADE_OFFS[kind]), ylabel=volume.label("Catcher volume"))
    axes.set_ylim(0.0, 1.05 * axes.get_ylim()[1])
    axes.locator_params(nbins=5)
    return keys


def inventory(result: Result, *, units: str = "metric") -> Figure:
    """Steady inventory and inlet pressure against rate, and the surge that a pig or a ramp-up then brings."""
    lacking = "inventory against rate; add `slug_catcher` to the scenario"
    with drawing(result, units, "inventory_by_rate", lacking) as (dataset, system):
        figure, (held, pressure, surge) = panels(dataset, [2.0, 1.3, 2.0], stacked=True, keyed=True)
        share, volume = system.percent(dataset["tried_rate_share"]), system.volume
        look: Any = {"marker": "o", "markersize": 3.5}
        held.plot(share, volume(dataset["inventory_by_rate"]), color=INK, **look)
        pressure.plot(share, system.pressure(dataset["inlet_pressure_by_rate"]), color=INK, **look)
        keys: Keys = []
        for name, cause, colour, label in (
            ("pig_surge_by_rate", "pigging", RED, "the first pig"),
            ("ramp_surge_by_rate", "ramp_up", GREEN, "ramp-up to the design rate"),
        ):
            if dataset[name].notnull().any():
                keys.append(
                    (surge.plot(share, volume(dataset[name]), color=colour, **look)[0], f"{label}, quick")
                )
            own = (dataset["surge_case_cause"] == cause) & dataset["surge_case_transient"].notnull()
            if own.any():
                at, found = (dataset[f"surge_case_{name}"].values[own] for name in ("share", "transient"))
                marks = surge.plot(
                    system.percent(at), volume(found), "D", color=colour, markerfacecolor="white"
                )
                keys.append((marks[0], f"{'pigs' if cause == 'pigging' else 'ramp-ups'} in the transient"))
        for axes, unit, label in (
            (held, volume, "Liquid in the lines"),
            (pressure, system.pressure, "Inlet pressure"),
            (surge, volume, "Surge"),
        ):
            side_label(axes, unit, label)
            band = axes.axvspan(
                system.percent(dataset["turndown_share"]), 100.0, color=RULE, alpha=0.5, linewidth=0.0
            )
        for axes in (held, surge):
            axes.set_ylim(0.0, 1.05 * axes.get_ylim()[1])
        widen(pressure)
        surge.set_xlabel(
            system.percent.label(f"Rate, as a share of the design rate of {design_rate(dataset, system)}")
        )
        legend(figure, [*keys, (band, "rates counted")])
        return figure
