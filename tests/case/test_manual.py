"""The pages on case files: their examples load, and they name every key."""

import re
from pathlib import Path

import pytest

import sim
from sim.case.schema import events as transient
from sim.case.schema import nodes
from sim.case.schema import pipes as links
from sim.case.schema.scenario import Scenario
from tests.support.cases import written

DOCS = Path(__file__).parents[2] / "docs"
TEXT = "".join((DOCS / page).read_text(encoding="utf-8") for page in ("case-files.md", "tables.md"))


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", TEXT, re.S)


def test_the_examples_load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in re.findall(r"`(\w+\.csv)`:\n\n```csv\n(.*?)```", TEXT, re.S):
        written(tmp_path / name, content)
    for block in blocks("yaml"):
        written(tmp_path / block.split()[1], block)
    for block in blocks("python"):
        exec(block, {})
    cases = list(tmp_path.glob("*.yaml"))
    assert len(cases) == len(blocks("yaml")) + len(blocks("python"))
    assert [sim.load(case).warnings for case in cases] == [()] * len(cases)


@pytest.mark.parametrize(
    "model",
    [
        *(
            Scenario,
            nodes.Source,
            nodes.Reservoir,
            links.Pipe,
            links.GasLift,
            links.ProfileFile,
            links.SurveyFile,
        ),
        *(transient.Transient, transient.SetEvent, transient.PigEvent, transient.Pig, transient.Controller),
        transient.SeriesFile,
    ],
)
def test_every_key_is_described(model):
    keys = [field.alias or name for name, field in model.model_fields.items()]
    assert [key for key in keys if not re.search(rf"`{key}[`:]", TEXT)] == []
