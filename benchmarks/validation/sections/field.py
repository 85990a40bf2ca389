"""Every method on the field tests of flowlines and wells."""

from pathlib import Path

import numpy as np

from benchmarks.validation.plots import parity
from benchmarks.validation.tables import table, verdict
from sim.flow.registry import METHODS
from testbed.validation.field import ayoub_pressures, percent_errors, saudi_pressures, saudi_tests

ORDER = 20

TEXT = """## Flowlines and wells

Each test is a black-oil case with the default correlations, untuned, and 0.045 mm of roughness. Temperature
runs linearly between the measured ends.

- **Saudi flowlines:** 12 tests of level 4 to 8 in lines, measured by Caponegato (1981) and reported by
  Hemeida (1988), whose own error is 7.5%. The inlet pressure is given and the outlet's is predicted.
- **Ayoub's wells:** 206 Middle East wells, measured for Ayoub's study of bottom-hole pressure and taken from
  a public copy. The wellhead pressure is given. The wells are taken as vertical and the gas gravity as 0.8;
  half of the surface temperatures are a default.

**`mechanistic` is fitted to both sets**, so its errors here are not blind ones.

{targets}

Errors are in percent of the measured pressure, over the tests that a method solves.

{errors}

{saudi_plot}

{ayoub_plot}

The Saudi tests one by one, in psia. The first four are one line at over 11,000 stb/d.

{tests}
"""


def _cells(pair: tuple[np.ndarray, np.ndarray]) -> list[str]:
    errors = percent_errors(*pair)
    return [f"{np.nanmean(np.abs(errors)):.1f}", f"{np.nanmean(errors):+.1f}", str(np.isnan(errors).sum())]


def _target_row(name: str, pair: tuple[np.ndarray, np.ndarray], target: float) -> list[str]:
    error = np.mean(np.abs(percent_errors(*pair)))
    return [name, f"{error:.1f}%", f"{target}%: {verdict(error <= target)}"]


def render(data: Path) -> str:
    ayoub = {method: ayoub_pressures(data, method) for method in METHODS}
    saudi = {method: saudi_pressures(method) for method in METHODS}
    default = saudi["mechanistic"]
    return TEXT.format(
        targets=table(
            ["`mechanistic`", "Mean absolute error", "Target"],
            [
                _target_row("Saudi outlet pressure", default, 7.0),
                _target_row("Ayoub's bottom-hole pressure", ayoub["mechanistic"], 5.1),
            ],
        ),
        errors=table(
            [
                "Method",
                "Saudi: mean absolute",
                "Bias",
                "Unsolved",
                "Ayoub: mean absolute",
                "Bias",
                "Unsolved",
            ],
            [[f"`{method}`", *_cells(saudi[method]), *_cells(ayoub[method])] for method in METHODS],
        ),
        saudi_plot=parity(
            "flowlines",
            "outlet pressure, psia",
            {method: {"Saudi flowlines": pair} for method, pair in saudi.items()},
        ),
        ayoub_plot=parity(
            "wells",
            "bottom-hole pressure, bara",
            {method: {"Ayoub's wells": pair} for method, pair in ayoub.items()},
        ),
        tests=table(
            ["Test", "Inlet", "Outlet", "`mechanistic`", "Error", "Hemeida's Dukler-Eaton"],
            [
                [
                    *(
                        f"{value:.0f}"
                        for value in (test["test"], test["p_in_psia"], test["p_out_psia"], found)
                    ),
                    f"{error:+.1f}%",
                    f"{test['p_out_dukler_eaton_psia']:.0f}",
                ]
                for test, found, error in zip(
                    saudi_tests(), default[1], percent_errors(*default), strict=True
                )
            ],
        ),
    )
