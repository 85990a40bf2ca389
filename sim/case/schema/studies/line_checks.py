"""The schema of the checks that are made along every line."""

from typing import Annotated, Literal

from sim.case.schema.quantities import NotNegative, Number, Positive, Spec, Temperature, TemperatureDifference


class LineChecks(Spec):
    """Limits for erosion, hydrates and wax."""

    erosional_constant: Annotated[Number, Positive] = 100.0  # API RP 14E's C, for ft/s and lb/ft3
    inhibitor: Literal["methanol", "meg"] = "methanol"
    hydrate_safety_margin: Annotated[TemperatureDifference, NotNegative] = 0.0
    wax_temperature: Temperature | None = None
