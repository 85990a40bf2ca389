"""How far each headline figure moves on another mesh.

The scheme is of first order, so a figure's error is about its change from a mesh of cells twice as long,
and about twice its change to one of cells half as long (Richardson).
"""

from typing import NamedTuple

import numpy as np
import xarray as xr

from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.results.adding import add_variables
from sim.results.variables import described
from sim.studies.risers.cycles import STILL

SENSITIVE = 0.1
MARGIN = "min_hydrate_margin"
# Each figure, and the size below which it is noise.
_FIGURES = {
    "surge_volume": 1.0e-6,
    "slug_catcher_volume": 1.0e-6,
    "catcher_liquid_rate": 1.0e-12,
    "catcher_gas_rate": 1.0e-12,
    "slug_period": 0.0,
    "slug_pressure_swing": 100.0,
    "pig_arrival": 0.0,
    "pig_swept_volume": 1.0e-6,
    "design_liquid_outflow": 1.0e-9,
    "design_gas_outflow": 1.0e-9,
    "node_peak_pressure": 0.0,
    "max_sustained_erosional_ratio": 1.0e-6,
    MARGIN: 0.0,
    "time_to_hydrate": 0.0,
    "peak_liquid_outflow": 1.0e-9,
    "liquid_inventory": 1.0e-6,
}


class Remesh(NamedTuple):
    """A mesh to compare with, and the words for it."""

    refinement: float
    name: str
    suffix: str
    code: str  # of its warning


FINER = Remesh(2, "doubled mesh", "mesh_change", "moves_on_finer_mesh")
COARSER = Remesh(0.5, "coarser mesh", "coarse_mesh_change", "moves_on_coarser_mesh")


def compare_meshes(dataset: xr.Dataset, fine: xr.Dataset, remesh: Remesh = FINER) -> None:
    """Add each figure's change: the other mesh's figure less this one's, over the larger of the two.

    A hydrate margin passes through zero, so its change is in kelvins.
    """
    moved: list[Diagnostic] = []
    changes = {}
    for name, noise in _FIGURES.items():
        if name not in dataset:
            continue
        first, second = _figure(dataset, name), _figure(fine, name)
        size, step = np.maximum(np.abs(first), np.abs(second)), second - first
        change = (
            step if name == MARGIN else np.divide(step, size, out=np.zeros(size.shape), where=size > noise)
        )
        kind, what = (
            ("temperature_difference", "change") if name == MARGIN else ("percent", "relative change")
        )
        about = f"{what} on the {remesh.name} of: {dataset.variables[name].attrs['long_name']}"
        dims = tuple(str(dim) for dim in dataset.variables[name].dims if dim != "time")
        changes[f"{name}_{remesh.suffix}"] = described(dims, change, kind, about)
        notable = (size > noise) & (np.abs(step) > SENSITIVE * np.fmax(size, _scale(dataset, name)))
        if notable.any() and not (name == "slug_catcher_volume" and moved):  # its surge is named already
            worst = int(np.argmax(np.abs(change) * notable))
            of = Diagnostic("of", name=dataset[dims[0]].values[worst]) if dims and size.size > 1 else None
            code = "temperature_change" if name == MARGIN else "relative_change"
            moved.append(Diagnostic(code, variable=name, of=of, change=change.flat[worst]))
    add_variables(dataset, changes)
    if moved:
        add_warnings(dataset, [Diagnostic(remesh.code, changes=moved)])


def _figure(dataset: xr.Dataset, name: str) -> np.ndarray:
    """A figure at the end of the run. What has not happened by then counts as happening then."""
    variable, end = dataset.variables[name], float(dataset.variables["time"].values[-1])
    values = (variable[-1] if "time" in variable.dims else variable).values
    if name == "time_to_hydrate":
        return np.nan_to_num(values, nan=max(end - float(dataset["shut_in_time"]), 0.0))
    return np.nan_to_num(values, nan=end if name == "pig_arrival" else 0.0)


def _scale(dataset: xr.Dataset, name: str) -> np.ndarray | float:
    """The least size that a figure's change is judged against, so that a trifle raises no warning."""
    held = dataset.variables
    if name in ("peak_liquid_outflow", "liquid_inventory"):
        # A bare peak sharpens without end as cells shrink, and a slugging line's inventory is of the moment.
        return np.inf
    if name in ("catcher_liquid_rate", "catcher_gas_rate"):
        return np.inf  # the links into the catcher are warned of instead
    if name in ("surge_volume", "slug_catcher_volume"):
        return float(held["catcher_mean_inflow"].values * held["averaging_time"].values)
    if name == "slug_pressure_swing" and "riser_head" in held:
        return held["riser_head"].values * STILL / SENSITIVE
    if name in ("design_liquid_outflow", "design_gas_outflow"):
        # Equipment is rated on what reaches a separator, and a trace of one phase rates nothing.
        separators = held["node"].values[held["node_type"].values == "separator"]
        whole = held["design_liquid_outflow"].values + held["design_gas_outflow"].values
        return np.where(np.isin(held["link_to"].values, separators), 0.01 * np.nanmax(whole), np.inf)
    if name == "time_to_hydrate":
        return 0.1 * float(held["time"].values[-1])
    return {"max_sustained_erosional_ratio": 1.0, MARGIN: 10.0}.get(name, 0.0)
