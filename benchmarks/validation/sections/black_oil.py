"""The untuned black-oil correlations against laboratory saturation points."""

from pathlib import Path

import numpy as np

from benchmarks.validation.tables import table
from sim.case.schema.fluids import FRESH_WATER_DENSITY
from sim.fluid.models.black_oil.correlations import CORRELATIONS
from sim.fluid.models.black_oil.model import BlackOil
from sim.fluid.models.black_oil.natural_gas import NaturalGas
from testbed.validation.reading import read, rows_of

ORDER = 31

TEXT = """## Black oil

Laboratory saturation points of {count} oils, from the compilation in the repository mdallaquaXOM/HGOR,
against the untuned correlations. Each figure is the mean absolute error, with the mean error and the number
of measurements in brackets. Oils beyond a correlation's gas-oil ratio are volatile oils and condensates, for
which a run warns; describe those by composition, or [tune](fluids.md#tuning) the correlation.

{errors}
"""


def _errors(correlation: str, row: dict) -> list[float]:
    oil = BlackOil(NaturalGas(row["gas_gravity"]), row["oil_api"], FRESH_WATER_DENSITY, correlation)
    gor, temperature = row["gor_Sm3_Sm3"], np.array(row["T_K"])
    return [
        min(oil.bubble_point(gor, temperature), 1.5e8) / row["p_sat_Pa"] - 1,
        oil.volume_factor(gor, temperature) / row["Bo_m3_Sm3"] - 1,
        oil.viscosity(gor, temperature) / row["mu_o_Pa_s"] - 1,
    ]


def _summary(errors: np.ndarray) -> str:
    errors = errors[np.isfinite(errors)]
    return f"{np.abs(errors).mean():.1%} ({errors.mean():+.1%}, {errors.size})"


def render(data: Path) -> str:
    points, rows = read(data / "public" / "saturation_points.csv"), []
    for name, correlation in CORRELATIONS.items():
        errors = np.array([_errors(name, row) for row in rows_of(points)])
        inside = points["gor_Sm3_Sm3"] <= correlation.highest_gor
        for side, chosen in (("to", inside), ("over", ~inside)):
            rows.append(
                [f"`{name}`", f"{side} {correlation.highest_gor:g}", *map(_summary, errors[chosen].T)]
            )
    header = ["Correlation", "GOR, Sm3/Sm3", "Bubble point", "Volume factor", "Viscosity (Beggs-Robinson)"]
    return TEXT.format(count=len(points["T_K"]), errors=table(header, rows))
