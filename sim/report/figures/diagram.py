"""The network as a diagram, with the flow from left to right."""

from collections import defaultdict
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sim.report.figures.layers import layout, squared_off
from sim.report.figures.style import (
    AMBER,
    BLUE,
    GREEN,
    INK,
    MUTED,
    PINK,
    RED,
    WIDTH,
    Labels,
    drawing,
    legend,
    literal,
    new_figure,
)
from sim.report.reading import Result, counted, state_at
from sim.report.routes import Network
from sim.report.units import Units

ROW, LEAST_ROW, MOST_HEIGHT, SIDE, TOP, BOTTOM = 0.56, 0.27, 11.0, 0.65, 0.5, 0.65  # inches
MOST_BRANCHES = 12  # with more, the branches that meet at one node are drawn as one
_NODES = {
    "reservoir": ("o", AMBER, 9.0),
    "source": (">", GREEN, 9.0),
    "junction": ("o", INK, 4.5),
    "separator": ("s", BLUE, 9.0),
    "sink": ("v", PINK, 9.0),
}
_PIPES = {"well": AMBER, "flowline": MUTED, "riser": BLUE}
_BOW_TIE = [(-1.0, -0.7), (1.0, 0.7), (1.0, -0.7), (-1.0, 0.7), (-1.0, -0.7)]
_DEVICES: dict[str, Any] = {"choke": _BOW_TIE, "valve": _BOW_TIE, "check_valve": "d"}
_CALLED = {"reservoir": "well", "source": "source", "sink": "sink", "separator": "separator"}


class _Sheet(NamedTuple):
    """Axes that measure in inches. In a crowded diagram the marks are smaller, and there are no labels."""

    axes: Axes
    labels: Labels
    scale: float
    row: float

    def write(self, text: str, point: np.ndarray, above: float, **style: Any) -> bool:
        """Label a point if there is room, and say whether there was."""
        x, y = point[0], point[1] + above
        fits = bool(text) and self.row > LEAST_ROW and self.labels.fit(text, x, y, 7.5)
        if fits:
            self.axes.text(x, y, text, fontsize=7.5, ha="center", va="center", **style)
        return fits


def network(result: Result, *, time: float | None = None, units: str = "metric") -> Figure:
    """The network, with each node's pressure; in a transient at `time`, in seconds, by default at its start.

    In a large network the branches that meet at a node are drawn as one, and some names are left out.
    """
    with drawing(result, units, "gas_outflow", "network to draw") as (dataset, system):
        state = state_at(dataset, time)
        graph = _graph(state, Network(dataset), system)
        if sum(degree == 1 for _, degree in graph.degree) > MOST_BRANCHES:
            _merge_branches(graph)
        links = [link for *_, link in graph.edges(data=True)]
        places, paths = layout([link["ends"] for link in links])
        corner, span = np.min(list(places.values()), axis=0), np.ptp(list(places.values()), axis=0)
        column, row = (WIDTH - 2.0 * SIDE) / span[0], min(ROW, MOST_HEIGHT / max(span[1], 1.0))
        height = TOP + BOTTOM + row * span[1]

        def inches(points: np.ndarray) -> np.ndarray:
            return (SIDE, height - TOP) + (points - corner) * (column, -row)

        figure = new_figure(dataset, height)
        axes = figure.add_axes((0.0, 0.0, 1.0, 1.0), xlim=(0.0, WIDTH), ylim=(0.0, height))
        axes.set_axis_off()
        sheet = _Sheet(axes, Labels(), float(np.clip(min(row, 0.6 * column) / 0.3, 0.3, 1.0)), row)
        keys = _draw_nodes(sheet, graph, {node: inches(places[node]) for node in graph})
        keys += _draw_links(sheet, links, [inches(path) for path in paths])
        legend(figure, keys)
        return figure


def _graph(state: xr.Dataset, shape: Network, units: Units) -> nx.MultiGraph:
    graph = nx.MultiGraph()
    nodes = zip(
        *(state[name].values for name in ("node", "node_type", "node_pressure", "mass_rate")), strict=True
    )
    for number, (name, kind, pressure, supply) in enumerate(nodes):
        graph.add_node(
            number, name=literal(name, 16), kind=kind, note=units.pressure.text(pressure), supply=supply
        )
    for link, (name, kind) in enumerate(zip(state["link"].values, state["link_type"].values, strict=True)):
        ends = int(shape.upstream[link]), int(shape.downstream[link])
        graph.add_edge(*ends, name=literal(name, 16), kind=kind, ends=ends, flows=shape.flow[link] != 0.0)
    return graph


def _merge_branches(graph: nx.MultiGraph) -> None:
    """Keep one of the plain branches of a kind that meet at a node, and name it for them all."""
    meeting = defaultdict(list)
    for tip in [node for node, degree in graph.degree if degree == 1]:
        branch, node = [tip], next(iter(graph[tip]))
        while len(graph[node]) == graph.degree[node] == 2 and graph.nodes[node]["kind"] == "junction":
            branch.append(node)
            (node,) = set(graph[node]) - {branch[-2]}
        meeting[node, graph.nodes[tip]["kind"]].append(branch)
    for (_, kind), branches in meeting.items():
        if len(branches) > 1:
            kept, *rest = sorted(branches, key=lambda branch: -abs(graph.nodes[branch[0]]["supply"]))
            graph.remove_nodes_from(node for branch in rest for node in branch)
            for node in kept:
                graph.nodes[node].update(name="", note="")
            for *_, link in graph.edges(kept, data=True):
                link["name"] = ""
            graph.nodes[kept[0]]["name"] = counted(len(branches), _CALLED.get(kind, "dead end"))


def _draw_nodes(sheet: _Sheet, graph: nx.MultiGraph, places: dict[int, np.ndarray]) -> list[Any]:
    keys = []
    for kind, (marker, colour, size) in _NODES.items():
        if points := [places[node] for node, each in graph.nodes(data="kind") if each == kind]:
            style: Any = {"marker": marker, "color": colour, "linestyle": "", "markeredgewidth": 0.0}
            sheet.axes.plot(*np.transpose(points), markersize=size * sheet.scale, zorder=3, **style)
            keys.append((Line2D([], [], markersize=min(size, 7.0), **style), kind))
    ranked = sorted(graph, key=lambda node: (graph.nodes[node]["kind"] == "junction", -graph.degree[node]))
    named = [
        node
        for node in ranked
        if sheet.write(graph.nodes[node]["name"], places[node], 0.15, fontweight="bold")
    ]
    for node in named if sheet.row > 1.5 * LEAST_ROW else ():
        sheet.write(graph.nodes[node]["note"], places[node], -0.16, color=MUTED)
    return keys


def _draw_links(sheet: _Sheet, links: list[dict[str, Any]], paths: list[np.ndarray]) -> list[Any]:
    lines: dict[tuple[str, bool], list[Any]] = defaultdict(list)
    marks = defaultdict(list)
    for link, path in zip(links, paths, strict=True):
        middle, kind = path[len(path) // 2], link["kind"]
        lines[kind if kind in _PIPES else "flowline", link["flows"]] += [*squared_off(path), (np.nan, np.nan)]
        if kind not in _PIPES:
            marks[kind].append(middle)
        elif link["flows"] and sheet.scale > 0.8:
            marks[">" if path[-1, 0] > path[0, 0] else "<"].append(middle)
        sheet.write(link["name"], middle, 0.14, color=MUTED, style="italic")
    keys = {}
    for (kind, flows), points in sorted(lines.items(), key=lambda item: not item[0][1]):
        look: Any = {
            "color": _PIPES[kind],
            "linewidth": 1.8 * sheet.scale,
            "linestyle": "-" if flows else ":",
        }
        (keys[kind if flows else "no flow"],) = sheet.axes.plot(*np.transpose(points), **look)
    for kind, points in marks.items():
        device = kind not in "<>"
        marker, colour, size = (_DEVICES.get(kind, "H"), RED, 9.0) if device else (kind, INK, 5.0)
        look = {"marker": marker, "markersize": size * sheet.scale, "color": colour, "markeredgewidth": 0.0}
        (mark,) = sheet.axes.plot(*np.transpose(points), linestyle="", **look)
        if device:
            keys[kind.replace("_", " ")] = mark
    return [(artist, name) for name, artist in keys.items()]
