"""Newton's method on the chords' flows, with the safeguards that wells and loops need.

A step is limited edge by edge, and the rest are then solved again around the limited ones. A flow that
heads for zero comes to rest there, and starts again only if the pressure across it would drive it.
"""

import numpy as np

from sim.fluid.stream import VARIED
from sim.fluid.table.grid import MAX_PRESSURE, MIN_PRESSURE
from sim.steady.checks import MISMATCH_ERROR, MISMATCH_WARNING, mismatch
from sim.steady.newton.linear import Linearised, Step
from sim.steady.passes import differentiate
from sim.steady.state import MINIMUM_RATE, Steady

TOLERANCE = 1.0e-8  # relative, on flows and pressures
SETTLED = 2.0e-2  # the relative step below which pressures are sure enough to start a resting edge
NEAR = 1.0e-3  # and that below which Newton's own step is taken, stable or not: equal lines share the flow
IN_BALANCE = 1.0e-9
MOST_ITERATIONS = 200
# Where a method has a step there may be no exact root. After this many iterations with no progress, a state
# is taken if it is out of balance by too little to warn of; after the second number, by too little to refuse.
PATIENCE = 6, 25
FREE_CROSSINGS = 2  # a loop's flow may change sign this often before it has to stop at zero on the way
MOST_STARTS = 4  # from rest for a line, each gentler than the last; a well gets half as many
# Shares of an edge's typical flow: below the first it may come to rest, and a line starts at the second.
# A well starts at the third, and is dead unless it finds a balance there or above.
SLOW, LINE_START, LEAST_WELL_RATE = 0.04, 0.02, 2.0e-3
MOST_SWINGS = 4  # of a slow well, between a large excess of pressure and a large shortfall
FOLLOWER = 0.1  # of the largest relative step
# The relative change in a branch's stream after which its derivatives are taken again: near balance, and far.
STALE, ROUGH_STALE = 3.0e-3, 2.0e-2
# A branch is not marched again until its stream moves by this share of the worst imbalance, or by the most.
REUSE_SHARE, MOST_REUSE_TOLERANCE = 0.1, 1.0e-3


class Newton:
    """A solve, from the flows that the state holds. With `reuse_jacobian` it keeps marches and slopes."""

    def __init__(self, state: Steady, reuse_jacobian: bool) -> None:
        self.state, self.reuse_share = state, REUSE_SHARE if reuse_jacobian else 0.0
        count = len(state.flows)
        self.is_well = np.arange(count) >= state.edges.branch_count
        self.radius = np.full(count, np.inf)  # shrinks while an edge's steps go back and forth
        self.last = np.zeros(count)
        self.streak = np.ones(count, int)  # steps since an edge's last turned back
        self.crossings, self.starts, self.swings = np.zeros((3, count), int)
        self.side = np.zeros(count)  # the sign of each edge's last residual, where that was large
        self.turns = 0  # of the resting edges, from one side of zero to the other, since one last started
        self.differentiated = np.full((len(VARIED) + 3, state.edges.branch_count), np.nan)

    def run(self, tolerance: float = TOLERANCE) -> bool:
        """Iterate, and say whether the state converged."""
        state, size, best, waited, reuse_tolerance = self.state, 1.0, np.inf, 0, 0.0
        self.turns, self.radius[:], self.last[:] = 0, np.inf, 0.0
        for _ in range(MOST_ITERATIONS):
            state.iterations += 1
            state.route(keep_tree=size < NEAR)
            change = state.network_pass(2 if size > SETTLED else 1, 1.0e-3, reuse_tolerance)
            if not np.isfinite(change):
                return False
            residuals, resting = state.residuals(), state.resting
            if not state.tree.chord.any() and not residuals.any():
                if max(change, reuse_tolerance) < tolerance:
                    return True
                size = reuse_tolerance = 0.0
                continue
            off = np.where(resting, 0.0, mismatch(state, residuals))
            worst, exact = max(off.max(), change), reuse_tolerance <= tolerance
            reuse_tolerance = min(self.reuse_share * worst, MOST_REUSE_TOLERANCE)
            best, waited = (worst, 0) if worst < 0.7 * best else (best, waited + 1)
            if self._stop_weak_wells(np.copysign(off, residuals), stuck=waited > 2 * PATIENCE[0]):
                best = np.inf
                continue
            stalled = waited > PATIENCE[0] and worst < MISMATCH_WARNING
            stalled |= waited > PATIENCE[1] and worst < min(MISMATCH_ERROR, 2.0 * best)
            stale = min(self.reuse_share * worst, ROUGH_STALE)
            self._differentiate(max(stale, STALE * (1.0e-3 if waited > 1 else 1.0)))
            step, limited = self._step(Linearised(state, residuals), off, worst)
            size = self._size(step)
            if (size < SETTLED or stalled) and self._stir(step.drive, turn=size < NEAR or stalled):
                self._take(step, limited)
                state.balance()
                self.radius[:], size, best = np.inf, NEAR, np.inf
            elif stalled or max(size, change) < tolerance or max(0.01 * size, worst) < tolerance:
                if exact:
                    return True
                reuse_tolerance = 0.0
            else:
                self._take(step, limited)
        return False

    def _differentiate(self, stale: float) -> None:
        """Bring up to date the derivatives of the branches whose streams have moved by this share."""
        streams = self.state.streams
        flags, makeup = (
            1.0 + streams["forward"] + 2.0 * streams["mixed"],
            streams["marched_makeup"][:, VARIED],
        )
        now = np.array([streams["marched_rate"], streams["marched_outlet"], *makeup.T, flags])
        allowed = stale * np.abs(now)
        moved = np.flatnonzero(~(np.abs(now - self.differentiated) <= allowed).all(axis=0))
        if len(moved):
            differentiate(self.state.arrays, moved, streams.copy(), self.state.cells.copy())
            self.differentiated[:, moved] = now[:, moved]

    def _step(self, system: Linearised, off: np.ndarray, worst: float) -> tuple[Step, np.ndarray]:
        """The step to take, and which chords' steps are cut short."""
        held = self.state.resting
        moving, steps = self.state.tree.chord & ~held, np.zeros(len(held))
        # A loop that is in balance is left to follow the rest, so that equal lines keep equal shares.
        balanced = (off < IN_BALANCE) & ~self.is_well & ~self.state.edges.one_way
        balanced[self.state.nodes["led_by"][self.state.nodes["led_by"] >= 0]] = False
        moving &= ~balanced
        step = system.solve(held, steps)
        if moving.any() and max(self._size(step), worst) > NEAR:
            system.stabilise(held, suspects=moving & np.isfinite(self.radius))
            step = system.solve(held, steps)
        for round_ in range(5):
            allowed = self._limit(step.flows)
            beyond = moving & ~held & (allowed != step.flows)
            if round_ < 2 and (beyond & self.is_well).any():
                beyond &= self.is_well
            if not beyond.any():
                break
            held = held | beyond
            steps[beyond] = allowed[beyond]
            step = system.solve(held, steps)
        flows = np.where(held, steps, np.where(moving, self._limit(step.flows), step.flows))
        return step._replace(flows=flows), held & moving

    def _limit(self, steps: np.ndarray) -> np.ndarray:
        """Keep each step within its edge's reach, and land on zero a flow that has all but stopped."""
        state = self.state
        sign, rate = np.where(state.forward, 1.0, -1.0), np.abs(state.flows)
        along = sign * steps
        sizes = self._sizes(steps)
        swinging = (steps * self.last < 0.0) & (np.isfinite(self.radius) | (self.streak == 0))
        # Flows that only follow another's swings are left free.
        swinging &= sizes > FOLLOWER * sizes.max(initial=0.0)
        radius = np.where(swinging, np.minimum(self.radius, 0.6 * np.abs(self.last)), self.radius)
        radius = np.maximum(radius, 10.0 * TOLERANCE * rate)
        most = np.minimum(
            np.maximum(rate, np.where(self.starts < 2, 0.1 * state.scale, 0.0)), 0.9 * (state.capacity - rate)
        )
        may_cross = ~state.edges.one_way & (self.crossings < FREE_CROSSINGS)
        slow = np.where(self.starts == 0, SLOW * state.scale, 2.0 * self._start_rates())
        stopping = (along <= -rate) & (rate < slow)
        least = np.where(
            stopping, MINIMUM_RATE * state.scale - rate, -np.where(self.is_well, 0.6, 0.75) * rate
        )
        least = np.where(may_cross, -np.maximum(1.5 * rate, 0.1 * state.scale), least)
        return sign * np.clip(along, np.maximum(least, -radius), np.minimum(most, radius))

    def _start_rates(self) -> np.ndarray:
        return np.where(self.is_well, LEAST_WELL_RATE, LINE_START * 0.1**self.starts) * self.state.scale

    def _stir(self, drive: np.ndarray, turn: bool) -> bool:
        """Start the resting edges that are driven. Failing that, turn those driven backward to try that way.

        A still pipe holds any pressure between what the minimum rate needs in one direction and in the other.
        """
        state = self.state
        free = state.resting & ~state.edges.closed & (self.starts < MOST_STARTS)
        threshold = 100.0 * TOLERANCE * state.nodes["pressure"].min()
        starting = free & (drive > threshold)
        if starting.any():
            state.flows[starting] = (
                np.where(state.forward, 1.0, -1.0)[starting] * self._start_rates()[starting]
            )
            self.starts[starting] += np.where(self.is_well, MOST_STARTS // 2, 1)[starting]
            self.turns = 0
            return True
        turning = free & (drive < -threshold) & ~state.edges.one_way
        if not turn or self.turns >= 2 or not turning.any():
            return False
        state.flows[turning] *= -1.0
        self.turns += 1
        return True

    def _stop_weak_wells(self, off: np.ndarray, stuck: bool) -> bool:
        """Stop for good what finds no balance at next to no rate.

        The usual case is a weak well that lift gas keeps dry, and that loads up once it gives any liquid.
        """
        state, share = self.state, np.abs(self.state.flows) / self.state.scale
        side = np.sign(off) * (np.abs(off) > 10.0 * MISMATCH_WARNING)
        self.swings = np.where(self.is_well & (share < SLOW), self.swings + (side * self.side < 0.0), 0)
        self.side = side
        stopping = (self.swings >= MOST_SWINGS) & (np.abs(off) > MISMATCH_ERROR)
        stopping |= (
            stuck & (share < LEAST_WELL_RATE) & (np.abs(off) > MISMATCH_WARNING) & np.isfinite(self.radius)
        )
        stopping &= state.tree.chord
        if stopping.any():
            state.flows[stopping], self.starts[stopping] = 0.0, MOST_STARTS
            state.balance()
        return bool(stopping.any())

    def _free_pressures(self, step: Step) -> tuple[np.ndarray, np.ndarray]:
        """The nodes whose pressure no branch sets, and where the step takes it."""
        state = self.state
        free = (state.nodes["led_by"] < 0) & ~state.fixed
        pressure = state.nodes["pressure"][free]
        wanted = pressure + np.clip(step.pressures[free], -0.5 * pressure, np.maximum(pressure, 1.0e6))
        return free, np.clip(wanted, MIN_PRESSURE, 2.0 * MAX_PRESSURE)

    def _sizes(self, steps: np.ndarray) -> np.ndarray:
        """The chords' steps as shares of their flows."""
        state = self.state
        return state.tree.chord * np.abs(steps) / np.maximum(np.abs(state.flows), 1.0e-4 * state.scale)

    def _size(self, step: Step) -> float:
        free, wanted = self._free_pressures(step)
        pressures = np.abs(wanted / self.state.nodes["pressure"][free] - 1.0)
        return float(max(self._sizes(step.flows).max(), pressures.max(initial=0.0)))

    def _take(self, step: Step, limited: np.ndarray) -> None:
        state, turned = self.state, step.flows * self.last < 0.0
        # A reach that has shrunk grows again, ever faster, while the steps keep their direction.
        self.streak = np.where(turned, 0, self.streak + 1)
        grown = self.radius * np.where(limited, np.clip(self.streak, 1, 10), 10.0)
        self.radius = np.where(
            turned & limited, np.abs(step.flows), np.where(grown > state.scale, np.inf, grown)
        )
        self.crossings += state.tree.chord & ((state.flows + step.flows) * state.flows < 0.0)
        self.last = step.flows
        state.flows += step.flows
        free, wanted = self._free_pressures(step)
        state.nodes["pressure"][free] = wanted
