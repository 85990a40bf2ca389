"""A steady state as a dataset."""

import numpy as np
import xarray as xr

from sim.diagnostics.record import Diagnostic, coded
from sim.diagnostics.stored import add_warnings
from sim.flow.arrays import evaluate
from sim.flow.registry import map_address, map_warnings
from sim.network.origins import Origins
from sim.results.layout import MOST_ORIGIN_VALUES, coordinates, phase_velocities, production
from sim.results.variables import variables
from sim.steady.checks import branch_flow
from sim.steady.ends import outflows
from sim.steady.origins import origin_fractions
from sim.steady.solution import Solution


def steady_dataset(state: Solution) -> xr.Dataset:
    mesh, cells, nodes = state.mesh, state.cells, state.nodes
    named = slice(len(mesh.named_nodes))
    sign = np.where(state.streams["forward"], 1.0, -1.0)[mesh.cells["branch"]]
    link_of_cell = mesh.branches["link"][mesh.cells["branch"]]
    volume, holdup = mesh.cells["area"] * mesh.cells["length"], cells["holdup"].copy()
    density = cells["rho_g"] + holdup * (cells["rho_l"] - cells["rho_g"])
    last = [link.branches[-1] for link in mesh.links]
    ends = outflows(state)[last]
    feed = np.maximum(nodes["supply"], 0.0)[:, np.newaxis] * nodes["supply_makeup"]
    patterns, map_lines = _patterns(state)
    loss = cells["friction"] + cells["gravity"]
    values = {
        "pressure": cells["pressure"].copy(),
        "temperature": cells["temperature"].copy(),
        "holdup": holdup,
        "pattern": patterns,
        **phase_velocities(holdup, sign * cells["vsg"], sign * cells["vsl"]),
        "gas_density": cells["rho_g"].copy(),
        "liquid_density": cells["rho_l"].copy(),
        "gas_viscosity": cells["mu_g"].copy(),
        "liquid_viscosity": cells["mu_l"].copy(),
        "surface_tension": cells["sigma"].copy(),
        "water_cut": cells["water_cut"].copy(),
        "friction_gradient": cells["friction"].copy(),
        "gravity_gradient": cells["gravity"].copy(),
        "acceleration_gradient": loss * cells["kinetic"] / (1.0 - cells["kinetic"]),
        "node_pressure": nodes["pressure"][named].copy(),
        "node_temperature": nodes["temperature"][named].copy(),
        **production(mesh, feed),
        "mass_rate": nodes["supply"][named] + 0.0,
        "liquid_inventory": np.bincount(link_of_cell, volume * holdup, len(last)).astype(float),
        "fluid_mass": np.bincount(link_of_cell, volume * density, len(last)).astype(float),
        "gas_outflow": ends["gas"] + 0.0,
        "liquid_outflow": ends["liquid"] + 0.0,
        "gas_volume_outflow": ends["gas_volume"] + 0.0,
        "liquid_volume_outflow": ends["liquid_volume"] + 0.0,
        "opening": np.where(mesh.devices["throttles"], mesh.branches["opening"], np.nan)[last],
    }
    origins = Origins(mesh)
    if len(cells) * len(origins) <= MOST_ORIGIN_VALUES:
        values["origin_fraction"] = origin_fractions(state, origins)
    dataset = xr.Dataset(variables(values), coordinates(mesh, origins), {"steps": 0, "complete": 1})
    add_warnings(dataset, [*mesh.warnings, *state.warnings, *map_lines])
    return dataset


def _patterns(state: Solution) -> tuple[np.ndarray, list[Diagnostic]]:
    """Each method's own pattern, unless the link names a map; and the maps' range warnings."""
    patterns, warnings = state.cells["pattern"].astype(np.int8), []
    for link in state.mesh.links:
        if getattr(link.spec, "pattern_map", None):
            flow = branch_flow(state, link.cells)
            patterns[link.cells] = evaluate(map_address(link.spec.pattern_map), flow).pattern
            warnings += [coded(line).at(link=link.name) for line in map_warnings(link.spec.pattern_map, flow)]
    return patterns, warnings
