"""Where different fluids join in a steady flow, their blend gets a table of its own."""

import numpy as np

from sim.fluid.mixing import blend
from sim.fluid.models.base import Model
from sim.fluid.stack import Tables, distinct
from sim.steady.state import Steady

BLEND_TOLERANCE = 1.0e-3  # a blend is made afresh when a fluid's share of it moves by more than this

_Shares = dict[Model, np.ndarray]  # by kind of fluid: the mass of each component in a kg of stream


def update_blends(state: Steady) -> bool:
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
        own_shares = {own.fluid.kind: own.stream.makeup}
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
            state.blended.pop(node, None)
        elif _moved(shares[node], state.blended.get(node, {})):
            fluid = blend([(kinds[kind], part[0], part[1], part[2]) for kind, part in shares[node].items()])
            state.blended[node] = shares[node]
        else:
            continue
        changed |= fluid.kind != state.fluids[node].kind
        state.fluids[node] = fluid
    if changed:
        state.tables = Tables()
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
