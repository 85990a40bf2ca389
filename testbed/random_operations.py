"""Seeded random lines and networks, each taken through a run, a ramp, a shut-in, a restart and a pig."""

import math

import networkx as nx
import numpy as np

import sim
from testbed.fields import AIR_WATER, link, network, pipe, separator, source
from testbed.random_fields import random_field

WALL = [{"material": "steel", "thickness": "12 mm"}, {"material": "polyurethane", "thickness": "30 mm"}]
CONDENSATE = {
    "model": "compositional",
    "composition": {"C1": 78, "C2": 7, "C3": 5, "nC4": 3, "nC6": 3, "nC10": 3, "CO2": 1},
}


def random_operation(seed):
    """A scenario mapping: one in four is a field. A case with no steady state is drawn again."""
    random = np.random.default_rng(seed)
    while True:
        case, span, settings, route = _field(random) if seed % 4 == 3 else _line(random)
        try:
            sim.run(case)
        except sim.SolverError:
            continue
        return case | {"transient": _procedure(random, span, settings, route)}


def mass_error(result):
    """The largest error in the mass balance at any output time, as a share of the feed."""
    held = result.fluid_mass.sum("link")
    error = held - held[0] - (result.mass_in - result.mass_in[0]) + (result.mass_out - result.mass_out[0])
    return float(abs(error).max() / result.mass_in.max())


def energy_error(result):
    """The same for energy, as a share of the heat that would warm the feed by 10 K at 2 kJ/kg/K."""
    gained = result.energy_in - result.energy_out - result.heat_loss - result.stored_energy
    return float(abs(gained - gained[0]).max() / (2.0e4 * result.mass_in.max()))


def _spread(random, low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def _procedure(random, span, settings, route):
    """`span` is about the transit time. A setting is a path, a unit, a value and a ramped value."""
    events = []
    sudden = random.random() < 0.5
    for path, unit, value, ramped in settings:
        over = f"{0.0 if sudden else 0.05 * span} s"
        events += [
            {"at": f"{0.3 * span} s", "set": path, "to": f"{ramped} {unit}", "over": f"{0.2 * span} s"},
            {"at": f"{1.2 * span} s", "set": path, "to": f"0 {unit}", "over": over},
            {"at": f"{2.5 * span} s", "set": path, "to": f"{value} {unit}", "over": over},
        ]
    pig = route | {"bypass": float(random.choice([0.0, 0.0, 0.01]))}
    events.append({"at": f"{3.2 * span} s", "pig": pig})
    return {"duration": f"{5.0 * span} s", "output_every": f"{span / 20} s", "events": events}


def _line(random):
    """Bores of 0.04 to 0.6 m, outlets at 1 to 125 bara, and slopes up to vertical either way."""
    bore, bara = round(_spread(random, 0.04, 0.6), 3), round(_spread(random, 1.05, 125), 2)
    area, gas_density = math.pi * bore**2 / 4, 0.9 * bara
    gas, liquid = _spread(random, 0.2, 12), _spread(random, 0.005, 2)
    rates = {"gas_mass_rate": gas * area * gas_density, "liquid_mass_rate": liquid * area * 850}
    fluid = [AIR_WATER, _black_oil(random), CONDENSATE][random.choice(3, p=[0.4, 0.5, 0.1])]
    if fluid is CONDENSATE:
        rates = {"mass_rate": 1.3 * rates["gas_mass_rate"]}
    links, count, total = {}, int(random.integers(1, 5)), 0.0
    names = ["IN", *(f"N{number}" for number in range(1, count)), "TOP"]
    for number in range(count):
        steep = random.random() < 0.35
        angle = random.choice([-90, 90, 90, random.uniform(-90, 90)]) if steep else random.normal(0, 3)
        length = round(bore * (_spread(random, 200, 1500) if steep else _spread(random, 1000, 15000)), 1)
        rise = round(length * math.sin(math.radians(angle)), 1)
        size = round(bore * random.choice([1, 1, 1, 0.8, 1.25]), 3)
        kind = "riser" if angle > 20 else "flowline"
        links[f"pipe{number}"] = pipe(names[number], names[number + 1], length, rise, size, kind)
        total += length
    change = _spread(random, 0.3, 2.5)
    settings = [(f"nodes.IN.{key}", "kg/s", rate, change * rate) for key, rate in rates.items()]
    nodes = {"IN": source(random.uniform(20, 80), **{key: f"{rate} kg/s" for key, rate in rates.items()})}
    if random.random() < 0.5:
        links["valve"] = link("choke", "TOP", "SEP", diameter=f"{bore * random.uniform(0.4, 0.9):.4f} m")
        settings.append(("links.valve.opening", "%", 100, 100))
    nodes["SEP" if "valve" in links else "TOP"] = separator(bara)
    thermal = [{"thermal": "isothermal"}, {"wall": WALL}, {}][random.integers(3)]
    case = network(nodes, links, fluid, **thermal)
    if "thermal" in thermal:
        case["defaults"] = thermal
    pig = {"from": "IN", "to": "TOP", "friction": f"{min(0.5, 0.1 * bara)} bar"}
    return case, max(total / (gas + liquid), 60.0), settings, pig


def _black_oil(random):
    return {
        "model": "black_oil",
        "oil_api": round(random.uniform(22, 50), 1),
        "gas_gravity": round(random.uniform(0.6, 0.9), 2),
        "gor": "100 Sm3/Sm3",
        "water_cut": round(0.8 * random.random() ** 2, 2),
    }


def _field(random):
    """A field of up to six wells, shut in at a valve on top of each riser."""
    case = random_field(int(random.integers(2**31)), most_wells=6)
    case["defaults"] |= {"method": "mechanistic"} | ({"wall": WALL} if random.random() < 0.5 else {})
    nodes, links, settings = case["nodes"], case["links"], []
    for name, keys in list(links.items()):
        if keys["type"] == "riser":
            top = f"top_{name}"
            nodes[top], links[f"valve_{name}"] = (
                {"type": "junction"},
                link("choke", top, keys["to"], diameter="3 in"),
            )
            keys["to"] = top
            settings.append((f"links.valve_{name}.opening", "%", 100, random.uniform(15, 70)))
        elif "gas_lift" in keys:
            rate = float(keys["gas_lift"]["mass_rate"].split()[0])
            settings.append((f"links.{name}.gas_lift.mass_rate", "kg/s", rate, 0.5 * rate))
    for name, keys in nodes.items():
        if "oil_rate" in keys:
            rate = float(keys["oil_rate"].split()[0])
            settings.append((f"nodes.{name}.oil_rate", "Sm3/d", rate, 1.5 * rate))
    trunks = nx.DiGraph(
        (keys["from"], keys["to"], {"name": name}) for name, keys in links.items() if name.startswith("trunk")
    )
    path = nx.dag_longest_path(trunks)
    route = [trunks.edges[edge]["name"] for edge in nx.utils.pairwise(path)]
    return case, 2400.0, settings, {"from": path[0], "to": "top_riser", "route": [*route, "riser"]}
