"""Steel that holds the catcher's volume: a horizontal vessel, and a bank of fingers."""

from math import acos, ceil, pi, sin, sqrt
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from sim.case.schema.studies.catcher import Fingers, Vessel
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.flow.arrays import evaluate
from sim.flow.conditions import PATTERNS, STRATIFIED_SMOOTH, STRATIFIED_WAVY, Flow
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, add_figures
from sim.studies.upstream import Upstream, stratified_address

MOST_FINGERS = 200

_FIGURES: Meanings = {
    "vessel_diameter": ("diameter", "inner diameter of a horizontal vessel"),
    "vessel_length": ("length", "length of the vessel, without its heads"),
    "vessel_normal_level": ("length", "liquid level in the vessel at its normal hold-up"),
    "vessel_high_level": ("length", "liquid level when it holds the catcher's whole volume"),
    "vessel_gas_velocity": ("velocity", "gas velocity over the high level"),
    "vessel_gas_velocity_limit": ("velocity", "Souders and Brown's limit on that velocity"),
    "vessel_governed_by": ("text", "what sets the vessel's size: liquid or gas"),
    "finger_count": ("number", "number of fingers in a finger catcher"),
    "finger_diameter": ("diameter", "inner diameter of a finger"),
    "finger_length": ("length", "length of a finger"),
    "finger_slope": ("angle", "angle at which the fingers fall"),
    "finger_inlet_pattern": ("text", "flow pattern at a finger's inlet, at the rated flow"),
}


class Duty(NamedTuple):
    """What a catcher must hold and pass. Rates are actual."""

    volume: float
    normal_volume: float
    gas_rate: float
    liquid_rate: float
    rho_g: float
    rho_l: float


def design_hardware(study: Study, dataset: xr.Dataset) -> None:
    spec = study.case.scenario.slug_catcher
    assert spec is not None
    names = ("normal_volume", "gas_rate", "liquid_rate", "gas_density", "liquid_density")
    duty = Duty(float(dataset["slug_catcher_volume"]), *(float(dataset[f"catcher_{name}"]) for name in names))
    view = Upstream(study.steady)
    feeding = np.flatnonzero(view.feeding(view.mesh.node_index(spec.node)))
    if not (duty.volume > 0.0 and duty.rho_l > duty.rho_g and len(feeding)):
        return
    # Viscosities and the like are those of the cell whose pressure is nearest the catcher's.
    pressure = study.steady.nodes["pressure"][view.mesh.node_index(spec.node)]
    nearest = feeding[np.argmin(np.abs(view.flow.pressure[feeding] - pressure))]
    fluid = Flow(*(float(values[nearest]) for values in view.flow))
    figures = horizontal_vessel(duty, spec.vessel) | finger_catcher(duty, spec.fingers, fluid)
    add_figures(dataset, _FIGURES, figures)
    if PATTERNS.index(figures["finger_inlet_pattern"]) not in (STRATIFIED_SMOOTH, STRATIFIED_WAVY):
        add_warnings(dataset, [Diagnostic("fingers_not_stratified", {"node": spec.node}, count=MOST_FINGERS)])


def filled_share(level: float) -> float:
    """The share of a circle's area below a level, given in diameters."""
    angle = 2.0 * acos(1.0 - 2.0 * level)
    return (angle - sin(angle)) / (2.0 * pi)


def _level(share: float) -> float:
    levels = 0.5 * (1.0 - np.cos(np.linspace(0.0, pi, 500)))
    return float(np.interp(share, [filled_share(level) for level in levels], levels))


def horizontal_vessel(duty: Duty, spec: Vessel) -> dict[str, Any]:
    """The smallest vessel whose liquid stays below the highest level, with slow enough gas above it."""
    limit = spec.souders_brown * sqrt((duty.rho_l - duty.rho_g) / duty.rho_g)
    gas_area, slender = max(duty.gas_rate, 0.0) / limit, spec.length_over_diameter
    for_liquid = (duty.volume / (0.25 * pi * slender * filled_share(spec.highest_level))) ** (1.0 / 3.0)
    # The section is the gas's area plus the liquid's, which is its volume over the length.
    for_gas = float(np.roots([0.25 * pi, 0.0, -gas_area, -duty.volume / slender]).real.max())
    diameter = max(for_liquid, for_gas)
    area, length = 0.25 * pi * diameter**2, slender * diameter
    return {
        "vessel_diameter": diameter,
        "vessel_length": length,
        "vessel_normal_level": diameter * _level(duty.normal_volume / (area * length)),
        "vessel_high_level": diameter * _level(duty.volume / (area * length)),
        "vessel_gas_velocity": gas_area * limit / (area - duty.volume / length),
        "vessel_gas_velocity_limit": limit,
        "vessel_governed_by": "gas" if for_gas > for_liquid else "liquid",
    }


def finger_catcher(duty: Duty, spec: Fingers, fluid: Flow) -> dict[str, Any]:
    """The fewest fingers that are short enough and stratify the flow, by Taitel and Dukler's (1976) limit.

    Liquid may rise only to the floor of the inlet, so the wedge above that level stores nothing.
    """
    area = 0.25 * pi * spec.diameter**2
    fewest = ceil(duty.volume / (area * (spec.longest - spec.wedge)))
    counts = np.arange(fewest, max(MOST_FINGERS, fewest) + 1)
    inlet: Any = fluid
    inlet = inlet._replace(
        diameter=spec.diameter,
        sine=-sin(spec.slope),
        vsl=max(duty.liquid_rate, 0.0) / (counts * area),
        vsg=max(duty.gas_rate, 0.0) / (counts * area),
    )
    # One phase alone has nothing to separate from, so a trace of the other stands in.
    inlet = inlet._replace(vsl=np.maximum(inlet.vsl, 1.0e-4), vsg=np.maximum(inlet.vsg, 1.0e-4))
    patterns = evaluate(stratified_address(), inlet).pattern
    layered = np.isin(patterns, (STRATIFIED_SMOOTH, STRATIFIED_WAVY))
    chosen = int(np.argmax(layered)) if layered.any() else -1
    return {
        "finger_count": counts[chosen],
        "finger_diameter": spec.diameter,
        "finger_length": duty.volume / (counts[chosen] * area) + spec.wedge,
        "finger_slope": np.degrees(spec.slope),
        "finger_inlet_pattern": PATTERNS[patterns[chosen]],
    }
