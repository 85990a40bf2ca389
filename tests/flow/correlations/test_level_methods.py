"""The correlations for level pipe, against other programs, worked examples and their papers' equations."""

import fluids
import numpy as np
import pytest
from fluids.friction import Colebrook

import sim
from sim.flow.charts import ros_numbers
from sim.flow.conditions import Flow
from sim.flow.correlations.aga import chart_holdup
from sim.flow.correlations.dukler_eaton import eaton_abscissa, eaton_holdup
from tests.support.points import AIR_AND_WATER, OIL_AND_GAS, each, for_fluids, pattern_names, random_points


def loss_alone(point, phase):
    density, viscosity, velocity = (point[name + phase] for name in ("rho_", "mu_", "vs"))
    factor = Colebrook(
        density * velocity * point["diameter"] / viscosity, point["roughness"] / point["diameter"]
    )
    return factor * density * velocity**2 / (2 * point["diameter"])


def test_lecture_example_of_eaton_holdup():
    area = np.pi / 4 * 0.15**2
    flow = Flow(0.15, 0.0, 0.0, 2.6e6, 17 / 3600 / area, 425 / 3600 / area, 880.0, 20.8, 0.02, 1.2e-5, 0.015)
    assert ros_numbers(flow) == pytest.approx((2.35, 58.7, 114, 0.152), rel=0.005)
    assert eaton_abscissa(flow) == pytest.approx(0.044, abs=0.0005)
    inputs = flow._asdict()
    result = sim.point("dukler_eaton", angle_deg=inputs.pop("sine"), **inputs)
    assert result.holdup == pytest.approx(0.14, abs=0.005)


def test_eaton_holdup_rises_from_zero_to_one_without_a_step():
    holdups = np.array([eaton_holdup(x) for x in np.geomspace(1e-6, 1e3, 3000)])
    assert holdups[0] < 1e-5
    assert holdups[-1] == pytest.approx(1, abs=0.002)
    assert np.diff(holdups).min() >= 0
    assert np.diff(holdups).max() < 0.003


@pytest.mark.parametrize("method", ["aga", "dukler_eaton"])
def test_dukler_friction_at_a_no_slip_holdup_of_a_tenth(method):
    result = sim.point(method, **OIL_AND_GAS | {"vsl": 0.3, "vsg": 2.7})
    density = 800 * 0.1**2 / result.holdup + 25 * 0.9**2 / (1 - result.holdup)
    reynolds = density * 3 * 0.1 / (0.1 * 2e-3 + 0.9 * 1.3e-5)
    # Dukler's chart gives a friction ratio of 2.42 here.
    fanning = 2.42 * (0.0014 + 0.125 * reynolds**-0.32)
    assert result.dpdx_friction == pytest.approx(float(2 * fanning * density * 3**2 / 0.1), rel=0.005)
    if method == "aga":
        assert result.holdup == pytest.approx(chart_holdup(0.1, float(reynolds)))


def test_flanigan_charges_for_a_rise_and_refunds_only_the_gas():
    result = sim.point("aga", **OIL_AND_GAS | {"vsg": 10 * 0.3048, "angle_deg": [5, -5]})
    # His chart gives 0.232 of a liquid column at 10 ft/s.
    expected = np.array([0.232 * 800, -25]) * 9.80665 * np.sin(np.radians(5))
    np.testing.assert_allclose(result.dpdx_gravity, expected, rtol=0.002)


@pytest.mark.parametrize(
    ("vsl", "vsg", "tolerance"), [(0.02, 0.3, 1e-9), (0.02, 20, 0.02), (1.5, 0.3, 0.02), (1.5, 20, 0.02)]
)
def test_lockhart_martinelli_agrees_with_fluids_in_each_regime(vsl, vsg, tolerance):
    # For a turbulent phase, `fluids` has a power law where we have Colebrook.
    point = AIR_AND_WATER | {"vsl": vsl, "vsg": vsg, "pressure": 1e6}
    expected = fluids.Lockhart_Martinelli(**for_fluids(point))
    assert sim.point("lockhart_martinelli", **point).dpdx_friction == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize(("vsl", "vsg"), [(0.1, 20), (0.5, 8), (3, 4)])
def test_martinelli_holdup_agrees_with_fluids(vsl, vsg):
    point = AIR_AND_WATER | {"vsl": vsl, "vsg": vsg}
    given = for_fluids(point)
    void = fluids.Domanski_Didion(given["x"], given["rhol"], given["rhog"], given["mul"], given["mug"])
    assert sim.point("lockhart_martinelli", **point).holdup == pytest.approx(1 - void, abs=0.01)


def test_friedel_agrees_with_fluids():
    points = random_points(5, 300, vsl=(0.1, 5), vsg=(0.1, 20), mu_l=(2e-4, 2e-3), diameter=(0.1, 0.25))
    expected = [
        fluids.Friedel(**for_fluids(p), sigma=p["sigma"], roughness=p["roughness"]) for p in each(points)
    ]
    np.testing.assert_allclose(sim.point("friedel_premoli", **points).dpdx_friction, expected, rtol=1e-4)


def test_premoli_has_no_slip_at_a_high_mass_flux():
    assert sim.point("friedel_premoli", **OIL_AND_GAS | {"vsl": 4, "vsg": 4}).holdup == pytest.approx(0.5)


def test_homogeneous_agrees_with_fluids():
    result, given = sim.point("homogeneous", **OIL_AND_GAS), for_fluids(OIL_AND_GAS)
    void = fluids.homogeneous(given["x"], 800, 25)
    viscosity = fluids.Duckler(given["x"], 2e-3, 1.3e-5, 800, 25)
    expected = fluids.one_phase_dP(given["m"], 800 - 775 * void, viscosity, 0.1, 4.5e-5)
    assert result.holdup == pytest.approx(1 - void)
    assert result.dpdx_friction == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("vsl", "vsg", "pattern", "multiplier"),
    [
        (0.5, 3.0, "intermittent", lambda x, flux: 1190 * x**0.815 / flux**0.5),
        (0.3, 20.0, "annular", lambda x, flux: (4.8 - 0.3125 * 4) * x ** (0.343 - 0.021 * 4)),
        (4.0, 2.0, "dispersed_bubble", lambda x, flux: 14.2 * x**0.75 / flux**0.1),
        (0.7, 0.6, "intermittent", lambda x, flux: 27.315 * x**0.855 / flux**0.17),
        (0.06, 2.0, "stratified_smooth", lambda x, flux: 15400 * x / flux**0.8),
    ],
)
def test_baker_takes_the_multiplier_of_the_region(vsl, vsg, pattern, multiplier):
    point = AIR_AND_WATER | {"diameter": 4 * 0.0254, "vsl": vsl, "vsg": vsg}
    liquid, gas = loss_alone(point, "l"), loss_alone(point, "g")
    pounds_per_hour_square_foot = 998 * vsl * 3600 / 0.45359237 * 0.3048**2
    result = sim.point("baker", **point)
    assert pattern_names(result) == pattern
    expected = gas * multiplier(np.sqrt(liquid / gas), pounds_per_hour_square_foot) ** 2
    assert result.dpdx_friction == pytest.approx(expected, rel=1e-3)
