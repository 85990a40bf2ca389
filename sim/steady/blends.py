"""The property tables in use, and the fluid that results where different fluids join."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from sim.fluid.fluid import Fluid
from sim.fluid.mixing import blend
from sim.fluid.models.base import Model
from sim.fluid.table.grid import ENTRY, PRESSURE_POINTS, TEMPERATURE_POINTS

if TYPE_CHECKING:
    from sim.steady.state import Steady

BLEND_TOLERANCE = 1.0e-3  # a blend is made afresh when a fluid's share of it moves by more than this

_Shares = dict[Model, np.ndarray]  # by kind of fluid: light, heavy and water mass per kg of stream


class Tables:
    """Tables stacked in one array for the kernels, each kind of fluid once."""

    def __init__(self) -> None:
        self.fluids: list[Fluid] = []
        self.blended: dict[int, _Shares] = {}  # by node, the shares that its table was made for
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


def update_blends(state: "Steady") -> bool:
    """Give each node the fluid of what leaves it at the present flows. Say whether any table changed."""
    given = state.mesh.nodes
    kinds = {fluid.kind: fluid for fluid in distinct(node.fluid for node in given)}
    if len(kinds) == 1:
        return False
    order, upstream = state.order, state.upstream
    shares: dict[int, _Shares] = {}
    changed = False
    for node in order.nodes.tolist():
        own, supply = given[node], state.nodes[node]
        own_shares = {own.fluid.kind: np.array([own.light, max(1.0 - own.light - own.water, 0.0), own.water])}
        parts = [(max(supply.supply, supply.supply_floor), own_shares, own.fluid)]
        for branch in order.arrivals[order.first_arrival[node] : order.first_arrival[node + 1]]:
            feed = upstream[branch]
            if feed in shares and not state.edges.closed[branch]:
                parts.append((max(state.streams["rate"][branch], 1.0e-27), shares[feed], state.fluids[feed]))
        total = sum(part[0] for part in parts)
        parts = [part for part in parts if part[0] > 1.0e-6 * total] or [(1.0, own_shares, own.fluid)]
        shares[node] = _mixed([(rate, share) for rate, share, _ in parts])
        if len(parts) == 1 or len(shares[node]) == 1:
            fluid = parts[0][2]
            state.tables.blended.pop(node, None)
        elif _moved(shares[node], state.tables.blended.get(node, {})):
            fluid = blend([(kinds[kind], part[0], part[1], part[2]) for kind, part in shares[node].items()])
            state.tables.blended[node] = shares[node]
        else:
            continue
        changed |= fluid.kind != state.fluids[node].kind
        state.fluids[node] = fluid
    if changed:
        blended, state.tables = state.tables.blended, Tables()
        state.tables.blended = blended
        state.nodes["supply_table"] = [state.tables.index(node.fluid) for node in given]
        state.nodes["table"] = [state.tables.index(fluid) for fluid in state.fluids]
        state.streams["table"] = state.nodes["table"][upstream[: len(state.streams)]]
    return changed


def _mixed(parts: list[tuple[float, _Shares]]) -> _Shares:
    total = sum(rate for rate, _ in parts)
    mixed: _Shares = {}
    for rate, shares in parts:
        for kind, share in shares.items():
            mixed[kind] = mixed.get(kind, 0.0) + share * (rate / total)
    return mixed


def _moved(new: _Shares, old: _Shares) -> bool:
    return new.keys() != old.keys() or any(
        np.abs(new[kind] - old[kind]).max() > BLEND_TOLERANCE for kind in new
    )
