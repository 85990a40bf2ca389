"""The quick pig against a balance of volumes, and against the transient."""

import numpy as np
import pytest

import sim
from testbed.fields import link, source
from testbed.risers import wet_gas_line
from tests.support.approx import near
from tests.support.catchers import HOUR, catcher, level_line, pig, pigged, surge_case

FIRST = "the first pig"


def balance(steady, name="line"):
    """The inventory, the no-slip transit time, and the actual gas and liquid rates of a uniform line."""
    own = steady.sel(link=name)
    gas, liquid = own.gas_volume_outflow.item(), own.liquid_volume_outflow.item()
    return own.liquid_inventory.item(), np.pi / 4.0 * 0.4**2 * 10.0e3 / (gas + liquid), gas, liquid


def test_the_excess_arrives_on_top_of_the_steady_flow():
    inventory, transit, gas, liquid = balance(sim.run(level_line()))
    found = sim.run(pigged(level_line(), "7 h", pig(), drain_rate="120 m3/h"))
    expected = (inventory - liquid * transit) * (gas + liquid - 120.0 / HOUR) / gas
    pigging = found.sel(cause="pigging")
    assert pigging.cause_quick_surge == near(expected, rel=0.01)
    assert pigging.cause_quick_surge == near(pigging.cause_transient_surge, rel=0.06)
    assert found.design_surge == found.first_pig_surge == pigging.cause_transient_surge


def test_a_drain_slower_than_the_inflow_keeps_all_that_it_cannot_draw_during_the_run():
    inventory, transit, _, liquid = balance(sim.run(level_line()))
    found = sim.run(pigged(level_line(), "6 h", pig("0 h"), drain_rate="60 m3/h"))
    assert liquid > 60.0 / HOUR
    case = surge_case(found, FIRST, 1.0)
    assert case.surge_case_quick == near(inventory - 60.0 / HOUR * transit, rel=0.01)
    assert case.surge_case_quick == near(case.surge_case_transient, rel=0.03)
    assert "no volume is enough for long" in found.warnings


def test_a_routine_pig_brings_what_flowed_in_since_the_last_and_the_first_one_governs():
    _, _, gas, liquid = balance(sim.run(level_line()))
    found = sim.run(pigged(level_line(), "12 h", pig(every="3 h"), drain_rate="120 m3/h"))
    routine = surge_case(found, "a routine pig every 3 h", 1.0)
    expected = liquid * 3.0 * HOUR * (1.0 - 120.0 / HOUR / (gas + liquid))
    assert routine.surge_case_quick == near(expected, rel=0.01)
    assert found.routine_pig_surge == routine.surge_case_transient == near(expected, rel=0.12)
    assert found.design_surge == found.first_pig_surge > found.routine_pig_surge
    steady = sim.run(level_line(slug_catcher=catcher(drain_rate="120 m3/h", pigging_interval="3 h")))
    assert steady.routine_pig_surge == near(expected, rel=0.01)


def two_lines(joined_at="SEP"):
    """The wet-gas line, beside a short one that carries more."""
    case = wet_gas_line()
    case["nodes"]["B"] = source(30.0, oil_rate="900 Sm3/d")
    case["links"]["short"] = link("flowline", "B", joined_at, diameter="0.2 m", length="2 km", rise="0 m")
    if joined_at != "SEP":
        case["nodes"][joined_at] = {"type": "junction"}
        case["links"]["line"]["to"] = joined_at
        case["links"]["header"] = link(
            "flowline", joined_at, "SEP", diameter="0.35 m", length="1 km", rise="0 m"
        )
    return case


@pytest.mark.parametrize(("joined_at", "to"), [("SEP", "SEP"), ("J", "J"), ("J", "SEP")])
def test_a_pig_in_one_of_two_lines_is_driven_by_the_gas_behind_it(joined_at, to):
    found = sim.run(pigged(two_lines(joined_at), "7 h", pig(to=to), drain_rate="90 m3/h"))
    case = surge_case(found, f"{FIRST} through 'line'", 1.0)
    assert case.surge_case_quick == near(case.surge_case_transient, rel=0.2)
    assert f"{FIRST} through 'short'" in found.catcher_verdict.item().partition("Not counted")[2]


def test_a_steady_run_pigs_every_line_and_not_only_the_busiest():
    found = sim.run(two_lines() | {"slug_catcher": catcher(drain_rate="90 m3/h", turndown="100 %")})
    transient = sim.run(pigged(two_lines(), "7 h", pig(), drain_rate="90 m3/h"))
    assert found.governing_case == f"{FIRST} through 'line' at the design rate"
    assert found.design_surge == near(transient.surge_volume, rel=0.2)


def test_a_bypass_slows_the_pig_and_its_slug_and_the_estimate_stays_on_the_safe_side():
    solid, ported = (
        sim.run(pigged(wet_gas_line(), "12 h", pig(bypass=bypass), turndown="100 %"))
        for bypass in (0.0, 0.015)
    )
    assert ported.pigging_transit == near((ported.pig_arrival - ported.pig_launch).item(), rel=0.1)
    quick = ported.cause_quick_surge.sel(cause="pigging")
    assert (
        ported.surge_volume
        < quick
        < min(1.5 * ported.surge_volume, solid.cause_quick_surge.sel(cause="pigging"))
    )


def test_a_pig_that_its_bypass_stalls_at_turndown_is_named():
    found = sim.run(pigged(wet_gas_line(800.0), "6 h", pig(bypass=0.04), turndown="30 %"))
    assert np.isnan(surge_case(found, FIRST, 0.3).surge_case_counted)
    assert "at 30% of the design rate is not counted: the flow does not move it" in found.warnings


def test_a_pig_that_has_not_arrived_is_counted_by_the_quick_method():
    short, whole = (sim.run(pigged(wet_gas_line(), time, pig(), turndown="100 %")) for time in ("1 h", "6 h"))
    assert short.surge_volume == 0.0
    assert short.design_surge == near(whole.surge_volume, rel=0.2)
