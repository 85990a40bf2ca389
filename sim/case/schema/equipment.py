"""What sits in and around a pipe: inflow relations, valves, boosters, walls, burial and fittings."""

from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from sim.case.schema.quantities import (
    Conductivity,
    Count,
    Density,
    Fraction,
    HeatTransferCoefficient,
    Length,
    Name,
    NotNegative,
    Number,
    Permeability,
    Positive,
    Pressure,
    PressureDifference,
    ProductivityIndex,
    Quantity,
    Spec,
    SpecificHeat,
    StandardGasRate,
    StandardLiquidRate,
)

DarcyTerm = Annotated[float, Quantity("a Darcy coefficient", "bar^2/(Sm3/d)", "gas")]
TurbulentTerm = Annotated[float, Quantity("a non-Darcy coefficient", "bar^2/(Sm3/d)^2", "gas")]

MAX_TABLE_POINTS = 62


def _given(spec: Spec, *keys: str) -> list[str]:
    return [key for key in keys if getattr(spec, key) is not None]


class WellTest(Spec):
    """One rate, and the flowing pressure at the sand face that gave it."""

    pressure: Pressure
    liquid_rate: Annotated[StandardLiquidRate, Positive] | None = None
    oil_rate: Annotated[StandardLiquidRate, Positive] | None = None
    gas_rate: Annotated[StandardGasRate, Positive] | None = None

    @property
    def rate(self) -> dict[str, float]:
        """The rate under the key that it was given by."""
        return {key: getattr(self, key) for key in _given(self, "liquid_rate", "oil_rate", "gas_rate")}

    @model_validator(mode="after")
    def _one_rate(self) -> Self:
        if len(self.rate) != 1:
            raise ValueError("give exactly one of liquid_rate, oil_rate and gas_rate")
        return self


class Inflow(Spec):
    """What every inflow relation shares: its coefficients are either given or fitted to tests."""

    # The keys that tests stand in for.
    fitted: ClassVar[tuple[str, ...]] = ()

    test: WellTest | None = None
    tests: tuple[WellTest, ...] = ()
    # The reservoir pressure at which the tests, table or open flow hold. The default is the node's.
    reference_pressure: Pressure | None = None

    @property
    def all_tests(self) -> tuple[WellTest, ...]:
        return self.tests if self.test is None else (self.test,)

    @model_validator(mode="after")
    def _given_or_fitted(self) -> Self:
        if self.test is not None and self.tests:
            raise ValueError("give test or tests, not both")
        given = _given(self, *self.fitted)
        if self.all_tests and given:
            raise ValueError(f"a well test sets {' and '.join(given)}: remove one or the other")
        if not self.all_tests and (missing := [key for key in self.fitted if key not in given]):
            raise ValueError(
                f"give {' and '.join(missing)}, or a well test as test: {{pressure, liquid_rate}}"
            )
        return self


class StraightLine(Inflow):
    """Liquid rate in proportion to drawdown."""

    fitted = ("index",)
    model: Literal["pi"]
    index: Annotated[ProductivityIndex, Positive] | None = None


class Vogel(Inflow):
    """Vogel's curve for a saturated reservoir; `max_rate` is the liquid rate at open flow."""

    fitted = ("max_rate",)
    model: Literal["vogel"]
    max_rate: Annotated[StandardLiquidRate, Positive] | None = None


class Composite(Inflow):
    """A straight line down to the bubble point (by default the fluid's), and Vogel's curve below it."""

    fitted = ("index",)
    model: Literal["composite"]
    index: Annotated[ProductivityIndex, Positive] | None = None
    bubble_point: Pressure | None = None


class PowerLaw(Inflow):
    """Rate = coefficient (p_r^2 - p^2)^exponent in `pressure_unit`; or the open flow, `max_rate`, sets it."""

    max_rate: float | None = None
    coefficient: float | None = None
    pressure_unit: Literal["Pa", "kPa", "MPa", "bar", "psi"] | None = None
    exponent: Annotated[Number, Field(ge=0.5, le=1)] | None = None

    @model_validator(mode="after")
    def _one_scale(self) -> Self:
        if len(_given(self, "max_rate", "coefficient")) + bool(self.all_tests) != 1:
            raise ValueError("give exactly one of max_rate, coefficient and a well test")
        if (self.coefficient is None) != (self.pressure_unit is None):
            raise ValueError("coefficient and pressure_unit go together, as in 0.01 Mscf/d with psi")
        return self


class Fetkovich(PowerLaw):
    """The power law for liquid."""

    model: Literal["fetkovich"]
    max_rate: Annotated[StandardLiquidRate, Positive] | None = None
    coefficient: Annotated[StandardLiquidRate, Positive] | None = None


class BackPressure(PowerLaw):
    """Rawlins and Schellhardt's power law for gas."""

    model: Literal["back_pressure"]
    max_rate: Annotated[StandardGasRate, Positive] | None = None
    coefficient: Annotated[StandardGasRate, Positive] | None = None


class Forchheimer(Inflow):
    """p_r^2 - p^2 = a q + b q^2, with q the gas rate."""

    fitted = ("a", "b")
    model: Literal["forchheimer"]
    a: Annotated[DarcyTerm, Positive] | None = None
    b: Annotated[TurbulentTerm, NotNegative] | None = None


class Darcy(Inflow):
    """Pseudo-steady radial flow to a vertical well, of oil or of gas."""

    fitted = ("permeability", "thickness", "drainage_radius", "wellbore_radius")
    model: Literal["darcy"]
    permeability: Annotated[Permeability, Positive] | None = None
    thickness: Annotated[Length, Positive] | None = None
    drainage_radius: Annotated[Length, Positive] | None = None
    wellbore_radius: Annotated[Length, Positive] | None = None
    skin: Number = 0.0

    @model_validator(mode="after")
    def _skin_is_used(self) -> Self:
        if self.all_tests and self.skin:
            raise ValueError("a well test includes the skin: remove one or the other")
        return self


class InflowTable(Inflow):
    """Rates at flowing pressures, joined by straight lines. A test scales every rate by one factor."""

    model: Literal["table"]
    points: Annotated[tuple[WellTest, ...], Field(min_length=1, max_length=MAX_TABLE_POINTS)]

    @model_validator(mode="after")
    def _falls(self) -> Self:
        if len({key for point in self.points for key in point.rate}) > 1:
            raise ValueError("give every point by the same rate key")
        rows = sorted((point.pressure, *point.rate.values()) for point in self.points)
        if any(high[0] == low[0] or high[1] >= low[1] for low, high in pairwise(rows)):
            raise ValueError("the rate must fall as the pressure rises: check the points")
        return self


Ipr = Annotated[
    StraightLine | Vogel | Composite | Fetkovich | BackPressure | Forchheimer | Darcy | InflowTable,
    Field(discriminator="model"),
]


class Device(Spec):
    """A link with no length."""

    from_: Name = Field(alias="from")
    to: Name


class Valve(Device):
    """A restriction sized by its bean or its Cv. With neither, it has the bore of the adjoining pipe."""

    type: Literal["choke", "valve"]
    diameter: Annotated[Length, Positive] | None = None
    cv: Annotated[Number, Positive] | None = None  # US gal/min of water at a drop of 1 psi, fully open
    opening: Fraction = 1.0
    model: Literal["perkins", "sachdeva", "gilbert", "ros", "baxendell", "achong"] = "perkins"
    discharge_coefficient: Annotated[Number, Field(gt=0, le=1.5)] | None = None

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if self.cv is None:
            return self
        if self.diameter is not None:
            raise ValueError("give diameter or cv, not both")
        if self.discharge_coefficient is not None:
            raise ValueError("cv includes the discharge coefficient: remove discharge_coefficient")
        if self.model not in ("perkins", "sachdeva"):
            raise ValueError(f"the {self.model} formula is for a bean: give diameter in place of cv")
        return self


class CheckValve(Device):
    """Passes flow from `from` to `to` with no loss, and none back."""

    type: Literal["check_valve"]


class Booster(Device):
    """A pump or compressor that adds a fixed rise, or multiplies the absolute pressure."""

    type: Literal["booster"]
    pressure_rise: Annotated[PressureDifference, NotNegative] | None = None
    pressure_ratio: Annotated[Number, Field(ge=1)] | None = None
    efficiency: Annotated[Fraction, Positive] = 0.75  # polytropic

    @model_validator(mode="after")
    def _one_duty(self) -> Self:
        if len(_given(self, "pressure_rise", "pressure_ratio")) != 1:
            raise ValueError("give exactly one of pressure_rise and pressure_ratio")
        return self


AnyDevice = Valve | CheckValve | Booster

# Typical conductivity (W/m/K), density (kg/m3) and specific heat (J/kg/K).
MATERIALS = {
    "steel": (45.0, 7850.0, 470.0),
    "stainless_steel": (15.0, 7900.0, 500.0),
    "concrete": (2.0, 2400.0, 880.0),
    "cement": (0.9, 1900.0, 900.0),
    "asphalt": (0.7, 1300.0, 1500.0),
    "epoxy": (0.3, 1300.0, 1500.0),
    "polyethylene": (0.4, 950.0, 2000.0),
    "polypropylene": (0.22, 900.0, 1900.0),
    "polypropylene_foam": (0.17, 730.0, 1900.0),
    "polyurethane": (0.19, 1150.0, 1700.0),
    "polyurethane_foam": (0.03, 60.0, 1500.0),
    "syntactic_polyurethane": (0.14, 780.0, 1600.0),
    "mineral_wool": (0.04, 100.0, 840.0),
    "aerogel": (0.015, 150.0, 1000.0),
}
_PROPERTIES = ("conductivity", "density", "specific_heat")


class WallLayer(Spec):
    """A solid layer, by material or by properties; or a fluid `film` on the surface reached so far."""

    thickness: Annotated[Length, Positive] | None = None
    material: str | None = None
    conductivity: Annotated[Conductivity, Positive] | None = None
    density: Annotated[Density, Positive] | None = None
    specific_heat: Annotated[SpecificHeat, Positive] | None = None
    film: Annotated[HeatTransferCoefficient, Positive] | None = None

    @property
    def properties(self) -> tuple[float, ...]:
        """A solid's conductivity, density and specific heat: those given, and the material's otherwise."""
        typical = MATERIALS.get(self.material or "", (0.0, 0.0, 0.0))
        return tuple(getattr(self, key) or value for key, value in zip(_PROPERTIES, typical, strict=True))

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.film is not None:
            if extra := _given(self, "thickness", "material", *_PROPERTIES):
                raise ValueError(f"a film has no {extra[0]}: make it a layer of its own")
        elif self.thickness is None:
            raise ValueError("give the layer's thickness")
        elif self.material is not None and self.material not in MATERIALS:
            raise ValueError(f"unknown material {self.material!r}: choose from {', '.join(MATERIALS)}")
        elif not all(self.properties):
            raise ValueError("give a material, or all of conductivity, density and specific_heat")
        return self


class Burial(Spec):
    """Soil over a pipe; `cover` is its depth above the top of the outermost layer."""

    cover: Annotated[Length, Positive]
    conductivity: Annotated[Conductivity, Positive]


# Crane, Technical Paper 410: fully open equivalent lengths in diameters, and losses in velocity heads.
EQUIVALENT_LENGTHS = {
    "gate_valve": 8.0,
    "ball_valve": 3.0,
    "plug_valve": 18.0,
    "butterfly_valve": 45.0,
    "angle_valve": 150.0,
    "globe_valve": 340.0,
    "swing_check_valve": 100.0,
    "lift_check_valve": 600.0,
    "elbow_45": 16.0,
    "elbow_90": 30.0,
    "elbow_90_long": 14.0,
    "mitre_90": 60.0,
    "return_bend": 50.0,
    "tee_run": 20.0,
    "tee_branch": 60.0,
}
FIXED_LOSSES = {"entrance": 0.5, "exit": 1.0}


class Fitting(Spec):
    """A local loss, by name or as `k` velocity heads. Without `at` it is spread along the pipe."""

    name: str | None = None
    k: Annotated[Number, NotNegative] | None = None
    count: Count = 1
    at: Annotated[Length, NotNegative] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: object) -> object:
        return {"name": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _known(self) -> Self:
        if len(_given(self, "name", "k")) != 1:
            raise ValueError("give exactly one of name and k")
        names = EQUIVALENT_LENGTHS | FIXED_LOSSES
        if self.name is not None and self.name not in names:
            raise ValueError(f"unknown fitting {self.name!r}: give k, or choose from {', '.join(names)}")
        return self
