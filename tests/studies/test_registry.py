import subprocess
import sys
from importlib import import_module

import pytest

from sim.case.schema.scenario import Scenario
from sim.studies.registry import ANALYSES


@pytest.mark.parametrize("analysis", ANALYSES, ids=lambda analysis: analysis.function)
def test_each_analysis_names_a_function_and_a_scenario_key(analysis):
    assert callable(getattr(import_module(f"sim.studies.{analysis.module}"), analysis.function))
    assert analysis.key is None or analysis.key in Scenario.model_fields


def test_no_analysis_is_imported_before_it_runs():
    code = "import sys, sim.driver; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {f"sim.studies.{analysis.module}" for analysis in ANALYSES} & set(loaded.split())
