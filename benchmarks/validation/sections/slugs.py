"""Correlations for hydrodynamic slugs against laboratory measurements."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.validation.tables import table
from sim.flow.slugs import correlations as slugs
from testbed.validation.reading import Columns, read

ORDER = 42

TEXT = """## Hydrodynamic slugs

Frequency, length and velocity are those of Mohmmed and others (2018): air and water in a level 74 mm pipe.
Body holdups are from the compilation of Abdul-Majeed (2022). All are transcribed, and none of these
correlations is fitted to them. Errors are relative: the mean, then the mean of their sizes.

{errors}

The pipe is only 8 m long, so its slugs are still growing. The length correlations come from field lines that
are kilometres long, and these rows show only that they must not be used near an inlet: **no slug length is
validated at field scale.** Gregory's body holdup is for light oil in level pipe, and ignores viscosity and
slope. A holdup that is too high makes a slug's volume and force too high, which is the safe side.
"""
VISCOUS = 0.05  # Pa s
STEEP = 10.0  # degrees


def _row(figure: str, method: str, predicted: np.ndarray, measured: np.ndarray) -> list[object]:
    error = predicted / measured - 1.0
    return [figure, method, len(error), f"{error.mean():+.0%}", f"{np.abs(error).mean():.0%}"]


def _pipe_rows(points: Columns) -> Iterator[list[object]]:
    def of(quantity: str) -> tuple[np.ndarray, ...]:
        chosen = np.char.find(points["quantity"], quantity) >= 0
        bore, vsl, vsg, value = (points[key][chosen] for key in ("D_m", "vsl_m_s", "vsg_m_s", "value"))
        return bore, vsl, vsl + vsg, value

    bore, vsl, flux, measured = of("frequency")
    for name, frequency in slugs.FREQUENCIES.items():
        yield _row("Frequency", f"`{name}`", frequency(bore, vsl, flux), measured)
    bore, _, flux, measured = of("length")
    for name in slugs.LENGTHS:
        yield _row("Mean length", f"`{name}`", slugs.mean_length(name, bore, flux), measured)
    bore, _, flux, measured = of("velocity")
    yield _row("Velocity", "Bendiksen, 1984", slugs.slug_velocity(bore, flux), measured)


def _holdup_rows(points: Columns) -> Iterator[list[object]]:
    predicted, viscous = (
        slugs.body_holdup(points["vsl_m_s"] + points["vsg_m_s"]),
        points["mu_l_Pa_s"] > VISCOUS,
    )
    steep = np.abs(points["angle_deg"]) > STEEP
    for slope, sloped in (("up to", ~steep), ("above", steep)):
        for oil, thick in (("up to", ~viscous), ("above", viscous)):
            if (chosen := sloped & thick).any():
                figure = f"Body holdup: {slope} {STEEP:g} degrees, {oil} {VISCOUS * 1e3:g} cP"
                yield _row(
                    figure, "Gregory and others, 1978", predicted[chosen], points["slug_body_holdup"][chosen]
                )


def render(data: Path) -> str:
    rows = [
        *_pipe_rows(read(data / "public" / "mohmmed2018_frequency_length_velocity.csv")),
        *_holdup_rows(read(data / "public" / "slug_body_holdup.csv")),
    ]
    return TEXT.format(errors=table(["Figure", "Correlation", "Points", "Mean error", "Mean size"], rows))
