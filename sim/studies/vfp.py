"""Lift tables: a well's bottom-hole pressure over five axes, and their text as Eclipse's VFPPROD keyword."""

import os
import textwrap
from collections.abc import Hashable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from sim._files import replacing
from sim._version import __version__
from sim.case.paths import upstream_of, well_path
from sim.case.schema.studies.vfp import GAS_KEYS, RATE_KEYS, WATER_KEYS, Vfp
from sim.diagnostics.record import Diagnostic, coded
from sim.diagnostics.stored import add_warnings
from sim.errors import CaseError, SolverError
from sim.network.load import Case, load
from sim.network.mesh.build import Mesh, build_mesh
from sim.results.layout import global_attributes
from sim.results.variables import described
from sim.studies.study import Progress, quiet
from sim.studies.variations import (
    as_separator,
    as_source,
    part_of,
    recombined,
    try_solve,
    volumes_of,
    with_lift,
    with_nodes,
)
from sim.units.convert import from_si

NO_FLOW = 1.0e10  # what the format holds where the well cannot pass the rate
GAS, OIL, WATER = np.eye(3)
LIQUID = OIL + WATER


class Axis(NamedTuple):
    """An axis's name and units in the format; for a rate or a ratio, the standard volumes that it is of."""

    keyword: str
    kind: str
    metric: str
    field: str
    of: np.ndarray | None = None
    per: np.ndarray | None = None


AXES = {
    "liquid_rate": Axis("LIQ", "standard_liquid_rate", "Sm3/d", "stb/d", LIQUID),
    "oil_rate": Axis("OIL", "standard_liquid_rate", "Sm3/d", "stb/d", OIL),
    "gas_rate": Axis("GAS", "standard_gas_rate", "Sm3/d", "Mscf/d", GAS),
    "wellhead_pressure": Axis("THP", "pressure", "bara", "psia"),
    "water_cut": Axis("WCT", "percent", "Sm3/Sm3", "stb/stb", WATER, LIQUID),
    "water_oil_ratio": Axis("WOR", "liquid_ratio", "Sm3/Sm3", "stb/stb", WATER, OIL),
    "water_gas_ratio": Axis("WGR", "liquid_gas_ratio", "Sm3/Sm3", "stb/Mscf", WATER, GAS),
    "gas_oil_ratio": Axis("GOR", "gas_ratio", "Sm3/Sm3", "Mscf/stb", GAS, OIL),
    "gas_liquid_ratio": Axis("GLR", "gas_ratio", "Sm3/Sm3", "Mscf/stb", GAS, LIQUID),
    "oil_gas_ratio": Axis("OGR", "liquid_gas_ratio", "Sm3/Sm3", "stb/Mscf", OIL, GAS),
    "lift_gas_rate": Axis("GRAT", "standard_gas_rate", "Sm3/d", "Mscf/d"),
}


def vfp_table(
    case: Any, *, output: str | os.PathLike[str] | None = None, progress: Progress | None = None
) -> xr.Dataset:
    """Compute the lift table that a case's `vfp` describes; `output` is a VFPPROD file to write it to.

    The result holds `bottom_hole_pressure` in SI, NaN where the well cannot pass the rate.
    """
    case = load(case)
    spec = case.scenario.vfp
    if spec is None:
        raise CaseError(f"{case.source}: add a vfp section, with node, wellhead_pressure and liquid_rate")
    try:
        table = _solved(case, spec, progress or quiet)
    except (CaseError, SolverError) as error:
        raise type(error)(f"{case.source}: {error}") from None
    if output is not None:
        with replacing(Path(output)) as draft:
            draft.write_text(_keyword(table, spec), encoding="ascii")
    return table


def _solved(case: Case, spec: Vfp, progress: Progress) -> xr.Dataset:
    graph, top = case.graph, str(spec.top(case.graph))
    lifted = well_path(graph, spec.node, top).lifted
    graphs = [with_lift(graph, lifted, rate) for rate in spec.lift_gas_rate if lifted] or [graph]
    meshes = [part_of(build_mesh(each), upstream_of(graph, top)) for each in graphs]
    bottom, head = meshes[0].node_index(spec.node), meshes[0].node_index(top)
    feed, axes = meshes[0].nodes[bottom], _axes(spec, meshes[0])
    _, water_key, gas_key, _, rate_key = axes
    pressures = np.full([len(values) for values in axes.values()], np.nan)
    warnings: dict[Hashable, str] = {}
    for done, index in enumerate(np.ndindex(pressures.shape)):
        progress("lift table", done / pressures.size)
        wellhead, water, gas, _, rate = (values[at] for values, at in zip(axes.values(), index, strict=True))
        volumes = _standard_rates({water_key: water, gas_key: gas, rate_key: rate})
        mixed = recombined(feed, *volumes) if spec.given(WATER_KEYS + GAS_KEYS) else feed
        mesh = meshes[index[3]]
        source = as_source(mixed, volumes.sum() / volumes_of(mixed).sum())
        if state := try_solve(
            with_nodes(mesh, {bottom: source, head: as_separator(mesh.nodes[head], wellhead)})
        ):
            pressures[index] = state.nodes["pressure"][bottom]
            warnings |= {coded(line).kind: line for line in state.warnings}
    if np.isnan(pressures).all():
        raise SolverError(
            f"the well from {spec.node!r} can pass none of the rates under vfp; check their units"
        )
    table = xr.Dataset(
        {
            "bottom_hole_pressure": described(
                tuple(axes), pressures, "pressure", "absolute pressure at the datum"
            ),
            "datum_depth": described((), spec.datum_depth or -feed.elevation, "length", "depth of the datum"),
        },
        {key: described(key, np.array(axes[key]), AXES[key].kind, key.replace("_", " ")) for key in axes},
        global_attributes(case.source, case._json),
    )
    add_warnings(
        table, [*case.warnings, *meshes[0].warnings, *warnings.values(), *_table_warnings(pressures)]
    )
    return table


def _axes(spec: Vfp, mesh: Mesh) -> dict[str, tuple[float, ...]]:
    """The five axes in the order of the format's indices, with the rate last."""
    (rate,) = spec.given(RATE_KEYS)
    usual = ("water_gas_ratio", "oil_gas_ratio") if rate == "gas_rate" else ("water_cut", "gas_oil_ratio")
    own = volumes_of(mesh.nodes[mesh.node_index(spec.node)])
    axes = {"wellhead_pressure": spec.wellhead_pressure}
    for keys, default in zip((WATER_KEYS, GAS_KEYS), usual, strict=True):
        key = next(iter(spec.given(keys)), default)
        if not getattr(spec, key) and own @ AXES[key].per == 0.0:
            raise CaseError(
                f"vfp: the fluid of {spec.node} has no {key} of its own; give one of {', '.join(keys)}"
            )
        axes[key] = getattr(spec, key) or (float(own @ AXES[key].of / (own @ AXES[key].per)),)
    own_lift = sum(node.supply * volumes_of(node)[0] for node in mesh.nodes if node.kind == "gas_lift")
    return axes | {"lift_gas_rate": spec.lift_gas_rate or (float(own_lift),), rate: getattr(spec, rate)}


def _standard_rates(values: dict[str, float]) -> np.ndarray:
    """The gas, oil and water rates that one rate and two ratios fix."""
    rows, right = [], []
    for key, value in values.items():
        of, per = AXES[key].of, AXES[key].per
        rows.append(of if per is None else of - value * per)
        right.append(value if per is None else 0.0)
    if np.linalg.det(np.array(rows)) == 0.0:
        ratios = " and ".join(f"{key} {value:g}" for key, value in values.items() if key not in RATE_KEYS)
        raise CaseError(f"vfp: with {ratios}, {next(reversed(values))} does not fix the flow")
    return np.maximum(np.linalg.solve(np.array(rows), right), 0.0)


def _table_warnings(pressures: np.ndarray) -> list[Diagnostic]:
    found = []
    if missing := int(np.isnan(pressures).sum()):
        found.append(Diagnostic("table_has_gaps", count=missing, total=pressures.size, filler=NO_FLOW))
    if (np.diff(pressures, axis=0) < 0.0).any():
        found.append(Diagnostic("table_not_monotonic"))
    return found


def _keyword(table: xr.Dataset, spec: Vfp) -> str:
    pressures = table["bottom_hole_pressure"]
    wellhead, water, gas, lift, rate = map(str, pressures.dims)
    length, pressure = ("m", "bara") if spec.units == "metric" else ("ft", "psia")
    kinds = " ".join(f"'{AXES[key].keyword}'" for key in (rate, water, gas, wellhead, lift))
    depth = from_si(float(table["datum_depth"]), length)
    lines = [
        f"-- Written by Slugline {__version__} for the well at node {spec.node!a}"[:120],
        "VFPPROD",
        f"-- Table number, datum depth ({length}), and what the axes and the values are",
        f"{spec.table_number} {depth:.7g} {kinds} '{spec.units.upper()}' 'BHP' /",
    ]
    for key in (rate, wellhead, water, gas, lift):
        unit = getattr(AXES[key], spec.units)
        lines += [f"-- {key} ({unit})", _record("", from_si(table[key].values, unit))]
    lines.append(f"-- The four indices, then the bottom-hole pressure ({pressure}) at each rate")
    values = np.nan_to_num(from_si(pressures.values, pressure), nan=NO_FLOW)
    for index in np.ndindex(values.shape[:-1]):
        lines.append(_record(" ".join(str(at + 1) for at in index), values[index]))
    return "\n".join(lines) + "\n"


def _record(start: str, values: np.ndarray) -> str:
    """Eclipse reads only the first 132 characters of a line."""
    words = [*start.split(), *(f"{value:.7g}" for value in values), "/"]
    return textwrap.fill(" ".join(words), 100, subsequent_indent="  ", break_on_hyphens=False)
