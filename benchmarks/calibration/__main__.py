"""Refit the default method's constants, and print them beside those in the source. It edits nothing.

    python -m benchmarks.calibration

It takes about a minute.
"""

import argparse
from pathlib import Path

import numpy as np
from scipy.optimize import minimize_scalar

from benchmarks.calibration import rigs
from benchmarks.calibration.adjustable import Closures
from benchmarks.calibration.fit import NAMES, fit
from sim.flow.two_fluid import mixed
from sim.flow.two_fluid.terms import Media
from testbed.validation.reading import THIRD_PARTY_DATA, read, rows_of


def _aeration_speed(data: Path) -> float:
    """Slug-body holdups set this constant alone. The flux enters only over it, so scale the flux instead."""
    rows = rows_of(read(data / "public" / "slug_body_holdup.csv"))

    def error(speed: float, row: dict) -> float:
        media = Media(row["rho_g_kg_m3"], row["rho_l_kg_m3"], np.nan, row["mu_l_Pa_s"], row["sigma_N_m"])
        flux = (row["vsl_m_s"] + row["vsg_m_s"]) * mixed.AERATION_SPEED / speed
        return 1.0 - mixed.slug_void(media, flux) - row["slug_body_holdup"]

    return minimize_scalar(lambda speed: sum(error(speed, row) ** 2 for row in rows), bounds=(20, 300)).x


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=THIRD_PARTY_DATA, help="the folder of third-party data")
    data = parser.parse_args().data
    closures = Closures(NAMES)
    terms = rigs.terms(data, closures)

    def figures() -> list[float]:
        return [*closures.values, *(term.score(closures(term.flows)) for term in terms)]

    before = [mixed.AERATION_SPEED, *figures()]
    fit(closures, terms)
    names = ["AERATION_SPEED", *closures.names, *(f"{term.rig} {term.quantity}" for term in terms)]
    print(f"{'':24}{'source':>10}{'refitted':>10}")
    for name, old, new in zip(names, before, [_aeration_speed(data), *figures()], strict=True):
        print(f"{name:24}{old:10.3g}{new:10.3g}")


if __name__ == "__main__":
    main()
