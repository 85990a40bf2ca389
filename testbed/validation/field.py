"""Field tests of whole flowlines and wells, each run as a case."""

from pathlib import Path

import numpy as np

import sim
from testbed.validation.reading import OWN_DATA, read, rows_of

PSI = 6894.757
# Neither source gives a roughness: both take that of new steel.
ROUGHNESS = "0.045 mm"
# Ayoub gives no gas gravity and no deviation. The wells are taken as vertical.
AYOUB_GAS_GRAVITY = 0.8
# A coefficient so large that the stream follows the ambient, which runs between the measured temperatures.
FOLLOWING_AMBIENT = "10000 W/m2/K"


def saudi_tests() -> list[dict]:
    return rows_of(read(OWN_DATA / "flowlines_saudi.csv"))


def ayoub_tests(data: Path) -> list[dict]:
    return rows_of(read(data / "public" / "ayoub_206_flowing_bhp.csv"))


def lone_pipe(fluid: dict, source: dict, separator: dict, pipe: dict) -> dict:
    """A case of black oil in one pipe, from IN to OUT."""
    return {
        "fluid": {"model": "black_oil", **fluid},
        "nodes": {"IN": {"type": "source", **source}, "OUT": {"type": "separator", **separator}},
        "links": {
            "pipe": {"from": "IN", "to": "OUT", "roughness": ROUGHNESS, "u_value": FOLLOWING_AMBIENT, **pipe}
        },
    }


def _pressure(case: dict, node: str) -> float:
    """The pressure at a node, or NaN where the method finds that the pipe cannot carry the rate."""
    try:
        return float(sim.run(case).node_pressure.sel(node=node))
    except sim.SolverError:
        return np.nan


def saudi_case(test: dict, method: str = "mechanistic") -> dict:
    """The inlet pressure is given."""
    inlet, outlet = f"{test['t_in_F']} degF", f"{test['t_out_F']} degF"
    fluid = {"oil_api": 32, "gas_gravity": 1.2408, "gor": "483 scf/stb"}
    source = {
        "oil_rate": f"{test['oil_rate_stb_d']} stb/d",
        "pressure": f"{test['p_in_psia']} psia",
        "temperature": inlet,
    }
    pipe = {
        "type": "flowline",
        "method": method,
        "diameter": f"{test['diameter_in']} in",
        "length": f"{test['length_ft']} ft",
        "rise": "0 ft",
        "ambient": [inlet, outlet],
    }
    return lone_pipe(fluid, source, {}, pipe)


def ayoub_case(test: dict, method: str = "mechanistic") -> dict:
    """The wellhead pressure is given."""
    oil, water = test["oil_Sm3_s"], test["water_Sm3_s"]
    fluid = {
        "oil_api": test["oil_api"],
        "gas_gravity": AYOUB_GAS_GRAVITY,
        "gor": f"{test['gas_Sm3_s'] / oil} Sm3/Sm3",
        "water_cut": water / (oil + water),
    }
    source = {"oil_rate": f"{oil} Sm3/s", "temperature": f"{test['T_bottom_K']} K"}
    pipe = {
        "type": "well",
        "method": method,
        "diameter": f"{test['tubing_id_m']} m",
        "length": f"{test['depth_m']} m",
        "rise": f"{test['depth_m']} m",
        "ambient": [source["temperature"], f"{test['T_surface_K']} K"],
    }
    return lone_pipe(fluid, source, {"pressure": f"{test['p_wellhead_Pa']} Pa"}, pipe)


def saudi_pressures(method: str) -> tuple[np.ndarray, np.ndarray]:
    """The measured and the predicted outlet pressures, in psia."""
    pairs = [(test["p_out_psia"], _pressure(saudi_case(test, method), "OUT") / PSI) for test in saudi_tests()]
    return tuple(np.array(pairs).T)


def ayoub_pressures(data: Path, method: str) -> tuple[np.ndarray, np.ndarray]:
    """The measured and the predicted bottom-hole pressures, in bara."""
    pairs = [(test["p_bottom_Pa"], _pressure(ayoub_case(test, method), "IN")) for test in ayoub_tests(data)]
    return tuple(1e-5 * np.array(pairs).T)


def percent_errors(measured: np.ndarray, predicted: np.ndarray) -> np.ndarray:
    return 100.0 * (predicted / measured - 1.0)
