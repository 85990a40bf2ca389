"""The distributions of a sweep. Each turns a probability into a value, as it would be typed in a case."""

import math
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from sim.case.schema.amounts import Amount, as_amount, in_one_unit, in_si, written
from sim.case.schema.quantities import Spec


def _normal() -> Any:
    from statistics import NormalDist

    return NormalDist()


class _Continuous(Spec):
    @property
    def levels(self) -> list[Any]:
        """The parameters that are values of the input itself, as typed."""
        return [value for key, value in self if key not in ("type", "sd") and value is not None]

    @cached_property
    def _si(self) -> tuple[list[float], str]:
        return in_one_unit(*self.levels)

    def at(self, probability: float) -> Any:
        """The value that is not exceeded with this probability."""
        return written(self._quantile(probability, *self._si[0]), self._si[1])

    def _quantile(self, probability: float, *levels: float) -> float:
        raise NotImplementedError


class Uniform(_Continuous):
    type: Literal["uniform"]
    min: Amount
    max: Amount

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        low, high = self._si[0]
        if low >= high:
            raise ValueError("min must be below max")
        return self

    def _quantile(self, probability: float, *levels: float) -> float:
        low, high = levels
        return low + probability * (high - low)


class Triangular(_Continuous):
    type: Literal["triangular"]
    min: Amount
    mode: Amount
    max: Amount

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        low, mode, high = self._si[0]
        if not low <= mode <= high or low == high:
            raise ValueError("min must be below max, with mode between them")
        return self

    def _quantile(self, probability: float, *levels: float) -> float:
        low, mode, high = levels
        if probability * (high - low) < mode - low:
            return low + math.sqrt(probability * (high - low) * (mode - low))
        return high - math.sqrt((1.0 - probability) * (high - low) * (high - mode))


class Normal(_Continuous):
    """`min` and `max` cut the tails off; `mean` and `sd` are those of the uncut distribution."""

    type: Literal["normal"]
    mean: Amount
    sd: Amount
    min: Amount | None = None
    max: Amount | None = None

    @cached_property
    def _spread(self) -> float:
        in_one_unit(self.mean, self.sd)
        number, unit = as_amount(self.sd) or (0.0, "")
        if bool(unit) != bool(self._si[1]):
            raise ValueError("write mean and sd both as percentages, or both as plain numbers")
        if number <= 0:
            raise ValueError("sd must be above zero")
        return in_si(number, unit, difference=True)

    @cached_property
    def _kept(self) -> tuple[float, float]:
        """The probabilities at the two cuts."""
        mean, spread = self._si[0][0], self._spread
        low, high = (
            uncut if bound is None else _normal().cdf((in_one_unit(bound)[0][0] - mean) / spread)
            for bound, uncut in ((self.min, 0.0), (self.max, 1.0))
        )
        return low, high

    @model_validator(mode="after")
    def _leaves_some(self) -> Self:
        if self._kept[1] - self._kept[0] < 1e-3:
            raise ValueError("min and max leave next to nothing of the distribution; put them about the mean")
        return self

    def _quantile(self, probability: float, *levels: float) -> float:
        low, high = self._kept
        return float(levels[0] + self._spread * _normal().inv_cdf(low + probability * (high - low)))


class Lognormal(_Continuous):
    """Given by its low (`p10`) and high (`p90`) values."""

    type: Literal["lognormal"]
    p10: Amount
    p90: Amount

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        low, high = self._si[0]
        if not 0 < low < high:
            raise ValueError("p10 is the low value: it must be above zero and below p90")
        return self

    def _quantile(self, probability: float, *levels: float) -> float:
        low, high = levels
        exponent = 0.5 * _normal().inv_cdf(probability) / _normal().inv_cdf(0.9)
        return float(math.sqrt(low * high) * (high / low) ** exponent)


class Choice(Spec):
    """Equally likely values of any kind. One that is listed twice is twice as likely."""

    type: Literal["choice"]
    values: Annotated[tuple[Any, ...], Field(min_length=2)]

    def at(self, probability: float) -> Any:
        return self.values[int(probability * len(self.values))]


Distribution = Annotated[Uniform | Triangular | Normal | Lognormal | Choice, Field(discriminator="type")]
