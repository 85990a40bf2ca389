import math

import numpy as np
import pytest

import sim
from sim.fluid.hydrates import depression, hydrate_temperature
from testbed.fields import AIR_WATER, DAY, OIL, link, network, one_well, pipe, separator, source, tubing

FOOT, POUND_PER_CUBIC_FOOT = 0.3048, 16.01846


def cold_line(**checks):
    nodes = {"A": source(50.0, oil_rate="400 Sm3/d"), "B": separator(60.0)}
    return network(nodes, {"line": pipe("A", "B", 15000.0)}, ambient="4 degC") | {"checks": checks}


def air_and_water(gas, liquid, line, **checks):
    feed = source(gas_mass_rate=f"{gas} kg/s", liquid_mass_rate=f"{liquid} kg/s")
    return sim.run(network({"A": feed, "B": separator()}, {"line": line}, AIR_WATER) | {"checks": checks})


@pytest.mark.parametrize(("constant", "fails"), [(100, True), (200, False)])
def test_the_erosional_ratio_is_that_of_api_rp_14e(constant, fails):
    result = air_and_water(5.0, 20.0, pipe("A", "B", 1.0), erosional_constant=constant)
    volume = 5.0 / (20.0e5 / 287.055 / 288.15) + 20.0 / 999.0
    limit = constant / math.sqrt(25.0 / volume / POUND_PER_CUBIC_FOOT) * FOOT
    assert result.max_erosional_ratio.item() == pytest.approx(volume / (math.pi * 0.075**2) / limit, rel=1e-3)
    assert ("erosional" in result.attrs["warnings"]) == fails


@pytest.mark.parametrize(("gas", "loads"), [(0.3, True), (2.0, False)])
def test_turners_ratio_is_that_of_his_field_formula(gas, loads):
    result = air_and_water(gas, 0.02, tubing("A", "B", 500.0))
    liquid, vapour = 999.0 / POUND_PER_CUBIC_FOOT, result.gas_density / POUND_PER_CUBIC_FOOT
    critical = 1.912 * (72.0 * (liquid - vapour)) ** 0.25 / np.sqrt(vapour) * FOOT
    assert result.turner_ratio.values == pytest.approx(
        (result.superficial_gas_velocity / critical).values, rel=5e-3
    )
    assert ("Turner" in result.attrs["warnings"]) == loads


def test_a_warm_oil_well_passes_every_check():
    result = sim.run(one_well(index=5.0) | {"checks": {"wax_temperature": "20 degC"}})
    assert np.isnan(result.min_turner_ratio).all()
    assert not any(word in result.attrs["warnings"] for word in ("Turner", "hydrate", "wax", "erosional"))


@pytest.mark.parametrize("inhibitor", ["methanol", "meg"])
def test_the_dose_clears_the_coldest_point_with_the_margin_asked_for(inhibitor):
    result = sim.run(cold_line(inhibitor=inhibitor, hydrate_safety_margin="3 K", wax_temperature="25 degC"))
    outlet, dose = result.sel(node="B"), result.inhibitor_dose.item()
    margin = float(outlet.node_temperature - hydrate_temperature(sim.load_fluid(OIL), 60.0e5))
    assert result.min_hydrate_margin.item() == pytest.approx(margin, abs=0.01)
    assert depression(dose, inhibitor) == pytest.approx(3.0 - margin, abs=0.01)
    assert result.inhibitor_rate.item() / (result.inhibitor_rate.item() + 999.1 * 100 / DAY) == pytest.approx(
        dose
    )
    assert result.min_wax_margin.item() == pytest.approx(float(outlet.node_temperature) - 298.15)
    assert inhibitor in result.attrs["warnings"] and "wax" in result.attrs["warnings"]


def test_the_cold_spot_after_a_choke_is_found():
    gas = OIL | {"gor": "50000 Sm3/Sm3"}
    links = {"line": pipe("A", "M", 100.0), "bean": link("choke", "M", "B", diameter="15 mm")}
    result = sim.run(network({"A": source(35.0, pressure="150 bara"), "B": separator(50.0)}, links, gas))
    assert result.min_hydrate_margin.sel(link="bean") < 0.0 < result.min_hydrate_margin.sel(link="line")


def test_a_shut_in_line_reaches_hydrates_when_lumped_cooling_says():
    case = cold_line(wax_temperature="25 degC")
    case["links"]["line"] = pipe("A", "B", 300.0, cells=4, wall=[{"material": "steel", "thickness": "30 mm"}])
    case["links"]["line"]["u_value"] = "20 W/m2/K"
    shut = {"at": "1 h", "set": "nodes.A.oil_rate", "to": "0 Sm3/d"}
    result = sim.run(case | {"transient": {"duration": "12 h", "output_every": "10 min", "events": [shut]}})
    outlet = result.isel(time=0, cell=-1)
    steel = 7850 * 470 * math.pi * (0.105**2 - 0.075**2)
    fluid = float(outlet.fluid_mass[0]) / 300.0 * 2700.0  # J/m/K, at a typical heat capacity
    decay = math.log((outlet.temperature - 277.15) / (outlet.hydrate_temperature - 277.15))
    assert float(result.shut_in_time) == 3600.0
    assert result.time_to_hydrate.item() == pytest.approx(
        (steel + fluid) / (20 * math.pi * 0.15) * decay, rel=0.15
    )
    assert result.min_wax_margin.item() == pytest.approx(float(result.temperature.min()) - 298.15)
    assert (result.erosional_ratio > 0.0).all()
