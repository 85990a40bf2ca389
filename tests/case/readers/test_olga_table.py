import random

import numpy as np
import pytest

import sim
from sim.case.readers.olga_table import TWO_PHASE_COLUMNS, read_tab
from tests.support.fluids import assert_usable

PRESSURES, CELSIUS = (1e5, 21e5, 41e5), (0.0, 50.0)


def values(pressure, celsius):
    gas = {
        "ROG": pressure / 440 / (273 + celsius),
        "VISG": 1e-5,
        "HG": 2200 * celsius,
        "RS": 0.2 - pressure / 1e8,
    }
    return gas | {"ROHL": 850 - celsius, "VISHL": 0.002, "HHL": 2000 * celsius, "SIGGHL": 0.02}


def keyword(label="A"):
    names = ",".join(values(1, 1))
    head = f"PVTTABLE LABEL = {label}, PHASE = TWO,\\  \n! a comment\n"
    head += f"STDOILDENSITY = .835 G/CM3,\\\nCOLUMNS = (TM,PT,{names})\n"
    rows = [(t, p, *values(p, t).values()) for t in reversed(CELSIUS) for p in PRESSURES]
    return head + "".join(f"PVTTABLE POINT = ({', '.join(map(str, row))})\n" for row in rows)


def fixed(label="A", uneven=False):
    axes = "1e5 21e5 41e5\n0 50" if uneven else "20e5 50\n1e5 0"
    text = f"'{'NONEQ ' if uneven else ''}{label}'\n3 2\n{axes}\n0 0\n0 0\n"
    for name in TWO_PHASE_COLUMNS:
        text += f" {name}\n" + "".join(f"{values(p, t).get(name, 0)}\n" for p in PRESSURES for t in CELSIUS)
    return text


@pytest.mark.parametrize("text", [keyword(), keyword('"A"').lower(), fixed(), fixed(uneven=True)])
def test_each_form_places_each_value(text):
    table = read_tab(text, "x.tab", "A")
    assert table.pressures.tolist() == list(PRESSURES)
    assert table.temperatures == pytest.approx([273.15, 323.15])
    for name, column in table.columns.items():
        assert column == pytest.approx(np.array([[values(p, t)[name] for t in CELSIUS] for p in PRESSURES]))


def test_header_units_are_read():
    assert read_tab(keyword(), "x.tab", None).header["STDOILDENSITY"] == pytest.approx(835)


@pytest.mark.parametrize("form", [keyword, fixed])
def test_one_of_several_fluids_is_chosen_by_label(form):
    text = form("A") + form("B").replace("0.002", "0.005")
    assert read_tab(text, "x.tab", "B").columns["VISHL"][0, 0] == 0.005
    for label in (None, "C"):
        with pytest.raises(sim.CaseError, match="'A', 'B'"):
            read_tab(text, "x.tab", label)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no fluid table"),
        ("pressure,density\n1,2\n", "line 1: expected a PVTTABLE"),
        (keyword().replace("0.002", "nan", 1), "line 5: expected a number"),
        (keyword().replace("VISHL,", ""), "must name each of VISHL"),
        (keyword().rsplit("PVTTABLE", 1)[0], "5 points"),
        (keyword().replace("G/CM3", "furlongs"), "STDOILDENSITY is in 'furlongs'"),
        (keyword().replace("0.02)", "20)"), "SIGGHL is 20"),
        (fixed().replace("0.002\n", "", 1), "'VISHL' has 5 values"),
        (fixed().split(" SIGGHL")[0], "15 blocks"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(sim.CaseError, match=f"x.tab.*{message}"):
        read_tab(text, "x.tab", None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows(tmp_path, encoding):
    (tmp_path / "x.tab").write_text(keyword("Åsgard"), encoding=encoding, newline="\r\n")
    fluid = sim.load_fluid({"model": "table", "file": tmp_path / "x.tab", "label": "Åsgard"})
    assert fluid.at(21e5, 298.15).liquid_density == pytest.approx(825)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", [keyword, fixed])
def test_a_mangled_file_is_refused_or_usable(tmp_path, form):
    chance, refused = random.Random(7), 0
    scraps = [
        "",
        "0",
        "-",
        "e308",
        "e-308",
        "e9",
        ",",
        "(",
        ")",
        "\\",
        "\n",
        "'",
        "!",
        "=",
        "inf",
        " 1",
        "\0",
        "PVTTABLE",
    ]
    for _ in range(250):
        text = form()
        for _ in range(chance.randint(1, 2)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(scraps) + text[at + chance.choice([0, 0, 1, 3, 40]) :]
        (tmp_path / "x.tab").write_text(text)
        try:
            fluid = sim.load_fluid({"model": "table", "file": tmp_path / "x.tab"})
        except sim.CaseError:
            refused += 1
        else:
            assert_usable(fluid.table)
    assert 50 < refused < 250
