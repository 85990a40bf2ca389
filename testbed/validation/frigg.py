"""Field runs of the 32 in Frigg to St Fergus gas line, as Adames (BHR-2016-285) set them up."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from ruamel.yaml import YAML

import sim
from testbed.validation.reading import read, rows_of

# The m3 between which the two measured inventories lie.
GAUGED_RANGE = (360.0, 630.0)


class Comparison(NamedTuple):
    """One value for each run. Drops are in bar and inventories in m3."""

    drop: np.ndarray
    measured_drop: np.ndarray
    olgas_drop: np.ndarray
    inventory: np.ndarray
    peers_inventory: np.ndarray
    gauged: np.ndarray  # true where the inventory was measured


def runs(data: Path) -> list[dict]:
    """The runs for which other simulators' answers are known."""
    rows = rows_of(read(data / "public" / "frigg_runs.csv"))
    return [row for row in rows if np.isfinite(row["SIMULATED_olgas72_m3"])]


def case(data: Path, run: dict) -> dict:
    """The rate and the outlet pressure are given."""
    points = [
        row for row in rows_of(read(data / "public" / "frigg_profiles.csv")) if row["line"] == run["line"]
    ]
    line = {
        "type": "flowline",
        "from": "IN",
        "to": "OUT",
        "diameter": f"{run['diameter_m']} m",
        "roughness": f"{run['roughness_m']} m",
        "u_value": f"{run['u_W_m2_K']} W/m2/K",
        "ambient": f"{run['ambient_C']} degC",
        "profile": [[f"{row['distance_m']} m", f"{row['elevation_m']} m"] for row in points],
    }
    source = {"gas_rate": f"{run['gas_MSm3_d']} MSm3/d", "temperature": f"{run['t_in_C']} degC"}
    return {
        "fluid": YAML(typ="safe").load(data / "public" / "frigg_fluid.yaml"),
        "nodes": {
            "IN": {"type": "source", **source},
            "OUT": {"type": "separator", "pressure": f"{run['p_out_bara']} bara"},
        },
        "links": {"line": line},
    }


def is_gauged(run: dict) -> bool:
    return bool(np.isfinite(run["inventory_low_m3"]))


def measured_drop(run: dict) -> float:
    return run["p_in_bara"] - run["p_out_bara"]


def peers_inventory(run: dict) -> float:
    """The geometric mean of OLGAS's inventory and LedaFlow's."""
    return float(np.sqrt(run["SIMULATED_olgas72_m3"] * run["SIMULATED_leda12_m3"]))


def compare(data: Path) -> Comparison:
    rows = []
    for run in runs(data):
        result = sim.run(case(data, run))
        drop = 1e-5 * float(result.node_pressure.sel(node="IN")) - run["p_out_bara"]
        rows.append(
            (
                drop,
                measured_drop(run),
                run["SIMULATED_olgas72_dp_bar"],
                result.liquid_inventory.item(),
                peers_inventory(run),
                is_gauged(run),
            )
        )
    return Comparison(*(np.array(column) for column in zip(*rows, strict=True)))
