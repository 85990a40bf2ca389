"""Every data set that the closures are fitted to, as errors of the adjustable closures.

A line or a well is solved once, and then its cells' pressures and fluid properties are held while the
constants move. That is exact at the constants in the source, and close near them.
"""

from collections.abc import Callable
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np

import sim
from benchmarks.calibration.adjustable import BRIDGED, GRADIENT, HOLDUP, PATTERN
from sim.flow.conditions import Flow
from sim.steady.checks import branch_flow
from sim.steady.solve import solve_steady
from testbed.validation import field, frigg, gas_wells, points
from testbed.validation.points import PATTERN_CLASS, Points

# Errors of these sizes count alike: in holdup, in a logarithm, and in the holdup at which slugs begin.
HOLDUP_SCALE, LOG_SCALE, TRANSITION_SCALE = 0.06, 0.2, 0.04
SHOHAM_STRIDE = 3  # his rows are many and close together


class Term(NamedTuple):
    """One quantity from one rig. Both functions take what the closures find for `flows`."""

    rig: str
    quantity: str
    weight: float
    flows: np.ndarray
    errors: Callable[[np.ndarray], np.ndarray]  # scaled, for the fit
    score: Callable[[np.ndarray], float]  # as docs/validation.md states it
    scattered: bool = True  # some rows are far out, so large errors are softened


def flows_of(data: Points) -> np.ndarray:
    columns = data.conditions | {"sine": np.sin(np.radians(data.conditions["angle_deg"]))}
    return np.column_stack([columns[name] for name in Flow._fields])


def _at_points(rig: str, data: Points, weight: float) -> Term:
    row = {"holdup": HOLDUP, "dpdx": GRADIENT, "pattern": PATTERN}[data.quantity]

    def errors(found: np.ndarray) -> np.ndarray:
        if row == PATTERN:
            margin = np.where(np.isin(data.measured, [1, 3]), found[BRIDGED], -found[BRIDGED])
            return 1.0 - np.tanh(margin / (2.0 * TRANSITION_SCALE))
        if row == HOLDUP and not data.relative:
            return (found[row] - data.measured) / HOLDUP_SCALE
        return np.log(np.maximum(found[row] / data.measured, 0.01)) / LOG_SCALE

    def score(found: np.ndarray) -> float:
        return data.score(PATTERN_CLASS[found[row].astype(int)] if row == PATTERN else found[row])

    quantity = data.quantity.replace("dpdx", "gradient")
    return Term(rig, quantity, weight, flows_of(data), errors, score, scattered=row != PATTERN)


class Lines:
    """Solved pipes, each standing on `samples` of its cells or so."""

    def __init__(self, cases: list[dict], samples: int) -> None:
        flows, lengths, self.drop, self.inventory = [], [], [], []
        for case in cases:
            steady = solve_steady(sim.load(case)._mesh, warn=False)
            cells = steady.mesh.cells
            stride = max(len(cells) // samples, 1)
            taken = np.arange(stride // 2, len(cells), stride)
            flows.append(np.column_stack(branch_flow(steady, taken)))
            lengths.append(cells["length"][taken])
            self.drop.append(steady.cells["drop"].sum())
            self.inventory.append(steady.cells["holdup"] @ (cells["length"] * cells["area"]))
        self.flows, self._lengths = np.concatenate(flows), np.concatenate(lengths)
        self._owner = np.repeat(np.arange(len(cases)), [len(each) for each in flows])

    def term(
        self,
        rig: str,
        row: int,
        weight: float,
        start: np.ndarray,
        aim: np.ndarray,
        base: np.ndarray,
        scale: float,
    ) -> Term:
        """The error in the drop or the inventory, as a share of `base`. `start` is found with the source."""
        solved = np.array(self.drop if row == GRADIENT else self.inventory)

        def summed(found: np.ndarray) -> np.ndarray:
            if row == GRADIENT:
                return np.bincount(self._owner, self._lengths * found[row])
            # A geometric mean, or one sampled cell that starts to pool would stop the fit like a wall.
            logs = np.bincount(self._owner, self._lengths * np.log(np.maximum(found[row], 1.0e-6)))
            return np.exp(logs / np.bincount(self._owner, self._lengths))

        factor = solved / summed(start)

        def shares(found: np.ndarray) -> np.ndarray:
            return (factor * summed(found) - aim) / base

        return Term(
            rig,
            "pressure" if row == GRADIENT else "inventory",
            weight,
            self.flows,
            lambda found: shares(found) / scale,
            lambda found: float(100.0 * np.abs(shares(found)).mean()),
        )


def _along_lines(data: Path, closures: Callable[[np.ndarray], np.ndarray]) -> list[Term]:
    # At the lowest rate a pool backs up a rise, which cells taken one by one cannot follow.
    runs = sorted(frigg.runs(data), key=lambda run: run["gas_MSm3_d"])[1:]
    lines = Lines([frigg.case(data, run) for run in runs], 150)
    drop, held = (
        np.array([figure(run) for run in runs]) for figure in (frigg.measured_drop, frigg.peers_inventory)
    )
    start = closures(lines.flows)
    found = [
        lines.term("Frigg", GRADIENT, 1.0, start, 1e5 * drop, 1e5 * drop, 0.03)._replace(scattered=False),
        lines.term("Frigg", HOLDUP, 0.8, start, held, held, 0.15),
    ]
    gauged = [run for run in runs if frigg.is_gauged(run)]
    lines, held = Lines([frigg.case(data, run) for run in gauged], 150), np.sqrt(np.prod(frigg.GAUGED_RANGE))
    term = lines.term("Frigg", HOLDUP, 1.2, closures(lines.flows), held, held, 0.15)
    found.append(term._replace(quantity="gauged inventory"))
    tests = field.saudi_tests()
    lines = Lines([field.saudi_case(test) for test in tests], 6)
    inlet, outlet = (
        field.PSI * np.array([test[key] for test in tests]) for key in ("p_in_psia", "p_out_psia")
    )
    found.append(lines.term("Saudi", GRADIENT, 1.6, closures(lines.flows), inlet - outlet, outlet, 0.05))
    tests = field.ayoub_tests(data)
    lines = Lines([field.ayoub_case(test) for test in tests], 4)
    top, bottom = (np.array([test[key] for test in tests]) for key in ("p_wellhead_Pa", "p_bottom_Pa"))
    found.append(lines.term("Ayoub", GRADIENT, 1.5, closures(lines.flows), bottom - top, bottom, 0.05))
    wells = list(compress(gas_wells.wells(data), gas_wells.compare(data).turner_ratio > gas_wells.UNLOADED))
    lines = Lines([gas_wells.case(well) for well in wells], 8)
    drop = 1e5 * np.array([gas_wells.gray_drop(well) for well in wells])
    gray = lines.term("Gray", GRADIENT, 0.7, closures(lines.flows), drop, drop, 0.15)
    return [*found, gray._replace(scattered=False)]


def terms(data: Path, closures: Callable[[np.ndarray], np.ndarray]) -> list[Term]:
    """`closures` must hold the constants of the source."""
    shoham = points.shoham_patterns(data)
    shoham = shoham.where(np.arange(shoham.measured.size) % SHOHAM_STRIDE == 0)
    at_points = [
        ("Kokal", points.kokal(data, "holdup"), 1.3),
        ("Kokal", points.kokal(data, "dpdx"), 1.3),
        ("Newton", points.newton(data, "holdup"), 1.6),
        ("Newton", points.newton(data, "dpdx"), 0.8),
        ("Air-water", points.air_water_gradients(), 2.0),
        ("Baker", points.baker_gradients(), 2.7),
        ("Vuong", points.vuong(data, "holdup"), 0.8),
        ("Vuong", points.vuong(data, "dpdx"), 1.7),
        ("Fan", points.fan_gradients(data), 0.8),
        ("LSU", points.lsu_gradients(data), 0.9),
        ("Ribeiro", points.ribeiro_holdups(data), 0.5),
        ("Shoham", shoham, 2.6),
        ("Six studies", points.air_water_patterns(), 0.7),
    ]
    return [*(_at_points(*each) for each in at_points), *_along_lines(data, closures)]
