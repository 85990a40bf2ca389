import numpy as np
import pytest

import sim
from sim.fluid.hydrates import depression, hydrate_temperature, inhibitor_dose
from sim.units.convert import to_si
from testbed.validation.fluids import compositional, hydrate_points
from tests.support.fluids import AIR_WATER, OIL


@pytest.mark.parametrize(
    ("gas", "pressure", "kelvin"),
    [
        ("C1", 25.63e5, 272.9),
        ("C2", 33.9e5, 287.8),
        ("C3", 5.56e5, 278.8),
        ("CO2", 12.56e5, 273.1),
        ("H2S", 22.39e5, 302.7),
    ],
)
def test_quadruple_points(gas, pressure, kelvin):
    assert hydrate_temperature(compositional(composition={gas: 1}), pressure) == pytest.approx(
        kelvin, abs=0.7
    )


@pytest.mark.parametrize(
    ("gravity", "psia", "fahrenheit"), [(0.6, 485, 52), (0.6, 1000, 61), (0.7, 1000, 65), (0.8, 1000, 67)]
)
def test_katzs_gravity_chart(gravity, psia, fahrenheit):
    predicted = hydrate_temperature(sim.load_fluid(OIL | {"gas_gravity": gravity}), to_si(psia, "psia"))
    assert predicted == pytest.approx(to_si(fahrenheit, "degF"), abs=1.0)


def test_measured_equilibria(shared_data):
    points = hydrate_points(shared_data)
    errors = np.abs([row["by_composition"] - row["T_K"] for row in points])
    fresh = np.array([row["inhibitor"] == "none" for row in points])
    assert errors[fresh].mean() < 0.6
    assert errors[~fresh].mean() < 1.5


@pytest.mark.parametrize(
    "fluid", [AIR_WATER, OIL | {"gor": "0 Sm3/Sm3"}, {"model": "compositional", "composition": {"C10": 1}}]
)
def test_no_hydrate_without_a_former(fluid):
    assert np.isnan(hydrate_temperature(sim.load_fluid(fluid), [1e6, 1e7])).all()


@pytest.mark.parametrize(("inhibitor", "grams"), [("methanol", 32.04), ("meg", 62.07)])
def test_a_small_dose_is_hammerschmidts(inhibitor, grams):
    assert inhibitor_dose(1297 * 0.05 / (grams * 0.95), inhibitor) == pytest.approx(0.05, rel=0.02)
    assert inhibitor_dose(depression(0.4, inhibitor), inhibitor) == pytest.approx(0.4)
    assert inhibitor_dose([-3.0, np.nan], inhibitor).tolist() == [0, 0]
