"""Results to report on. Each is solved once, so a test must not change it."""

from functools import cache
from pathlib import Path

import sim
from testbed.fields import link, network, one_well, pipe, reservoir, separator, tubing
from tests.support.cases import line

ROOT = Path(__file__).parents[2]
# Names that HTML, matplotlib, a terminal or a spreadsheet would take for its own.
SCRIPT, MATHS, HIDDEN, FORMULA, MARKUP = (
    "<script>x()</script>",
    r"$\frac$",
    "_riser",
    "=1+1",
    "[red]井{{7*7}}",
)


def field(wells, per_manifold=10):
    """Wells on chokes, gathered at manifolds that a trunk line joins to a riser."""
    nodes, links = {"SEP": separator()}, {}
    for well in range(wells):
        manifold = f"M{well // per_manifold}"
        nodes[f"R{well}"] = reservoir(230.0 + 7 * well % 60, 5.0 + well % 7)
        links[f"well{well}"] = tubing(f"R{well}", f"W{well}", 2000.0 + 130 * well % 700, cells=8)
        links[f"choke{well}"] = link("choke", f"W{well}", manifold, diameter="20 mm")
        links[f"spur{manifold}"] = pipe(
            manifold, "HUB", 1500.0 + 370 * (well // per_manifold % 9), diameter=0.3, cells=8
        )
    bore = 0.08 * wells**0.45
    links["trunk"] = pipe("HUB", "RB", 8000.0, -30.0, bore)
    links["riser"] = pipe("RB", "SEP", 200.0, 200.0, bore, "riser")
    return network(nodes, links)


def pigged_case(**transient):
    events = [
        {"at": "5 min", "set": "nodes.IN.oil_rate", "to": "1500 Sm3/d", "over": "1 min"},
        {"at": "10 min", "pig": {"from": "IN", "to": "SEP"}},
    ]
    return line(
        {"nodes.IN.oil_rate": "1200 Sm3/d", "links.line.cells": 20, "links.riser.cells": 10},
        transient={"duration": "40 min", "output_every": "20 s", "events": events} | transient,
        slug_catcher={"node": "SEP", "drain_rate": "120 m3/h"},
    )


@cache
def steady():
    return sim.run(line())


@cache
def pigged():
    return sim.run(pigged_case())


@cache
def nodal():
    return sim.run(one_well() | {"nodal": {"node": "RES", "sensitivities": {"water_cut": [0.0, 0.3, 0.6]}}})


@cache
def swept():
    grid = {
        "nodes.IN.oil_rate": ["600 Sm3/d", "900 Sm3/d", "1200 Sm3/d"],
        "nodes.SEP.pressure": ["15 bara", "30 bara"],
    }
    return sim.sweep(line(sweep={"grid": grid, "figures": ["node_pressure"]}), workers=1)


@cache
def sampled():
    spread = {"nodes.SEP.pressure": {"type": "uniform", "min": "10 bara", "max": "30 bara"}}
    return sim.sweep(
        line(sweep={"samples": 10, "distributions": spread, "figures": ["node_pressure"]}), workers=1
    )


@cache
def many_wells():
    return sim.run(field(100))


@cache
def oddly_named():
    text = pigged_case(duration="12 min")
    base = sim.load(text).resolved
    names = {"IN": SCRIPT, "RB": MATHS, "SEP": FORMULA, "line": MARKUP, "riser": HIDDEN}
    links = {
        names[name]: keys | {end: names[keys[end]] for end in ("from", "to")}
        for name, keys in base["links"].items()
    }
    pig = {"at": "1 min", "pig": {"from": SCRIPT, "to": FORMULA, "name": "@pig"}}
    return sim.run(
        base
        | {"nodes": {names[name]: keys for name, keys in base["nodes"].items()}, "links": links}
        | {
            "transient": base["transient"] | {"events": [pig]},
            "slug_catcher": base["slug_catcher"] | {"node": FORMULA},
        }
    )


@cache
def interrupted():
    def stop(stage, fraction):
        if stage == "transient" and fraction > 0.0:
            raise KeyboardInterrupt

    try:
        sim.run(pigged_case(duration="20 h", output_every="1 min"), progress=stop)
    except KeyboardInterrupt as error:
        return error.partial
    raise AssertionError("the run was not interrupted")
