"""The distinct fluids of a case. The mass of each keeps its identity as it travels."""

from collections.abc import Iterable

import numpy as np

from sim.fluid.fluid import Fluid
from sim.network.mesh.build import Mesh


class Origins:
    """Each fluid once, named for the first place that feeds it. `others` fill pipes before a run."""

    def __init__(self, mesh: Mesh, others: Iterable[tuple[str, Fluid]] = ()) -> None:
        self.names: list[str] = []
        self.fluids: list[Fluid] = []
        self._places: dict[Fluid, int] = {}
        self._by_id: dict[int, int] = {}  # most nodes share one object, and hashing a fluid is slow
        named = [
            (f"{node.name} lift gas" if node.event_target[1] else node.name, node.fluid, node.role.feeds)
            for node in mesh.nodes
        ]
        for name, fluid in [*(each[:2] for each in named if each[2]), *others, *(each[:2] for each in named)]:
            if id(fluid) not in self._by_id:
                self._by_id[id(fluid)] = self._places.setdefault(fluid, len(self.fluids))
                if len(self._places) > len(self.fluids):
                    self.fluids.append(fluid)
                    self.names.append(name)
        self.of_node = np.array([self._by_id[id(node.fluid)] for node in mesh.nodes])

    def __len__(self) -> int:
        return len(self.fluids)

    def index(self, fluid: Fluid) -> int:
        return self._places[fluid]
