"""The dataset's form, and its file."""

import json

import pytest
import xarray as xr

import sim
from sim.results import store
from testbed.transients import change, oil_line, over_time, pig

STEADY = oil_line() | {"slug_catcher": {"node": "SEP", "drain_rate": "150 m3/h"}}
PIGGED = over_time(STEADY, 1200, pig(60), output_every="7 s")
# The design's variables, and their dimensions in a transient.
DIMENSIONS = {
    ("time", "cell"): "pressure temperature holdup pattern",
    ("time", "node"): "node_pressure node_temperature oil_rate",
    ("time", "link"): "liquid_inventory fluid_mass gas_outflow liquid_outflow",
    ("link",): "boe_number slug_period slug_pressure_swing",
    ("time",): "mass_in mass_out",
    ("time", "pig"): "pig_position",
    ("pig",): "pig_arrival",
    (): "surge_volume slug_catcher_volume",
}


def test_a_transient_has_the_promised_variables_and_times():
    result = sim.run(PIGGED)
    for dims, names in DIMENSIONS.items():
        assert {result[name].dims for name in names.split()} == {dims}
    assert result.time.values.tolist() == [*range(0, 1200, 7), 1200]
    assert len(result.pattern.flag_values) == len(result.pattern.flag_meanings.split()) == 8
    assert result.attrs["steps"] > 0


@pytest.mark.parametrize("case", [STEADY, PIGGED])
def test_a_result_is_described_read_back_whole_and_repeats_from_its_own_input(case, tmp_path):
    result = sim.run(case, output=tmp_path / "result.nc")
    assert all({"units", "long_name"} <= set(variable.attrs) for variable in result.variables.values())
    xr.testing.assert_identical(sim.open_result(tmp_path / "result.nc"), result)
    xr.testing.assert_equal(sim.run(json.loads(result.attrs["input"])), result)
    assert [path.name for path in tmp_path.iterdir()] == ["result.nc"]


def test_a_long_run_goes_to_disk_as_it_grows_and_is_the_same(tmp_path, monkeypatch):
    held = sim.run(PIGGED)
    monkeypatch.setattr(store, "HELD_IN_MEMORY", 1000)
    drafts = []
    with sim.run(
        PIGGED, output=tmp_path / "long.nc", progress=lambda *_: drafts.extend(tmp_path.iterdir())
    ) as streamed:
        xr.testing.assert_identical(streamed.load(), held)
    assert drafts


@pytest.mark.parametrize("memory", [1000, 2**26])
def test_an_interrupted_run_keeps_what_it_has_beside_an_older_result(tmp_path, monkeypatch, memory):
    def interrupt(stage, fraction):
        if stage == "transient" and fraction > 0.4:
            raise KeyboardInterrupt

    monkeypatch.setattr(store, "HELD_IN_MEMORY", memory)
    case = over_time(STEADY, 1200, change(600, "nodes.IN.oil_rate", "900 Sm3/d", 60))
    path = tmp_path / "result.nc"
    path.write_bytes(b"older")
    with pytest.raises(KeyboardInterrupt) as caught:
        sim.run(case, output=path, progress=interrupt)
    caught.value.partial.close()
    kept = sim.open_result(caught.value.partial_path)
    assert path.read_bytes() == b"older"
    assert kept.attrs["complete"] == 0
    assert kept.attrs["warnings"].startswith("INCOMPLETE")
    assert 480 < kept.time[-1] < 1200
    assert "surge_volume" not in kept
    rest = sim.run(case | {"transient": case["transient"] | {"restart": str(caught.value.partial_path)}})
    assert rest.fluid_mass[-1].values == pytest.approx(sim.run(case).fluid_mass[-1].values, rel=1.0e-3)


def test_other_files_are_refused_by_name(tmp_path):
    (tmp_path / "text.nc").write_text("not netCDF")
    xr.Dataset().to_netcdf(tmp_path / "other.nc")
    xr.Dataset(attrs={"format_version": 99}).to_netcdf(tmp_path / "newer.nc")
    for name, message in {
        "none": "no such",
        "text": "not a whole",
        "other": "not a Slugline",
        "newer": "upgrade",
    }.items():
        with pytest.raises(sim.CaseError, match=f"{name}.nc.*{message}"):
            sim.open_result(tmp_path / f"{name}.nc")
