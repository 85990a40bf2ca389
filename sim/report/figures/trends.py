"""A transient's trends."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sim.report.figures.style import (
    COLOURS,
    FAINT,
    MUTED,
    RED,
    WIDTH,
    Labels,
    drawing,
    legend,
    literal,
    panels,
    side_label,
    thinned,
    widen,
)
from sim.report.inputs import events
from sim.report.reading import Result, chosen, extremes
from sim.report.routes import Network
from sim.report.units import Unit

MOST_CURVES, MOST_EVENTS = 4, 24
GAS_FIELD_RATIO = 3000.0  # Sm3/Sm3; above this gas-oil ratio, production is shown as gas
_TITLES = {
    "node_pressure": "Pressure",
    "node_temperature": "Temperature",
    "liquid_volume_outflow": "Liquid arriving",
    "catcher_liquid": "Liquid in the catcher",
    "gas_outflow": "Gas arriving",
    "liquid_inventory": "Liquid held",
    "opening": "Valve opening",
}
_LIMITS = {
    "liquid_volume_outflow": ("catcher_drain_rate", "drain rate"),
    "catcher_liquid": ("catcher_capacity", "capacity"),
}


class Trend(NamedTuple):
    variable: str
    names: list[str]  # of nodes, links or pigs; none for a variable of the whole network


def trends(
    result: Result,
    variables: str | Iterable[str] | None = None,
    *,
    nodes: str | Iterable[str] | None = None,
    links: str | Iterable[str] | None = None,
    units: str = "metric",
) -> Figure:
    """A transient's `variables` against time, one to a panel, at these `nodes` and `links`.

    By default: production, pressure along the main line, the liquid and gas that arrive, the liquid in the
    catcher and the lines, temperatures, and any valve that moves. Dashed lines mark the events.
    """
    with drawing(result, units, "mass_in", "transient; add `transient` to the scenario") as (dataset, system):
        shown = _trends(dataset, variables, {"node": nodes, "link": links})
        times = dataset["time"].values
        clock = system.duration(times[-1])
        figure, stack = panels(dataset, [1.15] * len(shown), stacked=True)
        for axes, trend in zip(stack, shown, strict=True):
            history = dataset[trend.variable]
            unit, keys = system.of(history), []
            for number, name in enumerate(trend.names or [""]):
                values = (history.sel({history.dims[1]: name}) if trend.names else history).values
                (line,) = axes.plot(
                    *thinned(clock(times), unit(values)), color=COLOURS[number % len(COLOURS)], linewidth=1.1
                )
                keys += [(line, literal(name, 18))] * bool(trend.names)
            if trend.variable == "liquid_volume_outflow" and "pig_arrival" in dataset:
                keys += _mark_pig_peaks(axes, dataset, trend.names, clock, unit)
            limit, label = _LIMITS.get(trend.variable, ("", ""))
            if limit in dataset and links is None:
                keys.append(
                    (axes.axhline(unit(dataset[limit]), color=RED, linewidth=1.0, linestyle="--"), label)
                )
                axes.set_ylim(bottom=min(axes.get_ylim()[0], 0.0))
            title = _TITLES.get(trend.variable) if links is None else None
            side_label(axes, unit, title or trend.variable)
            widen(axes)
            if keys:
                legend(axes, keys)
        _time_axis(stack, dataset, clock)
        return figure


def _mark_pig_peaks(
    axes: Axes, dataset: xr.Dataset, links: list[str], clock: Unit, unit: Unit
) -> list[tuple[Any, str]]:
    """A pig's slug may come and go between two output times, so its peak is marked at its arrival."""
    ends = [route.split("\n")[-1] for route in dataset["pig_route"].values]
    shown = np.isin(ends, links) & np.isfinite(dataset["pig_arrival"].values)
    if not shown.any():
        return []
    times, peaks = (dataset[name].values[shown] for name in ("pig_arrival", "pig_peak_outflow"))
    return [(axes.plot(clock(times), unit(peaks), "v", color=MUTED, markersize=3.5)[0], "a pig's peak")]


def _trends(dataset: xr.Dataset, variables: str | Iterable[str] | None, asked: dict[str, Any]) -> list[Trend]:
    usual = _usual(dataset)
    timed = [
        name
        for name, each in dataset.data_vars.items()
        if each.dims[:1] == ("time",) and "cell" not in each.dims and each.ndim <= 2
    ]
    names = (
        [name for name in usual if name in timed and (usual[name] or dataset[name].ndim == 1)]
        if variables is None
        else chosen("variables", variables, timed)
    )
    picked = {
        key: chosen(f"{key}s", given, dataset[key].values)
        for key, given in asked.items()
        if given is not None
    }
    fallback = {"node": usual["node_pressure"], "link": usual["gas_outflow"]}
    shown = []
    for name in names:
        dimension = str(dataset[name].dims[-1])
        every = [] if dimension == "time" else dataset[dimension].values[: len(COLOURS)].tolist()
        shown.append(
            Trend(name, picked.get(dimension) or usual.get(name) or fallback.get(dimension) or every)
        )
    return shown


def _usual(dataset: xr.Dataset) -> dict[str, list[str]]:
    """The trends that a flow-assurance study looks at first, and where."""
    network = Network(dataset)
    line, nodes, links = network.main_line(), dataset["node"].values, dataset["link"].values

    def largest(names: np.ndarray, sizes: np.ndarray) -> list[str]:
        return [
            names[each]
            for each in sorted(np.argsort(-sizes, kind="stable")[:MOST_CURVES])
            if sizes[each] > 0.0
        ]

    def peak(name: str) -> np.ndarray:
        return np.abs(extremes(dataset[name])).max(axis=0)

    ends = np.isin(dataset["node_type"].values, ("separator", "sink"))
    arriving = largest(links, ends[network.end] * (dataset["peak_liquid_outflow"].values + 1.0e-9))
    risers, pipes = dataset["link_type"].values == "riser", network.lengths > 0.0
    lines = pipes & (dataset["link_type"].values != "well")
    watched = [line.nodes[0], *network.upstream[risers][: MOST_CURVES - 2], line.nodes[-1]]
    gas_field = peak("gas_rate").sum() >= GAS_FIELD_RATIO * peak("oil_rate").sum()
    product = "gas_rate" if gas_field else "oil_rate"
    return {
        product: largest(nodes, peak(product)),
        "node_pressure": list(dict.fromkeys(nodes[watched])),
        "liquid_volume_outflow": arriving or [links[line.links[-1]]],
        "catcher_liquid": [],
        "gas_outflow": arriving or [links[line.links[-1]]],
        "liquid_inventory": largest(links, peak("liquid_inventory") * (lines if lines.any() else pipes)),
        "node_temperature": list(dict.fromkeys(nodes[watched])),
        "opening": largest(links, np.nan_to_num(np.ptp(extremes(dataset["opening"]), axis=0))),
    }


def _time_axis(stack: list[Axes], dataset: xr.Dataset, clock: Unit) -> None:
    """Span the run, with a line at each event, numbered as in the table of events."""
    start, end = dataset["time"].values[[0, -1]]
    stack[-1].set(xlabel=clock.label("Time"), xlim=clock([start, max(end, start + 1.0e-3)]))
    together: dict[float, list[tuple[int, str]]] = {}
    for number, event in enumerate(events(dataset), start=1):
        if start <= event.time <= end and start < end:
            together.setdefault(event.time, []).append((number, event.subject))
    labels, place = Labels(), stack[0].get_xaxis_transform()
    for time, group in list(together.items())[:MOST_EVENTS]:
        for axes in stack:
            axes.axvline(clock(time), color=FAINT, linewidth=0.8, linestyle=(0, (3, 2)), zorder=1)
        (first, subject), (last, _) = group[0], group[-1]
        numbers = str(first) + f"-{last}" * (last > first)
        texts = [f"{numbers}: {literal(subject)}"] if all(each == subject for _, each in group) else []
        for text in (*texts, numbers):
            if labels.fit(text, (WIDTH - 3.0) * (time - start) / (end - start), 0.0):
                stack[0].text(
                    clock(time), 1.04, text, transform=place, ha="center", color=MUTED, fontsize=8.0
                )
                break
