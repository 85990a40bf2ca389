import numpy as np
import pytest

from testbed.validation import classics


def test_the_water_faucet_converges_on_the_exact_jet():
    coarse, fine = (np.abs(np.subtract(*classics.water_faucet(cells))) for cells in (60, 240))
    assert fine[:80].max() < 0.003  # the first 4 m, well behind the front
    assert fine.mean() < 0.01
    assert fine.mean() < 0.6 * coarse.mean()


def test_phases_separate_in_free_fall_and_come_to_rest_apart():
    computed, exact = classics.phase_separation()
    assert np.abs(computed - exact).mean() < 0.01
    assert computed[150:] == pytest.approx(exact[150:], abs=0.01)


@pytest.mark.parametrize("problem", [classics.manometer, classics.line_pack, classics.lumped_cooldown])
def test_against_the_closed_form(problem):
    computed, exact = problem()
    assert computed == pytest.approx(exact, rel=0.01)
