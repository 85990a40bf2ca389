"""What a stream is made of.

Mass is conserved by component: the gas, the oil and the water that a fluid gives at standard conditions. An
array over components is a `makeup`. A fluid's table holds for any makeup, so gas-oil ratio and water cut
can change from place to place. Where fluids with different tables share a place, each is a part of a
`Mixture`.
"""

from typing import NamedTuple

import numpy as np

from sim._jit import Records, inlined, record

STOCK_GAS, STOCK_OIL, WATER = range(3)
COMPONENTS = 3
# Mass fractions sum to 1, so a solver varies these, and the balance makes up the rest.
VARIED, BALANCE = (STOCK_GAS, WATER), STOCK_OIL
# A component that is flushed out decays without end. Below this much, its reciprocal could overflow.
LEAST_MASS = 1.0e-200
BY_COMPONENT = ("f8", COMPONENTS)

PART = record(
    table="i8",
    mass=BY_COMPONENT,
    # At equilibrium, as `equilibrate` leaves them.
    gas="f8",
    oil="f8",
    dissolved="f8",  # the stock gas's share of the oil phase
    in_gas=BY_COMPONENT,  # the share of each component that is in the gas phase
)


class Mixture(NamedTuple):
    """PART records whose masses sum to 1, and the stacked tables that they index."""

    tables: Records
    parts: Records


class Stream(NamedTuple):
    """The mass fractions of one fluid's stream. The rest is stock oil."""

    stock_gas: float
    water: float

    @property
    def stock_oil(self) -> float:
        return max(1.0 - self.stock_gas - self.water, 0.0)

    @property
    def makeup(self) -> np.ndarray:
        return np.array([self.stock_gas, self.stock_oil, self.water])

    @classmethod
    def of(cls, makeup: np.ndarray) -> "Stream":
        return cls(float(makeup[STOCK_GAS]), float(makeup[WATER]))


def lone_mixture(table: np.ndarray, makeup: np.ndarray) -> Mixture:
    """One fluid as a Mixture, for calls from Python."""
    parts = np.zeros(1, PART)
    parts["mass"] = makeup
    return Mixture(table[np.newaxis], parts)


@inlined
def total(amounts: Records) -> float:
    """The sum over components."""
    found = 0.0
    for component in range(COMPONENTS):
        found += amounts[component]
    return found


@inlined
def dot(amounts: Records, values: Records) -> float:
    """The sum over components of each amount times its value."""
    found = 0.0
    for component in range(COMPONENTS):
        found += amounts[component] * values[component]
    return found


@inlined
def assign(target: Records, source: Records, factor: float) -> None:
    """target = factor source."""
    for component in range(COMPONENTS):
        target[component] = factor * source[component]


@inlined
def add(target: Records, source: Records, factor: float) -> None:
    """target += factor source."""
    for component in range(COMPONENTS):
        target[component] += factor * source[component]


@inlined
def clear(target: Records) -> None:
    for component in range(COMPONENTS):
        target[component] = 0.0


@inlined
def as_mixture(tables: Records, parts: Records, table: int, makeup: Records) -> Mixture:
    """One fluid as a Mixture, written into the scratch array `parts`."""
    parts[0].table = table
    assign(parts[0].mass, makeup, 1.0)
    return Mixture(tables, parts[:1])
