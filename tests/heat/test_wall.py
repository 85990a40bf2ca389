import math

import numpy as np
import pytest
from scipy.integrate import quad

import sim
from sim.heat.wall import overall_u, wall_shells
from testbed.fields import network, pipe, separator, source

BORE = 0.2
WALL = [{"material": "steel", "thickness": "15 mm"}, {"material": "polypropylene", "thickness": "50 mm"}]
STEEL, COATING = math.log(230 / 200) / (2 * math.pi * 45), math.log(330 / 230) / (2 * math.pi * 0.22)


def spec(**keys):
    nodes = {"A": source(oil_rate="500 Sm3/d"), "B": separator()}
    case = sim.load(network(nodes, {"line": pipe("A", "B", diameter=BORE, **keys)}))
    return case.graph.edges["A", "B", "line"]["spec"]


def test_layers_and_films_add_in_series():
    wall = [{"film": "500 W/m2/K"}, *WALL, {"film": "10 W/m2/K"}]
    expected = 1 / (1 / 500 + math.pi * BORE * (STEEL + COATING) + 200 / 330 / 10)
    assert overall_u(spec(wall=wall), BORE) == pytest.approx(expected)


def test_deep_burial_tends_to_the_line_source_and_its_image():
    soil = math.log(4 * 5.165 / 0.33) / (2 * math.pi * 1.5)
    buried = spec(wall=WALL, burial={"cover": "5 m", "conductivity": "1.5 W/m/K"})
    assert overall_u(buried, BORE) == pytest.approx(1 / (math.pi * BORE * (STEEL + COATING + soil)), rel=1e-4)


@pytest.mark.parametrize("keys", [{}, {"wall": WALL}, {"wall": WALL[:1]}], ids=["bare", "coated", "steel"])
@pytest.mark.parametrize("u_value", [1.0, 50.0])
def test_the_chain_has_the_given_u_value(keys, u_value):
    capacity, resistance = wall_shells(spec(u_value=f"{u_value} W/m2/K", **keys), BORE)
    assert resistance.sum() == pytest.approx(1 / (u_value * math.pi * BORE))
    assert np.all(resistance > 0.0)
    assert np.all(capacity > 0.0) if keys else not capacity.any()


def test_the_chain_stores_the_heat_of_the_logarithmic_profile():
    capacity, resistance = wall_shells(spec(wall=WALL), BORE)
    total = STEEL + COATING
    steel = quad(lambda r: 7850 * 470 * r * (2 * math.pi * total - math.log(r / 0.1) / 45), 0.1, 0.115)[0]
    coating = quad(lambda r: 900 * 1900 * r * math.log(0.165 / r) / 0.22, 0.115, 0.165)[0]
    assert capacity @ (total - np.cumsum(resistance)[:-1]) == pytest.approx(steel + coating, rel=1e-3)
    assert capacity.sum() == pytest.approx(
        math.pi * (7850 * 470 * (0.115**2 - 0.1**2) + 900 * 1900 * (0.165**2 - 0.115**2))
    )


@pytest.mark.parametrize(
    ("layer", "message"),
    [
        ({"material": "stele", "thickness": "1 cm"}, "steel"),
        ({"material": "steel"}, "thickness"),
        ({"conductivity": "1 W/m/K", "thickness": "1 cm"}, "specific_heat"),
        ({"film": "10 W/m2/K", "thickness": "1 cm"}, "layer of its own"),
    ],
)
def test_an_incomplete_layer_is_refused(layer, message):
    with pytest.raises(sim.CaseError, match=message):
        spec(wall=[layer])
