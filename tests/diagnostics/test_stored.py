"""Warnings in results, their files and sweeps."""

import json

import pytest

import sim
from sim.diagnostics.stored import warnings_of
from sim.report.summary import summary
from sim.studies.sweep.journal import Journal
from sim.studies.sweep.outcome import Outcome
from tests.support.cases import line
from tests.support.results import interrupted, pigged_case

WAXY = {"checks": {"wax_temperature": "400 K"}}


def by_code(text):
    return {each["code"]: each for each in json.loads(text)}


def test_a_file_holds_each_warning_as_text_and_as_data(tmp_path):
    sim.run(line(**WAXY), output=tmp_path / "run.nc")
    result = sim.open_result(tmp_path / "run.nc")
    assert [each["text"] for each in json.loads(result.coded_warnings)] == result.warnings.splitlines()
    wax, below = by_code(result.coded_warnings)["wax"], 400.0 - float(result.min_temperature.min())
    assert (wax["place"], wax["values"]) == ({"links": ["riser", "line"]}, {"below": pytest.approx(below)})
    assert f"{1.8 * below:.0f}" in summary(result, "field").partition("fluid is up to")[2][:8]


def test_a_result_with_the_text_alone_is_still_reported_in_other_units():
    old = interrupted().copy()
    del old.attrs["coded_warnings"]
    old.attrs["warnings"] += "\nthe swing is 1 bar"
    text = summary(old, "field")
    assert text.count("INCOMPLETE: this result ends") == 1
    assert "warning: the swing is 14.5 psi" in text


def test_a_stopped_run_says_first_how_far_it_got():
    first = json.loads(interrupted().coded_warnings)[0]
    assert (first["code"], first["values"]["reached"]) == ("incomplete", float(interrupted().time[-1]))


def test_a_verdict_is_converted_from_its_values(tmp_path):
    case = pigged_case(mesh_check=False)
    case["slug_catcher"] |= {"volume": "0.1 m3"}
    sim.run(case, output=tmp_path / "run.nc")
    result = sim.open_result(tmp_path / "run.nc")
    spilled = by_code(result.coded_warnings)["catcher_overflows"]["values"]["volume"]
    assert spilled == result.catcher_overflow_volume
    assert result.catcher_verdict.item() == json.loads(result.coded_verdicts)[0]["text"]
    assert " ".join(summary(result, "field").split()).count(f"by {spilled / 0.158987295:.3g} bbl in all") == 2


def test_a_sweep_keeps_each_cases_records_and_counts_them_by_code(tmp_path):
    grid = {"checks.wax_temperature": ["200 K", "400 K", "410 K"]}
    sim.sweep(line(sweep={"grid": grid, "tornado": False}), workers=2, output=tmp_path / "sweep.nc")
    result = sim.open_result(tmp_path / "sweep.nc")
    none, less, more = map(by_code, result.case_coded_warnings.values)
    assert "wax" not in none
    assert more["wax"]["values"]["below"] - less["wax"]["values"]["below"] == pytest.approx(10.0)
    counted = [each["values"] for each in json.loads(result.coded_warnings)]
    assert [each["count"] for each in counted if each["example"]["code"] == "wax"] == [2]


def test_a_resumed_sweep_has_the_records_of_its_finished_cases(tmp_path):
    warnings = warnings_of(sim.run(line(**WAXY)))
    Journal(tmp_path / "journal", "a", resume=False).add(0, Outcome(warnings=warnings))
    found = Journal(tmp_path / "journal", "a", resume=True).outcomes[0].warnings
    assert [each.record for each in found] == [each.record for each in warnings] != []
