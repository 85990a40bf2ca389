"""Transients against experiments and other simulators: a small share of docs/validation.md."""

import numpy as np
import pytest

import sim
from testbed.validation import marlim, risers


@pytest.mark.parametrize("number", [10, 22, 35, 46])
def test_runs_on_tengesdals_map(shared_data, number):
    run = next(run for run in risers.tengesdal_runs(shared_data) if run["run"] == number)
    assert (risers.tengesdal_swing(run) > 0.5) == (run["observed"] == "severe_slug")


def test_jansens_and_fabres_periods(shared_data):
    runs = risers.cycle_runs(shared_data)[1::4]
    errors = [risers.cycle(sim.run(risers.cycle_case(run)))[0] / run["period_s"] - 1 for run in runs]
    assert np.abs(errors).mean() <= 0.25


@pytest.fixture(scope="module")
def jahanshahi(shared_data):
    given = risers.jahanshahi_figures(shared_data)
    return given, risers.jahanshahi_cv(given)


def test_jahanshahis_riser_swings_as_it_does_in_olga(jahanshahi):
    given, cv = jahanshahi
    extremes = risers.late_inlet_extremes(sim.run(risers.jahanshahi_case(given, cv, 1.0, 2.0)))
    olga = (1e-5 * given["open_min_p_inlet_Pa"], 1e-5 * given["open_max_p_inlet_Pa"])
    assert extremes == pytest.approx(olga, abs=1.5)


@pytest.mark.parametrize(("opening", "slugs"), [(0.04, False), (0.06, True)])
def test_jahanshahis_critical_opening(jahanshahi, opening, slugs):
    low, high = risers.late_inlet_extremes(sim.run(risers.jahanshahi_case(*jahanshahi, opening, 4.0)))
    assert (high - low > 0.5) == slugs


def test_a_field_riser_swings_as_it_does_in_marlim3():
    """Its period does not agree: docs/validation.md says by how much, and why."""
    low, high = risers.late_inlet_extremes(sim.run(marlim.riser_case()))
    assert high - low == pytest.approx(marlim.RISER_SWING, rel=0.35)


def test_a_pig_takes_as_long_as_it_does_in_marlim3():
    assert marlim.travel_time(sim.run(marlim.pig_case())) == pytest.approx(marlim.PIG_TIME, rel=0.15)
