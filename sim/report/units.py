"""The units that engineers read: one choice for each kind of quantity, in metric and in field units."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sim.diagnostics.record import coded
from sim.diagnostics.wording import worded
from sim.errors import CaseError
from sim.report.uncoded import converted
from sim.results.variables import kind_of
from sim.units.convert import from_si
from sim.units.kinds import KINDS, in_ascii

if TYPE_CHECKING:
    import xarray as xr

SYSTEMS = ("metric", "field")
# Units of force that case files never need, in newtons.
_FORCES = {"kN": 1.0e3, "lbf": 4.4482216152605}


class Unit(NamedTuple):
    """A unit to show. Called with SI values, it gives them in itself."""

    symbol: str
    difference: bool = False
    converts: bool = True

    def __call__(self, values: Any) -> Any:
        values = np.asarray(values)
        if not (self.symbol and self.converts):
            return values
        if self.symbol in _FORCES:
            return values / _FORCES[self.symbol]
        return from_si(values.astype(float), self.symbol, difference=self.difference)

    def text(self, value: Any, digits: int = 3) -> str:
        """One SI value, with its unit."""
        return f"{figure(float(self(value)), digits)} {self.symbol}".strip()

    def label(self, quantity: str) -> str:
        return f"{quantity} [{self.symbol or '-'}]"


class Units:
    """A system of units. Each kind of quantity is an attribute, as in `units.pressure.text(2.0e6)`.

    With `plain`, units are spelt in ASCII, as case files spell them.
    """

    def __init__(self, system: str, *, plain: bool = False) -> None:
        if system not in SYSTEMS:
            raise CaseError(f"units: {system!r} is not known; choose {' or '.join(SYSTEMS)}")
        self.system, self._plain = str(system), plain

    def __getattr__(self, kind: str) -> Unit:
        if kind not in KINDS:
            raise AttributeError(kind)
        return self.for_kind(kind)

    def for_kind(self, kind: str) -> Unit:
        symbol = getattr(KINDS[kind], self.system)
        if symbol is None:
            return Unit(KINDS[kind].si, converts=False)
        return Unit(in_ascii(symbol) if self._plain else symbol, KINDS[kind].difference)

    def of(self, variable: "xr.DataArray") -> Unit:
        """The unit for a result's variable. One of a kind that is not known here stays in SI.

        A sweep's inputs keep the unit in which they were typed.
        """
        kind = kind_of(variable)
        if typed := variable.attrs.get("typed_units"):
            return Unit(typed, kind in KINDS and KINDS[kind].difference)
        return self.for_kind(kind) if kind in KINDS else Unit(variable.attrs.get("units", ""), converts=False)

    def text(self, variable: "xr.DataArray", digits: int = 3) -> str:
        """A result's single value, with its unit."""
        unit = self.of(variable)
        timed = unit in (self.period, self.time)
        return (self.duration(float(variable)) if timed else unit).text(variable.values, digits)

    def duration(self, seconds: float) -> Unit:
        """The unit that suits times up to this."""
        limits = {"short_time": 300.0, "period": 2 * 3600.0, "time": 10 * 86400.0}
        return getattr(self, next((kind for kind, most in limits.items() if seconds < most), "long_time"))

    def distance(self, metres: float) -> Unit:
        """The unit that suits distances up to this."""
        return self.long_length if metres > (3.0e3 if self.system == "metric" else 15.0e3) else self.length

    def reworded(self, sentence: str) -> str:
        """A warning or a verdict in these units. One that a later release coded stays as it was written."""
        if self.system != "metric":
            with suppress(KeyError):
                return worded(coded(sentence).record, self)
        return str(sentence)

    def restated(self, value: float, kind: str, digits: int) -> tuple[str, str]:
        """An SI value's figure, rounded to so many digits, and its unit."""
        unit = self.for_kind(kind)
        return figure(float(f"{unit(value):.{digits}g}"), digits), unit.symbol

    def uncoded(self, text: str) -> str:
        return converted(text, self.restated)


def decimals(size: float, digits: int) -> int:
    """How many decimals show a number of this size to so many significant digits."""
    return max(digits - 1 - math.floor(math.log10(size)), 0) if 0.0 < size < math.inf else 0


def figure(value: float, digits: int = 3) -> str:
    """A number to so many significant digits, or to a whole number if it has more."""
    if not math.isfinite(value):
        return "-" if math.isnan(value) else f"{value:g}"
    places = decimals(abs(value), digits)
    if places > digits + 4:
        return f"{value:.{digits}g}"
    text = f"{value:z,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text
