"""What a device's law takes and gives. A device is a link with no length and no contents."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sim._jit import Record, Records, caller
from sim.fluid.fluid import Fluid
from sim.fluid.stream import Mixture


class Passage(NamedTuple):
    """A stream at a device. The rate is positive from the device's start to its end."""

    devices: Records  # its own record alone, since a compiled function cannot return one
    fluid: Mixture  # as it enters, at this temperature
    temperature: float
    start_pressure: float
    end_pressure: float
    rate: float  # kg/s
    opening: float
    forward: bool  # the direction of its steady flow, which a machine keeps through a transient


class Drop(NamedTuple):
    """The pressure that a passage costs. The law's residual is start_pressure - end_pressure - value."""

    value: float
    by_rate: float  # never below zero; a solver may take it as the slope of the residual
    by_start_pressure: float


def _nothing(*_: Any) -> list[str]:
    return []


@dataclass(frozen=True)
class Device:
    """One kind of device. Its kernels take a Passage."""

    drop: Callable[[Passage], Drop]
    work: Callable[[Passage], float] | None = None  # J added to each kg
    fields: Mapping[str, Any] = field(default_factory=dict)  # of its record, as `sim._jit.record` takes them
    pack: Callable[[Record, Any, Fluid, float], Any] = _nothing  # (record, spec, inlet's fluid, pipe's bore)
    warnings: Callable[[Any, Fluid, Record], list[str]] = _nothing  # (spec, fluid, steady stream)
    one_way: bool = False  # it shuts against a flow from its end to its start
    throttles: bool = False  # it has an `opening`, which events and controllers move, and is shut at zero


call_drop = caller(Drop(0.0, 0.0, 0.0))
call_work = caller(0.0)
