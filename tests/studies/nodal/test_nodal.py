from pathlib import Path

import numpy as np
import pytest

import sim
from testbed.fields import (
    BAR,
    DAY,
    OIL,
    link,
    network,
    one_well,
    pipe,
    reservoir,
    separator,
    source,
    tubing,
)

EXAMPLE = Path(__file__).parents[3] / "scenarios" / "nodal_analysis.yaml"


def analysed(case, node, points=12, **sensitivities):
    return sim.run(case | {"nodal": {"node": node, "points": points, "sensitivities": sensitivities}})


def two_wells():
    links = {
        "tubing": tubing("RES", "WH", gas_lift={"gas_rate": "20000 Sm3/d", "depth": "2000 m"}),
        "bean": link("choke", "WH", "MAN", diameter="48/64 in"),
        "other": tubing("R2", "MAN"),
        "line": pipe("MAN", "SEP", 3000.0),
    }
    return network({"RES": reservoir(), "R2": reservoir(270.0, 10.0), "SEP": separator()}, links)


@pytest.fixture(scope="module")
def example():
    unused = ("wellhead_pressure", "water_cut", "reservoir_pressure")
    changes = {f"nodal.sensitivities.{name}": None for name in unused} | {"nodal.points": 12}
    return sim.run(sim.load(EXAMPLE).replace(changes))


@pytest.mark.parametrize(
    ("node", "wells"), [("RES", ["RES"]), ("WH", ["RES"]), ("MAN", ["RES", "R2"]), ("SEP", ["RES", "R2"])]
)
def test_the_operating_point_is_the_network_solve_at_any_node(node, wells):
    result = analysed(two_wells(), node, 24)
    assert float(result.operating_oil_rate) == pytest.approx(
        float(result.oil_rate.sel(node=wells).sum()), rel=1e-5
    )
    assert float(result.operating_pressure) == pytest.approx(
        float(result.node_pressure.sel(node=node)), rel=1e-5
    )
    for curve in (result.ipr_pressure, result.tpr_pressure):
        known = np.isfinite(curve)
        there = np.interp(result.operating_oil_rate, result.nodal_oil_rate[known], curve[known])
        assert there == pytest.approx(float(result.operating_pressure), rel=0.02)


def test_the_inflow_curve_at_the_reservoir_is_its_relation():
    result = analysed(one_well(), "RES")
    assert result.ipr_pressure.values / BAR == pytest.approx(250 - result.nodal_liquid_rate.values * DAY / 20)


def test_a_point_of_the_outflow_curve_is_a_solve_at_that_rate():
    case = one_well()
    point = analysed(case, "RES").isel(nodal_point=4)
    case["nodes"]["RES"] = source(90.0, oil_rate=f"{float(point.nodal_oil_rate)} Sm3/s")
    assert float(point.tpr_pressure) == pytest.approx(float(sim.run(case).node_pressure.sel(node="RES")))


def test_a_weak_well_has_an_unstable_crossing_below_its_stable_one():
    result = analysed(one_well(185.0), "RES", 30)
    assert result.crossing_stable.values.tolist() == [0, 1]
    assert float(result.crossing_oil_rate[1]) == pytest.approx(
        float(result.oil_rate.sel(node="RES")), rel=1e-5
    )


def test_the_curves_of_a_choked_well_span_the_rates_that_matter():
    result = sim.run(sim.load(EXAMPLE).replace({"nodal": {"node": "DS"}, "links.bean.diameter": "20/64 in"}))
    assert 1.0 < result.nodal_oil_rate[-1] / result.operating_oil_rate < 5.0


def test_a_dead_well_has_no_crossing():
    result = analysed(one_well(100.0), "WH")
    assert (result.sizes["crossing"], float(result.operating_oil_rate)) == (0, 0.0)
    assert "no stable crossing" in result.attrs["warnings"]


def test_an_injector_is_analysed_from_its_pump():
    nodes = {"PUMP": source(pressure="100 bara"), "RES": reservoir(250.0, 30.0, injector=True)}
    case = network(nodes, {"well": pipe("PUMP", "RES", 2000.0, -2000.0, 0.1, "well")}, OIL | {"water_cut": 1})
    result = analysed(case, "RES")
    assert float(result.operating_liquid_rate) == pytest.approx(
        float(result.water_rate.sel(node="PUMP")), rel=1e-5
    )
    assert result.tpr_pressure.values / BAR == pytest.approx(250 + result.nodal_liquid_rate.values * DAY / 30)


@pytest.mark.parametrize(
    ("parameter", "value", "changes"),
    [
        ("tubing_diameter", "76 mm", {"links.tubing.diameter": "76 mm"}),
        ("lift_gas_rate", "3e4 Sm3/d", {"links.tubing.gas_lift": {"gas_rate": "3e4 Sm3/d"}}),
        ("gas_liquid_ratio", "160 Sm3/Sm3", {"fluid.gor": "200 Sm3/Sm3"}),
        ("water_cut", 0.5, {"fluid.water_cut": 0.5}),
        ("reservoir_pressure", "220 bara", {"nodes.RES.pressure": "220 bara"}),
    ],
)
def test_a_sensitivity_is_the_case_with_that_change(parameter, value, changes):
    found = analysed(one_well(), "WH", **{parameter: [value]})[f"operating_oil_rate_by_{parameter}"]
    expected = sim.run(sim.load(one_well()).replace(changes)).oil_rate.sel(node="RES")
    assert float(found[0]) == pytest.approx(float(expected), rel=1e-5)


def test_the_solved_wellhead_pressure_gives_the_solved_rate(example):
    wellhead = f"{float(example.node_pressure.sel(node='WH'))} Pa"
    changed = sim.load(EXAMPLE).replace({"nodal.sensitivities": {"wellhead_pressure": [wellhead]}})
    found = sim.run(changed).operating_oil_rate_by_wellhead_pressure
    assert float(found[0]) == pytest.approx(float(example.operating_oil_rate), rel=1e-5)


@pytest.mark.parametrize("parameter", ["tubing_diameter", "lift_gas_rate"])
def test_tubing_size_and_lift_gas_have_an_interior_optimum(example, parameter):
    tried, rates = example[f"tried_{parameter}"], example[f"operating_oil_rate_by_{parameter}"]
    assert tried[0] < example[f"best_{parameter}"] < tried[-1]
    assert example[f"best_rate_by_{parameter}"] > rates.max() > max(rates[0], rates[-1])


def test_the_result_is_described_and_can_be_saved(tmp_path):
    case = one_well(100.0) | {"nodal": {"node": "RES", "points": 8, "sensitivities": {"water_cut": [0, 1]}}}
    result = sim.run(case, output=tmp_path / "dead.nc")
    assert all({"units", "long_name"} <= set(each.attrs) for each in result.variables.values())
    assert sim.open_result(tmp_path / "dead.nc").tpr_pressure_by_water_cut.equals(
        result.tpr_pressure_by_water_cut
    )


@pytest.mark.parametrize(
    ("node", "sensitivities", "message"),
    [
        ("MAN", {"water_cut": [0.1]}, "one well"),
        ("RES", {"water_cut": [0.5, 0.1]}, "rising order"),
        ("NOWHERE", {}, "no node"),
    ],
)
def test_a_study_that_does_not_suit_the_network_is_refused(node, sensitivities, message):
    with pytest.raises(sim.CaseError, match=message):
        analysed(two_wells(), node, **sensitivities)


def test_a_node_that_the_flow_can_bypass_is_refused():
    case = one_well()
    case["nodes"]["MID"] = {"type": "junction"}
    case["links"] |= {"out": pipe("WH", "MID"), "back": pipe("MID", "SEP")}
    with pytest.raises(sim.CaseError, match="all the flow"):
        analysed(case, "MID")
