"""Radial heat flow from the bore to the surroundings: films, wall layers and soil, in series."""

import math
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from sim.case.schema.pipes import Pipe

SHELLS = 4
# Where the shells meet, as shares of the wall's diffusion depth. The thin first one holds the steel,
# which follows the fluid closely.
SHELL_EDGES = (0.0, 0.06, 0.33, 0.66, 1.0)
SLICES_PER_LAYER = 32


def overall_u(pipe: "Pipe", diameter: float) -> float:
    """The heat transfer coefficient on the bore, W/m2/K.

    A `u_value` stands for the pipe with its coatings, in place of the `wall`; `burial` adds to either.
    """
    return 1.0 / (math.pi * diameter * _total_resistance(pipe, diameter))


def wall_shells(pipe: "Pipe", diameter: float) -> tuple[np.ndarray, np.ndarray]:
    """The wall as a chain from fluid to ambient: 4 capacities (J/m/K) between 5 resistances (K m/W).

    Each shell sits at its own centre of heat capacity, so the chain stores the heat that the wall does in
    steady flow. The last resistance is infinite where no heat is lost. Soil stores nothing.
    """
    total = _total_resistance(pipe, diameter)
    resistances, capacities, _ = _slices(pipe, diameter)
    if not capacities.any():
        return np.zeros(SHELLS), np.full(SHELLS + 1, total / (SHELLS + 1))
    if pipe.u_value:
        # Resistance that the layers do not account for lies outside them.
        resistances *= min(1.0, 1.0 / (pipe.u_value * math.pi * diameter * resistances.sum()))
    centres = np.cumsum(resistances) - 0.5 * resistances
    depth = _running_sum(np.sqrt(resistances * capacities))
    edges = depth[-1] * np.array(SHELL_EDGES)
    capacity = np.diff(np.interp(edges, depth, _running_sum(capacities)))
    places = np.diff(np.interp(edges, depth, _running_sum(capacities * centres))) / capacity
    # Shells that fall inside one slice would coincide.
    places += 1.0e-6 * centres[0] * np.arange(SHELLS)
    return capacity, np.diff([0.0, *places, total])


def _running_sum(values: np.ndarray) -> np.ndarray:
    return np.concatenate(([0.0], np.cumsum(values)))


def _total_resistance(pipe: "Pipe", diameter: float) -> float:
    """K m/W from the fluid to the ambient; infinite when the pipe says nothing about heat loss."""
    if pipe.u_value == 0.0 or (pipe.u_value is None and not pipe.wall and pipe.burial is None):
        return math.inf
    resistances, _, outside = _slices(pipe, diameter)
    total = float(resistances.sum()) if pipe.u_value is None else 1.0 / (pipe.u_value * math.pi * diameter)
    if pipe.burial is not None:
        # A cylinder beneath an isothermal plane.
        total += math.acosh(1.0 + 2.0 * pipe.burial.cover / outside) / (
            2.0 * math.pi * pipe.burial.conductivity
        )
    return total


def _slices(pipe: "Pipe", diameter: float) -> tuple[np.ndarray, np.ndarray, float]:
    """The resistance and capacity of thin slices of the wall, from the bore out, and the outside diameter."""
    resistances: list[float] = []
    capacities: list[float] = []
    for layer in pipe.wall or ():
        if layer.film is not None:
            resistances.append(1.0 / (layer.film * math.pi * diameter))
            capacities.append(0.0)
        elif layer.thickness is not None:
            conductivity, density, specific_heat = layer.properties
            faces = np.linspace(diameter, diameter + 2.0 * layer.thickness, SLICES_PER_LAYER + 1)
            resistances.extend(np.diff(np.log(faces)) / (2.0 * math.pi * conductivity))
            capacities.extend(density * specific_heat * 0.25 * math.pi * np.diff(faces**2))
            diameter = float(faces[-1])
    return np.array(resistances), np.array(capacities), diameter
