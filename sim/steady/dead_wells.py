"""Wells that came to rest: give each a second chance, and stand a liquid column in those that stay dead."""

from itertools import takewhile

import numpy as np

from sim._constants import GRAVITY
from sim._jit import Records, kernel
from sim.flow.conditions import GAS, LIQUID, STRATIFIED_SMOOTH
from sim.fluid.flash import liquid_of, split
from sim.steady.passes import Arrays, march_branch_pressure
from sim.steady.records import NO_FAULT
from sim.steady.state import MINIMUM_RATE, Steady
from sim.steady.traverse import Traverse

TRIAL_RATES = np.array([1.5, 1.0, 0.7, 0.5, 0.35, 0.22, 0.12, 0.05])  # of a well's starting rate


def dead_producers(state: Steady) -> list[int]:
    """The producers at rest, numbered among the wells."""
    return np.flatnonzero(state.resting[state.edges.branch_count :] & (state.well_sign > 0.0)).tolist()


def still_path(state: Steady, node: int) -> list[int]:
    """The branches with no flow that lead from a node to where something flows."""
    rates, limit = state.streams["rate"], 10.0 * MINIMUM_RATE * state.scale.sum()
    return list(takewhile(lambda branch: not rates[branch] > limit, state.leading_from(node)))


def own_path(state: Steady, node: int) -> list[int]:
    """The branches from a well to where other flow joins it. Its own lift gas does not count."""
    path = still_path(state, node)
    arrivals, downstream = np.diff(state.order.first_arrival), state.downstream
    while path and arrivals[node := downstream[path[-1]]] == 1:
        if (branch := int(state.nodes["led_by"][node])) < 0 or state.nodes["supply"][node] < 0.0:
            break
        path.append(branch)
    return path


def restart_rate(state: Steady, well: int) -> tuple[float, float]:
    """The highest trial rate that a dead well could hold against the present pressures, and its margin."""
    path, edge = own_path(state, state.wells[well]), state.edges.branch_count + well
    if path:
        traverse = Traverse(state, path)
        outlet = state.nodes["pressure"][state.downstream[path[-1]]]
        for rate in np.minimum(TRIAL_RATES * state.scale[edge], 0.95 * state.capacity[edge]):
            margin = state.sandface_of(well, rate) - traverse.inlet_pressure(rate, outlet, tolerance=1.0e-2)
            if margin > 0.0:
                return float(rate), float(margin)
    return 0.0, 0.0


@kernel
def _stand(arrays: Arrays, path: Records, level: float) -> float:
    """Fill a path with liquid up to a level and gas above it; return the pressure at its upstream end."""
    pressure = arrays.streams[path[-1]].outlet_pressure
    for back in range(len(path)):
        branch, stream = arrays.branches[path[-1 - back]], arrays.streams[path[-1 - back]]
        stream.outlet_pressure, stream.fault = pressure, NO_FAULT
        for count in range(branch.cell_count):
            index = branch.first_cell + (branch.cell_count - 1 - count if stream.forward else count)
            cell, state = arrays.cells[index], arrays.states[index]
            rise = cell.length * (cell.sine if stream.forward else -cell.sine)
            holdup = min(max(0.5 + (level - cell.elevation) / max(abs(rise), cell.diameter), 0.0), 1.0)
            state.pressure = pressure
            for _ in range(2):
                table = arrays.tables[stream.table]
                phases = split(table, state.pressure, state.temperature, stream.makeup)
                state.holdup = holdup if phases.gas.mass < 1.0 else 0.0
                state.rho_l, state.rho_g = liquid_of(phases).density, phases.gas.density
                state.drop = (state.rho_g + state.holdup * (state.rho_l - state.rho_g)) * GRAVITY * rise
                state.pressure = pressure + 0.5 * state.drop
            state.friction, state.gravity, state.kinetic = 0.0, state.drop / cell.length, 0.0
            state.pattern = (
                LIQUID if state.holdup == 1.0 else GAS if state.holdup == 0.0 else STRATIFIED_SMOOTH
            )
            pressure += state.drop
        stream.inlet_pressure = pressure
    return pressure


def stand_columns(state: Steady, wells: list[int]) -> None:
    """Lower the liquid in each dead well until its reservoir just holds it up."""
    arrays, upstream = state.arrays, state.upstream
    done: set[int] = set()
    for well in sorted(wells, key=lambda well: -state.reservoir_pressures[well]):
        path = [branch for branch in still_path(state, state.wells[well]) if branch not in done]
        if not path:
            continue
        state.streams["outlet_pressure"][path[-1]] = state.nodes["pressure"][state.downstream[path[-1]]]
        cells = state.mesh.cells
        reach = np.abs(cells["elevation"]).max(initial=0.0) + cells["length"].max(initial=0.0)
        low, high, branches = -reach, reach, np.array(path, np.int64)
        for _ in range(40):
            level = 0.5 * (low + high)
            low, high = (
                (low, level)
                if _stand(arrays, branches, level) > state.reservoir_pressures[well]
                else (level, high)
            )
        state.nodes["pressure"][upstream[path]] = state.streams["inlet_pressure"][path]
        done.update(path)
    for node in state.order.nodes[::-1]:
        branch = state.nodes["led_by"][node]
        if branch >= 0 and branch not in done:
            stream, outlet = state.streams[branch], state.nodes["pressure"][state.downstream[branch]]
            if stream.rate == 0.0 and stream.outlet_pressure != outlet:
                stream.outlet_pressure = outlet
                march_branch_pressure(arrays, int(branch), arrays.states, stream, 1.0)
                state.nodes["pressure"][node] = stream.inlet_pressure
