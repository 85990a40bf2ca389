"""The shipped catcher studies, against steady runs, volume balances and transients of single pigs."""

from math import pi, radians, tan

import numpy as np
import pytest

import sim
from tests.support.approx import near
from tests.support.catchers import HOUR, surge_case
from tests.support.results import ROOT

FIRST = "the first pig"
TRUNKLINE = ROOT / "networks" / "trunkline.yaml"


@pytest.fixture(scope="module")
def wet_gas_pig():
    """The catcher for one pig at the wet-gas line's own 400 Sm3/d, by its transient."""
    events = [{"at": "0 h", "pig": {"from": "IN", "to": "SHORE"}}]
    return sim.run(
        {
            "network": str(ROOT / "networks" / "wet_gas_line.yaml"),
            "transient": {"duration": "6 h", "events": events},
            "slug_catcher": {"node": "SHORE", "drain_rate": "50 m3/h", "turndown": 1},
        }
    )


def test_a_steady_run_at_full_rate_is_sized_for_a_pig_at_its_turndown(wet_gas_pig):
    found = sim.run(
        {
            "network": str(ROOT / "networks" / "wet_gas_line.yaml"),
            "set": {"nodes.IN.oil_rate": "750 Sm3/d"},
            "slug_catcher": {"node": "SHORE", "drain_rate": "50 m3/h", "turndown": "53.33 %"},
        }
    )
    assert found.governing_case == f"{FIRST} at 53% of the design rate"
    assert found.slug_catcher_volume == near(wet_gas_pig.slug_catcher_volume, rel=0.1)


def test_the_guide_s_catcher_holds_a_pig_at_its_starting_rate_and_leaves_nothing_out(wet_gas_pig):
    case = sim.load(ROOT / "scenarios" / "catcher_sizing.yaml")
    found = sim.run(case.replace({"slug_catcher.trade_offs": None}))
    assert found.design_surge == near(wet_gas_pig.surge_volume, rel=0.02)
    assert (found.cause_transient_surge.sel(cause=["ramp_up", "pigging", "restart"]) > 0.0).all()
    assert "Not counted" not in found.catcher_verdict.item()
    assert set(found.surge_case_remark.values) == {"counted", "governs"}
    assert "the existing catcher overflows" in found.warnings


@pytest.fixture(scope="module")
def study():
    case = sim.load(ROOT / "scenarios" / "trunkline_study.yaml")
    return sim.run(case.replace({"slug_catcher.trade_offs": {"pigging_intervals": ["24 h"], "workers": 1}}))


@pytest.fixture(scope="module")
def turned_down():
    return sim.run(sim.load(TRUNKLINE).replace({"nodes.FIELD.gas_rate": "8 MSm3/d"})).sel(link="trunkline")


def test_the_trunkline_holds_more_liquid_at_each_lower_rate(study, turned_down):
    assert (study.inventory_by_rate.diff("tried_rate_share") < 0.0).all()
    low = study.sel(tried_rate_share=0.4, method="nearest")
    assert low.inventory_by_rate == near(turned_down.liquid_inventory, rel=1e-3)


def test_the_trunkline_s_transient_runs_each_operation_whole(study):
    for name, share in (("ramp-up", 0.4), (FIRST, 1.0), (FIRST, 0.4), ("a routine pig every 24 h", 0.4)):
        case = surge_case(study, name, share)
        assert case.surge_case_counted == case.surge_case_transient > 0.0
        assert case.surge_case_remark.item() in ("counted", "governs")
    assert study.catcher_verdict.item().endswith("Not counted: restart.")
    assert np.isfinite(study.pig_arrival).all()


def test_no_liquid_in_the_trunkline_moves_much_faster_than_the_gas(study):
    assert abs(study.liquid_velocity.where(study.holdup > 1.0e-3)).max() < 1.2 * study.gas_velocity.max()


def test_the_trunkline_s_first_pig_at_turndown_governs_as_a_balance_of_volumes_has_it(study, turned_down):
    """Of the liquid in the line, as much as flows in during the pig's run would have left without the pig."""
    gas, liquid = turned_down.gas_volume_outflow.item(), turned_down.liquid_volume_outflow.item()
    transit = (study.pig_arrival - study.pig_launch).values[1]
    excess = turned_down.liquid_inventory.item() - liquid * transit
    assert study.governing_case == f"{FIRST} at 40% of the design rate"
    assert study.design_surge == near(excess * (gas + liquid - 150.0 / HOUR) / gas, rel=0.15)
    assert study.routine_pig_surge < min(study.first_pig_surge, liquid * 24.0 * HOUR)


def test_the_trunkline_s_fingers_hold_the_first_pig_of_another_transient(study):
    bore = 46.0 * 0.0254
    stored = study.finger_count * pi / 4.0 * bore**2 * (study.finger_length - 0.5 * bore / tan(radians(1.0)))
    assert stored == near(study.first_pig_volume, rel=0.02)
    assert study.finger_length <= 250.0
    assert study.longest_pigging_interval == np.inf
    assert "slug catcher" not in study.warnings


def test_the_trunkline_s_report_gives_the_curve_the_pigs_and_the_fingers(study, tmp_path):
    sim.write_report(study, tmp_path / "study.html")
    page = (tmp_path / "study.html").read_text(encoding="utf-8")
    for words in (
        "Inventory against rate",
        f"{study.first_pig_surge.item():,.0f} m³ from the first pig at 40%",
        f"That is {study.finger_count.item():.0f} fingers",
        "Gas rate [",
    ):
        assert words in page


def test_the_trends_show_the_slug_of_each_pig_though_it_falls_between_output_times(study):
    axes = sim.plot.trends(study, "liquid_volume_outflow").axes[0]
    (marks,) = (line for line in axes.lines if line.get_marker() == "v")
    assert marks.get_ydata() == pytest.approx(study.pig_peak_outflow.values * HOUR)
