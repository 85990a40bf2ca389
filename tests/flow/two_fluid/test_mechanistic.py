"""The default method: its tie to the transient's drag, its choice of root, and its limits."""

import numpy as np
import pytest
from fluids.friction import Colebrook

import sim
from sim._constants import GRAVITY
from sim.flow.conditions import PATTERNS
from sim.flow.two_fluid.drag import Media, Section, drag

WET_GAS = {"rho_g": 60.0, "rho_l": 700.0, "mu_g": 1.4e-5, "mu_l": 5e-4, "sigma": 0.012}
AIR_WATER = {"rho_g": 1.2, "rho_l": 998.0, "mu_g": 1.8e-5, "mu_l": 1e-3, "sigma": 0.072}


def point(angle, vsl, vsg, diameter=0.3, phases=WET_GAS, roughness=4.5e-5):
    return sim.point(
        "mechanistic",
        diameter=diameter,
        angle_deg=angle,
        roughness=roughness,
        pressure=7e6,
        vsl=vsl,
        vsg=vsg,
        **phases,
    )


def phase_gradients(angle, vsl, vsg, holdup):
    """The pressure loss that each phase's momentum equation asks for."""
    sine, media = np.sin(np.radians(angle)), Media(**WET_GAS)
    section = Section(0.3, sine, np.cos(np.radians(angle)), 4.5e-5)
    found = drag(section, media, holdup, vsg / (1 - holdup), vsl / holdup, vsl + vsg, 1.0, 1.0)
    return found.gas + media.rho_g * GRAVITY * sine, found.liquid + media.rho_l * GRAVITY * sine


@pytest.mark.parametrize("angle", [-90, -20, -1, 0, 1, 20, 90])
def test_it_is_the_steady_state_of_the_transients_drag(angle):
    for vsl, vsg in [(0.002, 3.0), (0.02, 0.5), (0.3, 2.0), (2.0, 0.2), (3.0, 12.0)]:
        found = point(angle, vsl, vsg)
        holdup, loss = float(found.holdup), float(found.dpdx_friction + found.dpdx_gravity)
        below, above = (phase_gradients(angle, vsl, vsg, holdup * scale) for scale in (1 - 1e-5, 1 + 1e-5))
        assert below[0] - below[1] < 0 < above[0] - above[1]
        gas, liquid = phase_gradients(angle, vsl, vsg, holdup)
        assert (1 - holdup) * gas + holdup * liquid == pytest.approx(loss, rel=1e-9)


ONE_ROOT = pytest.mark.xfail(strict=True, raises=AssertionError, reason="only the thin film balances here")


@pytest.mark.parametrize(
    ("angle", "vsl", "vsg"), [(-5, 1.5, 0.03), (1, 5e-4, 2.5), pytest.param(90, 3e-5, 3.0, marks=ONE_ROOT)]
)
def test_it_takes_the_lowest_of_several_roots(angle, vsl, vsg):
    holdups = 1 / (1 + np.exp(-np.linspace(-11, 6, 851)))
    excess = [np.subtract(*phase_gradients(angle, vsl, vsg, holdup)) for holdup in holdups]
    crossings = np.flatnonzero(np.diff(np.sign(excess)))
    assert len(crossings) == 3
    assert holdups[crossings[0]] < point(angle, vsl, vsg).holdup < holdups[crossings[0] + 1]


@pytest.mark.parametrize("angle", [-90, -5, 0, 5, 90])
@pytest.mark.parametrize("steady", [0.3, 3.0])
@pytest.mark.parametrize(("fading", "share"), [("vsl", 5e-6), ("vsg", 2e-3)])
def test_there_is_no_step_as_a_rate_goes_to_zero(fading, share, steady, angle):
    rates = {"vsl": steady, "vsg": steady, fading: np.append(np.geomspace(share * steady, 1e-12, 2000), 0.0)}
    found = point(angle, **rates)
    assert np.abs(np.diff(found.holdup)).max() < 0.02
    assert found.holdup[-2] == pytest.approx(float(fading == "vsg"), abs=1e-9)
    assert found.dpdx[-2] == pytest.approx(float(found.dpdx[-1]), rel=1e-4)


@pytest.mark.parametrize("angle", [0, 5, 90])
def test_holdup_falls_smoothly_through_every_pattern_as_gas_is_added(angle):
    steps = np.diff(point(angle, 0.1, np.geomspace(0.01, 60, 2000), 0.05, AIR_WATER).holdup)
    assert -0.005 < steps.min() <= steps.max() < 0


def test_a_trace_of_gas_leaves_darcy_weisbach():
    factor = Colebrook(700 * 2 * 0.3 / 5e-4, 1.5e-4)
    assert point(0, 2.0, 1e-4).dpdx == pytest.approx(factor * 700 * 4 / 0.6, rel=1e-3)


def test_a_pipe_at_rest_holds_a_static_column():
    assert point(90, 0.0, 0.0).dpdx == pytest.approx(700 * GRAVITY)


def test_a_half_full_laminar_channel_carries_half_of_poiseuilles_flow():
    vsl = 0.5 * 998 * GRAVITY * np.sin(np.radians(5)) * 0.1**2 / (32 * 2.0)
    assert point(-5, vsl, vsl, 0.1, AIR_WATER | {"mu_l": 2.0}).holdup == pytest.approx(0.5, abs=0.005)


def test_vertical_slug_flow_follows_nicklin():
    void = 0.5 / (1.2 * 1.0 + 0.35 * np.sqrt(GRAVITY * 0.05))
    assert point(90, 0.5, 0.5, 0.05, AIR_WATER).holdup == pytest.approx(1 - void, abs=0.01)


def test_a_gas_well_loads_up_near_turners_velocity():
    water = WET_GAS | {"rho_l": 1000.0, "sigma": 0.06}
    turner = 3.7 * (0.06 * GRAVITY * 940) ** 0.25 / np.sqrt(60)
    below, above = point(90, 0.003, turner * np.array([0.6, 1.4]), 0.062, water).holdup
    assert above < 0.02 < 0.08 < below


@pytest.mark.parametrize(
    ("angle", "vsl", "vsg", "seen"),
    [
        (0, 0.01, 0.4, "stratified_smooth"),
        (0, 0.04, 6.3, "stratified_wavy"),
        (0, 1.0, 1.0, "intermittent"),
        (0, 0.1, 40.0, "annular"),
        (0, 6.3, 0.25, "dispersed_bubble"),
        (90, 0.4, 0.04, "bubble"),
        (-10, 0.1, 0.1, "stratified_wavy"),
        (-90, 0.1, 0.1, "annular"),
    ],
)
def test_it_names_the_pattern_that_shoham_saw(angle, vsl, vsg, seen):
    assert PATTERNS[int(point(angle, vsl, vsg, 0.051, AIR_WATER).pattern)] == seen
