"""A table saved in any usual way reads as the clean one does, or is refused with the cause."""

import datetime

import numpy as np
import openpyxl
import pytest

import sim
from tests.support.cases import line, link, refusal, shaped, written

CLEAN = "distance (m),elevation (m)\n0,-100.5\n1200,-120.25\n2500.5,-90\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
BODY = CLEAN.partition("\n")[2]


def assert_clean(profile):
    path = link(shaped(profile=profile))["geometry"]
    np.testing.assert_allclose(path.elevation, [0, -19.75, 10.5])
    np.testing.assert_allclose(np.diff(path.distance), np.hypot([1200, 1300.5], [19.75, 30.25]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert_clean(written(tmp_path / "p.csv", "Åsgard – 4 °C\r\n" + CLEAN.replace("\n", "\r\n"), encoding))  # noqa: RUF001


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", "|"),
        CLEAN.upper(),
        CLEAN.replace("-", "\u2212"),
        CLEAN.replace("2500.5", '"2,500.5"'),
        CLEAN.replace("2500.5", "2 500.5"),
        CLEAN.replace("1200", "1.2E+03"),
        CLEAN.replace("\n1200", "\n\n,\n# a crossing\n1200"),
        CLEAN.replace("\n1200", "\ndistance (m),elevation (m)\n1200"),
        CLEAN.replace("\n", ",,\n"),
        "Route A, rev 3\nDistance and elevation\n\n" + CLEAN + "\nTotal,3\n3 rows\nEnd of report\n",
        "sep=;\n" + EUROPEAN,
        EUROPEAN.replace("2500,5", "2.500,5").replace("1200", "1.200"),
        EUROPEAN.replace(";", "\t"),
        "Distance,Elevation\nm,m\n" + BODY,
        "Distance,Elevation\n[m],[m MSL]\n" + BODY,
        "Horizontal distance in m,SeabedElevation_m\n" + BODY,
        "KP [km],Water depth ( m )\n0,100.5\n1.2,120.25\n2.5005,90\n",
        ",Elev/m,note,X/m\n,-100.5,start,0\n,-120.25,,1200\n,-90,end,2500.5\n",
    ],
)
def test_forms(tmp_path, text):
    assert_clean(written(tmp_path / "p.csv", text))


def test_the_case_can_name_columns_and_units(tmp_path):
    file = written(tmp_path / "p.csv", "a,b\n0,-100.5\n1.2,-120.25\n2.5005,-90\n")
    assert "among 'a', 'b'; name them" in refusal(shaped(profile=file))
    assert_clean({"file": file, "distance": "A", "elevation": "b", "unit": ["km", "m"]})


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("distance,elevation\n" + BODY, {}, "p.csv:1: the column 'distance' has no clear unit"),
        (CLEAN, {"unit": "ft"}, "but unit says ft"),
        (CLEAN.replace("distance (m)", "distance (1000 m)"), {}, "scales its unit"),
        (BODY, {}, "add a header row"),
        ("", {}, "no rows of numbers"),
        (CLEAN.replace("-120.25", ""), {}, "p.csv:3: 'elevation (m)' is empty"),
        (CLEAN.replace("-120.25", "#N/A"), {}, "p.csv:3: '#N/A'"),
        (CLEAN.replace("-120.25", "-999.25"), {}, "not a usable number"),
        (CLEAN.replace("1200", "12OO"), {}, "p.csv:3: '12OO'"),
        (CLEAN.replace("\n0,", "\nO,"), {}, "p.csv:2: 'O'"),
        (CLEAN.replace("2500.5", "n/a"), {}, "p.csv:4"),
        (CLEAN.replace("2500.5", "~2500"), {}, "p.csv:4"),
        (CLEAN.replace("2500.5", "2,500.5"), {}, "more numbers than the header"),
        (CLEAN.replace("1200", '"1200') + "3000,1\n", {}, "unclosed quote"),
        (EUROPEAN.replace("-120,25", "-120.25"), {}, "does not use the decimal comma"),
        ("x (m);z (m)\n0;0\n1.200;5\n2.500;7\n", {}, "add decimal: point or decimal: comma"),
        (CLEAN.replace("1200", "2600"), {}, "p.csv:4: the distance is less"),
        (CLEAN.replace("elevation", "depth"), {}, "depth is positive down"),
        ("x_m,y_m,z_m\n0,0,0\n5,1,2\n9,4,1\n", {}, "could each be the elevation"),
        (CLEAN, {"elevation": "elevaton (m)"}, "did you mean 'elevation (m)'"),
        (b"\xd0\xcf\x11\xe0 old", {}, "save it as xlsx"),
        (b"PK\x03\x04 cut short", {}, "cannot be read as an xlsx"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, text, options, words):
    assert words in refusal(shaped(profile={"file": written(tmp_path / "p.csv", text), **options}))


@pytest.mark.parametrize(("decimal", "length"), [("point", 1.2), ("comma", 1200)])
def test_the_case_settles_the_decimal_mark(tmp_path, decimal, length):
    file = written(tmp_path / "p.csv", "x (m);z (m)\n0;0\n1.200;0\n")
    assert link(shaped(profile={"file": file, "decimal": decimal}))["geometry"].length == length


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_workbooks(tmp_path):
    rows = [
        ["Route"],
        [],
        [None, "KP (m)", "Z (m)"],
        [None, 0, -100.5],
        [None, "1200", "-120,25"],
        [None, 2500.5, -90],
    ]
    assert_clean(workbook(tmp_path / "a.xlsx", notes=[["made by hand"]], route=rows))
    two = workbook(tmp_path / "b.xlsx", old=rows[:-1], new=rows)
    assert "name one with sheet" in refusal(shaped(profile=two))
    assert_clean({"file": two, "sheet": "New"})


def test_a_profile_by_length_along_the_pipe(tmp_path):
    file = written(tmp_path / "p.csv", "Length (ft),Elevation (ft)\n0,0\n500,300\n600,400\n")
    path = link(shaped(profile=file))["geometry"]
    np.testing.assert_allclose([path.length, path.rise], [600 * 0.3048, 400 * 0.3048])


@pytest.mark.parametrize(
    "text",
    [
        "Measured Depth ( ft ),TVD\n0,0\n1000,500\n",
        "MD (ftKB),Incl (°),Azim (°)\n0,60,10\n1000,60,10\n",
        "DEPTH_FT,DEVI\n0,60\n1000,60\n",
        f"md_ft,inc_rad\n0,{np.pi / 3}\n1000,{np.pi / 3}\n",
        "MD [ft],Inc,Azi,TVD [m],TVDSS [m]\n0,60,0,0,-30\n1000,60,0,152.4,122.4\n",
    ],
)
def test_survey_headers(tmp_path, text):
    path = link(shaped(survey=written(tmp_path / "s.csv", text)))["geometry"]
    assert (path.length, path.rise) == pytest.approx((304.8, 152.4))


def test_a_survey_that_contradicts_itself(tmp_path):
    file = written(tmp_path / "s.csv", "MD (m),Inc,Azi,TVD\n0,60,0,0\n1000,60,0,900\n")
    assert "differ by 400.0 m" in refusal(shaped(survey=file))
    assert link(shaped(survey={"file": file, "tvd": "TVD"}))["geometry"].rise == pytest.approx(900)
    assert link(shaped(survey={"file": file, "inclination": "Inc"}))["geometry"].rise == pytest.approx(500)


def with_series(series):
    return line(
        transient={"duration": "3 h", "events": [{"at": "1 h", "set": "nodes.IN.oil_rate", "series": series}]}
    )


@pytest.mark.parametrize(
    "text",
    [
        "time (h),rate (Sm³/d)\n0,864\n0.5,432\n",
        "t_min;gas_rate_Sm3_d;oil_rate_Sm3_d\n0;1;864,0\n30;2;432,0\n",
        "Timestamp,Well A [m3/h]\n2024-02-29 23:45,36\n2024-03-01T00:15:00,18\n",
    ],
)
def test_series(tmp_path, text):
    case = sim.load(with_series(written(tmp_path / "q.csv", text)))
    for loaded in (case, sim.load(case.resolved)):
        event = loaded.scenario.transient.events[0]
        np.testing.assert_allclose([event.times, event.values], [[0, 1800], [0.01, 0.005]])


def test_series_from_a_workbook_with_dates(tmp_path):
    rows = [
        ["Date", "Rate (Sm3/d)"],
        [datetime.datetime(2024, 1, 1, 6), 864],
        [datetime.datetime(2024, 1, 1, 7), 0],
    ]
    event = sim.load(with_series(workbook(tmp_path / "q.xlsx", rates=rows))).scenario.transient.events[0]
    np.testing.assert_allclose(event.times, [0, 3600])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time (h),rate (kg/s)\n0,1\n1,2\n", "no clear unit of standard liquid rate"),
        ("time (h),rate (Sm3/d)\n1,1\n1,2\n", "q.csv:3: the time must be later"),
        ("time (h),rate (Sm3/d)\n0,1\n1,-2\n", "too low"),
        ("time (h),a (Sm3/d),b (Sm3/d)\n0,1,5\n1,2,6\n", "name one with value"),
        ("time (h),water rate (Sm3/d)\n0,1\n1,2\n", "name them"),
        ("time,rate\n0 h,1 Sm3/d\n1 h,2 Sm3/d\n", "units beside them"),
        ("date,rate (Sm3/d)\n01/02/2024,1\n02/02/2024,2\n", "2024-01-31"),
    ],
)
def test_faulty_series(tmp_path, text, words):
    assert words in refusal(with_series(written(tmp_path / "q.csv", text)))
