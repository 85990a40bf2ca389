import sim
from sim.report.risers import screen_table
from sim.report.summary import summary
from sim.report.units import Units
from testbed.fields import one_well
from testbed.risers import field_riser
from tests.support.results import interrupted, many_wells, pigged, steady


def flat(result, units="metric"):
    return " ".join(summary(result, units).split())


def test_it_gives_back_the_case_s_own_figures_in_either_units():
    assert "600 Sm3/d of oil and 72 kSm3/d of gas" in flat(steady())
    assert "SEP at 20 bara" in flat(steady())
    assert "3,774 stb/d of oil" in flat(steady(), "field")
    assert "SEP at 290.1 psia" in flat(steady(), "field")
    assert "bar" not in flat(pigged(), "field")


def test_findings_and_warnings_come_before_the_tables():
    text = summary(sim.run(one_well(bara=100.0)))
    assert text.index("! Production") < text.index("warning: well 'RES' is dead") < text.index("Nodes")
    assert "No flow at RES" in text


def test_the_catcher_and_the_pig_are_reported():
    assert f"SEP needs {float(pigged().slug_catcher_volume):.3g} m3" in flat(pigged())
    assert f"runs for {(float(pigged().pig_arrival[0]) - 600.0) / 60.0:.3g} min" in flat(pigged())


def test_a_riser_that_slugs_and_then_recovers_is_reported_by_its_slugging():
    events = [{"at": "5 h", "set": "nodes.IN.oil_rate", "to": "1500 Sm3/d", "over": "10 min"}]
    result = sim.run(field_riser(transient={"duration": "8 h", "events": events}))
    period = float(result.stage_slug_period.sel(link="riser")[0]) / 60.0
    assert f"From 0 h to 5 h it slugs every {period:.3g} min" in flat(result)
    assert "! Riser" in flat(result.assign(severe_slugging=0.0 * result.severe_slugging))
    table = screen_table(result, Units("metric")).text()
    start = next(row for row in table.splitlines() if "last quiet stage is measured from" in row)
    assert start.endswith(" h")
    assert 5.0 < float(start.split()[-2]) < 8.0


def test_erosion_is_given_first_by_its_sustained_figure_and_the_link_that_has_it():
    result = pigged().assign(
        max_erosional_ratio=("link", [3.0, 11.0]), max_sustained_erosional_ratio=("link", [2.5, 0.9])
    )
    text = flat(result).partition("Erosion")[2]
    assert text.startswith(
        " The velocity reaches 250% of the API RP 14E limit as a mean over 60 s, in 'line'."
    )
    assert "is 1100%, in 'riser'" in text


def test_of_several_pigs_the_one_that_rates_the_catcher_is_quoted():
    result = pigged().isel(pig=[0, 0, 0]).assign_coords(pig=["large", "fast", "elsewhere"])
    result["pig_route"].values = ["line\nriser", "line\nriser", "line"]
    result["pig_swept_volume"].values = [90.0, 40.0, 30.0]
    result["pig_design_outflow"].values = [0.1, 0.2, 0.3]
    text = flat(result)
    assert "fast brings liquid into the catcher fastest" in text
    assert "40 m3 of liquid arrives, at up to 720 m3/h" in text
    assert "The most liquid, 90 m3, comes with large." in text


def test_it_stays_short_for_a_large_field_and_hides_no_kind_of_warning():
    warnings = [f"well 'R{well}' is dead at {well / 7:.1f} bara" for well in range(1000)] + [
        "the one that matters"
    ]
    text = summary(many_wells().assign_attrs(warnings="\n".join(warnings)))
    assert len(text.splitlines()) < 50
    assert "(and 999 more like it)" in text
    assert "the one that matters" in text
    assert "Nodes (10 of 213" in text


def test_an_incomplete_result_says_so_before_anything_else():
    assert summary(interrupted()).splitlines()[2].startswith("INCOMPLETE")
    assert "INCOMPLETE" in summary(steady().assign_attrs(complete=0))
    assert "INCOMPLETE" not in summary(pigged())


def test_a_control_character_in_a_name_is_spelt_out():
    result = (
        steady().assign_coords(link_type=("link", ["\x1b[2J", "a\nb"])).assign_attrs(warnings="\x1b]0;x\x07")
    )
    text = summary(result)
    assert "\x1b" not in text
    assert r"\x1b[2J" in text
    assert r"a\nb" in text
