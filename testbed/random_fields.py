"""Seeded random production fields: wells on manifolds, with loops, chokes, gas lift and weak wells.

Every field is well posed, and its lines are sized within a factor of a few of what an engineer would choose.
"""

import json
import math

import numpy as np

from testbed.fields import link, network, pipe, separator, source

WELL_RATE = 800.0  # Sm3/d; what the lines are sized for


def random_field(seed, most_wells=50, wells=None):
    """A network mapping. `wells` fixes their number, which is otherwise drawn from 1 to `most_wells`."""
    return _Field(np.random.default_rng(seed), most_wells, wells).mapping()


def mass_imbalance(result):
    """The largest imbalance at any node of a steady result, as a share of all that is fed in."""
    gain = dict(zip(result.node.values, result.mass_rate.values, strict=True))
    outflows = (result.gas_outflow + result.liquid_outflow).values
    specs = json.loads(result.attrs["input"])["links"]
    fed = float(result.mass_rate.clip(min=0.0).sum())
    ends = zip(result.link.values, result.link_from.values, result.link_to.values, outflows, strict=True)
    for name, start, end, outflow in ends:
        lift = float(specs[name].get("gas_lift", {"mass_rate": "0 kg/s"})["mass_rate"].split()[0])
        gain[start] -= outflow - lift
        gain[end] += outflow
        fed += lift
    return max(map(abs, gain.values())) / max(fed, 1.0)


class _Field:
    def __init__(self, random, most_wells, wells):
        self.random = random
        self.count = wells or int(random.integers(1, most_wells + 1))
        self.fluid = {
            "model": "black_oil",
            "oil_api": round(random.uniform(22, 45), 1),
            "gas_gravity": round(random.uniform(0.62, 0.85), 2),
            "gor": f"{self.spread(40, 400):.0f} Sm3/Sm3",
        }
        self.depth = random.uniform(60, 900)
        self.nodes, self.links = {"SEP": separator(round(random.uniform(8, 45), 1))}, {}
        self.heights = {"SEP": 0.0, "RB": -round(self.depth)}

    def spread(self, low, high):
        """A value drawn evenly in its logarithm."""
        return math.exp(self.random.uniform(math.log(low), math.log(high)))

    def chance(self, probability):
        return self.random.random() < probability

    def mapping(self):
        random = self.random
        manifolds = [f"M{number}" for number in range(math.ceil(self.count / random.integers(3, 9)))]
        homes = random.choice(manifolds, self.count).tolist()
        # Each manifold drains to the riser base or to an earlier one.
        drains = {
            name: str(random.choice(["RB", *manifolds[:number]])) for number, name in enumerate(manifolds)
        }
        loads = {name: homes.count(name) for name in ["RB", *manifolds]}
        for name in reversed(manifolds):
            loads[drains[name]] += loads[name]
            self.heights[name] = -round(self.depth + random.uniform(-50, 50))
        for name in manifolds:
            self.line(f"trunk_{name}", name, drains[name], loads[name])
            self.extras(name, drains[name], manifolds, loads[name])
        self.riser("riser", "RB", "SEP", self.count)
        if self.chance(0.25):
            self.nodes["SEP2"], self.heights["SEP2"] = separator(round(random.uniform(8, 45), 1)), 0.0
            self.heights["RB2"] = self.heights["RB"]
            self.links["gate"] = link("check_valve", "RB", "RB2")
            self.riser("riser2", "RB2", "SEP2", self.count / 2)
        for number, home in enumerate(homes):
            self.well(number, home)
        method = "beggs_brill" if self.chance(0.25) else "mechanistic"
        u_value = f"{self.spread(1, 20):.1f} W/m2/K"
        return network(self.nodes, self.links, self.fluid, ambient="4 degC", u_value=u_value, method=method)

    def bore(self, wells):
        return round(0.13 * max(wells, 1) ** 0.4 * self.spread(0.8, 1.4), 3)

    def line(self, name, start, end, wells):
        length, rise = round(self.spread(300, 8000)), self.heights[end] - self.heights[start]
        if self.chance(0.5):
            self.links[name] = pipe(start, end, length, rise, self.bore(wells))
            return
        hills = np.linspace(0, rise, 6) + np.pad(self.random.normal(0, 0.004 * length, 4), 1)
        profile = [
            [f"{x:.1f} m", f"{z:.1f} m"] for x, z in zip(np.linspace(0, length, 6), hills, strict=True)
        ]
        self.links[name] = link("flowline", start, end, diameter=f"{self.bore(wells)} m", profile=profile)

    def riser(self, name, base, top, wells):
        height = -self.heights[base]
        length = round(height * self.random.uniform(1.0, 1.4))
        self.links[name] = pipe(base, top, length, height, self.bore(wells), "riser")

    def extras(self, name, drain, manifolds, load):
        """What may be added at a manifold: a parallel line, a crossover, a satellite at a set rate."""
        if self.chance(0.2):
            self.line(f"twin_{name}", name, drain, load)
        others = [other for other in manifolds if other != name]
        if others and self.chance(0.25):
            other, start = str(self.random.choice(others)), name
            if self.chance(0.4):
                start, self.heights[f"X{name}"] = f"X{name}", self.heights[name]
                self.links[f"valve_{name}"] = link(
                    "valve", name, start, opening=float(self.random.choice([0, 0.3, 1]))
                )
            self.line(f"cross_{name}", start, other, 2)
        if self.chance(0.1):
            self.nodes[f"S{name}"] = source(50.0, oil_rate=f"{self.spread(0.1, 1) * WELL_RATE:.0f} Sm3/d")
            self.heights[f"S{name}"] = self.heights[name]
            self.line(f"spur_{name}", f"S{name}", name, 1)

    def well(self, number, home):
        random, bottom, head = self.random, f"R{number}", f"W{number}"
        depth = round(random.uniform(1200, 3500))
        # Bar per metre below the sea's surface: a weak well's reservoir is depleted.
        gradient = random.uniform(0.04, 0.08) if self.chance(0.25) else random.uniform(0.09, 0.13)
        bara, celsius, index = gradient * (depth + self.depth), round(10 + 0.03 * depth), self.spread(1, 40)
        ipr = [
            {"model": "pi", "index": f"{index:.2f} Sm3/d/bar"},
            {"model": "composite", "index": f"{index:.2f} Sm3/d/bar"},
            {"model": "vogel", "max_rate": f"{index * bara / 1.8:.0f} Sm3/d"},
            {"model": "fetkovich", "max_rate": f"{index * bara / 2:.0f} Sm3/d", "exponent": 0.8},
        ][random.integers(4)]
        fluid = self.fluid | {
            "gor": f"{self.spread(40, 400):.0f} Sm3/Sm3",
            "water_cut": round(0.9 * random.random() ** 2, 2),
        }
        self.nodes[bottom] = {
            "type": "reservoir",
            "pressure": f"{bara:.1f} bara",
            "temperature": f"{celsius} degC",
            "ipr": ipr,
            "fluid": fluid,
        }
        keys = {"ambient": [f"{celsius} degC", "4 degC"]}
        if self.chance(0.15):
            keys["gas_lift"] = {
                "mass_rate": f"{self.spread(0.1, 1):.2f} kg/s",
                "depth": f"{0.8 * depth:.0f} m",
            }
        length, bore = (
            round(depth * random.uniform(1.0, 1.4)),
            float(random.choice([0.062, 0.076, 0.1, 0.124])),
        )
        choked = self.chance(0.6)
        self.links[f"tubing{number}"] = pipe(
            bottom, head if choked else home, length, depth, bore, "well", **keys
        )
        if choked:
            self.links[f"choke{number}"] = link(
                "choke", head, home, diameter=f"{random.integers(16, 97)}/64 in"
            )
