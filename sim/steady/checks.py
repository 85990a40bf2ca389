"""Whether a steady answer can be trusted: the errors that refuse it, and the warnings that go with it."""

import dataclasses

import numpy as np

from sim.diagnostics.record import Diagnostic, coded
from sim.equipment.dispatch import DEVICES
from sim.errors import SolverError
from sim.flow.conditions import Flow
from sim.flow.registry import range_warnings
from sim.fluid.stream import Stream
from sim.fluid.table.grid import MAX_PRESSURE, MAX_TEMPERATURE, MIN_PRESSURE, MIN_TEMPERATURE
from sim.steady.passes import march_branch_pressure
from sim.steady.records import CHOKED, NO_FAULT, TOO_COLD_OR_HOT, TOO_HIGH, VACUUM
from sim.steady.roots import root_warnings
from sim.steady.solution import Solution
from sim.steady.state import MINIMUM_RATE, Steady

MISMATCH_WARNING, MISMATCH_ERROR = 1.0e-4, 1.0e-2  # of the local pressure, where a method has a step
SEAL_WARNING = 100.0  # Pa across a still line that its own head does not explain
NEAR_CHOKING = 0.3

_FAULTS = {
    CHOKED: "the line cannot carry this rate: the flow chokes at {place}. Lower the rate, or raise the "
    "diameter or the outlet pressure",
    VACUUM: "the pressure falls to zero at {place}: the line runs downhill or is boosted by more than the "
    "pressure at its outlet. Raise the outlet pressure or add a choke",
    TOO_HIGH: f"the line cannot carry this rate: it needs over {MAX_PRESSURE / 1e5:.0f} bara at {{place}}. "
    "Lower the rate, or raise the diameter or the valve's opening",
    TOO_COLD_OR_HOT: f"the temperature leaves the range of the fluid tables, {MIN_TEMPERATURE:.0f} to "
    f"{MAX_TEMPERATURE:.0f} K, at {{place}}",
}


def edge_name(state: Steady, edge: int) -> str:
    count = state.edges.branch_count
    if edge >= count:
        return f"reservoir {state.mesh.nodes[state.wells[edge - count]].name!r}"
    return f"link {state.mesh.links[state.mesh.branches['link'][edge]].name!r}"


def _place(state: Steady, edge: int) -> dict[str, str]:
    if edge >= state.edges.branch_count:
        return {"node": state.mesh.nodes[state.wells[edge - state.edges.branch_count]].name}
    return {"link": state.mesh.links[state.mesh.branches["link"][edge]].name}


def branch_flow(state: Steady | Solution, cells: slice | np.ndarray) -> Flow:
    """The flow in these cells, as arrays, with slopes taken along the flow."""
    shape, found = state.mesh.cells[cells], state.cells[cells]
    sine = np.where(state.streams["forward"][shape["branch"]], shape["sine"], -shape["sine"])
    return Flow._make(
        [shape["diameter"], sine, shape["roughness"], *(found[name] for name in Flow._fields[3:])]
    )


def check_paths(state: Steady) -> None:
    """Refuse a rate that could only pass a closed valve."""
    for edge in np.flatnonzero(
        state.edges.closed & (np.abs(state.flows) > 1.0e3 * MINIMUM_RATE * state.scale)
    ).tolist():
        raise SolverError(
            f"{edge_name(state, edge)} is closed, and a set rate of {abs(state.flows[edge]):.4g} kg/s has no "
            "other way to go. Open it, or set the rate to zero"
        )


def check_solution(state: Steady, converged: bool, residuals: np.ndarray) -> None:
    """Raise SolverError unless the state is a true answer."""
    check_paths(state)
    for edge in np.flatnonzero(
        state.edges.one_way & (state.flows < -1.0e3 * MINIMUM_RATE * state.scale)
    ).tolist():
        raise SolverError(
            f"the set rates need {-state.flows[edge]:.4g} kg/s to flow backward through "
            f"{edge_name(state, edge)}, which passes flow one way only"
        )
    off = mismatch(state, residuals)
    if not converged or off.max() > MISMATCH_ERROR:
        _check_delivery(state, residuals)
    # Going upstream, the first fault is the cause of those after it.
    faulty = np.flatnonzero(state.streams["fault"] != NO_FAULT)
    if len(faulty):
        rank = np.argsort(state.order.nodes)[state.downstream[faulty]]
        branch = faulty[np.lexsort((-rank, state.streams["fault"][faulty] == TOO_COLD_OR_HOT))[0]]
        raise SolverError(_FAULTS[state.streams["fault"][branch]].format(place=_fault_place(state, branch)))
    if not converged or off.max() > MISMATCH_ERROR:
        worst = int(np.argmax(off))
        raise SolverError(
            f"no steady state was found in {state.iterations} iterations: the pressures at "
            f"{edge_name(state, worst)} still differ by {abs(residuals[worst]) / 1e5:.3g} bar. The flow "
            "there may be unstable, or sit on a step in its method; try another method or rate"
        )


def mismatch(state: Steady, residuals: np.ndarray) -> np.ndarray:
    """Each edge's residual as a share of the pressure there."""
    pressure = np.append(state.nodes["pressure"], 0.0)
    local = np.maximum(np.maximum(pressure[state.upstream], pressure[state.downstream]), MIN_PRESSURE)
    return np.nan_to_num(np.abs(residuals) / local, nan=np.inf)


def _fault_place(state: Steady, branch: int) -> str:
    cell = state.streams["fault_cell"][branch]
    return state.mesh.place(cell) if cell >= 0 else edge_name(state, branch)


def _check_delivery(state: Steady, residuals: np.ndarray) -> None:
    """Where a known inlet pressure is too low for a set rate, march from it to find where it runs out."""
    count, arrays = state.edges.branch_count, state.arrays
    pressure, upstream, downstream = state.nodes["pressure"], state.upstream, state.downstream
    for edge in np.argsort(residuals)[: np.count_nonzero(residuals < 0.0)]:
        if edge >= count and state.flows[edge] > state.capacity[edge]:
            raise SolverError(
                f"{edge_name(state, edge)} cannot deliver {state.flows[edge]:.4g} kg/s: its open-flow "
                f"potential is {state.capacity[edge]:.4g} kg/s"
            )
        if state.tree.chord[edge] or (edge < count and not state.fixed[upstream[edge]]):
            continue
        node = upstream[edge] if edge < count else downstream[edge]
        start = available = pressure[node] + (residuals[edge] if edge >= count else 0.0)
        branch = edge if edge < count else state.nodes["led_by"][node]
        for _ in range(count):
            if branch < 0:
                break
            stream = state.streams[branch : branch + 1].copy()[0]
            stream.fault, stream.fault_cell = NO_FAULT, -1
            if arrays.branches["is_pipe"][branch]:
                stream.inlet_pressure = available
                march_branch_pressure(arrays, int(branch), state.cells.copy(), stream, -1.0)
                available = stream.outlet_pressure
            else:
                available -= stream.inlet_pressure - stream.outlet_pressure
            if stream.fault != NO_FAULT or available <= MIN_PRESSURE:
                place = (
                    state.mesh.place(stream.fault_cell)
                    if stream.fault_cell >= 0
                    else edge_name(state, branch)
                )
                raise SolverError(
                    f"the line cannot carry {stream.rate:.4g} kg/s from {start / 1e5:.4g} bara at node "
                    f"{state.mesh.nodes[node].name!r}: the pressure runs out at {place}. Lower the rate, "
                    "or raise the diameter or the inlet pressure"
                )
            branch = state.nodes["led_by"][downstream[branch]]


def steady_warnings(state: Steady, dead: list[int], residuals: np.ndarray) -> list[str]:
    """What the user must know about an answer that stands."""
    nodes, count = state.mesh.nodes, state.edges.branch_count
    found: list[str] = [Diagnostic("dead_well", {"node": nodes[state.wells[well]].name}) for well in dead]
    for number in np.flatnonzero(state.edges.open_nodes).tolist():
        node, supply = nodes[number], state.nodes["supply"][number]
        if node.role.is_outlet and supply > 0.0:
            found.append(Diagnostic("separator_feeds_back", {"node": node.name}, rate=supply))
        elif node.role.feeds and supply < 0.0:
            found.append(Diagnostic("source_reversed", {"node": node.name}, rate=-supply))
    off = mismatch(state, residuals)
    if off.max() > MISMATCH_WARNING:
        worst = int(np.argmax(off))
        found.append(Diagnostic("on_a_step", _place(state, worst), imbalance=abs(residuals[worst])))
    for edge in np.flatnonzero(
        ((state.flows == 0.0) & state.tree.chord & ~state.edges.one_way)[:count]
    ).tolist():
        unexplained = state.nodes["pressure"][state.upstream[edge]] - state.streams["inlet_pressure"][edge]
        if state.edges.closed[edge] or abs(unexplained) < SEAL_WARNING:
            continue
        code = "driven_but_still" if unexplained > 0.0 else "sealed_by_liquid"
        found.append(Diagnostic(code, _place(state, edge), drive=unexplained))
    for edge in np.flatnonzero(state.edges.closed & ~state.tree.chord).tolist():
        found.append(Diagnostic("shut_in_part", _place(state, edge)))
    return found + _link_warnings(state) + root_warnings(state) + _fluid_warnings(state)


def _link_warnings(state: Steady) -> list[str]:
    """Range warnings, one line for all the links that share a method."""
    mesh, found = state.mesh, []
    flowing = (state.streams["rate"] > 0.0)[mesh.cells["branch"]]
    methods = np.array([state.method or getattr(link.spec, "method", "") for link in mesh.links])
    link_of_cell = mesh.branches["link"][mesh.cells["branch"]]
    for method in dict.fromkeys(methods[link_of_cell].tolist()):
        cells = np.flatnonzero(flowing & (methods[link_of_cell] == method))
        if len(cells):
            found += range_warnings(method, branch_flow(state, cells), state.cells["holdup"][cells])
    if len(mesh.cells) and state.cells["kinetic"].max() > NEAR_CHOKING:
        found.append(Diagnostic("near_choking", mesh.place(int(np.argmax(state.cells["kinetic"]))).place))
    for branch in np.flatnonzero(~mesh.branches["is_pipe"] & (state.streams["rate"] > 0.0)).tolist():
        stream, spec = state.streams[branch], mesh.links[mesh.branches["link"][branch]].spec
        lines = DEVICES[spec.type].warnings(spec, state.tables.fluids[stream.table], stream)
        found += [coded(line).at(**_place(state, branch)) for line in lines]
    return found


def _fluid_warnings(state: Steady) -> list[str]:
    """Each fluid's range warnings, for the mean make-up of the streams that use its table."""
    streams, found = state.streams, []
    table_of_cell = streams["table"][state.mesh.cells["branch"]]
    for table in np.unique(table_of_cell):
        cells, using = state.cells[table_of_cell == table], streams[streams["table"] == table]
        weight = using["rate"] + 1.0e-30
        mean = Stream.of(np.average(using["makeup"], axis=0, weights=weight))
        fluid = dataclasses.replace(state.tables.fluids[table], stream=mean)
        found += fluid.range_warnings(cells["pressure"], cells["temperature"])
    return list(dict.fromkeys(found))
