"""The volume of a slug catcher over all causes, and how an existing one copes."""

from collections.abc import Iterator
from math import isnan

import numpy as np
import xarray as xr

from sim.case.catcher import SlugCatcher
from sim.results.variables import add_warnings, described
from sim.studies.catcher.causes import CAUSES, Causes, governing
from sim.studies.catcher.surge import fill, held_volume, highest_mean, net_inflow
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, add_figures, add_rows

HOUR = 3600.0
CURVE_POINTS = 41

_FIGURES: Meanings = {
    "surge_volume": ("m3", "most liquid held by a vessel that starts empty and drains at the drain rate"),
    "slug_catcher_volume": ("m3", "liquid capacity needed: the design surge, its margin and normal hold-up"),
    "catcher_node": (None, "separator at which the catcher stands"),
    "catcher_drain_rate": ("m3 s-1", "actual rate at which the catcher drains"),
    "catcher_mean_inflow": ("m3 s-1", "mean actual liquid rate into the catcher, less what the lines lose"),
    "catcher_liquid_rate": ("m3 s-1", "actual liquid rate that the catcher's inlet is rated for"),
    "catcher_gas_rate": ("m3 s-1", "actual gas rate that the catcher is rated for"),
    "catcher_gas_density": ("kg m-3", "gas density in the catcher"),
    "catcher_liquid_density": ("kg m-3", "liquid density in the catcher"),
    "governing_cause": (None, "cause of the largest surge"),
    "design_surge": ("m3", "largest surge among the causes that are counted"),
    "catcher_margin_volume": ("m3", "design margin on the surge"),
    "catcher_normal_volume": ("m3", "normal hold-up: the residence time's worth of liquid"),
    "catcher_verdict": (None, "the catcher's size and its reason"),
    "catcher_capacity": ("m3", "liquid capacity of the existing catcher, or else of the sized one"),
    "catcher_overflow_time": ("s", "time at which the catcher first overflows; NaN if it does not"),
    "catcher_overflow_volume": ("m3", "liquid that does not fit in the catcher"),
    "cunliffe_excess": ("m3", "steady inventory before the ramp-up less that after it"),
    "cunliffe_time": ("s", "liquid's residence time after the ramp-up"),
    "pigging_inventory": ("m3", "steady liquid inventory of the pig's route"),
    "pigging_inventory_eaton": ("m3", "that inventory with Eaton's holdup in the flowlines"),
    "pigging_surge_eaton": ("m3", "quick estimate of the pig's surge with Eaton's holdup"),
    "pigging_transit": ("s", "time that a pig takes at the steady mixture velocity"),
}
_BY_CAUSE: Meanings = {
    "cause": (None, "cause of a surge; terrain includes severe slugging"),
    "cause_transient_surge": ("m3", "surge in the transient; NaN if it has no such stage"),
    "cause_quick_surge": ("m3", "surge by the quick method"),
    "cause_surge": ("m3", "surge that the design counts; NaN if the cause is left out"),
}
_WORDS = {
    "hydrodynamic": "the 1-in-1000 hydrodynamic slug",
    "terrain": "terrain or severe slugging",
    "ramp_up": "ramp-up",
    "pigging": "pigging",
    "restart": "restart",
}


def size_catcher(study: Study, dataset: xr.Dataset) -> None:
    spec = study.case.scenario.slug_catcher
    assert spec is not None
    causes = Causes(study, dataset, spec)
    table = causes.simulated(spec.drain_rate), causes.quick(spec.drain_rate), causes.design(spec.drain_rate)
    rows = [
        dict(zip(_BY_CAUSE, (cause, *(column[cause] for column in table)), strict=True)) for cause in CAUSES
    ]
    add_rows(dataset, "cause", _BY_CAUSE, dict(enumerate(rows)))
    cause, surge = governing(table[2])
    rates = _rates(causes, dataset)
    normal = spec.residence_time * max(rates["catcher_mean_inflow"], 0.0)
    volume = (1.0 + spec.margin) * surge + normal
    figures = {
        "surge_volume": surge if causes.history is None else governing(table[0])[1],
        "slug_catcher_volume": volume,
        "design_surge": surge,
        "catcher_margin_volume": spec.margin * surge,
        "catcher_normal_volume": normal,
        "catcher_drain_rate": spec.drain_rate,
        "catcher_capacity": spec.volume or volume,
    }
    figures |= rates | _quick_steps(causes, spec.drain_rate)
    if causes.history is not None:
        figures |= _add_level(dataset, causes, spec, figures["catcher_capacity"], normal)
    shortfall = _shortfall(spec, figures)
    verdict = " ".join(
        [*_verdict(spec, figures, cause, *table), *(f"{line.capitalize()}." for line in shortfall)]
    )
    words = {"catcher_node": spec.node, "governing_cause": cause, "catcher_verdict": verdict}
    add_figures(dataset, _FIGURES, {**figures, **words})
    _add_drain_curve(dataset, causes, spec, figures)
    lines = [*_warnings(spec, causes, figures, table[2]), *shortfall]
    add_warnings(dataset, [*causes.warnings, *(f"slug catcher at {spec.node!r}: {line}" for line in lines)])


def _drained(causes: Causes, dataset: xr.Dataset) -> float:
    """The m3 that the lines to the catcher lose over the run. It arrives only once."""
    feeding = causes.view.feeding(causes.node)
    names = [link.name for link in causes.view.mesh.links if feeding[link.cells].any()]
    first, last = dataset["liquid_inventory"].isel(time=[0, -1]).sel(link=names).values.sum(axis=1)
    return max(float(first - last), 0.0)


def _rates(causes: Causes, dataset: xr.Dataset) -> dict[str, float]:
    stream, history = causes.view.arriving(causes.node), causes.history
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


def _quick_steps(causes: Causes, drain_rate: float) -> dict[str, float]:
    """The working of the quick methods, for the worst ramp-up and the worst pig."""
    found: dict[str, float] = {}
    if causes.ramps:
        _, ramp = causes.worst_ramp(drain_rate)
        found |= {"cunliffe_excess": ramp.excess, "cunliffe_time": ramp.residence_time}
    if causes.sweeps:
        _, sweep, eaton = causes.worst_pig(drain_rate)
        found |= {
            "pigging_inventory": sweep.inventory,
            "pigging_inventory_eaton": eaton.inventory,
            "pigging_surge_eaton": eaton.pulse().surge(drain_rate),
            "pigging_transit": sweep.transit,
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
        "time", held, "m3", "liquid in the catcher, normal hold-up included"
    )
    level = held / capacity if capacity > 0.0 else np.zeros(len(held))
    dataset["catcher_level"] = described("time", level, "1", "liquid in the catcher over its capacity")
    return {"catcher_overflow_time": filling.overflow_time, "catcher_overflow_volume": filling.spilled}


def _add_drain_curve(
    dataset: xr.Dataset, causes: Causes, spec: SlugCatcher, figures: dict[str, float]
) -> None:
    mean = max(figures["catcher_mean_inflow"], 0.0)
    rates = np.linspace(min(mean, spec.drain_rate), max(4.0 * mean, 2.0 * spec.drain_rate), CURVE_POINTS)
    rates = np.unique(np.append(rates, spec.drain_rate))
    surges = np.array([governing(causes.design(rate))[1] for rate in rates])
    volumes = (1.0 + spec.margin) * surges + figures["catcher_normal_volume"]
    dim = "tried_drain_rate"
    dataset.coords[dim] = described(dim, rates, "m3 s-1", "drain rate of the trade-off curve")
    dataset["surge_by_drain_rate"] = described(dim, surges, "m3", "design surge at each drain rate")
    dataset["volume_by_drain_rate"] = described(dim, volumes, "m3", "catcher volume at each drain rate")


def _verdict(
    spec: SlugCatcher,
    figures: dict[str, float],
    cause: str,
    simulated: dict[str, float],
    estimates: dict[str, float],
    design: dict[str, float],
) -> Iterator[str]:
    surge = figures["design_surge"]
    if cause in _WORDS:
        method = "a quick method" if isnan(simulated[cause]) else "the transient"
        yield f"The largest surge is from {_WORDS[cause]}, by {method}."
    else:
        yield "No cause that is counted brings liquid faster than it drains."
    yield f"The volume is that surge, a margin of {spec.margin:.0%} and the normal hold-up."
    if left_out := [cause for cause in CAUSES if isnan(design[cause])]:
        larger = [_WORDS[cause] for cause in left_out if estimates[cause] > surge]
        more = f"; the quick method gives more for {' and '.join(larger)}" if larger else ""
        yield f"Not counted: {', '.join(_WORDS[cause] for cause in left_out)}{more}."


def _shortfall(spec: SlugCatcher, figures: dict[str, float]) -> list[str]:
    """How an existing catcher falls short, if it does."""
    if spec.volume is None or spec.volume >= figures["slug_catcher_volume"]:
        return []
    if not isnan(when := figures.get("catcher_overflow_time", np.nan)):
        spilled = figures["catcher_overflow_volume"]
        return [f"the existing catcher overflows at {when:.0f} s, by {spilled:.3g} m3 in all"]
    if spec.volume < figures["design_surge"] + figures["catcher_normal_volume"]:
        return ["the existing catcher would overflow in the surge that the quick method gives"]
    return ["the existing catcher holds the surge, but with less than the design margin"]


def _warnings(
    spec: SlugCatcher, causes: Causes, figures: dict[str, float], design: dict[str, float]
) -> Iterator[str]:
    mean, history = figures["catcher_mean_inflow"], causes.history
    if spec.drain_rate < mean * (1.0 - 1.0e-6):
        yield (
            f"the drain rate, {spec.drain_rate * HOUR:.4g} m3/h, is below the mean inflow, "
            f"{mean * HOUR:.4g} m3/h, so no volume is enough for long. Raise drain_rate"
        )
    if history is not None:
        held = held_volume(history.time, history.liquid, spec.drain_rate)
        if held[-1] > held[-2] and held[-1] > 1.0e-6 * figures["catcher_normal_volume"]:
            yield "it is still filling when the run ends, so the surge may be larger. Lengthen the duration"
    for cause in spec.causes or ():
        if isnan(design[cause]):
            yield f"{_WORDS[cause]} is not counted: it has no quick estimate here. Add it to the transient"
