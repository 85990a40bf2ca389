"""The fluid's path in pressure and temperature, against its phase envelope and hydrate curve."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sim.errors import CaseError
from sim.fluid.fluid import Fluid
from sim.fluid.hydrates import hydrate_temperature
from sim.fluid.load import load_fluid
from sim.fluid.models.compositional.model import Compositional
from sim.report.figures.profiles import route_name
from sim.report.figures.style import (
    AMBER,
    BLUE,
    GREEN,
    INK,
    PINK,
    RED,
    SKY,
    drawing,
    legend,
    literal,
    panels,
)
from sim.report.inputs import quantity
from sim.report.reading import Result, case_of, slices, state_at
from sim.report.routes import Network, Route
from sim.report.units import Units

SAME_CURVE = (
    0.5  # K; the mixed streams' hydrate temperature is drawn if it is further than this from the feed's
)
SPARE = 15.0  # K shown either side of the path
Keys = list[tuple[Any, str]]


def phase_envelope(
    result: Result,
    links: str | Iterable[str] | None = None,
    *,
    time: float | None = None,
    units: str = "metric",
) -> Figure:
    """The path of the longest route among `links`, on the phase envelope and hydrate curve of its feed.

    A black oil has a bubble-point line in place of an envelope. A transient is drawn at `time`, in seconds,
    by default at its start, together with each cell's state when it is nearest to forming hydrates.
    """
    with drawing(result, units, "node_temperature", "path to draw") as (dataset, system):
        state, network = state_at(dataset, time), Network(dataset)
        route = network.routes(None if links is None else network.positions(links))[0]
        feed, fluid = feed_of(network, route)
        if fluid is None:
            raise CaseError("the fluid here has no phase envelope and no hydrate curve")
        path = [
            route.profile(state[name].values, state[f"node_{name}"].values)[1]
            for name in ("temperature", "pressure")
        ]
        figure, (axes,) = panels(dataset, [3.6])
        keys = [(_curve(axes, system, *path, color=INK, linewidth=2.0, zorder=4), route_name(dataset, route))]
        for end, marker in ((0, "o"), (-1, "s")):
            point = _curve(
                axes, system, path[0][[end]], path[1][[end]], marker=marker, color=INK, linestyle=""
            )
            keys.append((point, literal(dataset["node"].values[route.nodes[end]])))
        if "time" in dataset.dims and len(route.cells):
            worst = _nearest_to_hydrates(dataset, route, fluid)
            keys.append(
                (_curve(axes, system, *worst, color=RED, linestyle="--", zorder=3), "worst in the transient")
            )
            path = [np.append(ours, theirs) for ours, theirs in zip(path, worst, strict=True)]
        keys += _draw_saturation(axes, system, fluid, path[0])
        axes.set_ylim(0.0, 1.05 * axes.get_ylim()[1])
        keys += _draw_hydrates(axes, system, fluid, state_at(dataset), route, path[0])
        if wax := (case_of(dataset).get("checks") or {}).get("wax_temperature"):
            limit = system.temperature(quantity(wax))
            keys.append((axes.axvline(limit, color=PINK, linestyle="-."), "wax appears"))
        axes.set(xlabel=system.temperature.label("Temperature"), ylabel=system.pressure.label("Pressure"))
        axes.set_title(f"Curves for the fluid of {literal(feed)}")
        legend(axes, keys)
        return figure


def feed_of(network: Network, route: Route) -> tuple[str, Fluid | None]:
    """The node that gives a route most of its flow at its start, and its fluid if that has curves to draw."""
    case, names, node = case_of(network.dataset), network.dataset["node"].values, route.nodes[0]
    for _ in names:
        arriving = np.flatnonzero(network.downstream == node)
        if not len(arriving) or network.dataset["node_type"].values[node] in ("source", "reservoir"):
            break
        node = network.upstream[arriving[np.argmax(np.abs(network.flow[arriving]))]]
    spec = case.get("nodes", {}).get(names[node], {}).get("fluid") or case.get("fluid")
    return names[node], load_fluid(spec) if spec and spec.get("model") != "simple" else None


def _curve(axes: Axes, units: Units, temperature: Any, pressure: Any, **style: Any) -> Any:
    return axes.plot(units.temperature(temperature), units.pressure(pressure), **style)[0]


def _nearest_to_hydrates(dataset: xr.Dataset, route: Route, fluid: Fluid) -> tuple[np.ndarray, np.ndarray]:
    """Each cell's temperature and pressure when its margin is least; with no hydrates, when it is coldest."""
    if "worst_hydrate_pressure" in dataset:
        at_worst = [
            dataset[f"worst_hydrate_{name}"].values[route.cells] for name in ("temperature", "pressure")
        ]
        if np.isfinite(at_worst).all():
            return at_worst[0], at_worst[1]
    stretch = dataset.isel(cell=slice(route.cells.min(), route.cells.max() + 1))
    cells, worst = route.cells - route.cells.min(), np.full((3, 1, len(route.cells)), np.inf)
    for temperature, pressure in zip(
        slices(stretch["temperature"]), slices(stretch["pressure"]), strict=True
    ):
        temperature, pressure = temperature[:, cells], pressure[:, cells]
        margin = temperature - np.nan_to_num(hydrate_temperature(fluid, pressure))
        seen = np.concatenate([worst, [margin, temperature, pressure]], axis=1)
        worst = np.take_along_axis(seen, seen[:1].argmin(axis=1, keepdims=True), axis=1)
    return worst[1, 0], worst[2, 0]


def _draw_saturation(axes: Axes, units: Units, fluid: Fluid, temperatures: np.ndarray) -> Keys:
    if isinstance(fluid.kind, Compositional):
        envelope = fluid.phase_envelope()
        temperature, pressure, bubble = (
            envelope[name].values for name in ("temperature", "pressure", "bubble")
        )
        # The bubble line starts at the last dew point, so that the two meet.
        parts = (("dew line", ~bubble, GREEN), ("bubble line", bubble | np.append(bubble[1:], False), AMBER))
        return [
            (_curve(axes, units, temperature[part], pressure[part], color=colour), name)
            for name, part, colour in parts
            if part.any()
        ]
    span = np.linspace(temperatures.min() - SPARE, temperatures.max() + SPARE, 30)
    found = fluid.kind.state(np.full(span.size, 1.0e6), span, fluid.stream).extras if fluid.stream else {}
    bubble_point = np.broadcast_to(found.get("bubble_point", np.nan), span.shape)
    # That of a gassy oil is far above any pressure met, and would squash the path.
    if not (units.pressure(bubble_point) < 2.0 * axes.get_ylim()[1]).any() or (bubble_point < 1.1e5).all():
        return []
    return [(_curve(axes, units, span, bubble_point, color=AMBER), "bubble line")]


def _draw_hydrates(
    axes: Axes, units: Units, fluid: Fluid, steady: xr.Dataset, route: Route, temperatures: np.ndarray
) -> Keys:
    top = axes.get_ylim()[1] / float(units.pressure(1.0))
    pressure = np.geomspace(1.0e5, max(top, 2.0e5), 80)
    curve = hydrate_temperature(fluid, pressure)
    if np.isnan(curve).all():
        return []
    coldest = units.temperature(min(temperatures.min(), np.nanmax(curve)) - SPARE)
    left, right = (
        min(axes.get_xlim()[0], coldest),
        max(axes.get_xlim()[1], units.temperature(np.nanmax(curve) + 2.0)),
    )
    region = axes.fill_betweenx(
        units.pressure(pressure), left, units.temperature(curve), color=SKY, alpha=0.2, linewidth=0.0
    )
    keys = [((region, _curve(axes, units, curve, pressure, color=BLUE)), "hydrates are stable")]
    if "hydrate_temperature" in steady:
        mixed, at = steady["hydrate_temperature"].values[route.cells], steady["pressure"].values[route.cells]
        if (np.abs(mixed - hydrate_temperature(fluid, at)) > SAME_CURVE).any():
            keys.append((_curve(axes, units, mixed, at, color=BLUE, linestyle=":"), "the same, once mixed"))
    axes.set_xlim(left, right + 0.03 * (right - left))
    return keys
