import fluids.fittings as crane
import pytest

import sim
from sim.flow.fittings import area_change_loss, loss_coefficients
from testbed.fields import network, pipe, separator, source

BORE = 0.1023


def losses(*fittings):
    nodes = {"A": source(oil_rate="500 Sm3/d"), "B": separator()}
    case = sim.load(network(nodes, {"line": pipe("A", "B", diameter=BORE, fittings=list(fittings))}))
    return loss_coefficients(case.graph.edges["A", "B", "line"]["spec"])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("gate_valve", crane.K_gate_valve_Crane(BORE, BORE, 0.0)),
        ("globe_valve", crane.K_globe_valve_Crane(BORE, BORE)),
        ("ball_valve", crane.K_ball_valve_Crane(BORE, BORE, 0.0)),
        ("butterfly_valve", crane.K_butterfly_valve_Crane(BORE)),
        ("swing_check_valve", crane.K_swing_check_valve_Crane(BORE)),
        ("mitre_90", crane.bend_miter(90.0, BORE, method="Crane")),
        ("exit", crane.exit_normal()),
    ],
)
def test_named_fittings_agree_with_the_fluids_library(name, expected):
    assert losses(name) == [(None, pytest.approx(expected, rel=0.02))]


def test_count_multiplies_and_at_places():
    assert losses({"k": 0.4, "count": 3, "at": "250 m"}) == [(250.0, pytest.approx(1.2))]


def test_area_changes_agree_with_the_fluids_library():
    assert area_change_loss(0.1, 0.2) == pytest.approx(crane.diffuser_sharp(0.1, 0.2))
    assert area_change_loss(0.2, 0.1) == pytest.approx(crane.contraction_conical_Crane(0.2, 0.1, angle=180))
    assert area_change_loss(0.1, 0.1) == 0.0


def test_an_unknown_fitting_is_refused_with_the_choices():
    with pytest.raises(sim.CaseError, match="elbow_90"):
        losses("elbow")
