"""Parity plots: predicted against measured, a panel for each method."""

from collections.abc import Mapping
from math import ceil

import numpy as np

from benchmarks.validation.tables import DOCS

COLUMNS = 5
MARKERS = "os^DvPX"

# For each data set, its measured and its predicted values.
Panel = Mapping[str, tuple[np.ndarray, np.ndarray]]


def parity(name: str, quantity: str, panels: Mapping[str, Panel], log: bool = False) -> str:
    """Write docs/validation/NAME.png and return the Markdown that shows it. Wild values sit on the frame."""
    from matplotlib.figure import Figure
    from matplotlib.ticker import NullFormatter

    columns = min(len(panels), COLUMNS)
    rows = ceil(len(panels) / columns)
    figure = Figure(figsize=(max(2.1 * columns, 4.0), 2.1 * rows + 0.9), layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False).ravel()
    measured = np.concatenate([pair[0] for panel in panels.values() for pair in panel.values()])
    low, high = measured.min(), measured.max()
    limits = (low / 2, high * 2) if log else (low - 0.08 * (high - low), high + 0.08 * (high - low))
    for axis, (title, panel) in zip(axes, panels.items(), strict=False):
        axis.plot(limits, limits, color="0.4", linewidth=0.7)
        for marker, (label, (x, y)) in zip(MARKERS, panel.items(), strict=False):
            axis.plot(x, np.clip(y, *limits), marker, markersize=2.5, markeredgewidth=0, label=label)
        if log:
            axis.loglog()
            for side in (axis.xaxis, axis.yaxis):
                side.set_minor_formatter(NullFormatter())
        axis.set(xlim=limits, ylim=limits, box_aspect=1)
        axis.set_title(title, fontsize=9)
        axis.tick_params(labelsize=7)
    for axis in axes[len(panels) :]:
        axis.remove()
    figure.supxlabel(f"Measured {quantity}", fontsize=10)
    figure.supylabel("Predicted", fontsize=10)
    handles, labels = axes[0].get_legend_handles_labels()
    figure.legend(
        handles, labels, loc="outside upper center", ncols=4, frameon=False, markerscale=2, fontsize=9
    )
    return save(figure, name, f"Predicted against measured {quantity}")


def save(figure, name: str, description: str) -> str:
    """Write docs/validation/NAME.png, in few colours to keep it small, and return its Markdown."""
    from PIL import Image

    path = DOCS / "validation" / f"{name}.png"
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, dpi=90)
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(48, method=Image.Quantize.FASTOCTREE)
    small.save(path, optimize=True)
    return f"![{description}](validation/{name}.png)"
