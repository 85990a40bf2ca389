"""Plots along the line: profiles, and holdup over distance and time."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from sim.errors import CaseError
from sim.report.figures.style import (
    BLUE,
    COLOURS,
    FAINT,
    INK,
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
from sim.report.reading import Result, chosen, counted, range_met, slices, state_at
from sim.report.routes import Network, Route
from sim.report.units import Unit, Units

PROFILES = ("elevation", "pressure", "temperature", "holdup")
MOST_ROUTES = 150  # behind the main one; more would add to the file and not to the picture
MOST_TIMES = 600  # rows of the holdup map


def profiles(
    result: Result,
    links: str | Iterable[str] | None = None,
    *,
    variables: str | Iterable[str] = PROFILES,
    time: float | None = None,
    units: str = "metric",
) -> Figure:
    """Elevation, pressure, temperature and holdup along `links`, by default all of them.

    `variables` may name any others that the result has for each cell. A transient is drawn at `time`, in
    seconds, by default at its start; a band shows the range that the longest route passes through.
    """
    with drawing(result, units, "cell_link", "profiles") as (dataset, system):
        state, network = state_at(dataset, time), Network(dataset)
        numeric = [
            name
            for name, each in state.variables.items()
            if each.dims == ("cell",) and each.dtype.kind == "f"
        ]
        names = chosen("variables", variables, numeric)
        main, *others = _with_pipe(network.routes(None if links is None else network.positions(links)))
        ends = [route.node_distance[end] for route in (main, *others) for end in (0, -1)]
        along = system.distance(max(ends))
        figure, stack = panels(dataset, [1.35] * len(names), stacked=True, keyed=True)
        keys: dict[str, Any] = {}
        for axes, name in zip(stack, names, strict=True):
            unit = system.of(state[name])
            values = [unit(state[each].values) for each in (name, f"node_{name}") if each in state]
            keys |= _draw_routes(axes, dataset, [main, *others], values, along)
            if "time" in dataset[name].dims:
                keys["range in the transient"] = _draw_range(axes, dataset, name, main, along, unit)
            side_label(axes, unit, name)
            widen(axes, 2.0 if name in ("elevation", "temperature") else 0.0)
            if name == "holdup":
                axes.set_ylim(0.0, min(1.08 * axes.get_ylim()[1], 1.03))
        left, right = along([min(ends), max(ends)])
        stack[-1].set_xlim(left - 0.01 * (right - left), right + 0.01 * (right - left))
        stack[-1].set_xlabel(along.label("Distance along the flow"))
        _name_nodes(stack, dataset, main, along)
        moment = _moment(state, system)
        legend(
            figure, [(artist, label + moment * (i == 0)) for i, (label, artist) in enumerate(keys.items())]
        )
        return figure


def _with_pipe(routes: list[Route]) -> list[Route]:
    if not (piped := [route for route in routes if len(route.cells)]):
        raise CaseError("links: none of these is a pipe; name a well, a flowline or a riser")
    return piped


def _moment(state: xr.Dataset, units: Units) -> str:
    if "time" not in state.coords:
        return ""
    seconds = float(state["time"])
    return f", at {units.duration(seconds).text(seconds) if seconds else 'the start'}"


def route_name(dataset: xr.Dataset, route: Route) -> str:
    return " to ".join(literal(name, 18) for name in dataset["node"].values[route.nodes[[0, -1]]])


def _draw_routes(
    axes: Axes, dataset: xr.Dataset, routes: list[Route], values: list[np.ndarray], along: Unit
) -> dict[str, Any]:
    """Each in its own colour, or with too many for that the side routes in grey. Gives the legend's keys."""
    keys = {}
    for number, route in enumerate(routes if len(routes) <= len(COLOURS) else routes[:1]):
        distance, value = thinned(*route.profile(*values))
        style: Any = {
            "color": COLOURS[number],
            "linewidth": 1.1 if number else 1.8,
            "zorder": 2 if number else 3,
        }
        name = route_name(dataset, route)
        if name in keys:
            name = literal(dataset["link"].values[route.links[0]])
        (keys[name],) = axes.plot(along(distance), value, **style)
    if len(routes) > len(COLOURS):
        drawn = routes[1 :: -(-(len(routes) - 1) // MOST_ROUTES)]
        curves = [np.column_stack([thinned(*route.profile(*values), 10), [np.nan] * 2]) for route in drawn]
        distance, value = np.hstack(curves)
        share = f"{len(drawn)} of " * (len(drawn) < len(routes) - 1)
        (keys[share + counted(len(routes) - 1, "other route")],) = axes.plot(
            along(distance), value, color=FAINT, linewidth=0.6
        )
    return keys


def _history(history: xr.DataArray, route: Route) -> tuple[xr.DataArray, np.ndarray]:
    """The stretch of cells that holds a route, and where its own lie in it. A file is quick to read so."""
    first = route.cells.min()
    return history.isel(cell=slice(first, route.cells.max() + 1)), route.cells - first


def _draw_range(axes: Axes, dataset: xr.Dataset, name: str, route: Route, along: Unit, unit: Unit) -> Any:
    first = route.cells.min()
    stretch = dataset.isel(cell=slice(first, route.cells.max() + 1))
    low, high = (unit(values[route.cells - first]) for values in range_met(stretch, name))
    return axes.fill_between(along(route.cell_distance), low, high, color=BLUE, alpha=0.16, linewidth=0.0)


def _name_nodes(stack: list[Axes], dataset: xr.Dataset, route: Route, along: Unit) -> None:
    """Name the route's nodes over the top panel, in two rows, as far as there is room."""
    (left, right), labels = stack[0].get_xlim(), Labels()
    places, names = along(route.node_distance), dataset["node"].values[route.nodes]
    for index in (0, *range(len(names) - 1, 0, -1)):
        name, inches = literal(names[index], 14), (WIDTH - 1.8) * (places[index] - left) / (right - left)
        row = next((row for row in (0, 1) if labels.fit(name, inches, row)), None)
        if row is None:
            continue
        stack[0].annotate(
            name,
            (places[index], 1.0),
            (0.0, 3.0 + 10.0 * row),
            stack[0].get_xaxis_transform(),
            "offset points",
            ha="center",
            color=MUTED,
            fontsize=8.0,
        )
        for axes in stack:
            axes.axvline(places[index], color=FAINT, linewidth=0.6, linestyle=(0, (2, 2)), zorder=1)


def holdup_map(result: Result, links: str | Iterable[str] | None = None, *, units: str = "metric") -> Figure:
    """A transient's holdup over distance and time, with the track of each pig that runs there.

    `links` lie in a row. By default they are the first pig's route, or else the longest line.
    """
    with drawing(result, units, "mass_in", "transient; add `transient` to the scenario") as (dataset, system):
        network = Network(dataset)
        pigged = [text.split("\n") for text in dataset["pig_route"].values] if "pig" in dataset.dims else []
        asked = next(iter(pigged), None) if links is None else links
        found = network.main_line() if asked is None else network.in_a_row(network.positions(asked))
        if found is None:
            raise CaseError("links: list links that lie in a row, each leading to the next")
        (route,) = _with_pipe([found])
        along, clock = system.distance(route.node_distance[-1]), system.duration(float(dataset["time"][-1]))
        figure, (above, axes) = panels(dataset, [1.0, 3.6], stacked=True)
        figure.subplots_adjust(right=0.9)
        distance, height = thinned(
            *route.profile(dataset["elevation"].values, dataset["node_elevation"].values)
        )
        above.plot(along(distance), system.length(height), color=INK, linewidth=1.2)
        side_label(above, system.length, "elevation")
        widen(above, 2.0)
        edges = np.append(0.0, np.cumsum(dataset["cell_length"].values[route.cells]))
        times, holdup = _holdup_rows(dataset, route)
        picture = axes.pcolorfast(along(edges), clock(times), holdup, cmap="YlGnBu", vmin=0.0)
        figure.colorbar(
            picture, axes.inset_axes((1.015, 0.0, 0.018, 1.0)), label=system.number.label("Holdup")
        )
        axes.set(xlabel=along.label("Distance along the flow"), ylabel=clock.label("Time"))
        axes.grid(False)
        axes.locator_params(axis="y", nbins=8)
        tracks = [_draw_pig(axes, dataset, network, route, pig, along, clock) for pig in range(len(pigged))]
        axes.set(xlim=along(edges[[0, -1]]), ylim=clock(times[[0, -1]]))
        if drawn := [track for track in tracks if track is not None]:
            legend(axes, [(drawn[0], "pig")], loc="upper left", frameon=True, edgecolor="none")
        _name_nodes([above], dataset, route, along)
        return figure


def _holdup_rows(dataset: xr.Dataset, route: Route) -> tuple[np.ndarray, np.ndarray]:
    """The rows' edges in time, and their holdups. A row is its outputs' mean, so no cycle is aliased."""
    times = dataset["time"].values
    row = np.arange(len(times)) // -(-len(times) // MOST_TIMES)
    stretch, cells = _history(dataset["holdup"], route)
    total, done = np.zeros((row[-1] + 1, len(cells))), 0
    for part in slices(stretch):
        np.add.at(total, row[done : done + len(part)], part[:, cells])
        done += len(part)
    first = np.flatnonzero(np.diff(row)) + 1
    edges = np.concatenate(
        [times[:1], 0.5 * (times[first - 1] + times[first]), [max(times[-1], times[0] + 1e-6)]]
    )
    return edges, total / np.bincount(row)[:, np.newaxis]


def _draw_pig(
    axes: Axes, dataset: xr.Dataset, network: Network, route: Route, pig: int, along: Unit, clock: Unit
) -> Any:
    """The part of a pig's track that lies on the route, if any."""
    own = network.in_a_row(network.positions(dataset["pig_route"].values[pig].split("\n")))
    if own is None or not np.isin(own.cells, route.cells).any():
        return None
    times, position = dataset["time"].values, dataset["pig_position"].isel(pig=pig).values
    launch, arrival = dataset["pig_launch"].values[pig], dataset["pig_arrival"].values[pig]
    running = np.isfinite(position) & ~(times >= arrival)
    times = np.concatenate([[launch], times[running], [arrival]])
    position = np.concatenate([[0.0], position[running], own.node_distance[-1:]])
    # From distance along the pig's own route to distance along the one that is drawn.
    drawn = np.full(dataset.sizes["cell"], np.nan)
    drawn[route.cells] = route.cell_distance
    way = -1.0 if np.nansum(np.diff(drawn[own.cells])) < 0.0 else 1.0
    cell = np.searchsorted(np.cumsum(dataset["cell_length"].values[own.cells])[:-1], position)
    place = drawn[own.cells[cell]] + way * (position - own.cell_distance[cell])
    outline = [withStroke(linewidth=3.2, foreground="white")]
    return axes.plot(along(place), clock(times), color=RED, linewidth=1.5, path_effects=outline)[0]
