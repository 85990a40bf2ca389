"""Remedies and envelopes, checked by ordinary transients that share nothing with the search."""

import numpy as np
import pytest

import sim
from sim.studies.risers.probe import Boundary, Probe, judged
from sim.studies.risers.remedies import outcome
from sim.studies.risers.settings import System
from sim.studies.threshold import Span, Threshold, find_threshold
from testbed.fields import reservoir, tubing
from testbed.risers import field_riser, rig
from tests.support.approx import near
from tests.support.cases import refusal

DAY, COARSE = 86400.0, (6, 10, 12)


def swing(case):
    """The settled swing at the base, over the riser's head."""
    found = sim.run(case | {"transient": {"duration": "8 h"}}).sel(link="riser")
    return (found.slug_pressure_swing / found.riser_head).item()


@pytest.fixture(scope="module")
def remedies():
    return sim.run(field_riser(opening=1.0, cells=COARSE, stability={"workers": 1}))


@pytest.mark.parametrize(
    ("name", "path", "written", "power"),
    [
        ("minimum_stable_oil_rate", "nodes.IN.oil_rate", "{} Sm3/s", 1),
        ("stable_opening", "links.choke.opening", "{}", -1),
        ("stable_lift_gas_rate", "links.riser.gas_lift", None, 1),
        ("stable_separator_pressure", "nodes.SEP.pressure", "{} Pa", 1),
    ],
)
def test_just_past_a_remedy_is_stable_and_well_short_of_it_slugs(remedies, name, path, written, power):
    def at(factor):
        value = remedies[name].item() * factor**power
        setting = written.format(value) if written else {"gas_rate": f"{value} Sm3/s"}
        return swing(field_riser(opening=1.0, cells=COARSE, set={path: setting}))

    assert at(1.05) < 0.05
    assert at(0.4) > 0.1


def test_the_choke_also_stops_slugging_that_is_under_way(remedies):
    event = {"at": "3 h", "set": "links.choke.opening", "to": remedies.stable_opening.item() / 1.05}
    found = sim.run(field_riser(opening=1.0, cells=COARSE, transient={"duration": "12 h", "events": [event]}))
    before, after = (found.stage_slug_pressure_swing / found.riser_head).sel(link="riser")
    assert after < 0.05 < 0.3 < before


def test_a_remedys_cost_is_that_of_two_steady_runs(remedies):
    before, after = (
        sim.run(field_riser(opening=opening, cells=COARSE)).node_pressure.sel(node="RB")
        for opening in (1.0, remedies.stable_opening.item())
    )
    assert remedies.remedy_back_pressure.sel(remedy="choke") == near(after - before, rel=1e-6)
    assert remedies.remedy_back_pressure.sel(remedy="lift_gas") < 0.0
    assert "slugs at the case's rates" in remedies.stability_verdict.item()


def test_a_well_pays_for_a_choke_in_oil():
    def field(opening, **scenario):
        case = field_riser(opening=opening, cells=COARSE, **scenario)
        case["nodes"] |= {"RES": reservoir(150.0, 5.0), "IN": {"type": "junction"}}
        case["links"]["well"] = tubing("RES", "IN", 800.0, 0.08, cells=6)
        return case

    found = sim.run(field(1.0, stability={"remedies": ["choke"], "workers": 1}))
    lost = found.oil_rate.sum() - sim.run(field(found.stable_opening.item())).oil_rate.sum()
    assert lost > 1.0 / DAY
    assert found.remedy_lost_oil.sel(remedy="choke") == near(lost, rel=1e-4)


def test_a_stable_riser_gets_its_turndown_and_no_remedy(remedies):
    found = sim.run(field_riser(1500.0, opening=1.0, cells=COARSE, stability={"workers": 1}))
    assert "can be turned down" in found.stability_verdict.item()
    assert found.minimum_stable_oil_rate == near(remedies.minimum_stable_oil_rate, rel=0.1)
    assert np.isnan(found.stable_opening)


def test_an_envelope_has_boes_line_and_a_boundary_that_transients_confirm():
    stability = {"remedies": [], "envelope": {"liquid": [1, 2]}, "workers": 1}
    case = field_riser(cells=COARSE, stability=stability)
    found = sim.run(case)
    assert found.envelope_operating_x * DAY == near(60.0 * 300.0)
    assert found.envelope_operating_y * DAY == pytest.approx(300.0)
    here = found.envelope_boe_number.sel(envelope_x=found.envelope_operating_x, method="nearest")[0]
    assert here == near(found.boe_number.sel(link="riser"), rel=1e-3)
    assert (found.boundary_x >= found.boundary_x_coarse).all()
    assert set(found.probe_refinement.values) == {1, 2}
    ratio = (found.boundary_x / found.boundary_y)[1].item()
    past, short = (
        field_riser(600.0, cells=COARSE, set={"fluid.gor": f"{k * ratio} Sm3/Sm3"}) for k in (1.05, 0.6)
    )
    assert swing(past) < 0.05 < 0.1 < swing(short)


def test_an_envelope_over_water_cut_keeps_each_oils_gas():
    envelope = {"axes": "water_cut", "water_cuts": [0, 0.5]}
    found = sim.run(field_riser(cells=COARSE, stability={"remedies": [], "envelope": envelope, "workers": 1}))
    rate = found.envelope_x[8].item()
    wet = sim.run(field_riser(rate * DAY / 2.0, cells=COARSE, set={"fluid.water_cut": 0.5}))
    assert found.envelope_boe_number[-1, 8] == near(wet.boe_number.sel(link="riser"), rel=1e-3)
    assert found.boundary_x[1] > found.boundary_x[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"riser": "line"}, "there is no riser 'line'"),
        ({"remedies": ["choke"]}, "has no choke"),
        ({"envelope": {"water_cuts": [0, 0.5]}}, "water_cuts has no use"),
        ({"workers": 2, "scheduler": "anywhere"}, "not both"),
    ],
)
def test_keys_that_do_not_suit_the_network_are_refused(keys, words):
    assert words in refusal(rig(0.1, 0.1, stability=keys))


@pytest.mark.parametrize("start", [0.02, 1.0, 90.0])
def test_the_search_brackets_a_threshold_below_values_that_cannot_be_tried(start):
    found = find_threshold(lambda x: None if x > 3.6 else x > 3.0, start, Span(0.01, 100.0))
    assert found.failing <= 3.0 < found.passing <= 1.05 * found.failing * (1.0 + 1e-9)


def test_the_search_says_when_there_is_no_threshold():
    assert np.isnan(find_threshold(lambda x: False, 1.0, Span(0.1, 10.0)).passing)
    assert np.isnan(find_threshold(lambda x: None if x > 3.0 else False, 1.0, Span(0.1, 10.0)).passing)
    assert find_threshold(lambda x: True, 1.0, Span(0.1, 10.0)).passing == 0.1


@pytest.mark.parametrize(
    ("swings", "verdict"),
    [
        ([0.7], True),
        ([0.06, 0.08], True),
        ([0.01, 0.015, 0.022], None),
        ([0.2, 0.1], None),
        ([0.04, 0.01], False),
        ([0.03, 0.03, 0.03], False),
    ],
)
def test_a_small_swing_is_not_called_stable_while_it_grows(swings, verdict):
    assert judged(swings, 0.05) is verdict


@pytest.mark.parametrize(("fine", "stable"), [(0.11, True), (0.2, False)])
def test_a_remedy_that_moves_with_the_mesh_is_not_called_stable(fine, stable):
    system = System(sim.load(field_riser(cells=COARSE, stability={})), "riser")
    boundary = Boundary(Threshold(fine, 0.96 * fine), Threshold(0.1, 0.096), [Probe(fine, 2, False, 0.0)])
    verdict = str(outcome(system, "lift_gas", boundary)["remedy_verdict"])
    assert verdict.startswith("Stable at" if stable else "Not confirmed")
    assert ("needs only 8640 Sm3/d" in verdict) is not stable
