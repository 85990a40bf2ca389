import itertools

import numpy as np
import pytest

import sim
from sim.fluid.models.black_oil.natural_gas import NaturalGas, hall_yarborough
from sim.fluid.table.sampling import state_from_table
from sim.fluid.water import free_water
from sim.units.convert import to_si
from tests.support.fluids import METHANE, OIL, assert_usable

SCF_PER_STB = 5.6146


def oil(**changes):
    return sim.load_fluid(OIL | changes)


def test_standings_own_chart_example():
    # 350 scf/stb, gas gravity 0.75, 30 API and 200 degF read 1930 psia and 1.22 on his charts.
    fluid, temperature = oil(oil_api=30, gas_gravity=0.75, gor="350 scf/stb"), to_si(200, "degF")
    bubble = float(fluid.at(1e7, temperature).bubble_point)
    assert bubble == pytest.approx(to_si(1930, "psia"), rel=0.025)
    assert fluid.at(bubble, temperature).oil_volume_factor == pytest.approx(1.22, rel=0.01)


def test_vasquez_beggs_by_hand():
    state = oil(correlation="vasquez_beggs").at(to_si(1500, "psia"), to_si(160, "degF"))
    # 0.0178 x 0.7 x 1500^1.187 x exp(23.931 x 32 / 619.67) = 252.5 scf/stb
    assert state.solution_gor * SCF_PER_STB == pytest.approx(252.5, rel=0.002)
    assert state.oil_volume_factor == pytest.approx(1.1698, rel=0.002)


def test_beggs_and_robinsons_own_example():
    # 22 API at 137 degF: 17.44 cP dead, and 8.24 cP with 90 scf/stb.
    temperature = to_si(137, "degF")
    assert oil(oil_api=22, gor="0 scf/stb").at(101325, temperature).oil_viscosity == pytest.approx(
        17.44e-3, rel=0.01
    )
    live = oil(oil_api=22, gor="90 scf/stb")
    assert live.at(live.at(1e6, temperature).bubble_point, temperature).oil_viscosity == pytest.approx(
        8.24e-3, rel=0.01
    )


def test_cold_oil_thickens_without_blowing_up():
    viscosity = oil(gor="0 Sm3/Sm3").at(101325, [294.0, 277.0, 255.0]).oil_viscosity.values
    assert 1.5 < viscosity[1] / viscosity[0] < 4
    assert 1.5 < viscosity[2] / viscosity[1] < 10


@pytest.mark.parametrize(
    ("pressure", "temperature", "z"), [(2, 1.5, 0.823), (5, 1.5, 0.81), (10, 2.0, 1.14), (3, 1.3, 0.625)]
)
def test_z_follows_the_standing_katz_chart(pressure, temperature, z):
    assert hall_yarborough(np.array(float(pressure)), np.array(temperature))[0] == pytest.approx(z, rel=0.01)


def test_the_departure_is_that_of_the_z_factor():
    pressure = np.linspace(1e-6, 6.0, 3001)
    slope = (
        hall_yarborough(pressure, np.array(1.4001))[0] - hall_yarborough(pressure, np.array(1.3999))[0]
    ) / 2e-4
    integral = -1.4 * np.trapezoid(slope / pressure, pressure)
    assert hall_yarborough(np.array(6.0), np.array(1.4))[1] == pytest.approx(integral, rel=1e-3)


def test_methane_against_its_reference_equation():
    # Setzmann and Wagner at 50 bar and 300 K: 34.97 kg/m3, 2.57 kJ/kg/K, 0.38 K/bar and 12.2 uPa s.
    state = sim.load_fluid(METHANE).at([50e5, 50.1e5, 50e5], [300.0, 300.0, 300.1])
    enthalpy = state.enthalpy.values
    assert state.gas_density[0] == pytest.approx(34.97, rel=0.01)
    assert (enthalpy[2] - enthalpy[0]) / 0.1 == pytest.approx(2570, rel=0.02)
    assert (enthalpy[0] - enthalpy[1]) / (enthalpy[2] - enthalpy[0]) == pytest.approx(0.38, rel=0.05)
    assert state.gas_viscosity[0] == pytest.approx(12.2e-6, rel=0.05)


def test_sour_gas_agrees_with_the_equation_of_state():
    known = sim.load_fluid(
        {"model": "compositional", "composition": {"C1": 70, "C2": 5, "CO2": 10, "H2S": 13, "N2": 2}}
    )
    sour = NaturalGas(known.gas_gravity, co2=0.1, h2s=0.13, n2=0.02).state(np.array(150e5), np.array(350.0))
    assert sour.density == pytest.approx(float(known.at(150e5, 350.0).gas_density), rel=0.03)


def test_water_against_the_steam_tables():
    water = free_water(np.array(101325.0), np.array([277.15, 353.15]), 999.1, np.array(1.0))
    assert water.water_density == pytest.approx([999.97, 971.8], rel=2e-4)
    assert water.water_viscosity == pytest.approx([1.567e-3, 0.3545e-3], rel=0.02)
    assert water.water_tension == pytest.approx([0.0751, 0.0627], rel=0.05)


@pytest.mark.parametrize("correlation", ["standing", "vasquez_beggs"])
def test_standard_conditions_give_back_the_description(correlation):
    state = oil(correlation=correlation).at(101325.0, 288.15)
    assert state.solution_gor == 0
    assert state.oil_volume_factor == pytest.approx(1, abs=1e-9)
    assert state.oil_density == pytest.approx(999.016 * 141.5 / 163.5)
    assert state.enthalpy == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("api", "gravity", "correlation"),
    list(itertools.product((6, 32, 90), (0.55, 1.24, 1.8), ("standing", "vasquez_beggs"))),
)
def test_tables_are_sound_over_the_whole_grid(api, gravity, correlation):
    table = oil(oil_api=api, gas_gravity=gravity, correlation=correlation).table
    assert_usable(table)
    assert np.diff(table["gas_density"], axis=0).min() > 0
    assert np.diff(table["gas_fraction"], axis=0).max() < 0
    assert (table["oil_density"] > table["gas_density"]).all()


@pytest.mark.parametrize("gor", [0, 30, 120, 1500])
def test_the_table_gives_the_model_above_and_below_the_bubble_point(gor):
    fluid, random = oil(gor=f"{gor} Sm3/Sm3", water_cut=0.3), np.random.default_rng(1)
    pressure, temperature = random.uniform(2e5, 500e5, 500), random.uniform(297, 420, 500)
    exact = fluid.kind.state(pressure, temperature, fluid.stream)
    read = state_from_table(fluid.table, pressure, temperature, fluid.stream)
    assert read.gas_mass_fraction == pytest.approx(exact.gas_mass_fraction, abs=2e-4)
    assert read.oil_density == pytest.approx(exact.oil_density, rel=1e-3)
    assert read.gas_density == pytest.approx(exact.gas_density, rel=2e-3)
    assert read.oil_viscosity == pytest.approx(exact.oil_viscosity, rel=0.03)
    assert read.enthalpy == pytest.approx(exact.enthalpy, abs=200)


def test_oils_that_differ_in_gor_and_water_cut_share_a_table():
    assert oil().table is oil(gor="10 Sm3/Sm3", water_cut=0.5).table


def test_tuning_passes_through_the_measurements():
    measured = {
        "temperature": "90 degC",
        "bubble_point": "180 bara",
        "volume_factor": 1.45,
        "viscosity": "1.1 cP",
    }
    fluid = oil(tuning=measured)
    state = fluid.at(180e5, 363.15)
    assert [state.bubble_point, state.oil_volume_factor, state.oil_viscosity] == pytest.approx(
        [180e5, 1.45, 1.1e-3]
    )
    assert fluid.at(101325.0, 288.15).oil_volume_factor == pytest.approx(1)
    assert_usable(fluid.table)


def test_tuning_refuses_a_measurement_that_does_not_fit_the_oil():
    with pytest.raises(sim.CaseError, match=r"tuning\.bubble_point"):
        oil(tuning={"temperature": "90 degC", "bubble_point": "18 bara"})


def test_an_ordinary_subsea_line_draws_no_warning():
    assert oil(water_cut=0.2).range_warnings([250e5, 60e5, 30e5], [363.0, 300.0, 279.0]) == []


@pytest.mark.parametrize(
    ("changes", "pressure", "temperature", "words"),
    [
        ({"oil_api": 12}, 50e5, 350, "12 API"),
        ({"gor": "900 Sm3/Sm3"}, 500e5, 350, "dissolved gas"),
        ({}, 50e5, 440, "167 degC"),
        ({"oil_api": 20}, 20e5, 277, "viscosity is extrapolated"),
        ({"gas_gravity": 1.3, "gor": "900 Sm3/Sm3"}, 50e5, 300, "condensing"),
        ({"water_cut": 0.1}, 50e5, 260, "ice"),
    ],
)
def test_leaving_a_range_is_reported(changes, pressure, temperature, words):
    assert words in oil(**changes).at(pressure, temperature).warnings
