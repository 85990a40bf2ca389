"""Hydrate temperatures against measured equilibria."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from benchmarks.validation.plots import parity
from benchmarks.validation.tables import table
from testbed.validation.fluids import INHIBITORS, hydrate_points

ORDER = 32

TEXT = """## Hydrates

Measured equilibria from 4 to 625 bara, transcribed from NIST's database SRD 156. Each figure is the mean
absolute error in K, with the lowest and highest error in brackets. **A negative error is the unsafe side.**
"By gravity" is what a black-oil or table fluid gets, and is given for gases that are mostly methane.

{errors}

One constant, the affinity of H2S, is fitted to the sour-gas rows. The published constants were fitted by
their authors to the older of these studies, so none of this is a blind test. Only six points are a natural
gas. The points with salt are left out, as no credit is taken for salt.

{plot}
"""
COLUMNS = {"By composition": "by_composition", "By gravity": "by_gravity"}


def _group(row: dict) -> str:
    gases = [key[2:] for key, share in row.items() if key.startswith("y_") and share > 0]
    gas = "natural gas" if len(gases) > 3 else ", ".join(gases)
    if row["inhibitor"] in INHIBITORS:
        return f"{gas} with {'MEG' if row['inhibitor'] == 'MEG' else 'methanol'}"
    return "one gas alone" if len(gases) == 1 else gas + (" (**fitted**)" if "H2S" in gases else "")


def _pair(rows: list[dict], key: str) -> tuple[np.ndarray, np.ndarray]:
    return tuple(np.array([(row["T_K"], row[key]) for row in rows if np.isfinite(row[key])]).reshape(-1, 2).T)


def _summary(rows: list[dict], key: str) -> str:
    measured, predicted = _pair(rows, key)
    error = predicted - measured
    return f"{np.abs(error).mean():.2f} ({error.min():+.1f} to {error.max():+.1f})" if error.size else ""


def render(data: Path) -> str:
    points, groups = hydrate_points(data), defaultdict(list)
    for row in points:
        groups[_group(row)].append(row)
    rows = [
        [
            name,
            "; ".join(dict.fromkeys(row["study"] for row in group)),
            len(group),
            *(_summary(group, key) for key in COLUMNS.values()),
        ]
        for name, group in groups.items()
    ]
    waters = {
        "Fresh water": [row for row in points if row["inhibitor"] == "none"],
        "Inhibited": [row for row in points if row["inhibitor"] != "none"],
    }
    rows += [
        [f"**{name}, all**", "", len(group), *(_summary(group, key) for key in COLUMNS.values())]
        for name, group in waters.items()
    ]
    panels = {
        title: {name: _pair(group, key) for name, group in waters.items()} for title, key in COLUMNS.items()
    }
    return TEXT.format(
        errors=table(["Gas", "Measured by", "Points", *COLUMNS], rows),
        plot=parity("hydrates", "hydrate temperature, K", panels),
    )
