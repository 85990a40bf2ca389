import numpy as np
import pytest

import sim
from sim.fluid.mixing import blend
from sim.fluid.table.sampling import state_from_table
from testbed.validation.fluids import compositional
from tests.support.fluids import AIR_WATER, METHANE, OIL, assert_usable, drops, line

LIGHT_OIL = OIL | {"oil_api": 48, "gas_gravity": 0.9, "water_cut": 0.4, "water_density": "1100 kg/m3"}
CONDENSATE = {"model": "compositional", "composition": {"C1": 80, "C3": 10, "C10": 10}}
WET_AIR = AIR_WATER | {"gor": "50 Sm3/Sm3"}


def streams(*descriptions):
    return [
        (fluid, *fluid.flows(mass_rate=2.0 + i)) for i, fluid in enumerate(map(sim.load_fluid, descriptions))
    ]


def test_one_kind_is_returned_as_it_is():
    parts = streams(OIL, OIL | {"gor": "5 Sm3/Sm3"})
    assert blend(parts) is parts[0][0]
    assert blend([(sim.load_fluid(METHANE), 0.0, 0.0), *parts]) is parts[0][0]


@pytest.mark.parametrize(
    "other",
    [
        LIGHT_OIL,
        METHANE,
        {"model": "black_oil", "water_cut": 1},
        CONDENSATE,
        WET_AIR,
        OIL | {"correlation": "vasquez_beggs"},
    ],
)
def test_standard_volumes_add(other):
    parts = streams(OIL | {"water_cut": 0.1}, other)
    mixed = blend(parts)
    volumes = np.sum([fluid.standard_rates(*masses) for fluid, *masses in parts], axis=0)
    assert mixed.standard_rates(*np.sum([masses for _, *masses in parts], axis=0)) == pytest.approx(
        volumes, rel=1e-3
    )
    assert_usable(mixed.table)


def test_unlike_fluids_keep_their_gas_and_their_volume():
    def gas_and_volume(fluid):
        state = fluid.at(60e5, 330.0)
        gas = float(state.gas_mass_fraction)
        return np.array([gas, gas / state.gas_density + (1 - gas) / state.liquid_density])

    parts = streams(OIL, CONDENSATE)
    apart = sum(sum(masses) * gas_and_volume(fluid) for fluid, *masses in parts) / 5.0
    assert gas_and_volume(blend(parts)) == pytest.approx(apart, rel=2e-3)
    assert "unlike" in blend(parts).at(60e5, 330.0).warnings


def test_compositional_streams_are_flashed_as_one():
    gas, oil = (
        compositional(composition={"C1": 90, "CO2": 10}),
        compositional(composition={"C3": 30, "C10": 70}),
    )
    mixed = blend([(gas, *gas.flows(wellstream_rate=3.0)), (oil, *oil.flows(wellstream_rate=1.0))])
    whole = compositional(composition={"C1": 67.5, "CO2": 7.5, "C3": 7.5, "C10": 17.5}).at(80e5, 320.0)
    read = state_from_table(mixed.table, np.array(80e5), np.array(320.0), mixed.stream)
    for name in ("gas_mass_fraction", "gas_density", "oil_density"):
        assert getattr(read, name) == pytest.approx(float(whole[name]), rel=2e-3)


def test_two_compositional_sources_flow_like_their_mixture():
    case = line({"model": "compositional", "composition": {"C1": 70, "C10": 30}}, wellstream_rate="2e5 Sm3/d")
    premixed = drops(
        line(
            {"model": "compositional", "composition": {"C1": 80, "C3": 5, "C10": 15}},
            wellstream_rate="4e5 Sm3/d",
        )
    )
    case["nodes"]["GAS"] = case["nodes"]["IN"] | {
        "fluid": {"model": "compositional", "composition": {"C1": 90, "C3": 10}}
    }
    case["links"]["spur"] = case["links"]["line"] | {
        "from": "GAS",
        "to": "IN",
        "length": "1 m",
        "rise": "0 m",
    }
    assert drops(case)[0] == pytest.approx(premixed[0], rel=0.01)
