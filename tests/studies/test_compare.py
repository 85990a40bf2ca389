import numpy as np
import pytest
import xarray as xr

import sim
from sim.flow.registry import METHODS
from sim.report.comparison import comparison_text
from testbed.fields import AIR_WATER, network, one_well, pipe, separator, source


def line(**rates):
    return network(
        {"IN": source(**rates), "SEP": separator(2.0)}, {"line": pipe("IN", "SEP", 200.0)}, AIR_WATER
    )


def test_each_row_is_the_run_by_that_method(tmp_path):
    case = one_well() | {"compare": {"methods": ["hagedorn_brown", "beggs_brill"]}}
    case["defaults"]["payne"] = True
    result = sim.run(case, output=tmp_path / "result.nc")
    for method in ("hagedorn_brown", "beggs_brill"):
        alone = sim.run(one_well() | {"defaults": case["defaults"] | {"method": method}})
        row = result.sel(flow_method=method)
        pressure = alone.node_pressure
        assert row.method_pressure_drop.sel(link="tubing") == pressure.sel(node="RES") - pressure.sel(
            node="WH"
        )
        np.testing.assert_array_equal(row.method_liquid_inventory, alone.liquid_inventory)
        np.testing.assert_array_equal(row.method_oil_rate, alone.oil_rate)
    np.testing.assert_array_equal(result.pressure, sim.run(one_well()).pressure)
    xr.testing.assert_equal(sim.open_result(tmp_path / "result.nc"), result)


def test_only_the_listed_links_change_method():
    result = sim.run(one_well() | {"compare": {"methods": ["duns_ros"], "links": ["tubing"]}})
    alone = sim.run(one_well(method="duns_ros"))
    np.testing.assert_array_equal(result.method_node_pressure[0], alone.node_pressure)


def test_every_method_solves_a_well_and_by_default_all_are_compared():
    result = sim.run(one_well() | {"compare": {}})
    assert result.flow_method.values.tolist() == list(METHODS)
    assert set(result.method_failure.values) == {""}
    assert (result.method_oil_rate.sel(node="RES") > 0).all()
    assert "inclination" in result.method_warnings.sel(flow_method="duns_ros").item()


def test_a_method_that_fails_is_recorded_and_the_rest_go_on():
    # Beggs and Brill's acceleration term has the slip density, and passes 1 well before the homogeneous one.
    case = line(gas_mass_rate="2 kg/s", liquid_mass_rate="50 kg/s")
    case["defaults"]["method"] = "homogeneous"
    result = sim.run(case | {"compare": {"methods": ["beggs_brill", "homogeneous"]}})
    assert np.isnan(result.method_pressure_drop.values).ravel().tolist() == [True, False]
    assert "chok" in result.method_failure.values[0]
    assert "beggs_brill finds no steady state" in result.attrs["warnings"]
    assert "No answer\n  beggs_brill: " in comparison_text(result)


def test_the_text_is_in_engineers_units():
    result = sim.run(
        line(liquid_mass_rate="50 kg/s", gas_mass_rate="0 kg/s") | {"compare": {"methods": ["aga"]}}
    )
    drop, barrels = map(float, comparison_text(result, "field").splitlines()[1].split()[1:])
    assert drop == pytest.approx(result.method_pressure_drop.item() / 6894.757, abs=0.005)
    assert barrels == pytest.approx(np.pi / 4 * 0.15**2 * 200 / 0.158987, abs=0.005)


@pytest.mark.parametrize(
    ("compare", "words"),
    [
        ({"methods": ["beggs_bril"]}, "beggs_brill"),
        ({"methods": []}, "at least one"),
        ({"methods": ["aga", "aga"]}, "aga is listed twice"),
        ({"links": ["tubin"]}, "no link 'tubin'"),
    ],
)
def test_a_bad_comparison_is_refused(compare, words):
    with pytest.raises(sim.CaseError, match=words):
        sim.load(one_well() | {"compare": compare})
