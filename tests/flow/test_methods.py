"""What every method owes, at all angles and from rest to either single phase."""

import numpy as np
import pytest
from fluids.friction import Colebrook

import sim
from sim.flow.arrays import evaluate
from sim.flow.conditions import Flow
from sim.flow.registry import METHODS, method_address
from tests.support.points import OIL_AND_GAS, pattern_names, random_points

G = 9.80665
PUBLISHED = [name for name in METHODS if name != "mechanistic"]
every_method = pytest.mark.parametrize("method", METHODS)


def assert_physical(result, points):
    for name, values in result.items():
        assert np.isfinite(values).all(), name
    assert ((result.holdup >= 0) & (result.holdup <= 1)).all()
    sine = np.sin(np.radians(points["angle_deg"]))
    density = result.dpdx_gravity.values[sine != 0] / (G * sine[sine != 0])
    assert np.all(density <= points["rho_l"][sine != 0] * (1 + 1e-9))
    assert np.all(density >= points["rho_g"][sine != 0] * (1 - 1e-9))
    parts = result.dpdx_friction + result.dpdx_gravity + result.dpdx_acceleration
    np.testing.assert_allclose(parts, result.dpdx, rtol=1e-9, atol=1e-9)


@every_method
def test_two_phase_answers_are_physical(method):
    points = random_points(1, 5000)
    result = sim.point(method, **points)
    assert_physical(result, points)
    assert not np.isin(pattern_names(result), ["liquid", "gas"]).any()
    if method in PUBLISHED:
        assert (result.dpdx_friction > 0).all()


@every_method
def test_answers_stay_physical_down_to_rest(method):
    points = random_points(2, 5000, vsl=(1e-25, 5.0), vsg=(1e-25, 25.0))
    points["vsl"][::5] = 0.0
    points["vsg"][::7] = 0.0
    result = sim.point(method, **points)
    assert_physical(result, points)
    assert (result.dpdx_friction[::35] == 0).all()


@every_method
@pytest.mark.parametrize(("phase", "other", "holdup"), [("l", "g", 1.0), ("g", "l", 0.0)])
def test_one_phase_is_darcy_weisbach_with_colebrook(method, phase, other, holdup):
    angles = np.array([-90, -30, 0, 5, 90])
    result = sim.point(method, **OIL_AND_GAS | {f"vs{other}": 0.0, "angle_deg": angles})
    density, viscosity, velocity = (OIL_AND_GAS[name + phase] for name in ("rho_", "mu_", "vs"))
    factor = Colebrook(density * velocity * 0.1 / viscosity, 4.5e-4)
    np.testing.assert_allclose(result.dpdx_friction, factor * density * velocity**2 / 0.2, rtol=1e-3)
    np.testing.assert_allclose(result.dpdx_gravity, density * G * np.sin(np.radians(angles)))
    assert (result.holdup == holdup).all()
    assert (pattern_names(result) == ("liquid" if holdup else "gas")).all()
    assert result.attrs["warnings"] == ""


@pytest.mark.parametrize("method", PUBLISHED)
@pytest.mark.parametrize("fading", ["vsl", "vsg"])
def test_no_step_as_a_phase_vanishes(method, fading):
    points = random_points(3, 500, vsl=(0.01, 5.0), vsg=(0.1, 25.0))
    trace = 1e-10 * points["vsg" if fading == "vsl" else "vsl"]
    near, limit = (sim.point(method, **points | {fading: rate}) for rate in (trace, 0.0))
    np.testing.assert_allclose(near.holdup, limit.holdup, atol=1e-6)
    np.testing.assert_allclose(near.dpdx_friction, limit.dpdx_friction, rtol=1e-3)
    np.testing.assert_allclose(near.dpdx_gravity, limit.dpdx_gravity, rtol=1e-3)


@pytest.mark.parametrize("method", PUBLISHED)
def test_phases_that_merge_at_a_critical_point_flow_as_one(method):
    sigma, rho_g = np.array([0.0, 1e-9, 1e-9]), np.array([399.0, 400.0, 399.999999])
    result = evaluate(
        method_address(method), Flow(0.1, 1.0, 0.0, 2e7, 1.0, 1.0, 400.0, rho_g, 4e-5, 4e-5, sigma)
    )
    assert all(np.isfinite(values).all() for values in result)
    np.testing.assert_allclose(result.friction[1], Colebrook(2e6, 0) * 400 * 2**2 / 0.2, rtol=1e-3)


@pytest.mark.parametrize(
    ("method", "change", "words"),
    [
        ("beggs_brill", {"mu_l": 0.3}, "liquid viscosity reaches 300 cP"),
        ("beggs_brill_1973", {"vsl": 1e-3}, "no-slip holdup reaches 0.000333"),
        ("beggs_brill", {"vsl": 0.01, "vsg": 0.02, "angle_deg": 30}, "holdup of 1 or more"),
        ("beggs_brill", {"vsl": 0.01, "vsg": 0.2, "angle_deg": -50}, "holdup near or below 0"),
        ("duns_ros", {}, "inclination reaches 0 deg"),
        ("orkiszewski", {"angle_deg": -90}, "inclination reaches -90 deg"),
        ("hagedorn_brown", {"angle_deg": 90, "diameter": 0.2}, "diameter reaches 200 mm"),
        ("aga", {"angle_deg": 90}, "inclination reaches 90 deg"),
        ("aga", {"angle_deg": 5, "vsl": 3}, "Flanigan's factor over the no-slip holdup reaches 0.47"),
        ("dukler_eaton", {"mu_l": 0.1}, "liquid viscosity"),
        ("lockhart_martinelli", {}, "pressure reaches 30 bara"),
        ("baker", {"mu_l": 0.5}, "Reynolds number reaches 160"),
        ("homogeneous", {}, "mass flux reaches 875"),
        ("friedel_premoli", {"mu_l": 0.1}, "liquid over gas viscosity"),
        ("pattern_models", {"angle_deg": -60}, "level or vertical reaches 30 deg"),
    ],
)
def test_a_point_out_of_range_is_warned_of(method, change, words):
    assert words in sim.point(method, **OIL_AND_GAS | change).attrs["warnings"]


@pytest.mark.parametrize("method", PUBLISHED)
def test_a_point_in_range_has_no_warning(method):
    angle = 90 if method in ("duns_ros", "orkiszewski", "hagedorn_brown") else -10
    point = OIL_AND_GAS | {"angle_deg": angle, "diameter": 0.06, "pressure": 6e5, "rho_g": 5.0, "vsl": 2.6}
    assert sim.point(method, **point).attrs["warnings"] == ""
