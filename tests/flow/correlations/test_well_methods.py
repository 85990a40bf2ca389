"""The correlations for wells, against their papers' equations in field units."""

import numpy as np
import pytest
from fluids.friction import Colebrook

import sim
from tests.support.points import OIL_AND_GAS, pattern_names

FOOT = 0.3048
WELL = OIL_AND_GAS | {"angle_deg": 90.0}
PER_VELOCITY = (800 / (9.80665 * 0.02)) ** 0.25


def slip_of(result, point):
    return float(point["vsg"] / (1 - result.holdup) - point["vsl"] / result.holdup)


@pytest.mark.parametrize("method", ["orkiszewski", "hagedorn_brown"])
def test_griffith_bubbles_slip_at_eight_tenths_of_a_foot_a_second(method):
    point = WELL | {"vsg": 0.1}
    result = sim.point(method, **point)
    assert slip_of(result, point) == pytest.approx(0.8 * FOOT)
    velocity = 1 / float(result.holdup)
    factor = Colebrook(800 * velocity * 0.1 / 2e-3, 4.5e-4)
    assert result.dpdx_friction == pytest.approx(factor * 800 * velocity**2 / 0.2, rel=1e-4)


@pytest.mark.parametrize(
    ("gas_number", "pattern"),
    [(9.7, "bubble"), (9.9, "intermittent"), (335, "intermittent"), (480, "annular")],
)
def test_duns_ros_regions(gas_number, pattern):
    # At a liquid velocity number of 8 in a wide pipe the borders are 1 + 1.1 N, 50 + 36 N and 75 + 84 N^0.75.
    point = WELL | {"vsl": 8 / PER_VELOCITY, "vsg": gas_number / PER_VELOCITY, "pressure": 3e7}
    point["diameter"] = 0.15
    assert pattern_names(sim.point("duns_ros", **point)) == pattern


def test_duns_ros_slug_slip():
    # The viscosity number is 0.012, where the charts give F5 = 0.18, F6 = -0.11 and F7 = 0.083.
    point = WELL | {"mu_l": 0.012 * 0.02 * PER_VELOCITY}
    diameter_number = 0.1 * np.sqrt(800 * 9.80665 / 0.02)
    slip_number = 1.18 * ((3 * PER_VELOCITY) ** 0.982 + 0.029 * diameter_number - 0.11)
    slip_number /= (1 + 0.083 * PER_VELOCITY) ** 2
    assert slip_of(sim.point("duns_ros", **point), point) == pytest.approx(
        slip_number / PER_VELOCITY, rel=0.01
    )


@pytest.mark.parametrize("method", ["duns_ros", "orkiszewski"])
def test_slug_flow_passes_into_mist_without_a_step(method):
    vsg = np.geomspace(4, 30, 2000)
    result = sim.point(method, **WELL | {"vsl": 0.1, "vsg": vsg})
    assert abs(np.diff(np.log(result.dpdx))).max() < 0.01
    assert pattern_names(result)[[0, -1]].tolist() == ["intermittent", "annular"]
    assert result.holdup[-1] == pytest.approx(0.1 / 30.1)


def test_orkiszewski_slug_density_in_field_units():
    d, vsl, vsg, rho_l, rho_g, mu = 0.25, 2.0, 4.0, 50.0, 2.0, 2.0
    reynolds = 1488 * rho_l * d * (vsl + vsg) / mu
    rise = (1.985 + 4.958e-5 * reynolds) * d**0.5
    gamma = 0.0127 * np.log10(mu + 1) / d**1.415 - 0.284 + 0.167 * np.log10(vsl + vsg) + 0.113 * np.log10(d)
    density = (rho_l * (vsl + rise) + rho_g * vsg) / (vsl + vsg + rise) + gamma * rho_l
    lengths = {"diameter": d * FOOT, "vsl": vsl * FOOT, "vsg": vsg * FOOT}
    result = sim.point("orkiszewski", **WELL | lengths | {"rho_l": rho_l * 16.0185, "rho_g": rho_g * 16.0185})
    assert result.dpdx_gravity / 9.80665 == pytest.approx(density * 16.0185, rel=0.002)


@pytest.mark.parametrize("vsg", [2.0, 5.0, 10.0])
def test_hagedorn_brown_holdup_agrees_with_the_usual_rational_fit_of_the_chart(vsg):
    point = WELL | {"diameter": 0.076, "vsl": 0.5, "vsg": vsg, "mu_l": 0.01 * 0.02 * PER_VELOCITY}
    diameter_number = 0.076 * np.sqrt(800 * 9.80665 / 0.02)
    x = 0.5 * PER_VELOCITY / (vsg * PER_VELOCITY) ** 0.575 * (3e6 / 101325) ** 0.1 * 0.0024 / diameter_number
    fit = np.sqrt((0.0047 + 1123.32 * x + 729489.64 * x**2) / (1 + 1097.1566 * x + 722153.97 * x**2))
    assert sim.point("hagedorn_brown", **point).holdup == pytest.approx(fit, abs=0.025)
