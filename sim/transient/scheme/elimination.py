"""The sparse pressure solve. The pattern never changes, so its elimination is planned once.

Taking the volume with fewest neighbours first gives the Thomas algorithm on a pipe or a tree, and a
little fill where there are loops. The matrix is diagonally dominant by columns, so it needs no pivoting.
"""

import heapq

import numpy as np

from sim._jit import inner
from sim.transient.state import LINK, PIVOT, UPDATE, Plan


def plan_elimination(faces: np.ndarray, count: int) -> Plan:
    """Plan the solve for `count` volumes, and give each joint its two slots in the matrix."""
    slots = {(volume, volume): volume for volume in range(count)}
    neighbours: list[set[int]] = [set() for _ in range(count)]

    def slot(row: int, column: int) -> int:
        if row != column:
            neighbours[row].add(column)
        return slots.setdefault((row, column), len(slots))

    pairs = list(zip(faces["left"].tolist(), faces["right"].tolist(), strict=True))
    faces["left_slot"] = [slot(left, right) for left, right in pairs]
    faces["right_slot"] = [slot(right, left) for left, right in pairs]
    waiting = [(len(around), volume) for volume, around in enumerate(neighbours)]
    heapq.heapify(waiting)
    done = [False] * count
    pivots, links, updates = [], [], []  # type: ignore[var-annotated]
    while waiting:
        degree, pivot = heapq.heappop(waiting)
        if done[pivot] or degree != len(neighbours[pivot]):
            continue
        done[pivot] = True
        around = sorted(neighbours[pivot])
        first_link, first_update = len(links), len(updates)
        for row in around:
            links.append((row, slots[pivot, row], slots[row, pivot]))
            updates += [(slot(row, column), slots[row, pivot], slots[pivot, column]) for column in around]
            neighbours[row].discard(pivot)
            heapq.heappush(waiting, (len(neighbours[row]), row))
        pivots.append((pivot, first_link, len(links), first_update, len(updates)))
    return Plan(
        np.array(pivots, PIVOT),
        np.array(links, LINK),
        np.array(updates, UPDATE),
        np.zeros(len(slots)),
        np.zeros(count),
    )


@inner
def eliminate(plan: Plan) -> None:
    """Solve A dp = b in place, by Gaussian elimination in the planned order."""
    matrix, change = plan.matrix, plan.change
    for place in range(len(plan.pivots)):
        pivot = plan.pivots[place]
        matrix[pivot.volume] = 1.0 / matrix[pivot.volume]
        for index in range(pivot.first_link, pivot.last_link):
            link = plan.links[index]
            matrix[link.lower] *= matrix[pivot.volume]
            change[link.volume] -= matrix[link.lower] * change[pivot.volume]
        for index in range(pivot.first_update, pivot.last_update):
            update = plan.updates[index]
            matrix[update.target] -= matrix[update.lower] * matrix[update.upper]
    for place in range(len(plan.pivots) - 1, -1, -1):
        pivot = plan.pivots[place]
        for index in range(pivot.first_link, pivot.last_link):
            link = plan.links[index]
            change[pivot.volume] -= matrix[link.upper] * change[link.volume]
        change[pivot.volume] *= matrix[pivot.volume]
