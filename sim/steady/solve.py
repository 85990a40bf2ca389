"""The steady solve, as its stages."""

from dataclasses import replace

import numpy as np

from sim.network.mesh.build import Mesh
from sim.steady.blends import update_blends
from sim.steady.checks import check_paths, check_solution, steady_warnings
from sim.steady.dead_wells import dead_producers, restart_rate, stand_columns
from sim.steady.injectors import update_injectors
from sim.steady.newton.guess import share_flows
from sim.steady.newton.iteration import Newton
from sim.steady.solution import Solution
from sim.steady.state import Steady
from sim.steady.topology import Edges, Tree

RESTARTS = 2  # for each well; one that dies again each time is killed by its own back-pressure
MOST_BLEND_PASSES, MOST_PASSES = 8, 30
ROUGH = 1.0e-3  # the tolerance while it is still being settled which edges flow


def solve_steady(
    mesh: Mesh, method: str | None = None, *, warn: bool = True, start: Solution | None = None
) -> Solution:
    """Solve a network, or raise SolverError saying where it fails. `method` overrides every pipe's own.

    `start` is the solution of a like network, with the same branches, from which to begin. Where a network
    has several answers it leads to the nearest. If it leads to none, the solve begins again without it.
    """
    state = Steady(mesh, method)
    reuse_jacobian = bool(state.tree.chord.sum() > 1)
    converged = _iterate(state, reuse_jacobian, start)
    if not converged and (reuse_jacobian or start is not None):
        state = Steady(mesh, method)
        converged = _iterate(state, False, None)
    residuals, dead = state.residuals(), dead_producers(state)
    residuals[state.resting] = 0.0
    _stop_minimum_rates(state)
    if converged and dead:
        stand_columns(state, dead)
    check_solution(state, converged, residuals)
    return Solution.of(state, steady_warnings(state, dead, residuals) if warn else [])


def _warm(state: Steady, start: Solution) -> None:
    """Take the flows and the free pressures of an earlier solution."""
    if not np.array_equal(start.edges.start, state.edges.start):
        raise ValueError("a warm start must come from a network with the same branches and wells")
    state.flows[:] = np.where(start.flows != 0.0, start.flows, state.flows)
    state.nodes["pressure"][~state.fixed] = start.nodes["pressure"][~state.fixed]
    for name in ("inlet_pressure", "outlet_pressure", "forward"):
        state.streams[name] = start.streams[name]
    if len(start.cells) == len(state.cells):
        state.cells[:] = start.cells
    state.tree = Tree(state.edges, state.flows, start.tree.chord)


def _iterate(state: Steady, reuse_jacobian: bool, start: Solution | None) -> bool:
    """Find the flows, and say whether they converged."""
    # Risers to two separators can also balance as a siphon, with one drawing on its separator without end.
    # So separators give nothing back at first, and afterwards only if their pressure drives it from rest.
    edges = state.edges
    state.edges = _draining(state)
    if start is not None:
        _warm(state, start)
    elif state.looped:
        share_flows(state)
    state.route()
    check_paths(state)
    update_blends(state)
    newton = Newton(state, reuse_jacobian)
    converged = newton.run(ROUGH)
    if state.edges is not edges:
        state.edges = edges
        converged = newton.run(ROUGH)
    restarts = np.zeros(len(state.wells), int)
    for done in range(MOST_PASSES):
        if not converged:
            break
        changed = done < MOST_BLEND_PASSES and update_blends(state) | update_injectors(state)
        if not (_restart_wells(state, restarts) or changed or done == 0):
            break
        converged = newton.run()
    return converged


def _draining(state: Steady) -> Edges:
    """The edges, with those at separators passing flow only toward them if there are several."""
    edges = state.edges
    outlet = np.append([role.is_outlet for role in state.roles], False)
    if outlet.sum() < 2:
        return edges
    toward = outlet[edges.end].astype(float) - outlet[edges.start]
    return replace(edges, way=np.where(edges.one_way, edges.way, toward))


def _restart_wells(state: Steady, restarts: np.ndarray) -> bool:
    """Restart dead wells that could flow now: an early trial's back-pressure may have killed them."""
    able = {well: restart_rate(state, well) for well in dead_producers(state) if restarts[well] < RESTARTS}
    able = {well: found for well, found in able.items() if found[0] > 0.0}
    # Wells that failed when started together get one more try each, the strongest first.
    chosen = [well for well in able if restarts[well] == 0] or sorted(able, key=lambda well: -able[well][1])[
        :1
    ]
    for well in chosen:
        state.flows[state.edges.branch_count + well] = able[well][0]
        restarts[well] += 1
    state.balance()
    return bool(chosen)


def _stop_minimum_rates(state: Steady) -> None:
    state.flows[state.resting] = 0.0
    state.balance()
    still = (state.streams["rate"] == 0.0)[state.mesh.cells["branch"]]
    state.cells["vsl"][still] = state.cells["vsg"][still] = 0.0
