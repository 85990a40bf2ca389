"""The state of a network that starts from rest."""

from sim.case.schema.fluids import FluidSpec
from sim.case.schema.quantities import Fraction, Pressure, Spec, Temperature


class PipeInitial(Spec):
    """What one pipe holds at rest, where that differs from the run's `initial`."""

    pressure: Pressure | None = None
    temperature: Temperature | None = None
    fluid: FluidSpec | None = None
    holdup: Fraction | None = None


class Initial(PipeInitial):
    """A start from rest. The pressure holds at the highest point of each connected part."""

    pressure: Pressure
    temperature: Temperature
