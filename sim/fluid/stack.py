"""The property tables that a solve uses, stacked in one array for the kernels."""

from collections.abc import Iterable

import numpy as np

from sim.fluid.fluid import Fluid
from sim.fluid.models.base import Model
from sim.fluid.table.grid import ENTRY, PRESSURE_POINTS, TEMPERATURE_POINTS


class Tables:
    """Each kind of fluid once."""

    def __init__(self) -> None:
        self.fluids: list[Fluid] = []
        self._places: dict[Model, int] = {}
        self._array = np.zeros((0, PRESSURE_POINTS, TEMPERATURE_POINTS), ENTRY)

    def index(self, fluid: Fluid) -> int:
        if fluid.kind not in self._places:
            self._places[fluid.kind] = len(self.fluids)
            self.fluids.append(fluid)
        return self._places[fluid.kind]

    @property
    def array(self) -> np.ndarray:
        if len(self._array) < len(self.fluids):
            tables = [fluid.table for fluid in self.fluids]
            self._array = tables[0][np.newaxis] if len(tables) == 1 else np.stack(tables, dtype=ENTRY)
        return self._array


def distinct(fluids: Iterable[Fluid]) -> Iterable[Fluid]:
    """Each object once. Most nodes share one, and hashing a fluid's kind is slow."""
    return {id(fluid): fluid for fluid in fluids}.values()
