"""Quantities such as ``"120 Sm3/Sm3"`` to SI, and SI back to any unit.

Every function raises ValueError with the fix in its message; the caller adds the file and the key.
"""

import difflib
import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from sim.units.names import LENGTH, NAMES, PRESSURE, Dimension, Unit, named_unit, usual_unit

MAX_QUANTITY_LENGTH = 100

_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?:(?:(?P<whole>\d+)[ -])?(?P<above>\d+)/(?P<below>\d+)"
    r"|(?P<plain>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))"
)
_TOKEN = re.compile(r"""[SN]m3|[kM]+Sm3|[A-Za-z_]+|[%'"]|\^ ?[-+]?\d+(?:\.\d+)?|-?\d+|[()/]|\S""", re.I)
_PRESSURE_SUFFIX = re.compile(r"^(bar|psi|[kM]?Pa)[ _]?\(?(?:(a)(?:bs(?:olute)?)?|(g)(?:auge)?)\)?$", re.I)
_TYPOGRAPHY = str.maketrans(
    {
        "\u2212": "-",
        "\u2013": "-",
        "\u2044": "/",
        "\u03bc": "u",
        "\u00b0": "deg",
        "\u00b7": "*",
        "\u22c5": "*",
    }
    | {"\u201d": '"', "\u2033": '"'}
)
# The volume bases that may stand for each kind of volume. Liquid barely shrinks, so bbl/d is read as stb/d.
_VOLUME_BASES = {
    "actual": ({"actual"}, "an actual volume, such as m3 or bbl"),
    "liquid": ({"actual", "standard", "liquid"}, "a volume of liquid, such as Sm3 or stb"),
    "gas": ({"standard", "gas"}, "a standard volume of gas, such as Sm3 or scf"),
}


@dataclass(frozen=True)
class Measure:
    """A kind of quantity, known by an example of its units.

    `volumes` says what its volumes are: ``actual``, ``liquid``, ``gas``, or one over another, as in
    ``gas/liquid``. A `level` is a pressure or temperature counted from absolute zero.
    """

    name: str
    example: str
    volumes: str = "actual"
    level: bool = False


class _Term(NamedTuple):
    unit: Unit
    power: float


def parse(value: Any, measure: Measure) -> float:
    """The SI value of ``"number unit"``, or of a pint quantity."""
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        value = f"{value.magnitude} {value.units:D}"
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"expected {measure.name} as a number and a unit, such as '1 {measure.example}'")
    number, unit = split(str(value))
    if not unit:
        raise ValueError(f"{number:g} needs a unit, such as '{number:g} {measure.example}'")
    size, zero = conversion(unit, measure)
    result = number * size + zero
    if not math.isfinite(result):
        raise ValueError(f"{value!r} is too large")
    if measure.level and result <= 0:
        raise ValueError(f"{value!r} is not above absolute zero")
    return result


def split(text: str) -> tuple[float, str]:
    """The number and the unit of a quantity. The number may be a fraction, as in ``4 1/2 in``."""
    if len(text) > MAX_QUANTITY_LENGTH:
        raise ValueError(f"a quantity is a number and a unit, in at most {MAX_QUANTITY_LENGTH} characters")
    # A space keeps 4½ from being read as 41/2.
    tidy = _tidy(re.sub("(?<=[0-9])(?=[\u00bc-\u00be\u215b-\u215e])", " ", text))
    found = _NUMBER.match(tidy)
    if not found or (found["below"] and int(found["below"]) == 0):
        raise ValueError(f"{text!r} does not start with a number")
    unit = tidy[found.end() :].strip()
    if re.match(r"[,.'_]?\d(?! ?/)", unit):
        raise ValueError(f"write the number in {text!r} with a decimal point and no thousands separator")
    if found["plain"]:
        number = float(found["plain"])
    else:
        number = int(found["whole"] or 0) + int(found["above"]) / int(found["below"])
    return -number if found["sign"] == "-" else number, unit


@lru_cache(maxsize=1024)
def conversion(unit: str, measure: Measure) -> tuple[float, float]:
    """`size` and `zero` such that SI = size * value + zero, once the unit is known to suit the measure."""
    wanted = _dimension(_terms(measure.example))
    terms = _terms("darcy" if unit == "D" and measure.example == "mD" else unit)
    if _dimension(terms) != wanted:
        raise ValueError(f"{unit!r} is not a unit of {measure.name}; use one such as {measure.example}")
    _check_volumes(unit, terms, measure)
    if not measure.level:
        if any(term.unit.basis == "gauge" for term in terms):
            raise ValueError(
                f"{unit!r} is a gauge level; for {measure.name} use one such as {measure.example}"
            )
        return _size(terms), 0.0
    if wanted == PRESSURE and not (len(terms) == 1 and terms[0].unit.basis):
        plain = unit.lower() if unit.lower() in ("bar", "psi") else "bar"
        raise ValueError(f"{unit!r} could be absolute or gauge; write {plain}a or {plain}g")
    return _size(terms), _zero(terms)


def is_usual(unit: str) -> bool:
    """Whether every name in a unit is one of the tabled spellings, which are read without pint."""
    names = [token for token in _tokens(unit) if token[0].isalpha() or token in "%'\""]
    return bool(names) and all(usual_unit(name) for name in names)


def from_si(value: Any, unit: str, *, difference: bool = False) -> Any:
    """A number or array in `unit`. With `difference`, degC, degF and gauge units have no offset."""
    terms = _terms(unit)
    return (value - (0.0 if difference else _zero(terms))) / _size(terms)


def to_si(value: Any, unit: str, *, difference: bool = False) -> Any:
    """The inverse of `from_si`."""
    terms = _terms(unit)
    return value * _size(terms) + (0.0 if difference else _zero(terms))


def si_unit(unit: str) -> str:
    """The unit of what `to_si` gives, as a result file spells it: ``m3 s-1`` for ``Sm3/d``."""
    dimension = _dimension(_terms(unit))
    powers = zip(("kg", "m", "s", "K", "mol", "rad"), dimension, strict=True)
    spelt = " ".join(name if power == 1 else f"{name}{power:g}" for name, power in powers if power)
    return "Pa" if dimension == PRESSURE else spelt or "1"


def _tidy(text: str) -> str:
    text = text.replace("\u00ba", "\u00b0").replace("\u2033", '"')
    return " ".join(unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY).split())


def _tokens(unit: str) -> list[str]:
    text = _tidy(unit).replace("**", "^").replace(" per ", "/")
    text = re.sub(r"\bdeg(?:rees?)? ?([CFKR])\b", r"deg\1", text, flags=re.I)
    text = re.sub(r"(?<=[SN]m)\^3", "3", text, flags=re.I)
    text = _PRESSURE_SUFFIX.sub(r"\1\2\3", text)
    return _TOKEN.findall(text)


@lru_cache(maxsize=1024)
def _terms(unit: str) -> tuple[_Term, ...]:
    """A unit as powers of named units. All that follows a slash divides: W/m2 K is W/(m2 K)."""
    groups: list[list[_Term]] = [[]]
    signs = [1]
    last = 0  # where the terms that a power applies to start
    for token in _tokens(unit):
        terms = groups[-1]
        if token == "(":
            groups.append([])
            signs.append(1)
        elif token == ")" and len(groups) > 1:
            groups.pop()
            signs.pop()
            last = len(groups[-1])
            groups[-1] += [_Term(term.unit, term.power * signs[-1]) for term in terms]
        elif token == "/":
            signs[-1] = -1
        elif token[-1].isdecimal() and not token[0].isalpha():
            power = float(token.lstrip("^ "))
            if abs(power) > 9 or (not terms and token != "1"):
                raise ValueError(f"cannot read the unit {unit!r}")
            terms[last:] = [_Term(term.unit, term.power * power) for term in terms[last:]]
        elif token not in "*.-":
            last = len(terms)
            terms.append(_Term(_named(token), signs[-1]))
    if len(groups) > 1 or not groups[0] or unit.endswith("/"):
        raise ValueError(f"cannot read the unit {unit!r}")
    if any(abs(term.power) > 9 for term in groups[0]):
        raise ValueError(f"cannot read the unit {unit!r}")
    return tuple(groups[0])


def _named(name: str) -> Unit:
    unit = named_unit(name)
    if unit is None:
        close = [known for known in NAMES if known.lower() == name.lower()]
        close = close or difflib.get_close_matches(name, NAMES, n=1)
        raise ValueError(
            f"unknown unit {name!r}" + (f"; did you mean {' or '.join(close)}?" if close else "")
        )
    return unit


def _dimension(terms: tuple[_Term, ...]) -> Dimension:
    scaled = [[power * term.power for power in term.unit.dimension] for term in terms]
    return Dimension(*(round(sum(powers), 9) for powers in zip(*scaled, strict=True)))


def _size(terms: tuple[_Term, ...]) -> float:
    return math.prod(term.unit.size**term.power for term in terms)


def _zero(terms: tuple[_Term, ...]) -> float:
    return terms[0].unit.zero if len(terms) == 1 and terms[0].power == 1 else 0.0


def _check_volumes(unit: str, terms: tuple[_Term, ...], measure: Measure) -> None:
    """Refuse a standard volume for an actual one, or gas for liquid: their dimensions cannot tell."""
    kinds = measure.volumes.split("/")
    volumes = []
    for term in terms:
        if term.unit.basis in ("actual", "standard", "gas", "liquid"):
            volumes.append((term.unit.basis, term.power))
        elif term.unit.dimension == LENGTH and term.power % 3 == 0:
            # A ratio such as a GOR is of standard volumes by definition, so m3/m3 is clear.
            volumes.append(("standard" if len(kinds) > 1 else "actual", term.power))
    if measure.volumes != "actual" and len(volumes) < len(kinds):
        raise ValueError(f"{unit!r} is not a unit of {measure.name}; use one such as {measure.example}")
    for basis, power in volumes:
        bases, description = _VOLUME_BASES[kinds[0] if power > 0 else kinds[-1]]
        if basis not in bases:
            raise ValueError(f"{unit!r} does not suit {measure.name}, which needs {description}")
