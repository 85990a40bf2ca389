"""A riser's stability map: the screen's criteria over a grid, and the boundary that transients find."""

from functools import partial
from math import isnan, nan

import numpy as np
import xarray as xr

from sim.case.schema.studies.stability import Envelope
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.errors import CaseError
from sim.network.load import Case
from sim.results.variables import described
from sim.studies.risers.criteria import screen
from sim.studies.risers.probe import MESH_SENSITIVE, Boundary, find_boundary
from sim.studies.risers.remedies import RATE_MULTIPLES
from sim.studies.risers.settings import Setting, System
from sim.studies.tabulate import Meanings, add_figures, add_rows
from sim.studies.threshold import Span

GAS_MULTIPLES = Span(1.0 / 8.0, 32.0, 1.1)
GRID_POINTS = 17
_GAS, _LIQUID = (
    (f"standard_{phase}_rate", f"standard {phase} rate fed to the riser") for phase in ("gas", "liquid")
)


class Axes:
    """The map's plane. `x` is a multiple of the case's rate, and `y` a multiple or a water cut."""

    def __init__(self, system: System, spec: Envelope) -> None:
        gas, oil, water = system.rates
        self.by_rates = spec.axes == "rates"
        if not (gas > 0.0 and oil + self.by_rates * water > 0.0):
            raise CaseError(
                f"stability.envelope: riser {system.riser.name!r} is not fed both gas and oil, so there is "
                "nothing to scale; give its feeds both, or remove `envelope`"
            )
        self.lines = sorted(spec.liquid if self.by_rates else spec.water_cuts)
        self.span = (
            GAS_MULTIPLES if self.by_rates else RATE_MULTIPLES._replace(precision=GAS_MULTIPLES.precision)
        )
        self.scales = (gas, oil + water) if self.by_rates else (oil + water, 1.0)
        self.meanings = (_GAS, _LIQUID) if self.by_rates else (_LIQUID, ("percent", "water cut"))
        self.operating = 1.0 if self.by_rates else water / (oil + water)
        self.columns = np.geomspace(self.span.lowest, self.span.highest, GRID_POINTS)
        ends = min(self.lines[0], self.operating), max(self.lines[-1], self.operating)
        self.rows = (np.geomspace if self.by_rates else np.linspace)(*ends, GRID_POINTS)

    def setting(self, y: float, x: float) -> Setting:
        return Setting(x, y) if self.by_rates else Setting(x, x, y)


def _set_up(case: Case, riser: str) -> tuple[System, Axes]:
    system = System(case, riser)
    assert system.spec.envelope is not None
    return system, Axes(system, system.spec.envelope)


def search_line(riser: str, y: float, case: Case) -> Boundary:
    """The boundary along one line of the map."""
    system, axes = _set_up(case, riser)
    # Oil with too little gas to free any is stable again, so the search starts from a gassy point.
    return find_boundary(
        system, partial(axes.setting, y), 2.0 * max(y, 1.0) if axes.by_rates else 1.0, axes.span
    )


def screen_grid(riser: str, case: Case) -> np.ndarray:
    """The Boe number, and whether the approach is separated, at each point of the grid."""
    system, axes = _set_up(case, riser)
    found = np.full((2, GRID_POINTS, GRID_POINTS), nan)
    for row, column in np.ndindex(GRID_POINTS, GRID_POINTS):
        if solved := system.solve(axes.setting(float(axes.rows[row]), float(axes.columns[column]))):
            result = screen(*solved)
            found[:, row, column] = result.boe, result.separated
    return found


def _doubts(axes: Axes, y: float, boundary: Boundary) -> list[Diagnostic]:
    line = (
        Diagnostic("at_liquid_rate", multiple=y) if axes.by_rates else Diagnostic("at_water_cut", water_cut=y)
    )
    if isnan(boundary.confirmed.passing):
        return [Diagnostic("envelope_never_stable", line=line)]
    if (moved := boundary.confirmed.passing / boundary.coarse.passing - 1.0) > MESH_SENSITIVE:
        return [Diagnostic("envelope_moves", line=line, change=moved)]
    return []


def add_envelope(dataset: xr.Dataset, axes: Axes, grid: np.ndarray, boundaries: list[Boundary]) -> None:
    (x_kind, x_name), (y_kind, y_name) = axes.meanings
    x_scale, y_scale = axes.scales
    dataset.coords["envelope_x"] = described("envelope_x", x_scale * axes.columns, x_kind, x_name)
    dataset.coords["envelope_y"] = described("envelope_y", y_scale * axes.rows, y_kind, y_name)
    plane = ("envelope_y", "envelope_x")
    dataset["envelope_boe_number"] = described(
        plane, grid[0], "number", "Boe number; NaN with no steady state"
    )
    dataset["envelope_separated"] = described(
        plane, grid[1], "number", "1 if the flow into the base is separated"
    )
    point: Meanings = {
        "envelope_operating_x": (x_kind, f"{x_name}, in the case"),
        "envelope_operating_y": (y_kind, f"{y_name}, in the case"),
    }
    add_figures(dataset, point, dict(zip(point, (x_scale, y_scale * axes.operating), strict=True)))
    on_boundary: Meanings = {
        "boundary_y": (y_kind, f"{y_name}, on the stability boundary"),
        "boundary_x": (x_kind, f"{x_name}, above which the riser is stable on both meshes"),
        "boundary_x_coarse": (x_kind, f"{x_name}, above which it is stable on the case's mesh"),
    }
    of_probe: Meanings = {
        "probe_y": (y_kind, f"{y_name}, in a transient that was tried"),
        "probe_x": (x_kind, f"{x_name}, in a transient that was tried"),
        "probe_refinement": ("number", "1 for the case's mesh, 2 for the doubled one"),
        "probe_slugs": ("number", "1 if the riser slugs, else 0"),
        "probe_swing": ("pressure_difference", "pressure swing at the base when the transient was stopped"),
    }
    lines, probes = [], []
    for y, boundary in zip(axes.lines, boundaries, strict=True):
        edges = (nan if isnan(each.failing) else x_scale * each.passing for each in boundary[:2])
        lines.append(dict(zip(on_boundary, (y_scale * y, *edges), strict=True)))
        probes += [
            dict(zip(of_probe, (y_scale * y, x_scale * x, *rest), strict=True))
            for x, *rest in boundary.probes
        ]
        add_warnings(dataset, _doubts(axes, y, boundary))
    add_rows(dataset, "boundary", on_boundary, dict(enumerate(lines)))
    add_rows(dataset, "probe", of_probe, dict(enumerate(probes)))
