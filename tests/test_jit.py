"""The cache of compiled kernels."""

import os
import subprocess
import sys

import numba
import pytest

from sim._jit import address_of, cache, caller, kernel
from sim._jit.sources import source_hash

SCRIPT = """
from numba.core import event
from sim.flow.registry import method_address

with event.install_recorder("numba:compile") as compiled:
    method_address("homogeneous")
print(len(compiled.buffer) > 0)
"""


def test_processes_that_start_together_compile_a_kernel_once(tmp_path, pytestconfig):
    options = {"cwd": pytestconfig.rootpath, "env": os.environ | {"SLUGLINE_CACHE_DIR": str(tmp_path)}}
    both = [
        subprocess.Popen([sys.executable, "-c", SCRIPT], stdout=subprocess.PIPE, text=True, **options)
        for _ in range(2)
    ]
    assert sorted(process.communicate()[0].strip() for process in both) == ["False", "True"]


@pytest.mark.parametrize(
    "line",
    [
        "from pack.flow.law import friction",
        "from pack.flow import law",
        "from pack.flow import (\n    friction,\n)",
        "from ..flow.law import friction",
        "from ..flow import friction",
        "from . import friction",
        "import math, pack.flow.law as law",
    ],
)
def test_an_edit_to_a_callee_changes_the_hash_however_it_is_imported(line, tmp_path):
    def hashed(folder, law, unused):
        files = {
            "flow/law.py": law,
            "flow/unused.py": unused,
            "flow/__init__.py": "from .law import friction",
            "solver/__init__.py": "from pack.flow import friction",
            "solver/march.py": line,
        }
        package = tmp_path / folder / "pack"
        for name, text in files.items():
            (package / name).parent.mkdir(parents=True, exist_ok=True)
            (package / name).write_text(text + "\n")
        return source_hash(package / "solver" / "march.py", package)

    assert hashed("a", "friction = 1", "") == hashed("b", "friction = 1", "x = 1")
    assert hashed("a", "friction = 1", "") != hashed("c", "friction = 2", "")


def _root(x):
    if x < 0.0:
        raise ValueError("negative")
    return x**0.5


def test_an_error_in_a_kernel_called_by_address_reaches_the_caller():
    callee, call = numba.njit(_root), caller(0.0)
    address, outer = address_of(callee, 1.0), numba.njit(lambda address, x: call(address, x))
    assert outer(address, 9.0) == 3.0
    with pytest.raises(ValueError, match="negative"):
        outer(address, -1.0)


def test_a_kernel_is_compiled_plainly_if_numbas_cache_is_not_as_expected(monkeypatch):
    monkeypatch.delattr(cache.caching.Cache, "__init__")
    assert kernel(_root)(16.0) == 4.0
