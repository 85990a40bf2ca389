"""The runs that a `sweep` key asks for."""

import numpy as np
import openpyxl
import pytest
from scipy import stats

import sim
from sim.case.schema.amounts import as_amount
from sim.studies.sweep.plan import latin_hypercube, make_plan
from tests.support.cases import LINE_YAML, line, written

PRESSURE, RATE = "nodes.SEP.pressure", "nodes.IN.oil_rate"


def cases(**sweep):
    plan = make_plan(sim.load(line(sweep=sweep)))
    return [plan.runs[run] for run in plan.cases.flat]


def sampled(path, count=200, seed=0, **distribution):
    runs = cases(samples=count, seed=seed, distributions={path: distribution})
    return np.array([as_amount(run[path])[0] for run in runs])


def test_a_table_a_grid_and_samples_give_every_combination():
    plan = make_plan(
        sim.load(
            line(
                sweep={
                    "cases": [{RATE: "300 Sm3/d"}, {"name": "as written"}],
                    "grid": {PRESSURE: {"from": "10 bara", "to": "3 MPa", "count": 3}},
                    "samples": 4,
                    "distributions": {"fluid.water_cut": {"type": "uniform", "min": 0, "max": "40 %"}},
                }
            )
        )
    )
    assert plan.cases.shape == (2, 3, 4)
    assert [plan.runs[run][PRESSURE] for run in plan.cases[0, :, 0]] == ["10 bara", "20 bara", "30 bara"]
    assert plan.axes[0].labels == ["1", "as written"]
    assert RATE not in plan.runs[plan.cases[1, 0, 0]]


def test_a_path_inside_another_survives_it():
    heavy = {"model": "black_oil", "oil_api": 25, "gas_gravity": 0.7, "gor": "50 Sm3/Sm3"}
    (changes,) = cases(grid={"fluid.water_cut": [0.3], "fluid": [heavy]})
    fluid = sim.load(line()).replace(changes).scenario.fluid
    assert (fluid.oil_api, fluid.water_cut) == (25, 0.3)


@pytest.mark.parametrize(
    ("distribution", "reference"),
    [
        ({"type": "uniform", "min": "10 barg", "max": "30 barg"}, stats.uniform(10, 20)),
        (
            {"type": "triangular", "min": "10 bara", "mode": "1.5 MPa", "max": "30 bara"},
            stats.triang(0.25, 10, 20),
        ),
        ({"type": "normal", "mean": "20 barg", "sd": "200 kPa"}, stats.norm(20, 2)),
        (
            {"type": "normal", "mean": "20 bara", "sd": "4 bar", "min": "18 bara", "max": "28 bara"},
            stats.truncnorm(-0.5, 2, 20, 4),
        ),
        (
            {"type": "lognormal", "p10": "10 bara", "p90": "40 bara"},
            stats.lognorm(np.log(2) / stats.norm.ppf(0.9), scale=20),
        ),
    ],
)
def test_one_sample_falls_in_each_stratum_of_the_distribution(distribution, reference):
    strata = np.floor(reference.cdf(sampled(PRESSURE, **distribution)) * 200)
    assert sorted(strata) == list(range(200))


def test_a_temperature_spread_is_a_difference():
    values = sampled("nodes.IN.temperature", type="normal", mean="60 degC", sd="9 degF")
    assert (values.mean(), values.std()) == pytest.approx((60, 5), rel=0.02)


def test_choices_are_equally_likely():
    values = sampled("links.line.cells", 30, type="choice", values=[10, 20, 40])
    assert np.unique(values, return_counts=True)[1].tolist() == [10, 10, 10]


def test_samples_follow_the_seed_and_inputs_are_independent():
    first = latin_hypercube(2000, 1, PRESSURE)
    assert first == latin_hypercube(2000, 1, PRESSURE)
    for other in (latin_hypercube(2000, 2, PRESSURE), latin_hypercube(2000, 1, RATE), range(2000)):
        assert abs(np.corrcoef(first, other)[0, 1]) < 4 / np.sqrt(2000)


@pytest.mark.parametrize(
    "table",
    [
        "year,nodes.IN.oil_rate (Sm3/d),fluid.water_cut [%]\n2030,1200.5,5\n2031,600,30\n",
        "\ufeffField life\r\nYear;nodes.IN.oil_rate (Sm3/d);fluid.water_cut\r\n"
        "2030;1.200,5;5 %\r\n2031;600;30%\r\n",
        "name\tnodes.IN.oil_rate\tfluid.water_cut (%)\n2030\t1200.5 Sm3/d\t5\n# new\n2031\t600 Sm3/d\t30\n",
        [["year", "nodes.IN.oil_rate (Sm3/d)", "fluid.water_cut (%)"], [2030, 1200.5, 5], [2031, 600, 30]],
    ],
)
def test_cases_are_read_from_a_file_beside_the_scenario(tmp_path, table):
    name = "life.csv" if isinstance(table, str) else "life.xlsx"
    if isinstance(table, str):
        written(tmp_path / name, table)
    else:
        book = openpyxl.Workbook()
        for row in table:
            book.active.append(row)
        book.save(tmp_path / name)
    plan = make_plan(sim.load(written(tmp_path / "s.yaml", LINE_YAML + f"sweep: {{cases: {name}}}")))
    assert plan.case.resolved["sweep"]["cases"] == [
        {"name": "2030", RATE: "1200.5 Sm3/d", "fluid.water_cut": "5 %"},
        {"name": "2031", RATE: "600 Sm3/d", "fluid.water_cut": "30 %"},
    ]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("year,nodes.IN.oil_rate (Sm3/d)\n2030,600\n2031,\n", r"life.csv:3: give one value"),
        ("year,nodes.IN.oil_rate (Sm3/d)\n2030,600\n2031,n/a\n", r"life.csv:3: 'n/a' .* not a number"),
        ("year;nodes.IN.oil_rate (Sm3/d)\n2030;1,200\n2031;600\n", "decimal mark or a thousands"),
        ("year,rate,fluid.water_cut\n2030,600,0.1\n", "'rate' is not a path"),
        ("year,nodes.IN.oil_rate (Sm3/d)\n2030,600\nTotal,600\n", "life.csv:3: .* a summary"),
        ("year,nodes.IN.oil_rate\n2030,600\n", "needs a unit"),
        ("year,nodes.IN.oil_rate (Sm3/d)\n2030,600\n2030,500\n", "two cases are named '2030'"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, table, message):
    with pytest.raises(sim.CaseError, match=message):
        cases(cases=written(tmp_path / "life.csv", table))


def uncertain(**distribution):
    return {"samples": 5, "distributions": {PRESSURE: distribution}}


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({}, "nothing varies"),
        ({"grid": {"nodes.SEP.presure": ["10 bara"]}}, "did you mean 'pressure'"),
        ({"grid": {"nodes.SPE.pressure": ["10 bara"]}}, "there is no 'SPE'"),
        ({"grid": {PRESSURE: ["10 bara", 20]}}, "20 needs a unit"),
        ({"grid": {PRESSURE: ["10 bara", "10 bara"]}}, "listed twice"),
        ({"grid": {PRESSURE: []}}, "at least 1"),
        ({"grid": {PRESSURE: "10 bara"}}, "expected"),
        ({"grid": {PRESSURE: {"from": "10 bara", "to": "20 bar", "count": 3}}}, "absolute or gauge"),
        ({"grid": {PRESSURE: {"from": "10 bara", "to": "20 m", "count": 3}}}, "different kinds"),
        ({"grid": {"sweep.seed": [1]}}, "cannot vary"),
        ({"grid": {PRESSURE: ["10 bara"]}, "cases": [{PRESSURE: "9 bara"}]}, "varied in two ways"),
        ({"grid": {PRESSURE: ["10 bara"]}, "samples": 5}, "no use without"),
        (uncertain(type="uniform", min="10 bara", max="20 bar"), "absolute or gauge"),
        (uncertain(type="uniform", min="20 bara", max="10 bara"), "min must be below max"),
        (uncertain(type="lognormal", p10="20 bara", p90="10 bara"), "p10 is the low value"),
        (uncertain(type="normal", mean="20 bara", sd=2), "different kinds"),
        (uncertain(type="normal", mean="20 bara", sdev="2 bar"), "did you mean 'sd'"),
        (uncertain(type="unifrom", min="10 bara", max="20 bara"), "did you mean 'uniform'"),
        (uncertain(type="uniform", min="10 bara", max="20 bara") | {"samples": 10**9}, "over the limit"),
        (uncertain(type="uniform", min="10 bara", max="20 bara") | {"samples": None}, "how many samples"),
    ],
)
def test_a_faulty_sweep_is_refused_before_it_runs(sweep, message):
    with pytest.raises(sim.CaseError, match=message):
        cases(**sweep)
