"""One line against closed forms and another simulator, and the errors when it cannot carry its rate."""

import math

import numpy as np
import pytest
from fluids import Colebrook
from typer.testing import CliRunner

import sim
from sim.cli import app
from testbed.fields import AIR_WATER, BAR, OIL, link, network, pipe, separator, source, tubing

GRAVITY, AIR_CONSTANT = 9.80665, 287.055


def run(gas, liquid, line, celsius=15.0, **defaults):
    feed = source(celsius, gas_mass_rate=f"{gas} kg/s", liquid_mass_rate=f"{liquid} kg/s")
    return sim.run(network({"A": feed, "B": separator()}, {"line": line}, AIR_WATER, **defaults))


def drop(result):
    return float(result.node_pressure.sel(node="A")) - 20 * BAR


@pytest.mark.parametrize("method", ["mechanistic", "beggs_brill"])
def test_turbulent_liquid_is_darcy_weisbach_with_colebrook_and_its_fittings(method):
    velocity = 40.0 / 999.0 / (math.pi * 0.075**2)
    heads = Colebrook(999.0 * velocity * 0.15 / 1.0e-3, 4.5e-5 / 0.15) * 1000.0 / 0.15 + 12.0
    line = pipe("A", "B", fittings=[{"k": 5, "at": "10 m"}, {"k": 7}], method=method)
    assert drop(run(0, 40.0, line)) == pytest.approx(heads * 0.5 * 999.0 * velocity**2, rel=1e-3)


def test_a_static_gas_column_is_barometric():
    result = run(0.001, 0, pipe("A", "B", 3000.0, 3000.0, thermal="isothermal"))
    assert drop(result) == pytest.approx(
        20 * BAR * math.expm1(GRAVITY * 3000.0 / AIR_CONSTANT / 288.15), rel=1e-3
    )


def test_a_line_cools_exponentially():
    result = run(0, 2.0, pipe("A", "B", 8000.0), celsius=80.0)
    excess = 65.0 * np.exp(-5.0 * math.pi * 0.15 * result.distance / (2.0 * 4180.0))
    assert result.temperature.values - 288.15 == pytest.approx(excess.values, rel=2e-3)


def test_rising_gas_cools_by_its_potential_energy():
    result = run(0.5, 0, pipe("A", "B", 2000.0, 2000.0), u_value="0 W/m2/K")
    assert 288.15 - float(result.node_temperature.sel(node="B")) == pytest.approx(
        GRAVITY * 2000 / 1004.7, rel=1e-3
    )


def test_the_outlet_pressure_found_from_the_inlet_is_the_one_that_gave_it():
    case = network(
        {"A": source(60.0, oil_rate="900 Sm3/d"), "B": separator()}, {"line": pipe("A", "B", 4e3, 200.0)}
    )
    case["nodes"]["A"]["pressure"] = f"{20 * BAR + drop(sim.run(case))} Pa"
    del case["nodes"]["B"]["pressure"]
    assert float(sim.run(case).node_pressure.sel(node="B")) == pytest.approx(20 * BAR, rel=1e-6)


@pytest.mark.parametrize("share", [0.94, 0.97, 1.0, 1.03, 1.06, 1.1])
def test_a_change_of_pattern_is_found_inside_a_cell(share):
    coarse, fine = (
        run(0.3 * share, 30.0 * share, pipe("A", "B", 3000.0, cells=cells), method="beggs_brill")
        for cells in (2, 400)
    )
    assert len(set(fine.pattern.values)) == 2
    assert drop(coarse) == pytest.approx(drop(fine), rel=1e-3)


def test_a_well_line_and_riser_agree_with_marlim3():
    """Marlim3 3.3.0 gives 194.9 bara at the inlet by Beggs-Brill, and 43.5 degC on arrival by drift flux."""
    links = {
        "well": tubing("A", "WH", ambient=["90 degC", "4 degC"], u_value="14.85 W/m2/K"),
        "line": pipe("WH", "RB", 5000.0),
        "riser": pipe("RB", "B", 300.0, 300.0, kind="riser"),
    }
    nodes = {"A": source(90.0, liquid_rate="1000 Sm3/d"), "B": separator()}
    result = sim.run(
        network(nodes, links, OIL, method="beggs_brill", u_value="4.96 W/m2/K", ambient="4 degC")
    )
    assert 20 * BAR + drop(result) == pytest.approx(194.9 * BAR, rel=0.05)
    assert float(result.node_temperature.sel(node="B")) - 273.15 == pytest.approx(43.5, abs=4.0)


@pytest.mark.parametrize(
    ("narrow", "inlet", "message"),
    [
        (pipe("M", "N", 500.0, diameter=0.04), {}, r"link 'narrow', \d+.* m from node 'M'"),
        (pipe("M", "N", 500.0, diameter=0.06), {"pressure": "60 bara"}, r"runs out at link 'narrow', \d+"),
        (link("choke", "M", "N", diameter="2 mm"), {}, "1500 bara at link 'narrow'"),
    ],
    ids=["outlet known", "inlet known", "choke"],
)
def test_a_rate_that_cannot_be_carried_exits_with_3_and_says_where(tmp_path, narrow, inlet, message):
    nodes = {
        "A": source(60.0, oil_rate="4000 Sm3/d", **inlet),
        "B": {"type": "separator"} if inlet else separator(),
    }
    links = {"first": pipe("A", "M", diameter=0.3), "narrow": narrow, "last": pipe("N", "B", diameter=0.3)}
    sim.load(network(nodes, links)).save(tmp_path / "case.yaml")
    with pytest.raises(sim.SolverError, match=message):
        sim.run(tmp_path / "case.yaml")
    done = CliRunner().invoke(app, ["run", str(tmp_path / "case.yaml")])
    assert (done.exit_code, "narrow" in done.output, "Traceback" in done.output) == (3, True, False)
