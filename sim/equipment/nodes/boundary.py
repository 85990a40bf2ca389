"""The law of a node at which fluid enters or leaves. The solvers read a node's role, and never its type."""

from typing import Any, NamedTuple

from sim._jit import Record, inlined
from sim.equipment.nodes.inflow import inflow_rate

INFLOW_NUDGE = 1.0e3  # Pa, for the slope of an inflow curve


class Role(NamedTuple):
    feeds: bool = False  # it brings a fluid of its own
    draws: bool = False  # it takes whatever is there
    is_open: bool = False  # it holds a pressure, and passes whatever flow balances the network
    has_inflow: bool = False  # its rate follows an inflow relation
    holds_fluid: bool = False  # with no flow, its own fluid stands in the pipes after it

    @property
    def is_outlet(self) -> bool:
        return self.is_open and not self.feeds


JUNCTION = Role()
RATE_SOURCE = Role(feeds=True, holds_fluid=True)
PRESSURE_SOURCE = Role(feeds=True, is_open=True, holds_fluid=True)
PRODUCER = Role(feeds=True, has_inflow=True, holds_fluid=True)
INJECTOR = Role(draws=True, has_inflow=True, holds_fluid=True)
_BY_TYPE = {
    "junction": JUNCTION,
    "gas_lift": Role(feeds=True),
    "sink": Role(draws=True),
    "separator": Role(is_open=True),
}


def role_of(kind: str, spec: Any, has_rate: bool) -> Role:
    if kind == "source":
        return RATE_SOURCE if has_rate else PRESSURE_SOURCE
    if kind == "reservoir":
        return INJECTOR if spec.injector else PRODUCER
    return _BY_TYPE[kind]


@inlined
def well_rate(inflow: Record, reservoir: float, pressure: float) -> tuple[float, float]:
    """The kg/s that a well feeds in at a sandface pressure, and its slope.

    Where an inflow curve steepens toward zero drawdown the slope is its chord's, so the rate does not swing.
    """
    rate = inflow_rate(inflow, reservoir, pressure)
    tangent = (inflow_rate(inflow, reservoir, pressure + INFLOW_NUDGE) - rate) / INFLOW_NUDGE
    return rate, min(tangent, rate / (pressure - reservoir) if pressure != reservoir else 0.0)
