"""Layouts and equipment, checked by symmetry, conservation and independent answers."""

import copy
import math

import numpy as np
import pytest
from fluids import friction_factor
from scipy.optimize import brentq, fsolve

import sim
from testbed.fields import (
    AIR_WATER,
    BAR,
    DAY,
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

GRAVITY = 9.80665
WATER = AIR_WATER | {"gor": "0 Sm3/Sm3"}
LIFT = {"gas_rate": "40000 Sm3/d"}


def pressure(result, node):
    return float(result.node_pressure.sel(node=node))


def oil(result, node="RES"):
    return float(result.oil_rate.sel(node=node))


def mass(result, name):
    return float((result.gas_outflow + result.liquid_outflow).sel(link=name))


def water_drop(rate, length, diameter):
    """Darcy-Weisbach for kg/s of water, signed with the rate."""
    velocity = rate / 999.0 / (0.25 * math.pi * diameter**2)
    factor = friction_factor(999.0 * abs(velocity) * diameter / 1.0e-3, 4.5e-5 / diameter)
    return factor * length / diameter * 0.5 * 999.0 * velocity * abs(velocity)


def water_rate(drop, length=1000.0, diameter=0.15):
    return brentq(lambda rate: water_drop(rate, length, diameter) - drop, 1.0e-3, 1.0e4)


def field():
    """Two wells and a satellite, with a choke, gas lift, a loop and a riser."""
    nodes = {
        "R1": reservoir(260.0),
        "R2": reservoir(220.0, 12.0, fluid=OIL | {"gor": "60 Sm3/Sm3", "water_cut": 0.5}),
        "IN": source(50.0, oil_rate="400 Sm3/d"),
        "SEP": separator(),
    }
    links = {
        "t1": tubing("R1", "W1"),
        "t2": tubing("R2", "W2", gas_lift=LIFT | {"depth": "1800 m"}),
        "bean": link("choke", "W1", "M", diameter="40/64 in"),
        "jumper": pipe("W2", "M", 500.0, 10.0, fittings=[{"k": 3}]),
        "spur": pipe("IN", "M", 2000.0, -30.0),
        "east": pipe("M", "RB", 4000.0, 20.0, 0.2),
        "west": pipe("M", "RB", 5000.0, 20.0, 0.15),
        "riser": pipe("RB", "SEP", 300.0, 300.0, 0.2, "riser"),
    }
    return network(nodes, links)


@pytest.fixture(scope="module")
def solved_field():
    return sim.run(field())


@pytest.mark.parametrize(
    "flipped", [["t1"], ["t2"], ["bean"], ["west"], ["riser"], list(field()["links"])], ids="+".join
)
def test_flipping_links_changes_only_their_sign(solved_field, flipped):
    case = field()
    for name in flipped:
        spec = case["links"][name]
        spec["from"], spec["to"] = spec["to"], spec["from"]
        if "rise" in spec:
            spec["rise"] = f"{-float(spec['rise'].split()[0])} m"
        if "ambient" in spec:
            spec["ambient"] = spec["ambient"][::-1]
    result = sim.run(case).sel(node=solved_field.node)
    for name in ("node_pressure", "node_temperature", "oil_rate", "liquid_inventory"):
        assert result[name].values == pytest.approx(solved_field[name].values, rel=1e-6)
    for name in set(flipped) - {"t2"}:  # lift gas passes only one end of its link
        assert mass(result, name) == pytest.approx(-mass(solved_field, name), rel=1e-6)


def test_renaming_and_reordering_change_nothing(solved_field):
    case = field()
    case["links"] = {name[::-1]: spec for name, spec in reversed(case["links"].items())}
    case["nodes"] = dict(reversed(case["nodes"].items()))
    result = sim.run(case).sel(node=solved_field.node)
    assert result.node_pressure.values == pytest.approx(solved_field.node_pressure.values, rel=1e-6)
    assert mass(result, "tsew") == pytest.approx(mass(solved_field, "west"), rel=1e-6)


def test_mass_closes_at_the_manifold(solved_field):
    arriving = sum(mass(solved_field, name) for name in ("bean", "jumper", "spur"))
    assert mass(solved_field, "east") + mass(solved_field, "west") == pytest.approx(arriving, rel=1e-9)


@pytest.mark.parametrize("rise", [0.0, 300.0])
@pytest.mark.parametrize("rate", [200.0, 3000.0])
def test_two_equal_lines_each_carry_half(rate, rise):
    def run(total, names):
        nodes = {"A": source(60.0, oil_rate=f"{total} Sm3/d"), "B": separator()}
        return sim.run(network(nodes, {name: pipe("A", "B", 2000.0, rise) for name in names}))

    both, one = run(rate, "xy"), run(rate / 2, "x")
    assert [mass(both, "x"), mass(both, "y")] == pytest.approx([mass(one, "x")] * 2, rel=1e-6)
    assert pressure(both, "A") == pytest.approx(pressure(one, "A"), rel=1e-6)


@pytest.mark.parametrize("bore", [0.1, 0.2, 0.3])
@pytest.mark.parametrize("bara", [230.0, 250.0, 320.0])
def test_twin_flowlines_and_risers_share_a_wells_flow(bara, bore):
    links = {"tubing": tubing("RES", "WH")}
    for side in "xy":
        links[f"line {side}"] = pipe("WH", side, 2000.0, -20.0, bore)
        links[f"riser {side}"] = pipe(side, "SEP", 400.0, 400.0, bore, "riser")
    result = sim.run(network({"RES": reservoir(bara), "SEP": separator()}, links))
    assert oil(result) > 0.0
    assert mass(result, "riser x") == pytest.approx(mass(result, "riser y"), rel=1e-6)


def test_a_looped_water_network_agrees_with_a_loop_flow_solution_and_pandapipes():
    sizes = {"AB": (600, 0.25), "BC": (500, 0.15), "AD": (400, 0.2), "BE": (400, 0.1)}
    sizes |= {"CF": (400, 0.1), "DE": (600, 0.15), "FE": (500, 0.15)}
    demands = {"B": 10.0, "C": 25.0, "D": 15.0, "E": 20.0, "F": 30.0}

    def flows(ab, bc):
        ad = 100.0 - ab
        return {"AB": ab, "BC": bc, "AD": ad, "BE": ab - bc - 10, "CF": bc - 25, "DE": ad - 15, "FE": bc - 55}

    def around_loops(guess):
        drop = {name: water_drop(rate, *sizes[name]) for name, rate in flows(*guess).items()}
        return [
            drop["AB"] + drop["BE"] - drop["DE"] - drop["AD"],
            drop["BC"] + drop["CF"] + drop["FE"] - drop["BE"],
        ]

    expected = flows(*fsolve(around_loops, [60.0, 35.0]))
    nodes = {name: {"type": "sink", "mass_rate": f"{rate} kg/s"} for name, rate in demands.items()}
    links = {name: pipe(*name, length, diameter=bore) for name, (length, bore) in sizes.items()}
    result = sim.run(network(nodes | {"A": source(pressure="10 bara")}, links, WATER))
    assert {name: mass(result, name) for name in sizes} == pytest.approx(expected, rel=1e-3)
    drop = sum(water_drop(expected[name], *sizes[name]) for name in ("AB", "BC", "CF"))
    assert 10 * BAR - pressure(result, "F") == pytest.approx(drop, rel=1e-3)
    # The drops in bar from A to B, C, D, E and F by pandapipes 0.16.0, with Colebrook's friction.
    theirs = [0.2535, 1.2630, 0.3247, 1.2557, 1.7068]
    assert [10 - pressure(result, node) / BAR for node in "BCDEF"] == pytest.approx(theirs, rel=1e-3)


def merged(first, second, key, rates, temperatures=(60.0, 60.0)):
    """Two fluids meet at M through open check valves, and flow on along a line."""
    nodes = {
        name: source(temperature, fluid=fluid, **{key: rate})
        for name, fluid, rate, temperature in zip("XY", (first, second), rates, temperatures, strict=True)
    }
    links = {"x": link("check_valve", "X", "M"), "y": link("check_valve", "Y", "M")}
    return sim.run(
        network(nodes | {"B": separator()}, links | {"line": pipe("M", "B", 3000.0, 100.0)}, first)
    )


def premixed(fluid, **rate):
    nodes = {"M": source(60.0, **rate), "B": separator()}
    return sim.run(network(nodes, {"line": pipe("M", "B", 3000.0, 100.0)}, fluid))


def test_gor_and_water_cut_mix_by_volume():
    lean, rich = OIL | {"gor": "40 Sm3/Sm3", "water_cut": 0.5}, OIL | {"gor": "200 Sm3/Sm3", "water_cut": 0}
    result = merged(lean, rich, "oil_rate", ["250 Sm3/d", "750 Sm3/d"])
    expected = premixed(OIL | {"gor": "160 Sm3/Sm3", "water_cut": 0.2}, oil_rate="1000 Sm3/d")
    assert pressure(result, "M") == pytest.approx(pressure(expected, "M"), rel=1e-5)


def test_compositions_mix_by_mole():
    def fluid(methane):
        return {"model": "compositional", "composition": {"C1": methane, "nC7": 100 - methane}}

    result = merged(fluid(90), fluid(70), "wellstream_rate", ["2e5 Sm3/d", "2e5 Sm3/d"])
    expected = premixed(fluid(80), wellstream_rate="4e5 Sm3/d")
    assert mass(result, "line") == pytest.approx(mass(expected, "line"), rel=1e-4)
    assert pressure(result, "M") - 20 * BAR == pytest.approx(pressure(expected, "M") - 20 * BAR, rel=0.01)
    assert float(result.gas_outflow.sel(link="line")) == pytest.approx(
        float(expected.gas_outflow[0]), rel=0.01
    )


def test_temperatures_mix_by_enthalpy():
    air = AIR_WATER | {"gor": "1e12 Sm3/Sm3"}
    result = merged(WATER, air, "mass_rate", ["1 kg/s", "2 kg/s"], (80.0, 20.0))
    expected = (4180.0 * 80.0 + 2 * 1004.7 * 20.0) / (4180.0 + 2 * 1004.7)
    assert float(result.node_temperature.sel(node="M")) - 273.15 == pytest.approx(expected, abs=1e-3)


def between(first, second, device):
    """Water from a pressure at A, through a device and along a line, to a pressure at B."""
    nodes = {"A": source(pressure=f"{first} bara"), "B": source(pressure=f"{second} bara")}
    nodes["B" if first >= second else "A"] = separator(min(first, second))
    return sim.run(network(nodes, {"device": device, "line": pipe("M", "B")}, WATER))


def test_a_check_valve_is_free_forward():
    assert mass(between(12, 10, link("check_valve", "A", "M")), "line") == pytest.approx(
        water_rate(2 * BAR), rel=1e-3
    )


def test_a_valve_passes_reverse_flow():
    result = between(10, 12, link("valve", "A", "M", cv=100))
    drop = pressure(result, "M") - 10 * BAR
    assert mass(result, "line") == pytest.approx(-water_rate(2 * BAR - drop), rel=1e-3)
    assert mass(result, "device") == pytest.approx(
        -100 * 0.0630902 * 0.999 * math.sqrt(drop / 6894.757), rel=1e-3
    )


def test_a_check_valve_holds_back_a_higher_separator():
    nodes = {"A": source(mass_rate="10 kg/s"), "LOW": separator(10.0), "HIGH": separator(30.0)}
    links = {"low": pipe("A", "LOW"), "check": link("check_valve", "A", "M"), "high": pipe("M", "HIGH")}
    result = sim.run(network(nodes, links, WATER))
    assert (mass(result, "check"), mass(result, "low")) == (0.0, pytest.approx(10.0))
    assert pressure(result, "M") == pytest.approx(30 * BAR)


def test_a_closed_valve_separates_two_pressures():
    result = between(12, 10, link("valve", "A", "M", opening=0))
    assert mass(result, "line") == 0.0
    assert pressure(result, "M") == pytest.approx(10 * BAR)


def test_a_fixed_rate_into_a_closed_valve_has_no_answer():
    links = {"line": pipe("A", "M"), "shut": link("valve", "M", "B", opening=0)}
    with pytest.raises((sim.CaseError, sim.SolverError), match=r"shut|'A'"):
        sim.run(network({"A": source(mass_rate="1 kg/s"), "B": separator()}, links, WATER))


def test_a_shut_in_well_stands_at_reservoir_pressure():
    case = one_well()
    case["links"] |= {"wing": link("choke", "WH", "DS", opening=0), "line": pipe("DS", "SEP")}
    result = sim.run(case | {"nodes": case["nodes"] | {"DS": {"type": "junction"}}})
    assert oil(result) == 0.0
    assert pressure(result, "RES") == pytest.approx(250 * BAR, rel=1e-6)
    assert 20 * BAR < pressure(result, "WH") < 250 * BAR


def test_flow_divides_between_separators_by_their_pressures():
    nodes = {"A": source(mass_rate="80 kg/s"), "S1": separator(10.0), "S2": separator(12.0)}
    result = sim.run(network(nodes, {"one": pipe("A", "S1"), "two": pipe("A", "S2")}, WATER))
    inlet = brentq(lambda p: water_rate(p - 10 * BAR) + water_rate(p - 12 * BAR) - 80.0, 12.1 * BAR, 50 * BAR)
    assert pressure(result, "A") == pytest.approx(inlet, rel=1e-3)
    assert mass(result, "two") == pytest.approx(water_rate(inlet - 12 * BAR), rel=1e-3)


def test_a_critical_choke_hides_the_separator_from_the_well():
    def rate(bara):
        links = {"tubing": tubing("RES", "WH"), "bean": link("choke", "WH", "SEP", diameter="24/64 in")}
        return oil(sim.run(network({"RES": reservoir(), "SEP": separator(bara)}, links)))

    assert rate(5.0) == pytest.approx(rate(15.0), rel=1e-6)
    assert rate(60.0) < 0.99 * rate(15.0)


def test_a_pump_adds_its_rise_and_heats_by_its_losses():
    result = between(10, 10, link("booster", "A", "M", pressure_rise="5 bar", efficiency=0.5))
    assert mass(result, "line") == pytest.approx(water_rate(5 * BAR), rel=1e-3)
    warming = float(result.node_temperature.sel(node="M")) - 288.15
    assert warming == pytest.approx(5 * BAR / 999.0 / 4180.0, rel=1e-2)


def test_a_compressor_follows_the_polytropic_law():
    links = {"stage": link("booster", "A", "M", pressure_ratio=3, efficiency=0.8), "line": pipe("M", "B")}
    result = sim.run(network({"A": source(gas_rate="1e5 Sm3/d"), "B": separator(60.0)}, links, AIR_WATER))
    assert pressure(result, "M") == pytest.approx(3 * pressure(result, "A"))
    expected = 288.15 * 3 ** (287.055 / 1004.7 / 0.8)
    assert float(result.node_temperature.sel(node="M")) == pytest.approx(expected, abs=0.5)


def test_water_injection_balances_head_friction_and_injectivity():
    nodes = {"PUMP": source(pressure="100 bara"), "RES": reservoir(250.0, 30.0, injector=True)}
    result = sim.run(network(nodes, {"well": pipe("PUMP", "RES", 2000.0, -2000.0, 0.1, "well")}, WATER))
    available = (100 - 250) * BAR + 999.0 * GRAVITY * 2000.0
    rate = brentq(lambda m: available - water_drop(m, 2000.0, 0.1) - m / 999.0 * DAY / 30 * BAR, 0.1, 100.0)
    assert mass(result, "well") == pytest.approx(rate, rel=1e-3)


def test_injectivity_is_of_the_water_that_arrives_whatever_the_networks_fluid():
    water = OIL | {"water_cut": 1}
    nodes = {"PUMP": source(pressure="100 bara", fluid=water), "RES": reservoir(250.0, 30.0, injector=True)}
    result = sim.run(network(nodes, {"well": pipe("PUMP", "RES", 2000.0, -2000.0, 0.1, "well")}))
    assert mass(result, "well") / 999.1 * DAY == pytest.approx(
        30 * (pressure(result, "RES") / BAR - 250), rel=1e-3
    )


def test_gas_export_by_rate_and_by_pressure_agree():
    gas = {"model": "black_oil", "gas_gravity": 0.65}
    links = {"export": pipe("A", "B", 150e3, diameter=0.6)}
    by_pressure = sim.run(network({"A": source(40.0, pressure="150 bara"), "B": separator(70.0)}, links, gas))
    rate = f"{mass(by_pressure, 'export')} kg/s"
    by_rate = sim.run(network({"A": source(40.0, mass_rate=rate), "B": separator(70.0)}, links, gas))
    customer = {"A": source(40.0, pressure="150 bara"), "B": {"type": "sink", "mass_rate": rate}}
    assert pressure(by_rate, "A") == pytest.approx(150 * BAR, rel=1e-6)
    assert pressure(sim.run(network(customer, links, gas)), "B") == pytest.approx(70 * BAR, rel=1e-5)


def stacked(lower, upper, **nodes):
    """The well of `one_well`, with its tubing as two links that meet 1000 m above the reservoir."""
    case = one_well()
    del case["links"]["tubing"]
    case["nodes"] |= {"MID": {"type": "junction"}} | nodes
    case["links"] |= {
        "lower": tubing("RES", "MID", 1000.0, lower, ambient=["90 degC", "60 degC"]),
        "upper": tubing("MID", "WH", 1500.0, upper, ambient=["60 degC", "15 degC"]),
    }
    return case


def test_tapered_tubing_is_two_pipes_in_series():
    case = one_well(
        sections=[{"length": "1000 m", "diameter": "0.076 m"}, {"length": "1500 m", "diameter": "0.1 m"}]
    )
    del case["links"]["tubing"]["diameter"]
    assert oil(sim.run(case)) == pytest.approx(oil(sim.run(stacked(0.076, 0.1))), rel=2e-3)


def test_gas_lift_at_depth_is_a_gas_source_there():
    gas = source(60.0, fluid={"model": "black_oil", "gas_gravity": 0.7}, **LIFT)
    case = stacked(0.1, 0.1, GAS=gas)
    case["links"]["valve"] = link("check_valve", "GAS", "MID")
    lifted = sim.run(one_well(gas_lift=LIFT | {"depth": "1500 m", "temperature": "60 degC"}))
    assert oil(lifted) == pytest.approx(oil(sim.run(case)), rel=2e-3)


def test_gas_lift_revives_a_dead_well_and_deeper_is_better():
    wet = OIL | {"water_cut": 0.8}
    rates = [
        oil(sim.run(one_well(180.0, fluid=wet, **keys)))
        for keys in ({}, {"gas_lift": LIFT | {"depth": "1500 m"}}, {"gas_lift": LIFT})
    ]
    assert 0.0 == rates[0] < rates[1] < rates[2]


def test_gas_at_the_riser_base_lightens_the_riser():
    nodes = {"A": source(40.0, oil_rate="500 Sm3/d"), "B": separator()}
    plain = network(nodes, {"line": pipe("A", "RB"), "riser": pipe("RB", "B", 800.0, 800.0, kind="riser")})
    lifted = copy.deepcopy(plain)
    lifted["links"]["riser"]["gas_lift"] = {"mass_rate": "1 kg/s"}
    before, after = sim.run(plain), sim.run(lifted)
    assert mass(after, "riser") == pytest.approx(mass(before, "riser") + 1.0)
    assert pressure(after, "RB") < pressure(before, "RB") - 5 * BAR
    assert np.isclose(oil(after, "A"), oil(before, "A"))
