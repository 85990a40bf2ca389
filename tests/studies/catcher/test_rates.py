"""Every cause is counted over the range of rates, or else named as left out."""

import numpy as np
import pytest

import sim
from sim.report.summary import summary
from testbed.fields import link, source
from testbed.risers import field_riser, wet_gas_line
from tests.support.approx import near
from tests.support.catchers import HOUR, catcher, level_line, pig, pigged, set_rate, surge_case

FIRST = "the first pig"


@pytest.fixture(scope="module")
def pig_at_400():
    """The surge of a pig at 400 Sm3/d, by its own transient, on cells short enough not to smear its slug."""
    return sim.run(pigged(wet_gas_line(400.0, cells=200), "6 h", pig())).surge_volume.item()


@pytest.mark.parametrize(
    "case",
    [
        wet_gas_line(750.0, slug_catcher=catcher(turndown="53.33 %")),
        pigged(wet_gas_line(750.0), "4 h", pig(), turndown="53.33 %"),
        pigged(wet_gas_line(400.0), "14 h", set_rate("1 h", 750), pig("10 h")),
    ],
    ids=["steady", "stated beside a transient", "the transient's starting rate"],
)
def test_a_pig_at_turndown_is_sized_for(case, pig_at_400):
    found = sim.run(case)
    assert found.design_surge == near(pig_at_400, rel=0.1)
    assert found.governing_cause == "pigging"
    assert found.governing_rate_share == near(400.0 / 750.0, rel=1e-3)
    assert "from the first pig at 53% of the design rate, by a quick" in " ".join(summary(found).split())


def test_beside_a_transient_a_turndown_that_is_not_stated_is_warned_of_and_can_be_ruled_out(pig_at_400):
    unstated, none = (
        sim.run(pigged(wet_gas_line(800.0), "4 h", pig(), **keys)) for keys in ({}, {"turndown": 1})
    )
    assert unstated.design_surge == none.design_surge == none.surge_volume
    assert unstated.uncounted_surge == near(pig_at_400, rel=0.15)
    assert "the first pig at 50% of the design rate is not counted, and would govern" in unstated.warnings
    assert "catcher" not in none.warnings


def test_an_operation_that_the_transient_lacks_is_warned_of_and_counted_when_named(pig_at_400):
    left, named = (
        sim.run(pigged(wet_gas_line(800.0), "1 h", turndown="50 %", **keys))
        for keys in ({}, {"causes": ["pigging"]})
    )
    assert "would govern" in left.warnings
    assert "name pigging in `causes`" in left.warnings
    assert left.uncounted_surge == named.design_surge == near(pig_at_400, rel=0.15)


def test_a_pig_in_a_line_that_has_not_filled_does_not_stand_for_the_first_pig():
    full = sim.run(pigged(wet_gas_line(200.0), "10 h", pig())).surge_volume.item()
    events = set_rate("0.1 h", 200), pig("1 h")
    stated, brief = (
        sim.run(pigged(wet_gas_line(800.0), "10 h", *events, **keys)) for keys in ({"turndown": 0.25}, {})
    )
    assert stated.surge_volume < 0.8 * full
    # So slow a slug lets gas through, and arrives spread out. The quick method has it arrive whole.
    quick = sim.run(wet_gas_line(200.0, slug_catcher=catcher(turndown=1))).first_pig_surge
    assert full < surge_case(stated, FIRST, 0.25).surge_case_counted == near(quick, rel=1e-3)
    assert brief.design_surge < full
    assert brief.governing_rate_share == near(1.0)
    assert "the first pig at 25% of the design rate is not counted, and would govern" in brief.warnings


def test_a_pig_soon_after_another_is_not_called_the_first_or_routine():
    found = sim.run(pigged(wet_gas_line(), "10 h", pig("0 h"), pig("5 h"), turndown=1))
    assert surge_case(found, "a pig 5 h after the last", 1.0).surge_case_counted < found.first_pig_surge


def test_a_pig_in_a_line_that_has_filled_does(pig_at_400):
    found = sim.run(pigged(wet_gas_line(800.0, cells=200), "36 h", set_rate("0.1 h", 400), pig("30 h")))
    assert found.design_surge == found.surge_volume == near(pig_at_400, rel=0.03)
    assert found.turndown_share == near(0.5)


def test_a_ramp_up_that_the_run_cuts_short_is_counted_by_the_quick_method():
    short, whole = (
        sim.run(pigged(wet_gas_line(), time, set_rate("0.1 h", 800), drain_rate="40 m3/h"))
        for time in ("0.4 h", "12 h")
    )
    assert short.surge_volume < 0.5 * whole.surge_volume
    assert short.cause_surge.sel(cause="ramp_up") == near(whole.surge_volume, rel=0.35)
    assert whole.cause_surge.sel(cause="ramp_up") == whole.surge_volume


def test_a_size_that_rests_on_cunliffe_s_method_alone_is_warned_of():
    doubt = "Run that ramp-up as a transient"
    alone, beside_a_pig = (
        sim.run(wet_gas_line(800.0, slug_catcher=catcher(causes=causes)))
        for causes in (["ramp_up"], ["ramp_up", "pigging"])
    )
    simulated = sim.run(pigged(wet_gas_line(), "12 h", set_rate("0.1 h", 800)))
    assert simulated.surge_volume < alone.cunliffe_excess < beside_a_pig.design_surge
    assert doubt in alone.warnings
    assert doubt not in beside_a_pig.warnings + simulated.warnings


def test_a_restart_is_at_the_rate_before_its_shut_in_and_one_from_turndown_is_named_if_it_is_missing():
    events = set_rate("0.1 h", 0), set_rate("3 h", 800)
    high, low = (
        sim.run(pigged(wet_gas_line(rate), "12 h", *events, turndown=0.5)) for rate in (800.0, 400.0)
    )
    restart = "restart after a shut-in"
    assert (
        surge_case(high, restart, 1.0).surge_case_counted < surge_case(low, restart, 0.5).surge_case_counted
    )
    assert f"{restart} from steady flow at 50%" in high.catcher_verdict.item().partition("Not counted")[2]
    assert "restart" not in low.catcher_verdict.item().partition("Not counted")[2]


def test_a_restart_of_a_line_that_was_just_pigged_does_not_stand_for_that_of_a_full_one():
    events = pig("0 h"), set_rate("4 h", 0), set_rate("6 h", 400)
    found = sim.run(pigged(wet_gas_line(), "8 h", *events, turndown=1))
    assert "Not counted: ramp-up, restart after a shut-in from steady flow" in found.catcher_verdict.item()


def test_the_worst_rate_may_lie_inside_the_range():
    """Far enough down, even the whole stream comes slower than the drain."""
    found = sim.run(wet_gas_line(800.0, slug_catcher=catcher(drain_rate="150 m3/h", turndown="10 %")))
    singly = [
        sim.run(
            wet_gas_line(rate, slug_catcher=catcher(drain_rate="150 m3/h", turndown=1))
        ).first_pig_surge.item()
        for rate in (80.0, 180.0, 220.0, 260.0, 300.0, 340.0, 380.0, 440.0, 600.0, 800.0)
    ]
    assert 0.95 * max(singly) > max(singly[0], singly[-1])
    assert found.first_pig_surge >= 0.95 * max(singly)


def test_a_riser_s_slug_is_estimated_at_turndown_too():
    case = sim.load(field_riser(slug_catcher=catcher(drain_rate="20 m3/h", turndown="50 %")))
    rates = {key: value for key, value in case.resolved["nodes"]["IN"].items() if key.endswith("_rate")}
    halved = {
        f"nodes.IN.{key}": f"{0.5 * float(text.split()[0])} {text.split()[1]}" for key, text in rates.items()
    }
    alone = sim.run(case.replace(halved | {"slug_catcher.turndown": 1}))
    low = surge_case(sim.run(case), "terrain or severe slugging", 0.5)
    assert low.surge_case_counted == near(alone.cause_surge.sel(cause="terrain"), rel=1e-4)
    assert low.surge_case_counted > np.pi / 4.0 * 0.12**2 * 300.0


def test_wells_are_turned_down_as_their_chokes_would_hold_them(pytestconfig):
    field = {"network": str(pytestconfig.rootpath / "networks" / "tieback.yaml")}
    choked = field | {"set": {f"links.choke{number}.opening": "35 %" for number in (1, 2, 3)}}
    launch = {"at": "0 s", "pig": {"from": "MAN", "to": "SEP"}}
    alone = sim.run(pigged(choked, "2 h", launch, drain_rate="200 m3/h", turndown=1))
    share = (alone.mass_rate.sel(node="SEP")[0] / sim.run(field).mass_rate.sel(node="SEP")).item()
    found = sim.run(field | {"slug_catcher": catcher(drain_rate="200 m3/h", turndown=share)})
    assert share < 0.7
    low = surge_case(found, FIRST, share)
    assert low.surge_case_counted == near(surge_case(alone, FIRST, 1.0).surge_case_quick, rel=0.1)


def test_a_long_oil_line_beside_it_does_not_spread_a_gas_line_s_ramp_up():
    """The drain is raised by the oil line's rate, so the gas line's surge should be what it is alone."""
    alone = sim.run(wet_gas_line(800.0, slug_catcher=catcher(drain_rate="40 m3/h", causes=["ramp_up"])))
    case = wet_gas_line(800.0)
    dead = case["fluid"] | {"gor": "0 Sm3/Sm3"}
    case["nodes"]["B"] = source(30.0, oil_rate="240 Sm3/d", fluid=dead)
    case["links"]["oil"] = link("flowline", "B", "SEP", diameter="0.4 m", length="30 km", rise="0 m")
    drain = 40.0 + HOUR * sim.run(case).liquid_volume_outflow.sel(link="oil").item()
    found = sim.run(case | {"slug_catcher": catcher(drain_rate=f"{drain} m3/h", causes=["ramp_up"])})
    assert found.design_surge == near(alone.design_surge, rel=0.01)
    assert found.design_surge > 10.0


def test_a_drain_that_only_the_mean_of_the_run_is_below_is_warned_of():
    events = set_rate("4 h", 1600), set_rate("5 h", 400)
    found = sim.run(pigged(wet_gas_line(), "24 h", *events))
    assert found.catcher_mean_inflow < 50.0 / HOUR
    assert "is below the highest steady inflow" in found.warnings


def test_the_curve_of_drain_rates_starts_at_the_highest_steady_inflow():
    found = sim.run(pigged(wet_gas_line(), "12 h", set_rate("8 h", 800)))
    inflow = sim.run(wet_gas_line(800.0)).liquid_volume_outflow.item()
    assert found.tried_drain_rate[0] == near(inflow, rel=1e-3)


def test_inventory_against_rate_is_that_of_steady_runs():
    found = sim.run(wet_gas_line(800.0, slug_catcher=catcher(rates=["25 %"])))
    for share in (0.25, 0.5, 1.0):
        point, alone = found.sel(tried_rate_share=share), sim.run(wet_gas_line(800.0 * share))
        assert point.inventory_by_rate == near(alone.liquid_inventory.item(), rel=1e-4)
        assert point.inlet_pressure_by_rate == near(alone.node_pressure.sel(node="IN"), rel=1e-4)
        assert point.inflow_by_rate == near(alone.liquid_volume_outflow.item(), rel=1e-3)
        assert point.gas_rate_by_rate == near(share * 800.0 * 1500.0 / 86400.0, rel=1e-4)
    assert found.turndown_share == 0.5


def test_a_line_with_no_feed_to_turn_down_says_so():
    case = level_line(slug_catcher=catcher(drain_rate="120 m3/h"))
    case["nodes"]["IN"] = {"type": "separator", "pressure": "60.1 bara"}
    case["nodes"]["FEED"] = source(15.0, oil_rate="0 Sm3/d", gas_rate="0 Sm3/d")
    case["links"]["feed"] = link("flowline", "FEED", "IN", diameter="0.4 m", length="10 m", rise="0 m")
    assert "nothing is counted at a turndown to 50%" in sim.run(case).warnings
