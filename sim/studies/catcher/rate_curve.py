"""The lines' steady inventory against rate, with the surge that a pig or a ramp-up would bring from each."""

from math import nan

import numpy as np
import xarray as xr

from sim.case.schema.studies.catcher import SlugCatcher
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.studies.catcher.cases import SurgeCases
from sim.studies.catcher.causes import largest
from sim.studies.catcher.operations import LINES
from sim.studies.catcher.rates import OperatingPoint
from sim.studies.operating import standard_rates
from sim.studies.tabulate import Meanings, add_rows

_CURVE: Meanings = {
    "tried_rate_share": ("percent", "steady rate as a share of the design rate"),
    "gas_rate_by_rate": ("standard_gas_rate", "standard gas rate of all sources and wells, at each rate"),
    "liquid_rate_by_rate": (
        "standard_liquid_rate",
        "standard liquid rate of all sources and wells, at each rate",
    ),
    "inflow_by_rate": ("volume_rate", "actual liquid rate into the catcher in steady flow, at each rate"),
    "inventory_by_rate": ("volume", "steady liquid inventory of the flowlines and risers to the catcher"),
    "inlet_pressure_by_rate": ("pressure", "highest steady pressure at the inlet of those lines"),
    "pig_transit_by_rate": ("time", "time that the first pig takes; infinite if it stands still"),
    "pig_surge_by_rate": ("volume", "quick estimate of the first pig's surge at each rate"),
    "ramp_surge_by_rate": (
        "volume",
        "quick estimate of the surge of a ramp-up from each rate to the design rate",
    ),
}


def add_rate_curve(dataset: xr.Dataset, cases: SurgeCases, spec: SlugCatcher) -> None:
    rates = cases.rates
    if not rates.mass_rate(rates.design) > 0.0:
        return
    tried = {share: rates.multiple(share) for share in (*rates.range_shares(), *spec.rates)}
    named = [point for point in rates.points if point.sustained or point is rates.lowest]
    points = {point.share: point for point in (*tried.values(), *named, rates.design) if point}
    rows = [_row(points[share], cases, spec.drain_rate) for share in sorted(points)]
    add_rows(dataset, "tried_rate_share", _CURVE, dict(enumerate(rows)))
    if failed := [share for share in sorted(tried) if tried[share] is None]:
        add_warnings(dataset, [Diagnostic("rates_unsolved", {"node": spec.node}, shares=failed)])


def _row(point: OperatingPoint, cases: SurgeCases, drain_rate: float) -> dict[str, float]:
    view = point.view
    cells = view.feeding(cases.rates.node) & np.isin(view.kind, LINES)
    inlets = view.steady.streams["inlet_pressure"][view.mesh.cells["branch"][cells]]
    gas, oil, water = standard_rates(view.steady)
    pigs = [cases.pig(pig, point) for pig in cases.pigs]
    pigs = [each for each in pigs if each.wanted] or pigs
    worst = max(pigs, key=lambda each: largest([-1.0, each.quick(drain_rate)]), default=None)
    return {
        "tried_rate_share": point.share,
        "gas_rate_by_rate": gas,
        "liquid_rate_by_rate": oil + water,
        "inflow_by_rate": view.arriving(cases.rates.node).liquid,
        "inventory_by_rate": float(view.volume[cells] @ view.holdup[cells]),
        "inlet_pressure_by_rate": largest(inlets.tolist()),
        "pig_transit_by_rate": worst.pig[1].transit if worst and worst.pig else nan,
        "pig_surge_by_rate": worst.quick(drain_rate) if worst else nan,
        "ramp_surge_by_rate": cases.to_design(point).quick(drain_rate) if point.share < 1.0 else nan,
    }
