import pytest

import sim
from testbed.fields import link, network, pipe, separator, source
from testbed.transients import change, over_time, pig, wet_gas

CATCHER = {"slug_catcher": {"node": "SEP", "drain_rate": "60 m3/h"}}
RAMP = change(600, "nodes.IN.oil_rate", "800 Sm3/d", 60)


def test_the_reported_change_is_that_of_a_run_with_twice_the_cells():
    checked = sim.run(over_time(wet_gas(cells=50) | CATCHER, 20000, RAMP, mesh_check=True))
    fine = float(sim.run(over_time(wet_gas(cells=100) | CATCHER, 20000, RAMP)).surge_volume)
    coarse = float(checked.surge_volume)
    assert float(checked.surge_volume_mesh_change) == pytest.approx(
        (fine - coarse) / max(fine, coarse), abs=1e-4
    )


@pytest.mark.parametrize("event", [RAMP, pig(600)])
def test_the_default_mesh_gives_the_surge_to_a_tenth(event):
    result = sim.run(over_time(wet_gas() | CATCHER, 20000, event, mesh_check=True))
    assert 0.0 < abs(float(result.surge_volume_mesh_change)) < 0.1
    assert "halving the cells" not in result.attrs["warnings"]


def test_a_mesh_that_is_too_coarse_is_warned_of():
    result = sim.run(over_time(wet_gas(cells=10) | CATCHER, 20000, RAMP, mesh_check=True))
    assert "halving the cells moves surge_volume" in result.attrs["warnings"]


def long_line(cells=(None, None), hours=14, **keys):
    """30 km of line that falls to a short riser, which slugs about every 3 h."""
    fluid = {"model": "black_oil", "oil_api": 32, "gas_gravity": 0.7, "gor": "100 Sm3/Sm3", "water_cut": 0.1}
    profile = [["0 km", "0 m"], ["20 km", "0 m"], ["30 km", "-60 m"]]
    links = {
        "line": link("flowline", "IN", "RB", diameter="0.25 m", profile=profile, cells=cells[0]),
        "riser": pipe("RB", "SEP", 120.0, 120.0, 0.25, "riser", cells=cells[1]),
    }
    nodes = {"IN": source(70.0, oil_rate="400 Sm3/d"), "SEP": separator(12.0)}
    case = network(nodes, links, fluid, u_value="3 W/m2/K", ambient="25 degC")
    return over_time(case | {"slug_catcher": {"node": "SEP", "drain_rate": "40 m3/h"}}, hours * 3600, **keys)


def test_more_cells_than_the_default_give_the_same_cycle_and_surge():
    meshes = (None, None), (222, 20), (440, 40)
    default, more, fine = (sim.run(long_line(cells, mesh_check=False)) for cells in meshes)
    assert more.sizes["cell"] == 242 == 2 * default.sizes["cell"]
    for name in ("slug_period", "slug_pressure_swing", "surge_volume"):
        for run in (default, more):
            assert float(run[name].max()) == pytest.approx(float(fine[name].max()), rel=0.1), name


def test_unasked_a_run_reports_the_change_to_half_the_cells():
    checked = sim.run(over_time(wet_gas(cells=100) | CATCHER, 20000, RAMP))
    half = sim.run(over_time(wet_gas(cells=50) | CATCHER, 20000, RAMP, mesh_check=False))
    ours, theirs = float(checked.surge_volume), float(half.surge_volume)
    assert float(checked.surge_volume_coarse_mesh_change) == pytest.approx(
        (theirs - ours) / max(ours, theirs), abs=1e-4
    )
    assert "mesh" not in checked.attrs["warnings"]
    assert not [name for name in half if name.endswith("mesh_change")]


@pytest.mark.parametrize(("cells", "warning"), [(20, "mesh may not be converged"), (1, "too few cells")])
def test_unasked_a_run_says_that_its_mesh_is_too_coarse(cells, warning):
    result = sim.run(over_time(wet_gas(cells=cells) | CATCHER, 20000, RAMP))
    converged = sim.run(over_time(wet_gas(cells=200) | CATCHER, 20000, RAMP, mesh_check=False))
    assert float(result.catcher_liquid_rate) != pytest.approx(float(converged.catcher_liquid_rate), rel=0.1)
    assert warning in result.attrs["warnings"]


@pytest.mark.parametrize("asked", [None, True])
def test_a_continued_run_says_that_its_mesh_is_not_checked(asked, tmp_path):
    sim.run(over_time(wet_gas(), 1000, RAMP), output=tmp_path / "first.nc")
    later = sim.run(over_time(wet_gas(), 2000, RAMP, restart=str(tmp_path / "first.nc"), mesh_check=asked))
    assert "mesh is not checked" in later.attrs["warnings"]
