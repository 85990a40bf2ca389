"""Vertical gas wells, against Gray's correlation as pyrestoolbox computes it. It is no measurement."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

import sim
from testbed.validation.field import lone_pipe
from testbed.validation.reading import read, rows_of

# A case needs some oil for its water to be a cut of. This is the oil's share of the liquid.
TRACE_OF_OIL = 1.0e-3
# Coleman and others (1991) find wells unloaded at Turner's velocity without its 20% margin.
UNLOADED = 1.0 / 1.2


class Comparison(NamedTuple):
    """One value for each well. Drops are in bar."""

    drop: np.ndarray
    gray_drop: np.ndarray
    turner_ratio: np.ndarray  # the least in the well


def wells(data: Path) -> list[dict]:
    """The wells that make liquid."""
    rows = rows_of(read(data / "public" / "gray_COMPUTED.csv"))
    return [row for row in rows if row["condensate_Sm3_s"] + row["water_Sm3_s"] > 0.0]


def case(well: dict) -> dict:
    water = well["water_Sm3_s"]
    oil = well["condensate_Sm3_s"] or TRACE_OF_OIL * water
    fluid = {
        "oil_api": well["oil_api"],
        "gas_gravity": well["gas_gravity"],
        "gor": f"{well['gas_Sm3_s'] / oil} Sm3/Sm3",
        "water_cut": water / (oil + water),
    }
    source = {"gas_rate": f"{well['gas_Sm3_s']} Sm3/s", "temperature": f"{well['bottom_K']} K"}
    pipe = {
        "type": "well",
        "diameter": f"{well['diameter_m']} m",
        "roughness": f"{well['roughness_m']} m",
        "length": f"{well['depth_m']} m",
        "rise": f"{well['depth_m']} m",
        "ambient": [source["temperature"], f"{well['wellhead_K']} K"],
    }
    return lone_pipe(fluid, source, {"pressure": f"{well['wellhead_Pa']} Pa"}, pipe)


def gray_drop(well: dict) -> float:
    return 1e-5 * (well["gray_bottom_Pa"] - well["wellhead_Pa"])


def compare(data: Path) -> Comparison:
    rows = []
    for well in wells(data):
        result = sim.run(case(well))
        drop = 1e-5 * (float(result.node_pressure.sel(node="IN")) - well["wellhead_Pa"])
        rows.append((drop, gray_drop(well), result.min_turner_ratio.item()))
    return Comparison(*np.array(rows).T)
