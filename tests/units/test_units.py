import re
import subprocess
import sys

import pint
import pytest

from sim.case.schema import quantities as q
from sim.units import convert as units
from sim.units.names import NAMES

REGISTRY = pint.UnitRegistry()
SHARED_WITH_PINT = """km cm mm um ft in thou mi min h d g t lb kmol deg kPa MPa mPa atm bar psi mN dyn
    kJ Btu kW mW MW cP darcy L cc degR"""


def parse(text, kind):
    return units.parse(text, q.measure_of(kind))


# Factors from NIST Special Publication 811, appendix B, and the SPE metric standard.
@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("4 1/2 in", q.Length, 0.1143),
        ("4½ in", q.Length, 0.1143),
        ('8"', q.Length, 0.2032),
        ("32/64 in", q.Length, 0.0127),
        ("1e3m", q.Length, 1000),
        ("\u221245 µm", q.Length, -45e-6),
        ("2 yd", q.Length, 1.8288),
        ("0 barg", q.Pressure, 101325),
        ("1 bar (a)", q.Pressure, 1e5),
        ("100 PSIG", q.Pressure, 689475.7 + 101325),
        ("2 MPa", q.Pressure, 2e6),
        ("1 psi", q.PressureDifference, 6894.757),
        ("4 °C", q.Temperature, 277.15),
        ("4℃", q.Temperature, 277.15),
        ("-40 deg F", q.Temperature, 233.15),
        ("9 degF", q.TemperatureDifference, 5),
        ("86400 Sm³/d", q.StandardLiquidRate, 1),
        ("86400 STB/D", q.StandardLiquidRate, 0.1589873),
        ("86400 bbl/d", q.StandardLiquidRate, 0.1589873),
        ("86.4 Mbbl/day", q.StandardLiquidRate, 0.1589873),
        ("0.0864 MSm3/d", q.StandardGasRate, 1),
        # 379.48 scf and 23.645 Sm3 are each a known amount: a pound-mole and a kilomole.
        ("379.48 scf/s", q.StandardGasRate, 0.45359237 * 23.6448),
        ("22.414 Nm3/s", q.StandardGasRate, 23.6448),
        ("1 Btu/hr/ft2/degF", q.HeatTransferCoefficient, 5.678263),
        ("5 W/(m²·K)", q.HeatTransferCoefficient, 5),
        ("5 W/m2 °C", q.HeatTransferCoefficient, 5),
        ("5 W m-2 K-1", q.HeatTransferCoefficient, 5),
        ("2 mPa.s", q.Viscosity, 2e-3),
        ("30 dyn/cm", q.SurfaceTension, 0.03),
        ("1 lb/ft^3", q.Density, 16.01846),
        ("16 lb/lbmol", q.MolarMass, 0.016),
        ("1 D", q.Permeability, 9.869233e-13),
        ("1 stb/d/psi", q.ProductivityIndex, 2.305916 / 86400 / 1e5),
        ("1 gal/min", q.VolumeRate, 6.309020e-5),
        (REGISTRY.Quantity(2, "km"), q.Length, 2000),
        (REGISTRY.Quantity(4, "degC"), q.Temperature, 277.15),
    ],
)
def test_spellings(text, kind, expected):
    assert parse(text, kind) == pytest.approx(expected, rel=2e-5)


def test_oilfield_m_is_a_thousand():
    scf = parse("1e6 scf/d", q.StandardGasRate)
    for text in ("1000 Mscf/d", "1000 mscfd", "1 MMscf/d", "1 mmscfd", "1 MMSCFD"):
        assert parse(text, q.StandardGasRate) == pytest.approx(scf)
    assert parse("1 Mscf/stb", q.GasOilRatio) == pytest.approx(parse("1000 scf/bbl", q.GasOilRatio))


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        (20, q.Pressure, "needs a unit"),
        ("1e5", q.Length, "needs a unit"),
        ("20 bar", q.Pressure, "bara or barg"),
        ("20 psi", q.Pressure, "psia or psig"),
        ("20 kgf/cm2", q.Pressure, "absolute or gauge"),
        ("20 mpa", q.Pressure, "MPa or mPa"),
        ("-2 barg", q.Pressure, "absolute zero"),
        ("-300 degC", q.Temperature, "absolute zero"),
        ("2 barg", q.PressureDifference, "gauge"),
        ("1 m3/d", q.StandardGasRate, "standard volume of gas"),
        ("1 stb/d", q.StandardGasRate, "standard volume of gas"),
        ("1 Mscf/d", q.StandardLiquidRate, "volume of liquid"),
        ("1 Sm3/h", q.VolumeRate, "actual volume"),
        ("1 stb/scf", q.GasOilRatio, "standard volume of gas"),
        ("1 kg/kg", q.GasOilRatio, "not a unit"),
        ("1 Mm3/d", q.VolumeRate, "ambiguous"),
        ("1 Mlb/h", q.MassRate, "unknown unit"),
        ("1,000 m", q.Length, "decimal point"),
        ("1 000 m", q.Length, "thousands"),
        ("1e999 m", q.Length, "too large"),
        ("nan m", q.Length, "number"),
        ("3 kg", q.Length, "not a unit of length"),
        ("3 metrs", q.Length, "did you mean"),
        (True, q.Length, "a number and a unit"),
    ],
)
def test_unclear_quantities_are_refused(text, kind, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        parse(text, kind)


@pytest.mark.parametrize("name", SHARED_WITH_PINT.split())
def test_the_table_agrees_with_pint(name):
    base = REGISTRY.Quantity(1, name).to_base_units()
    assert NAMES[name].size == pytest.approx(base.magnitude, rel=1e-12)
    powers = dict(base.unit_items())
    bases = ("kilogram", "meter", "second", "kelvin", "mole", "radian")
    assert NAMES[name].dimension == tuple(powers.get(unit, 0) for unit in bases)


def test_from_si_knows_levels_from_differences():
    assert units.from_si(373.15, "degF") == pytest.approx(212)
    assert units.from_si(100, "degF", difference=True) == pytest.approx(180)
    assert units.to_si(1, "barg") == pytest.approx(201325)


def test_a_usual_case_loads_without_the_slow_libraries(pytestconfig):
    code = (
        "import sys, sim; from tests.support.cases import line; sim.load(line());"
        "print(sorted({'pint', 'fluids', 'openpyxl', 'matplotlib'} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=pytestconfig.rootpath, capture_output=True, text=True
    )
    assert done.stdout.strip() == "[]", done.stderr
