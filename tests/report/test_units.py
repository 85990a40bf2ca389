import pytest
import xarray as xr

import sim
from sim.report.units import Units, figure
from sim.results.netcdf import write_result
from sim.results.variables import described
from sim.units.convert import si_unit
from sim.units.kinds import KINDS, SOLVER_STATE
from tests.support.cases import line
from tests.support.results import ROOT, nodal, pigged, steady, swept

PSI, FOOT, BARREL, POUND, DAY = 6894.757, 0.3048, 0.158987295, 0.45359237, 86400.0


@pytest.mark.parametrize(
    ("name", "si", "metric", "field"),
    [
        ("pressure", 2.0e6, (20.0, "bara"), (2.0e6 / PSI, "psia")),
        ("slug_pressure_swing", 2.0e5, (2.0, "bar"), (2.0e5 / PSI, "psi")),
        ("riser_head", 2.0e5, (2.0, "bar"), (2.0e5 / PSI, "psi")),
        ("temperature", 373.15, (100.0, "°C"), (212.0, "°F")),
        ("min_hydrate_margin", 10.0, (10.0, "K"), (18.0, "°F")),
        ("diameter", 0.254, (254.0, "mm"), (10.0, "in")),
        ("elevation", 30.48, (30.48, "m"), (100.0, "ft")),
        ("oil_rate", 0.01, (864.0, "Sm³/d"), (864.0 / BARREL, "stb/d")),
        # A standard cubic metre at 15 degC is 35.38 standard cubic feet at 60 degF.
        ("gas_rate", 1.0e6 / DAY, (1000.0, "kSm³/d"), (35.38, "MMscf/d")),
        ("liquid_volume_outflow", 0.01, (36.0, "m³/h"), (864.0 / BARREL, "bbl/d")),
        ("gas_volume_outflow", 1.0, (3600.0, "m³/h"), (3600.0 / FOOT**3, "ft³/h")),
        ("liquid_outflow", 1.0, (1.0, "kg/s"), (1.0 / POUND, "lb/s")),
        ("gas_viscosity", 2.0e-5, (0.02, "cP"), (0.02, "cP")),
        ("bend_force", 1.0e3, (1.0, "kN"), (224.809, "lbf")),
        ("inclination", 30.0, (30.0, "degree"), (30.0, "degree")),
        ("opening", 0.3, (30.0, "%"), (30.0, "%")),
    ],
)
def test_a_variable_is_shown_in_the_unit_of_its_kind(name, si, metric, field):
    for system, (value, symbol) in (("metric", metric), ("field", field)):
        unit = Units(system).of(pigged()[name])
        assert (unit(si), unit.symbol) == (pytest.approx(value, rel=1e-4), symbol)


@pytest.mark.parametrize("result", [pigged, nodal])
def test_no_variable_is_left_in_si(result):
    shown = [result()[name] for name in result().variables if not name.startswith("restart_")]
    assert {each.units for each in shown if not Units("field").of(each).converts} == {"degree"}


@pytest.mark.parametrize("result", [steady, pigged, nodal, swept])
def test_every_variable_declares_its_kind(result):
    for name, variable in result().variables.items():
        kind = variable.attrs["quantity"]
        assert kind == SOLVER_STATE or variable.attrs["units"] == KINDS[kind].si, name
        assert (kind in ("text", "json")) == (variable.dtype.kind in "OU"), name


def test_an_undeclared_rate_is_of_the_phase_that_its_meaning_names_first():
    about = {"units": "m3 s-1", "long_name": "standard oil rate at the best standard lift gas rate"}
    assert (
        Units("field").of(xr.DataArray(1.0, name="best_rate_by_lift_gas_rate", attrs=about)).symbol == "stb/d"
    )


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_shown_in_units_of_its_own_dimension(kind):
    si, *shown, _ = KINDS[kind]
    for symbol in filter(None, shown):
        assert symbol in ("kN", "lbf") or si_unit(symbol) == (si if si == "1" else si_unit(si))


def test_a_new_variable_is_shown_by_its_kind_whatever_its_name(tmp_path):
    added = {
        "subcooling": described((), 10.0, "temperature_difference", "a temperature"),
        "margin_drop": described((), 283.15, "temperature", "a margin"),
        "undeclared": ((), 10.0, {"units": "K"}),
    }
    write_result(steady().assign(added), tmp_path / "new.nc")
    stored = sim.open_result(tmp_path / "new.nc")
    assert [Units("field").text(stored[name]) for name in added] == ["18 °F", "50 °F", "10 K"]
    sim.export(stored, tmp_path / "csv")
    assert "subcooling,10" in (tmp_path / "csv" / "figures.csv").read_text(encoding="utf-8")


def test_a_released_result_is_shown_as_a_new_one_of_the_same_case():
    folder = ROOT / "tests" / "fixtures" / "format_1"
    old, new, units = sim.open_result(folder / "result.nc"), sim.run(folder / "case.yaml"), Units("field")
    assert "quantity" not in old.pressure.attrs
    for name in old.variables:
        assert name.startswith("restart_") or units.of(old[name]) == units.of(new[name]), name


def test_a_nodal_analysis_with_no_declarations_is_shown_as_one_with_them():
    for name in nodal().variables:
        bare = nodal()[name].copy()
        del bare.attrs["quantity"]
        assert Units("field").of(bare) == Units("field").of(nodal()[name]), name


def test_a_swept_temperature_difference_is_known_from_the_schema():
    grid = {
        "checks.hydrate_safety_margin": {"from": "0 degF", "to": "10 K", "count": 2},
        "nodes.IN.temperature": ["104 degF"],
    }
    result = sim.sweep(line(sweep={"grid": grid, "tornado": False}), workers=1)
    margin, inlet = (result[path] for path in grid)
    assert [*margin.values, *inlet.values] == pytest.approx([0.0, 10.0, 313.15])
    assert (margin.quantity, inlet.quantity) == ("temperature_difference", "temperature")
    assert Units("metric").text(margin[1]) == "18 degF"


@pytest.mark.parametrize(
    ("metric", "field"),
    [
        ("falls to -5.0 K at 100 degC", "falls to -9 °F at 212 °F"),
        ("reaches 25.4 and 2540 mm, outside 50.8 to 127 mm", "reaches 1 and 100 in, outside 2 to 5 in"),
        ("link '10 m', 30.48 m from node \"it's 5 m\"", "link '10 m', 100 ft from node \"it's 5 m\""),
        ("the well's 1 bar and the line's 10 bara", "the well's 14.5 psi and the line's 145 psia"),
        ("leaves the tables, 173.15 to 373.15 K", "leaves the tables, -148 to 212 °F"),
        (
            "1,000,000 Sm3/d of lift gas costs 159 Sm3/d of oil",
            "35.4 MMscf/d of lift gas costs 1,000 stb/d of oil",
        ),
        ("100 Sm3/d of something", "100 Sm3/d of something"),
        ("3 more at 0.3048 m/s", "3 more at 1 ft/s"),
    ],
)
def test_a_warning_is_converted_but_not_its_names(metric, field):
    assert Units("field").reworded(metric) == field
    assert Units("metric").reworded(metric) == metric


def test_figures():
    values = (0.0, -1.0e-30, 20.0, 0.012345, 1234567.8, 99.99, float("nan"))
    assert [figure(value) for value in values] == ["0", "-1e-30", "20", "0.0123", "1,234,568", "100", "-"]


def test_an_unknown_system_is_refused():
    with pytest.raises(sim.CaseError, match="metric or field"):
        Units("imperial")
