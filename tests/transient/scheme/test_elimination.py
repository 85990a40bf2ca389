import numpy as np
import pytest

from sim.transient.scheme.elimination import eliminate, plan_elimination
from sim.transient.state import FACE_GEOMETRY


def _joints(pairs):
    joints = np.zeros(len(pairs), FACE_GEOMETRY)
    joints["left"], joints["right"] = np.transpose(pairs)
    return joints


def test_a_looped_system_is_solved_as_by_a_dense_solver():
    random = np.random.default_rng(1)
    pairs = [(random.integers(volume), volume) for volume in range(1, 40)]
    joints = _joints(pairs + [random.choice(40, 2, replace=False) for _ in range(12)])
    plan, dense = plan_elimination(joints, 40), np.eye(40)
    plan.matrix[:40] = 1.0
    for joint in joints:
        for row, column, slot in (
            (joint.left, joint.right, joint.left_slot),
            (joint.right, joint.left, joint.right_slot),
        ):
            value = random.random()
            plan.matrix[[row, slot]] += value, -value
            dense[row, [row, column]] += value, -value
    plan.change[:] = right_side = random.normal(size=40)
    eliminate(plan)
    assert plan.change == pytest.approx(np.linalg.solve(dense, right_side))


def test_a_tree_has_no_fill():
    plan = plan_elimination(_joints([(volume // 3, volume) for volume in range(1, 100)]), 100)
    assert len(plan.matrix) == 100 + 2 * 99
