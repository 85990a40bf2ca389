import pickle

import numpy as np
import pytest
from typer.testing import CliRunner

import sim
from sim.cli import app
from testbed.validation.fluids import RICH_GAS
from testbed.validation.reading import REPOSITORY
from tests.support.fluids import AIR_WATER, METHANE, OIL, assert_usable, drops, line

FILES = ("3P_single-fluid_key.tab", "3P_single-fluid_fixed.tab", "gisle.tab")


def from_file(path, **keys):
    return {"model": "table", "file": str(path), **keys}


@pytest.fixture
def small(tmp_path):
    path = tmp_path / "oil.tab"
    sim.load_fluid(OIL).to_tab(
        path, pressures=np.linspace(1e5, 100e5, 12), temperatures=[283.15, 313.15, 353.15]
    )
    return path


@pytest.mark.parametrize("name", FILES)
def test_real_files_load_and_run(shared_data, name):
    fluid = from_file(shared_data / "files" / name)
    assert_usable(sim.load_fluid(fluid).table)
    assert drops(line(fluid, mass_rate="4 kg/s"))[0] > 0


def test_a_real_file_gives_its_own_values(shared_data):
    state = sim.load_fluid(from_file(shared_data / "files" / FILES[2])).at(
        1e5 + 2 * 2.21111e6, 273.15 + 2 * 22.2222
    )
    assert state.gas_mass_fraction == pytest.approx(0, abs=1e-4)
    assert state.liquid_density == pytest.approx(758.085, rel=1e-3)


def test_the_keyword_and_fixed_forms_agree(shared_data):
    keyword, fixed = (
        drops(line(from_file(shared_data / "files" / name), gas_rate="6e5 Sm3/d")) for name in FILES[:2]
    )
    assert fixed == pytest.approx(keyword, rel=1e-4)


@pytest.mark.parametrize(
    ("fluid", "rate"),
    [
        (OIL | {"water_cut": 0.3}, {"liquid_rate": "1200 Sm3/d"}),
        (OIL | {"gor": "15 Sm3/Sm3"}, {"oil_rate": "1200 Sm3/d"}),
        (OIL | {"gor": "0 Sm3/Sm3"}, {"oil_rate": "1200 Sm3/d"}),
        ({"model": "black_oil", "water_cut": 1}, {"liquid_rate": "1200 Sm3/d"}),
        (METHANE, {"gas_rate": "6e5 Sm3/d"}),
        (AIR_WATER | {"gor": "100 Sm3/Sm3"}, {"liquid_rate": "1000 Sm3/d"}),
        ({"model": "compositional", "composition": RICH_GAS}, {"gas_rate": "6e5 Sm3/d"}),
    ],
)
def test_an_export_read_back_gives_the_same_run(tmp_path, fluid, rate):
    sim.load_fluid(fluid).to_tab(tmp_path / "out.tab")
    assert drops(line(from_file(tmp_path / "out.tab"), **rate)) == pytest.approx(
        drops(line(fluid, **rate)), rel=0.005
    )


def test_leaving_the_table_is_reported(small):
    assert not sim.load_fluid(from_file(small)).at(50e5, 300).warnings
    assert (
        "outside the fluid table's 10 to 80 degC"
        in sim.run(line(from_file(small), inlet="95 degC", oil_rate="500 Sm3/d")).warnings
    )
    assert (
        "120 bara is outside the fluid table's 1 to 100 bara"
        in sim.load_fluid(from_file(small)).at(120e5, 300).warnings
    )


def test_another_gas_oil_ratio_is_reported(small):
    case = line(from_file(small), ambient="40 degC", gas_mass_rate="2 kg/s", liquid_mass_rate="4 kg/s")
    assert "not its fluid's own" in sim.run(case).warnings


def test_the_water_cut_can_be_changed(small):
    fluid = sim.load_fluid(from_file(small, water_cut=0.25))
    assert fluid.standard_rates(*fluid.flows(liquid_rate=4.0)) == pytest.approx((360, 3, 1), rel=1e-6)


def test_a_loaded_case_no_longer_needs_the_file(small):
    case = sim.load(line(from_file(small), oil_rate="500 Sm3/d"))
    expected = drops(case)
    small.unlink()
    assert drops(case.resolved) == expected
    assert drops(pickle.loads(pickle.dumps(case)).replace({"nodes.OUT.pressure": "30 bara"})) == expected


def test_the_command_writes_a_cases_fluid(tmp_path):
    arguments = ["tab", str(REPOSITORY / "networks" / "akashah_2.yaml"), "-o", str(tmp_path / "well.tab")]
    assert CliRunner().invoke(app, [*arguments, "--node", "nowhere"]).exit_code == 2
    assert CliRunner().invoke(app, arguments).exit_code == 0
    assert (
        sim.load_fluid(from_file(tmp_path / "well.tab", label="well")).at(300e5, 340).gas_mass_fraction == 0
    )
