import numpy as np
import pytest

import sim
from tests.support.points import AIR_AND_WATER, pattern_names


def solve(**change):
    return sim.point("pattern_models", **AIR_AND_WATER | change)


def test_a_laminar_falling_film_has_the_thickness_of_its_hydraulic_diameter():
    # With f = 16/Re on a diameter D H, the wall carries the film at H^3 = 32 mu vsl / (rho g D^2).
    result = solve(angle_deg=-90, vsl=0.002, vsg=0.2, mu_l=0.05)
    assert pattern_names(result) == "annular"
    assert result.holdup == pytest.approx(
        (32 * 0.05 * 0.002 / (996.8 * 9.80665 * 0.051**2)) ** (1 / 3), rel=0.005
    )


def test_layers_half_fill_the_pipe_at_a_martinelli_parameter_of_1_6():
    result = sim.point(
        "pattern_models",
        **AIR_AND_WATER | {"diameter": 0.5, "vsl": 0.22, "vsg": 4.1},
        pattern_map="taitel_dukler",
    )
    assert result.taitel_dukler_x == pytest.approx(1.6, abs=0.05)
    assert result.holdup == pytest.approx(0.5, abs=0.015)


def test_rising_bubbles_slip_at_harmathys_velocity():
    result = solve(angle_deg=90, vsl=1.0, vsg=0.1)
    assert pattern_names(result) == "bubble"
    assert 0.1 / (1 - result.holdup) - 1 / result.holdup == pytest.approx(0.249, abs=0.001)


def test_upward_slugs_carry_the_gas_a_little_slower_than_their_nose():
    result = solve(angle_deg=90, vsl=0.3, vsg=1.5)
    nose = 1.29 * 1.8 + 0.35 * np.sqrt(9.80665 * 0.051)
    in_slug = 1.8 + 0.75 * 0.249 * np.sqrt(0.75)
    # The gas that passes the nose is the same in slug and bubble, which fixes the mean void.
    assert 1 - result.holdup == pytest.approx((1.5 + 0.25 * (nose - in_slug)) / nose, rel=1e-3)


def test_downward_slugs_and_bubbles_follow_martins_drift_flux():
    result = solve(angle_deg=-90, vsl=[1.8, 5.0], vsg=[3.0, 0.5])
    assert pattern_names(result).tolist() == ["intermittent", "dispersed_bubble"]
    bubble_velocity = np.array([4.8 - 0.6 * np.sqrt(9.80665 * 0.051), 0.9 * 5.5])
    np.testing.assert_allclose(
        result.holdup, np.maximum(1 - np.array([3.0, 0.5]) / bubble_velocity, 0.35), rtol=1e-3
    )
