"""A flow-pattern map, with a line's operating points on it."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sim.errors import CaseError
from sim.flow.conditions import PATTERNS, Flow
from sim.report.figures.style import (
    AMBER,
    BLUE,
    FAINT,
    GREEN,
    INK,
    MUTED,
    PINK,
    RED,
    SKY,
    drawing,
    legend,
    literal,
    log_scale,
    panels,
)
from sim.report.reading import Result, state_at
from sim.report.routes import Network
from sim.report.units import Units

GRID = 180
MOST_PIPES, MOST_POINTS = 3, 60
GAS_SPAN, LIQUID_SPAN = (1.0e-2, 1.0e2), (1.0e-3, 1.0e1)  # m/s; widened to hold the points
SLOWEST = 1.0e-6  # m/s; a phase slower than this is not flowing
LEAST_SHARE = 0.1  # of a pipe's length, for its falls or its rises to have their own panel
_COLOURS = (SKY, BLUE, RED, GREEN, AMBER, PINK, FAINT, MUTED)
_TINTS = np.array([0.78 + 0.22 * np.array(to_rgb(colour)) for colour in _COLOURS])


class Stretch(NamedTuple):
    title: str
    cells: np.ndarray


def pattern_map(
    result: Result,
    links: str | Iterable[str] | None = None,
    *,
    map: str = "barnea",
    time: float | None = None,
    units: str = "metric",
) -> Figure:
    """A pattern map for each of `links`, by default the longest pipes of the longest route, with its cells.

    `map` is any name that a pipe's `pattern_map` takes. The map is drawn for the pipe's median slope and
    fluid; a hilly pipe has one for its rises and one for its falls. A point's colour is the pattern in the
    result. A transient is drawn at `time`, in seconds, by default at its start.
    """
    from sim.flow.registry import MAPS

    with drawing(result, units, "superficial_gas_velocity", "flow patterns") as (dataset, system):
        if map not in MAPS:
            raise CaseError(f"map: {map!r} is not known; choose from {', '.join(MAPS)}")
        state = state_at(dataset, time)
        if not (stretches := two_phase_stretches(state, links)):
            raise CaseError("links: there is no two-phase flow here, so there is no pattern to map")
        across = min(len(stretches), 2)
        heights = [3.6 if across == 1 else 2.3] * -(-len(stretches) // across)
        figure, grid = panels(dataset, heights, across, keyed=True)
        seen: set[int] = set()
        for axes, stretch in zip(grid, stretches, strict=False):
            seen |= _draw(axes, state, stretch, map, system)
        for spare in grid[len(stretches) :]:
            spare.remove()
        keys: list[Any] = [
            (Patch(facecolor=_TINTS[each], edgecolor=_COLOURS[each]), PATTERNS[each].replace("_", " "))
            for each in sorted(seen)
        ]
        point = Line2D([], [], marker="o", linestyle="", color=MUTED, markersize=4.5)
        legend(figure, [*keys, (point, "cells")])
        return figure


def two_phase_stretches(state: xr.Dataset, links: str | Iterable[str] | None = None) -> list[Stretch]:
    """The stretches of pipe to map: those cells of each in which both phases flow the same way."""
    network = Network(state)
    gas, liquid = (state[f"superficial_{phase}_velocity"].values for phase in ("gas", "liquid"))
    mixed = (gas * liquid > 0.0) & (np.minimum(np.abs(gas), np.abs(liquid)) > SLOWEST)
    if links is None:
        route = [link for link in network.routes()[0].links if mixed[network.cells[link]].any()]
        risers = state["link_type"].values == "riser"
        longest = sorted(route, key=lambda link: (not risers[link], -network.lengths[link]))[:MOST_PIPES]
        positions = [link for link in route if link in longest]
    else:
        positions = network.positions(links)
    slope, lengths, found = _slope(state), state["cell_length"].values, []
    for link in positions:
        cells, name = network.cells[link][mixed[network.cells[link]]], literal(state["link"].values[link], 20)
        falls = slope[cells] < 0.0
        if len(cells) and LEAST_SHARE < np.average(falls, weights=lengths[cells]) < 1.0 - LEAST_SHARE:
            found += [
                Stretch(name, cells[falls]),
                Stretch(name, cells[~falls]),
            ]
        elif len(cells):
            found.append(Stretch(name, cells))
    return found


def _slope(state: xr.Dataset) -> np.ndarray:
    """Degrees above level, along the flow."""
    return state["inclination"].values * np.where(
        state["superficial_liquid_velocity"].values < 0.0, -1.0, 1.0
    )


def _draw(axes: Axes, state: xr.Dataset, stretch: Stretch, name: str, units: Units) -> set[int]:
    """Gives the patterns that it shows."""
    from sim.flow.maps.grid import pattern_grid
    from sim.flow.registry import map_warnings

    def median(values: Any) -> float:
        weights = state["cell_length"].values[stretch.cells]
        return float(
            np.quantile(np.asarray(values)[stretch.cells], 0.5, weights=weights, method="inverted_cdf")
        )

    slope, speed = median(_slope(state)), units.velocity
    properties = ("liquid_density", "gas_density", "liquid_viscosity", "gas_viscosity", "surface_tension")
    flow = Flow(
        median(state["diameter"]),
        float(np.sin(np.radians(slope))),
        median(state["roughness"]),
        median(state["pressure"]),
        1.0,
        1.0,
        *(median(state[each]) for each in properties),
    )
    cells = stretch.cells[:: -(-len(stretch.cells) // MOST_POINTS)]
    gas, liquid = (
        np.abs(state[f"superficial_{phase}_velocity"].values[cells]) for phase in ("gas", "liquid")
    )
    across, up = (
        np.geomspace(min(low, 0.5 * points.min()), max(high, 2.0 * points.max()), 2 * GRID + 1)
        for (low, high), points in ((GAS_SPAN, gas), (LIQUID_SPAN, liquid))
    )
    field, found = (
        pattern_grid(name, flow, up[1::2], across[1::2]),
        state["pattern"].values[cells].astype(int),
    )
    axes.imshow(
        _TINTS[field],
        origin="lower",
        extent=(0, 1, 0, 1),
        transform=axes.transAxes,
        aspect="auto",
        interpolation="none",
    )
    axes.set(xlim=speed(across[[0, -1]]), ylim=speed(up[[0, -1]]))
    colours = [_COLOURS[each] for each in found]
    axes.scatter(speed(gas), speed(liquid), 22.0, colours, linewidths=0.0, zorder=3)
    for axis, phase in ((axes.xaxis, "gas"), (axes.yaxis, "liquid")):
        log_scale(axes, axis)
        axis.set_label_text(speed.label(f"Superficial {phase} velocity"))
    axes.grid(False)
    about = f"{slope:z.3g}°, {units.diameter.text(flow.diameter)}, {units.pressure.text(flow.pressure)}"
    axes.set_title(f"{stretch.title}: {about}")
    outside = bool(map_warnings(name, flow))
    note = f"{name} map" + ", outside its range" * outside
    axes.text(0.02, 0.02, note, transform=axes.transAxes, fontsize=7.5, color=INK if outside else MUTED)
    return {*np.unique(field).tolist(), *found.tolist()}
