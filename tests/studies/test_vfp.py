import numpy as np
import pytest
from typer.testing import CliRunner

import sim
from sim.cli import app
from testbed.fields import BAR, DAY, OIL, network, one_well, separator, source, tubing

AXES = {
    "node": "RES",
    "table_number": 7,
    "liquid_rate": [f"{rate} Sm3/d" for rate in range(100, 1400, 100)],
    "wellhead_pressure": ["15 bara", "40 bara"],
    "water_cut": [0.1, 0.6],
    "gas_oil_ratio": ["60 Sm3/Sm3", "200 Sm3/Sm3"],
    "lift_gas_rate": ["0 Sm3/d", "30000 Sm3/d"],
}
BARREL, MSCF = 0.158987295, 28.3168466 * 288.15 / 288.7056 * 14.696 * 6894.757 / 101325
# The size in SI of each system's liquid rate, pressure, gas-oil ratio, gas rate and length.
SYSTEMS = {
    "metric": (1 / DAY, BAR, 1.0, 1 / DAY, 1.0),
    "field": (BARREL / DAY, 6894.757, MSCF / BARREL, MSCF / DAY, 0.3048),
}


def direct(wellhead, water_cut, gor, lift, **rate):
    """The bottom-hole pressure from a case of its own. All in SI."""
    fluid = OIL | {"water_cut": water_cut, "gor": f"{gor} Sm3/Sm3"}
    nodes = {"RES": source(90.0, **{key: f"{value} Sm3/s" for key, value in rate.items()})}
    links = {"tubing": tubing("RES", "WH", gas_lift={"gas_rate": f"{lift} Sm3/s"})}
    result = sim.run(network(nodes | {"WH": separator(wellhead / BAR)}, links, fluid))
    return float(result.node_pressure.sel(node="RES"))


@pytest.mark.parametrize("units", SYSTEMS)
def test_opm_reads_the_table_and_it_matches_direct_solves(tmp_path, units):
    parser = pytest.importorskip("opm.io.parser")
    path = tmp_path / "well.VFP"
    sim.vfp_table(one_well() | {"vfp": AXES | {"units": units}}, output=path)
    assert max(map(len, path.read_text().splitlines())) <= 132
    header, *records = parser.Parser().parse_string(path.read_text())["VFPPROD"]
    liquid, pressure, ratio, gas, length = SYSTEMS[units]
    assert [header[at].get_str(0) for at in range(2, 9)] == [
        "LIQ",
        "WCT",
        "GOR",
        "THP",
        "GRAT",
        units.upper(),
        "BHP",
    ]
    assert (header[0].get_int(0), header[1].get_raw(0) * length) == (7, pytest.approx(2500.0))
    rates, heads, cuts, ratios, lifts = (record[0].get_raw_data_list() for record in records[:5])
    assert np.multiply(rates, liquid) * DAY == pytest.approx(np.arange(100, 1400, 100), rel=1e-5)
    assert len(records[5:]) == 16
    for at, record in enumerate(records[5:18]):
        head, cut, gor, lift = (record[item].get_int(0) - 1 for item in range(4))
        expected = direct(
            heads[head] * pressure,
            cuts[cut],
            ratios[gor] * ratio,
            lifts[lift] * gas,
            liquid_rate=rates[at] * liquid,
        )
        assert record[4].get_raw_data_list()[at] * pressure == pytest.approx(expected, rel=1e-4)


def test_gas_axes_describe_the_same_stream():
    axes = {"gas_rate": ["2e5 Sm3/d"], "oil_gas_ratio": ["5e-4 Sm3/Sm3"], "water_gas_ratio": ["5e-4 Sm3/Sm3"]}
    table = sim.vfp_table(one_well() | {"vfp": {"node": "RES", "wellhead_pressure": ["30 bara"], **axes}})
    assert table.bottom_hole_pressure.item() == pytest.approx(
        direct(30 * BAR, 0.5, 2000, 0, gas_rate=2e5 / DAY), 1e-4
    )


def test_an_axis_left_out_has_the_wells_own_value():
    case = one_well(gas_lift={"gas_rate": "30000 Sm3/d"})
    table = sim.vfp_table(
        case | {"vfp": {"node": "RES", "wellhead_pressure": ["30 bara"], "oil_rate": ["1 Sm3/h"]}}
    )
    own = [table[axis].item() for axis in ("water_cut", "gas_oil_ratio", "lift_gas_rate")]
    assert own == pytest.approx([0.2, 120.0, 30000 / DAY])


def test_the_command_marks_a_rate_that_the_well_cannot_pass(tmp_path):
    axes = {"node": "RES", "wellhead_pressure": ["5 bara"], "liquid_rate": ["500 Sm3/d", "50000 Sm3/d"]}
    sim.load(one_well() | {"vfp": axes}).save(tmp_path / "well.yaml")
    done = CliRunner().invoke(app, ["vfp", str(tmp_path / "well.yaml"), "-o", str(tmp_path / "well.VFP")])
    assert done.exit_code == 0
    assert "cannot pass 1 of the table's 2" in done.output
    assert (tmp_path / "well.VFP").read_text().endswith(" 1e+10 /\n")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (None, "add a vfp section"),
        ({"node": "WH"}, "reservoir"),
        ({"oil_rate": ["1 Sm3/d"]}, "only one"),
        ({"liquid_rate": [], "oil_rate": ["100 Sm3/d"], "water_cut": [1]}, "does not fix the flow"),
    ],
)
def test_a_table_that_cannot_be_made_is_refused(changes, message):
    with pytest.raises(sim.CaseError, match=message):
        sim.vfp_table(one_well() | ({"vfp": AXES | changes} if changes else {}))
