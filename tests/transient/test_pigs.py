import math

import numpy as np
import pytest

import sim
from testbed.fields import BAR, DAY, OIL, link, network, pipe, separator, source
from testbed.random_operations import mass_error
from testbed.transients import change, oil_line, over_time, pig, wet_gas

DEAD_OIL = OIL | {"gor": "0 Sm3/Sm3", "water_cut": 0.0}
RATE = 2000.0 / DAY


def _volume(length, bore):
    return math.pi * bore**2 / 4 * length


def _liquid_field():
    """A, by a tapering line and a valve, and B join at M; the trunk is drawn against the flow."""
    feed = source(oil_rate="2000 Sm3/d")
    links = {
        "wide": pipe("A", "J", 1000.0, diameter=0.2),
        "narrow": pipe("J", "V", 1000.0, diameter=0.15, cells=100),
        "valve": link("valve", "V", "M"),
        "spur": pipe("B", "M", 500.0),
        "trunk": pipe("SEP", "M", 3000.0, diameter=0.25),
    }
    return network({"A": feed, "B": feed, "SEP": separator(5.0)}, links, DEAD_OIL)


def test_pigs_in_liquid_move_with_it_through_junctions_valves_and_changes_of_bore():
    run = sim.run(over_time(_liquid_field(), 6500, pig(100, "A"), pig(200, "B")))
    trunk = _volume(3000, 0.25) / (2 * RATE)
    expected = [(_volume(1000, 0.2) + _volume(1000, 0.15)) / RATE + trunk, _volume(500, 0.15) / RATE + trunk]
    assert (run.pig_arrival - run.pig_launch).values == pytest.approx(expected, rel=0.01)
    assert run.pig_position[-1].values == pytest.approx([5000.0, 3500.0])
    assert np.isnan(run.pig_position[0]).all()
    speed = run.pig_speed.isel(pig=0).sel(time=600, method="nearest")
    assert float(speed) == pytest.approx(RATE / _volume(1, 0.2), rel=0.01)


def test_a_pig_costs_its_friction_and_a_bypass_slows_it_as_an_orifice():
    case = network(
        {"IN": source(oil_rate="2000 Sm3/d"), "SEP": separator(5.0)}, {"a": pipe("IN", "SEP")}, DEAD_OIL
    )
    run = sim.run(over_time(case, 1500, pig(100, friction="2 bar", bypass="2 %")))
    midway = run.sel(time=slice(300, 700))
    inlet = midway.node_pressure.sel(node="IN").median() - run.node_pressure.sel(node="IN")[0]
    assert float(inlet) == pytest.approx(2 * BAR, rel=0.02)
    slip = 0.7 * 0.02 * math.sqrt(2 * 2 * BAR / float(run.liquid_density[0, 0]))
    assert float(midway.pig_speed.median()) == pytest.approx(RATE / _volume(1, 0.15) - slip, rel=0.01)


def test_the_liquid_that_a_pig_delivers_is_what_the_line_loses_and_is_fed():
    run = sim.run(over_time(wet_gas(), 16000, pig(600), output_every="5 s"))
    assert mass_error(run) < 1.0e-9
    run = run.sel(link="line")
    arrival = float(run.pig_arrival[0])
    lost = float(run.liquid_inventory[0]) - np.interp(arrival, run.time, run.liquid_inventory)
    fed = float(run.liquid_volume_outflow[0]) * (arrival - 600)
    assert float(run.pig_swept_volume[0]) == pytest.approx(lost + fed, rel=0.02)
    # What is left is what was fed behind the pig.
    assert lost + fed == pytest.approx(float(run.liquid_inventory[0]), rel=0.03)
    assert float(run.pig_peak_outflow[0]) > 10 * float(run.liquid_volume_outflow[0])


def test_no_output_interval_changes_a_figure_and_no_step_cap_loses_the_slug():
    case = wet_gas() | {"slug_catcher": {"node": "SEP", "drain_rate": "60 m3/h"}}
    settings = {"output_every": "10 s"}, {"output_every": "5 h"}, {"max_step": "5 h"}, {"max_step": "3 s"}
    fine, coarse, long, short = (sim.run(over_time(case, 18000, pig(600), **keys)) for keys in settings)
    for name in ("surge_volume", "pig_arrival", "pig_swept_volume", "peak_liquid_outflow"):
        assert coarse[name].equals(fine[name])
        assert long[name].equals(fine[name])
    assert float(short.surge_volume) == pytest.approx(float(fine.surge_volume), rel=0.02)
    assert float(fine.surge_volume) > 0.5 * float(fine.liquid_inventory[0, 0])


def test_a_pig_stalls_when_the_flow_stops_and_the_result_says_so():
    run = sim.run(over_time(wet_gas(), 40000, pig(0), change(2000, "nodes.IN.oil_rate", "0 Sm3/d", 60)))
    assert np.isnan(run.pig_arrival[0])
    assert "has stalled at link 'line'" in run.attrs["warnings"]
    assert float(run.pig_position[-1, 0] - run.pig_position[-100, 0]) < 2.0


def test_periodic_pigs_arrive_one_interval_apart():
    run = sim.run(over_time(oil_line(), 7000, pig(0, end="TOP", name="sphere") | {"every": "1500 s"}))
    assert run.pig.values.tolist() == ["sphere", *(f"sphere ({count})" for count in range(2, 6))]
    assert np.diff(run.pig_arrival[1:]) == pytest.approx(1500.0, rel=0.01)


def test_a_field_on_the_volve_survey_and_the_asgard_seabed_is_pigged(shared_data):
    files = shared_data / "files"
    seabed = {
        "file": str(files / "asgard_transport_seabed_profile.csv"),
        "distance": "engineering_kp_km",
        "elevation": "seabed_elevation_m_lat",
        "stretch": ["0 km", "20 km"],
    }
    survey = {"file": str(files / "15_9-F-12_Survey_Data.csv"), "unit": "m"}
    ipr = {"model": "pi", "index": "40 Sm3/d/bar"}
    nodes = {
        "RES": {"type": "reservoir", "pressure": "330 bara", "temperature": "107 degC", "ipr": ipr},
        "SEP": separator(),
    }
    links = {
        "well": link("well", "RES", "WH", diameter="0.15 m", survey=survey, ambient=["107 degC", "6 degC"]),
        "seabed": link("flowline", "WH", "RB", diameter="0.25 m", profile=seabed),
        "riser": pipe("RB", "SEP", 300.0, 300.0, 0.25, "riser", cells=15),
    }
    case = network(nodes, links, ambient="6 degC")
    steady, run = sim.run(case), sim.run(over_time(case, 5 * 3600, pig(600, "WH")))
    # All that the route holds at the launch is ahead of the pig, and is delivered before it.
    held = float(steady.liquid_inventory.sel(link=["seabed", "riser"]).sum())
    assert float(run.pig_swept_volume[0]) == pytest.approx(held, rel=0.05)
    assert mass_error(run) < 1.0e-9
