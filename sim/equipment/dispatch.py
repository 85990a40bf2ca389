"""The devices by their `type`, and the calls through which both solvers reach their laws.

A law is called by address, so it is compiled only when a case has that device.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from sim._jit import Record, address_of, inlined, record
from sim.equipment.device import Device, Drop, Passage, call_drop, call_work
from sim.equipment.links import booster, check_valve, valve
from sim.fluid.fluid import Fluid
from sim.fluid.stream import PART, Mixture
from sim.fluid.table.grid import ENTRY

DEVICES: dict[str, Device] = {
    "choke": valve.DEVICE,
    "valve": valve.DEVICE,
    "check_valve": check_valve.DEVICE,
    "booster": booster.DEVICE,
}

# One for each branch of a mesh; a pipe's is empty. It has the fields of every device.
DEVICE = record(
    kind="i8",  # its place in DEVICES, from 1
    drop="i8",  # addresses, which `linked` fills in; 0 where it does no work
    work="i8",
    one_way="?",
    throttles="?",
    **{name: form for device in DEVICES.values() for name, form in device.fields.items()},
)


def pack_device(packed: Record, spec: Any, fluid: Fluid, bore: float) -> None:
    """Fill a DEVICE record. `fluid` is that of the device's start, and `bore` that of the pipes beside it."""
    device = DEVICES[spec.type]
    packed.kind = list(DEVICES).index(spec.type) + 1
    packed.one_way, packed.throttles = device.one_way, device.throttles
    device.pack(packed, spec, fluid, bore)


def linked(devices: np.ndarray) -> np.ndarray:
    """A copy of these records that this process can call."""
    devices = devices.copy()
    for kind, device in enumerate(DEVICES.values(), start=1):
        if (these := devices["kind"] == kind).any():
            devices["drop"][these] = _address(device.drop)
            devices["work"][these] = _address(device.work) if device.work else 0
    return devices


@cache
def _address(law: Callable[[Passage], Any]) -> int:
    fluid = Mixture(np.zeros((1, 1, 1), ENTRY), np.zeros(1, PART))
    return address_of(law, Passage(np.zeros(1, DEVICE), fluid, 0.0, 0.0, 0.0, 0.0, 0.0, True))


@inlined
def pressure_drop(passage: Passage) -> Drop:
    return call_drop(passage.devices[0].drop, passage)


@inlined
def specific_work(passage: Passage) -> float:
    return call_work(passage.devices[0].work, passage) if passage.devices[0].work else 0.0
