"""The risk of terrain slugs at each low point of the flowlines: Boe's screen, with the hill as the riser."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr

from sim._constants import GRAVITY
from sim.studies.risers.criteria import mostly_separated, pressure_rates, two_phase
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, add_rows
from sim.studies.upstream import LEVEL, Upstream

# The gas Froude number (Wallis's j*) above which gas sweeps a hill clear, as it holds up a film in a riser.
SWEEPING_FROUDE = 1.0

_VARIABLES: Meanings = {
    "dip_link": ("text", "flowline that climbs out of the low point"),
    "dip_distance": ("length", "distance of the low point along that link"),
    "dip_elevation": ("length", "elevation of the low point"),
    "dip_climb": ("length", "height of the hill after the low point"),
    "dip_liquid": ("volume", "liquid that stands on that hill in steady flow"),
    "dip_boe_number": ("number", "Boe number of the low point; below 1 liquid can seal it"),
    "dip_risk": ("text", "risk of terrain slugs: high, moderate or low"),
}


class Dip(NamedTuple):
    """A low point. `hill` holds the cells from it to the next crest."""

    hill: np.ndarray
    height: float
    liquid: float
    boe: float
    risk: str


def screen_dips(study: Study, dataset: xr.Dataset) -> None:
    view, rows = Upstream(study.steady, study.case.scenario.screening.void), {}
    for number, dip in enumerate(dips(view)):
        cell, first = view.mesh.cells[dip.hill[0]], dip.hill[0]
        half = 0.5 * cell["length"]
        rows[number] = {
            "dip_link": view.mesh.links[view.link_of_cell[first]].name,
            "dip_distance": cell["distance"] - (half if view.steady.forward[cell["branch"]] else -half),
            "dip_elevation": cell["elevation"] - half * view.flow.sine[first],
            "dip_climb": dip.height,
            "dip_liquid": dip.liquid,
            "dip_boe_number": dip.boe,
            "dip_risk": dip.risk,
        }
    if rows:
        add_rows(dataset, "dip", _VARIABLES, rows)


def dips(view: Upstream) -> Iterator[Dip]:
    """Each place where a flowline climbs after a fall, by more than its bore: less cannot seal it."""
    rising = (
        (view.flow.sine > LEVEL) & (view.kind == "flowline") & (view.flow.vsl > 0.0) & (view.flow.vsg > 0.0)
    )
    if not rising.any() or not (view.flow.sine < -LEVEL).any():
        return
    lengths, gas, gas_before = view.mesh.cells["length"], view.gas_in(), view.gas_before()
    for branch in np.unique(view.mesh.cells["branch"][rising]).tolist():
        own = view.cells_along([branch])
        before, after = _beside(view, branch, upstream=True), _beside(view, branch, upstream=False)
        cells = np.concatenate([before, own, after])
        slope = np.sign(view.flow.sine[cells]) * (np.abs(view.flow.sine[cells]) > LEVEL)
        sloping = np.flatnonzero(slope)
        # The first cell of each run of one sense. Level pipe belongs to the run before it.
        turns = np.append(sloping[np.append(True, np.diff(slope[sloping]) != 0.0)], len(cells))
        for fall, foot, crest in zip(turns, turns[1:], turns[2:], strict=False):
            if slope[foot] < 0.0 or not len(before) <= foot < len(before) + len(own):
                continue
            hill = cells[foot:crest][rising[cells[foot:crest]]]
            if (
                len(hill)
                and (height := float(view.flow.sine[hill] @ lengths[hill])) > view.flow.diameter[hill[0]]
            ):
                trapped = gas_before[branch] + gas[own[: foot - len(before)]].sum()
                yield _screened(view, cells[fall:foot], hill, height, trapped)


def _beside(view: Upstream, branch: int, *, upstream: bool) -> np.ndarray:
    """The cells of the busiest way into a branch or out of it, as far as its first turn."""
    joined, ends = (view.entering, view.source) if upstream else (view.leaving, view.target)
    path = [branch]
    while (options := joined[ends[path[-1]]]) and (onward := view.busiest(options)) not in path:
        path.append(onward)
        sines = view.flow.sine[view.cells_along([onward])]
        if (np.abs(sines) > LEVEL).any() if upstream else (sines < -LEVEL).any():
            break
    return view.cells_along(path[:0:-1] if upstream else path[1:])


def _screened(view: Upstream, fall: np.ndarray, hill: np.ndarray, height: float, gas_volume: float) -> Dip:
    stream, flow = view.through(hill[0]), view.flow
    rates = pressure_rates(stream, gas_volume, height, float(view.volume[hill].sum()))
    boe = rates[0] / rates[1] if two_phase(stream) else np.inf
    buoyancy = GRAVITY * flow.diameter[hill[0]] * (stream.rho_l - stream.rho_g)
    swept = stream.rho_g * flow.vsg[hill[0]] ** 2 > SWEEPING_FROUDE**2 * buoyancy
    pooling = mostly_separated(view, fall) and not swept
    if pooling and boe < 1.0:
        risk = "high"
    else:
        risk = "moderate" if pooling and not view.separated[hill].all() else "low"
    return Dip(hill, height, float(view.volume[hill] @ view.holdup[hill]), boe, risk)
