import numpy as np
import pytest

import sim
from sim.network.mesh.build import build_mesh
from testbed.fields import link, network, pipe, separator, source
from testbed.transients import HILLS, wet_gas


def _rough_line(**keys):
    heights = np.random.default_rng(0).normal(0.0, 0.5, 400)
    profile = [[f"{25 * number} m", f"{height} m"] for number, height in enumerate(heights)]
    line = link("flowline", "IN", "SEP", diameter="0.2 m", profile=profile, **keys)
    return network({"IN": source(oil_rate="500 Sm3/d"), "SEP": separator()}, {"line": line}), heights


def _rises(mesh):
    return mesh.cells["sine"] * mesh.cells["length"]


@pytest.mark.parametrize("cells", [10, 37, 200])
def test_the_cells_asked_for_keep_every_crest_and_dip(cells):
    mesh = build_mesh(sim.load(wet_gas(cells=cells)).graph)
    assert len(mesh.cells) == cells
    assert np.abs(_rises(mesh)).sum() == pytest.approx(np.abs(np.diff(HILLS)).sum())
    assert mesh.cells["length"].sum() == pytest.approx(np.hypot(2000.0, np.diff(HILLS)).sum())


def test_the_default_mesh_follows_a_rough_profile_and_a_coarse_one_warns():
    case, heights = _rough_line()
    mesh = build_mesh(sim.load(case).graph)
    assert np.abs(_rises(mesh)).sum() == pytest.approx(np.abs(np.diff(heights)).sum(), rel=0.02)
    assert not mesh.warnings
    coarse = build_mesh(sim.load(_rough_line(cells=20)[0]).graph)
    assert _rises(coarse).sum() == pytest.approx(heights[-1] - heights[0])
    assert "smooth away" in coarse.warnings[0]


def test_refinement_halves_every_cell():
    graph = sim.load(wet_gas()).graph
    whole, halved = build_mesh(graph).cells, build_mesh(graph, refinement=2).cells
    assert halved["length"] == pytest.approx(np.repeat(whole["length"], 2) / 2)


def _to_a_riser(lengths, cells=None):
    names = ["IN", *(f"J{number}" for number in range(1, len(lengths))), "RB"]
    links = {
        f"line{number}": pipe(names[number], names[number + 1], length, cells=cells)
        for number, length in enumerate(lengths)
    }
    links["riser"] = pipe("RB", "SEP", 120.0, 120.0, kind="riser")
    mesh = build_mesh(
        sim.load(network({"IN": source(oil_rate="400 Sm3/d"), "SEP": separator()}, links)).graph
    )
    return mesh.cells["length"][mesh.cells["sine"] < 0.5]


def test_more_cells_than_the_default_are_nowhere_longer():
    default = _to_a_riser([30000.0])
    more = _to_a_riser([30000.0], cells=2 * len(default))
    assert len(more) == 2 * len(default)
    assert (
        more <= 1.05 * np.interp(np.cumsum(more) - more / 2, np.cumsum(default) - default / 2, default)
    ).all()


def test_cells_shrink_toward_a_riser_through_a_spool():
    cut = _to_a_riser([29940.0, 60.0])
    assert cut[np.cumsum(cut) > 29900.0].max() < 2.0 * _to_a_riser([30000.0])[-4:].max()


def test_coarsening_merges_pairs_and_keeps_the_crests_and_dips():
    graph = sim.load(wet_gas()).graph
    whole, merged = build_mesh(graph), build_mesh(graph, refinement=0.5)
    assert merged.cells["length"] == pytest.approx(whole.cells["length"].reshape(-1, 2).sum(axis=1))
    assert _rises(merged) == pytest.approx(_rises(whole).reshape(-1, 2).sum(axis=1))
