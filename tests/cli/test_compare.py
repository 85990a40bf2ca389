import json

from typer.testing import CliRunner

from sim.cli import app
from testbed.fields import AIR_WATER, network, one_well, pipe, separator, source


def compare(folder, case, *options):
    (folder / "case.yaml").write_text(json.dumps(case))
    return CliRunner().invoke(app, ["compare", str(folder / "case.yaml"), *options])


def test_options_replace_their_own_part_of_the_compare_key(tmp_path):
    case = one_well() | {"compare": {"methods": ["baker"], "links": ["tubing"]}}
    result = compare(tmp_path, case, "-m", "duns_ros", "-m", "orkiszewski", "--units", "field")
    assert result.exit_code == 0
    assert [line.split()[0] for line in result.stdout.splitlines()[:3]] == [
        "tubing",
        "duns_ros",
        "orkiszewski",
    ]
    assert "drop, psi" in result.output
    assert "inclination" not in result.output  # the level line keeps its own method


def test_an_unknown_method_is_bad_input(tmp_path):
    result = compare(tmp_path, one_well(), "-m", "dun_ros")
    assert result.exit_code == 2
    assert "duns_ros" in result.output


def test_no_answer_by_any_method_is_a_failure(tmp_path):
    nodes = {"IN": source(gas_mass_rate="20 kg/s", liquid_mass_rate="70 kg/s"), "SEP": separator(2.0)}
    result = compare(
        tmp_path, network(nodes, {"line": pipe("IN", "SEP")}, AIR_WATER), "-m", "aga", "-m", "baker"
    )
    assert result.exit_code == 3
    assert "chokes" in result.output
