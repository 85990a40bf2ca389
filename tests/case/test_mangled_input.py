"""Whatever is done to an input, it loads to something finite or raises CaseError. The seeds are fixed."""

import copy
import random

import numpy as np
import pytest

import sim
from sim.case.schema.quantities import Length, Pressure, measure_of
from sim.units import convert as units
from tests.support.cases import LEVEL, LINE_YAML, RESERVOIR, line, shaped, written

ROUNDS = 300
SCRAPS = [
    *"\n\t ,;:\"'[]{}()-.#&*!%/^|>?e09\\\0",
    "1e999",
    "nan",
    "m",
    "°",
    "\u00b2",
    "\ufeff",
    "<<",
    "9" * 400,
    "\x85",
]
ODD_VALUES = [
    *(
        None,
        True,
        0,
        -1,
        1e308,
        10**400,
        float("nan"),
        "",
        "x",
        "IN",
        "\0",
        "a.b",
        [],
        {},
        [[]],
        [None, None],
        {"a": 1},
    ),
    *(
        "0 m",
        "-1 m",
        "1e300 m",
        "1e-300 m",
        "0 s",
        "1e-300 s",
        "1e300 s",
        "5 bara",
        "1e300 bara",
        ["1 m", "2 m"],
    ),
    *({"file": "nowhere.csv"}, {"type": []}, {"model": {}}, object()),
]
FULL = line(
    {
        "nodes.RES": RESERVOIR,
        "nodes.WH": {"type": "junction"},
        "links.well": {
            "type": "well",
            "from": "RES",
            "to": "WH",
            "survey": [["0 m", "0 deg", "0 deg"], ["900 m", "30 deg", "45 deg"]],
            "sections": [["400 m", "3 in"], {"length": "500 m", "diameter": {"nps": 4, "schedule": 80}}],
            "gas_lift": {"depth": "500 m", "gas_rate": "1 MMscf/d"},
        },
        "links.choke": {"type": "choke", "from": "WH", "to": "RB", "diameter": "1 in"},
        "links.line": {
            "type": "flowline",
            "from": "IN",
            "to": "RB",
            "profile": [["0 m", "0 m"], ["9 m", "1 m"]],
        },
        "links.riser": LEVEL | {"from": "RB", "to": "SEP", "cells": 5, "ambient": ["4 degC", "9 degC"]},
    },
    transient={
        "duration": "2 h",
        "output_every": "1 min",
        "events": [
            {"at": "1 h", "set": "links.choke.opening", "to": 0.5, "over": "1 min"},
            {"at": "0 h", "set": "nodes.SEP.pressure", "series": [["0 s", "9 bara"], ["9 s", "8 bara"]]},
            {"at": "1 h", "every": "20 min", "pig": {"from": "IN", "to": "SEP", "route": ["line", "riser"]}},
        ],
        "controllers": [{"valve": "choke", "node": "WH", "setpoint": "30 bara", "gain": "2 %/bar"}],
    },
    slug_catcher={"node": "SEP", "drain_rate": "80 m3/h"},
)


def mangled(text, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(text) + 1)
        end = start + rng.choice([0, 0, 1, 1, 3, 30])
        text = text[:start] + rng.choice(["", rng.choice(SCRAPS), text[start:end] * 2]) + text[end:]
    return text


def loads(case):
    try:
        graph = sim.load(case).graph
    except sim.CaseError:
        return False
    for *_, path in graph.edges(data="geometry"):
        if path:
            assert np.all(np.diff(path.distance) > 0)
            assert np.all(np.abs(np.diff(path.elevation)) <= np.diff(path.distance) + 1e-6)
    return True


@pytest.mark.parametrize(
    ("text", "case_of"),
    [
        (LINE_YAML, lambda file: file),
        (
            "Route\nKP (km);Depth (m)\n0;100,5\n1,2;120\n2,5;90\n3;95\nEnd\n",
            lambda file: shaped(profile=file),
        ),
        ("MD[m],Inc,Azi,TVD\n50,0,,50\n500,0,0,500\n1000,3,40,999.8\n", lambda file: shaped(survey=file)),
        (
            "time,rate (Sm3/d)\n2024-01-01 00:00,5\n2024-01-01 01:00,6\n2024-01-01 02:00,7\n",
            lambda file: line(
                transient={
                    "duration": "3 h",
                    "events": [{"at": "0 s", "set": "nodes.IN.oil_rate", "series": file}],
                }
            ),
        ),
    ],
    ids=["case", "profile", "survey", "series"],
)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_mangled_files(tmp_path, text, case_of):
    rng = random.Random(7)
    assert loads(case_of(written(tmp_path / "file", text)))
    loaded = sum(loads(case_of(written(tmp_path / "file", mangled(text, rng)))) for _ in range(ROUNDS))
    assert 0 < loaded < ROUNDS


def slots(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    return [slot for key in keys for slot in [(value, key), *slots(value[key])]]


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_odd_values_anywhere_in_a_mapping():
    rng = random.Random(7)
    sound = sim.load(FULL).resolved
    loaded = 0
    for _ in range(4 * ROUNDS):
        case = copy.deepcopy(rng.choice([sound, FULL]))
        holder, key = rng.choice(slots(case))
        holder[key] = rng.choice(ODD_VALUES)
        loaded += loads(case)
    assert 0 < loaded < 2 * ROUNDS


def test_mangled_quantities():
    rng = random.Random(7)
    parsed = []
    for _ in range(10 * ROUNDS):
        text, kind = rng.choice([("4 1/2 in", Length), ("1.5e3 (m^2/ft)", Length), ("20 bar (g)", Pressure)])
        try:
            parsed.append(units.parse(mangled(text, rng), measure_of(kind)))
        except ValueError:
            continue
    assert parsed
    assert np.all(np.isfinite(parsed))
