"""Periods and swings of made-up records, and of transients."""

import numpy as np
import pytest

import sim
from sim.studies.risers.oscillation import oscillation
from testbed.risers import field_riser, rig
from tests.support.approx import near

TIME = np.cumsum(np.random.default_rng(1).uniform(0.05, 0.45, 4000))  # about 1000 s, in uneven steps
PHASE = TIME / 70.0 % 1.0
# A riser fills, produces at a flat pressure, and blows out.
SLUGGING = np.interp(PHASE, [0.0, 0.5, 0.9, 1.0], [0.0, 10.0, 10.0, 0.0])


@pytest.mark.parametrize(
    "extra",
    [
        0.0,
        200.0 * np.exp(-TIME / 80.0),
        3.0 * np.exp(-(((PHASE - 0.15) / 0.02) ** 2)),
        0.1 * np.sin(TIME),
        60.0 * np.exp(-(((TIME - 520.0) / 10.0) ** 2)),
    ],
    ids=["plain", "start-up drift", "second peak", "ripple", "one large upset"],
)
def test_a_cycle_is_found_under_what_else_happens(extra):
    found = oscillation(TIME, SLUGGING + extra, 0.5)
    assert found.period == pytest.approx(70.0, rel=0.02)
    assert found.swing == pytest.approx(10.0, rel=0.03)


@pytest.mark.parametrize(
    "pressure", [0.0 * TIME, 0.1 * TIME, SLUGGING * np.exp(-TIME / 100.0), SLUGGING * (TIME < 630.0)]
)
def test_a_record_that_ends_steady_has_no_cycle(pressure):
    found = oscillation(TIME, pressure, 0.5)
    assert np.isnan(found.period)
    assert found.swing < 0.01


def test_a_growing_cycle_is_seen_to_grow():
    assert oscillation(TIME, SLUGGING * np.exp(TIME / 500.0), 0.5).growth > 1.3


def test_a_transients_cycle_matches_its_output_and_its_feed():
    result = sim.run(rig(0.063, 0.124, transient={"duration": "400 s", "output_every": "0.1 s"}))
    found, base = result.sel(link="riser"), result.node_pressure.sel(node="RB", time=slice(200.0, None))
    spectrum = np.abs(np.fft.rfft(base - base.mean(), 2**16))
    assert found.slug_period == near(1.0 / np.fft.rfftfreq(2**16, 0.1)[spectrum.argmax()], rel=0.02)
    assert found.slug_pressure_swing == near(np.ptp(base.values), rel=0.05)
    assert found.slug_volume == near(found.boe_liquid_rate * found.slug_period, rel=0.02)
    assert found.slug_peak_liquid_rate > 2.0 * found.boe_liquid_rate
    assert np.isnan(result.slug_period.sel(link="line"))


def test_each_stage_has_its_own_cycle_and_the_last_is_the_settled_one():
    events = [{"at": "5 h", "set": "nodes.IN.oil_rate", "to": "1500 Sm3/d", "over": "10 min"}]
    result = sim.run(field_riser(transient={"duration": "8 h", "events": events})).sel(link="riser")
    assert result.stage_cause.values.tolist() == ["terrain", "ramp_up"]
    assert result.stage_slug_pressure_swing[0] > 0.3 * result.riser_head
    assert np.isnan(result.slug_period)
    assert result.slug_pressure_swing < 0.01 * result.riser_head
    assert result.severe_slugging == 1.0
    assert "no cycle" not in result.warnings


def test_a_run_that_ends_before_the_first_slug_is_not_passed_off_as_steady():
    assert "Lengthen the duration" in sim.run(field_riser(transient={"duration": "1 h"})).warnings


def test_a_pig_through_a_steady_riser_is_no_cycle():
    events = [{"at": "1 h", "pig": {"from": "IN", "to": "SEP"}}]
    result = sim.run(field_riser(1500.0, transient={"duration": "4 h", "events": events})).sel(link="riser")
    assert np.ptp(result.node_pressure.sel(node="RB").values) > 0.1 * result.riser_head
    assert np.isnan(result.slug_period)
    assert result.slug_pressure_swing < 0.01 * result.riser_head
