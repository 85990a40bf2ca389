from itertools import combinations

import numpy as np
import pytest

import sim
from sim.report.figures.layers import layout
from sim.report.routes import Network
from testbed.fields import network, pipe, separator, source
from tests.support.cases import line
from tests.support.results import many_wells, steady


def test_a_flipped_link_gives_the_same_profile():
    flipped = sim.run(line({"links.line.from": "RB", "links.line.to": "IN", "links.line.rise": "20 m"}))
    ours, theirs = (
        Network(each).routes()[0].profile(each.pressure.values, each.node_pressure.values)
        for each in (steady(), flipped)
    )
    assert ours[0][[0, -1]] == pytest.approx([0.0, 2300.0])
    assert np.array(theirs) == pytest.approx(np.array(ours), rel=1e-6)


def test_the_branches_of_a_tree_meet_where_they_join():
    routes, places = Network(many_wells()).routes(), {}
    for route in routes:
        for node, distance in zip(route.nodes, route.node_distance, strict=True):
            assert places.setdefault(node, distance) == pytest.approx(distance)
    assert len(routes) == 100


def test_every_cell_of_a_looped_network_is_on_one_route():
    links = {
        "a": pipe("IN", "A"),
        "b": pipe("A", "B"),
        "c": pipe("B", "A", 1500.0),
        "d": pipe("B", "SEP"),
        "e": pipe("A", "SEP", 4000.0),
    }
    result = sim.run(network({"IN": source(oil_rate="900 Sm3/d"), "SEP": separator()}, links))
    routes = Network(result).routes()
    assert sorted(np.concatenate([route.cells for route in routes])) == list(range(result.sizes["cell"]))
    assert all((np.diff(result.pressure.values[route.cells]) < 0.0).all() for route in routes)


@pytest.mark.parametrize("seed", range(20))
def test_no_two_things_share_a_place_in_the_diagram_of_any_network(seed):
    random = np.random.default_rng(seed)
    links = [tuple(random.choice(9, 2, replace=False).tolist()) for _ in range(random.integers(1, 16))]
    places, paths = layout(links)
    assert all(abs(a - b).max() > 0.49 for a, b in combinations(places.values(), 2))
    for (start, end), path in zip(links, paths, strict=True):
        assert path[[0, -1]].tolist() == [places[start].tolist(), places[end].tolist()]
