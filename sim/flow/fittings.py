"""Local losses in velocity heads of the no-slip mixture, after Crane's Technical Paper 410."""

import math
from typing import TYPE_CHECKING

from sim.case.schema.equipment import EQUIVALENT_LENGTHS, FIXED_LOSSES, Fitting

if TYPE_CHECKING:
    from sim.case.schema.pipes import Pipe

# Crane's equivalent lengths go with the fully rough friction factor of clean steel, whatever the pipe's.
CLEAN_STEEL_ROUGHNESS = 4.5e-5


def loss_coefficients(pipe: "Pipe") -> list[tuple[float | None, float]]:
    """Each fitting's distance from the `from` end (None if spread evenly), and its K on the local bore."""
    return [
        (fitting.at, fitting.count * _velocity_heads(fitting, _bore(pipe, fitting.at or 0.0)))
        for fitting in pipe.fittings
    ]


def area_change_loss(upstream_diameter: float, downstream_diameter: float) -> float:
    """K of a sudden enlargement (Borda-Carnot) or contraction, on the velocity in the smaller bore."""
    if upstream_diameter <= downstream_diameter:
        return (1.0 - (upstream_diameter / downstream_diameter) ** 2) ** 2
    return 0.5 * (1.0 - (downstream_diameter / upstream_diameter) ** 2)


def _velocity_heads(fitting: Fitting, diameter: float) -> float:
    if fitting.k is not None:
        return fitting.k
    if fitting.name in FIXED_LOSSES:
        return FIXED_LOSSES[fitting.name]
    fully_rough = 0.25 / math.log10(CLEAN_STEEL_ROUGHNESS / (3.7 * diameter)) ** 2
    return EQUIVALENT_LENGTHS[str(fitting.name)] * fully_rough


def _bore(pipe: "Pipe", distance: float) -> float:
    diameter = pipe.diameter
    for length, diameter in pipe.sections or ():  # noqa: B007
        distance -= length
        if distance <= 0.0:
            break
    assert diameter is not None
    return diameter
