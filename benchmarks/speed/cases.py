"""The timed work as Slugline cases."""

from benchmarks.speed.work import GAS, GAS_LINE, MAINS, SHORT_LINE, WELL, mains
from testbed.validation import marlim

RICH_GAS = {
    "model": "compositional",
    "eos": "srk",
    "kij": "zero",
    "volume_shift": False,
    "composition": {name: share for name, (_, share) in GAS.items()},
}


def well(*, reservoir: bool = False) -> dict:
    """A vertical well of 100 cells, at a set rate or on its reservoir."""
    inlet = {"type": "source", "liquid_rate": f"{WELL['liquid_rate']} Sm3/d"}
    if reservoir:
        inflow = {"model": "pi", "index": f"{WELL['index']} Sm3/d/bar"}
        inlet = {"type": "reservoir", "pressure": f"{WELL['reservoir']} bara", "ipr": inflow}
    return {
        "fluid": {
            "model": "black_oil",
            "oil_api": WELL["api"],
            "gas_gravity": WELL["gas_gravity"],
            "gor": f"{WELL['gor']} Sm3/Sm3",
            "water_cut": WELL["water_cut"],
        },
        "nodes": {
            "IN": inlet | {"temperature": f"{WELL['bottom']} degC"},
            "OUT": {"type": "separator", "pressure": f"{WELL['wellhead']} bara"},
        },
        "links": {
            "tubing": _pipe("well", WELL["depth"], WELL["depth"], WELL, 100)
            | {
                "method": "beggs_brill",
                "u_value": "25 W/m2/K",
                "ambient": [f"{WELL['bottom']} degC", "10 degC"],
            }
        },
    }


def _pipe(kind: str, length: float, rise: float, shape: dict, cells: int) -> dict:
    sizes = {"length": length, "rise": rise, "diameter": shape["bore"], "roughness": shape["roughness"]}
    return {"type": kind, "from": "IN", "to": "OUT", "cells": cells} | {k: f"{v} m" for k, v in sizes.items()}


def gas_line(shape: dict = GAS_LINE, cells: int = 100) -> dict:
    source = {
        "type": "source",
        "mass_rate": f"{shape['rate']} kg/s",
        "temperature": f"{shape['temperature']} K",
    }
    heat = {
        "u_value": f"{shape['u_value']} W/m2/K",
        "ambient": f"{shape['ambient']} K",
        "method": "beggs_brill",
    }
    return {
        "fluid": RICH_GAS,
        "nodes": {"IN": source | {"pressure": f"{shape['pressure']} Pa"}, "OUT": {"type": "separator"}},
        "links": {"line": _pipe("flowline", shape["length"], 0.0, shape, cells) | heat},
    }


def short_transient() -> dict:
    step = {
        "at": "0 s",
        "set": "nodes.IN.mass_rate",
        "to": f"{SHORT_LINE['rate'] * SHORT_LINE['factor']} kg/s",
    }
    return gas_line(SHORT_LINE, SHORT_LINE["cells"]) | {
        "set": {
            "nodes.IN.pressure": None,
            "nodes.OUT.pressure": f"{SHORT_LINE['outlet']} Pa",
            "links.line.method": "mechanistic",
        },
        "transient": {"duration": f"{SHORT_LINE['duration']} s", "output_every": "10 s", "events": [step]},
    }


def water_network(loops: int) -> dict:
    """One cell to a pipe, as in pandapipes."""
    ends = mains(loops)
    draws = {"type": "sink", "mass_rate": f"{MAINS['draw']} kg/s"}
    supply = {
        "type": "source",
        "pressure": f"{MAINS['pressure']} Pa",
        "temperature": f"{MAINS['temperature']} K",
    }
    pipe = _pipe("flowline", MAINS["length"], 0.0, MAINS, 1) | {"thermal": "isothermal"}
    water = {"model": "simple", "liquid_density": "998.2 kg/m3", "liquid_viscosity": "1.002 cP"}
    water |= {"gas_molar_mass": "29 g/mol", "gas_viscosity": "0.018 cP", "surface_tension": "0.07 N/m"}
    water |= {"gor": "0 Sm3/Sm3"}
    return {
        "fluid": water,
        "nodes": {"J0": supply} | {f"J{end}": draws for _, end in ends},
        "links": {f"P{n}": pipe | {"from": f"J{a}", "to": f"J{b}"} for n, (a, b) in enumerate(ends)},
    }


def marlim_case(name: str, cells: int | None = None) -> dict:
    """Marlim3's case B, C or D on its number of cells, with phase transfer and the energy equation."""
    case = {"B": marlim.riser_case, "C": marlim.ramp_case, "D": marlim.pig_case}[name]()
    counts = {"line": 80, "riser": 20} if name == "B" else {"line": cells or 200}
    heat = {
        "defaults.thermal": "heat_transfer",
        "defaults.u_value": "5 W/m2/K",
        "defaults.ambient": "30 degC",
    }
    # The cost of a step is the call's time over its steps, so the call must hold no second run.
    duration = {"transient.mesh_check": False} | ({} if name == "B" else {"transient.duration": "12 h"})
    return case | {"set": heat | duration | {f"links.{link}.cells": count for link, count in counts.items()}}


def trunk_lines() -> dict:
    """Twenty lines of 500 cells into one separator, for a day in which one's rate rises."""
    source = {"type": "source", "oil_rate": "1500 Sm3/d", "temperature": "60 degC"}
    line = _pipe("flowline", 100e3, 50.0, {"bore": 0.4, "roughness": 4.5e-5}, 500)
    ramp = {"at": "1 h", "set": "nodes.IN0.oil_rate", "to": "2000 Sm3/d", "over": "1 h"}
    return {
        "fluid": well()["fluid"],
        "defaults": {"u_value": "3 W/m2/K", "ambient": "25 degC"},
        "nodes": {"OUT": {"type": "separator", "pressure": "40 bara"}}
        | {f"IN{n}": source for n in range(20)},
        "links": {f"line{n}": line | {"from": f"IN{n}"} for n in range(20)},
        "transient": {"duration": "24 h", "output_every": "2 min", "events": [ramp]},
    }


def gathering_tree(wells: int) -> dict:
    """Wells of differing depth, ten to a manifold, whose flowlines meet at one separator."""
    case = well(reservoir=True) | {"defaults": {"u_value": "5 W/m2/K", "ambient": "10 degC"}}
    nodes, links = {"OUT": case["nodes"]["OUT"]}, {}
    for number in range(wells):
        manifold, depth = f"M{number // 10}", f"{2000 + 37 * number % 800} m"
        nodes |= {
            f"R{number}": case["nodes"]["IN"],
            f"H{number}": {"type": "junction"},
            manifold: {"type": "junction"},
        }
        level = {"type": "flowline", "rise": "0 m"}
        links[f"well{number}"] = {
            "type": "well",
            "from": f"R{number}",
            "to": f"H{number}",
            "diameter": "0.1 m",
        }
        links[f"well{number}"] |= {"length": depth, "rise": depth}
        links[f"spur{number}"] = level | {
            "from": f"H{number}",
            "to": manifold,
            "length": "500 m",
            "diameter": "0.15 m",
        }
        links[f"line{manifold}"] = level | {
            "from": manifold,
            "to": "OUT",
            "length": "5 km",
            "diameter": "0.4 m",
        }
    return case | {"nodes": nodes, "links": links}
