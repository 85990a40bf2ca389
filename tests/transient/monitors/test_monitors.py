"""Extremes and design rates are taken at every step, and outlets are flashed at their own pressure."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import sim
from sim.fluid.hydrates import hydrate_temperature
from sim.report.findings import findings
from sim.report.units import Units
from sim.transient.monitors.averages import SAMPLES, accumulate
from sim.transient.monitors.records import WINDOW, Averages
from sim.transient.trace import highest_mean
from testbed.fields import AIR_WATER, link, network, pipe, separator, source
from testbed.random_operations import WALL
from testbed.risers import GAS_CONSTANT
from testbed.transients import change, over_time, pig

OIL = {"model": "black_oil", "oil_api": 32, "gas_gravity": 0.7, "gor": "200 Sm3/Sm3", "water_cut": 0.1}
GAS = {"model": "black_oil", "oil_api": 55, "gas_gravity": 0.65, "gor": "20000 Sm3/Sm3", "water_cut": 0.3}
EXTREMES = [
    *("erosional_ratio", "sustained_erosional_ratio", "hydrate_margin", "min_hydrate_margin"),
    *("min_wax_margin", "inhibitor_dose", "min_temperature", "max_temperature"),
    *("peak_pressure", "lowest_pressure", "lowest_temperature", "highest_temperature"),
    *("node_peak_pressure", "node_lowest_pressure", "node_lowest_temperature", "node_highest_temperature"),
    *("lowest_holdup", "highest_holdup", "peak_liquid_outflow", "peak_gas_outflow"),
    *("design_liquid_outflow", "design_gas_outflow", "time_to_hydrate"),
]


def pigged_riser(duration=2400, *events, cells=(None, None), **keys):
    """A pig leaves the riser at about 1,640 s, in a burst of gas that lasts a minute or two."""
    profile = [["0 m", "0 m"], ["2000 m", "15 m"], ["4000 m", "-10 m"]]
    links = {
        "line": link("flowline", "IN", "RB", diameter="0.2 m", profile=profile, cells=cells[0]),
        "riser": pipe("RB", "SEP", 300.0, 300.0, 0.2, "riser", cells=cells[1]),
    }
    nodes = {"IN": source(70.0, oil_rate="1800 Sm3/d"), "SEP": separator(20.0)}
    case = network(nodes, links, OIL, u_value="3 W/m2/K", ambient="4 degC") | {
        "slug_catcher": {"node": "SEP", "drain_rate": "130 m3/h"},
        "checks": {"wax_temperature": "25 degC", "hydrate_safety_margin": "15 K"},
    }
    return over_time(case, duration, pig(600), *events, **{"mesh_check": False} | keys)


def _findings(result):
    return "\n".join(finding.text for finding in findings(result, Units("metric")))


@pytest.fixture(scope="module")
def sparse():
    return sim.run(pigged_riser(output_every="10 min"))


@pytest.fixture(scope="module")
def dense():
    return sim.run(pigged_riser(output_every="0.5 s"))


def test_no_extreme_or_design_rate_depends_on_the_output_interval(sparse, dense):
    for name in (*EXTREMES, "pig_design_outflow", "catcher_liquid_rate", "catcher_gas_rate"):
        np.testing.assert_array_equal(sparse[name], dense[name], err_msg=name)
    assert sparse.attrs["warnings"] == dense.attrs["warnings"]
    assert _findings(sparse) == _findings(dense)


def test_the_extremes_are_those_of_a_history_that_is_saved_densely(sparse, dense):
    margin = dense.temperature - hydrate_temperature(sim.load_fluid(OIL), dense.pressure.values)
    assert sparse.hydrate_margin.values == pytest.approx(margin.min("time").values, abs=0.1)
    assert sparse.lowest_temperature.values == pytest.approx(dense.temperature.min("time").values, abs=0.1)
    assert sparse.node_peak_pressure.values == pytest.approx(dense.node_pressure.max("time").values, rel=1e-3)
    gas, liquid = abs(dense.superficial_gas_velocity), abs(dense.superficial_liquid_velocity)
    density = (gas * dense.gas_density + liquid * dense.liquid_density) / (gas + liquid)
    ratio = (gas + liquid) * np.sqrt(density / 16.01846) / (100.0 * 0.3048)
    assert (sparse.erosional_ratio >= 0.999 * ratio.max("time")).all()
    assert sparse.sustained_erosional_ratio.values == pytest.approx(
        ratio.rolling(time=120).mean().max("time").values, rel=0.02
    )
    # A rate that is interpolated between steps overweights a spike. The volume delivered is a true integral.
    delivered = dense.liquid_delivered.diff("time") * dense.liquid_outflow / dense.liquid_volume_outflow
    assert sparse.design_liquid_outflow.values == pytest.approx(
        delivered.rolling(time=120).sum().max("time").values / 60.0, rel=0.02
    )
    # The sparse history itself misses the burst.
    assert sparse.lowest_temperature.min() < sparse.temperature.min() - 10.0


def test_design_rates_converge_with_the_mesh_where_bare_peaks_do_not():
    coarse, fine = (sim.run(pigged_riser(1900, cells=cells)) for cells in ((200, 80), (400, 160)))
    for name in (
        *("design_liquid_outflow", "design_gas_outflow", "pig_design_outflow"),
        *("catcher_liquid_rate", "catcher_gas_rate", "max_sustained_erosional_ratio"),
    ):
        assert coarse[name].values == pytest.approx(fine[name].values, rel=0.05), name
    assert fine.peak_liquid_outflow[-1] > 1.1 * coarse.peak_liquid_outflow[-1]


def test_the_averaging_time_is_stated_and_sets_every_design_rate(sparse):
    slow = sim.run(pigged_riser(averaging_time="10 min"))
    assert (float(sparse.averaging_time), float(slow.averaging_time)) == (60.0, 600.0)
    for name in ("design_liquid_outflow", "pig_design_outflow", "catcher_liquid_rate", "catcher_gas_rate"):
        assert (slow[name] < 0.9 * sparse[name]).all(), name
    assert "mean over 600 s" in _findings(slow)


@pytest.mark.parametrize("steps", [3, 40, 4000])
def test_the_highest_mean_of_a_pulse_is_its_volume_over_the_span(steps):
    """A rate of 1, with 5 for the 20 s after 100 s: the worst minute holds 60 + 4 * 20."""
    times = np.union1d(np.random.default_rng(0).uniform(0.0, 900.0, steps), [0.0, 100.0, 120.0, 900.0])
    rates = np.where((times > 100.0) & (times <= 120.0), 5.0, 1.0)
    window = np.array([(0.0, 60.0, 0)], WINDOW)
    averages = Averages(window, np.zeros(1), np.zeros(1), np.zeros((SAMPLES, 1)), np.full(1, -np.inf))
    for start, end, rate in zip(times, times[1:], rates[1:], strict=False):
        averages.rates[0] = rate
        accumulate(averages, start, end)
    assert averages.highest[0] == pytest.approx(140.0 / 60.0)
    assert highest_mean(times, rates, 60.0, 0.0, 900.0) == pytest.approx(140.0 / 60.0)


@pytest.mark.parametrize("stop", [1620, 2000])
def test_a_continued_run_has_the_extremes_of_an_unbroken_one(stop, tmp_path):
    nothing = change(stop, "nodes.SEP.pressure", "20 bara")
    sim.run(pigged_riser(stop, cells=(40, 16)), output=tmp_path / "first.nc")
    continued = sim.run(pigged_riser(cells=(40, 16), restart=str(tmp_path / "first.nc")))
    whole = sim.run(pigged_riser(2400, nothing, cells=(40, 16)))
    for name in EXTREMES:
        np.testing.assert_allclose(continued[name], whole[name], rtol=2e-3, atol=1e-5, err_msg=name)


def test_a_run_continued_with_another_averaging_time_says_what_its_design_rates_cover(tmp_path):
    first = sim.run(pigged_riser(2000, cells=(40, 16)), output=tmp_path / "first.nc")
    later = sim.run(pigged_riser(cells=(40, 16), restart=str(tmp_path / "first.nc"), averaging_time="30 s"))
    assert "design rates cover only the continued part" in later.attrs["warnings"]
    assert later.design_gas_outflow[-1] < first.design_gas_outflow[-1]
    assert later.max_erosional_ratio.values == pytest.approx(first.max_erosional_ratio.values)


def test_a_slug_that_gas_drives_from_a_pipe_speeds_up_as_a_rigid_column_does():
    """The burst as a pig arrives is real: rho L dv/dt = p - p0 - f L rho v^2 / 2D, while L shrinks to 0."""
    whole, bore, gas_rate, outlet = 300.0, 0.1, 0.25, 2.0e5
    area, rt = math.pi * bore**2 / 4.0, GAS_CONSTANT * 288.15
    nodes = {"IN": source(gas_mass_rate="0 kg/s", liquid_mass_rate="15 kg/s"), "SEP": separator(2.0)}
    links = {"line": pipe("IN", "SEP", whole, 0.0, bore)}
    case = network(nodes, links, AIR_WATER, thermal="isothermal", roughness="0 m")
    events = (
        change(1, "nodes.IN.liquid_mass_rate", "0 kg/s"),
        change(1, "nodes.IN.gas_mass_rate", "0.25 kg/s"),
    )
    launch = pig(1, friction="0 bar")
    run = sim.run(over_time(case, 80, *events, launch, output_every="0.05 s", mesh_check=False))
    start = run.isel(time=int(np.argmax(run.pig_position.values[:, 0] > 0.3 * whole)))
    behind = start.pig_position.item()
    first_mass = float(start.node_pressure.sel(node="IN")) * area * behind / rt

    def column(time, state):
        place, speed = state
        drive = (first_mass + gas_rate * time) * rt / (area * place) - outlet
        friction = (1.82 * math.log10(speed * bore / 1.0e-6) - 1.64) ** -2  # Filonenko's, for a smooth pipe
        return speed, drive / (999.0 * (whole - place)) - friction * speed**2 / (2.0 * bore)

    def nearly_out(_, state):
        return whole - 5.0 - state[0]

    nearly_out.terminal = True
    exact = solve_ivp(
        column, (0.0, 300.0), [behind, start.pig_speed.item()], events=nearly_out, max_step=0.05
    ).y
    running = run.isel(pig=0).dropna("time", subset=["pig_speed"])
    places = whole - np.array([100.0, 30.0, 10.0])
    speeds = np.interp(places, running.pig_position, running.pig_speed)
    assert speeds == pytest.approx(np.interp(places, *exact), rel=0.05)
    assert speeds[-1] > 1.5 * speeds[0]


def _through(device, end=None, **more):
    nodes = {"IN": source(40.0, gas_rate="1 MSm3/d"), "SEP": end or separator(40.0)}
    links = {"line": pipe("IN", "UP", 500.0, 0.0, 0.15, u_value="0 W/m2/K"), "device": device, **more}
    return network(nodes, links, GAS)


CHOKE = link("choke", "UP", "SEP", diameter="24 mm")
OUTLETS = {
    "choke": _through(CHOKE),
    "choke laid backward": _through(link("choke", "SEP", "UP", diameter="24 mm")),
    "valve": _through(link("valve", "UP", "SEP", cv=20)),
    "booster": _through(link("booster", "UP", "SEP", pressure_rise="20 bar")),
    "two chokes into one separator": _through(CHOKE, other=link("choke", "UP", "SEP", diameter="10 mm")),
    "choke into a pipe": _through(
        link("choke", "UP", "DOWN", diameter="24 mm"), tail=pipe("DOWN", "SEP", 3000.0, ambient="30 degC")
    ),
    "choke into a sink": _through(CHOKE | {"diameter": "28 mm"}, {"type": "sink", "gas_rate": "1 MSm3/d"})
    | {"set": {"nodes.IN": source(40.0, pressure="110 bara")}},
}


@pytest.mark.parametrize("name", OUTLETS)
def test_a_devices_outlet_is_as_cold_or_as_hot_as_in_the_steady_run(name):
    steady, run = sim.run(OUTLETS[name]), sim.run(over_time(OUTLETS[name], 600, mesh_check=False))
    for moment in (0, -1):
        assert run.node_temperature[moment].values == pytest.approx(steady.node_temperature.values, abs=0.3)
    for figure in ("min_hydrate_margin", "min_temperature", "max_temperature"):
        assert run[figure].values == pytest.approx(steady[figure].values, abs=0.3), figure
    if "backward" not in name:
        assert run.gas_volume_outflow[-1].values == pytest.approx(steady.gas_volume_outflow.values, rel=0.02)


def test_the_cold_spot_after_a_choke_is_warned_of_in_a_transient():
    run = sim.run(over_time(OUTLETS["choke"], 600))
    assert run.node_temperature.sel(node="SEP").values - 273.15 == pytest.approx(8.5, abs=0.2)
    assert float(run.min_hydrate_margin.sel(link="device")) == pytest.approx(-5.7, abs=0.2)
    assert "hydrate margin falls" in run.attrs["warnings"]


def test_a_line_that_is_shut_in_at_once_is_still_rated_for_its_steady_flow():
    events = change(5, "nodes.IN.gas_rate", "0 Sm3/d"), change(5, "links.device.opening", 0)
    steady, run = sim.run(OUTLETS["choke"]), sim.run(over_time(OUTLETS["choke"], 200, *events))
    assert run.design_gas_outflow.values == pytest.approx(steady.gas_outflow.values, rel=0.01)
    assert run.sustained_erosional_ratio.values == pytest.approx(steady.erosional_ratio.values, rel=0.01)


def test_a_blowdown_valves_outlet_is_at_the_enthalpy_of_the_line():
    vent = link("valve", "UP", "FLARE", cv=3, opening=0)
    # With no liquid to lag in the line, the valve passes the same fluid as a steady one does.
    dry = GAS | {"gor": "1e7 Sm3/Sm3", "water_cut": 0.0}
    case = _through(CHOKE, vent=vent) | {"fluid": dry}
    case["nodes"]["FLARE"] = separator(2.0)
    case["links"]["line"]["wall"] = WALL
    events = [change(10, "nodes.IN.gas_rate", "0 Sm3/d"), change(10, "links.device.opening", 0)]
    run = sim.run(over_time(case, 900, *events, change(20, "links.vent.opening", 1), mesh_check=False))
    for time in (100.0, 600.0):
        now = run.sel(time=time, method="nearest")
        up = now.sel(node="UP")
        inlet = source(float(up.node_temperature) - 273.15, pressure=f"{float(up.node_pressure)} Pa")
        links = {"stub": pipe("IN", "UP", 1.0), "vent": vent | {"opening": 1}}
        alone = sim.run(network({"IN": inlet, "FLARE": separator(2.0)}, links, dry))
        flare = float(now.node_temperature.sel(node="FLARE"))
        assert flare == pytest.approx(float(alone.node_temperature.sel(node="FLARE")), abs=0.3)
        assert float(run.min_temperature.sel(link="vent")) <= flare < float(up.node_temperature) - 10.0
