"""A check valve: no loss forward, and no flow back."""

from sim._jit import kernel
from sim.equipment.device import Device, Drop, Passage


@kernel
def drop(passage: Passage) -> Drop:
    """p_start - p_end = 0, while it is open."""
    return Drop(0.0, 0.0, 0.0)


DEVICE = Device(drop, one_way=True)
