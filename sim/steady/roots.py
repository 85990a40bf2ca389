"""Where several holdups balance: how much liquid the roots that were not taken would hold."""

import numpy as np

from sim._jit import Records, kernel
from sim.diagnostics.record import Diagnostic
from sim.flow.conditions import Flow, Reach, call_method
from sim.steady.state import Steady

TELLING_CHANGE = 0.1  # of a link's inventory
HIGHEST_START = 0.999


@kernel
def _outer_roots(
    cells: Records, states: Records, streams: Records, lowest: Records, highest: Records
) -> None:
    """The lowest and highest holdups of fully developed flow in each cell."""
    for index in range(len(cells)):
        cell, state = cells[index], states[index]
        stream = streams[cell.branch]
        if stream.backwater and stream.rate > 0.0 and 0.0 < state.holdup < 1.0:
            sine = cell.sine if stream.forward else -cell.sine
            flow = Flow(
                cell.diameter,
                sine,
                cell.roughness,
                state.pressure,
                state.vsl,
                state.vsg,
                state.rho_l,
                state.rho_g,
                state.mu_l,
                state.mu_g,
                state.sigma,
            )
            lowest[index] = call_method(stream.method, Reach(flow, 0.0, 0.0, 0.0)).holdup
            highest[index] = call_method(stream.method, Reach(flow, 0.0, 0.0, HIGHEST_START)).holdup


def root_warnings(state: Steady) -> list[str]:
    """One line for each link whose inventory depends much on its history."""
    mesh, holdup = state.mesh, state.cells["holdup"]
    lowest, highest = holdup.copy(), holdup.copy()
    _outer_roots(mesh.cells, state.cells, state.streams, lowest, highest)
    spread, pooled = highest - lowest, holdup > 0.5 * (lowest + highest)
    link, volume = mesh.branches["link"][mesh.cells["branch"]], mesh.cells["length"] * mesh.cells["area"]
    held, less, more = (
        np.bincount(link, volume * each) for each in (holdup, spread * pooled, spread * ~pooled)
    )
    found: list[str] = []
    for number in np.flatnonzero(np.maximum(less, more) > TELLING_CHANGE * held):
        cells = mesh.links[number].cells
        worst = cells.start + int(np.argmax((spread * volume)[cells]))
        least, most = held[number] - less[number], held[number] + more[number]
        found.append(
            Diagnostic(
                "several_holdups", mesh.place(worst).place, inventory=held[number], least=least, most=most
            )
        )
    return found
