"""The package's kernel cache."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import sim

PACKAGE = Path(sim.__file__).parent
FRICTION = """
from sim._jit import kernel
from sim.flow.friction import darcy_factor

@kernel
def laminar():
    return darcy_factor(100.0, 0.0)

print(round(laminar(), 6), sum(laminar.stats.cache_hits.values()))
"""


def test_the_cache_is_reused_sees_an_edit_to_a_callee_and_may_be_unwritable(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "sim", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "caller.py").write_text(FRICTION)

    def call(cache):
        environment = os.environ | {"SLUGLINE_CACHE_DIR": str(tmp_path / cache)}
        command = [sys.executable, "caller.py"]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
        ).stdout.split()

    assert call("cache") == ["0.64", "0"]
    assert call("cache") == ["0.64", "1"]
    callee = tmp_path / "sim" / "flow" / "friction.py"
    callee.write_text(callee.read_text(encoding="utf-8").replace("64.0", "32.0"), encoding="utf-8")
    assert call("cache") == ["0.32", "0"]
    assert call("caller.py/not_a_folder") == ["0.32", "0"]
