"""Every method and map on the data measured at a point."""
# ruff: noqa: E501

from pathlib import Path

import numpy as np

from benchmarks.validation.plots import parity
from benchmarks.validation.tables import table, verdict
from sim.flow.registry import MAPS, METHODS
from testbed.validation import points
from testbed.validation.points import CLASSES, Points

ORDER = 10

TEXT = """## Holdup, gradient and pattern at a point

| Data set | Measured by | Flow |
|---|---|---|
| Kokal | Kokal (1987), from a compilation that may hold errors | 7 cP oil and air near 3 bara; 26 to 76 mm; -9 to 9 degrees |
| Newton | Newton (1997), from the same compilation | Stratified water and air; 50 and 80 mm; level |
| Air-water | Winai, Srichai and Manolis, in Paditporn (2001) | Stratified and slug flow to 16 bara; 29 to 78 mm; level |
| Baker | Baker (1953) | Gas and condensate at 50 to 75 bara; 4 to 10 in field lines |
| Vuong | Vuong (2016) | Stratified wavy oil and nitrogen at 14 to 29 bara; 6 in; level; little liquid |
| Fan | Fan (2005) | Stratified water and air; 2 and 6 in; little liquid |
| LSU | Waltrich and others (2018) | Water and air; 4 to 12 in; vertical; properties assumed |
| Ribeiro | Ribeiro and others (2020) | Viscous oil and air; vertical; properties assumed |
| Shoham | Shoham (1982), as tabulated by Arteaga-Arteaga and others (2021) | Water and air; 25 and 51 mm; all angles |
| Six studies | Barnea, Fernandes, Malasri, Srichai, Taitel and Winai, in Paditporn (2001) | Water and air; 19 to 78 mm; level and vertical |

Rows marked as suspect are left out, and so are Kokal's gradients within 20 Pa/m of zero.

### The default method

**`mechanistic` is fitted to these data and the other methods are not.** For its error on a rig that it has
not seen, read [each rig left out](#each-rig-left-out-of-the-fit). [The model](mechanistic.md) lists the
constants. An error in holdup is a difference, except Vuong's, whose holdups are small.

{targets}

### Every method

Each method runs on every row, inside its range or not. A gradient that it cannot give counts as 100% wrong.

{errors}

{holdup}

{gradient}

### Patterns

Percent right in four classes: stratified, intermittent, annular and bubble. A map for one inclination is
scored on all of them here. A method with no map of its own names one pattern, or takes that of a map.

{patterns}

Shoham's observations (rows) against `mechanistic` (columns):

{confusion}
"""


def _shown(data: Points, score: float) -> str:
    return f"{score:.3f}" if data.quantity == "holdup" and not data.relative else f"{score:.1f}%"


def _target_row(name: str, data: Points, target: float) -> list[str]:
    score = data.score(data.predict("mechanistic"))
    met = score >= target if data.quantity == "pattern" else score <= target
    return [name, str(len(data.measured)), _shown(data, score), f"{_shown(data, target)}: {verdict(met)}"]


def _row(label: str, sets: list[Points], method: str, **options: str) -> list[str]:
    return [label, *(_shown(data, data.score(data.predict(method, **options))) for data in sets)]


def _panels(sets: dict[str, Points]) -> dict:
    return {
        method: {name: (data.measured, data.predict(method)) for name, data in sets.items()}
        for method in METHODS
    }


def render(data: Path) -> str:
    every = {name: each.load(data) for name, each in points.SETS.items()}
    holdups, gradients, patterns = (
        {points.SETS[name].rig: each for name, each in every.items() if each.quantity == quantity}
        for quantity in ("holdup", "dpdx", "pattern")
    )
    observed = list(patterns.values())
    seen, named = observed[0].measured, observed[0].predict("mechanistic")
    counts = [[np.sum((seen == row) & (named == column)) for column in range(4)] for row in range(4)]
    return TEXT.format(
        targets=table(
            ["Mean absolute error", "Rows", "Result", "Target"],
            [_target_row(name, each, points.SETS[name].target) for name, each in every.items()],
        ),
        errors="\n\n".join(
            table([title, *sets], [_row(f"`{name}`", list(sets.values()), name) for name in METHODS])
            for title, sets in (("Holdup", holdups), ("Gradient", gradients))
        ),
        holdup=parity("holdup", "holdup", _panels(holdups)),
        gradient=parity("gradient", "gradient, Pa/m", _panels(gradients), log=True),
        patterns=table(
            ["Method or map", *patterns],
            [_row(f"`{name}`", observed, name) for name in METHODS]
            + [_row(f"map `{name}`", observed, "mechanistic", pattern_map=name) for name in MAPS],
        ),
        confusion=table(["", *CLASSES], [[name, *row] for name, row in zip(CLASSES, counts, strict=True)]),
    )
