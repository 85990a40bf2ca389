"""From a code, a place and SI values to a sentence."""

import ast
import pickle
from string import Formatter

import numpy as np
import pytest

from sim.diagnostics.catalogue import PHRASES, WARNINGS
from sim.diagnostics.record import Diagnostic, coded, from_record
from sim.report.units import Units
from tests.support.results import ROOT

HERE = {"link": "10 m", "distance": 30.48, "node": "it's 5 bar"}
PLACE_FIELDS = {"place", "where", "catcher", "link", "links", "node", "pig"}


@pytest.mark.parametrize(
    ("warning", "metric", "field"),
    [
        (
            Diagnostic("cools_without_wall", HERE, cooling=200.0),
            "by 200 K at link '10 m', 30.48 m from node \"it's 5 bar\"",
            "by 360 °F at link '10 m', 100 ft from node \"it's 5 bar\"",
        ),
        (Diagnostic("outlet_off_table", {"link": "v"}, limit=100.0), "passes 100 K", "passes -280 °F"),
        (
            Diagnostic(
                "outside_range",
                method="m",
                label="bore",
                kind="diameter",
                found=[0.0254, 2.54],
                low=0.0508,
                high=0.127,
            ),
            "reaches 25.4 and 2540 mm, outside its range of 50.8 to 127 mm",
            "reaches 1 and 100 in, outside its range of 2 to 5 in",
        ),
        (
            Diagnostic("catcher_overflows", {"node": "S"}, time=5400.0, hours=True, volume=1589.87),
            "slug catcher at 'S': the existing catcher overflows at 1.5 h, by 1,590 m3",
            "overflows at 1.5 h, by 10,000 bbl",
        ),
        (Diagnostic("temperature_change", variable="m", of=None, change=5.0), "m by +5.0 K", "m by +9 °F"),
        (Diagnostic("remedy_lift_gas", rate=1.0e6 / 86400.0), "1000000 Sm3/d of", "35.4 MMscf/d of"),
        (
            Diagnostic("in_some_cases", count=1, total=2, example=coded("at 10 bara")),
            "such as: at 10 bara",
            "such as: at 145 psia",
        ),
    ],
)
def test_values_are_converted_by_their_kinds_and_names_are_not(warning, metric, field):
    assert metric in warning
    assert Units("metric").reworded(warning) == warning
    assert field in Units("field").reworded(warning)


def test_braces_in_a_name_or_a_text_are_not_a_template():
    assert "'{node.__class__}'" in Diagnostic("no_stable_crossing", {"node": "{node.__class__}"})
    assert coded("a {b}\nc").at(keys=["x", "y"]) == "x, y: a {b} c"


def test_warnings_are_of_one_kind_by_their_codes_whatever_their_words():
    few, many = (Diagnostic("wax", {"links": list("abcdefgh"[:count])}, below=count) for count in (1, 8))
    assert "and 3 more" in many
    assert few.kind == many.kind
    assert Diagnostic("method_fails", method="a").kind != Diagnostic("method_fails", method="b").kind


def test_a_record_survives_pickling_and_holds_only_what_json_can():
    sent = Diagnostic("erosion", {"links": np.array(["a"])}, ratio=np.float32(2.0), other=np.nan)
    found = pickle.loads(pickle.dumps(sent))
    assert (found, found.place, found.values) == (sent, {"links": ["a"]}, {"ratio": 2.0, "other": None})


def test_a_code_of_a_later_release_is_given_in_its_own_words():
    later = from_record({"code": "not_yet_known", "place": {}, "values": {}}, "it is 5 K")
    assert Units("field").reworded(later) == "it is 5 K"


def fields(template):
    for _, name, spec, _ in Formatter().parse(template):
        if name is not None:
            yield from (name, *fields(spec))


def test_the_source_gives_each_code_its_values_and_uses_every_code():
    templates, spelt = WARNINGS | PHRASES, set()
    for path in (ROOT / "sim").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant) and path.name != "catalogue.py":
                spelt.add(node.value)
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Diagnostic":
                given = {each.arg for each in node.keywords}
                if isinstance(node.args[0], ast.Constant) and None not in given:
                    assert set(fields(templates[node.args[0].value])) <= given | PLACE_FIELDS, path
    assert set(templates) <= spelt


def test_the_manual_lists_every_code():
    manual = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
    assert [code for code in WARNINGS if f"`{code}`" not in manual] == []
