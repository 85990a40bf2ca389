"""Ramps, shut-ins, blowdowns and controllers."""

import math

import numpy as np
import pytest

import sim
from sim._constants import GAS_CONSTANT, GRAVITY
from testbed.fields import AIR_WATER, BAR, DAY, OIL, link, network, one_well, pipe, separator, source
from testbed.random_operations import WALL, energy_error, mass_error, random_operation
from testbed.transients import change, oil_line, over_time, wet_gas


@pytest.mark.parametrize(
    ("case", "start", "end", "hours"), [(wet_gas, 400, 800, 12), (oil_line, 2000, 1300, 4)]
)
def test_after_a_ramp_the_inventory_settles_on_the_new_steady_state(case, start, end, hours):
    run = sim.run(over_time(case(start), hours * 3600, change(600, "nodes.IN.oil_rate", f"{end} Sm3/d", 60)))
    assert float(run.liquid_inventory[-1].sum()) == pytest.approx(
        float(sim.run(case(end)).liquid_inventory.sum()), rel=0.02
    )
    assert mass_error(run) < 1.0e-9
    assert energy_error(run) < 1.0e-3


def test_the_feed_is_the_integral_of_steps_ramps_and_a_series(tmp_path):
    (tmp_path / "rates.csv").write_text("time [s],rate [kg/s]\n0,10\n100,30\n200,20\n")
    case = oil_line() | {"set": {"nodes.IN": source(60.0, mass_rate="20 kg/s")}}
    path = "nodes.IN.mass_rate"
    series = {"at": "700 s", "set": path, "series": str(tmp_path / "rates.csv")}
    # The ramp toward 40 kg/s is cut short at 30 kg/s by the step.
    events = change(100, path, "40 kg/s", 400), change(300, path, "15 kg/s"), series
    run = sim.run(over_time(case, 1000, *events))
    assert float(run.mass_in[-1]) == pytest.approx(
        20 * 100 + 25 * 200 + 15 * 400 + 20 * 100 + 25 * 100 + 20 * 100, rel=1e-9
    )


@pytest.mark.parametrize(
    ("case", "path", "value"),
    [
        (one_well(), "nodes.SEP.pressure", "35 bara"),
        (one_well(), "nodes.RES.pressure", "280 bara"),
        (
            one_well(200.0, gas_lift={"gas_rate": "40000 Sm3/d", "depth": "1200 m"}),
            "links.tubing.gas_lift.gas_rate",
            "70000 Sm3/d",
        ),
        (oil_line(), "links.choke.opening", 0.3),
        (oil_line(), "nodes.IN.temperature", "30 degC"),
    ],
)
def test_each_setting_leads_to_the_steady_state_of_its_new_value(case, path, value):
    end = sim.run(over_time(case, 4 * 3600, change(60, path, value, 600))).isel(time=-1)
    steady = sim.run(case | {"set": {path: value}})
    assert end.node_pressure.values == pytest.approx(steady.node_pressure.values, rel=0.01)
    assert end.oil_rate.values == pytest.approx(steady.oil_rate.values, rel=0.01)
    assert end.node_temperature.values == pytest.approx(steady.node_temperature.values, abs=1.0)


def test_a_shut_in_line_settles_to_a_static_head_cools_and_starts_again():
    stop = [change(600, "nodes.IN.oil_rate", "0 Sm3/d", 30), change(600, "links.choke.opening", 0, 30)]
    start = [change(DAY, "nodes.IN.oil_rate", "1500 Sm3/d", 600), change(DAY, "links.choke.opening", 1, 600)]
    run = sim.run(
        over_time(oil_line(wall=WALL, ambient="4 degC"), 2 * DAY, *stop, *start, output_every="10 min")
    )
    rest = run.sel(time=DAY)
    density = rest.gas_density + rest.holdup * (rest.liquid_density - rest.gas_density)
    head = float((density * GRAVITY * rest.cell_length * np.sin(np.radians(rest.inclination))).sum())
    # The levels of the pools in the line add up to one bore of liquid to the head on its axis.
    assert float(rest.node_pressure.sel(node="IN") - rest.node_pressure.sel(node="TOP")) == pytest.approx(
        head, abs=850.0 * GRAVITY * 0.15
    )
    # No spike of temperature at shut-in, and none below the sea's.
    assert float(run.temperature.sel(time=slice(0, DAY)).max()) < 333.15 + 0.5
    assert 277.0 < float(rest.temperature.min()) < float(rest.temperature.max()) < 300.0
    assert 0.0 < float(run.time_to_hydrate.sel(link="riser")) < DAY
    assert run.liquid_inventory[-1].values == pytest.approx(run.liquid_inventory[0].values, rel=0.01)
    assert mass_error(run) < 1.0e-9
    assert energy_error(run) < 1.0e-3


def _gas_vessel(**defaults):
    nodes = {
        "IN": source(26.85, gas_mass_rate="0.01 kg/s", liquid_mass_rate="0 kg/s"),
        "FLARE": separator(100.0),
    }
    links = {
        "line": pipe("IN", "END", 200.0, diameter=0.5, cells=100),
        "vent": link("choke", "END", "FLARE", diameter="20 mm", discharge_coefficient=1.0),
    }
    events = change(0, "nodes.IN.gas_mass_rate", "0 kg/s"), change(0, "nodes.FLARE.pressure", "1 bara")
    return sim.run(over_time(network(nodes, links, AIR_WATER) | {"defaults": defaults}, 600, *events))


def test_an_isothermal_blowdown_through_a_critical_choke_is_exponential():
    run = _gas_vessel(thermal="isothermal")
    sonic = math.sqrt(1.4 * GAS_CONSTANT * 300.0 / 0.0289647) * (2 / 2.4) ** 3
    time_constant = 200.0 * 0.5**2 / (0.02**2 * sonic)
    assert float(run.node_pressure.sel(node="END")[-1]) == pytest.approx(
        100 * BAR * math.exp(-600 / time_constant), rel=0.02
    )


def test_an_adiabatic_blowdown_follows_the_isentrope():
    end = _gas_vessel(u_value="0 W/m2/K").isel(time=-1, cell=50)
    assert float(end.temperature) == pytest.approx(
        300.0 * (float(end.pressure) / (100 * BAR)) ** (0.4 / 1.4), abs=0.5
    )


def _water_main(bara):
    nodes = {"IN": source(pressure=f"{bara + 1} bara"), "OUT": separator(bara)}
    links = {"valve": link("valve", "IN", "A"), "main": pipe("A", "OUT", 1200.0, diameter=0.2, cells=100)}
    case = network(nodes, links, AIR_WATER | {"gor": "0 Sm3/Sm3"}) | {"defaults": {"thermal": "isothermal"}}
    return sim.run(
        over_time(case, 30, change(1, "links.valve.opening", 0), output_every="0.02 s", max_step="0.01 s")
    )


def test_a_slammed_valve_gives_the_joukowsky_surge():
    run = _water_main(50)
    surge = math.sqrt(999.0 / 7.0e-10) * float(run.liquid_velocity[0, 0])
    assert 51 * BAR - float(run.node_pressure.sel(node="A").sel(time=1.3, method="nearest")) == pytest.approx(
        surge, rel=0.05
    )


def test_a_column_that_parts_boils_and_says_so_instead_of_reaching_a_vacuum():
    run = _water_main(2)
    assert 1000.0 < float(run.pressure.min()) < 5000.0
    assert "vapour pressure" in run.attrs["warnings"]
    assert mass_error(run) < 1.0e-9


def test_water_from_a_second_source_takes_the_transit_time_to_arrive():
    dead = OIL | {"gor": "0 Sm3/Sm3", "water_cut": 0.0}
    nodes = {
        "OIL": source(oil_rate="1000 Sm3/d"),
        "WET": source(liquid_rate="0 Sm3/d", fluid=dead | {"water_cut": 1.0}),
        "SEP": separator(),
    }
    links = {"a": pipe("OIL", "M", 20.0), "b": pipe("WET", "M", 20.0), "trunk": pipe("M", "SEP", 3000.0)}
    case = network(nodes, links, dead)
    run = sim.run(
        over_time(case, 6000, change(0, "nodes.WET.liquid_rate", "1000 Sm3/d", 5), output_every="10 s")
    )
    cut, transit = run.water_cut.isel(cell=-1), math.pi * 0.15**2 / 4 * 3000.0 / (2000.0 / DAY)
    assert float(cut[-1]) == pytest.approx(0.5, abs=0.005)
    assert np.interp(0.25, np.maximum.accumulate(cut.values), run.time) == pytest.approx(transit, rel=0.03)


def test_a_controller_holds_its_setpoint_until_an_event_takes_the_valve():
    control = {
        "valve": "choke",
        "node": "TOP",
        "setpoint": "35 bara",
        "gain": "1 %/bar",
        "integral_time": "100 s",
    }
    events = change(3000, "nodes.IN.oil_rate", "1900 Sm3/d", 60), change(6000, "links.choke.opening", 1.0)
    run = sim.run(over_time(oil_line(), 7000, *events, controllers=[control], output_every="100 s"))
    held, opening = run.node_pressure.sel(node="TOP"), run.opening.sel(link="choke")
    assert held.sel(time=[2900, 5900]).values == pytest.approx(35 * BAR, abs=0.05 * BAR)
    assert opening.sel(time=2900) < opening.sel(time=5900) < opening.sel(time=7000) == 1.0


def test_a_set_rate_into_a_shut_line_fails_with_the_place_and_time():
    case = oil_line() | {"fluid": OIL | {"gor": "0 Sm3/Sm3"}}
    with pytest.raises(sim.SolverError, match=r"stopped at \d+.* s: .*(link|node) '"):
        sim.run(over_time(case, 36000, change(60, "links.choke.opening", 0, 60)))


@pytest.mark.parametrize("seed", range(10))
def test_a_random_procedure_finishes_with_its_balances_closed(seed):
    run = sim.run(random_operation(seed))
    assert mass_error(run) < 1.0e-9
    assert energy_error(run) < 1.0e-3
    assert 0.0 <= float(run.holdup.min()) <= float(run.holdup.max()) <= 1.0
