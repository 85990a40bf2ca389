import csv

import fluids
import numpy as np
import pytest

import sim
from sim.flow.conditions import PATTERNS, Flow
from sim.flow.maps.grid import pattern_grid
from sim.flow.registry import MAPS
from tests.support.points import AIR_AND_WATER, each, for_fluids, pattern_names, random_points

GRID = {"vsl": np.geomspace(0.003, 8, 40)[:, None], "vsg": np.geomspace(0.05, 70, 40), "pressure": 1e8}


def by_map(name, **point):
    return sim.point("beggs_brill", **AIR_AND_WATER | point, pattern_map=name)


def test_lecture_example_of_taitel_dukler():
    point = {"diameter": 0.19, "rho_l": 817, "rho_g": 20, "mu_l": 2e-3, "mu_g": 1e-5}
    result = by_map("taitel_dukler", **point, vsl=495 / 817, vsg=5 / 20)
    # The example has Blasius's friction factor, rounded to two figures, where we have Colebrook's.
    liquid, gas = (fluids.Colebrook(reynolds, 0) / fluids.Blasius(reynolds) for reynolds in (47025, 95000))
    assert result.taitel_dukler_x == pytest.approx(17.0 * np.sqrt(liquid / gas), rel=0.01)
    assert result.taitel_dukler_t == pytest.approx(0.0466 * np.sqrt(liquid), rel=0.005)
    assert result.taitel_dukler_f == pytest.approx(0.0289, rel=0.005)
    assert result.taitel_dukler_k == pytest.approx(6.26, rel=0.006)
    assert pattern_names(result) == "intermittent"


def test_taitel_dukler_agrees_with_fluids():
    names = {"bubbly": "dispersed_bubble"}
    theirs = [fluids.Taitel_Dukler_regime(**for_fluids(p), angle=0) for p in each(AIR_AND_WATER | GRID)]
    expected = [names.get(answer[0], answer[0].replace(" ", "_")) for answer in theirs]
    result = by_map("taitel_dukler", **GRID)
    # `fluids` reads the chart for two turbulent phases, so the two differ in a band along each border.
    assert np.mean(pattern_names(result).ravel() == expected) > 0.9
    for index, name in enumerate("xtfk", start=1):
        turbulent = np.array([answer[index] for answer in theirs]).reshape(40, 40)[20:, 20:]
        np.testing.assert_allclose(result[f"taitel_dukler_{name}"][20:, 20:], turbulent, rtol=1e-4)


def test_mandhane_agrees_with_fluids():
    names = {
        "elongated bubble": "intermittent",
        "slug": "intermittent",
        "stratified": "stratified_smooth",
        "wave": "stratified_wavy",
        "annular mist": "annular",
        "dispersed bubble": "dispersed_bubble",
    }
    # `fluids` scales the gas viscosity by 1/180,000 Pa s, where the paper has 0.018 cP.
    points = each(AIR_AND_WATER | GRID | {"rho_g": 1.294, "mu_g": 1 / 1.8e5})
    expected = [names[fluids.Mandhane_Gregory_Aziz_regime(**for_fluids(p), sigma=0.072)[0]] for p in points]
    assert np.mean(pattern_names(by_map("mandhane", **GRID, rho_g=1.294)).ravel() == expected) > 0.995


@pytest.mark.parametrize(
    ("name", "least", "most", "share"),
    [
        ("barnea", -90, 90, 0.78),
        ("taitel_dukler", -10, 10, 0.78),
        ("taitel_barnea_dukler", 80, 90, 0.78),
        ("barnea_downward", -90, -90, 0.7),
        ("govier", 80, 90, 0.7),
        ("mandhane", 0, 0, 0.7),
        ("baker", 0, 0, 0.7),
    ],
)
def test_maps_find_most_of_the_patterns_that_shoham_saw(shared_data, name, least, most, share):
    with (shared_data / "public" / "shoham1982.csv").open() as file:
        rows = [
            row
            for row in csv.DictReader(file)
            if not row["suspect"] and least <= float(row["angle_deg"]) <= most
        ]
    columns = {"diameter": "D_m", "angle_deg": "angle_deg", "vsl": "vsl_m_s", "vsg": "vsg_m_s"}
    points = {key: [float(row[column]) for row in rows] for key, column in columns.items()}
    result = by_map(name, **points, rho_g=1.8, sigma=0.07, pressure=1e8)
    classes = np.array(["S", "S", "I", "A", "B", "B"])[result.pattern]
    seen = [{"SS": "S", "SW": "S", "DB": "B"}.get(row["pattern"], row["pattern"]) for row in rows]
    assert np.mean(classes == seen) > share


@pytest.mark.parametrize("name", MAPS)
def test_a_map_names_one_phase_only_when_the_other_is_absent(name):
    points = random_points(6, 3000)
    points["vsl"][:100] = 0.0
    points["vsg"][100:200] = 0.0
    found = pattern_names(sim.point("homogeneous", **points, pattern_map=name))
    assert set(found[:100]) == {"gas"}
    assert set(found[100:200]) == {"liquid"}
    assert set(found[200:]) <= set(PATTERNS[:6])


def test_a_map_out_of_its_range_is_warned_of():
    assert "mandhane map: inclination reaches 90 deg" in by_map("mandhane", angle_deg=90).attrs["warnings"]


def test_a_grid_has_a_row_for_each_liquid_velocity():
    flow = Flow(0.051, 0.0, 0.0, 1e5, 0.0, 0.0, 998.0, 1.2, 1e-3, 1.8e-5, 0.072)
    grid = pattern_grid("barnea", flow, np.array([0.01, 0.5, 8.0]), np.array([0.5, 70.0]))
    assert np.array(PATTERNS)[grid][:2].tolist() == [
        ["stratified_smooth", "annular"],
        ["intermittent", "annular"],
    ]
    assert PATTERNS[grid[2, 0]] == "dispersed_bubble"
