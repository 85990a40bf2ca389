"""A solution cannot be changed, and can start another solve."""

import pytest

import sim
from sim.steady.solve import solve_steady
from testbed.fields import network, pipe, reservoir, separator, tubing


def field(bara):
    nodes = {f"R{well}": reservoir(230.0 + 10.0 * well) for well in range(4)} | {"SEP": separator(bara)}
    links = {f"tubing{well}": tubing(f"R{well}", "M") for well in range(4)}
    links |= {"trunk": pipe("M", "SEP", 5000.0, 0.0, 0.2), "twin": pipe("M", "SEP", 6000.0)}
    return sim.load(network(nodes, links))._mesh


def test_a_solution_cannot_be_written_to():
    solution = solve_steady(field(20.0))
    for array in (
        solution.flows,
        solution.nodes["pressure"],
        solution.cells["holdup"],
        solution.streams["rate"],
    ):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0.0
    with pytest.raises(AttributeError):
        solution.flows = None


def test_a_warm_start_finds_the_same_answer_sooner_and_leaves_its_source_alone():
    near = solve_steady(field(20.0))
    before = near.flows.copy()
    cold, warm = solve_steady(field(20.5)), solve_steady(field(20.5), start=near)
    assert warm.flows == pytest.approx(cold.flows, rel=1.0e-6)
    assert warm.iterations < cold.iterations
    assert (near.flows == before).all()
