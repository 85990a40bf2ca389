"""The source files that a kernel's machine code depends on."""

import hashlib
import re
from functools import cache
from pathlib import Path

# Imports at a module's top level. A kernel cannot call what a function imports for itself.
_FROM = re.compile(r"^from (\.*)([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_IMPORT = re.compile(r"^import (.*)", re.MULTILINE)


@cache
def _read(path: Path, package: Path) -> tuple[bytes, tuple[Path, ...]]:
    """A module's text, and the files of the package's modules that it imports."""
    text = path.read_bytes()
    code = text.decode()
    named = [
        package.parent.joinpath(*dotted.split("."))
        for line in _IMPORT.findall(code)
        for dotted in re.findall(r"[\w.]+", line)
    ]
    for dots, dotted, names in _FROM.findall(code):
        base = (path.parents[len(dots) - 1] if dots else package.parent).joinpath(*dotted.split("."))
        named += [base, *(base / name for name in re.findall(r"\w+", names))]
    inside = (module for module in named if module.is_relative_to(package))
    files = (file for module in inside for file in (module.with_suffix(".py"), module / "__init__.py"))
    return text, tuple(file for file in files if file.is_file())


@cache
def source_hash(path: Path, package: Path, salt: str = "") -> str:
    """A hash of a module and of everything in the package that it imports, directly or not."""
    found, waiting = {path}, [path]
    while waiting:
        fresh = set(_read(waiting.pop(), package)[1]) - found
        found |= fresh
        waiting += fresh
    digest = hashlib.sha256(salt.encode())
    for module in sorted(found):
        digest.update(_read(module, package)[0])
    return digest.hexdigest()[:20]
