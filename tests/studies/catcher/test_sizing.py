"""Catchers sized from transients and from steady states, with their hardware and trade-offs."""

from math import acos, pi, radians, sqrt, tan

import numpy as np
import pytest
import xarray as xr

import sim
from sim.steady.solve import solve_steady
from sim.studies.transient import TransientRun
from testbed.fields import AIR_WATER, network, pipe, separator, source
from testbed.risers import field_riser, wet_gas_line
from tests.support.approx import near
from tests.support.cases import refusal
from tests.support.catchers import catcher

HOUR, DRAIN = 3600.0, 50.0 / 3600.0
RAMP = {"at": "0.5 h", "set": "nodes.IN.oil_rate", "to": "800 Sm3/d", "over": "60 s"}
PIG = {"at": "8 h", "pig": {"from": "IN", "to": "SEP"}}


def operated(every="60 s", events=(RAMP, PIG), duration="11 h", **keys):
    transient = {"duration": duration, "output_every": every, "events": list(events)}
    return sim.run(wet_gas_line(cells=20, transient=transient, slug_catcher=catcher(**keys)))


@pytest.fixture(scope="module")
def sized():
    return operated()


def test_a_square_pulse_through_a_pipe_gives_its_excess():
    events = [
        {"at": at, "set": "nodes.IN.liquid_mass_rate", "to": to, "over": "1 s"}
        for at, to in (("100 s", "49.95 kg/s"), ("400 s", "9.99 kg/s"))
    ]
    feed = source(gas_mass_rate="0 kg/s", liquid_mass_rate="9.99 kg/s")
    case = network({"IN": feed, "SEP": separator(2.0)}, {"line": pipe("IN", "SEP", 20.0)}, AIR_WATER)
    case |= {
        "transient": {"duration": "2000 s", "events": events},
        "slug_catcher": catcher(drain_rate="72 m3/h"),
    }
    assert sim.run(case).surge_volume == near((0.05 - 0.02) * 300.0, rel=0.003)


@pytest.mark.parametrize("every", ["7 s", "2 h", "11 h"])
def test_no_design_figure_depends_on_the_output_interval(sized, every):
    def figures(result):
        stored = [name for name in result if name.startswith("restart_")]
        return result.drop_dims("time").drop_vars(stored, errors="ignore")

    found = operated(every)
    xr.testing.assert_allclose(figures(found), figures(sized), rtol=1e-9)
    assert found.warnings == sized.warnings


def test_the_logged_inventories_are_those_of_a_history_that_is_saved_densely():
    transient = {"duration": "2 h", "output_every": "1 s", "events": [RAMP]}
    case = sim.load(wet_gas_line(cells=20, transient=transient, slug_catcher=catcher()))
    run = TransientRun(case, solve_steady(case._mesh), case.scenario.transient)
    run.step()
    log, saved = run.trace.inventories, run.dataset().liquid_inventory.sel(link="line")
    assert {0.0, 1800.0, 1860.0, 7200.0} < set(log.times)
    assert np.ravel(log.liquid) == pytest.approx(np.interp(log.times, saved.time, saved), rel=1e-3)


def test_the_table_names_the_governing_cause_and_the_volume_adds_up(sized):
    surges = sized.cause_surge
    assert sized.governing_cause == surges.idxmax()
    assert sized.surge_volume == sized.cause_transient_surge.max()
    assert sized.design_surge == surges.max() == sized.surge_case_counted.max()
    assert np.isnan(surges.sel(cause="restart"))
    delivered = sized.liquid_delivered.sel(link="line")[-1] / (11.0 * HOUR)
    delivered += (sized.liquid_inventory[-1] - sized.liquid_inventory[0]).item() / (11 * HOUR)
    assert sized.slug_catcher_volume == near(1.2 * sized.design_surge + 180.0 * delivered, rel=1e-6)
    assert (sized.volume_by_drain_rate.diff("tried_drain_rate") <= 1e-9).all()
    assert (
        sized.volume_by_drain_rate.sel(tried_drain_rate=DRAIN, method="nearest") == sized.slug_catcher_volume
    )


ANOTHER_CASE_GOVERNS = pytest.mark.xfail(
    strict=True,
    raises=AssertionError,
    reason="the size counts a larger surge than the case's own transient has",
)


@ANOTHER_CASE_GOVERNS
def test_the_transients_surge_is_the_largest(sized):
    assert sized.surge_volume == sized.cause_surge.max()


@ANOTHER_CASE_GOVERNS
def test_the_transient_fills_most_of_the_sized_catcher(sized):
    assert 0.7 < operated(volume=f"{sized.slug_catcher_volume.item()!r} m3").catcher_level.max() < 1.0


CUNLIFFE_IS_LOW = pytest.mark.xfail(
    strict=True, reason="the excess leaves well within the residence time that Cunliffe spreads it over"
)


@pytest.mark.parametrize("cause", [pytest.param("ramp_up", marks=CUNLIFFE_IS_LOW), "pigging"])
def test_the_quick_methods_are_near_the_transient(sized, cause):
    found = sized.sel(cause=cause)
    assert found.cause_quick_surge == near(found.cause_transient_surge, rel=0.35)


def test_cunliffes_method_by_hand(sized):
    before, after = (sim.run(wet_gas_line(rate, cells=20)).sel(link="line") for rate in (400.0, 800.0))
    excess, rate = before.liquid_inventory - after.liquid_inventory, after.liquid_volume_outflow
    for found in (sized, operated(drain_rate="40 m3/h")):
        expected = excess - (found.catcher_drain_rate - rate) * after.liquid_inventory / rate
        assert found.cause_quick_surge.sel(cause="ramp_up") == near(max(expected, 0.0), rel=1e-4)
    assert expected > 0.0
    assert sized.pigging_inventory == near(after.liquid_inventory, rel=1e-6)
    eaton = sim.run(wet_gas_line(800.0, cells=20, set={"defaults.method": "dukler_eaton"}))
    assert sized.pigging_inventory_eaton == near(eaton.liquid_inventory.item(), rel=0.05)


def test_the_sized_catcher_holds_and_one_of_80_percent_of_the_surge_overflows(sized):
    enough = operated(volume=f"{sized.slug_catcher_volume.item()!r} m3")
    assert np.isnan(enough.catcher_overflow_time)
    highest = (sized.surge_volume + sized.catcher_normal_volume) / sized.slug_catcher_volume
    assert enough.catcher_level.max() == near(highest, rel=0.05)
    assert enough.catcher_level.max() < 1.0
    assert "catcher" not in enough.warnings
    small = operated(volume=f"{0.8 * sized.surge_volume.item()} m3", residence_time="0 s")
    full = sized.catcher_liquid - sized.catcher_normal_volume > 0.8 * sized.surge_volume
    assert small.catcher_overflow_time == near(sized.time[full][0], abs=60.0)
    assert small.catcher_overflow_volume >= 0.199 * sized.surge_volume
    assert "the existing catcher overflows" in small.warnings


def test_a_start_from_rest_is_a_restart():
    events = [RAMP | {"at": "0.1 h", "to": "0 Sm3/d"}, RAMP | {"at": "3 h"}]
    found = operated(events=events)
    assert found.governing_cause == "restart"
    assert found.cause_surge.sel(cause="restart") == found.surge_volume


def test_a_slow_drain_and_a_short_run_are_warned_of():
    found = operated(events=(), duration="1 h", drain_rate="5 m3/h")
    assert "is below the mean inflow" in found.warnings
    assert "still filling" in found.warnings


def test_a_steady_run_counts_every_quick_method_unless_told_which():
    every = sim.run(wet_gas_line(slug_catcher=catcher()))
    assert every.slug_catcher_volume > every.surge_volume == every.cause_quick_surge.max()
    some = sim.run(wet_gas_line(slug_catcher=catcher(causes=["terrain", "restart"])))
    assert some.surge_volume == 0.0
    assert "the quick method gives more for" in some.catcher_verdict.item()
    assert "restart is not counted" in some.warnings


def test_severe_slugging_brings_at_least_a_riser_full():
    found = sim.run(field_riser(transient={"duration": "5 h"}, slug_catcher=catcher(drain_rate="20 m3/h")))
    assert found.governing_cause == "terrain"
    assert found.cause_quick_surge.sel(cause="terrain") > pi / 4.0 * 0.12**2 * 300.0
    assert found.cause_quick_surge.sel(cause="terrain") == near(found.surge_volume, rel=0.6)


@pytest.mark.parametrize(("keys", "governed_by"), [({}, "liquid"), ({"souders_brown": "0.01 m/s"}, "gas")])
def test_the_vessel_holds_the_volume_and_passes_the_gas(keys, governed_by):
    found = sim.run(wet_gas_line(slug_catcher=catcher(vessel=keys)))
    radius, depth = found.vessel_diameter.item() / 2.0, found.vessel_high_level.item()
    wet = radius**2 * acos(1.0 - depth / radius) - (radius - depth) * sqrt(2.0 * radius * depth - depth**2)
    assert wet * found.vessel_length == near(found.slug_catcher_volume, rel=1e-4)
    speed = found.gas_volume_outflow.item() / (pi * radius**2 - wet)
    limit = (0.01 if keys else 0.12) * sqrt(found.liquid_density[-1] / found.gas_density[-1] - 1.0)
    assert found.vessel_governed_by == governed_by
    assert max(speed / limit, depth / (1.6 * radius)) == pytest.approx(1.0, abs=0.005)


def test_fingers_hold_the_volume_and_narrow_ones_need_more_to_stratify():
    wide, narrow = (
        sim.run(wet_gas_line(slug_catcher=catcher(fingers={"diameter": bore, "longest": "50 km"})))
        for bore in ("1 m", "0.15 m")
    )
    stored = wide.finger_count * pi / 4.0 * (wide.finger_length - 0.5 / tan(radians(1.0)))
    assert stored == near(wide.slug_catcher_volume)
    assert wide.finger_count == 1 < narrow.finger_count
    assert narrow.finger_inlet_pattern.item().startswith("stratified")


def test_the_limits_of_a_catcher_fill_it_in_ordinary_transients():
    trade_offs = {"ramp_times": ["0 h", "1 h", "3 h"], "pigging_intervals": ["0.5 h", "3 h"], "workers": 1}
    found = operated(volume="25 m3", margin=0, trade_offs=trade_offs)
    assert (found.volume_by_ramp_time.diff("tried_ramp_time") < 0.0).all()
    assert (found.volume_by_pigging_interval.diff("tried_pigging_interval") > 0.0).all()
    room, interval = 25.0 - found.catcher_normal_volume, found.longest_pigging_interval.item()
    ramped = operated(events=[RAMP | {"over": f"{found.fastest_ramp.item()} s"}], duration="24 h")
    assert 0.85 * room < ramped.surge_volume <= 1.01 * room
    pigs = [PIG | {"at": "0 h", "every": f"{interval} s"}]
    transient = {"duration": f"{20.0 * interval} s", "output_every": "10 s", "events": pigs}
    swings = []
    for rate in (400.0, 800.0):
        pigged = sim.run(wet_gas_line(rate, cells=20, transient=transient, slug_catcher=catcher()))
        swings.append(np.ptp(pigged.catcher_liquid.sel(time=slice(19.0 * interval, None)).values))
        if rate == 400.0:
            assert found.first_pig_volume == near(
                pigged.first_pig_surge + found.catcher_normal_volume, rel=0.03
            )
    assert 0.85 * room < max(swings) <= 1.02 * room
    assert "the first pig needs" in found.warnings
    assert "The first pig, or one after a long gap, needs" in found.trade_off_verdict.item()


@pytest.mark.xfail(strict=True, raises=AssertionError, reason="ramps of 4 h and more leave no surge to trade")
def test_the_limits_of_a_catcher_of_50_m3_fill_it_at_the_design_rate():
    trade_offs = {"ramp_times": ["0 h", "4 h", "16 h"], "pigging_intervals": ["1 h", "3 h"], "workers": 1}
    found = operated(volume="50 m3", margin=0, trade_offs=trade_offs)
    assert (found.volume_by_ramp_time.diff("tried_ramp_time") < 0.0).all()
    assert (found.volume_by_pigging_interval.diff("tried_pigging_interval") > 0.0).all()
    room, interval = 50.0 - found.catcher_normal_volume, found.longest_pigging_interval.item()
    ramped = operated(events=[RAMP | {"over": f"{found.fastest_ramp.item()} s"}], duration="24 h")
    assert 0.85 * room < ramped.surge_volume <= 1.01 * room
    pigs = [PIG | {"at": "0 h", "every": f"{interval} s"}]
    transient = {"duration": f"{5.0 * interval} s", "output_every": "10 s", "events": pigs}
    pigged = sim.run(wet_gas_line(800.0, cells=20, transient=transient, slug_catcher=catcher()))
    last = pigged.catcher_liquid.sel(time=slice(4.0 * interval, None))
    assert 0.85 * room < np.ptp(last.values) <= 1.02 * room


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"node": "IN"}, "name the separator"),
        ({"fingers": {"longest": "20 m"}}, "fall by more than its bore"),
        ({"trade_offs": {}}, "give ramp_times"),
    ],
)
def test_bad_keys_are_refused(keys, words):
    assert words in refusal(wet_gas_line(slug_catcher=catcher(**keys)))
