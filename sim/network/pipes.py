"""Completes each pipe: its path, the defaults that it takes, and the checks that need both."""

from collections.abc import Callable
from typing import Any

import numpy as np

from sim.case import geometry
from sim.case.geometry import Geometry
from sim.case.problems import Key, Problems
from sim.case.schema.pipes import Pipe, PipeOptions, ProfileFile, Section, Station, SurveyFile
from sim.diagnostics.record import Diagnostic

# Reads a table file, or recalls it: (the key that names it, its spec) -> its two columns, or None if faulty.
TableReader = Callable[..., tuple[np.ndarray, np.ndarray] | None]

_SECTIONS_TOLERANCE = 1e-3
# A pipe that describes its own heat loss with one of these keys does not take the others from the defaults.
_REPLACES = {"wall": ("u_value",), "burial": ("u_value",), "u_value": ("burial",)}


def path_of(pipe: Pipe, key: Key, read: TableReader, problems: Problems) -> Geometry | None:
    """The pipe's path, or None if it is faulty. A survey's runs from the surface down."""
    key = (*key, "rise" if pipe.length else "profile" if pipe.profile else "survey")
    given = pipe.profile or pipe.survey
    from_file = isinstance(given, ProfileFile | SurveyFile)
    rows: Any = given
    if from_file:
        if (columns := read(key, given)) is None:
            return None
        rows = np.column_stack(columns) if pipe.profile else tuple(map(Station, *columns))
    try:
        if pipe.length is not None and pipe.rise is not None:
            return geometry.straight(pipe.length, pipe.rise)
        return geometry.from_profile(*np.array(rows).T) if pipe.profile else geometry.from_survey(rows)
    except ValueError as fault:
        problems.add((*key, fault.index) if isinstance(fault, geometry.BadPoint) else key, str(fault))
        return None


def with_defaults(pipe: Pipe, defaults: PipeOptions) -> Pipe:
    own = pipe.model_fields_set
    replaced = {other for name in own if getattr(pipe, name) is not None for other in _REPLACES.get(name, ())}
    taken = {name: getattr(defaults, name) for name in defaults.model_fields_set - own - replaced}
    if pipe.sections:
        taken["diameter"] = pipe.sections[0].diameter
    return pipe.model_copy(update=taken)


def check_options(pipe: Pipe, own: set[str], key: Key, problems: Problems) -> None:
    """Check a pipe that has taken its defaults. `own` holds the keys that it gave itself."""
    narrowest = min((section.diameter for section in pipe.sections), default=pipe.diameter)
    if not narrowest:
        problems.add(key, "'diameter' is missing")
    elif pipe.roughness > narrowest / 4:
        problems.add(
            (*key, "roughness"), f"{pipe.roughness:g} m is over a quarter of the bore; check the unit"
        )
    if pipe.payne and not pipe.method.startswith("beggs_brill") and "payne" in own:
        problems.warn(key, unused_payne(pipe.method))
    loses_heat = pipe.u_value != 0 and bool(pipe.u_value or pipe.wall or pipe.burial)
    if pipe.thermal == "isothermal":
        if loses_heat and (unused := sorted(own & {"u_value", "wall", "burial"})):
            problems.warn(key, Diagnostic("unused_when_isothermal", unused=" and ".join(unused)))
    elif loses_heat and pipe.ambient is None:
        problems.add(key, "a pipe that loses heat needs ambient, such as 4 degC; give it here or in defaults")
    elif pipe.u_value is None and not loses_heat:
        problems.warn(key, Diagnostic("no_heat_loss"))
    if pipe.gas_lift and pipe.type == "flowline":
        problems.add((*key, "gas_lift"), "gas lift goes into a well or a riser, not a flowline")


def unused_payne(method: str) -> str:
    return Diagnostic("payne_unused", method=method)


def fitted_to(pipe: Pipe, length: float, key: Key, problems: Problems) -> Pipe:
    """The pipe with its sections ending exactly at its end, once all that lies along it is known to fit."""
    beyond = f"is beyond the end of the pipe, which is {length:g} m long"
    if pipe.gas_lift and (pipe.gas_lift.depth or 0) > length * (1 + 1e-9):
        problems.add((*key, "gas_lift", "depth"), beyond)
    for index, fitting in enumerate(pipe.fittings):
        if (fitting.at or 0) > length * (1 + 1e-9):
            problems.add((*key, "fittings", index, "at"), beyond)
    if not pipe.sections:
        return pipe
    total = sum(section.length for section in pipe.sections)
    if abs(total - length) > _SECTIONS_TOLERANCE * length:
        problems.add(
            (*key, "sections"), f"their lengths add up to {total:g} m, but the pipe is {length:g} m long"
        )
    sections = tuple(Section(section.length * length / total, section.diameter) for section in pipe.sections)
    return pipe.model_copy(update={"sections": sections})
