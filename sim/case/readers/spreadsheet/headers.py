"""What a column's header says: the quantity, and its unit."""

import re
import unicodedata
from dataclasses import dataclass

from sim.case.readers.spreadsheet.cells import Cell
from sim.units import convert as units

_BRACKETED = re.compile(r"[(\[{](.*)[)\]}]")
# Depth units often carry their datum: mMD, ftKB.
_WITH_DATUM = re.compile(r"\b(m|ft)(?:MD|TVD|RKB|KB|RT|DF|MSL|LAT)\w*", re.I)


@dataclass(frozen=True)
class Wanted:
    """A column to find: by the header that the case names under `key`, or else by the first pattern to match.

    `unit` is the case's, for a header that gives none.
    """

    key: str
    measure: units.Measure
    patterns: tuple[str, ...]
    named: str | None = None
    unit: str | None = None

    def columns_in(self, header: list[Cell]) -> list[int]:
        texts = {column: cell for column, cell in enumerate(header) if isinstance(cell, str) and cell}
        if self.named is None:
            tries = (
                [c for c, text in texts.items() if re.search(pattern, words(text))]
                for pattern in self.patterns
            )
        else:
            forms = (str.strip, words, lambda text: words(_BRACKETED.sub("", text)))
            tries = ([c for c, text in texts.items() if form(text) == form(self.named)] for form in forms[:2])
            bare = [c for c, text in texts.items() if forms[2](text) == words(self.named)]
            return next(filter(None, tries), bare)
        return next(filter(None, tries), [])


def words(header: str) -> str:
    """A header in lower case, with single spaces between its words and no punctuation."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", header[:200]))
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def unit_in(header: str, measure: units.Measure) -> str | None:
    """The unit in a header such as ``MD[m]``, ``Depth ( ft RKB )``, ``kp_km`` or ``rate_Sm3_d``."""
    header = header[:200]
    bracketed = _BRACKETED.search(header)
    inside = bracketed[1].strip() if bracketed else ""
    if re.search(
        r"(?<![^\W_])(?:x ?)?10+\b|(?<![^\W_])1e\d|'?\b000|thousand|million", inside or header, re.I
    ):
        raise ValueError(f"the header {header!r} scales its unit; write the values in a plain unit")
    if units.is_usual(inside) and _suits(inside, measure):
        return inside
    pieces = [
        piece
        for piece in re.split(r"[\s_,;:()\[\]{}]+|(?<=\w)[-.](?=[^\W\d])", _WITH_DATUM.sub(r"\1", header))
        if piece
    ]
    pieces = [piece for piece in pieces[:12] if piece.lower() != "per"]
    # "in" is a unit only as the last word: elsewhere it is English.
    pieces = [piece for index, piece in enumerate(pieces, 1) if piece.lower() != "in" or index == len(pieces)]
    # A slash may also set a unit off from its name: MD/m.
    if pieces and "/" in pieces[0]:
        pieces[:1] = pieces[0].split("/", 1)
    found = [
        unit
        for start in range(1, len(pieces))
        for end in range(start + 1, min(start + 2, len(pieces)) + 1)
        if units.is_usual(unit := "/".join(pieces[start:end])) and _suits(unit, measure)
    ]
    if len({units.conversion(unit, measure) for unit in found}) > 1:
        raise ValueError(f"the header {header!r} gives more than one unit; keep one")
    if found:
        return found[0]
    return inside if inside and _suits(inside, measure) else None


def _suits(unit: str, measure: units.Measure) -> bool:
    try:
        units.conversion(unit, measure)
    except ValueError:
        return False
    return True
