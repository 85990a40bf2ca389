"""The data sets measured at a point, and a method's error on each."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sim
from testbed.validation.reading import OWN_DATA, Columns, read

# Where a source gives no pressure it is that of air at the gas's density and 295 K, and its pipe is smooth.
AIR_PRESSURE_PER_DENSITY = 287.05 * 295.0
# Kokal's gradients are given to 1 Pa/m. Those nearer zero than this have no useful relative error.
LEAST_KOKAL_GRADIENT = 20.0

CLASSES = ("stratified", "intermittent", "annular", "bubble")
SHOHAM_CLASS = {"SS": 0, "SW": 0, "I": 1, "A": 2, "B": 3, "DB": 3}
# The class of each of `sim.flow.conditions.PATTERNS`. A single phase is in none.
PATTERN_CLASS = np.array([0, 0, 1, 2, 3, 3, -1, -1])


class Points(NamedTuple):
    """Measurements of one quantity, with the arguments of `sim.point` for each."""

    quantity: str  # holdup, dpdx or pattern
    conditions: Columns
    measured: np.ndarray
    relative: bool = False  # whether a holdup's error is a share of the measured one

    def where(self, mask: np.ndarray) -> "Points":
        conditions = {name: values[mask] for name, values in self.conditions.items()}
        return Points(self.quantity, conditions, self.measured[mask], self.relative)

    def predict(self, method: str, **options: str) -> np.ndarray:
        values = sim.point(method, **self.conditions, **options)[self.quantity].values
        return PATTERN_CLASS[values] if self.quantity == "pattern" else values

    def score(self, predicted: np.ndarray) -> float:
        """Percent of patterns right, or the mean absolute error: in percent, or in holdup.

        A gradient that a method cannot give counts as 100% wrong.
        """
        if self.quantity == "pattern":
            return float(100.0 * np.mean(predicted == self.measured))
        if self.quantity == "holdup" and not self.relative:
            return float(np.mean(np.abs(predicted - self.measured)))
        return float(100.0 * np.mean(np.nan_to_num(np.abs(predicted / self.measured - 1.0), nan=1.0)))


def _points(path: Path, quantity: str) -> Points:
    columns = read(path)
    count = len(columns["vsl_m_s"])
    conditions = {
        "diameter": columns.get("D_m", columns.get("diameter_m")),
        "angle_deg": columns["angle_deg"],
        "roughness": columns.get("roughness_m", np.zeros(count)),
        "pressure": columns.get("pressure_Pa", AIR_PRESSURE_PER_DENSITY * columns["rho_g_kg_m3"]),
        "vsl": columns["vsl_m_s"],
        "vsg": columns["vsg_m_s"],
        "rho_l": columns["rho_l_kg_m3"],
        "rho_g": columns["rho_g_kg_m3"],
        "mu_l": columns["mu_l_Pa_s"],
        "mu_g": columns["mu_g_Pa_s"],
        "sigma": columns["sigma_N_m"],
    }
    if quantity == "pattern":
        numbers = SHOHAM_CLASS | {name: number for number, name in enumerate(CLASSES)}
        measured = np.array([numbers[name] for name in columns["pattern"]])
    elif quantity == "dpdx":
        measured = columns.get("dpdx_Pa_m", columns.get("dpdx_total_Pa_m"))
    else:
        measured = columns[quantity]
    usable = np.full(count, True) if quantity == "pattern" else np.isfinite(measured)
    if quantity == "holdup" and columns.get("suspect_holdup", measured).dtype.kind == "U":
        usable &= columns["suspect_holdup"] == ""
    return Points(quantity, conditions, measured).where(usable)


def air_water_gradients() -> Points:
    return _points(OWN_DATA / "gradient_air_water.csv", "dpdx")


def baker_gradients() -> Points:
    return _points(OWN_DATA / "gradient_field_condensate.csv", "dpdx")


def air_water_patterns() -> Points:
    return _points(OWN_DATA / "patterns_air_water.csv", "pattern")


def shoham_patterns(data: Path) -> Points:
    return _points(data / "public" / "shoham1982.csv", "pattern")


def newton(data: Path, quantity: str) -> Points:
    return _points(data / "public" / "newton1997_air_water_stratified.csv", quantity)


def kokal(data: Path, quantity: str) -> Points:
    points = _points(data / "public" / "kokal1987_oil_air_inclined.csv", quantity)
    return points.where(np.abs(points.measured) > LEAST_KOKAL_GRADIENT) if quantity == "dpdx" else points


def vuong(data: Path, quantity: str) -> Points:
    return _points(data / "public" / "vuong2016_6in_high_pressure.csv", quantity)._replace(relative=True)


def fan_gradients(data: Path) -> Points:
    return _points(data / "public" / "fan2005_low_loading.csv", "dpdx")


def lsu_gradients(data: Path) -> Points:
    return _points(data / "public" / "lsu2018_vertical_large.csv", "dpdx")


def ribeiro_holdups(data: Path) -> Points:
    return _points(data / "public" / "ribeiro2020_viscous_vertical.csv", "holdup")


class DataSet(NamedTuple):
    """`load` takes the folder of third-party data, which a set that is shipped does not need."""

    rig: str
    load: Callable[[Path], Points]
    target: float
    shipped: bool = False


SETS = {
    "Holdup, Kokal": DataSet("Kokal", lambda data: kokal(data, "holdup"), 0.044),
    "Holdup, Newton": DataSet("Newton", lambda data: newton(data, "holdup"), 0.035),
    "Holdup, Vuong": DataSet("Vuong", lambda data: vuong(data, "holdup"), 15.0),
    "Holdup, Ribeiro": DataSet("Ribeiro", ribeiro_holdups, 0.073),
    "Gradient, Kokal": DataSet("Kokal", lambda data: kokal(data, "dpdx"), 20.7),
    "Gradient, Newton": DataSet("Newton", lambda data: newton(data, "dpdx"), 13.0),
    "Gradient, Air-water": DataSet("Air-water", lambda _: air_water_gradients(), 18.4, shipped=True),
    "Gradient, Baker": DataSet("Baker", lambda _: baker_gradients(), 23.5, shipped=True),
    "Gradient, Vuong": DataSet("Vuong", lambda data: vuong(data, "dpdx"), 22.0),
    "Gradient, Fan": DataSet("Fan", fan_gradients, 13.0),
    "Gradient, LSU": DataSet("LSU", lsu_gradients, 11.0),
    "Patterns right, Shoham": DataSet("Shoham", shoham_patterns, 83.1),
    "Patterns right, Six studies": DataSet("Six studies", lambda _: air_water_patterns(), 82.8, shipped=True),
}
