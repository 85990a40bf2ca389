import chemicals
import numpy as np
import pytest
from chemicals.heat_capacity import Cp_data_Poling

import sim
from sim.case.schema.fluids import COMPONENT_NAMES, PseudoComponent
from sim.fluid.models.compositional.components import LIBRARY
from sim.fluid.models.compositional.envelope import critical_temperature
from sim.fluid.models.compositional.petroleum_fractions import characterise
from testbed.validation.fluids import (
    MIXTURES,
    PEER_FLASHES,
    RICH_GAS,
    akashah,
    compositional,
    plain_flash,
    table_errors,
)
from tests.support.fluids import assert_usable, drops, line

NEAR_PURE = [{"C1": 1}, {"CO2": 1}, {"CO2": 96, "N2": 4}, {"H2": 1}, {"C10": 1}]
CAS = (
    "7727-37-9 124-38-9 7783-06-4 1333-74-0 7440-59-7 7782-44-7 7440-37-1 74-82-8 74-84-0 74-98-6 75-28-5 "
    "106-97-8 78-78-4 109-66-0 110-54-3 142-82-5 111-65-9 111-84-2 124-18-5"
)


def test_the_library_holds_the_constants_of_chemicals():
    assert list(LIBRARY) == list(COMPONENT_NAMES)
    for own, cas in zip(LIBRARY.values(), CAS.split(), strict=True):
        theirs = [chemicals.Tc(cas), chemicals.Pc(cas), chemicals.omega(cas), chemicals.Vc(cas)]
        assert own[2:6] == pytest.approx(theirs, rel=1e-3)
        assert own.heat_capacity == pytest.approx(
            [Cp_data_Poling.loc[cas, f"a{i}"] for i in range(5)], rel=1e-6, abs=0
        )


@pytest.mark.parametrize(("psia", "fahrenheit", "peers"), PEER_FLASHES)
def test_the_flash_agrees_with_thermo_and_neqsim(psia, fahrenheit, peers):
    assert plain_flash(psia, fahrenheit) == pytest.approx(peers, rel=0.002)


@pytest.mark.parametrize("name", MIXTURES)
def test_a_split_balances_and_each_phase_is_on_its_own_boundary(name):
    mixture, random = compositional(**MIXTURES[name]).kind.mixture, np.random.default_rng(2)
    pressure, temperature = random.uniform(1e5, 200e5, 400), random.uniform(210, 400, 400)
    split = mixture.flash(pressure, temperature)
    gas = split.gas_moles[:, None]
    whole = gas * split.gas.fractions + (1 - gas) * split.liquid.fractions
    assert np.abs(whole - mixture.fractions).max() < 1e-9
    mixed = np.flatnonzero((split.gas_moles > 0) & (split.gas_moles < 1))[:8]
    assert mixed.size
    for i in mixed:
        for phase in (split.gas, split.liquid):
            alone = type(mixture)(mixture.components, tuple(phase.fractions[i]), mixture.eos)
            assert alone.flash(pressure[i], temperature[i]).fugacity[0] == pytest.approx(
                split.fugacity[i], rel=1e-5
            )


@pytest.mark.parametrize("eos", ["srk", "pr"])
def test_enthalpy_and_volume_obey_maxwells_relation_in_two_phases(eos):
    state = compositional(composition=RICH_GAS, eos=eos).at(
        [60e5, 60e5, 59.99e5, 60.01e5], [299.99, 300.01, 300, 300]
    )
    gas, enthalpy = state.gas_mass_fraction.values, state.enthalpy.values
    volume = gas / state.gas_density.values + (1 - gas) / state.liquid_density.values
    expected = volume[:2].mean() - 300 * (volume[1] - volume[0]) / 0.02
    assert (enthalpy[3] - enthalpy[2]) / 2e3 == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("eos", ["srk", "pr"])
def test_pure_fluids_against_measurements(eos):
    propane = compositional(composition={"propane": 1}, eos=eos).phase_envelope()
    boiling = propane.where(propane.bubble, drop=True).sortby("temperature")
    assert np.interp(300, boiling.temperature, boiling.pressure) == pytest.approx(9.98e5, rel=0.015)
    heptane = compositional(composition={"n-heptane": 1}, eos=eos).at(101325, 298.15)
    assert heptane.gas_mass_fraction == 0
    assert heptane.liquid_density == pytest.approx(679.6, rel=0.005)
    assert heptane.liquid_viscosity == pytest.approx(0.39e-3, rel=0.25)
    methane = compositional(composition={"methane": 1}, eos=eos).at(100e5, 300)
    assert methane.gas_density == pytest.approx(75.2, rel=0.025)
    assert methane.gas_viscosity == pytest.approx(13.9e-6, rel=0.05)


def test_the_tension_of_heptane_under_nitrogen():
    state = compositional(composition={"C7": 50, "N2": 50}).at(101325, 293.15)
    assert state.surface_tension == pytest.approx(0.0201, rel=0.08)


@pytest.mark.parametrize("given", [{"boiling_point": "447.3 K"}, {"molar_mass": "142.3 g/mol"}])
def test_a_fraction_like_decane_gets_its_constants(given):
    fraction, decane = characterise("x", PseudoComponent(specific_gravity=0.734, **given)), LIBRARY["nC10"]
    assert fraction.critical_temperature == pytest.approx(decane.critical_temperature, rel=0.03)
    assert fraction[1:7] == pytest.approx(decane[1:7], rel=0.12)
    assert fraction.ideal_enthalpy(np.array(400.0)) / fraction.molar_mass == pytest.approx(
        decane.ideal_enthalpy(np.array(400.0)) / decane.molar_mass, rel=0.04
    )


def test_an_impossible_fraction_is_refused():
    with pytest.raises(sim.CaseError, match="Watson"):
        compositional(
            composition={"x": 1}, pseudo_components={"x": {"specific_gravity": 0.6, "boiling_point": "900 K"}}
        )


def test_interaction_coefficients_can_be_given():
    def gas(**keys):
        return float(compositional(composition={"CO2": 50, "C7": 50}, **keys).at(20e5, 300).gas_mass_fraction)

    assert gas() > gas(kij="zero")
    assert gas(kij="zero", kij_pairs=[["heptane", "CO2", 0.15]]) == gas()


def test_the_envelope_separates_one_phase_from_two():
    fluid = compositional(composition=RICH_GAS)
    envelope = fluid.phase_envelope()
    top = envelope.isel(point=slice(int(np.argmax(envelope.temperature.values)) + 5, None))
    inside, outside = (
        fluid.at(top.pressure * factor, top.temperature).gas_mass_fraction.values for factor in (0.999, 1.001)
    )
    assert ((inside > 0) & (inside < 1)).all()
    assert (outside == ~top.bubble.values).all()


def test_the_critical_point_of_methane_with_butane():
    # Sage, Hicks and Lacey (1940) found 72.4% methane critical at 100 degF.
    mixture = compositional(composition={"C1": 72.4, "C4": 27.6}, eos="pr").kind.mixture
    assert critical_temperature(mixture) == pytest.approx(310.9, abs=15)


@pytest.mark.parametrize("keys", [*MIXTURES.values(), *({"composition": each} for each in NEAR_PURE)])
def test_tables_are_sound_over_the_whole_grid(keys):
    table = compositional(**keys).table
    assert_usable(table)
    assert (table["oil_density"] > table["gas_density"]).all()
    assert np.diff(table["gas_density"], axis=0).min() >= 0


@pytest.mark.parametrize("name", MIXTURES)
def test_the_table_gives_the_flash(name):
    errors, critical = table_errors(name)
    assert errors["Mixture density"][~critical].max() < 0.01
    assert np.percentile(np.max(list(errors.values()), axis=0)[~critical], 99) < 0.01


def test_a_near_pure_fluid_warns_where_it_boils():
    fluid = compositional(composition={"CO2": 1})
    assert "changes phase" in fluid.at(45e5, 283.2).warnings
    assert not fluid.at([20e5, 150e5, 150e5], [283.2, 283.2, 304.0]).warnings


def test_a_dense_phase_flows_alike_under_either_name():
    fluid = {"model": "compositional", "composition": RICH_GAS}
    critical = critical_temperature(sim.load_fluid(fluid).kind.mixture)
    temperatures = [f"{critical + offset} K" for offset in (-5, -2, 1, 4, 7)]
    losses = [
        drops(line(fluid, outlet="220 bara", inlet=t, ambient=t, mass_rate="20 kg/s"))[0]
        for t in temperatures
    ]
    assert np.abs(np.diff(losses, 2)).max() < 0.002 * np.mean(losses)


def test_a_line_crosses_the_dew_point():
    result = sim.run(
        line(
            {"model": "compositional", "composition": RICH_GAS},
            outlet="100 bara",
            inlet="130 degC",
            mass_rate="4 kg/s",
        )
    )
    assert result.holdup[0] == 0
    assert result.holdup[-1] > 0.05


@pytest.mark.parametrize(("inlet", "ambient"), [("60 degC", "4 degC"), ("8 degC", "-30 degC")])
def test_a_dense_line_let_down_into_two_phases_settles_on_its_steady_state(inlet, ambient):
    fluid = {"model": "compositional", "composition": RICH_GAS}
    case = line(fluid, outlet="200 bara", inlet=inlet, ambient=ambient, mass_rate="10 kg/s")
    case["defaults"]["method"] = "mechanistic"
    event = {"at": "10 min", "set": "nodes.OUT.pressure", "to": "120 bara", "over": "20 min"}
    end = sim.run(case | {"transient": {"duration": "4 h", "output_every": "1 h", "events": [event]}}).isel(
        time=-1
    )
    steady = sim.run(case | {"set": {"nodes.OUT.pressure": "120 bara"}})
    assert 0.05 < steady.holdup[-1] < 0.95
    assert end.liquid_inventory.values == pytest.approx(steady.liquid_inventory.values, rel=0.02)
    assert end.node_pressure.values == pytest.approx(steady.node_pressure.values, abs=0.1e5)


def test_a_live_oil_takes_a_sudden_fall_through_its_bubble_point():
    case = line({"model": "compositional", **MIXTURES["Live oil"]}, outlet="190 bara", mass_rate="15 kg/s")
    case["defaults"]["method"] = "mechanistic"
    event = {"at": "1 min", "set": "nodes.OUT.pressure", "to": "80 bara", "over": "10 s"}
    result = sim.run(case | {"transient": {"duration": "3 h", "output_every": "1 h", "events": [event]}})
    steady = sim.run(case | {"set": {"nodes.OUT.pressure": "80 bara"}})
    assert result.fluid_mass.values[-1] == pytest.approx(steady.fluid_mass.values, rel=0.01)


def test_akashahs_level_line():
    psia, fahrenheit = akashah(5)
    assert psia == pytest.approx(614, rel=0.05)
    assert fahrenheit == pytest.approx(62, abs=4)


def test_akashahs_climbing_line_agrees_with_neqsim():
    assert akashah(1)[0] == pytest.approx(578, rel=0.02)


@pytest.mark.parametrize(("case", "psia"), [(2, 774), (3, 870), (4, 1228)])
def test_akashahs_other_cases_with_his_equation_of_state(case, psia):
    assert akashah(case, {"fluid.volume_shift": False})[0] == pytest.approx(psia, rel=0.05)
