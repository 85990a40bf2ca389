"""The scenario key `slugs`."""

from math import pi
from typing import Annotated, Literal

from pydantic import Field, field_validator

from sim.case.schema.quantities import Angle, Number, Spec


class Slugs(Spec):
    """Options for hydrodynamic slugs: the correlations to design by, and the bend that slugs load."""

    frequency: Literal["gregory_scott", "heywood_beggs", "zabaras"] = "zabaras"
    length: Literal["brill", "scott_shoham_brill", "norris"] = "scott_shoham_brill"
    bend_angle: Angle = pi / 2.0
    dynamic_load_factor: Annotated[Number, Field(ge=1)] = 2.0

    @field_validator("bend_angle")
    @classmethod
    def _a_bend(cls, angle: float) -> float:
        if not 0.0 < angle <= pi * (1.0 + 1.0e-9):
            raise ValueError("a bend turns the flow by more than 0 and at most 180 deg")
        return angle
