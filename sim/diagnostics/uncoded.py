"""What can be told from words alone. It is only for text with no code, as in an earlier release's file."""

import re

_PARTICULARS = re.compile(r"""(?<!\w)'.*?'(?!\w)|".*?"|[-+]?\d[\d.,]*(e[-+]?\d+)?|[, ]""")


def without_particulars(text: str) -> str:
    """A sentence less its quoted names and its figures."""
    return _PARTICULARS.sub("", text)


def says_incomplete(text: str) -> bool:
    return text.startswith("INCOMPLETE")
