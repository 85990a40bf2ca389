"""Hydrodynamic slugs against the correlations in their field units, and terrain slugs at low points."""

from math import exp, log, pi, radians, sin, sqrt

import numpy as np
import pytest
from scipy.stats import lognorm

import sim
from sim.flow.slugs import correlations as slugs
from testbed.fields import AIR_WATER, link, network, pipe, separator, source
from testbed.risers import rig, wet_gas_line
from tests.support.approx import near

FOOT, INCH = 0.3048, 0.0254


def test_zabaras_in_his_own_units():
    bore, vsl, flux = 0.5, 3.0, 10.0  # ft and ft/s
    level = 0.0226 * (vsl / (32.174 * bore)) ** 1.2 * (212.6 / flux + flux) ** 1.2
    found = slugs.zabaras(bore * FOOT, vsl * FOOT, flux * FOOT, sin(radians(5.0)))
    assert found == near(level * (0.836 + 2.75 * sin(radians(5.0)) ** 0.25), rel=1e-3)


def test_the_three_lengths_agree_at_prudhoe_bay():
    """They are fitted to the same 16 in lines, whose slugs were several hundred feet long."""
    feet = [length(16.0 * INCH, 15.0 * FOOT) / FOOT for length in slugs.LENGTHS.values()]
    assert feet[0] == near(exp(-2.663 + 5.441 * sqrt(log(16.0)) + 0.059 * log(15.0)))
    assert 350.0 < min(feet) < max(feet) < 750.0


def test_one_slug_in_a_thousand_is_longer_than_the_design_slug():
    assert lognorm(0.5, scale=100.0).sf(slugs.longest_in_a_thousand(100.0)) == near(1e-3, rel=1e-3)


def test_a_long_bubble_drifts_through_still_liquid_as_measured():
    """Dumitrescu's 0.35 upward and Benjamin's 0.54 along a level pipe."""
    speeds = slugs.slug_velocity(0.1, 0.0, np.array([1.0, 0.0]))
    assert speeds / sqrt(9.80665 * 0.1) == pytest.approx([0.35, 0.54])


def test_a_line_in_slug_flow_gets_its_slugs_and_their_force():
    feed = source(gas_mass_rate="2 kg/s", liquid_mass_rate="100 kg/s")
    case = network(
        {"IN": feed, "SEP": separator(10.0)}, {"line": pipe("IN", "SEP", 3000.0, 0.0, 0.3)}, AIR_WATER
    )
    result = sim.run(
        case | {"slugs": {"length": "norris", "bend_angle": "180 deg", "dynamic_load_factor": 1}}
    )
    found, area = result.sel(link="line").isel(cell=-1), pi / 4.0 * 0.3**2
    flux = (found.superficial_gas_velocity + found.superficial_liquid_velocity).item()
    holdup = 1.0 / (1.0 + (flux / 8.66) ** 1.39)
    length = FOOT * exp(-2.099 + 4.859 * sqrt(log(0.3 / INCH)))
    assert found.slug_flow_share == 1.0
    assert found.hydrodynamic_volume_1000 == near(4.69 * length * area * holdup, rel=1e-3)
    assert found.bend_force == near(2.0 * 999.0 * holdup * area * found.hydrodynamic_velocity**2, rel=0.01)


def test_stratified_flow_has_no_slugs():
    found = sim.run(rig(0.06, 0.12)).sel(link="line")
    assert found.slug_flow_share == 0.0
    assert np.isnan(found.hydrodynamic_frequency)


def test_every_low_point_is_found_and_fast_gas_sweeps_them():
    slow, fast = sim.run(wet_gas_line(200.0)), sim.run(wet_gas_line(2500.0))
    assert slow.dip_distance.values == pytest.approx([2000.0, 6000.0, 10000.0, 16000.0], abs=5.0)
    assert slow.dip_climb.values == pytest.approx([35.0, 40.0, 40.0, 45.0])
    assert set(slow.dip_risk.values) == {"moderate"}
    assert set(fast.dip_risk.values) == {"low"}


def test_a_steep_hill_is_screened_as_a_riser_is():
    case = rig(0.06, 0.12)
    as_riser = sim.run(case).boe_number.sel(link="riser")
    case["links"]["riser"] = link("flowline", "SEP", "RB", length="3 m", rise="-3 m", diameter="0.0254 m")
    found = sim.run(case).isel(dip=0)
    assert (found.dip_link, found.dip_risk) == ("riser", "high")
    assert found.dip_distance == pytest.approx(3.0)
    assert found.dip_boe_number == near(as_riser, rel=0.01)
