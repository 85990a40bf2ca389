"""The cache of machine code.

numba checks only a function's own file before it reuses machine code, so it misses an edit to a callee.
Here the cache folder is named by a hash of the kernel's module and of every module that it imports.
"""

import os
import tempfile
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import caching
from numba.core.compiler_lock import global_compiler_lock
from platformdirs import user_cache_path

from sim._jit.sources import source_hash

_LONGEST_WAIT = 300.0  # s, for another process to compile a kernel
_PACKAGE = Path(__file__).parents[1]


def enable_cache(dispatcher: Any, function: Any) -> None:
    """Keep a dispatcher's machine code on disk, if there is anywhere to keep it."""
    if _cache_root() is not None:
        store = _Cache(function)
        index = Path(store._cache_file._index_path)
        dispatcher.compile = partial(_compile_alone, index, dispatcher.compile)
        dispatcher._cache = store


@cache
def _cache_root() -> Path | None:
    """A writable folder outside the install, or None, in which case every process compiles afresh."""
    root = Path(os.environ.get("SLUGLINE_CACHE_DIR") or user_cache_path("slugline"))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return None
    return root


class _Locator(caching._CacheLocator):
    def __init__(self, function: Any, file: str) -> None:
        self._py_file = file
        self._line = function.__code__.co_firstlineno
        self._hash = source_hash(Path(file), _PACKAGE, f"{numba.__version__} {np.__version__}")

    def get_cache_path(self) -> str:
        return os.path.join(str(_cache_root()), self._hash)

    def get_source_stamp(self) -> str:
        return self._hash

    def get_disambiguator(self) -> str:
        return str(self._line)

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _Cache(caching.FunctionCache):
    _impl_class = _CacheImpl

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """As numba's, less the half second that it spends on setting up a compiler that is not needed."""
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def _compile_alone(index: Path, compile_or_load: Callable[[Any], Any], signature: Any) -> Any:
    """Of several processes that lack a kernel, one compiles it while the others wait to load it."""
    if index.exists():
        return compile_or_load(signature)
    from filelock import FileLock

    # numba's own lock comes first, or two threads could each hold the lock that the other needs.
    with global_compiler_lock, ExitStack() as held:
        # With no lock to be had, the only cost is compiling twice.
        with suppress(OSError, NotImplementedError):
            index.parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(index.with_suffix(".lock"), timeout=_LONGEST_WAIT))
        return compile_or_load(signature)
