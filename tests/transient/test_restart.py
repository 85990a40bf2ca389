import numpy as np
import pytest

import sim
from testbed.random_operations import WALL, mass_error
from testbed.transients import change, oil_line, over_time, pig

CONTROL = {
    "valve": "choke",
    "node": "TOP",
    "setpoint": "30 bara",
    "gain": "1 %/bar",
    "integral_time": "100 s",
}
EVENTS = change(100, "nodes.IN.oil_rate", "1100 Sm3/d", 900), pig(500, end="TOP")


def _case(duration, *events, **keys):
    return over_time(
        oil_line(wall=WALL), duration, *events, controllers=[CONTROL], output_every="50 s", **keys
    )


@pytest.fixture(scope="module")
def first_part(tmp_path_factory):
    path = tmp_path_factory.mktemp("restart") / "first.nc"
    sim.run(_case(700, *EVENTS), output=path)
    return str(path)


def test_a_run_continued_in_mid_ramp_with_a_pig_in_the_line_matches_an_unbroken_one(first_part):
    continued, whole = sim.run(_case(2000, *EVENTS, restart=first_part)), sim.run(_case(2000, *EVENTS))
    assert continued.time.values.tolist() == list(range(700, 2001, 50))
    # The steps fall at other times, which moves the slug as it leaves; the next test covers that.
    clear = continued.time[abs(continued.time - continued.pig_arrival.item()) > 60.0]
    np.testing.assert_allclose(
        *(run.liquid_inventory.sel(time=clear) for run in (continued, whole)), rtol=2.0e-3
    )
    for run in (continued, whole):
        run["liquid_inventory"] = run.liquid_inventory.sum("link")
    for name in ("node_pressure", "node_temperature", "liquid_inventory", "mass_in", "mass_out"):
        np.testing.assert_allclose(
            continued[name], whole[name].sel(time=continued.time), rtol=2.0e-3, err_msg=name
        )
    assert continued.pig_arrival.values == pytest.approx(whole.pig_arrival.values, abs=0.5)
    assert mass_error(continued) < 1.0e-9


def test_it_matches_to_rounding_if_the_unbroken_run_also_ends_a_step_there(first_part):
    nothing = change(700, "nodes.SEP.pressure", "20 bara")
    continued, whole = (
        sim.run(_case(2000, *EVENTS, restart=first_part)),
        sim.run(_case(2000, *EVENTS, nothing)),
    )
    for name in ("pressure", "temperature", "holdup", "opening", "pig_position"):
        np.testing.assert_allclose(
            continued[name][1:], whole[name].sel(time=continued.time[1:]), atol=1e-7, rtol=1e-6, err_msg=name
        )


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (_case(600, EVENTS[0]), "give a longer duration"),
        (_case(2000, EVENTS[0]), "is still running"),
        (_case(2000, *EVENTS, pig(10, end="RB")), "is launched before"),
        (_case(2000, *EVENTS) | {"set": {"links.line.diameter": "0.2 m"}}, "another network"),
    ],
)
def test_a_continuation_that_does_not_fit_is_refused(first_part, case, message):
    with pytest.raises(sim.CaseError, match=message):
        sim.run(case | {"transient": case["transient"] | {"restart": first_part}})
