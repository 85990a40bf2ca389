"""A transient that starts from rest, with no steady solve."""

import numpy as np
import pytest

import sim
from sim._constants import GRAVITY
from testbed.fields import AIR_WATER, OIL, link, network, pipe, separator, source
from testbed.random_operations import mass_error
from testbed.transients import change, over_time
from tests.support.cases import refusal

GAS = {"model": "compositional", "composition": {"C1": 90, "C2": 7, "C3": 3}}
NITROGEN = {"model": "compositional", "composition": {"N2": 1}}
WATER = {"model": "black_oil", "water_cut": 1}
HILLS = [[f"{500 * place} m", f"{height} m"] for place, height in enumerate((0, -60, 10, -30, 120))]
AT = {"pressure": "60 bara", "temperature": "15 degC"}
AIR = 8.31446 / 0.02896


def closed(fluid, **initial):
    line = link("flowline", "A", "B", diameter="0.3 m", profile=HILLS)
    return over_time(network({}, {"line": line}, fluid), 7200, initial=AT | initial)


@pytest.mark.parametrize(
    "fluid", [GAS, WATER, OIL, OIL | {"gor": "5 Sm3/Sm3"}, AIR_WATER | {"gor": "100 Sm3/Sm3"}]
)
def test_a_closed_line_with_no_source_stays_at_rest(fluid):
    run = sim.run(closed(fluid))
    assert float(abs(run.pressure / run.pressure[0] - 1.0).max()) < 1.0e-3
    assert float(abs(run.holdup - run.holdup[0]).max()) < 0.01
    # A free surface lies inside a cell, and rocks a little as the drag at its faces builds up.
    most = 0.02 if np.ptp(run.holdup[0].values) > 0.5 else 1.0e-5
    for phase in ("gas", "liquid"):
        assert float(abs(run[f"superficial_{phase}_velocity"]).max()) < most
    assert run.fluid_mass.values == pytest.approx(run.fluid_mass[0].item(), rel=1.0e-12)
    assert run.node_pressure.sel(node="B")[0].item() == pytest.approx(60.0e5, rel=1.0e-4)


def test_the_pressure_is_hydrostatic_below_the_highest_point():
    start = sim.run(closed(AIR_WATER, holdup=1)).isel(time=0)
    depth = start.node_elevation.sel(node="B") - start.elevation
    assert start.pressure.values == pytest.approx((60.0e5 + 999.0 * GRAVITY * depth).values, rel=1.0e-4)


def test_the_fluids_own_liquid_stands_in_the_low_places():
    start = sim.run(closed(AIR_WATER | {"gor": "100 Sm3/Sm3"})).isel(time=0)
    share = 1.0 / (1.0 + 100.0 * 1.01325 / 60.0)
    assert start.liquid_inventory.item() == pytest.approx(
        share * np.pi * 0.15**2 * start.cell_length.sum().item(), rel=0.01
    )
    assert start.elevation.where(start.holdup == 1.0).max() < start.elevation.where(start.holdup == 0.0).min()


def two_spools(**second):
    links = {
        "high": pipe("A", "B", 300.0, 0.0, 0.3),
        "valve": link("valve", "B", "C", diameter="0.5 in", opening=0),
        "low": pipe("C", "D", 100.0, 0.0, 0.3, initial={"pressure": "10 bara"} | second),
    }
    case = network({}, links, AIR_WATER, thermal="isothermal")
    return over_time(case, 3000, change(100, "links.valve.opening", 1), initial=AT | {"holdup": 0})


def test_two_spools_at_their_own_pressures_settle_out_by_boyles_law():
    run = sim.run(two_spools())
    assert run.node_pressure.sel(time=90.0, node=["A", "D"]).values == pytest.approx([60.0e5, 10.0e5])
    assert run.node_pressure[-1].values == pytest.approx((3 * 60.0e5 + 10.0e5) / 4, rel=0.005)


def test_a_pipe_may_hold_a_fluid_of_its_own():
    run = sim.run(two_spools(fluid=NITROGEN))
    assert run.origin.values.tolist() == ["initial", "low initial"]
    assert run.gas_density[0, -1].item() == pytest.approx(10.0e5 * 0.028014 / (8.31446 * 288.15), rel=0.01)


def test_a_blowdown_follows_the_critical_flow_of_an_ideal_gas():
    links = {
        "line": pipe("A", "B", 200.0, 0.0, 0.5),
        "bdv": link("valve", "B", "FLARE", diameter="20 mm", discharge_coefficient=0.8),
    }
    case = network({"FLARE": separator(1.0)}, links, AIR_WATER, thermal="isothermal")
    run = sim.run(over_time(case, 900, initial=AT | {"holdup": 0}))
    rate = 0.8 * 0.01**2 * np.sqrt(1.4 * AIR * 288.15) * (2.0 / 2.4) ** 3 / (0.25**2 * 200.0)
    assert run.node_pressure.sel(node="A").values == pytest.approx(
        60.0e5 * np.exp(-rate * run.time.values), rel=0.03
    )


def start_up():
    nodes = {"IN": source(50.0, oil_rate="1500 Sm3/d"), "SEP": separator()}
    return network(nodes, {"line": pipe("IN", "SEP", 2000.0, 30.0)})


def test_a_line_of_nitrogen_is_started_up_to_its_steady_state_and_can_be_continued(tmp_path):
    initial = {"pressure": "20 bara", "temperature": "15 degC", "fluid": NITROGEN}
    first = sim.run(over_time(start_up(), 300, initial=initial), output=tmp_path / "first.nc")
    run = sim.run(over_time(start_up(), 9000, initial=initial, restart=str(tmp_path / "first.nc")))
    steady = sim.run(start_up())
    assert first.liquid_inventory[0].item() == 0.0
    assert run.node_pressure[-1].values == pytest.approx(steady.node_pressure.values, rel=0.01)
    assert run.liquid_inventory[-1].item() == pytest.approx(steady.liquid_inventory.item(), rel=0.01)
    assert mass_error(run) < 1.0e-9
    # Nitrogen forms no hydrates here, but the fluid that displaces it does.
    assert run.min_hydrate_margin.item() < steady.min_hydrate_margin.item() + 0.5
    sim.write_report(run, tmp_path / "report.html")


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (closed(GAS) | {"fluid": None}, "no fluid is given"),
        (
            over_time(start_up(), 60, initial=AT) | {"slug_catcher": {"node": "SEP", "drain_rate": "1 m3/h"}},
            "needs a steady flow",
        ),
        (closed(GAS, pressure=None), "pressure"),
    ],
)
def test_what_cannot_start_from_rest_is_refused(case, words):
    assert words in refusal({key: value for key, value in case.items() if value is not None})


@pytest.mark.parametrize(
    ("case", "words"), [(closed(AIR_WATER), "give holdup"), (closed(GAS, holdup=0.2), "all gas")]
)
def test_a_holdup_that_the_fluid_cannot_give_is_refused(case, words):
    with pytest.raises(sim.CaseError, match=words):
        sim.run(case)
