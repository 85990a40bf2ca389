"""The quantities in a sentence that has no code, such as an earlier release's, found by their spelling."""

import re
from collections.abc import Callable

from sim.units.convert import to_si

# Such text is in metric units. In it K is always a difference, unless it is a limit of the tables.
_WRITTEN = {
    "bara": "pressure",
    "bar": "pressure_difference",
    "degC": "temperature",
    "K": "temperature_difference",
    "m": "length",
    "mm": "diameter",
    "m3": "volume",
    "m3/h": "volume_rate",
    "m/s": "velocity",
    "kg/s": "mass_rate",
    "kg/m2/s": "mass_flux",
    "Sm3/Sm3": "gas_ratio",
    # A standard rate is converted only where it says what it is of.
    "Sm3/d of oil": "standard_liquid_rate",
    "Sm3/d of liquid": "standard_liquid_rate",
    "Sm3/d of gas": "standard_gas_rate",
    "Sm3/d of lift gas": "standard_gas_rate",
}
_LEAST_TABLE_LIMIT = 150.0  # K
_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_QUANTITY = re.compile(
    rf"{_QUOTED}|(?<![\w.])(?P<numbers>(?:{_NUMBER} (?:to|and) )?{_NUMBER}) "
    rf"(?P<unit>{'|'.join(_WRITTEN)})(?![\w/])"
)


def converted(text: str, number: Callable[[float, str, int], tuple[str, str]]) -> str:
    """`number` gives the figure and unit of an SI value, to so many digits. Quoted names stay as they are."""

    def replaced(found: re.Match[str]) -> str:
        if found["unit"] is None:
            return found[0]
        written, of, what = found["unit"].partition(" of ")
        kind, numbers = _WRITTEN[found["unit"]], found["numbers"].replace(",", "")
        if written == "K" and float(numbers.split()[-1]) > _LEAST_TABLE_LIMIT:
            kind = "temperature"

        def figure(typed: re.Match[str]) -> str:
            digits = max(len(re.sub(r"e.*|\D", "", typed[0]).strip("0")), 3)
            return number(to_si(float(typed[0]), written), kind, digits)[0]

        return f"{re.sub(_NUMBER, figure, numbers)} {number(0.0, kind, 3)[1]}{of}{what}"

    return _QUANTITY.sub(replaced, text)
