"""Which flows are free, and which follow from them by mass balance.

The edges are the branches, then one per well, joining it to a root that stands for the world outside.
A spanning tree carries whatever balances each node; the flows in the other edges, the chords, are the
unknowns. Mass therefore closes at every node in every trial.
"""

from dataclasses import dataclass

import numpy as np

from sim.steady.passes import Order
from sim.steady.walks import carry, empty_lists, sort_nodes, span, walk_out


@dataclass(frozen=True)
class Edges:
    """The edges of a network. The root's index is the number of nodes."""

    start: np.ndarray
    end: np.ndarray
    way: np.ndarray  # 1 or -1 where flow may run only from `start` or only from `end`; otherwise 0
    closed: np.ndarray
    branch_count: int
    open_nodes: np.ndarray  # by node: it takes or gives whatever balances it, as a separator does

    @property
    def one_way(self) -> np.ndarray:
        return self.way != 0.0

    @property
    def root(self) -> int:
        return len(self.open_nodes)


class Tree:
    """The spanning tree that holds the largest flows, so that a flow near zero is always a chord."""

    def __init__(self, edges: Edges, flows: np.ndarray, was_chord: np.ndarray) -> None:
        self._edges = edges
        self._ends, root = np.column_stack([edges.start, edges.end]), edges.root
        weight = np.where(edges.one_way, 0.2 * edges.way * flows, np.abs(flows)) * np.where(
            was_chord, 0.5, 1.0
        )
        rank = (np.arange(len(flows)) >= edges.branch_count) + 2 * edges.closed
        is_root = np.append(edges.open_nodes, True)
        leader, lists = np.where(is_root, root, np.arange(root + 1)), empty_lists(root + 1, 2 * len(flows))
        self.chord = np.ones(len(flows), bool)
        span(np.lexsort((-weight, rank)), self._ends, leader, lists, self.chord)
        outward, roots = np.empty(root + 1, np.int64), int(is_root.sum())
        outward[0], outward[1:roots] = root, np.flatnonzero(edges.open_nodes)
        self.parent = np.full(root + 1, -1)  # the edge from each node toward the root
        reached = walk_out(self._ends, lists, outward, roots, self.parent)
        self._inward = outward[roots:reached][::-1].copy()

    def balance(self, flows: np.ndarray, supply: np.ndarray) -> np.ndarray:
        """Set the tree's flows from the chords' and the supplies. Return what is left over at each node."""
        edges, chord = self._edges, self.chord
        surplus = np.append(np.where(edges.open_nodes, 0.0, supply), 0.0)
        np.add.at(surplus, edges.end[chord], flows[chord])
        np.subtract.at(surplus, edges.start[chord], flows[chord])
        carry(self._inward, self.parent, self._ends, surplus, flows)
        return surplus[:-1]

    def directions(self, flows: np.ndarray) -> np.ndarray:
        """Whether each edge flows from start to end. A still one is taken to drain toward the root."""
        edges = self._edges
        drains_backward = self.parent[edges.end] == np.arange(len(flows))
        return np.where(flows == 0.0, ~drains_backward, flows > 0.0)


def flow_order(upstream: np.ndarray, downstream: np.ndarray, passing: np.ndarray, node_count: int) -> Order:
    """Sort nodes along the `passing` branches. A circulating flow is cut anywhere; the passes mend it."""
    nodes, targets = np.empty(node_count, np.int64), downstream[passing]
    waiting = np.bincount(targets, minlength=node_count)
    sort_nodes(upstream[passing], targets, waiting, empty_lists(node_count, len(targets)), nodes)
    first = np.concatenate([[0], np.cumsum(np.bincount(downstream, minlength=node_count))])
    return Order(nodes, first.astype(np.int64), np.argsort(downstream, kind="stable"))
