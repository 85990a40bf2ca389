"""A small share of the fields that `python -m benchmarks.random_fields` solves."""

import numpy as np
import pytest

import sim
from testbed.random_fields import mass_imbalance, random_field


@pytest.mark.parametrize("seed", range(16))
def test_a_random_field_converges_with_mass_closed(seed):
    result = sim.run(random_field(seed, most_wells=25))
    assert mass_imbalance(result) < 1e-8
    assert np.isfinite(result.node_pressure).all()
    assert np.all((result.holdup >= 0.0) & (result.holdup <= 1.0))


@pytest.mark.parametrize("seed", [1, 4])
def test_each_well_of_a_field_is_on_its_highest_stable_crossing(seed):
    field = random_field(seed, wells=4)
    for well in (f"R{number}" for number in range(4)):
        result = sim.run(field | {"nodal": {"node": well, "points": 10}})
        assert float(result.operating_oil_rate) == pytest.approx(
            float(result.oil_rate.sel(node=well)), rel=1e-4
        )
