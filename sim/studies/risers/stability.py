"""How far a riser can be turned down before it slugs, and what stops the slugging."""

from collections.abc import Callable
from functools import partial
from math import isnan, nan
from typing import Any

import xarray as xr

from sim.case.schema.studies.stability import Stability
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_verdicts, add_warnings
from sim.errors import CaseError, SolverError
from sim.network.load import Case
from sim.studies.parallel.jobs import gather
from sim.studies.risers import envelope, remedies
from sim.studies.risers.probe import MESH_SENSITIVE, Boundary, probe
from sim.studies.risers.settings import System
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, add_figures, add_rows

_FIGURES: Meanings = {
    "stability_riser": ("text", "riser whose stability is studied"),
    "stability_verdict": ("text", "whether the riser slugs, and how far it can be turned down"),
    "stability_slugs": ("number", "1 if the riser slugs where the remedies are sought, else 0"),
    "minimum_stable_fraction": ("number", "least multiple of the case's rates at which the riser is stable"),
    "minimum_stable_gas_rate": ("standard_gas_rate", "standard gas rate up the riser at that multiple"),
    "minimum_stable_oil_rate": ("standard_liquid_rate", "standard oil rate up the riser at that multiple"),
    "minimum_stable_liquid_rate": (
        "standard_liquid_rate",
        "standard liquid rate up the riser at that multiple",
    ),
    "stable_opening": ("percent", "widest choke opening at which the riser is stable"),
    "stable_lift_gas_rate": (
        "standard_gas_rate",
        "least standard gas rate of lift at which the riser is stable",
    ),
    "stable_separator_pressure": ("pressure", "least separator pressure at which the riser is stable"),
}
_BY_REMEDY: Meanings = {
    "remedy": ("text", "way to stop the slugging"),
    "remedy_verdict": ("text", "what the remedy takes, and its cost"),
    "remedy_back_pressure": ("pressure_difference", "rise in the steady pressure at the riser's base"),
    "remedy_lost_oil": (
        "standard_liquid_rate",
        "standard oil rate that the wells lose; NaN if they are held",
    ),
    "remedy_swing": ("pressure_difference", "pressure swing that is left at the base, at most"),
    "remedy_mesh_change": ("percent", "relative change in the remedy's value on the doubled mesh"),
}
_VALUES = {
    "rate": "minimum_stable_fraction",
    "choke": "stable_opening",
    "lift_gas": "stable_lift_gas_rate",
    "separator_pressure": "stable_separator_pressure",
}


def study_stability(study: Study, dataset: xr.Dataset) -> None:
    spec = study.case.scenario.stability
    assert spec is not None
    system = System(study.case, spec.riser or _most_at_risk(dataset))
    riser, asked = system.riser.name, _asked(system, spec)
    axes = spec.envelope and envelope.Axes(system, spec.envelope)
    study.progress("riser stability", 0.0)
    slugging = _slugs_now(system)
    sought = [remedy for remedy in asked if slugging or remedy == "rate"]
    jobs: list[Callable[[Case], Any]] = [partial(remedies.search, riser, remedy) for remedy in sought]
    if axes:
        jobs += [
            *(partial(envelope.search_line, riser, y) for y in axes.lines),
            partial(envelope.screen_grid, riser),
        ]
    results = gather(study, "riser stability", spec, jobs)
    if axes:
        envelope.add_envelope(dataset, axes, results[-1], results[len(sought) : -1])
    boundaries: dict[str, Boundary] = dict(zip(sought, results, strict=False))
    rows: dict[str, dict[str, Any]] = {
        remedy: {"remedy": remedy} | remedies.outcome(system, remedy, boundaries.get(remedy))
        for remedy in asked
    }
    if rows:
        add_rows(dataset, "remedy", _BY_REMEDY, dict(enumerate(rows.values())))
        add_verdicts(dataset, [row["remedy_verdict"] for row in rows.values()])
    figures = {name: rows.get(remedy, {}).get("value", nan) for remedy, name in _VALUES.items()}
    share, (gas, oil, water) = figures["minimum_stable_fraction"], system.rates
    figures |= {
        "stability_riser": riser,
        "stability_slugs": slugging,
        "stability_verdict": _verdict(system, slugging, boundaries.get("rate")),
        "minimum_stable_gas_rate": share * gas,
        "minimum_stable_oil_rate": share * oil,
        "minimum_stable_liquid_rate": share * (oil + water),
    }
    add_figures(dataset, _FIGURES, figures)
    add_warnings(
        dataset,
        (
            Diagnostic("remedy_moves", {"link": riser}, remedy=remedy, change=row["remedy_mesh_change"])
            for remedy, row in rows.items()
            if abs(row.get("remedy_mesh_change", 0.0)) > MESH_SENSITIVE
        ),
    )


def _most_at_risk(dataset: xr.Dataset) -> str:
    """A flagged riser before any other, and then the lowest Boe number."""
    risers = dataset[["severe_slugging", "boe_number"]].isel(link=dataset["link_type"].values == "riser")
    ranks = zip(
        -risers["severe_slugging"].values, risers["boe_number"].values, risers["link"].values, strict=True
    )
    return str(min(ranks)[2])


def _asked(system: System, spec: Stability) -> list[str]:
    possible = remedies.available(system)
    for remedy in spec.remedies or ():
        if not possible[remedy]:
            part, fix = ("choke", "name one with `choke`") if remedy == "choke" else ("separator", "add one")
            raise CaseError(
                f"stability.remedies: riser {system.riser.name!r} leads to no {part}; {fix}, or drop it"
            )
    return [name for name in possible if possible[name] and (spec.remedies is None or name in spec.remedies)]


def _slugs_now(system: System) -> bool:
    point, name = remedies.operating_point(system), system.riser.name
    if system.solve(point) is None:
        raise SolverError(f"stability: there is no steady flow up riser {name!r} to start from")
    for refinement in (1, 2):
        if (found := probe(system, point, refinement)) is None:
            raise SolverError(
                f"stability: the transient of riser {name!r} fails at the operating point. Run it with "
                "`transient` to see where"
            )
        if found.slugs:
            return True
    return False


def _verdict(system: System, slugging: bool, rate: Boundary | None) -> str:
    share = system.spec.turndown
    where = "the case's rates" if share == 1.0 else f"{share:.0%} of the case's rates"
    verdict = f"Riser {system.riser.name!r} {'slugs' if slugging else 'is stable'} at {where}."
    if rate is None:
        return verdict
    passing, failing = rate.confirmed
    if isnan(passing):
        return f"{verdict} No higher rate that could be run is stable."
    if isnan(failing):
        return f"{verdict} It is stable at every rate tried, down to {passing:.0%} of them."
    if passing / rate.coarse.passing - 1.0 > MESH_SENSITIVE:
        return (
            f"{verdict} Its limit is not confirmed: it needs {rate.coarse.passing:.0%} of the case's rates "
            f"on the case's mesh, {passing:.0%} on the doubled one, and may need more on a finer one."
        )
    if passing > 1.0:
        return f"{verdict} It needs {passing:.2f} times the case's rates to be stable."
    return (
        f"{verdict} It can be turned down to {passing:.0%} of the case's rates, and slugs at {failing:.0%}."
    )
