"""Values whose kind of quantity is known only from the key that they are later put under."""

import math
from typing import Annotated, Any

from pydantic import AfterValidator, WithJsonSchema

from sim.units import convert as units


def as_amount(value: Any) -> tuple[float, str] | None:
    """The number and unit (blank for a plain number) of a value, or None if it is a word or a structure."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    try:
        return _read(value)
    except ValueError:
        return None


def _read(value: Any) -> tuple[float, str]:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("expected a number, with its unit if it has one")
    number, unit = units.split(str(value))
    if not math.isfinite(in_si(number, unit)):
        raise ValueError(f"{value!r} is too large")
    return number, unit


def _checked(value: Any) -> Any:
    _read(value)
    return value


Amount = Annotated[Any, AfterValidator(_checked), WithJsonSchema({"type": ["string", "number"]})]


def in_si(number: float, unit: str, *, difference: bool = False) -> float:
    return float(units.to_si(number, unit, difference=difference)) if unit else number


def si_unit(unit: str) -> str:
    return units.si_unit(unit) if unit else "1"


def in_one_unit(*values: Any, difference: bool = False) -> tuple[list[float], str]:
    """Amounts in SI, and the unit of the first. Raises ValueError unless they are of one kind."""
    amounts = [_read(value) for value in values]
    for value, (_, unit) in zip(values, amounts, strict=True):
        if si_unit(unit) != si_unit(amounts[0][1]):
            raise ValueError(
                f"{values[0]!r} and {value!r} are different kinds of quantity; check their units"
            )
    return [in_si(*amount, difference=difference) for amount in amounts], amounts[0][1]


def written(si: float, unit: str, *, difference: bool = False) -> str | float:
    """An SI value as it would be typed in `unit`."""
    text = f"{units.from_si(si, unit, difference=difference) if unit else si:.12g}"
    return f"{text} {unit}" if unit else float(text)
