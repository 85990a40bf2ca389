"""The severe-slugging screen against hand calculations and Tengesdal's observations."""

from math import inf, pi

import numpy as np
import pytest

import sim
from testbed.fields import AIR_WATER, link, pipe, source
from testbed.risers import field_riser, rig
from testbed.validation.reading import read, rows_of
from tests.support.approx import near

G, AREA, NO_SLIP = 9.80665, pi / 4.0 * 0.0254**2, {"void": "no_slip"}


def riser(case, name="riser"):
    return sim.run(case).sel(link=name)


def boe_by_hand(vsg, vsl, pressure, length=9.1, buffer=1.69, sine=1.0):
    void = 1.0 / (1.0 + vsl / (vsg * 101325.0 / pressure))
    return 101325.0 * vsg / (void * length + buffer) / (999.0 * G * vsl * sine)


@pytest.mark.parametrize(("vsg", "vsl", "buffer"), [(0.06, 0.12, 1.69), (0.4, 0.1, 0.0), (0.2, 0.3, 10.0)])
def test_boe_and_pots_equal_the_hand_calculation(vsg, vsl, buffer):
    found = riser(rig(vsg, vsl, buffer=buffer, screening=NO_SLIP))
    pressure = found.pressure.where(found.cell_link == "line").mean().item()
    expected = boe_by_hand(vsg, vsl, pressure, buffer=buffer)
    assert found.boe_number == near(expected, rel=0.005)
    assert found.pots_number == near(expected, rel=0.005)
    assert found.boe_flowline_rate / found.boe_riser_rate == near(expected, rel=0.005)


def test_the_stratified_void_is_that_of_taitel_and_duklers_chart():
    """Level, both phases turbulent: X = 1.6 stands the liquid at half the bore."""
    case = rig(8.0, 0.44, bore=0.3, length=20.0, angle=0.0, height=0.5, buffer=0.0)
    assert riser(case).boe_gas_volume / (pi / 4.0 * 0.3**2 * 20.0) == pytest.approx(0.5, abs=0.03)


def test_boe_falls_with_the_gas_liquid_ratio():
    numbers = [riser(rig(vsg, 0.15)).boe_number.item() for vsg in (0.8, 0.4, 0.2, 0.1, 0.05)]
    assert numbers[0] > 1.0 > numbers[-1]
    assert (np.diff(numbers) < 0.0).all()


def test_a_flagged_riser_is_warned_of_and_other_links_have_no_figures():
    result = sim.run(rig(0.06, 0.12))
    assert "riser 'riser': severe slugging is possible" in result.warnings
    assert result.riser_verdict.sel(link="riser").item().startswith("Severe slugging is possible")
    assert np.isnan(result.boe_number.sel(link="line"))
    assert np.isnan(result.slug_period).all()
    assert np.isnan(result.slug_pressure_swing).all()


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        (rig(0.06, 0.12, angle=2.0, buffer=20.0), "no low point"),
        (rig(0.8, 0.05), "gas builds pressure faster"),
        (rig(0.2, 2.0, angle=-1.0), "not stratified or annular"),
    ],
)
def test_each_condition_clears_a_riser(case, reason):
    result = sim.run(case)
    assert result.severe_slugging.sel(link="riser") == 0
    assert reason in result.riser_verdict.sel(link="riser").item()
    assert "slugging" not in result.warnings


@pytest.mark.parametrize(
    ("vsg", "vsl", "reason"),
    [(0.0, 0.1, "no free gas"), (0.5, 0.0, "no liquid"), (0.0, 0.0, "nothing flows")],
)
def test_a_missing_phase_cannot_slug(vsg, vsl, reason):
    found = riser(rig(vsg, vsl))
    assert found.boe_number == inf
    assert reason in found.riser_verdict.item()


def test_links_may_be_drawn_against_the_flow():
    case = rig(0.06, 0.12)
    forward = riser(case)
    for each in case["links"].values():
        each |= {"from": each["to"], "to": each["from"], "rise": f"{-float(each['rise'].split()[0])} m"}
    backward = riser(case)
    assert backward.severe_slugging == 1
    assert backward.riser_base == "RB"
    assert backward.boe_number == near(forward.boe_number, rel=0.005)


def test_two_feeding_lines_both_count_and_a_shut_one_does_not():
    one, two = rig(0.06, 0.12), rig(0.06, 0.12)
    two["nodes"]["IN2"] = two["nodes"]["IN"]
    two["links"]["line2"] = two["links"]["line"] | {"from": "IN2"}
    assert riser(two).boe_gas_volume == near(2.0 * riser(one).boe_gas_volume, rel=0.005)

    two["nodes"] |= {"IN2": source(gas_mass_rate="0 kg/s", liquid_mass_rate="0 kg/s", gas_buffer="1 m3")}
    assert riser(two).boe_gas_volume > 1.0
    two["nodes"]["V"] = {"type": "junction"}
    two["links"] |= {
        "line2": two["links"]["line2"] | {"to": "V"},
        "valve": link("valve", "V", "RB", opening=0),
    }
    assert riser(two).boe_gas_volume == near(riser(one).boe_gas_volume, rel=0.005)


def test_twin_risers_share_the_gas_behind_them():
    twins = rig(0.12, 0.24, screening=NO_SLIP)
    twins["links"]["twin"] = twins["links"]["riser"]
    found = riser(twins)
    expected = 2.0 * boe_by_hand(0.12, 0.24, found.boe_pressure.item())
    assert found.boe_number == near(expected, rel=0.03)


def test_an_inclined_riser_gains_head_by_its_slope():
    case = rig(0.06, 0.12, screening=NO_SLIP)
    case["links"]["riser"] = pipe("RB", "SEP", 6.0, 3.0, 0.0254, "riser")
    found = riser(case)
    assert found.boe_number == near(boe_by_hand(0.06, 0.12, found.boe_pressure, sine=0.5), rel=0.02)


def test_a_catenary_has_its_base_at_its_own_lowest_point():
    case = rig(0.06, 0.12, angle=1.0, buffer=30.0)
    profile = [[f"{x} m", f"{z} m"] for x, z in ((0, 0), (3, -0.4), (4.5, 0.2), (5.5, 1.4), (6, 3))]
    case["links"]["riser"] = link("riser", "RB", "SEP", diameter="0.0254 m", profile=profile)
    found = riser(case)
    assert found.riser_height == pytest.approx(3.4, abs=0.02)
    assert found.severe_slugging == 1


def test_a_riser_in_two_links_is_screened_whole():
    case = rig(0.06, 0.12)
    whole = riser(case)
    case["nodes"]["MID"] = {"type": "junction"}
    case["links"]["riser"] = pipe("RB", "MID", 1.0, 1.0, 0.0254, "riser")
    case["links"]["upper"] = pipe("MID", "SEP", 2.0, 2.0, 0.0254, "riser")
    assert riser(case).taitel_number == near(whole.taitel_number, rel=0.005)
    assert riser(case, "upper").severe_slugging == 0


def test_taitels_number_is_one_at_his_critical_separator_pressure():
    """His criterion as published: stable if p_sep > holdup rho g (alpha L / 0.89 - H)."""
    found = riser(rig(0.06, 0.12, buffer=10.0))
    weight = found.taitel_holdup * 999.0 * G
    critical = weight * (found.boe_gas_volume / AREA / 0.89 - 3.0)
    assert found.taitel_number == near((101325.0 + 3.0 * weight) / (critical + 3.0 * weight), rel=0.002)


def test_a_choke_and_lift_gas_each_raise_taitels_number():
    bare = riser(field_riser())
    choked = riser(field_riser(opening=0.04))
    lifted = riser(field_riser(set={"links.riser.gas_lift": {"gas_rate": "100000 Sm3/d"}}))
    assert bare.taitel_number < lifted.taitel_number
    assert bare.taitel_number < 1.0 < choked.taitel_number
    assert choked.taitel_choke_drop == near(choked.node_pressure.sel(node="TOP") - 20.0e5, rel=1e-3)
    assert lifted.taitel_holdup < 0.5 * bare.taitel_holdup


@pytest.mark.parametrize("void", ["stratified", "no_slip"])
def test_all_of_tengesdals_severe_points_are_flagged(shared_data, void):
    oil = AIR_WATER | {
        "liquid_density": "856 kg/m3",
        "liquid_viscosity": "20 cP",
        "surface_tension": "0.03 N/m",
    }
    shape = {"bore": 0.0762, "length": 19.81, "angle": -3.0, "height": 14.94, "buffer": 85.344 - 19.81}
    flags = [
        riser(
            rig(row["vsg_std_m_s"], row["vsl_m_s"], fluid=oil, screening={"void": void}, **shape)
        ).severe_slugging
        for row in rows_of(read(shared_data / "public" / "tengesdal2002_stability_map.csv"))
        if row["observed"] == "severe_slug"
    ]
    assert flags == [1] * 26
