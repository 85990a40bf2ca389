import io

import matplotlib
import numpy as np
import pytest

import sim
from sim.fluid.hydrates import hydrate_temperature
from sim.report import reading
from sim.report.figures import profiles
from sim.report.figures.style import thinned
from tests.support.cases import OIL
from tests.support.results import (
    HIDDEN,
    ROOT,
    interrupted,
    nodal,
    oddly_named,
    pigged,
    sampled,
    steady,
    swept,
)


def curve(axes, label):
    """The points of the curve that has this label in the legend."""
    legend = axes.get_legend()
    (key,) = (
        key
        for key, text in zip(legend.legend_handles, legend.get_texts(), strict=True)
        if text.get_text().startswith(label)
    )
    look = ("get_color", "get_linestyle", "get_marker")
    return next(
        each for each in axes.lines if all(getattr(each, way)() == getattr(key, way)() for way in look)
    ).get_xydata()


def test_profiles_run_from_the_inlet_to_the_separator_in_the_units_asked_for():
    elevation, pressure, temperature, _ = sim.plot.profiles(steady(), units="field").axes
    assert pressure.lines[0].get_xydata()[-1] == pytest.approx([2300.0 / 0.3048, 290.0755])
    assert elevation.lines[0].get_xydata()[0] == pytest.approx([0.0, -280.0 / 0.3048])
    assert temperature.lines[0].get_ydata()[0] == pytest.approx(140.0, abs=1.5)
    assert pressure.get_ylabel() == "Pressure [psia]"


def test_a_history_read_in_slices_gives_the_same_range(monkeypatch):
    monkeypatch.setattr(reading, "VALUES_AT_A_TIME", 100)
    (axes,) = sim.plot.profiles(pigged().drop_vars("lowest_pressure"), variables="pressure", time=1200.0).axes
    band = axes.collections[0].get_paths()[0].vertices[:, 1]
    assert [band.min(), band.max()] == pytest.approx(np.percentile(pigged().pressure, [0, 100]) / 1e5)
    assert axes.lines[0].get_ydata()[0] == pytest.approx(
        float(pigged().node_pressure.sel(time=1200.0, node="IN")) / 1e5
    )


def test_the_range_is_that_of_every_step_where_the_result_has_it():
    (axes,) = sim.plot.profiles(pigged(), variables="pressure").axes
    band = axes.collections[-1].get_paths()[0].vertices[:, 1] * 1e5
    assert band.min() == pytest.approx(float(pigged().lowest_pressure.min()))
    assert band.max() == pytest.approx(float(pigged().peak_pressure.max()))


def test_the_holdup_map_averages_outputs_and_follows_the_pig_either_way(monkeypatch):
    monkeypatch.setattr(profiles, "MOST_TIMES", 11)
    monkeypatch.setattr(reading, "VALUES_AT_A_TIME", 200)
    arrival = float(pigged().pig_arrival[0]) / 60.0
    axes = sim.plot.holdup_map(pigged()).axes[1]
    rows = pigged().holdup.values.reshape(11, 11, -1).mean(axis=1)
    assert np.asarray(axes.images[0].get_array()) == pytest.approx(rows)
    assert axes.lines[0].get_xydata()[[0, -1]].ravel() == pytest.approx(
        [0.0, 10.0, 2300.0, arrival], abs=1e-6
    )
    back = sim.plot.holdup_map(pigged(), ["riser", "line"]).axes[1]
    assert back.lines[0].get_xdata() == pytest.approx(2300.0 - axes.lines[0].get_xdata(), abs=1e-6)


def test_trends_show_the_event():
    (axes,) = sim.plot.trends(pigged(), "oil_rate", nodes="IN").axes
    assert np.interp([0.0, 5.0, 7.0, 40.0], *curve(axes, "IN").T) == pytest.approx(
        [1200.0, 1200.0, 1500.0, 1500.0], rel=1e-2
    )
    assert axes.get_xlabel() == "Time [min]"


def test_thinning_keeps_every_peak():
    values = np.zeros(100_001)
    values[[7, 55_555, 99_999]] = 3.0, -2.0, 5.0
    _, kept = thinned(np.arange(values.size), values)
    assert kept.size < 1500
    assert kept[kept != 0.0].tolist() == [3.0, -2.0, 5.0]


def test_the_pattern_map_has_the_known_corners_and_the_cells():
    from sim.flow.conditions import PATTERNS
    from sim.report.figures.patterns import _TINTS

    (axes,) = sim.plot.pattern_map(steady(), "riser").axes
    picture = np.asarray(axes.images[0].get_array())
    # In a wide vertical pipe: little of either phase, much gas, and much liquid.
    for corner, pattern in (((0, 0), "bubble"), ((0, -1), "annular"), ((-1, 0), "dispersed_bubble")):
        assert picture[corner] == pytest.approx(_TINTS[PATTERNS.index(pattern)])
    riser = steady().where(steady().cell_link == "riser", drop=True)
    first = [riser.superficial_gas_velocity[0], riser.superficial_liquid_velocity[0]]
    assert np.asarray(axes.collections[0].get_offsets())[0] == pytest.approx(np.array(first))


def test_a_map_outside_its_range_says_so():
    (axes,) = sim.plot.pattern_map(steady(), "riser", map="mandhane").axes
    assert axes.texts[0].get_text() == "mandhane map, outside its range"


def test_the_path_of_a_condensate_lies_inside_its_envelope():
    (axes,) = sim.plot.phase_envelope(sim.run(ROOT / "networks" / "akashah_5.yaml"), units="field").axes
    path, outline = curve(axes, "IN to OUT"), np.vstack([curve(axes, "dew line"), curve(axes, "bubble line")])
    assert path[0] == pytest.approx([140.0, 915.0], rel=1e-3)
    assert matplotlib.path.Path(outline).contains_points(path).all()


def test_the_worst_path_has_the_margin_that_the_checks_found():
    temperature, pressure = curve(sim.plot.phase_envelope(pigged()).axes[0], "worst in the transient").T
    margin = temperature + 273.15 - hydrate_temperature(sim.load_fluid(OIL), pressure * 1e5)
    assert margin == pytest.approx(pigged().hydrate_margin.values, abs=1e-6)


def test_the_nodal_curves_cross_at_the_network_s_answer():
    (axes,) = sim.plot.nodal(nodal()).axes
    well = nodal().sel(node="RES")
    rate, pressure = float(well.oil_rate) * 86400.0, float(well.node_pressure) / 1e5
    assert curve(axes, "stable")[0] == pytest.approx([rate, pressure], rel=1e-3)
    # 20 Sm3/d/bar of liquid, of which 80% is oil.
    assert curve(axes, "inflow")[:, 1] == pytest.approx(250.0 - curve(axes, "inflow")[:, 0] / 16.0, abs=1e-3)
    assert sim.plot.nodal_sensitivity(nodal()).axes[1].lines[0].get_xdata() == pytest.approx(
        [0.0, 30.0, 60.0]
    )


def test_the_catcher_s_design_lies_on_its_curve():
    _, axes = sim.plot.slug_catcher(pigged()).axes
    needed, design, _ = (each.get_xydata() for each in axes.lines)
    assert design[0] == pytest.approx([120.0, np.interp(120.0, *needed.T)])


def test_a_tornado_s_bar_runs_from_the_base_to_each_end():
    (axes,) = sim.plot.tornado(swept(), "node_pressure", at="SEP").axes
    assert axes.get_yticklabels()[0].get_text() == "nodes.SEP.pressure"
    assert np.ravel([bar.get_bbox().intervalx for bar in axes.patches[:2]]) == pytest.approx([20, 30, 20, 15])


def test_a_sweep_is_drawn_against_its_longest_dimension_or_as_a_distribution():
    (axes,) = sim.plot.sweep(swept(), at="SEP").axes
    assert curve(axes, "30 bara").ravel() == pytest.approx([600.0, 30.0, 900.0, 30.0, 1200.0, 30.0])
    # A Latin hypercube of ten has one sample in each tenth of the range.
    pressure, share = sim.plot.sweep(sampled(), at="SEP").axes[0].lines[0].get_xydata()[1:].T
    assert np.ceil((pressure - 10.0) / 2.0) * 10.0 == pytest.approx(share)


@pytest.mark.filterwarnings("ignore:Glyph")
def test_names_are_drawn_as_they_were_typed():
    text = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        sim.plot.trends(oddly_named(), ["node_pressure", "gas_outflow"]).savefig(text, format="svg")
    assert r">$\frac$<" in text.getvalue()
    assert f">{HIDDEN}<" in text.getvalue()


def test_a_plot_of_an_incomplete_result_says_so():
    assert [text.get_text()[:10] for text in sim.plot.trends(interrupted(), "oil_rate").texts] == [
        "Incomplete"
    ]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: sim.plot.trends(steady()), "add `transient`"),
        (lambda: sim.plot.nodal(steady()), "add `nodal`"),
        (lambda: sim.plot.stability_envelope(steady()), "add `stability"),
        (lambda: sim.plot.tornado(steady()), "sim.sweep"),
        (lambda: sim.plot.profiles(swept()), "result of a sweep"),
        (lambda: sim.plot.profiles(steady(), "risr"), "did you mean 'riser'"),
        (lambda: sim.plot.profiles(pigged(), time=1.0e6), "outside the result's 0 to 2400 s"),
        (lambda: sim.plot.pattern_map(steady(), map="bakr"), "choose from barnea"),
        (lambda: sim.plot.network({"nodes": {}}), "give a result"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_the_fix(draw, message):
    with pytest.raises(sim.CaseError, match=message):
        draw()
