"""The scenario key `screening`."""

from typing import Literal

from sim.case.schema.quantities import Spec


class Screening(Spec):
    """Options of the severe-slugging screen. `void` picks the flowline's gas fraction."""

    void: Literal["stratified", "no_slip"] = "stratified"
