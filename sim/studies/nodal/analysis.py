"""Nodal analysis: the curves at a node, their crossings, and how a well's rate follows each parameter."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from scipy.optimize import minimize_scalar

from sim.case.paths import feeds_of, upstream_of
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.results.adding import add_variables
from sim.results.variables import described
from sim.steady.state import USUAL_MASS_FLUX
from sim.studies.nodal.curves import Crossing, Curves, ManyFeeds, OneFeed
from sim.studies.nodal.well import Well
from sim.studies.study import Study

# Each sensitivity's kind and meaning.
PARAMETERS = {
    "tubing_diameter": ("diameter", "tubing bore"),
    "gas_liquid_ratio": ("gas_ratio", "gas-liquid ratio"),
    "lift_gas_rate": ("standard_gas_rate", "standard lift gas rate"),
    "wellhead_pressure": ("pressure", "wellhead pressure"),
    "water_cut": ("percent", "water cut"),
    "reservoir_pressure": ("pressure", "reservoir pressure"),
}
# Each rate as a sum of the standard gas, oil and water rates.
PHASES = {"gas": (1.0, 0.0, 0.0), "oil": (0.0, 1.0, 0.0), "liquid": (0.0, 1.0, 1.0)}
_RATE_KINDS = {"gas": "standard_gas_rate", "oil": "standard_liquid_rate", "liquid": "standard_liquid_rate"}
GAS_WELL_RATIO = 2000.0  # Sm3/Sm3; above this gas-liquid ratio, gas is the product
AGREEMENT = 1.0e-3  # between the operating point's pressure and the network's, beyond which the user is told

Values = dict[str, tuple[Any, ...]]


def nodal_analysis(study: Study, dataset: xr.Dataset) -> None:
    """Add the curves, the crossings, the operating point and the sensitivities that `nodal` asks for."""
    spec, graph = study.case.scenario.nodal, study.case.graph
    assert spec is not None
    # Closer together at low rates, where the outflow curve turns.
    places = (np.linspace(0.0, 1.0, spec.points) ** 2).tolist()
    study.progress("nodal analysis", 0.0)
    feeds = feeds_of(graph, upstream_of(graph, spec.node))
    curves = _curves(study, spec.node, feeds)
    crossings = curves.crossings(places)
    found = _curve_values(curves, places) | _operating_values(crossings)
    product = _product(np.nansum([curves.point(place).volumes for place in places], axis=0))
    found |= _rates(
        "crossing", "crossing", [each.point.volumes for each in crossings], "where the curves cross"
    )
    pressures = np.array([each.point.outflow_pressure for each in crossings], float)
    found["crossing_pressure"] = described(
        "crossing", pressures, "pressure", "pressure where the curves cross"
    )
    stable = np.array([each.stable for each in crossings], np.int8)
    found["crossing_stable"] = described(
        "crossing", stable, "number", "1 for a stable crossing, 0 for an unstable one"
    )
    asked = {parameter: values for parameter, values in spec.sensitivities if values}
    for done, (parameter, values) in enumerate(asked.items(), start=1):
        study.progress("nodal analysis", done / (len(asked) + 1))
        well = Well.of(graph, study.steady, feeds[0])
        found |= _sensitivity(well, spec.node, parameter, values, places, product)
    add_variables(dataset, found)
    dataset.attrs |= {"nodal_node": spec.node, "nodal_product": product}
    add_warnings(dataset, _warnings(study, spec.node, crossings))
    study.progress("nodal analysis", 1.0)


def _curves(study: Study, node: str, feeds: list[str]) -> Curves:
    graph, steady, mesh = study.case.graph, study.steady, study.steady.mesh
    if len(feeds) > 1:
        return ManyFeeds(mesh, node, upstream_of(graph, node), feeds)
    number = mesh.node_index(feeds[0])
    if mesh.nodes[number].kind == "reservoir":
        return Well.of(graph, steady, feeds[0]).curves(node)
    inlet = steady.nodes[number]
    most = 2.0 * inlet.supply if inlet.supply > 0.0 else USUAL_MASS_FLUX * mesh.branches["area"].max()
    return OneFeed(mesh, node, upstream_of(graph, node), feeds[0], lambda _: float(inlet.pressure), most)


def _product(volumes: np.ndarray) -> str:
    gas, oil, water = volumes
    return "gas" if gas > GAS_WELL_RATIO * (oil + water) else "oil" if oil > 0.0 else "liquid"


def _rates(prefix: str, dimension: str | None, volumes: Any, where: str) -> Values:
    dims, shape = ((dimension,), (-1, 3)) if dimension else ((), (3,))
    return {
        f"{prefix}_{phase}_rate": described(
            dims, np.reshape(volumes, shape) @ shares, _RATE_KINDS[phase], f"standard {phase} rate {where}"
        )
        for phase, shares in PHASES.items()
    }


def _curve_values(curves: Curves, places: list[float]) -> Values:
    points = [curves.point(place) for place in places]
    inflow = np.array([curves.inflow_pressure(place) for place in places])
    outflow = np.array([point.outflow_pressure for point in points])
    return _rates("nodal", "nodal_point", [point.volumes for point in points], "along the nodal curves") | {
        "ipr_pressure": described(
            ("nodal_point",), inflow, "pressure", "pressure available at the node (IPR)"
        ),
        "tpr_pressure": described(("nodal_point",), outflow, "pressure", "pressure needed at the node (TPR)"),
    }


def _operating_point(crossings: list[Crossing]) -> tuple[np.ndarray, float]:
    """The rates and pressure of the highest stable crossing; with none, no flow."""
    stable = [each.point for each in crossings if each.stable]
    return (stable[-1].volumes, stable[-1].outflow_pressure) if stable else (np.zeros(3), math.nan)


def _operating_values(crossings: list[Crossing]) -> Values:
    volumes, pressure = _operating_point(crossings)
    return _rates("operating", None, volumes, "at the operating point") | {
        "operating_pressure": described(
            (), pressure, "pressure", "pressure at the node at the operating point"
        )
    }


def _sensitivity(
    well: Well, node: str, parameter: str, values: Sequence[float], places: list[float], product: str
) -> Values:
    """The curves and the operating point at each value, and the value that gives the most product."""
    kind, meaning = PARAMETERS[parameter]
    tried = [well.changed(parameter, value).curves(node) for value in values]
    rows = [_curve_values(curves, places) | _operating_values(curves.crossings(places)) for curves in tried]
    axis = f"tried_{parameter}"
    found: Values = {axis: described(axis, np.array(values), kind, meaning)}
    for name, (dims, _, about) in rows[0].items():
        stacked = np.array([row[name][1] for row in rows])
        long_name = f"{about['long_name']}, for each {meaning}"
        found[f"{name}_by_{parameter}"] = described((axis, *dims), stacked, about["quantity"], long_name)

    def shortfall(value: float) -> float:
        crossings = well.changed(parameter, value).curves(node).crossings(places[::3] + places[-1:])
        return -float(_operating_point(crossings)[0] @ PHASES[product])

    rates = found[f"operating_{product}_rate_by_{parameter}"][1]
    index = int(np.argmax(rates))
    best, most = values[index] if rates[index] > 0.0 else math.nan, rates[index]
    if 0 < index < len(values) - 1:
        low, high = values[index - 1], values[index + 1]
        refined = minimize_scalar(shortfall, bounds=(low, high), options={"xatol": 0.01 * (high - low)})
        if -refined.fun > most:
            best, most = refined.x, -refined.fun
    found[f"best_{parameter}"] = described((), best, kind, f"{meaning} that gives the most {product}")
    found[f"best_rate_by_{parameter}"] = described(
        (), most, _RATE_KINDS[product], f"standard {product} rate at the best {meaning}"
    )
    return found


def _warnings(study: Study, node: str, crossings: list[Crossing]) -> list[Diagnostic]:
    _, pressure = _operating_point(crossings)
    solved = study.steady.nodes["pressure"][study.steady.mesh.node_index(node)]
    if math.isnan(pressure):
        return [Diagnostic("no_stable_crossing", {"node": node})]
    if abs(pressure - solved) > AGREEMENT * solved:
        return [Diagnostic("several_steady_states", {"node": node}, crossing=pressure, solved=solved)]
    return []
