"""Start a transient from a steady solution."""

import numpy as np

from sim.diagnostics.record import Diagnostic
from sim.network.origins import Origins
from sim.steady.newton.linear import Linearised
from sim.steady.origins import node_shares
from sim.steady.solution import Solution
from sim.steady.state import Steady
from sim.steady.topology import flow_order
from sim.transient.initial.relax import PASSAGE, STREAM, relax
from sim.transient.instruments import read_gauges
from sim.transient.model import Model
from sim.transient.outset import Outset

MOST_CORRECTIONS = 4
# An unstable steady state would sit still. Each riser starts with this much more liquid for its gas, which
# moves a stable one's outflow by a few parts in a thousand.
RISER_NUDGE = 7.0e-4
BALANCED, UNBALANCED = 2.0e-6, 5.0e-3  # of the pressure


def steady_outset(steady: Solution) -> Outset:
    origins = Origins(steady.mesh)
    shares, inflows = (
        node_shares(steady, origins),
        dict(zip(steady.wells.tolist(), steady.inflows, strict=True)),
    )
    return Outset(
        steady, origins, steady.fluids, inflows, shares[steady.upstream[: len(steady.streams)]], shares
    )


def start_from_steady(model: Model, steady: Solution) -> list[str]:
    """Fill the model's state with the steady state of its own discrete equations.

    Their pressures differ a little from the steady solver's, so wells and loops get the flows that suit.
    Return warnings of a start that is not in balance.
    """
    streams, passages = _first_guess(model, steady)
    faces = model.grid.faces
    receivers = faces["left"] + faces["right"] - passages["donor"]
    order = flow_order(passages["donor"], receivers, np.ones(len(faces), bool), len(streams))
    trial = steady.working_copy()
    moving = trial.tree.chord & ~trial.resting
    for correction in range(MOST_CORRECTIONS + 1):
        _take_flows(model, trial, streams, passages)
        relax(model.grid, model.state, streams, passages, order)
        residuals = _residuals(model, trial, streams, passages)
        balanced = np.abs(residuals).max() < BALANCED * model.state.volumes["pressure"].min()
        if balanced or not moving.any() or correction == MOST_CORRECTIONS:
            break
        step = Linearised(trial, residuals).solve(trial.resting, np.zeros(len(moving))).flows
        trial.flows[moving] += np.clip(step, -0.1 * np.abs(trial.flows), 0.1 * np.abs(trial.flows))[moving]
        trial.balance()
        trial.network_pass(1, 0.0)
    read_gauges(model.grid, model.state)
    return _warnings(model, streams, passages)


def _warnings(model: Model, streams: np.ndarray, passages: np.ndarray) -> list[str]:
    found: list[str] = []
    holding = (passages["rate"] == 0.0) & (model.grid.faces["one_way"] | (model.grid.faces["opening"] >= 0))
    spare = np.abs(passages["mismatch"]) * ~holding / model.state.volumes["pressure"][passages["donor"]]
    if spare.max() > UNBALANCED:
        worst = int(np.argmax(spare))
        found.append(
            Diagnostic(
                "start_unbalanced",
                model.place(passages["donor"][worst]).place,
                imbalance=abs(passages["mismatch"][worst]),
            )
        )
    guessed = ~streams["flowing"] & (streams["gas_share"] > 0.0) & (streams["gas_share"] < 1.0)
    if still := [link.name for link in model.mesh.links if guessed[link.cells].any()]:
        found.append(Diagnostic("start_assumed", {"links": still}))
    return found


def _first_guess(model: Model, steady: Solution) -> tuple[np.ndarray, np.ndarray]:
    layout, volumes, faces, count = model.layout, model.state.volumes, model.grid.faces, len(steady.cells)
    streams, passages = np.zeros(len(volumes), STREAM), np.zeros(len(faces), PASSAGE)
    forward = steady.streams["forward"][faces["branch"]]
    passages["donor"] = np.where(forward, faces["left"], faces["right"])
    own = np.flatnonzero(layout.home >= count)[::-1]
    for name in ("pressure", "temperature"):
        volumes[name][:count], volumes[name][layout.home[own]] = steady.cells[name], steady.nodes[name][own]
    volumes["rest_pressure"] = volumes["pressure"]
    streams["holdup"] = -1.0
    # A node's volume starts with the holdup of the pipe beside it: if it is still, there is no other guide.
    for near, far in (("left", "right"), ("right", "left")):
        beside = (faces[near] >= count) & (faces[far] < count)
        streams["holdup"][faces[near][beside]] = steady.cells["holdup"][faces[far][beside]]
    streams["holdup"][:count] = steady.cells["holdup"]
    streams["holdup"][layout.cells["fixed"]] = -1.0
    for link in steady.mesh.links:
        streams["nudge"][link.cells] = RISER_NUDGE if link.kind == "riser" else 0.0
    streams["lead"] = -1
    in_pipe = np.flatnonzero(passages["donor"] < count)
    streams["lead"][passages["donor"][in_pipe]] = in_pipe
    for node in own:
        branch = steady.nodes["led_by"][node]
        leaving = [end for end in layout.meeting[node] if steady.streams["forward"][end[0]] == (end[1] == 0)]
        if branch < 0 and not steady.mesh.nodes[node].role.is_open:
            flowing = [end for end in leaving if steady.streams["rate"][end[0]] > 0.0]
            branch = max(flowing, key=lambda end: steady.streams["rate"][end[0]], default=(-1, 0))[0]
        for end in leaving:
            if end[0] == branch:
                streams["lead"][layout.home[node]] = layout.end_faces[end]
    return streams, passages


def _take_flows(model: Model, steady: Steady, streams: np.ndarray, passages: np.ndarray) -> None:
    layout, faces, boundaries, count = (
        model.layout,
        model.grid.faces,
        model.state.boundaries,
        len(steady.cells),
    )
    passages["rate"] = steady.flows[faces["branch"]]
    own = np.flatnonzero(layout.home >= count)
    for node in own[np.argsort(np.argsort(steady.order.nodes)[own])]:
        streams["makeup"][layout.home[node]] = steady.nodes["makeup"][node]
    streams["makeup"][:count] = steady.streams["makeup"][steady.mesh.cells["branch"]]
    streams["flowing"] = False
    for side in ("left", "right"):
        streams["flowing"][faces[side][passages["rate"] != 0.0]] = True
    nodes = steady.nodes[model.boundary_nodes]
    feeding = (boundaries["feeds"] & (nodes["supply"] >= 0.0))[:, np.newaxis]
    boundaries["flow"] = nodes["supply"][:, np.newaxis] * np.where(
        feeding, nodes["supply_makeup"], nodes["makeup"]
    )


def _residuals(model: Model, steady: Steady, streams: np.ndarray, passages: np.ndarray) -> np.ndarray:
    """The pressure that each edge has to spare, by the discrete equations."""
    faces, count = model.grid.faces, steady.edges.branch_count
    spare = passages["mismatch"] * np.sign(passages["rate"])
    spare[streams["lead"][streams["lead"] >= 0]] = 0.0
    at_wells = model.state.volumes["pressure"][model.layout.home[steady.wells]]
    drive = steady.well_sign * (steady.sandface(steady.flows[count:]) - at_wells)
    return np.where(steady.flows != 0.0, np.append(np.bincount(faces["branch"], spare, count), drive), 0.0)
