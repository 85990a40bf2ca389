"""Regenerate docs/validation.md, or only the sections named."""

import argparse
import pkgutil
import re
import sys
from importlib import import_module
from pathlib import Path

from benchmarks.validation import sections
from benchmarks.validation.tables import DOCS
from testbed.validation.reading import THIRD_PARTY_DATA

PAGE = DOCS / "validation.md"
HEAD = """# Validation

Slugline against measurements, exact answers and other simulators. `python -m benchmarks.validation` writes
this page, and `python -m benchmarks.validation SECTION` rewrites one section. A target that is not met says
**missed**. [The data's notes](../testbed/validation/data/README.md) say which sets ship with the project.
"""
SECTION = re.compile(r"<!-- section: (\w+) -->\n(.*?)(?=<!-- section: |\Z)", re.DOTALL)


def main() -> int:
    names = [module.name for module in pkgutil.iter_modules(sections.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks.validation", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(names)}")
    parser.add_argument("--data", type=Path, default=THIRD_PARTY_DATA, help="the folder of third-party data")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(names):
        parser.error(f"no section {unknown.pop()!r}; choose from {', '.join(names)}")

    modules = {name: import_module(f"{sections.__name__}.{name}") for name in names}
    names.sort(key=lambda name: modules[name].ORDER)
    texts = dict(SECTION.findall(PAGE.read_text(encoding="utf-8"))) if PAGE.exists() else {}
    stale = False
    for name in arguments.sections or names:
        print(f"{name} ...", flush=True)
        try:
            texts[name] = modules[name].render(arguments.data)
        except FileNotFoundError as error:
            print(f"{name} is left as it was: {error.filename} is missing", file=sys.stderr)
            stale = True
        blocks = [f"<!-- section: {each} -->\n{texts[each].strip()}\n" for each in names if each in texts]
        PAGE.write_text("\n".join([HEAD, *blocks]), encoding="utf-8")
    return int(stale)


if __name__ == "__main__":
    sys.exit(main())
