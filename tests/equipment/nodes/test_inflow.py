import math

import numpy as np
import pytest
from pydantic import TypeAdapter

import sim
from sim.case.schema.equipment import Ipr
from sim.equipment.nodes.inflow import inflow_rate, pack_inflow
from testbed.fields import AIR_WATER, BAR, DAY, OIL

RESERVOIR, KELVIN = 250 * BAR, 363.15
ROCK = {"permeability": "50 mD", "thickness": "20 m", "drainage_radius": "300 m", "wellbore_radius": "0.1 m"}
CONDUCTANCE = 2 * math.pi * 50 * 9.869233e-16 * 20 / (math.log(3000) - 0.75 + 2)


def point(bara, rate, key="liquid_rate"):
    return {"pressure": f"{bara} bara", key: f"{rate} Sm3/d"}


# Each relation, a flowing pressure in bara, and the Sm3/d that its formula gives there.
RELATIONS = {
    "pi": ({"index": "20 Sm3/d/bar"}, 200, "liquid_rate", 1000.0),
    "vogel": ({"max_rate": "1000 Sm3/d"}, 125, "liquid_rate", 700.0),
    "composite": ({"index": "9 Sm3/d/bar", "bubble_point": "150 bara"}, 75, "liquid_rate", 900 + 750 * 0.7),
    "fetkovich": ({"max_rate": "1000 Sm3/d", "exponent": 0.5}, 150, "liquid_rate", 800.0),
    "back_pressure": (
        {"coefficient": "30 Sm3/d", "pressure_unit": "bar", "exponent": 0.5},
        150,
        "gas_rate",
        6000.0,
    ),
    "forchheimer": ({"a": "0.2 bar2/(Sm3/d)", "b": "2e-6 bar2/(Sm3/d)2"}, 150, "gas_rate", 1.0e5),
    "table": ({"points": [point(200, 500), point(100, 1100)]}, 150, "liquid_rate", 800.0),
}


def curve(ipr, fluid=OIL, key="liquid_rate", reservoir=RESERVOIR):
    """The relation as a function from bara to Sm3/d."""
    fluid = sim.load_fluid(fluid)
    inflow = pack_inflow(TypeAdapter(Ipr).validate_python(ipr), reservoir, KELVIN, fluid)
    return lambda bara: inflow_rate(inflow, reservoir, bara * BAR) / sum(fluid.flows(**{key: 1.0})) * DAY


@pytest.mark.parametrize("model", RELATIONS)
def test_each_relation_gives_its_formula_and_falls_through_zero(model):
    keys, pressure, key, expected = RELATIONS[model]
    rate = curve({"model": model} | keys, key=key)
    assert rate(pressure) == pytest.approx(expected, rel=1e-6)
    assert rate(250) == 0.0
    assert np.all(np.diff([rate(bara) for bara in np.linspace(-10, 400, 200)]) < 0.0)


@pytest.mark.parametrize(
    "model", ["pi", "vogel", "composite", "fetkovich", "back_pressure", "darcy", "table"]
)
def test_a_fitted_relation_passes_through_its_test(model):
    points = {"points": [point(200, 500), point(100, 1100)]} if model == "table" else {}
    rate = curve({"model": model, "test": point(120, 640, "oil_rate"), **points})
    assert rate(120) == pytest.approx(640 / 0.8)


@pytest.mark.parametrize("model", ["fetkovich", "back_pressure", "forchheimer"])
def test_several_tests_recover_both_coefficients(model):
    keys, _, key, _ = RELATIONS[model]
    true = curve({"model": model} | keys, key=key)
    fitted = curve({"model": model, "tests": [point(p, true(p), key) for p in (240, 220, 190)]}, key=key)
    assert fitted(30) == pytest.approx(true(30), rel=1e-6)


def test_depletion_keeps_the_index_that_was_tested():
    ipr = {"model": "pi", "test": point(200, 1000), "reference_pressure": "250 bara"}
    assert curve(ipr, reservoir=180 * BAR)(170) == pytest.approx(200.0)


def test_composite_bends_at_the_fluids_own_bubble_point():
    pressures = np.arange(100.0, 250.0, 0.5)
    gas = sim.load_fluid(OIL).at(pressures * BAR, KELVIN).gas_mass_fraction.values
    bubble = pressures[gas > 0].max()
    rate = curve({"model": "composite", "index": "1 Sm3/d/bar"})
    assert rate(0) == pytest.approx(250 - bubble + bubble / 1.8, rel=5e-3)


def test_darcy_for_a_liquid():
    rate = curve({"model": "darcy", "skin": 2, **ROCK}, AIR_WATER | {"gor": "0 Sm3/Sm3"})
    assert rate(240) == pytest.approx(CONDUCTANCE * 10 * BAR / 1.0e-3 * DAY, rel=0.02)


def test_darcy_for_an_ideal_gas_is_the_squared_pressure_law():
    rate = curve({"model": "darcy", "skin": 2, **ROCK}, AIR_WATER | {"gor": "1e9 Sm3/Sm3"}, "gas_rate")
    expected = CONDUCTANCE * (250**2 - 100**2) * BAR**2 / (2 * 1.8e-5) * 288.15 / (101325 * KELVIN)
    assert rate(100) == pytest.approx(expected * DAY, rel=1e-3)


@pytest.mark.parametrize(
    ("ipr", "message"),
    [
        ({"model": "pi"}, "give index"),
        ({"model": "pi", "index": "1 Sm3/d/bar", "test": point(200, 10)}, "remove one"),
        ({"model": "pi", "test": point(250, 10)}, "below the reservoir"),
        ({"model": "forchheimer", "test": point(200, 1e5, "gas_rate")}, "two rates"),
        ({"model": "fetkovich", "tests": [point(240, 10), point(200, 1000)]}, "exponent of"),
        ({"model": "back_pressure", "coefficient": "1 Mscf/d"}, "pressure_unit"),
        ({"model": "table", "points": [point(200, 500), point(100, 400)]}, "must fall"),
        ({"model": "darcy", "skin": -9, **ROCK}, "skin"),
    ],
)
def test_a_relation_that_cannot_be_right_is_refused(ipr, message):
    with pytest.raises(ValueError, match=message):
        curve(ipr)
