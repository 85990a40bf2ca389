import csv

import numpy as np
import pytest

import sim
from sim.case.geometry import minimum_curvature
from sim.case.readers.spreadsheet.thinning import thin, total_climb
from tests.support.cases import RESERVOIR, line, link, refusal, shaped, written

BUILD_UP = [["0 m", "0 deg"], ["1000 m", "0 deg"], [f"{1000 + 250 * np.pi} m", "90 deg"]]


def test_a_profile_is_horizontal_distance_and_elevation():
    path = link(shaped(profile=[["1 km", "-50 m"], ["1.4 km", "250 m"], ["1.4 km", "350 m"]]))["geometry"]
    np.testing.assert_allclose(path.distance, [0, 500, 600])
    np.testing.assert_allclose(path.elevation, [0, 300, 400])


def test_minimum_curvature_follows_a_tilted_circle_exactly():
    turn, tilt, radius = np.array([0.2, 0.5, 1.3, 1.4]), 0.7, 400.0
    north, east, down = np.cos(turn), np.sin(turn) * np.sin(tilt), np.sin(turn) * np.cos(tilt)
    tvd = minimum_curvature(radius * turn, np.arccos(down), np.arctan2(east, north))
    np.testing.assert_allclose(tvd, radius * np.cos(tilt) * (np.cos(turn[0]) - np.cos(turn)), atol=1e-9)


@pytest.mark.parametrize("inlet", [RESERVOIR, line()["nodes"]["IN"]])
@pytest.mark.parametrize("ends", [("IN", "RB"), ("RB", "IN")])
def test_a_producer_starts_at_the_bottom_however_it_is_drawn(inlet, ends):
    well = {"type": "well", "from": ends[0], "to": ends[1], "survey": BUILD_UP}
    case = sim.load(line({"links.line": well, "nodes.IN": inlet}))
    assert case.graph.nodes["IN"]["elevation"] == pytest.approx(-300 - 1500)
    path = link(case)["geometry"]
    assert path.elevation[1] == pytest.approx(500 if ends[0] == "IN" else -1000)


def test_an_injector_runs_down():
    case = shaped(survey=BUILD_UP)
    case["set"] |= {"nodes.RB": RESERVOIR | {"injector": True}, "links.riser": None, "nodes.SEP": None}
    assert link(case)["geometry"].rise == pytest.approx(-1500)


def test_an_unclear_top_must_be_named():
    case = shaped(survey=BUILD_UP)
    case["set"] |= {"nodes.RB": {"type": "sink", "oil_rate": "1 Sm3/d"}, "links.riser.from": "IN"}
    assert "add top: IN or top: RB" in refusal(case)
    case["set"]["links.line.top"] = "IN"
    assert link(case)["geometry"].rise == pytest.approx(-1500)


@pytest.mark.parametrize(
    ("geometry", "words"),
    [
        ({"length": "10 m", "rise": "-11 m"}, "links.line.rise: a rise of -11 m is more than"),
        ({"length": "10 m"}, "length needs rise"),
        ({}, "give one of length with rise, profile, or survey"),
        ({"length": "1 m", "rise": "0 m", "survey": BUILD_UP}, "not length and rise and survey"),
        ({"profile": [["0 m", "0 m"], ["9 m", "0 m"], ["5 m", "0 m"]]}, "profile.2: the distance is less"),
        ({"profile": [["0 m", "0 m"], ["0 m", "0 m"]]}, "0 m long"),
        ({"profile": [["0 m", "0 m"], ["9 m", 0]]}, "profile.1.1: 0 needs a unit"),
        ({"profile": [["0 m", "0 m"]]}, "at least 2"),
        ({"survey": [["0 m", "0 m"], ["100 m", "101 m"]]}, "more than the length"),
        ({"survey": [["0 m", "0 m"], ["100 m", "5 deg"]]}, "every row"),
        ({"survey": [["0 m", "0 deg"], ["100 m", "200 deg"]]}, "between 0 and 180"),
    ],
)
def test_impossible_paths(geometry, words):
    message = refusal(shaped(**geometry))
    assert words in message
    assert "\n" not in message


@pytest.mark.parametrize(
    ("name", "options", "columns"),
    [
        ("deviation.csv", {}, (0, 3)),
        ("Well_Surveys_Projected_to_TD.csv", {}, (1, 4)),
        ("northern_lights_31_5-7_Deviation.csv", {"unit": "m"}, (0, 3)),
    ],
)
def test_real_surveys_match_their_own_tvd(shared_data, tmp_path, name, options, columns):
    file = shared_data / "files" / name
    rows = [row for row in csv.reader(file.read_text().splitlines()) if row and row[columns[0]][:1].isdigit()]
    md, tvd = np.array([[float(row[column]) for column in columns] for row in rows]).T
    # A copy with no TVD column shows that the depths come from the angles alone.
    angles = "MD (m),Inc,Azi\n" + "\n".join(",".join(row[columns[0] : columns[0] + 3]) for row in rows)
    for survey in ({"file": file, **options}, written(tmp_path / "angles.csv", angles)):
        path = link(shaped(survey=survey))["geometry"].reversed()
        assert path.length == pytest.approx(md[-1])
        np.testing.assert_allclose(-np.interp(md, path.distance, path.elevation), tvd, rtol=1e-3, atol=1e-9)


def test_the_volve_survey_needs_its_unit(shared_data):
    file = shared_data / "files" / "15_9-F-12_Survey_Data.csv"
    assert "no clear unit" in refusal(shaped(survey=file))
    path = link(shaped(survey={"file": file, "unit": "m", "stretch": ["145 m", "3438 m"]}))["geometry"]
    md, inclination, _ = np.loadtxt(file, delimiter=",", skiprows=1).T
    assert path.length == pytest.approx(3438 - 145)
    assert path.rise == pytest.approx(np.trapezoid(np.cos(np.radians(inclination)), md) - 145, rel=1e-3)


@pytest.mark.parametrize(
    "columns",
    [
        {},
        {"distance": "engineering_kp_km", "elevation": "seabed_elevation_m_lat"},
        {"depth": "water_depth_m_lat"},
    ],
)
def test_the_asgard_seabed(shared_data, columns):
    profile = {"file": shared_data / "files" / "asgard_transport_seabed_profile.csv", **columns}
    path = link(shaped(profile=profile))["geometry"]
    assert (path.length, path.rise) == pytest.approx((720e3, 300 - 21.2), rel=1e-4)


@pytest.mark.parametrize(
    ("stretch", "elevation"),
    [
        (["0.5 km", "2.5 km"], [0, 5, -25, -10]),
        (["2.5 km", "0.5 km"], [0, -15, 15, 10]),
        (["1 km", "2 km"], [0, -30]),
    ],
)
def test_a_stretch_of_a_profile(tmp_path, stretch, elevation):
    file = written(tmp_path / "p.csv", "kp_km,elevation_m\n0,0\n1,10\n2,-20\n3,10\n")
    np.testing.assert_allclose(
        link(shaped(profile={"file": file, "stretch": stretch}))["geometry"].elevation, elevation
    )
    assert "from 0 m to 3000 m" in refusal(shaped(profile={"file": file, "stretch": ["1 km", "4 km"]}))


def hills(noise):
    x = np.linspace(0, 20e3, 20001)
    return x, 15 * np.sin(x / 400) + 4 * np.sin(x / 93) + np.random.default_rng(1).normal(0, noise, x.size)


def test_thinning_keeps_every_low_point_and_the_whole_climb():
    x, z = hills(0)
    kept = thin(x, z, 300)
    lows = np.flatnonzero((z[1:-1] < z[:-2]) & (z[1:-1] < z[2:])) + 1
    assert len(kept) <= 300
    assert len(lows) > 20
    assert set(lows) <= set(kept)
    assert total_climb(z[kept]) == pytest.approx(total_climb(z), rel=1e-12)
    assert np.abs(np.interp(x, x[kept], z[kept]) - z).max() < 0.5


def test_a_noisy_profile_keeps_its_hills_and_length_and_says_what_it_lost(tmp_path):
    x, z = hills(0.05)
    np.savetxt(tmp_path / "p.csv", np.column_stack([x, z]), delimiter=",", header="x (m),z (m)")
    case = sim.load(shaped(profile=tmp_path / "p.csv"))
    path = link(case)["geometry"]
    assert len(path.distance) <= 1000
    assert path.length == pytest.approx(np.hypot(np.diff(x), np.diff(z)).sum())
    assert path.elevation.min() == pytest.approx(z.min() - z[0])
    assert total_climb(hills(0)[1]) < total_climb(path.elevation) < total_climb(z)
    assert "total climb falls" in case.warnings[0]
