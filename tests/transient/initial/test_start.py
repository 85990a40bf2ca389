"""With no event, a stable case stays on the steady solver's answer."""

import pytest

import sim
from testbed.fields import (
    AIR_WATER,
    OIL,
    link,
    network,
    one_well,
    pipe,
    reservoir,
    separator,
    source,
    tubing,
)
from testbed.random_operations import CONDENSATE, WALL, energy_error, mass_error
from testbed.transients import change, oil_line, over_time, wet_gas

FEED = source(60.0, oil_rate="1500 Sm3/d")
WATER = OIL | {"gor": "0 Sm3/Sm3", "water_cut": 1.0}
GAS = {"model": "black_oil", "gas_gravity": 0.65}
TWO_WELLS = {"A": reservoir(260.0), "B": reservoir(240.0, fluid=OIL | {"gor": "250 Sm3/Sm3", "oil_api": 40})}

CASES = {
    "wet gas": wet_gas(),
    "choked riser with a wall": oil_line(wall=WALL),
    "well": one_well(),
    "lifted well": one_well(200.0, gas_lift={"gas_rate": "40000 Sm3/d", "depth": "1200 m"}),
    "links drawn backward": network(
        {"IN": FEED, "SEP": separator()},
        {"a": pipe("J", "IN", rise=-30.0), "b": pipe("SEP", "J", rise=-20.0)},
    ),
    "links drawn head to head": network(
        {"IN": FEED, "SEP": separator()},
        {"a": pipe("IN", "J", rise=30.0), "b": pipe("SEP", "J", diameter=0.2)},
    ),
    "two fluids": network(
        TWO_WELLS | {"SEP": separator()},
        {"a": tubing("A", "M"), "b": tubing("B", "M"), "trunk": pipe("M", "SEP", 3000.0, diameter=0.2)},
    ),
    "loop": network(
        {"IN": FEED, "SEP": separator()},
        {
            "a": pipe("IN", "J"),
            "b": pipe("J", "K", diameter=0.1),
            "c": pipe("J", "K", 1500.0),
            "d": pipe("K", "SEP"),
        },
    ),
    "two separators": network(
        {"IN": FEED, "HP": separator(21.0), "LP": separator(20.0)},
        {"a": pipe("IN", "J"), "b": pipe("J", "HP", diameter=0.1), "c": pipe("J", "LP", diameter=0.1)},
    ),
    "pressure inlet": network(
        {"IN": source(60.0, pressure="26 bara"), "SEP": separator()}, {"a": pipe("IN", "SEP", 2000.0)}
    ),
    "booster and check valve": network(
        {"IN": FEED, "SEP": separator(40.0)},
        {
            "a": pipe("IN", "S"),
            "pump": link("booster", "S", "D", pressure_rise="20 bar"),
            "check": link("check_valve", "D", "E"),
            "b": pipe("E", "SEP"),
        },
    ),
    "gas export": network(
        {"IN": source(40.0, pressure="120 bara"), "TOWN": {"type": "sink", "gas_rate": "2000000 Sm3/d"}},
        {"a": pipe("IN", "TOWN", 50000.0, diameter=0.3)},
        GAS,
    ),
    "water injection": network(
        {"IN": source(20.0, pressure="100 bara"), "RES": reservoir(250.0, injector=True)},
        {"a": pipe("IN", "RES", 2500.0, -2500.0, 0.1, "well")},
        WATER,
    ),
    "compositional": network(
        {"IN": source(50.0, mass_rate="15 kg/s"), "SEP": separator(60.0)},
        {"a": pipe("IN", "SEP", 8000.0, 0.0, 0.2)},
        CONDENSATE,
    ),
    "gas buffer": network(
        {
            "IN": source(gas_mass_rate="0.3 kg/s", liquid_mass_rate="5 kg/s", gas_buffer="20 m3"),
            "SEP": separator(5.0),
        },
        {"a": pipe("IN", "SEP")},
        AIR_WATER,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_stable_case_stays_on_its_steady_state(name):
    steady, run = sim.run(CASES[name]), sim.run(over_time(CASES[name], 3600))
    flow = abs(steady.gas_outflow + steady.liquid_outflow)
    outflows = ["gas_outflow", "liquid_outflow"]
    moved = run[outflows] - steady[outflows]
    assert float(abs((moved.gas_outflow + moved.liquid_outflow) / flow).max()) < 0.01
    by_phase = abs(moved / (abs(steady[outflows]) + 1.0e-6 * flow))
    assert float(by_phase.to_dataarray().max()) < 0.01
    assert float(abs(run.node_pressure / steady.node_pressure - 1.0).max()) < 0.01
    inventory = run.liquid_inventory.sum("link").values
    assert inventory == pytest.approx(float(steady.liquid_inventory.sum()), rel=0.01, abs=1.0e-9)
    assert float(abs(run.node_temperature - steady.node_temperature).max()) < 1.5
    assert mass_error(run) < 1.0e-9
    assert energy_error(run) < 1.0e-3


@pytest.mark.parametrize(
    ("rise", "vsl", "vsg"),
    [(0.0, 0.6, 2.0), (0.0, 1.0, 5.0), (0.0, 0.28, 2.7), (-17.0, 1.5, 1.0), (-17.0, 2.5, 3.0)],
)
def test_a_ripple_does_not_grow_where_stratified_flow_turns_to_slugs(rise, vsl, vsg):
    area = 0.25 * 3.1416 * 0.1**2
    liquid = 999.0 * vsl * area
    feed = source(gas_mass_rate=f"{24.2 * vsg * area} kg/s", liquid_mass_rate=f"{liquid} kg/s")
    line = network({"IN": feed, "SEP": separator()}, {"a": pipe("IN", "SEP", 1000.0, rise, 0.1)}, AIR_WATER)
    run = sim.run(over_time(line, 2500, change(0, "nodes.IN.liquid_mass_rate", f"{1.001 * liquid} kg/s")))
    assert run.liquid_outflow.values == pytest.approx(liquid, rel=0.01)


def test_a_line_by_another_method_is_run_mechanistically_and_says_so():
    run = sim.run(over_time(oil_line(method="beggs_brill"), 60))
    assert "use the mechanistic method, not beggs_brill" in run.attrs["warnings"]
    assert run.node_pressure[0].values == pytest.approx(sim.run(oil_line()).node_pressure.values, rel=0.005)


def test_a_dead_well_stays_dead():
    run = sim.run(over_time(one_well(90.0), 1800))
    assert float(run.mass_in[-1]) < 1.0e-3 * float(run.fluid_mass[0].sum())
    assert float(abs(run.node_pressure - run.node_pressure[0]).max()) < 0.5e5
