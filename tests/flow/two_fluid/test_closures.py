"""The transient's drag: its limits, its symmetry, and the conditioning of the system that it makes."""

import numpy as np
import pytest
from fluids.friction import Colebrook

from sim._constants import GRAVITY
from sim.flow.two_fluid.drag import Media, Section, drag
from sim.flow.two_fluid.terms import flat_interface

MEDIA = Media(rho_g=40.0, rho_l=800.0, mu_g=1.5e-5, mu_l=2.0e-3, sigma=0.02)


def pipe(angle_deg, diameter=0.1):
    angle = np.radians(angle_deg)
    return Section(diameter, np.sin(angle), np.cos(angle), 4.5e-5)


def random_states(count):
    """Arguments of `drag`, from rest to counter-current flow, with phases that vanish."""
    random = np.random.default_rng(7)
    for _ in range(count):
        diameter, rho_g, mu_l = np.exp(random.uniform(np.log([0.025, 1, 2e-4]), np.log([1, 250, 0.5])))
        section = pipe(random.choice([random.uniform(-90, 90), random.normal(0, 2)]), diameter)
        holdup = random.choice(
            [random.random(), 10 ** random.uniform(-8, -1), 0.0, 1.0], p=[0.6, 0.2, 0.1, 0.1]
        )
        u_gas, u_liquid = random.normal(size=2) * 10 ** random.uniform(-3, 1, 2)
        flux = (1 - holdup) * u_gas + holdup * u_liquid
        presences = float(holdup < 1), float(holdup > 0)
        yield section, MEDIA._replace(rho_g=rho_g, mu_l=mu_l), holdup, u_gas, u_liquid, flux, *presences


@pytest.mark.parametrize("angle", [-90, -3, 0, 3, 90])
@pytest.mark.parametrize("reynolds", [10, 1500, 1e4, 1e6])
@pytest.mark.parametrize("phase", ["gas", "liquid"])
def test_a_phase_alone_feels_darcy_weisbach(phase, reynolds, angle):
    holdup = float(phase == "liquid")
    density, viscosity = (MEDIA.rho_l, MEDIA.mu_l) if holdup else (MEDIA.rho_g, MEDIA.mu_g)
    speed = reynolds * viscosity / (density * 0.1)
    factor = 64 / reynolds if reynolds < 2000 else Colebrook(reynolds, 4.5e-4)
    found = drag(pipe(angle), MEDIA, holdup, speed, speed, speed, 1 - holdup, holdup)
    assert getattr(found, phase) == pytest.approx(factor * density * speed**2 / 0.2, rel=1e-3)


def test_reversing_the_axis_reverses_the_drag():
    for section, media, holdup, u_gas, u_liquid, flux, *presences in random_states(300):
        ahead = drag(section, media, holdup, u_gas, u_liquid, flux, *presences)
        back = drag(section._replace(sine=-section.sine), media, holdup, -u_gas, -u_liquid, -flux, *presences)
        assert (-back.gas, -back.liquid, *back[2:]) == pytest.approx(tuple(ahead), rel=1e-9)


def test_the_face_system_is_solvable_at_any_time_step():
    """Inertia adds to the diagonal, so a positive diagonal and determinant keep the system regular."""
    for state in random_states(3000):
        found = drag(*state)
        assert np.isfinite(found).all()
        assert min(found.gas_by_gas, found.liquid_by_liquid) > 0, state
        assert found.gas_by_gas * found.liquid_by_liquid > found.gas_by_liquid * found.liquid_by_gas, state
        assert min(found.level, found.interface) >= 0


@pytest.mark.parametrize("holdup", [0.0, 0.01, 0.3, 0.7, 1.0])
def test_nothing_drags_at_rest(holdup):
    assert drag(pipe(10), MEDIA, holdup, 0.0, 0.0, 0.0, 1.0, 1.0)[:2] == (0.0, 0.0)


@pytest.mark.parametrize("holdup", [0.02, 0.2, 0.7])
def test_the_derivatives_match_differences(holdup):
    def at(u_gas, u_liquid):
        return drag(pipe(2), MEDIA, holdup, u_gas, u_liquid, 3.0, 1.0, 1.0)

    here, faster_gas, faster_liquid = at(5.0, 1.0), at(5.0 + 1e-6, 1.0), at(5.0, 1.0 + 1e-6)
    assert here.gas_by_gas == pytest.approx((faster_gas.gas - here.gas) / 1e-6, rel=0.1)
    assert here.liquid_by_liquid == pytest.approx((faster_liquid.liquid - here.liquid) / 1e-6, rel=0.1)


def test_the_wall_does_not_drive_a_gust_that_the_liquid_has_yet_to_follow():
    """The drop share of gas at 130 m/s is far above what liquid at 70% of that speed can hold."""
    found = drag(pipe(0, 0.2), MEDIA, 5.0e-4, 130.0, 90.0, 130.0, 1.0, 1.0)
    assert (1.0 - 5.0e-4) * found.gas + 5.0e-4 * found.liquid > 0.0


def test_a_long_bubble_rises_through_still_water_at_dumitrescus_speed():
    water = Media(1.2, 998.0, 1.8e-5, 1e-3, 0.072)
    speed = 0.351 * np.sqrt(GRAVITY * 0.05)
    found = drag(pipe(90, 0.05), water, 0.5, speed, -speed, 0.0, 1.0, 1.0)
    assert found.gas - found.liquid == pytest.approx((998.0 - 1.2) * GRAVITY, rel=0.02)


def test_the_level_term_is_the_weight_of_a_change_in_depth():
    """In a half-full pipe the depth changes by area over width, pi D / 4, for each unit of holdup."""
    found = drag(pipe(0), MEDIA, 0.5, 0.0, 0.0, 0.0, 1.0, 1.0)
    assert found.level == pytest.approx(760 * GRAVITY * np.pi * 0.1 / 4)


@pytest.mark.parametrize("angle", np.linspace(0.01, np.pi - 0.01, 9))
def test_the_flat_interface_is_a_chord_of_the_circle(angle):
    wetted, width = flat_interface((angle - np.sin(angle) * np.cos(angle)) / np.pi)
    assert (np.pi * wetted, width) == pytest.approx((angle, np.sin(angle)), abs=0.002)
