"""Kinds of fault that steady multiphase simulators are known for, each shown absent through `sim.run`."""

import math

import numpy as np
import pytest

import sim
from testbed.fields import (
    AIR_WATER,
    BAR,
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
METHODS = ["mechanistic", "beggs_brill"]
DRY_GAS = {"model": "black_oil", "gas_gravity": 0.65}


def line(gas, liquid, outlet=20.0, **keys):
    """Air and water in kg/s along one pipe from A to B."""
    feed = source(gas_mass_rate=f"{gas} kg/s", liquid_mass_rate=f"{liquid} kg/s")
    links = {"line": pipe("A", "B", thermal="isothermal", **keys)}
    return network({"A": feed, "B": separator(outlet)}, links, AIR_WATER)


def inlet(result):
    return float(result.node_pressure.sel(node="A"))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rise", [-100.0, -20.0, 0.0, 2.0, 100.0])
@pytest.mark.parametrize(("gas", "liquid"), [(0, 0), (1e-6, 1e-4), (1e-3, 1e-6), (1e-6, 0.1), (0.01, 0.1)])
def test_slow_flow_keeps_holdup_and_head_within_bounds(method, rise, gas, liquid):
    result = sim.run(line(gas, liquid, length=100.0, rise=rise, method=method))
    assert np.all((result.holdup >= 0.0) & (result.holdup <= 1.0))
    share = (inlet(result) - 20 * BAR) / (999.0 * GRAVITY * 100.0)
    assert min(rise, 0.0) / 100.0 - 1e-3 <= share <= max(rise, 0.0) / 100.0 + 1e-3


@pytest.mark.parametrize("method", METHODS)
def test_all_liquid_is_hagen_poiseuille(method):
    result = sim.run(line(0, 0.1, method=method))
    assert inlet(result) - 20 * BAR == pytest.approx(
        128e-3 * 1000 * 0.1 / 999 / (math.pi * 0.15**4), rel=1e-3
    )
    assert np.all(result.holdup == 1.0)


@pytest.mark.parametrize("method", METHODS)
def test_all_gas_is_the_isothermal_pipeline_equation(method):
    from fluids import friction_factor, isothermal_gas

    result = sim.run(line(6.0, 0, length=5000.0, method=method))
    factor = friction_factor(4 * 6.0 / (math.pi * 0.15 * 1.8e-5), 4.5e-5 / 0.15)
    density = inlet(result) / (287.055 * 288.15)
    assert isothermal_gas(density, factor, inlet(result), 20 * BAR, 5000.0, 0.15) == pytest.approx(
        6.0, rel=2e-3
    )
    assert np.all(result.holdup == 0.0)


@pytest.mark.parametrize("method", METHODS)
def test_holdup_fades_with_the_liquid_in_a_level_line(method):
    holdups = [float(sim.run(line(2.0, rate, method=method)).holdup.mean()) for rate in (1e-2, 1e-4, 1e-7, 0)]
    assert np.all(np.diff(holdups) < 0.0)
    assert holdups[-2] < 1e-3


def test_a_downhill_line_gains_pressure():
    result = sim.run(line(0, 0.1, outlet=60.0, rise=-500.0))
    assert inlet(result) == pytest.approx(60 * BAR - 999.0 * GRAVITY * 500.0, rel=1e-4)


def test_a_downhill_line_that_would_need_a_vacuum_has_no_answer():
    with pytest.raises(sim.SolverError, match="line"):
        sim.run(line(0, 0.1, outlet=20.0, rise=-500.0))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("liquid", [0.0, 20.0])
def test_a_choked_outlet_is_not_an_answer(method, liquid):
    with pytest.raises(sim.SolverError, match="line"):
        sim.run(line(15.0, liquid, outlet=1.1, method=method))


def test_a_rate_that_the_inlet_pressure_cannot_deliver_is_not_an_answer():
    case = line(0, 200.0)
    case["nodes"]["A"]["pressure"] = "10 bara"
    del case["nodes"]["B"]["pressure"]
    with pytest.raises(sim.SolverError):
        sim.run(case)


@pytest.mark.parametrize(
    "geometry",
    [
        {"length": "300 m", "rise": "300 m"},
        {"profile": [["0 m", "-300 m"], ["0 m", "0 m"]]},
        {"profile": [["0 m", "0 m"], ["400 m", "300 m"]]},
    ],
    ids=["length", "vertical profile", "sloping profile"],
)
def test_a_riser_keeps_its_whole_head(geometry):
    case = line(0, 0.01)
    case["links"]["line"] = {"type": "riser", "from": "A", "to": "B", "diameter": "0.15 m", **geometry}
    assert inlet(sim.run(case)) - 20 * BAR == pytest.approx(999.0 * GRAVITY * 300.0, rel=1e-4)


FEELS_THE_NEXT_PIPE = pytest.mark.xfail(
    strict=True, raises=AssertionError, reason="on a gentle rise the liquid feels the level in the next pipe"
)


@pytest.mark.parametrize("rise", [pytest.param(150.0, marks=FEELS_THE_NEXT_PIPE), 1800.0])
def test_a_pipe_in_a_network_behaves_as_it_does_alone(rise):
    feed, hill = source(60.0, oil_rate="600 Sm3/d"), {"length": 3000.0, "rise": rise, "cells": 40}
    links = {"line": pipe("A", "M", **hill), "tubing": tubing("RES", "M"), "trunk": pipe("M", "B")}
    whole = sim.run(network({"A": feed, "RES": reservoir(), "B": separator()}, links))
    manifold = separator(float(whole.node_pressure.sel(node="M")) / BAR)
    alone = sim.run(network({"A": feed, "M": manifold}, {"line": links["line"]}))
    assert inlet(alone) == pytest.approx(inlet(whole), rel=1e-6)
    assert alone.temperature.values == pytest.approx(
        whole.temperature[whole.cell_link == "line"].values, abs=1e-3
    )


def test_a_well_that_cannot_flow_is_dead_and_the_rest_solve():
    case = one_well()
    alone = sim.run(case)
    case["nodes"]["WEAK"], case["links"]["weak"] = reservoir(60.0), tubing("WEAK", "WH")
    result = sim.run(case)
    assert float(result.oil_rate.sel(node="WEAK")) == 0.0
    assert float(result.oil_rate.sel(node="RES")) == pytest.approx(
        float(alone.oil_rate.sel(node="RES")), rel=1e-6
    )
    assert "WEAK" in result.attrs["warnings"]
    assert float(result.node_pressure.sel(node="WEAK")) == pytest.approx(60 * BAR, rel=1e-3)


@pytest.mark.parametrize("pressure", ["18.98675 barg", "2 MPa", "290.0755 psia", "275.3795 psig"])
def test_gauge_and_absolute_pressures_agree(pressure):
    case = line(1.0, 5.0)
    expected = inlet(sim.run(case))
    case["nodes"]["B"]["pressure"] = pressure
    assert inlet(sim.run(case)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("restriction", [link("choke", "A", "M", diameter="20 mm"), None])
def test_joule_thomson_cooling_is_counted_once(restriction):
    links = {"drop": restriction or pipe("A", "M", 8000.0, diameter=0.1), "tail": pipe("M", "B", 10.0)}
    result = sim.run(
        network(
            {"A": source(40.0, mass_rate="5 kg/s"), "B": separator(40.0)}, links, DRY_GAS, u_value="0 W/m2/K"
        )
    )
    ends = result.sel(node=["A", "B"])
    enthalpy = (
        sim.load_fluid(DRY_GAS).at(ends.node_pressure.values, ends.node_temperature.values).enthalpy.values
    )
    assert float(ends.node_temperature[0] - ends.node_temperature[1]) > 10.0
    assert enthalpy[1] == pytest.approx(enthalpy[0], abs=300.0)  # about 0.1 K


def test_a_misspelt_key_is_refused():
    with pytest.raises(sim.CaseError, match="roughnes"):
        sim.run(line(1.0, 5.0, roughnes="1 mm"))


@pytest.mark.parametrize(
    "option",
    [
        {"roughness": "1 mm"},
        {"u_value": "20 W/m2/K"},
        {"ambient": "-5 degC"},
        {"thermal": "isothermal"},
        {"method": "mechanistic"},
        {"payne": True},
        {"fittings": ["globe_valve"]},
        {"wall": [{"material": "steel", "thickness": "10 mm"}]},
        {"burial": {"cover": "1 m", "conductivity": "1 W/m/K"}},
    ],
    ids=lambda option: next(iter(option)),
)
def test_each_pipe_option_changes_the_answer(option):
    nodes = {"A": source(60.0, oil_rate="1000 Sm3/d"), "B": separator()}
    plain, changed = (
        inlet(
            sim.run(
                network(nodes, {"line": pipe("A", "B", 3000.0, 100.0, **keys)}, OIL, method="beggs_brill")
            )
        )
        for keys in ({}, option)
    )
    assert abs(changed - plain) > 100.0
