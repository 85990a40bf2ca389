"""The least of each remedy that stops a riser slugging, and what it costs."""

from collections.abc import Callable
from math import isnan, nan
from typing import Any, NamedTuple

import numpy as np

from sim.network.load import Case
from sim.studies.risers.probe import MESH_SENSITIVE, Boundary, find_boundary
from sim.studies.risers.settings import Setting, System
from sim.studies.threshold import Span
from sim.studies.variations import volumes_of

BAR, DAY = 1.0e5, 86400.0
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
    words: Callable[[float], str]  # of that value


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
            lambda x: Setting(x, x), 1.0, RATE_MULTIPLES, float, lambda x: f"{x:.0%} of the case's rates"
        )
    if remedy == "choke":
        assert system.choke is not None
        given = mesh.links[mesh.link_index(system.choke)].spec.opening or 1.0
        return Lever(
            lambda x: point._replace(opening=1.0 / x),
            4.0 / given,
            Span(1.0 / given, max(1.0 / LEAST_OPENING, 2.0 / given)),
            lambda x: 1.0 / x,
            lambda opening: f"an opening of {100.0 * opening:.3g}% on {system.choke!r}",
        )
    if remedy == "lift_gas":
        gas = max(system.rates[0], sum(system.rates[1:]))
        lowest = max(LIFT_MULTIPLES.lowest * gas, system.lift_gas)
        return Lever(
            lambda x: point._replace(lift_gas=x),
            gas,
            Span(lowest, max(LIFT_MULTIPLES.highest * gas, 2.0 * lowest)),
            float,
            lambda rate: f"{_plain(rate * DAY)} Sm3/d of lift gas",
        )
    pressure = float(system.steady.nodes["pressure"][system.separator])
    return Lever(
        lambda x: point._replace(separator_pressure=x),
        2.0 * pressure,
        Span(pressure, 2.0 * pressure + MOST_HEADS * system.riser.head),
        float,
        lambda level: f"a separator pressure of {level / BAR:.3g} bara",
    )


def search(riser: str, remedy: str, case: Case) -> Boundary:
    system = System(case, riser)
    return find_boundary(system, *lever(system, remedy)[:3])


def outcome(system: System, remedy: str, boundary: Boundary | None) -> dict[str, Any]:
    """A remedy's value, costs and verdict. With no `boundary`, none was needed."""
    if boundary is None:
        return {"remedy_verdict": "Not needed: the riser is stable."}
    found, (passing, failing) = lever(system, remedy), boundary.confirmed
    if isnan(passing):
        tried = "the network has no steady state to start from"
        if not isnan(failing):
            tried = f"the riser still slugs at {found.words(found.value(failing))}"
            if failing < found.span.highest:
                tried += ", and beyond that it does not flow or cannot be solved"
        return {"remedy_verdict": f"No remedy: {tried}."}
    value, words = found.value(passing), found.words(found.value(passing))
    pressure, oil = _state(system, found.setting(passing)) - _state(system, operating_point(system))
    wells = any(
        node.kind == "reservoir" or (node.kind == "source" and node.is_open)
        for node in system.steady.mesh.nodes
    )
    # Wells that are held at a set rate cannot show what they would lose.
    lost = nan if remedy == "rate" or (wells and system.spec.turndown < 1.0) else 0.0 - oil
    coarse = found.value(boundary.coarse.passing)
    confirmed = abs(value / coarse - 1.0) <= MESH_SENSITIVE
    verdict = f"Stable at {words}" if confirmed else f"Not confirmed: the doubled mesh needs {words}"
    verdict += ", the least that was tried" if isnan(failing) else ""
    if remedy != "rate":
        verdict += f", which {'raises' if pressure > 0.0 else 'lowers'} the base's steady pressure by "
        verdict += f"{abs(pressure) / BAR:.3g} bar"
        if wells and not isnan(lost):
            verdict += f" and {'loses' if lost > 0.0 else 'gains'} {_plain(abs(lost) * DAY)} Sm3/d of oil"
    if not confirmed:
        verdict += f". The case's mesh needs only {found.words(coarse)}, so a finer one may need more"
    return {
        "value": value,
        "remedy_back_pressure": pressure,
        "remedy_lost_oil": lost,
        "remedy_swing": max(each.swing for each in boundary.probes if each.value == passing),
        "remedy_mesh_change": value / coarse - 1.0,
        "remedy_verdict": verdict + ".",
    }


def _plain(figure: float) -> str:
    """Three figures, with no exponent."""
    return np.format_float_positional(figure, precision=3, fractional=False, trim="-")


def _state(system: System, setting: Setting) -> np.ndarray:
    """The steady pressure at the riser's base, and the field's standard oil rate."""
    if (solved := system.solve(setting)) is None:
        return np.full(2, nan)
    steady = solved[0].steady
    supplies = zip(steady.mesh.named_nodes, steady.nodes["supply"], strict=False)
    oil = sum(rate * volumes_of(node)[1] for node, rate in supplies if rate > 0.0)
    return np.array([steady.nodes["pressure"][steady.mesh.node_index(system.riser.base)], oil])
