"""Liquid that has separated from a gas condensate."""

import numpy as np
import pytest

import sim
from sim.fluid.table.lookup import locate, saturation
from testbed.validation import seabed


@pytest.mark.parametrize("celsius", [0.0, 20.0, 60.0])
def test_its_gas_in_solution_does_not_fall_with_pressure_though_the_liquid_evaporates(celsius):
    fluid = sim.load_fluid(seabed.line([], 0.5, 1.0)["fluid"])
    found = [saturation(fluid.table, locate(bar * 1.0e5, 273.15 + celsius)) for bar in range(20, 260, 5)]
    dissolved, vaporised = np.array([each[:2] for each in found]).T
    assert np.diff(dissolved).min() > -1.0e-6
    assert vaporised[-1] > vaporised[10]
