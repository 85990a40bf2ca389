"""A riser's stability envelope."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from sim.report.figures.style import (
    AMBER,
    BLUE,
    FAINT,
    GREEN,
    INK,
    RED,
    drawing,
    legend,
    literal,
    log_scale,
    panels,
)
from sim.report.reading import Result
from sim.results.variables import kind_of

Keys = list[tuple[Any, str]]

BOE_BOUNDS = (1.0e-3, 1.0e3)  # the number is infinite where the base cannot seal


def stability_envelope(result: Result, *, units: str = "metric") -> Figure:
    """Where a riser slugs: by the screen's criteria, and by the transients that were run."""
    lacking = "stability envelope; add `stability: {envelope: {}}` to the scenario"
    with drawing(result, units, "envelope_boe_number", lacking) as (dataset, system):
        across, up = system.of(dataset["envelope_x"]), system.of(dataset["envelope_y"])
        figure, (axes,) = panels(dataset, [4.2])

        def points(prefix: str, label: str, where: Any = ..., suffix: str = "", **style: Any) -> Keys:
            x, y = across(dataset[f"{prefix}_x{suffix}"])[where], up(dataset[f"{prefix}_y"])[where]
            return [(axes.plot(x, y, **style)[0], label)] if np.isfinite(x).any() else []

        keys = points(
            "envelope_operating",
            "operating point",
            marker="*",
            markersize=14.0,
            color=INK,
            linestyle="",
            zorder=5,
        )
        keys += points("boundary", "boundary by transients", color=INK, linewidth=2.0, marker="_", zorder=4)
        keys += points(
            "boundary",
            "the same, on the case's mesh",
            suffix="_coarse",
            color=INK,
            linewidth=0.8,
            linestyle=":",
        )
        if "probe_slugs" in dataset:
            slugs = dataset["probe_slugs"].values == 1
            look: Any = {"linestyle": "", "markersize": 4.5}
            keys += points("probe", "a transient slugs", slugs, marker="x", color=RED, **look)
            keys += points(
                "probe",
                "a transient is stable",
                ~slugs,
                marker="o",
                color=GREEN,
                markerfacecolor="none",
                **look,
            )
        keys += _draw_screen(axes, dataset, across(dataset["envelope_x"]), up(dataset["envelope_y"]))
        for axis, name, unit in ((axes.xaxis, "envelope_x", across), (axes.yaxis, "envelope_y", up)):
            axis.set_label_text(
                unit.label(dataset[name].attrs["long_name"].removeprefix("standard ").capitalize())
            )
            if kind_of(dataset[name]) != "percent":
                log_scale(axes, axis)
        axes.set_title(f"Stability of {literal(dataset['stability_riser'].item())}")
        legend(axes, keys)
        return figure


def _draw_screen(axes: Axes, dataset: xr.Dataset, x: np.ndarray, y: np.ndarray) -> Keys:
    """Each criterion is drawn as a field that is positive on the side where it allows slugging."""
    sealing = -np.log10(np.clip(dataset["envelope_boe_number"].values, *BOE_BOUNDS))
    separated = dataset["envelope_separated"].values - 0.5
    keys: Keys = []
    axes.update_datalim([(x[0], y[0]), (x[-1], y[-1])])
    axes.use_sticky_edges = False
    axes.margins(0.025)
    if (np.minimum(sealing, separated) > 0.0).any():
        axes.contourf(x, y, sealing, levels=[0.0, np.inf], colors=[AMBER], alpha=0.2, zorder=0.1)
        axes.contourf(x, y, separated, levels=[-1.0, 0.0], colors=["white"], zorder=0.2)
        keys.append((Patch(color=AMBER, alpha=0.2, linewidth=0.0), "the screen expects slugging"))
    for field, colour, label in (
        (sealing, RED, "Boe number of 1"),
        (separated, BLUE, "limit of separated flow"),
    ):
        if (field > 0.0).any() and (field < 0.0).any():
            axes.contour(x, y, field, levels=[0.0], colors=[colour], linewidths=1.2, linestyles="--")
            keys.append((Line2D([], [], color=colour, linewidth=1.2, linestyle="--"), label))
    if np.isnan(sealing).any():
        axes.contourf(x, y, np.isnan(sealing), levels=[0.5, 1.5], colors=[FAINT], alpha=0.5)
        keys.append((Patch(color=FAINT, alpha=0.5, linewidth=0.0), "no steady state"))
    return keys
