"""From a fluid's description to the fluid."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from sim.case.schema.fluids import BlackOilFluid, CompositionalFluid, FluidSpec, SimpleFluid
from sim.case.validation import validate_key
from sim.errors import CaseError
from sim.fluid.fluid import Fluid
from sim.fluid.models.black_oil.model import black_oil
from sim.fluid.models.simple import Simple


@lru_cache(maxsize=1024)
def build_fluid(spec: FluidSpec) -> Fluid:
    """The fluid of a checked description. Raises CaseError if the description makes no usable fluid."""
    try:
        if isinstance(spec, SimpleFluid):
            model = Simple(spec.model_copy(update={"gor": None}))
            return Fluid(model, None if spec.gor is None else model.stock.stream(spec.gor, 1.0, 0.0))
        if isinstance(spec, BlackOilFluid):
            return Fluid(*black_oil(spec))
        if isinstance(spec, CompositionalFluid):
            from sim.fluid.models.compositional.model import compositional

            return Fluid(*compositional(spec))
        from sim.fluid.models.olga_table import tabulated

        return Fluid(*tabulated(spec))
    except ValueError as error:
        raise CaseError(f"fluid: {error}") from None


def load_fluid(description: Mapping[str, Any]) -> Fluid:
    """Make a fluid from the mapping that a network file holds under `fluid`.

    >>> oil = load_fluid({"model": "black_oil", "oil_api": 32, "gas_gravity": 0.7, "gor": "120 Sm3/Sm3"})
    >>> round(float(oil.at(50e5, 330.0).solution_gor))
    24
    """
    return build_fluid(validate_key("fluid", description, "load_fluid"))
