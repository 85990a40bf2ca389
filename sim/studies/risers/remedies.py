"""The least of each remedy that stops a riser slugging, and what it costs."""

from collections.abc import Callable
from math import isnan, nan
from typing import Any, NamedTuple

import numpy as np

from sim.diagnostics.record import Diagnostic
from sim.network.load import Case
from sim.studies.risers.probe import MESH_SENSITIVE, Boundary, find_boundary
from sim.studies.risers.settings import Setting, System
from sim.studies.threshold import Span
from sim.studies.variations import volumes_of

RATE_MULTIPLES = Span(0.05, 10.0)
LEAST_OPENING = 0.005
LIFT_MULTIPLES = Span(0.02, 50.0)  # of the produced gas
MOST_HEADS = 6.0  # the separator's pressure is raised by no more than so many riser heads


class Lever(NamedTuple):
    """A remedy as a number that steadies the riser as it grows."""

    setting: Callable[[float], Setting]
    start: float
    span: Span
    value: Callable[[float], float]  # the remedy in its own terms
    words: Callable[[float], Diagnostic]  # of that value


def operating_point(system: System) -> Setting:
    """Where remedies are sought. At the case's own rates, wells are free to respond."""
    share = system.spec.turndown
    return Setting() if share == 1.0 else Setting(share, share)


def available(system: System) -> dict[str, bool]:
    return {
        "rate": True,
        "choke": system.choke is not None,
        "lift_gas": True,
        "separator_pressure": system.separator is not None,
    }


def lever(system: System, remedy: str) -> Lever:
    point, mesh = operating_point(system), system.steady.mesh
    if remedy == "rate":
        return Lever(
            lambda x: Setting(x, x), 1.0, RATE_MULTIPLES, float, lambda x: Diagnostic("remedy_rate", share=x)
        )
    if remedy == "choke":
        assert system.choke is not None
        given = mesh.links[mesh.link_index(system.choke)].spec.opening or 1.0
        return Lever(
            lambda x: point._replace(opening=1.0 / x),
            4.0 / given,
            Span(1.0 / given, max(1.0 / LEAST_OPENING, 2.0 / given)),
            lambda x: 1.0 / x,
            lambda opening: Diagnostic("remedy_choke", {"link": system.choke}, opening=opening),
        )
    if remedy == "lift_gas":
        gas = max(system.rates[0], sum(system.rates[1:]))
        lowest = max(LIFT_MULTIPLES.lowest * gas, system.lift_gas)
        return Lever(
            lambda x: point._replace(lift_gas=x),
            gas,
            Span(lowest, max(LIFT_MULTIPLES.highest * gas, 2.0 * lowest)),
            float,
            lambda rate: Diagnostic("remedy_lift_gas", rate=rate),
        )
    pressure = float(system.steady.nodes["pressure"][system.separator])
    return Lever(
        lambda x: point._replace(separator_pressure=x),
        2.0 * pressure,
        Span(pressure, 2.0 * pressure + MOST_HEADS * system.riser.head),
        float,
        lambda level: Diagnostic("remedy_separator_pressure", pressure=level),
    )


def search(riser: str, remedy: str, case: Case) -> Boundary:
    system = System(case, riser)
    return find_boundary(system, *lever(system, remedy)[:3])


def outcome(system: System, remedy: str, boundary: Boundary | None) -> dict[str, Any]:
    """A remedy's value, costs and verdict. With no `boundary`, none was needed."""
    if boundary is None:
        return {"remedy_verdict": Diagnostic("remedy_not_needed")}
    found, (passing, failing) = lever(system, remedy), boundary.confirmed
    if isnan(passing):
        if isnan(failing):
            return {"remedy_verdict": Diagnostic("remedy_unsolved")}
        last, stopped = found.words(found.value(failing)), failing < found.span.highest
        return {"remedy_verdict": Diagnostic("remedy_not_found", setting=last, stopped=stopped)}
    value, words = found.value(passing), found.words(found.value(passing))
    pressure, oil = _state(system, found.setting(passing)) - _state(system, operating_point(system))
    wells = any(
        node.kind == "reservoir" or (node.kind == "source" and node.role.is_open)
        for node in system.steady.mesh.nodes
    )
    # Wells that are held at a set rate cannot show what they would lose.
    lost = nan if remedy == "rate" or (wells and system.spec.turndown < 1.0) else 0.0 - oil
    coarse = found.value(boundary.coarse.passing)
    cost = None if remedy == "rate" else _cost(pressure, lost if wells else nan)
    if abs(value / coarse - 1.0) <= MESH_SENSITIVE:
        verdict = Diagnostic("remedy_stable", setting=words, least=isnan(failing), cost=cost)
    else:
        verdict = Diagnostic("remedy_unconfirmed", setting=words, cost=cost, coarse=found.words(coarse))
    return {
        "value": value,
        "remedy_back_pressure": pressure,
        "remedy_lost_oil": lost,
        "remedy_swing": max(each.swing for each in boundary.probes if each.value == passing),
        "remedy_mesh_change": value / coarse - 1.0,
        "remedy_verdict": verdict,
    }


def _cost(pressure: float, lost_oil: float) -> Diagnostic:
    oil = None if isnan(lost_oil) else Diagnostic("remedy_oil", loses=lost_oil > 0.0, rate=abs(lost_oil))
    return Diagnostic("remedy_cost", raises=pressure > 0.0, pressure=abs(pressure), oil=oil)


def _state(system: System, setting: Setting) -> np.ndarray:
    """The steady pressure at the riser's base, and the field's standard oil rate."""
    if (solved := system.solve(setting)) is None:
        return np.full(2, nan)
    steady = solved[0].steady
    supplies = zip(steady.mesh.named_nodes, steady.nodes["supply"], strict=False)
    oil = sum(rate * volumes_of(node)[1] for node, rate in supplies if rate > 0.0)
    return np.array([steady.nodes["pressure"][steady.mesh.node_index(system.riser.base)], oil])
