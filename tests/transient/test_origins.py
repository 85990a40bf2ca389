"""A fluid keeps its identity as it travels, and a cell's properties follow what is in it."""

import numpy as np
import pytest

import sim
from sim.steady.solve import solve_steady
from sim.studies.transient import TransientRun
from testbed.fields import OIL, link, network, pipe, separator, source, tubing
from testbed.random_operations import energy_error, mass_error, random_operation
from testbed.transients import change, over_time, pig

HEAVY = {"model": "black_oil", "oil_api": 20, "gas_gravity": 0.75, "gor": "60 Sm3/Sm3", "water_cut": 0.3}
DEAD = {"model": "black_oil", "oil_api": 38, "gor": "0 Sm3/Sm3"}
WATER = {"model": "black_oil", "water_cut": 1}
NITROGEN = {"model": "compositional", "composition": {"N2": 1}}
LIVE = {"model": "compositional", "composition": {"C1": 35, "C2": 6, "C3": 6, "nC5": 8, "C10": 45}}
SIMPLE = {
    "model": "simple",
    "gas_molar_mass": "20 g/mol",
    "gas_viscosity": "0.012 cP",
    "liquid_density": "1100 kg/m3",
    "liquid_viscosity": "9 cP",
    "surface_tension": "0.04 N/m",
    "gor": "30 Sm3/Sm3",
}


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "live.tab"
    sim.load_fluid(LIVE).to_tab(path)
    return {"model": "table", "file": str(path)}


def two_feeds(first, second, rates, **keys):
    """A and B feed one line through valves. Rates are in kg/s."""
    nodes = {
        name: source(30.0, mass_rate=f"{rate} kg/s", fluid=fluid)
        for name, fluid, rate in zip("AB", (first, second), rates, strict=True)
    }
    links = {
        "a": link("valve", "A", "M", diameter="0.15 m"),
        "b": link("valve", "B", "M", diameter="0.15 m"),
        "line": pipe("M", "SEP", 2000.0, 40.0, cells=40),
    }
    return network(nodes | {"SEP": separator()}, links, first, **keys)


def moved_to(case, rates, duration=12000):
    events = [
        change(60, f"nodes.{name}.mass_rate", f"{rate} kg/s", 60)
        for name, rate in zip("AB", rates, strict=True)
    ]
    return sim.run(over_time(case, duration, *events, mesh_check=False))


def drop(result):
    return float(result.node_pressure.sel(node="M") - result.node_pressure.sel(node="SEP"))


@pytest.mark.parametrize("first", ["heavy", "live", "table", "simple"])
@pytest.mark.parametrize("second", ["dead", "live"])
def test_a_displaced_line_is_as_if_the_new_fluid_had_always_flowed(first, second, table):
    fluids = {"heavy": HEAVY, "dead": DEAD, "live": LIVE, "table": table, "simple": SIMPLE}
    pair = fluids[first], fluids[second]
    run, alone = moved_to(two_feeds(*pair, (15, 0)), (0, 20)), sim.run(two_feeds(*pair, (0, 20)))
    end = run.isel(time=-1)
    assert drop(end) == pytest.approx(drop(alone), rel=0.02)
    for name in ("liquid_density", "liquid_viscosity"):
        assert end[name].values == pytest.approx(alone[name].values, rel=0.03), name
    assert end.origin_fraction.isel(origin=-1).min() > 0.999
    assert mass_error(run) < 1.0e-9
    assert energy_error(run) < 1.0e-3


@pytest.mark.parametrize("pair", [(HEAVY, DEAD), (OIL, HEAVY), (LIVE, DEAD), (SIMPLE, OIL)])
@pytest.mark.parametrize("before", [(15, 0), (14, 3)])
def test_a_new_blend_settles_on_its_steady_state(pair, before):
    run, steady = moved_to(two_feeds(*pair, before), (8, 12)), sim.run(two_feeds(*pair, (8, 12)))
    end = run.isel(time=-1)
    # A steady run mixes black oils by their gravities, and a transient by their viscosities.
    assert drop(end) == pytest.approx(drop(steady), rel=0.05 if HEAVY in pair else 0.02)
    assert end.liquid_density.values == pytest.approx(steady.liquid_density.values, rel=0.01)
    assert end.origin_fraction.values == pytest.approx(steady.origin_fraction.values, abs=0.03)


def test_origin_fractions_of_a_liquid_are_the_shares_of_its_feeds():
    steady = sim.run(two_feeds(DEAD, WATER, (5, 15)))
    assert steady.origin.values.tolist() == ["A", "B"]
    assert steady.origin_fraction.values == pytest.approx(np.tile([0.25, 0.75], (40, 1)))
    assert sim.run(two_feeds(DEAD, DEAD, (5, 15))).origin_fraction.values.tolist() == [[1.0]] * 40


def test_nitrogen_that_is_off_at_the_start_drives_a_pig_by_its_own_volume():
    nodes = {
        "WAT": source(water_rate="500 m3/d", fluid=WATER),
        "GAS": source(gas_rate="0 Sm3/d", fluid=NITROGEN),
        "OUT": separator(5.0),
    }
    links = {
        "w": link("valve", "WAT", "A", diameter="0.2 m"),
        "g": link("valve", "GAS", "A", diameter="0.2 m"),
        "line": pipe("A", "OUT", 3000.0, 0.0, 0.3, thermal="isothermal"),
    }
    events = change(10, "nodes.WAT.water_rate", "0 m3/d", 30), change(60, "nodes.GAS.gas_rate", "1000 Sm3/h")
    run = sim.run(over_time(network(nodes, links, WATER), 7200, *events, pig(60, "A", "OUT")))
    # At its arrival the line is full of nitrogen at the outlet's pressure and the pig's friction.
    held = np.pi * 0.15**2 * 3000.0 * 5.5 / 1.01325
    assert run.pig_arrival.item() - 60.0 == pytest.approx(held / 1000.0 * 3600.0, rel=0.03)
    ideal = run.pressure * 0.028014 / (8.31446 * run.temperature)
    assert (run.gas_density / ideal).isel(time=-1).values == pytest.approx(1.0, rel=0.01)


def lifted(fluid, gas="1 kg/s"):
    well = tubing("IN", "SEP", 2000.0, 0.12, gas_lift={"mass_rate": gas})
    return network({"IN": source(90.0, mass_rate="12 kg/s"), "SEP": separator(25.0)}, {"well": well}, fluid)


def test_lift_gas_on_a_table_does_what_it_does_on_the_same_fluid_by_composition(table):
    on_table, composed, without = (
        sim.run(case).node_pressure.sel(node="IN").item()
        for case in (lifted(table), lifted(LIVE), lifted(LIVE, "0 kg/s"))
    )
    assert on_table == pytest.approx(composed, rel=0.03)
    assert composed < 0.9 * without


def test_lift_gas_that_comes_on_during_a_run_stays_gas(table):
    event = change(60, "links.well.gas_lift.mass_rate", "1 kg/s", 60)
    run = sim.run(over_time(lifted(table, "0 kg/s"), 7200, event)).isel(time=-1)
    steady = sim.run(lifted(table))
    assert run.node_pressure.values == pytest.approx(steady.node_pressure.values, rel=0.02)
    assert run.origin.values.tolist() == ["IN", "well lift gas"]


def test_olgas_gas_lifted_wells(shared_data):
    result = sim.run(shared_data.parent / "faults" / "gas_lift_on_a_table.yaml")
    assert 1.0e-5 * result.node_pressure.sel(node=["R1", "R2"]).values == pytest.approx(
        [97.4, 104.1], rel=0.08
    )


def test_each_component_of_each_origin_is_conserved():
    """The outlet shuts at once, so what is fed afterwards stays in the line."""
    case = two_feeds(OIL, LIVE, (6, 3))
    case["links"]["line"]["to"], case["nodes"]["END"] = "END", {"type": "junction"}
    case["links"]["out"] = link("valve", "END", "SEP")
    case = sim.load(over_time(case, 300, change(0, "links.out.opening", 0)))
    run = TransientRun(case, solve_steady(case._mesh), case.scenario.transient)
    inside = ~run.model.grid.cells["fixed"]

    def held():
        return run.model.state.origins["mass"].reshape(len(inside), 2, 3)[inside].sum(axis=0)

    before = held()
    run.step()
    fed = 300.0 * np.array(
        [sim.load_fluid(OIL).flows(mass_rate=6.0), sim.load_fluid(LIVE).flows(mass_rate=3.0)]
    )
    assert held() - before == pytest.approx(fed, abs=1.0e-9 * fed.sum())
    assert held().sum(axis=0) == pytest.approx(
        run.model.state.volumes["mass"][inside].sum(axis=0), rel=1.0e-9
    )


def test_a_run_is_continued_in_the_middle_of_a_displacement(tmp_path):
    events = change(60, "nodes.A.mass_rate", "0 kg/s", 60), change(60, "nodes.B.mass_rate", "20 kg/s", 60)
    case, nothing = two_feeds(HEAVY, DEAD, (15, 0)), change(600, "nodes.SEP.pressure", "20 bara")
    sim.run(over_time(case, 600, *events), output=tmp_path / "first.nc")
    continued = sim.run(over_time(case, 1200, *events, restart=str(tmp_path / "first.nc"))).isel(time=-1)
    whole = sim.run(over_time(case, 1200, *events, nothing)).isel(time=-1)
    assert 0.2 < whole.origin_fraction.sel(origin="B").mean() < 0.95
    assert continued.origin_fraction.values == pytest.approx(whole.origin_fraction.values, abs=1.0e-5)


def test_a_split_that_begins_during_a_run_gives_each_outlet_the_same_mixture():
    def branched(opening):
        links = {
            "feed": pipe("IN", "T", 500.0),
            "main": pipe("T", "SEP", 500.0),
            "spur": pipe("T", "V", 50.0, 20.0),
            "valve": link("valve", "V", "LP", diameter="1.5 in", opening=opening),
        }
        return network(
            {"IN": source(50.0, oil_rate="2000 Sm3/d"), "SEP": separator(), "LP": separator(12.0)}, links
        )

    run, steady = (
        sim.run(over_time(branched(0), 3600, change(60, "links.valve.opening", 1, 30))),
        sim.run(branched(1)),
    )
    for name in ("gas_outflow", "liquid_outflow"):
        assert run[name].isel(time=-1).values == pytest.approx(steady[name].values, rel=0.03), name


def test_a_mass_that_underflows_leaves_the_origins_finite():
    run = sim.run(random_operation(147))
    assert np.isfinite(run.origin_fraction).all()
    assert mass_error(run) < 1.0e-9
