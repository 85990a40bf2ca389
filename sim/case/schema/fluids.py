"""The schema of the four fluid models."""

import base64
import difflib
import re
import zlib
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from sim.case import limits
from sim.case.readers.olga_table import PvtTable, read_tab
from sim.case.readers.text import decode, read_bytes, shown
from sim.case.schema.quantities import (
    Density,
    Fraction,
    GasOilRatio,
    InputFile,
    MolarMass,
    Name,
    NotNegative,
    Number,
    Positive,
    Pressure,
    Spec,
    SpecificHeat,
    SurfaceTension,
    Temperature,
    Viscosity,
)

FRESH_WATER_DENSITY = 999.1

# The library's components, each with the other names that it answers to.
COMPONENT_NAMES = {
    "N2": ("nitrogen",),
    "CO2": ("carbondioxide",),
    "H2S": ("hydrogensulfide", "hydrogensulphide"),
    "H2": ("hydrogen",),
    "He": ("helium",),
    "O2": ("oxygen",),
    "Ar": ("argon",),
    "C1": ("methane", "ch4"),
    "C2": ("ethane",),
    "C3": ("propane",),
    "iC4": ("isobutane", "ibutane"),
    "nC4": ("c4", "butane", "nbutane"),
    "iC5": ("isopentane", "ipentane"),
    "nC5": ("c5", "pentane", "npentane"),
    "nC6": ("c6", "hexane", "nhexane"),
    "nC7": ("c7", "heptane", "nheptane"),
    "nC8": ("c8", "octane", "noctane"),
    "nC9": ("c9", "nonane", "nnonane"),
    "nC10": ("c10", "decane", "ndecane"),
}
_SPELLINGS = {spelling: name for name, more in COMPONENT_NAMES.items() for spelling in (name.lower(), *more)}

WaterDensity = Annotated[Density, Field(ge=900, le=1500)]


def library_name(name: str) -> str | None:
    """The library's own name for a component, or None if it has no such component."""
    return _SPELLINGS.get(re.sub(r"[\s_-]", "", name).lower())


class SimpleFluid(Spec):
    """A gas of constant Z and a liquid of constant density that exchange no mass."""

    model: Literal["simple"]
    gas_molar_mass: Annotated[MolarMass, Positive]
    z: Annotated[Number, Positive] = 1.0
    liquid_density: Annotated[Density, Positive]
    gas_viscosity: Annotated[Viscosity, Positive]
    liquid_viscosity: Annotated[Viscosity, Positive]
    surface_tension: Annotated[SurfaceTension, Positive]
    gas_heat_capacity: Annotated[SpecificHeat, Positive] = 2200.0
    liquid_heat_capacity: Annotated[SpecificHeat, Positive] = 2000.0
    gor: Annotated[GasOilRatio, NotNegative] | None = None


class Tuning(Spec):
    """Measurements on the oil at its bubble point, at one temperature and at the fluid's own `gor`."""

    temperature: Annotated[Temperature, Field(ge=253.15, le=523.15)]
    bubble_point: Annotated[Pressure, Field(ge=2.0e5, le=1.5e8)] | None = None
    volume_factor: Annotated[Number, Field(gt=1, le=10)] | None = None
    viscosity: Annotated[Viscosity, Positive] | None = None

    @model_validator(mode="after")
    def _has_a_measurement(self) -> Self:
        if self.bubble_point is None and self.volume_factor is None and self.viscosity is None:
            raise ValueError("give at least one of bubble_point, volume_factor and viscosity")
        return self


class BlackOilFluid(Spec):
    """Oil, gas and water by field correlations. With no oil keys it is a dry gas."""

    model: Literal["black_oil"]
    oil_api: Annotated[Number, Field(ge=6, le=90)] | None = None
    gas_gravity: Annotated[Number, Field(ge=0.55, le=1.8)] | None = None
    gor: Annotated[GasOilRatio, NotNegative] | None = None
    water_cut: Fraction = 0.0
    water_density: WaterDensity = FRESH_WATER_DENSITY
    co2: Fraction = 0.0
    h2s: Fraction = 0.0
    n2: Fraction = 0.0
    correlation: Literal["standing", "vasquez_beggs"] = "standing"
    tuning: Tuning | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.water_cut < 1:
            self._check_hydrocarbon()
        if self.co2 + self.h2s + self.n2 > 0.85:
            raise ValueError("co2, h2s and n2 make up over 85% of the gas; use a compositional fluid")
        sour_gravity = 1.519 * self.co2 + 1.177 * self.h2s + 0.967 * self.n2
        lightest = sour_gravity + 0.55 * (1 - self.co2 - self.h2s - self.n2)
        if self.gas_gravity is not None and self.gas_gravity < lightest - 0.005:
            raise ValueError(
                f"gas_gravity is that of the whole gas: with this co2, h2s and n2, at least {lightest:.3f}"
            )
        if self.tuning and (self.oil_api is None or self.gor is None):
            raise ValueError("tuning needs oil_api and gor")
        if self.tuning and not self.gor and (self.tuning.bubble_point or self.tuning.volume_factor):
            raise ValueError("a dead oil (gor 0) can be tuned to a viscosity only")
        return self

    def _check_hydrocarbon(self) -> None:
        if self.oil_api is None and (self.gor is not None or self.water_cut > 0):
            raise ValueError("give oil_api; or, for a dry gas, leave out gor and water_cut")
        if self.oil_api is not None and self.gor is None:
            raise ValueError("give gor, such as '120 Sm3/Sm3', or '0 Sm3/Sm3' for a dead oil")
        if self.gas_gravity is None and self.gor != 0:
            raise ValueError("give gas_gravity (air = 1)")


class PseudoComponent(Spec):
    """A petroleum fraction, by its gravity and its boiling point or molar mass, or both."""

    boiling_point: Annotated[Temperature, Field(ge=280, le=1000)] | None = None
    specific_gravity: Annotated[Number, Field(ge=0.6, le=1.15)]
    molar_mass: Annotated[MolarMass, Field(ge=0.06, le=1.2)] | None = None

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if self.boiling_point is None and self.molar_mass is None:
            raise ValueError("give boiling_point or molar_mass, or both")
        return self


class CompositionalFluid(Spec):
    """A mixture described by a cubic equation of state, with free water beside it."""

    model: Literal["compositional"]
    composition: dict[Name, Annotated[Number, NotNegative]] = Field(min_length=1, max_length=60)
    eos: Literal["srk", "pr"] = "srk"
    kij: Literal["default", "zero"] = "default"
    kij_pairs: tuple[tuple[Name, Name, Annotated[Number, Field(ge=-0.5, le=0.5)]], ...] = ()
    volume_shift: bool = True
    pseudo_components: dict[Name, PseudoComponent] = Field(default_factory=dict)
    water_cut: Annotated[Fraction, Field(lt=1)] = 0.0
    water_density: WaterDensity = FRESH_WATER_DENSITY

    def __hash__(self) -> int:
        return hash((frozenset(self.composition.items()), self.eos, self.kij, self.water_cut))

    def own_name(self, name: str) -> str:
        """One spelling for each component. A pseudo-component hides a library component of the same name."""
        if name in self.pseudo_components:
            return name
        if found := library_name(name):
            return found
        if name.lower() in ("h2o", "water"):
            raise ValueError("water is not a component here; give it as water_cut")
        close = difflib.get_close_matches(name, [*COMPONENT_NAMES, *self.pseudo_components], 1, 0.7)
        hint = (
            f"did you mean {close[0]}? Otherwise" if close else f"use one of {', '.join(COMPONENT_NAMES)}, or"
        )
        raise ValueError(f"unknown component {name!r}: {hint} describe it under pseudo_components")

    @field_validator("composition")
    @classmethod
    def _adds_up(cls, composition: dict[str, float]) -> dict[str, float]:
        total = sum(composition.values())
        if not (0.95 <= total <= 1.05 or 95 <= total <= 105):
            raise ValueError(f"the mole fractions add up to {total:g}; they must make about 1 or 100")
        return composition

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        names = [self.own_name(name) for name in self.composition]
        if twice := sorted({name for name in names if names.count(name) > 1}):
            raise ValueError(f"composition gives {twice[0]} twice, under different names")
        if unused := sorted(set(self.pseudo_components) - set(names)):
            raise ValueError(f"the pseudo-component {unused[0]!r} has no amount in composition")
        for first, second, _ in self.kij_pairs:
            if len({self.own_name(first), self.own_name(second)} & set(names)) != 2:
                raise ValueError(f"kij_pairs: {first} and {second} must be two components of the composition")
        return self


class TableFluid(Spec):
    """Properties read from an OLGA .tab file."""

    model: Literal["table"]
    file: InputFile | None = None
    packed: str = Field(
        "", repr=False, description="The file's text, compressed, as a resolved case holds it"
    )
    label: Name | None = None
    water_cut: Annotated[Fraction, Field(lt=1)] | None = None

    @model_validator(mode="after")
    def _read(self) -> Self:
        if self.file:
            text = decode(read_bytes(self.file, limits.TABLE_FILE_BYTES), shown(self.file))
            read_tab(text, shown(self.file), self.label)
            # The text travels with the case, to workers that cannot see the file.
            self.__dict__["packed"] = base64.b64encode(zlib.compress(text.encode(), 3)).decode()
        elif self.packed:
            unpacked_table(self.packed, self.label)
        else:
            raise ValueError("give file, the path of an OLGA .tab file")
        return self


@lru_cache(maxsize=16)
def unpacked_table(packed: str, label: str | None) -> PvtTable:
    stream = zlib.decompressobj()
    try:
        text = stream.decompress(base64.b64decode(packed), 3 * limits.TABLE_FILE_BYTES).decode()
    except (ValueError, zlib.error):
        text = ""
    if not (text and stream.eof):
        raise ValueError("packed is damaged; give file in its place")
    return read_tab(text, "the packed table", label)


def with_tables_packed(data: Any, checked: Any) -> Any:
    """A case's mapping, or a node's, with the text of each table fluid in place of its file's name."""
    fluid = getattr(checked, "fluid", None)
    if isinstance(fluid, TableFluid) and "file" in data.get("fluid", {}):
        written = {key: value for key, value in data["fluid"].items() if key != "file"}
        data = data | {"fluid": written | {"packed": fluid.packed}}
    for key in ("gas_lift", "transient", "initial"):
        if key in data and (holder := getattr(checked, key, None)):
            data = data | {key: with_tables_packed(data[key], holder)}
    for group in ("nodes", "links"):
        if members := getattr(checked, group, None):
            data = data | {
                group: {
                    name: with_tables_packed(item, members.get(name)) for name, item in data[group].items()
                }
            }
    return data


FluidSpec = Annotated[
    SimpleFluid | BlackOilFluid | CompositionalFluid | TableFluid, Field(discriminator="model")
]
