"""Write Markdown tables."""

from collections.abc import Iterable, Sequence

from testbed.validation.reading import REPOSITORY

DOCS = REPOSITORY / "docs"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def verdict(met: bool) -> str:
    """The word for a target."""
    return "met" if met else "**missed**"
