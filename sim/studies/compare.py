"""The steady state by several flow methods. Their spread is a measure of the uncertainty."""

import networkx as nx
import numpy as np
import xarray as xr

from sim.case.schema.pipes import Pipe
from sim.case.schema.studies.compare import Compare
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.errors import SolverError
from sim.network.mesh.build import build_mesh
from sim.results.layout import coordinates
from sim.results.steady import steady_dataset
from sim.results.variables import described
from sim.steady.solve import solve_steady
from sim.studies.study import Progress, Study, quiet

# Each variable: its second dimension, kind and meaning.
_COMPARED = {
    "pressure_drop": (
        "link",
        "pressure_difference",
        "steady pressure at the link's from end less that at its to end",
    ),
    "liquid_inventory": ("link", "volume", "steady liquid volume in the link"),
    "node_pressure": ("node", "pressure", "steady absolute pressure at the node"),
    "oil_rate": ("node", "standard_liquid_rate", "steady standard oil rate produced at the node"),
    "gas_rate": ("node", "standard_gas_rate", "steady standard gas rate produced at the node"),
}


def compare_methods(study: Study, dataset: xr.Dataset) -> None:
    """Add the comparison that the scenario's `compare` asks for."""
    assert study.case.scenario.compare is not None
    found = comparison(study.case.graph, study.case.scenario.compare, study.progress)
    dataset.update(found.reset_coords(drop=True))
    failed = found.flow_method.values[found.method_failure.values != ""]
    add_warnings(dataset, [Diagnostic("method_fails", method=name) for name in failed])


def comparison(graph: nx.MultiDiGraph, spec: Compare, progress: Progress = quiet) -> xr.Dataset:
    """Variables named `method_...` on `flow_method`. A method that fails has NaN, and its reason.

    The dimension is not called `method`, which xarray's `sel` would take for its own argument.
    """
    labels = xr.Dataset(coords=coordinates(build_mesh(graph))).drop_dims("cell")
    values = {
        name: np.full((len(spec.methods), labels.sizes[dimension]), np.nan)
        for name, (dimension, _, _) in _COMPARED.items()
    }
    failures, warnings, records = ([blank] * len(spec.methods) for blank in ("", "", "[]"))
    for row, method in enumerate(spec.methods):
        progress("comparing methods", row / len(spec.methods))
        try:
            result = steady_dataset(solve_steady(build_mesh(_with_method(graph, method, spec.links))))
        except SolverError as error:
            failures[row] = str(error)
            continue
        start, end = (result.node_pressure.sel(node=result[end].values) for end in ("link_from", "link_to"))
        result["pressure_drop"] = "link", start.values - end.values
        for name, table in values.items():
            table[row] = result[name].values
        warnings[row], records[row] = result.attrs["warnings"], result.attrs["coded_warnings"]
    progress("comparing methods", 1.0)

    variables = {
        f"method_{name}": described(
            ("flow_method", dimension), values[name], kind, f"{meaning}, by each method"
        )
        for name, (dimension, kind, meaning) in _COMPARED.items()
    }
    return labels.assign(variables).assign(
        flow_method=described("flow_method", list(spec.methods), "text", "flow method"),
        method_failure=described(
            "flow_method", failures, "text", "why the method has no answer; empty if it has one"
        ),
        method_warnings=described(
            "flow_method", warnings, "text", "warnings of the method's answer, one to a line"
        ),
        method_coded_warnings=described(
            "flow_method", records, "json", "those warnings' codes, places and values"
        ),
    )


def _with_method(graph: nx.MultiDiGraph, method: str, links: tuple[str, ...] | None) -> nx.MultiDiGraph:
    changed = graph.copy()
    for _, _, name, data in changed.edges(keys=True, data=True):
        if isinstance(data["spec"], Pipe) and (links is None or name in links):
            data["spec"] = data["spec"].model_copy(update={"method": method})
    return changed
