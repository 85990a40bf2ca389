import fluids
import numpy as np
import pytest

import sim
from tests.support.points import OIL_AND_GAS, each, for_fluids, pattern_names, random_points


def test_lecture_example_of_a_wet_gas_line():
    foot, pound_per_cubic_foot, psi = 0.3048, 16.01846, 6894.757
    result = sim.point(
        "beggs_brill",
        diameter=16 * 0.0254,
        angle_deg=0,
        roughness=0,
        pressure=2500 * psi,
        vsl=0.264 * foot,
        vsg=12.867 * foot,
        rho_l=42.45 * pound_per_cubic_foot,
        rho_g=13.66 * pound_per_cubic_foot,
        mu_l=1.359e-3,
        mu_g=0.0233e-3,
        sigma=42.608e-3,
    )
    assert result.holdup == pytest.approx(0.13, abs=0.001)
    # The example rounds both holdups to two figures before it forms y, which adds 1% to its friction.
    assert result.dpdx_friction == pytest.approx(0.00236 * psi / foot, rel=0.015)
    assert str(pattern_names(result)).startswith("stratified")


def test_agrees_with_fluids_wherever_the_holdup_needs_no_bound():
    points = random_points(4, 3000, vsl=(0.05, 5), vsg=(0.1, 20), mu_l=(2e-4, 2e-3), diameter=(0.05, 0.5))
    result = sim.point("beggs_brill", **points)
    expected = np.array(
        [
            fluids.Beggs_Brill(
                **for_fluids(p),
                sigma=p["sigma"],
                P=p["pressure"],
                angle=p["angle_deg"],
                roughness=p["roughness"],
            )
            for p in each(points)
        ]
    )
    no_slip = points["vsl"] / (points["vsl"] + points["vsg"])
    free = (result.holdup < 1) & (result.holdup > 0.011 * no_slip)
    assert free.mean() > 0.8
    error = abs(result.dpdx - expected) / (result.dpdx_friction + abs(result.dpdx_gravity))
    assert error[free].max() < 1e-4


@pytest.mark.parametrize("method", ["beggs_brill", "beggs_brill_1973"])
def test_payne_scales_the_holdup_of_sloping_pipe(method):
    point = OIL_AND_GAS | {"angle_deg": [-5, 0, 5]}
    ratio = sim.point(method, **point, payne=True).holdup / sim.point(method, **point).holdup
    np.testing.assert_allclose(ratio, [0.685, 1, 0.924])


@pytest.mark.parametrize(
    ("froude", "a", "b", "c"),
    [
        (5.5, 0.98, 0.4846, 0.0868),
        (6.0, 0.845, 0.5351, 0.0173),
        (190, 0.845, 0.5351, 0.0173),
        (195, 1.065, 0.5824, 0.0609),
    ],
)
def test_the_map_of_1973_changes_regime_at_its_two_borders(froude, a, b, c):
    # At a no-slip holdup of 0.1, the paper's L1 is 5.66 and its L2 is 194.
    velocity = np.sqrt(froude * 9.80665 * 0.1)
    result = sim.point("beggs_brill_1973", **OIL_AND_GAS | {"vsl": 0.1 * velocity, "vsg": 0.9 * velocity})
    assert result.holdup == pytest.approx(a * 0.1**b / froude**c)
