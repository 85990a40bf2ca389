"""The building blocks of the schema: a frozen base model, and field types that turn text into SI."""

import os
from pathlib import Path
from typing import Annotated, Any, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, WithJsonSchema

from sim.units import convert as units
from sim.units.convert import Measure


class Spec(BaseModel):
    """A checked part of a case. Dimensional fields hold SI floats, and defaults are written in SI."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Quantity:
    """Marks a float field as a quantity: ``Annotated[float, Quantity("a power", "kW")]``.

    The arguments are those of `units.Measure`. The example unit fixes the dimension.
    """

    def __init__(self, name: str, example: str, volumes: str = "actual", *, level: bool = False) -> None:
        self.measure = Measure(name, example, volumes, level)

    def parse(self, value: Any) -> float:
        return units.parse(value, self.measure)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return BeforeValidator(self.parse).__get_pydantic_core_schema__(source, handler)

    def __get_pydantic_json_schema__(self, _schema: Any, _handler: Any) -> dict[str, Any]:
        return {
            "type": "string",
            "pattern": r"^\s*[-+]?\.?\d.*[^\d.\s]",
            "description": f"{self.measure.name.capitalize()} with its unit, such as {self.measure.example}",
        }


def measure_of(quantity_type: Any) -> Measure:
    """The measure of one of the types below."""
    return next(mark.measure for mark in get_args(quantity_type) if isinstance(mark, Quantity))


Length = Annotated[float, Quantity("length", "m")]
Area = Annotated[float, Quantity("area", "m2")]
Volume = Annotated[float, Quantity("volume", "m3")]
Pressure = Annotated[float, Quantity("pressure", "bara", level=True)]
PressureDifference = Annotated[float, Quantity("pressure difference", "bar")]
Temperature = Annotated[float, Quantity("temperature", "degC", level=True)]
TemperatureDifference = Annotated[float, Quantity("temperature difference", "K")]
Duration = Annotated[float, Quantity("time", "s")]
Velocity = Annotated[float, Quantity("velocity", "m/s")]
Angle = Annotated[float, Quantity("angle", "deg")]  # held in radians
Density = Annotated[float, Quantity("density", "kg/m3")]
Viscosity = Annotated[float, Quantity("viscosity", "cP")]
SurfaceTension = Annotated[float, Quantity("surface tension", "N/m")]
MolarMass = Annotated[float, Quantity("molar mass", "g/mol")]  # held in kg/mol
MassRate = Annotated[float, Quantity("mass rate", "kg/s")]
VolumeRate = Annotated[float, Quantity("volume rate", "m3/h")]
StandardLiquidRate = Annotated[float, Quantity("standard liquid rate", "Sm3/d", "liquid")]
StandardGasRate = Annotated[float, Quantity("standard gas rate", "Sm3/d", "gas")]
GasOilRatio = Annotated[float, Quantity("gas-oil ratio", "Sm3/Sm3", "gas/liquid")]
ProductivityIndex = Annotated[float, Quantity("productivity index", "Sm3/d/bar", "liquid")]
HeatTransferCoefficient = Annotated[float, Quantity("heat transfer coefficient", "W/m2/K")]
Conductivity = Annotated[float, Quantity("thermal conductivity", "W/m/K")]
SpecificHeat = Annotated[float, Quantity("specific heat", "J/kg/K")]
Permeability = Annotated[float, Quantity("permeability", "mD")]

# Bounds for any of the above: Annotated[Length, Positive].
Positive = Field(gt=0)
NotNegative = Field(ge=0)


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("expected a number, not true or false")
    return value


def read_fraction(value: Any) -> Any:
    if isinstance(value, str):
        number, unit = units.split(value)
        value = units.parse(value, Measure("a fraction", "%")) if unit else number
    if isinstance(_not_boolean(value), int | float) and not 0 <= value <= 1:
        hint = f"; for a percentage write '{value:g} %'" if 1 < value <= 100 else ""
        raise ValueError(f"must be between 0 and 1{hint}")
    return value


def _name(value: Any) -> Any:
    if isinstance(value, int | float) and not isinstance(value, bool):
        value = str(value)
    if isinstance(value, str) and not (value.strip() and value.isprintable()):
        raise ValueError("a name cannot be blank or hold control characters")
    return value


def _input_file(value: Any, info: ValidationInfo) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise ValueError("expected the path of a file")
    path = find_file(value, (info.context or {}).get("folder", Path()))
    if not os.path.isfile(path):
        raise ValueError(f"there is no file {path}")
    return path


def find_file(name: str | os.PathLike[str], folder: Path) -> Path:
    """The absolute path of a file named in `folder`. Windows backslashes work on every system."""
    return Path(os.path.abspath(folder / os.path.expanduser(os.fspath(name).replace("\\", "/"))))


Number = Annotated[float, BeforeValidator(_not_boolean)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_not_boolean)]
Fraction = Annotated[
    float,
    BeforeValidator(read_fraction),
    WithJsonSchema(
        {"anyOf": [{"type": "number", "minimum": 0, "maximum": 1}, {"type": "string", "pattern": "%$"}]}
    ),
]
Name = Annotated[str, BeforeValidator(_name), WithJsonSchema({"type": ["string", "number"]})]
InputFile = Annotated[Path, BeforeValidator(_input_file)]
