"""What a transient's grid must know of its start, beyond the mesh."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sim._jit import Record
from sim.fluid.fluid import Fluid
from sim.network.origins import Origins
from sim.steady.solution import Profile

STILL = 1.0e-300  # kg/s: no flow, but a direction


@dataclass(frozen=True)
class Outset:
    """Shares are by origin and component: that origin's share of that component."""

    profile: Profile  # the tables, and the streams at branches and nodes
    origins: Origins
    node_fluids: Sequence[Fluid]  # in which a sink's rate is measured
    inflows: dict[int, Record]  # by node
    branch_shares: np.ndarray
    node_shares: np.ndarray

    @property
    def flows(self) -> np.ndarray:
        """kg/s from each branch's start to its end."""
        streams = self.profile.streams
        return (streams["rate"] + STILL) * np.where(streams["forward"], 1.0, -1.0)
