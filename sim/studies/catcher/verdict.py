"""What is said of a catcher's size: its reason, what it leaves out, and what is wrong."""

from collections.abc import Iterator
from math import inf, isnan
from typing import Any

from sim.case.schema.studies.catcher import SlugCatcher
from sim.diagnostics.record import Diagnostic
from sim.studies.catcher.cases import HOUR, NAMES, SurgeCase
from sim.studies.catcher.causes import CAUSES, Causes, Surge, design_surge, governing
from sim.studies.catcher.surge import held_volume
from sim.studies.stages import PIGGING, RAMP_UP, RESTART

NEGLIGIBLE = 1.0e-3  # m3


def rate_words(share: float) -> str:
    return "the design rate" if share == 1.0 else f"{share:.0%} of the design rate"


def case_words(case: SurgeCase) -> str:
    """Such as "the first pig at 50% of the design rate"."""
    if isnan(case.share):
        return case.name
    return f"{case.name} {'from' if case.cause == RAMP_UP else 'at'} {rate_words(case.share)}"


def worst_pig(surges: list[Surge], *, routine: bool) -> Surge | None:
    """Of the first pigs that are counted, or of the routine ones."""
    pigs = [each for each in surges if each.case.cause == PIGGING and (each.case.interval < inf) == routine]
    return max(
        (each for each in pigs if not isnan(each.counted)), key=lambda each: each.counted, default=None
    )


def larger_left_out(surges: list[Surge]) -> list[Surge]:
    """For each cause, the worst case that is left out and that would govern if it were counted."""
    limit = design_surge(surges) + NEGLIGIBLE
    larger = sorted((each for each in surges if each.left_out and each.quick > limit), key=lambda s: s.quick)
    return list({each.case.cause: each for each in larger}.values())


def verdict(spec: SlugCatcher, causes: Causes, surges: list[Surge]) -> Iterator[str]:
    if worst := governing(surges):
        method = "the transient" if worst.by_transient else "a quick method"
        yield f"The largest surge is from {case_words(worst.case)}, by {method}."
    else:
        yield "No cause that is counted brings liquid faster than it drains."
    yield f"The volume is that surge, a margin of {spec.margin:.0%} and the normal hold-up."
    low = causes.rates.turndown.share
    yield f"It covers {'the design rate alone' if low == 1.0 else f'{low:.0%} to 100% of the design rate'}."
    if left_out := list(_left_out(causes, surges)):
        larger = " and ".join(case_words(each.case) for each in larger_left_out(surges))
        more = f"; the quick method gives more for {larger}" if larger else ""
        yield f"Not counted: {', '.join(left_out)}{more}."


def _left_out(causes: Causes, surges: list[Surge]) -> Iterator[str]:
    """Whole causes, then single cases, then whole rates."""
    absent = [c for c in CAUSES if all(isnan(each.counted) for each in surges if each.case.cause == c)]
    yield from (NAMES[cause] for cause in absent)
    cases = [each.case for each in surges if each.left_out and each.case.interval == inf]
    inside = [case for case in cases if causes.cases.in_range(case) and case.cause not in absent]
    for name in dict.fromkeys(case.name for case in inside):
        own = [case for case in inside if case.name == name]
        nowhere = all(isnan(each.counted) for each in surges if each.case.name == name)
        yield from [name] if nowhere else dict.fromkeys(map(case_words, own))
    # A restart has no quick estimate, and is worst from the rate at which the line holds most.
    low = causes.rates.turndown
    if RESTART not in absent and not causes.cases.plain(RESTART, low).shown:
        yield f"restart after a shut-in from steady flow at {rate_words(low.share)}"
    if outside := [case.share for case in cases if not causes.cases.in_range(case)]:
        yield f"sustained running at {rate_words(min(outside))}"


def shortfall(spec: SlugCatcher, figures: dict[str, float], worst: Surge | None) -> list[Diagnostic]:
    """How an existing catcher falls short, if it does."""
    if spec.volume is None or spec.volume >= figures["slug_catcher_volume"]:
        return []
    if not isnan(when := figures.get("catcher_overflow_time", float("nan"))):
        spilled = figures["catcher_overflow_volume"]
        return [Diagnostic("catcher_overflows", time=when, hours=when >= HOUR, volume=spilled)]
    if worst and spec.volume < figures["design_surge"] + figures["catcher_normal_volume"]:
        return [_about(worst.case, "catcher_would_overflow")]
    return [Diagnostic("catcher_short_of_margin")]


def _about(case: SurgeCase, code: str, **values: Any) -> Diagnostic:
    return Diagnostic(code, case=case_words(case), cause=case.cause, share=case.share, **values)


def warnings(
    spec: SlugCatcher, causes: Causes, figures: dict[str, float], surges: list[Surge]
) -> Iterator[Diagnostic]:
    yield from causes.rates.warnings
    yield from _drain_warnings(spec, causes, figures)
    for each in larger_left_out(surges):
        fixes = (
            [] if each.case.wanted else [f"add it to the transient, or name {each.case.cause} in `causes`"]
        )
        if not causes.cases.in_range(each.case):
            fixes.append("give `turndown`, the lowest rate that the line runs at for long")
        yield _about(each.case, "larger_surge_not_counted", surge=each.quick, fixes=fixes)
    yield from _ramp_warnings(spec, surges)
    stalled = [each.case for each in surges if each.case.stalled and each.left_out and each.case.wanted]
    if stalled := [case for case in stalled if case.interval == inf and case.share > 0.0]:
        yield _about(max(stalled, key=lambda case: case.share), "pig_stands_still")
    if None in causes.cases.own_ramps.values():
        yield Diagnostic("ramp_not_estimated")
    for cause in spec.causes or ():
        if all(isnan(each.counted) for each in surges if each.case.cause == cause):
            yield Diagnostic("cause_not_estimated", cause=cause, name=NAMES[cause])


def _ramp_warnings(spec: SlugCatcher, surges: list[Surge]) -> Iterator[Diagnostic]:
    """Cunliffe's method may give too little. Only the liquid that a ramp-up sheds bounds its surge."""
    estimated = [each.case for each in surges if not (isnan(each.counted) or each.case.shown)]
    shed = {case: case.ramp[1].excess for case in estimated if case.ramp}
    worst = max(shed, key=lambda case: shed[case], default=None)
    if worst and shed[worst] > (1.0 + spec.margin) * design_surge(surges) + NEGLIGIBLE:
        yield _about(worst, "ramp_may_not_fit", volume=shed[worst])


def _drain_warnings(spec: SlugCatcher, causes: Causes, figures: dict[str, float]) -> Iterator[Diagnostic]:
    history = causes.history
    for steady, inflow in ((False, figures["catcher_mean_inflow"]), (True, causes.rates.highest_inflow())):
        if spec.drain_rate < inflow * (1.0 - 1.0e-6):
            yield Diagnostic("drain_too_slow", drain_rate=spec.drain_rate, inflow=inflow, steady=steady)
            break
    if history is not None:
        held = held_volume(history.time, history.liquid, spec.drain_rate)
        if held[-1] > held[-2] and held[-1] > 1.0e-6 * figures["catcher_normal_volume"]:
            yield Diagnostic("catcher_still_filling")
