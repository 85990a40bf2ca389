"""From a `sweep` key to the list of runs that it asks for."""

import json
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from sim.case.readers.spreadsheet.cases import read_cases
from sim.case.schema.amounts import as_amount, in_one_unit, in_si, written
from sim.case.schema.measures import is_difference
from sim.case.schema.studies.distributions import Choice
from sim.case.schema.studies.sweep import LABEL, CasesFile, Range, Sweep
from sim.errors import CaseError
from sim.network.load import Case

Changes = dict[str, Any]

# A value may suit only some of its companions, so it is refused after this many have been tried.
_COMPANIONS = 20
# Samples stay clear of the probabilities 0 and 1, at which a normal distribution is infinite.
_EDGE = 1e-9


class Axis(NamedTuple):
    """A swept dimension, and the changes at each of its steps. Only a table's steps have `labels`."""

    name: str
    steps: list[Changes]
    labels: list[str] | None = None

    @property
    def paths(self) -> list[str]:
        return list(dict.fromkeys(path for step in self.steps for path in step))


@dataclass(frozen=True)
class Plan:
    """`runs` holds each distinct set of changes once. `cases`, `base` and `tornado` point into it."""

    case: Case  # with any table of cases written in
    spec: Sweep
    axes: list[Axis]
    runs: list[Changes]
    cases: np.ndarray  # shaped by the axes
    base: int | None
    tornado: list[int]


def make_plan(case: Case) -> Plan:
    """Raises CaseError for a path or a value that no case can take."""
    case, spec = _with_table_read(case)
    axes = list(_axes(spec))
    _check_distinct(case, axes)
    _check_values(case, spec, axes)
    numbers: dict[str, int] = {}
    runs: list[Changes] = []

    def number(changes: Changes) -> int:
        found = numbers.setdefault(json.dumps(changes), len(runs))
        if found == len(runs):
            runs.append(changes)
        return found

    cases = [number(_joined(steps)) for steps in product(*(axis.steps for axis in axes))]
    base = number({}) if spec.tornado else None
    tornado = [number(changes) for changes in _one_at_a_time(spec, axes)] if spec.tornado else []
    return Plan(case, spec, axes, runs, np.reshape(cases, [len(axis.steps) for axis in axes]), base, tornado)


def latin_hypercube(count: int, seed: int, path: str) -> list[float]:
    """One probability from each of `count` equal strata, shuffled (McKay, Beckman and Conover, 1979).

    Each input has a stream of its own, so adding one leaves the others' samples as they were. Python
    promises the same `random()` for a seed in every version; numpy and `shuffle` do not.
    """
    draw = random.Random(f"{seed} {path}").random
    strata = sorted(range(count), key=lambda _: draw())
    return [(stratum + min(max(draw(), _EDGE), 1.0 - _EDGE)) / count for stratum in strata]


def _with_table_read(case: Case) -> tuple[Case, Sweep]:
    spec = case.scenario.sweep
    if spec is None:
        raise CaseError(f"{case.source}: there is no sweep key; add one with grid, cases or distributions")
    if not isinstance(spec.cases, CasesFile):
        return case, spec
    try:
        rows = read_cases(spec.cases)
    except CaseError as fault:
        raise CaseError(f"{case.source}: sweep.cases: {fault}") from None
    return _with_table_read(case.replace({"sweep.cases": rows}))


def _axes(spec: Sweep) -> Iterator[Axis]:
    if spec.cases:
        labels = [str(row.get(LABEL, place)) for place, row in enumerate(spec.cases, 1)]
        yield Axis("case", [{path: row[path] for path in row if path != LABEL} for row in spec.cases], labels)
    for path, values in spec.grid.items():
        if isinstance(values, Range):
            (first, last), unit = in_one_unit(values.from_, values.to, difference=is_difference(path))
            values = [
                written(si, unit, difference=is_difference(path))
                for si in np.linspace(first, last, values.count)
            ]
        yield Axis(variable_name(path), [{path: value} for value in values])
    if spec.samples:
        columns = [
            [distribution.at(share) for share in latin_hypercube(spec.samples, spec.seed, path)]
            for path, distribution in spec.distributions.items()
        ]
        yield Axis(
            "sample", [dict(zip(spec.distributions, row, strict=True)) for row in zip(*columns, strict=True)]
        )


def variable_name(path: str) -> str:
    """netCDF allows no slash in a name, and a well's name may hold one."""
    return path.replace("/", "_")


def _joined(steps: Sequence[Changes]) -> Changes:
    """A path inside another is applied after it, so that the outer one does not wipe it out."""
    changes = {path: value for step in steps for path, value in step.items()}
    return {path: changes[path] for path in sorted(changes, key=lambda path: path.count("."))}


def _check_distinct(case: Case, axes: list[Axis]) -> None:
    paths = [path for axis in axes for path in axis.paths]
    if twice := _repeated(paths):
        raise CaseError(f"{case.source}: sweep: {twice} is varied in two ways; keep one")
    if twice := _repeated(axes[0].labels or []):
        raise CaseError(f"{case.source}: sweep.cases: two cases are named {twice!r}; give each its own name")
    if not axes[0].paths:
        raise CaseError(f"{case.source}: sweep.cases: no case changes anything; give paths and values")


def _repeated(names: list[str]) -> str | None:
    first: dict[str, int] = {}
    return next((name for place, name in enumerate(names) if first.setdefault(name, place) != place), None)


def _check_values(case: Case, spec: Sweep, axes: list[Axis]) -> None:
    """A typing error stops the sweep now. A combination that does not load is only a failed case."""
    bare = case.replace({"sweep": None})
    middle = {path: distribution.at(0.5) for path, distribution in spec.distributions.items()}
    typed = [axis.steps for axis in axes if axis.name != "sample"] + [[middle]]
    checked = [(place, step) for place, steps in enumerate(typed) for step in steps if step]
    checked += [(len(typed) - 1, middle | step) for step in _other_spellings(spec)]
    # A range is written in the unit of its first end, which leaves that of the last unchecked.
    for place, (path, values) in enumerate(spec.grid.items(), 1 if spec.cases else 0):
        if isinstance(values, Range):
            checked.append((place, {path: values.to}))
    for place, step in checked:
        faults = []
        for steps in islice(product(*typed[:place], [step], *typed[place + 1 :]), _COMPANIONS):
            try:
                bare.replace(_joined(steps))
                break
            except CaseError as fault:
                faults.append(f"the case with {describe(_joined(steps))} is refused: {fault}")
        else:
            raise CaseError(f"{case.source}: sweep: {faults[0]}")


def _other_spellings(spec: Sweep) -> Iterator[Changes]:
    """Each choice; and each median in every unit of its distribution, which finds a bar typed for bara."""
    for path, distribution in spec.distributions.items():
        if isinstance(distribution, Choice):
            yield from ({path: value} for value in distribution.values)
        else:
            (median,), _ = in_one_unit(distribution.at(0.5))
            units = dict.fromkeys(in_one_unit(level)[1] for level in distribution.levels)
            yield from ({path: written(median, unit)} for unit in units)


def _one_at_a_time(spec: Sweep, axes: list[Axis]) -> Iterator[Changes]:
    """Each input at its low and its high value, or at every value if they have no order."""
    for axis in axes:
        for path in axis.paths:
            distribution = spec.distributions.get(path)
            if distribution is not None and not isinstance(distribution, Choice):
                yield from ({path: distribution.at(share)} for share in (0.1, 0.9))
                continue
            given = (
                distribution.values if distribution else [step[path] for step in axis.steps if path in step]
            )
            if all(map(as_amount, given)):
                given = [extreme(given, key=partial(_size, path)) for extreme in (min, max)]
            yield from ({path: value} for value in {json.dumps(value): value for value in given}.values())


def _size(path: str, value: Any) -> float:
    return in_si(*(as_amount(value) or (0.0, "")), difference=is_difference(path))


def as_text(value: Any, digits: int = 12) -> str:
    if amount := as_amount(value):
        return f"{amount[0]:.{digits}g} {amount[1]}".strip()
    return value if isinstance(value, str) else json.dumps(value)


def describe(changes: Changes) -> str:
    return ", ".join(f"{path} = {as_text(value, 6)}" for path, value in changes.items()) or "no change"
