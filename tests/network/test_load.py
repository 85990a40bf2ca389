import json
import pickle

import networkx as nx
import numpy as np
import pytest

import sim
from testbed.fields import AIR_WATER, one_well
from tests.support.cases import LEVEL, OIL, RESERVOIR, line, link, refusal, shaped, written

CHOKE = {"nodes.OUT": {"type": "separator", "pressure": "9 bara"}, "nodes.SEP": {"type": "junction"}}
CHOKE["links.choke"] = {"type": "choke", "from": "SEP", "to": "OUT", "diameter": "2 in"}
TWIN = {"links.twin": {"type": "flowline", "from": "RB", "to": "IN", "length": "3 km", "rise": "20 m"}}
STEEL = [{"material": "steel", "thickness": "10 mm"}]


def test_the_graph():
    case = sim.load(line(CHOKE))
    assert isinstance(case.graph, nx.MultiDiGraph)
    assert list(case.graph.edges(keys=True)) == [
        ("IN", "RB", "line"),
        ("RB", "SEP", "riser"),
        ("SEP", "OUT", "choke"),
    ]
    assert dict(case.graph.nodes(data="elevation")) == {"IN": -280, "RB": -300, "SEP": 0, "OUT": 0}
    pipe = link(case)["spec"]
    assert (pipe.diameter, pipe.roughness, pipe.method, pipe.ambient) == (
        0.2,
        4.5e-5,
        "mechanistic",
        (277.15, 277.15),
    )
    assert case.warnings == ()


def test_a_nominal_size():
    # ASME B36.10: 8 in schedule 40 has a bore of 7.981 in.
    pipe = link(line({"links.line.diameter": {"nps": 8, "schedule": 40}}))["spec"]
    assert pipe.diameter == pytest.approx(7.981 * 0.0254, abs=1e-4)


def test_a_pipes_own_wall_is_not_hidden_by_the_default_u_value():
    assert link(line({"links.line.wall": STEEL}))["spec"].u_value is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"links.line.to": "IN"}, "starts and ends at IN"),
        ({"nodes.X": {"type": "junction"}}, "disconnected: no link joins X to IN"),
        (TWIN | {"links.twin.rise": "-20 m"}, "round a loop must add up to zero"),
        ({"nodes.IN.pressure": "50 bara"}, "over-specified: both rate and pressure are given at IN"),
        ({"nodes.SEP.pressure": None}, "under-specified: no pressure is given at SEP"),
        ({"nodes.SEP": {"type": "sink", "oil_rate": "600 Sm3/d"}}, "none of IN, RB, SEP has a pressure"),
        ({"nodes.IN": {"type": "junction"}}, "nothing flows in"),
        ({"nodes.IN.oil_rate": None}, "needs a rate"),
        ({"nodes.IN.mass_rate": "1 kg/s"}, "give one rate"),
        ({"nodes.IN.gas_rate": "1 Sm3/d"}, "one rate only"),
        ({"nodes.IN.oil_rate": "-1 Sm3/d"}, "greater than or equal to 0"),
        ({"fluid": {"model": "black_oil", "gas_gravity": 0.7}}, "nodes.IN.oil_rate"),
        ({"fluid": AIR_WATER, "nodes.IN": RESERVOIR}, "ratio of gas to liquid"),
        ({"fluid": None}, "no fluid is given for IN"),
        ({"defaults.diameter": None, "links.riser.diameter": "1 m"}, "links.line: 'diameter' is missing"),
        ({"defaults.ambient": None, "links.riser.u_value": "0 W/m2/K"}, "needs ambient"),
        ({"links.line.diameter": "200 m"}, "check the unit"),
        ({"links.line.diameter": {"nps": 7, "schedule": 40}}, "no nominal size 7"),
        ({"links.line.roughness": "0.45 m"}, "quarter of the bore"),
        ({"links.line.cells": 10**9}, "100000"),
        ({"links.line.sections": [["1 km", "6 in"], ["500 m", "8 in"]]}, "add up to 1500 m"),
        ({"links.riser.gas_lift": {"depth": "301 m", "mass_rate": "1 kg/s"}}, "beyond the end"),
        ({"slug_catcher": {"node": "RB", "drain_rate": "1 m3/h"}}, "RB is a junction"),
        ({"nodal.node": "IM"}, "nodal.node: there is no node 'IM'"),
        ({"transient": {"duration": "9 d", "output_every": "0.01 s"}}, "output times"),
        ({"transient": {"duration": "9 d", "output_every": "1 s"}, "defaults.cells": 9000}, "over the limit"),
    ],
)
def test_unsound_networks(changes, words):
    message = refusal(line(changes))
    assert words in message
    assert "\n" not in message


@pytest.mark.parametrize(
    "changes",
    [
        TWIN,
        {"nodes.IN.pressure": "50 bara", "nodes.SEP.pressure": None},
        {"nodes.IN.pressure": "50 bara", "nodes.IN.oil_rate": None},
        {"nodes.IN": RESERVOIR, "nodes.SEP": {"type": "sink", "oil_rate": "600 Sm3/d"}},
        {"fluid": AIR_WATER, "nodes.IN.gas_rate": "1 Sm3/s"},
        {"fluid": None, "nodes.IN.fluid": OIL},
    ],
)
def test_sound_networks(changes):
    assert sim.load(line(changes)).warnings == ()


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"defaults.u_value": None}, "links.line, links.riser: no u_value or wall is given"),
        ({"links.line.payne": True}, "no effect on mechanistic"),
        ({"defaults.payne": True}, "no effect on mechanistic"),
        ({"links.line.thermal": "isothermal", "links.line.wall": STEEL}, "wall has no effect"),
    ],
)
def test_options_without_effect_are_reported(changes, warning):
    (given,) = sim.load(line(changes)).warnings
    assert warning in given


def running(*events, changes=None, **keys):
    return line(CHOKE | (changes or {}), transient={"duration": "2 h", "events": list(events), **keys})


def test_events_take_the_unit_of_what_they_set():
    case = running(
        {"at": "1 h", "set": "nodes.OUT.pressure", "to": "1 barg", "over": "1 min"},
        {"at": "1 h", "set": "links.choke.opening", "to": "20 %"},
        {"at": "1 h", "pig": {"from": "OUT", "to": "IN"}},
    )
    pressure, opening, launch = sim.load(case).scenario.transient.events
    assert (pressure.target, pressure.to, pressure.over) == (("nodes", "OUT", "pressure"), 201325, 60)
    assert opening.to == pytest.approx(0.2)
    assert (launch.pig.route, launch.pig.name) == (("choke", "riser", "line"), "pig1")


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"set": "nodes.INN.oil_rate", "to": "1 Sm3/d"}, "did you mean 'IN'?"),
        ({"set": "nodes.IN.oilrate", "to": "1 Sm3/d"}, "did you mean 'oil_rate'?"),
        ({"set": "nodes.IN.gas_rate", "to": "1 Sm3/d"}, "it can set only its temperature, oil_rate"),
        ({"set": "links.line.opening", "to": 0}, "nothing on it"),
        ({"set": "nodes.IN.oil_rate", "to": 900}, "events.0.to: 900 needs a unit"),
        ({"set": "nodes.IN.oil_rate"}, "give either to"),
        ({"set": "links.choke.opening", "to": 20}, "write '20 %'"),
        ({"set": "links.choke.opening", "to": 0, "at": "3 h"}, "after the end"),
        ({"pig": {"from": "IN", "to": "SEP"}}, "more than one way on from IN"),
        ({"pig": {"from": "IN", "to": "SEP", "route": ["riser", "line"]}}, "list the links in order"),
        ({"pig": {"from": "IN", "to": "SEP", "route": ["line"]}}, "must end at SEP"),
        ({"pig": {"from": "SEP", "to": "OUT"}}, "no pipe between"),
        ({"pig": {"from": "RB", "to": "SEPP"}}, "did you mean 'SEP'?"),
        ({"pig": {"from": "RB", "to": "SEP", "frction": "1 bar"}}, "did you mean 'friction'?"),
        ({"pig": {"from": "RB", "to": "SEP"}, "every": "1 s"}, "more than 1,000 pigs"),
    ],
)
def test_faulty_events(event, words):
    message = refusal(running({"at": "1 h"} | event, changes=TWIN))
    assert words in message
    assert "\n" not in message


def test_a_route_picks_one_of_two_lines():
    case = running(
        {"at": "0 s", "pig": {"from": "IN", "to": "SEP", "route": ["twin", "riser"]}}, changes=TWIN
    )
    assert sim.load(case).scenario.transient.events[0].pig.route == ("twin", "riser")


def test_controllers():
    controller = {"valve": "choke", "node": "RB", "setpoint": "30 bara", "gain": "0.05 1/bar"}
    assert sim.load(running(controllers=[controller])).scenario.transient.controllers[
        0
    ].gain == pytest.approx(5e-7)
    assert "name a choke or a valve" in refusal(running(controllers=[controller | {"valve": "line"}]))
    assert "another controller" in refusal(running(controllers=[controller, controller]))


def test_a_case_outlives_its_files(tmp_path):
    file = written(tmp_path / "p.csv", "x (ft),z (ft)\n0,0\n1000.1,-7\n3000,33.3\n")
    case = sim.load(shaped(profile=file))
    file.unlink()
    case.save(tmp_path / "saved.yaml")
    changed = pickle.loads(pickle.dumps(case)).replace({"nodes.SEP.pressure": "25 bara"})
    for copy in (changed, json.loads(json.dumps(case.resolved)), tmp_path / "saved.yaml"):
        np.testing.assert_array_equal(link(copy)["geometry"], link(case)["geometry"])
    assert [each.graph.nodes["SEP"]["spec"].pressure for each in (case, changed)] == [20e5, 25e5]


def test_loading_leaves_the_callers_mapping_alone():
    mapping = line({"nodes.SEP.pressure": "25 bara"})
    case = sim.load(mapping)
    assert mapping == line({"nodes.SEP.pressure": "25 bara"})
    case.resolved["nodes"].clear()
    mapping["nodes"].clear()
    assert len(case.replace({}).graph) == 3


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_networkx_graph(kind):
    graph = kind(fluid=OIL, defaults=line()["defaults"])
    graph.add_node(1, **line()["nodes"]["IN"])
    graph.add_nodes_from([(2, {"type": "junction"}), (3, line()["nodes"]["SEP"])])
    graph.add_edge(1, 2, **LEVEL, cells=np.int64(7))
    graph.add_edge(2, 3, name="riser", type="riser", length="30 m", rise="30 m")
    case = sim.load(graph)
    assert list(case.graph.edges(keys=True)) == [("1", "2", "1-2"), ("2", "3", "riser")]
    assert link(case, "1-2")["spec"].cells == 7
    assert "DiGraph" in refusal(graph.to_undirected())


def test_a_saved_case_names_its_table_fluid_and_a_resolved_one_holds_it(shared_data, tmp_path):
    file = written(tmp_path / "pvt/oil.tab", (shared_data / "files" / "gisle.tab").read_bytes())
    inlet = {"type": "source", "mass_rate": "5 kg/s", "temperature": "40 degC"}
    case = sim.load(line({"fluid": {"model": "table", "file": file}, "nodes.IN": inlet}))
    case.replace({"nodes.IN.mass_rate": "6 kg/s"}).save(tmp_path / "cases/saved.yaml")
    assert "file: ../pvt/oil.tab" in (tmp_path / "cases/saved.yaml").read_text()
    file.unlink()
    assert sim.load(case.resolved).scenario.fluid.packed == case.scenario.fluid.packed


def test_a_loaded_case_cannot_be_edited_behind_the_mesh_that_it_keeps():
    case = sim.load(one_well())
    first = sim.run(case)
    with pytest.raises(nx.NetworkXError):
        case.graph.remove_node("WH")
    with pytest.raises(ValueError, match="read-only"):
        case.graph.edges["WH", "SEP", "line"]["geometry"].elevation[-1] = 100.0
    assert sim.run(case).identical(first)
