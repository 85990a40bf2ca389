import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import sim
from sim.case.schema.equipment import Valve
from sim.equipment.dispatch import DEVICE
from sim.equipment.links.choke_flow import choke_flow, choke_warnings, pack_choke
from sim.fluid.flash import enthalpy_at
from sim.fluid.stream import Stream, lone_mixture
from testbed.fields import AIR_WATER, BAR, DAY, OIL, link

PSI, AIR_CONSTANT, KELVIN = 6894.757, 287.055, 300.0
INCH_BEAN = 0.25 * math.pi * 0.0254**2
IDEAL, LIVE_OIL = sim.load_fluid(AIR_WATER), sim.load_fluid(OIL)
MODELS = ["perkins", "sachdeva", "gilbert", "ros", "baxendell", "achong"]


def valve(**keys):
    return Valve.model_validate(link("choke", "A", "B", **keys))


def flow(fluid, upstream, downstream, light, water=0.0, **keys):
    spec = valve(**keys)
    choke, stream = np.zeros(1, DEVICE)[0], lone_mixture(fluid.table, Stream(light, water).makeup)
    pack_choke(choke, spec, fluid, 0.1)
    return choke_flow(choke, spec.opening, stream, upstream, downstream, KELVIN)


def largest_jump(function, points, values):
    """What is left of the largest step after halving it 25 times, each time keeping the larger half."""
    at = np.argmax(np.diff(values))
    low, high = (points[at], values[at]), (points[at + 1], values[at + 1])
    for _ in range(25):
        middle = 0.5 * (low[0] + high[0])
        value = function(middle)
        low, high = (low, (middle, value)) if value - low[1] > high[1] - value else ((middle, value), high)
    return high[1] - low[1]


def heat_capacity(light):
    return enthalpy_at(IDEAL.table, 50 * BAR, KELVIN, Stream(light, 0.0).makeup).per_kelvin


def test_water_through_a_cv_meets_its_definition():
    gallons_a_minute = flow(IDEAL, 2 * BAR + PSI, 2 * BAR, 0.0, cv=40) / 999.0 / 3.785411784e-3 * 60.0
    assert gallons_a_minute == pytest.approx(40.0, rel=1e-3)


def test_area_is_linear_in_opening_and_defaults_to_the_bore():
    state = (IDEAL, 50 * BAR, 40 * BAR, 0.1)
    assert flow(*state, opening=0.25) == pytest.approx(flow(*state, diameter="50 mm"))
    assert flow(*state, opening=0) == 0.0
    assert flow(*state, diameter="32/64 in") == pytest.approx(flow(*state, diameter="12.7 mm"))


@pytest.mark.parametrize("model", ["perkins", "sachdeva"])
@pytest.mark.parametrize("ratio", [0.99, 0.8, 0.6, 0.3, 0.02])
def test_gas_follows_the_isentropic_nozzle(model, ratio):
    k = heat_capacity(1.0) / (heat_capacity(1.0) - AIR_CONSTANT)
    throat = max(ratio, (2 / (k + 1)) ** (k / (k - 1)))
    flux = (
        50
        * BAR
        * math.sqrt(2 * k / (k - 1) / AIR_CONSTANT / KELVIN * (throat ** (2 / k) - throat ** (1 + 1 / k)))
    )
    keys = {"diameter": "1 in", "model": model, "discharge_coefficient": 1}
    assert flow(IDEAL, 50 * BAR, 50 * BAR * ratio, 1.0, **keys) == pytest.approx(flux * INCH_BEAN, rel=1e-3)


@pytest.mark.parametrize("gas", [0.002, 0.05, 0.5])
def test_critical_mixture_flux_is_the_greatest_that_the_energy_integral_allows(gas):
    n = heat_capacity(gas) / (heat_capacity(gas) - gas * AIR_CONSTANT)
    pressure = np.linspace(50 * BAR, BAR, 20001)
    volume = (1 - gas) / 999.0 + gas * AIR_CONSTANT * KELVIN / (50 * BAR) * (50 * BAR / pressure) ** (1 / n)
    flux = np.sqrt(2 * cumulative_trapezoid(volume, -pressure, initial=0)) / volume
    found = flow(IDEAL, 50 * BAR, BAR, gas, diameter="1 in")
    assert found == pytest.approx(0.826 * INCH_BEAN * flux.max(), rel=3e-3)


def test_gilbert_gives_his_formula():
    fluid = OIL | {"gor": "600 scf/stb", "water_cut": 0}
    oil = sim.load_fluid(fluid)
    found = flow(oil, 800 * PSI, 100 * PSI, *oil.stream, diameter="24/64 in", model="gilbert")
    barrels = found / sum(oil.flows(oil_rate=1.0)) * DAY / 0.158987
    assert barrels == pytest.approx(800 * 24**1.89 / (10 * 600**0.546), rel=1e-3)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("light", "water"), [(0, 0), (0, 1), (0.003, 0.2), (0.1, 0.2), (0.95, 0), (1, 0)])
def test_rate_is_continuous_and_rises_with_the_drop(model, light, water):
    keys = {"diameter": "1 in", "model": model}
    roots = np.linspace(0.0, 1.0, 30)

    def by_outlet(root):
        return flow(LIVE_OIL, 80 * BAR, (80 - 79 * root**2) * BAR, light, water, **keys)

    def by_inlet(root):
        return flow(LIVE_OIL, (20 + 280 * root**2) * BAR, 20 * BAR, light, water, **keys)

    for rate, least_rise in ((by_outlet, -1e-9), (by_inlet, 1e-3)):
        rates = np.array([rate(root) for root in roots])
        assert rates[0] == 0.0
        assert np.diff(rates).min() > least_rise * rates[-1]
        assert largest_jump(rate, roots, rates) < 1e-5 * rates[-1]
    if light >= 0.1:
        assert by_outlet(0.9) == pytest.approx(by_outlet(1.0), rel=1e-9)


def test_a_formula_outside_its_range_warns():
    oil = LIVE_OIL
    assert choke_warnings(valve(model="ros"), oil, 80 * BAR, 20 * BAR, oil.stream.makeup) == []
    assert "subcritical" in choke_warnings(valve(model="ros"), oil, 80 * BAR, 70 * BAR, oil.stream.makeup)[0]
    assert (
        "scf/stb" in choke_warnings(valve(model="ros"), oil, 80 * BAR, 20 * BAR, Stream(1.0, 0.0).makeup)[0]
    )


@pytest.mark.parametrize(
    "keys", [{"diameter": "1 in"}, {"discharge_coefficient": 0.8}, {"model": "gilbert"}], ids=str
)
def test_a_key_that_a_cv_would_override_is_refused(keys):
    with pytest.raises(ValueError, match="cv"):
        valve(cv=10, **keys)
