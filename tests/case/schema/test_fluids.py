import pytest

import sim
from tests.support.fluids import OIL

HEAVY = {"heavy": {"specific_gravity": 0.85, "molar_mass": "220 g/mol"}}


def mixture(composition, **keys):
    return {"model": "compositional", "composition": composition, **keys}


@pytest.mark.parametrize(
    ("description", "message"),
    [
        ({"model": "black_oil", "oil_api": 30, "gas_gravity": 0.7}, "give gor"),
        ({"model": "black_oil", "gas_gravity": 0.7, "water_cut": 0.2}, "give oil_api"),
        ({"model": "black_oil"}, "give gas_gravity"),
        (OIL | {"co2": 0.4}, "whole gas"),
        (OIL | {"tuning": {"temperature": "90 degC"}}, "at least one"),
        (OIL | {"gor": "0 Sm3/Sm3", "tuning": {"temperature": "90 degC", "volume_factor": 1.2}}, "dead oil"),
        (mixture({"methan": 1}), "unknown component 'methan'"),
        (mixture({"C1": 60, "C2": 20}), "add up to 80"),
        (mixture({"C4": 50, "n-butane": 50}), "nC4 twice"),
        (mixture({"C1": 99, "H2O": 1}), "water_cut"),
        (mixture({"C1": 1}, water_cut=0.1), "no oil"),
        (mixture({"C1": 1}, pseudo_components=HEAVY), "no amount"),
        (mixture({"C1": 1}, kij_pairs=[["C1", "C2", 0.1]]), "two components"),
        ({"model": "table"}, "give file"),
        ({"model": "table", "packed": "abcd"}, "damaged"),
    ],
)
def test_a_faulty_fluid_names_the_fix(description, message):
    with pytest.raises(sim.CaseError, match=message):
        sim.load_fluid(description)


def test_fractions_and_percentages_are_the_same_mixture():
    fractions = sim.load_fluid(mixture({"methane": 0.75, "heavy": 0.25, "C2": 0}, pseudo_components=HEAVY))
    assert sim.load_fluid(mixture({"C1": 75, "heavy": 25}, pseudo_components=HEAVY)) == fractions
