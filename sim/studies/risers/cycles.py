"""The slugging cycle of each riser in a transient: in each stage, and the one that the run settles in."""

from math import isnan, nan
from typing import TYPE_CHECKING

import numpy as np
import xarray as xr

from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.results.adding import Variables
from sim.results.variables import described
from sim.studies.risers.criteria import cycle_time, screen
from sim.studies.risers.oscillation import SETTLED, oscillation
from sim.studies.risers.shape import Riser, riser_at, riser_links
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, add_rows, columns
from sim.studies.upstream import Upstream

if TYPE_CHECKING:
    from sim.studies.stages import Stage
    from sim.transient.trace import History

STILL = 0.02  # of the riser's liquid head: a smaller swing is steady flow
NOTABLE = 0.1  # of that head: a larger swing is warned of
FIRST_CYCLES = 3.0  # estimated cycle times that slugging needs to start from steady flow and repeat
SHORTEST_STAGE = 0.1  # of the run: a quiet stage shorter than this shows no settled cycle
MOST_STAGES = 100  # a measured series of rates has a stage for each wiggle, which is no use in a table

_VARIABLES: Meanings = {
    "slug_period": (
        "period",
        "period of the settled slugging cycle at the riser's base; NaN if there is none",
    ),
    "slug_pressure_swing": (
        "pressure_difference",
        "peak-to-peak pressure of the settled cycle at the riser's base",
    ),
    "slug_volume": ("volume", "liquid that leaves the riser in one cycle"),
    "slug_peak_liquid_rate": ("volume_rate", "highest actual liquid rate at the riser's top in the cycle"),
    "slug_peak_gas_rate": ("gas_volume_rate", "highest actual gas rate at the riser's top in the cycle"),
    "slug_design_liquid_rate": (
        "volume_rate",
        "highest mean actual liquid rate there, over the averaging time",
    ),
    "slug_design_gas_rate": (
        "gas_volume_rate",
        "highest mean actual gas rate there, over the averaging time",
    ),
    "slug_cycle_start": ("time", "start of the time over which the cycle is measured"),
    "slug_cycle_end": ("time", "end of the time over which the cycle is measured"),
}
_STAGE_VARIABLES: Meanings = {
    "stage_start": ("time", "start of a stage of the transient"),
    "stage_end": ("time", "end of the stage"),
    "stage_cause": ("text", "what begins the stage: ramp_up, restart, pigging, or else terrain"),
}


def analyse_cycles(study: Study, dataset: xr.Dataset) -> Variables:
    rows, links = {}, riser_links(study.steady.mesh)
    if study.trace is not None and links:
        from sim.studies.stages import stages

        view, by_stage = Upstream(study.steady), {}
        time = study.trace.of(study.trace.nodes[0]).time
        parts = stages(study.case, dataset, time[0], time[-1])
        spec = study.case.scenario.transient
        unconfirmed = spec is not None and spec.mesh_check is None
        for link in links:
            riser = riser_at(view, link)
            base, top = study.trace.of(riser.base), study.trace.of(riser.top)
            rows[link] = _figures(riser, base, top, *_settled_window(parts))
            rows[link] |= _design_rates(top, rows[link], float(dataset["averaging_time"]))
            if len(parts) <= MOST_STAGES:
                by_stage[link] = [_figures(riser, base, top, part.quiet, part.end) for part in parts]
            cycles = [
                (part, row)
                for part, row in zip(parts, by_stage.get(link, ()), strict=False)
                if not isnan(row.get("slug_period", nan))
            ]
            add_warnings(dataset, _unsettled(riser, rows[link], cycles))
            if not cycles:
                add_warnings(dataset, _unproven(view, riser, rows[link], float(np.ptp(time)), unconfirmed))
        if by_stage:
            _add_stages(dataset, parts, by_stage)
    return columns("link", dataset.sizes["link"], _VARIABLES, rows)


def _settled_window(parts: list["Stage"]) -> tuple[float, float]:
    """The last quiet time that is long enough to judge by or, if there is none, the whole run."""
    start, end = parts[0].start, parts[-1].end
    quiet = [
        (part.quiet, part.end) for part in parts if part.end - part.quiet >= SHORTEST_STAGE * (end - start)
    ]
    return quiet[-1] if quiet else (start, end)


def _figures(riser: Riser, base: "History", top: "History", start: float, end: float) -> dict[str, float]:
    inside = slice(np.searchsorted(base.time, start), np.searchsorted(base.time, end, side="right"))
    if end <= start or inside.stop - inside.start < 2:
        return {}
    found = oscillation(base.time[inside], base.pressure[inside], max(STILL * riser.head, 1.0))
    steps = slice(
        np.searchsorted(top.time, found.start, side="right"), np.searchsorted(top.time, found.end) + 1
    )
    delivered = np.append(0.0, np.cumsum(top.liquid[1:] * np.diff(top.time)))
    volume = np.diff(np.interp([found.start, found.end], top.time, delivered))[0]
    return {
        "slug_period": found.period,
        "slug_pressure_swing": found.swing,
        "slug_volume": volume * found.period / (found.end - found.start),
        "slug_peak_liquid_rate": top.liquid[steps].max(),
        "slug_peak_gas_rate": top.gas[steps].max(),
        "slug_cycle_start": found.start,
        "slug_cycle_end": found.end,
        "growth": found.growth,
    }


def _design_rates(top: "History", row: dict[str, float], averaging_time: float) -> dict[str, float]:
    from sim.transient.trace import highest_mean

    return {
        f"slug_design_{phase}_rate": highest_mean(
            top.time, rate, averaging_time, row["slug_cycle_start"], row["slug_cycle_end"]
        )
        for phase, rate in (("liquid", top.liquid), ("gas", top.gas))
        if row
    }


def _cut_short(riser: Riser, row: dict[str, float]) -> bool:
    """Whether the pressure swings widely with no period."""
    return row.get("slug_pressure_swing", 0.0) > max(NOTABLE * riser.head, 1.0) and isnan(row["slug_period"])


def _unproven(
    view: Upstream, riser: Riser, row: dict[str, float], duration: float, unconfirmed: bool
) -> list[Diagnostic]:
    """Why a run that has no cycle in any stage does not clear a riser that the screen flags."""
    if _cut_short(riser, row) or not (isnan(row.get("slug_period", 0.0)) and screen(view, riser).flagged):
        return []
    needed = FIRST_CYCLES * cycle_time(view, riser)
    if duration < needed:
        return [Diagnostic("no_cycle_short_run", {"link": riser.name}, needed=needed)]
    # Comparing with a coarser mesh cannot show a cycle that only a finer one has.
    return [Diagnostic("no_cycle_coarse_mesh", {"link": riser.name})] if unconfirmed else []


def _unsettled(
    riser: Riser, last: dict[str, float], cycles: list[tuple["Stage", dict[str, float]]]
) -> list[Diagnostic]:
    """Doubts on the two cycles that a report quotes: the last, and that of the stage that swings most."""
    quoted: list[tuple[Diagnostic | None, dict[str, float]]] = [(None, last)]
    if cycles:
        part, worst = max(cycles, key=lambda each: each[1]["slug_pressure_swing"])
        if worst["slug_cycle_end"] != last.get("slug_cycle_end"):
            quoted.append((Diagnostic("stage", start=part.start, end=part.end), worst))
    place, found = {"link": riser.name}, []
    for stage, row in quoted:
        swing, growth = row.get("slug_pressure_swing", 0.0), row.get("growth", 1.0)
        if _cut_short(riser, row):
            found.append(Diagnostic("cycle_cut_short", place, swing=swing))
        elif isnan(row.get("slug_period", nan)):
            continue
        elif isnan(growth):
            found.append(Diagnostic("one_cycle", place, stage=stage, swing=swing))
        elif abs(growth - 1.0) > SETTLED:
            found.append(Diagnostic("cycle_unsettled", place, stage=stage, swing=swing, growing=growth > 1.0))
    return found


def _add_stages(
    dataset: xr.Dataset, parts: list["Stage"], by_stage: dict[int, list[dict[str, float]]]
) -> None:
    rows = {number: dict(zip(_STAGE_VARIABLES, part, strict=False)) for number, part in enumerate(parts)}
    add_rows(dataset, "stage", _STAGE_VARIABLES, rows)
    for name in ("slug_period", "slug_pressure_swing"):
        values = np.full((len(parts), dataset.sizes["link"]), np.nan)
        for link, figures in by_stage.items():
            values[:, link] = [row.get(name, np.nan) for row in figures]
        about = f"{name.replace('_', ' ')} at the riser's base, late in the stage"
        dataset[f"stage_{name}"] = described(("stage", "link"), values, _VARIABLES[name][0], about)
