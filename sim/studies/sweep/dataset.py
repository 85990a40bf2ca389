"""A sweep's result: the runs laid out on the swept dimensions, with percentiles and the tornado."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr

from sim.case.schema.amounts import as_amount, in_si, si_unit
from sim.case.schema.measures import is_difference, kind_at
from sim.diagnostics.record import Diagnostic, coded
from sim.diagnostics.stored import add_warnings, as_json
from sim.results.layout import global_attributes
from sim.results.variables import declared, derived, described
from sim.studies.sweep.outcome import AT_THE_END, Outcome
from sim.studies.sweep.percentiles import LEVELS, percentiles
from sim.studies.sweep.plan import Axis, Plan, as_text, describe, variable_name
from sim.studies.sweep.stack import stack

# The figures of a sweep that names none: those of these that its runs have, in this order.
_HEADLINE = (
    "slug_catcher_volume",
    "surge_volume",
    "pig_swept_volume",
    "pig_arrival",
    "slug_period",
    "slug_pressure_swing",
    "link_peak_pressure",
    "link_lowest_temperature",
    "operating_oil_rate",
    "oil_rate",
    "node_pressure",
    "node_temperature",
    "liquid_inventory",
    "boe_number",
    "max_erosional_ratio",
    "min_hydrate_margin",
)


def sweep_dataset(plan: Plan, outcomes: Sequence[Outcome]) -> xr.Dataset:
    runs = stack(outcomes)
    failures = np.array([outcome.failure for outcome in outcomes], object)
    warned = np.array(["\n".join(outcome.warnings) for outcome in outcomes], object)
    runs["failure"] = described("run", failures, "text", "why the case has no answer; blank if it has one")
    runs["failed"] = described(
        "run", (failures != "").astype(np.int8), "number", "1 if the case has no answer"
    )
    runs["case_warnings"] = described("run", warned, "text", "the case's warnings, one to a line")
    records = np.array([as_json(outcome.warnings) for outcome in outcomes], object)
    runs["case_coded_warnings"] = described(
        "run", records, "json", "those warnings' codes, places and values"
    )
    swept = [axis.name for axis in plan.axes]
    dataset = runs.isel(run=xr.Variable(swept, plan.cases))
    dataset = dataset.assign_coords({name: made for axis in plan.axes for name, made in _coordinates(axis)})
    figures = plan.spec.figures or [name for name in _HEADLINE if name in runs and _is_telling(runs[name])]
    over = ["sample"] if "sample" in swept else swept
    about = "chance, in percent, that a figure is no higher; P90 is the high value"
    added: dict[str, Any] = {"percentile": described("percentile", list(LEVELS), "percentile", about)}
    for name in figures:
        added |= percentiles(dataset.variables[name], dataset.variables["failed"] > 0, over, name)
    dataset = dataset.assign(added)
    dataset.attrs = global_attributes(plan.case.source, plan.case._json) | {
        "complete": 1,
        "sweep_figures": " ".join(figures),
        "cases": plan.cases.size,
        "failed_cases": int(dataset.failed.sum()),
    }
    add_warnings(dataset, [*_gaps(dataset, figures), *_case_warnings(plan, outcomes)])
    return dataset if plan.base is None else _with_tornado(dataset, plan, runs, figures)


def _is_telling(figure: xr.DataArray) -> bool:
    """A transient's last state may be any moment of a slug's cycle, so it is a figure only if asked for."""
    return bool(figure.notnull().any()) and AT_THE_END not in figure.attrs


def _coordinates(axis: Axis) -> Iterator[tuple[str, Any]]:
    if axis.labels is not None:
        yield (
            axis.name,
            described(axis.name, np.array(axis.labels, object), "text", "name of the table's row"),
        )
    elif axis.name == "sample":
        yield axis.name, described(axis.name, np.arange(len(axis.steps)), "number", "number of the sample")
    for path in axis.paths:
        amounts = {place: as_amount(step[path]) for place, step in enumerate(axis.steps) if path in step}
        units = [amount[1] for amount in amounts.values() if amount]
        attrs = declared("text", path)
        if len(units) == len(amounts) and len(set(map(si_unit, units))) == 1:
            kind, difference = kind_at(path) if units[0] else "number", is_difference(path)
            values: Any = [
                in_si(*amount, difference=difference) if (amount := amounts.get(place)) else np.nan
                for place in range(len(axis.steps))
            ]
            attrs |= {"quantity": kind, "units": si_unit(units[0]), "typed_units": units[0]}
        else:
            values = np.array([as_text(step[path]) if path in step else "" for step in axis.steps], object)
        yield variable_name(path), (axis.name, values, attrs)


def _with_tornado(dataset: xr.Dataset, plan: Plan, runs: xr.Dataset, figures: Sequence[str]) -> xr.Dataset:
    changes = [next(iter(plan.runs[run].items())) for run in plan.tornado]
    failures = runs.failure.values[plan.tornado]
    added = {
        "tornado_failure": described("tornado", failures, "text", "why the run has no answer, if it has none")
    }
    for name in figures:
        figure = runs.variables[name]
        own, meaning = tuple(map(str, figure.dims[1:])), figure.attrs["long_name"]
        added[f"{name}_base"] = derived(own, figure.values[plan.base], figure.attrs, f"as written: {meaning}")
        added[f"{name}_tornado"] = derived(
            ("tornado", *own), figure.values[plan.tornado], figure.attrs, f"with one input changed: {meaning}"
        )
    keys = np.array([path for path, _ in changes], object)
    values = np.array([as_text(value, 4) for _, value in changes], object)
    dataset = dataset.assign(added).assign_coords(
        tornado_key=described("tornado", keys, "text", "the input that is changed"),
        tornado_value=described("tornado", values, "text", "the value that it is given"),
    )
    dataset.attrs["base_failure"] = runs.failure.values[plan.base]
    lacking = [run for run in (plan.base, *plan.tornado) if run is not None and runs.failure.values[run]]
    add_warnings(
        dataset,
        (
            Diagnostic("tornado_has_gap", change=describe(plan.runs[n]), reason=coded(runs.failure.values[n]))
            for n in lacking
        ),
    )
    return dataset


def _gaps(dataset: xr.Dataset, figures: Sequence[str]) -> Iterator[Diagnostic]:
    """Say what the percentiles leave out."""
    swept, total, failed = dataset.failed.dims, dataset.attrs["cases"], dataset.attrs["failed_cases"]
    if failed:
        yield Diagnostic("cases_failed", count=failed, total=total)
    for name in figures:
        counts = dataset[name].count(swept).values
        if (some := counts[(counts > 0) & (counts < total - failed)]).size:
            yield Diagnostic("figure_has_gaps", variable=name, count=some.min(), total=total - failed)


def _case_warnings(plan: Plan, outcomes: Sequence[Outcome]) -> Iterator[Diagnostic]:
    """Warnings that differ only in numbers and names are given once, as one case words them."""
    counts: Counter[Hashable] = Counter()
    first: dict[Hashable, Diagnostic] = {}
    for run in plan.cases.flat:
        kinds = {line.kind: line for line in outcomes[run].warnings}
        counts.update(kinds.keys())
        first |= {kind: line for kind, line in kinds.items() if kind not in first}
    for kind, count in counts.most_common():
        yield Diagnostic("in_some_cases", count=count, total=plan.cases.size, example=first[kind])
