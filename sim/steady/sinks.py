"""The mass that sinks draw, which follows the make-up of the streams that reach them."""

from collections.abc import Sequence

import numpy as np

from sim.fluid.fluid import Fluid
from sim.network.boundaries import MeshNode, rate_per_kilogram


class Sinks:
    """A network's sinks, in groups that share a rate key and a fluid."""

    def __init__(self, nodes: Sequence[MeshNode]) -> None:
        self._rates = {
            number: node.rates for number, node in enumerate(nodes) if node.role.draws and node.rates
        }
        self._fluids: list[Fluid] = []
        self._groups: list[tuple[str, Fluid, np.ndarray, np.ndarray]] = []

    def draw(self, nodes: np.ndarray, fluids: list[Fluid]) -> None:
        """Set each sink's `supply`, given the fluid at every node."""
        if self._rates and fluids != self._fluids:
            self._fluids, self._groups = fluids.copy(), self._grouped(fluids)
        for *_, numbers, _ in self._groups:
            nodes["supply"][numbers] = 0.0
        for key, fluid, numbers, rates in self._groups:
            amounts = rate_per_kilogram(key, fluid, nodes["makeup"][numbers])
            nodes["supply"][numbers] -= rates / amounts

    def _grouped(self, fluids: Sequence[Fluid]) -> list[tuple[str, Fluid, np.ndarray, np.ndarray]]:
        members: dict[tuple[str, int], list[int]] = {}
        for number, rates in self._rates.items():
            for key in rates:
                members.setdefault((key, id(fluids[number])), []).append(number)
        return [
            (key, fluids[numbers[0]], np.array(numbers), np.array([self._rates[n][key] for n in numbers]))
            for (key, _), numbers in members.items()
        ]
