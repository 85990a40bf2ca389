"""A gas well above Turner's velocity carries its liquid as film and drops, and holds no column of it."""

import numpy as np
import pytest

import sim
from testbed.fields import link, network, separator, source


def well(rate, method="mechanistic", rise="3000 m"):
    fluid = {
        "model": "black_oil",
        "oil_api": 55,
        "gas_gravity": 0.68,
        "gor": "4000 Sm3/Sm3",
        "water_cut": 0.1,
    }
    heat = {"u_value": "10 W/m2/K", "ambient": ["95 degC", "20 degC"], "method": method}
    tubing = link("well", "BH", "WH", diameter="3.958 in", length="3000 m", rise=rise, **heat)
    nodes = {"BH": source(95.0, gas_rate=f"{rate} Sm3/d"), "WH": separator(100.0)}
    return sim.run(network(nodes, {"tubing": tubing}, fluid))


def bottom(result):
    return 1.0e-5 * result.node_pressure.sel(node="BH").item()


@pytest.mark.parametrize("rise", ["3000 m", "2300 m"])
def test_an_unloaded_well_lies_between_no_slip_and_hagedorn_and_brown(rise):
    found = well(140_000, rise=rise)
    assert found.min_turner_ratio > 1.5
    assert found.holdup.mean() < 0.12
    assert bottom(well(140_000, "homogeneous", rise)) < bottom(found)
    assert bottom(found) < 1.03 * bottom(well(140_000, "hagedorn_brown", rise))


def test_the_lift_curve_is_lowest_near_turners_velocity():
    wells = [well(rate) for rate in range(60_000, 300_000, 20_000)]
    assert 0.9 < min(wells, key=bottom).min_turner_ratio < 2.5
    assert wells[0].holdup.min() > 0.2


def test_a_film_is_lifted_at_turners_velocity_and_in_a_slanted_well_at_belfroids():
    phases = {"rho_g": 105.0, "rho_l": 640.0, "mu_g": 1.7e-5, "mu_l": 3e-4, "sigma": 0.008, "pressure": 1.3e7}
    speeds = np.linspace(0.4, 2.0, 161)

    def lifting(angle):
        flow = {
            "vsg": speeds,
            "vsl": 0.003 * speeds,
            "diameter": 0.1,
            "roughness": 4.5e-5,
            "angle_deg": angle,
        }
        return speeds[np.argmax(sim.point("mechanistic", **flow, **phases).holdup.values < 0.15)]

    turner = 5.46 * (0.008 * 535.0 / 105.0**2) ** 0.25  # without his margin of 20%
    assert turner < lifting(90) < 1.2 * turner
    assert lifting(50) / lifting(90) == pytest.approx(1.35, abs=0.1)


def test_a_low_pressure_well_flows_near_its_rate_with_no_slip():
    def rate(method):
        fluid = {
            "model": "black_oil",
            "oil_api": 55,
            "gas_gravity": 0.65,
            "gor": "5e4 Sm3/Sm3",
            "water_cut": 0.75,
        }
        ipr = {
            "model": "back_pressure",
            "max_rate": "1e5 Sm3/d",
            "exponent": 0.9,
            "reference_pressure": "70 bara",
        }
        feed = {"type": "reservoir", "pressure": "70 bara", "temperature": "90 degC", "ipr": ipr}
        tubing = link("well", "RES", "WH", diameter="2.441 in", length="2500 m", rise="2500 m", method=method)
        case = network({"RES": feed, "WH": separator(20.0)}, {"tubing": tubing}, fluid, thermal="isothermal")
        return sim.run(case).gas_rate.sel(node="RES").item()

    assert rate("mechanistic") == pytest.approx(rate("homogeneous"), rel=0.1)
