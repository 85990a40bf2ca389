"""The volume of a slug catcher over all causes, and how an existing one copes."""

from math import isnan, nan

import numpy as np
import xarray as xr

from sim.case.schema.studies.catcher import SlugCatcher
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_verdicts, add_warnings
from sim.results.variables import described
from sim.studies.catcher import verdict
from sim.studies.catcher.causes import CAUSES, Causes, Surge, design_surge, governing, largest, quick_for
from sim.studies.catcher.quick import pig_sweep
from sim.studies.catcher.rate_curve import add_rate_curve
from sim.studies.catcher.surge import fill, highest_mean, net_inflow
from sim.studies.stages import PIGGING, RAMP_UP
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, add_figures, add_rows

CURVE_POINTS = 41

_FIGURES: Meanings = {
    "surge_volume": ("volume", "most liquid held by a vessel that starts empty and drains at the drain rate"),
    "slug_catcher_volume": (
        "volume",
        "liquid capacity needed: the design surge, its margin and normal hold-up",
    ),
    "catcher_node": ("text", "separator at which the catcher stands"),
    "catcher_drain_rate": ("volume_rate", "actual rate at which the catcher drains"),
    "catcher_mean_inflow": (
        "volume_rate",
        "mean actual liquid rate into the catcher, less what the lines lose",
    ),
    "catcher_liquid_rate": ("volume_rate", "actual liquid rate that the catcher's inlet is rated for"),
    "catcher_gas_rate": ("gas_volume_rate", "actual gas rate that the catcher is rated for"),
    "catcher_gas_density": ("density", "gas density in the catcher"),
    "catcher_liquid_density": ("density", "liquid density in the catcher"),
    "governing_cause": ("text", "cause of the largest surge"),
    "governing_case": ("text", "operation and rate of the largest surge"),
    "governing_rate_share": ("percent", "rate of the largest surge, as a share of the design rate"),
    "turndown_share": ("percent", "lowest rate that the design counts, as a share of the design rate"),
    "design_surge": ("volume", "largest surge among the cases that are counted"),
    "uncounted_surge": ("volume", "largest quick estimate among the cases that are left out"),
    "first_pig_surge": ("volume", "largest surge counted for a pig in a line that has its steady inventory"),
    "routine_pig_surge": ("volume", "largest surge counted for a pig that follows another"),
    "first_pig_case": ("text", "that first pig, and its rate"),
    "routine_pig_case": ("text", "that routine pig, and its rate"),
    "catcher_margin_volume": ("volume", "design margin on the surge"),
    "catcher_normal_volume": ("volume", "normal hold-up: the residence time's worth of liquid"),
    "catcher_verdict": ("text", "the catcher's size and its reason"),
    "catcher_capacity": ("volume", "liquid capacity of the existing catcher, or else of the sized one"),
    "catcher_overflow_time": ("time", "time at which the catcher first overflows; NaN if it does not"),
    "catcher_overflow_volume": ("volume", "liquid that does not fit in the catcher"),
    "cunliffe_excess": ("volume", "steady inventory before the ramp-up less that after it"),
    "cunliffe_time": ("time", "liquid's residence time after the ramp-up"),
    "pigging_inventory": ("volume", "steady liquid inventory of the pig's route"),
    "pigging_excess": ("volume", "liquid that the pig overtakes"),
    "pigging_slug_rate": ("volume_rate", "actual liquid rate into the catcher while the pig's slug arrives"),
    "pigging_rate_share": ("percent", "rate at which the quick pig is worked, as a share of the design rate"),
    "pigging_inventory_eaton": ("volume", "inventory of the route with Eaton's holdup in the flowlines"),
    "pigging_surge_eaton": ("volume", "quick estimate of the pig's surge with Eaton's holdup"),
    "pigging_transit": ("time", "time that the pig takes in the steady flow"),
}
_BY_CAUSE: Meanings = {
    "cause": ("text", "cause of a surge; terrain includes severe slugging"),
    "cause_transient_surge": ("volume", "surge in the transient; NaN if it has no such stage"),
    "cause_quick_surge": (
        "volume",
        "surge by the quick method, for the transient's own operations if it has any",
    ),
    "cause_surge": (
        "volume",
        "largest surge that the design counts, at any rate; NaN if the cause is left out",
    ),
}
_BY_CASE: Meanings = {
    "surge_case_name": ("text", "operation, or kind of slug"),
    "surge_case_cause": ("text", "cause that the case belongs to"),
    "surge_case_share": ("percent", "share of the design rate; for a ramp-up or restart, the rate before it"),
    "surge_case_transient": ("volume", "surge in the transient; NaN if it does not run the case"),
    "surge_case_quick": ("volume", "surge by the quick method"),
    "surge_case_counted": ("volume", "surge that the design counts; NaN if the case is left out"),
    "surge_case_remark": ("text", "how the case enters the design"),
}


def size_catcher(study: Study, dataset: xr.Dataset) -> None:
    spec = study.case.scenario.slug_catcher
    assert spec is not None
    causes = Causes(study, dataset, spec)
    surges = causes.surges(spec.drain_rate)
    worst, surge = governing(surges), design_surge(surges)
    _add_tables(dataset, surges, worst)
    rates = _rates(causes, dataset)
    rates |= _rated_for_quick_cases(causes, surges, rates)
    normal = spec.residence_time * max(rates["catcher_mean_inflow"], 0.0)
    volume = (1.0 + spec.margin) * surge + normal
    figures = {
        "surge_volume": surge if causes.history is None else largest([each.transient for each in surges]),
        "slug_catcher_volume": volume,
        "design_surge": surge,
        "governing_rate_share": worst.case.share if worst else nan,
        "turndown_share": causes.rates.turndown.share,
        "uncounted_surge": largest([each.quick for each in surges if each.left_out]),
        "catcher_margin_volume": spec.margin * surge,
        "catcher_normal_volume": normal,
        "catcher_drain_rate": spec.drain_rate,
        "catcher_capacity": spec.volume or volume,
    }
    figures |= rates | _quick_steps(causes, surges, spec.drain_rate)
    if causes.history is not None:
        figures |= _add_level(dataset, causes, spec, figures["catcher_capacity"], normal)
    shortfall = verdict.shortfall(spec, figures, worst)
    sentences = [
        *verdict.verdict(spec, causes, surges),
        *(Diagnostic("sentence", clause=line) for line in shortfall),
    ]
    reason = Diagnostic("sentences", sentences=sentences)
    add_verdicts(dataset, [reason])
    words = {
        "catcher_node": spec.node,
        "governing_cause": worst.case.cause if worst else "none",
        "governing_case": verdict.case_words(worst.case) if worst else "none",
        "catcher_verdict": reason,
    }
    for kind in ("first", "routine"):
        pig = verdict.worst_pig(surges, routine=kind == "routine")
        figures[f"{kind}_pig_surge"] = pig.counted if pig else nan
        words[f"{kind}_pig_case"] = verdict.case_words(pig.case) if pig else ""
    add_figures(dataset, _FIGURES, {**figures, **words})
    _add_drain_curve(dataset, causes, spec, figures)
    add_rate_curve(dataset, causes.cases, spec)
    lines = [*verdict.warnings(spec, causes, figures, surges), *shortfall]
    add_warnings(dataset, [line.at(node=spec.node) for line in lines])


def _add_tables(dataset: xr.Dataset, surges: list[Surge], worst: Surge | None) -> None:
    """The surges by case, and the worst of them by cause."""
    by_case = [
        (each.case.name, each.case.cause, each.case.share, *each[1:4], _remark(each, worst))
        for each in surges
    ]
    by_cause = []
    for cause in CAUSES:
        own, quick = [each for each in surges if each.case.cause == cause], quick_for(surges, cause)
        transient, counted = (
            largest([each.transient for each in own]),
            largest([each.counted for each in own]),
        )
        by_cause.append((cause, transient, quick.quick if quick else nan, counted))
    for dim, meanings, rows in (("cause", _BY_CAUSE, by_cause), ("surge_case", _BY_CASE, by_case)):
        add_rows(
            dataset, dim, meanings, {n: dict(zip(meanings, row, strict=True)) for n, row in enumerate(rows)}
        )


def _remark(surge: Surge, worst: Surge | None) -> str:
    if isnan(surge.counted):
        return "not counted" + ": the pig stands still" * surge.case.stalled
    partial = not (isnan(surge.transient) or isnan(surge.quick) or surge.case.shown)
    return ("governs" if surge is worst else "counted") + "; the transient shows only part of it" * partial


def _rated_for_quick_cases(causes: Causes, surges: list[Surge], rates: dict[str, float]) -> dict[str, float]:
    """The inlet must also pass the design rate's gas, and the slug of a pig that is only estimated."""
    pigs = [each.case.pig for each in surges if not (isnan(each.counted) or each.case.shown)]
    slugs = [pig[1].slug_rate for pig in pigs if pig and pig[1].own_liquid_rate > 0.0]
    return {
        "catcher_liquid_rate": max([rates["catcher_liquid_rate"], *slugs]),
        "catcher_gas_rate": max(
            rates["catcher_gas_rate"], causes.rates.design.view.arriving(causes.node).gas
        ),
    }


def _drained(causes: Causes, dataset: xr.Dataset) -> float:
    """The m3 that the lines to the catcher lose over the run. It arrives only once."""
    view = causes.rates.design.view
    feeding = view.feeding(causes.node)
    names = [link.name for link in view.mesh.links if feeding[link.cells].any()]
    first, last = dataset["liquid_inventory"].isel(time=[0, -1]).sel(link=names).values.sum(axis=1)
    return max(float(first - last), 0.0)


def _rates(causes: Causes, dataset: xr.Dataset) -> dict[str, float]:
    stream, history = causes.rates.design.view.arriving(causes.node), causes.history
    mean, liquid, gas = stream.liquid, stream.liquid, stream.gas
    if history is None:
        # A slug arrives as fast as the whole stream.
        liquid += stream.gas if stream.liquid > 0.0 else 0.0
    else:
        delivered = net_inflow(history.time, history.liquid, 0.0).sum()
        mean = max(delivered - _drained(causes, dataset), 0.0) / np.ptp(history.time)
        liquid, gas = (
            highest_mean(history.time, rate, float(dataset["averaging_time"]))
            for rate in (history.liquid, history.gas)
        )
    return {
        "catcher_mean_inflow": mean,
        "catcher_liquid_rate": liquid,
        "catcher_gas_rate": gas,
        "catcher_gas_density": stream.rho_g,
        "catcher_liquid_density": stream.rho_l,
    }


def _quick_steps(causes: Causes, surges: list[Surge], drain_rate: float) -> dict[str, float]:
    """The working of the quick methods, for the ramp-up and the pig in `cause_quick_surge`."""
    found: dict[str, float] = {}
    if (ramp := quick_for(surges, RAMP_UP)) and ramp.case.ramp:
        _, estimate = ramp.case.ramp
        found |= {"cunliffe_excess": estimate.excess, "cunliffe_time": estimate.residence_time}
    if (worst := quick_for(surges, PIGGING)) and worst.case.pig and worst.case.point:
        pig, sweep = worst.case.pig
        eaton = pig_sweep(worst.case.point.view, causes.node, pig, eaton=True)
        found |= {
            "pigging_rate_share": worst.case.share,
            "pigging_inventory": sweep.inventory,
            "pigging_excess": sweep.excess,
            "pigging_slug_rate": sweep.slug_rate,
            "pigging_transit": sweep.transit,
            "pigging_inventory_eaton": eaton.inventory,
            "pigging_surge_eaton": eaton.pulse(worst.case.interval).surge(drain_rate),
        }
    return found


def _add_level(
    dataset: xr.Dataset, causes: Causes, spec: SlugCatcher, capacity: float, normal: float
) -> dict[str, float]:
    """Feed the transient to the catcher, whose level control keeps the normal hold-up in it."""
    assert causes.history is not None
    time, normal = causes.history.time, min(normal, capacity)
    # The allowance is for rounding: a catcher with no margin is exactly full at the peak.
    filling = fill(time, causes.history.liquid, spec.drain_rate, capacity * (1.0 + 1.0e-12) - normal)
    held = normal + np.interp(dataset["time"].values, time, filling.held)
    dataset["catcher_liquid"] = described(
        "time", held, "volume", "liquid in the catcher, normal hold-up included"
    )
    level = held / capacity if capacity > 0.0 else np.zeros(len(held))
    dataset["catcher_level"] = described("time", level, "percent", "liquid in the catcher over its capacity")
    return {"catcher_overflow_time": filling.overflow_time, "catcher_overflow_volume": filling.spilled}


def _add_drain_curve(
    dataset: xr.Dataset, causes: Causes, spec: SlugCatcher, figures: dict[str, float]
) -> None:
    # Below the steady inflow the surge only measures how long the run is.
    least = max(figures["catcher_mean_inflow"], causes.rates.highest_inflow())
    rates = np.linspace(min(least, spec.drain_rate), max(4.0 * least, 2.0 * spec.drain_rate), CURVE_POINTS)
    rates = np.unique(np.append(rates, spec.drain_rate))
    surges = np.array([design_surge(causes.surges(rate)) for rate in rates])
    volumes = (1.0 + spec.margin) * surges + figures["catcher_normal_volume"]
    dim = "tried_drain_rate"
    dataset.coords[dim] = described(dim, rates, "volume_rate", "drain rate of the trade-off curve")
    dataset["surge_by_drain_rate"] = described(dim, surges, "volume", "design surge at each drain rate")
    dataset["volume_by_drain_rate"] = described(dim, volumes, "volume", "catcher volume at each drain rate")
