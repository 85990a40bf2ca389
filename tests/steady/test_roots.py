"""Where several holdups balance, and where liquid feels the level ahead of it."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import sim
from sim.flow.two_fluid.drag import Media, Section, drag
from testbed.fields import link, network, separator, source

FLUID = {
    "model": "simple",
    "gas_molar_mass": "19 g/mol",
    "liquid_density": "700 kg/m3",
    "gas_viscosity": "0.014 cP",
    "liquid_viscosity": "0.5 cP",
    "surface_tension": "0.012 N/m",
}
GENTLE, STEEP, FALL = 0.004, 0.06, -0.02
SEVERAL = "more than one holdup balances"


def line(*slopes, cut=False, backward=False, cells=20, length=2000.0, gas="36 kg/s"):
    """Straight runs of 0.6 m pipe, as one link or as one each."""
    nodes = {"N0": source(15.0, gas_mass_rate=gas, liquid_mass_rate="0.4 kg/s")}
    runs = [[slope] for slope in slopes] if cut else [slopes]
    links = {}
    for number, run in enumerate(runs):
        heights, ends = np.append(0.0, length * np.cumsum(run)), [f"N{number}", f"N{number + 1}"]
        if backward:
            heights, ends = heights[::-1] - heights[-1], ends[::-1]
        profile = [[f"{length * place} m", f"{height} m"] for place, height in enumerate(heights)]
        links[f"run{number}"] = link(
            "flowline", *ends, diameter="0.6 m", profile=profile, cells=cells * len(run)
        )
        nodes[f"N{number + 1}"] = {"type": "junction"}
    nodes[f"N{len(runs)}"] = separator(70.0)
    return network(nodes, links, FLUID, thermal="isothermal")


def test_a_rise_that_ends_at_a_crest_holds_its_thin_layer_and_says_that_it_could_hold_a_pool():
    result = sim.run(line(GENTLE, FALL))
    assert result.holdup.max() < 0.05
    assert SEVERAL in result.warnings


def test_a_pool_backs_up_the_same_rise_and_says_that_it_need_not():
    alone, result = sim.run(line(GENTLE, FALL)), sim.run(line(GENTLE, STEEP))
    assert result.holdup.min() > 0.2
    thin = float(alone.holdup[:20].sum() + result.holdup[20:].sum())
    least = float(result.warnings.partition("holds from ")[2].split()[0])
    assert least == pytest.approx(thin * 100.0 * np.pi * 0.3**2, rel=0.03)


def test_a_line_with_one_root_is_not_warned_of():
    assert SEVERAL not in sim.run(line(GENTLE, FALL, gas="80 kg/s")).warnings


@pytest.mark.parametrize("keys", [{"cut": True}, {"backward": True}, {"cells": 4}, {"cells": 300}])
def test_the_inventory_does_not_depend_on_how_the_line_is_drawn(keys):
    drawn, plain = (sim.run(line(FALL, GENTLE, STEEP, FALL, **each)) for each in (keys, {}))
    slack = 0.03 if "cells" in keys else 1.0e-4
    assert drawn.liquid_inventory.sum() == pytest.approx(plain.liquid_inventory.item(), rel=slack)


@pytest.mark.parametrize("slopes", [(GENTLE, FALL), (FALL, GENTLE, STEEP, FALL), (0.0, STEEP, 0.001, FALL)])
@pytest.mark.parametrize("gas", ["4 kg/s", "24 kg/s", "36 kg/s"])
def test_a_transient_starts_from_the_steady_inventory_and_keeps_it(slopes, gas):
    case = line(*slopes, gas=gas)
    steady = sim.run(case).liquid_inventory.item()
    run = sim.run(case | {"transient": {"duration": "24 h", "mesh_check": False}})
    assert run.liquid_inventory.values == pytest.approx(steady, rel=0.02)


def test_a_trace_of_liquid_starts_a_transient_with_no_pool():
    case = line(STEEP, FALL)
    case["nodes"]["N0"]["liquid_mass_rate"] = "1e-3 kg/s"
    steady, run = sim.run(case), sim.run(case | {"transient": {"duration": "1 s"}})
    assert steady.holdup.max() < 0.02
    assert run.liquid_inventory[0].item() == pytest.approx(steady.liquid_inventory.item(), rel=0.03)


def test_a_level_pipe_before_a_pool_follows_the_backwater_equation():
    """X dH/dx = slip force, integrated upstream from the pool by another method."""
    result = sim.run(line(0.0, STEEP, cells=400, length=4000.0, gas="6 kg/s"))
    level = result.isel(cell=slice(0, 400))
    at = level.isel(cell=200)
    vsl, vsg = float(at.superficial_liquid_velocity), float(at.superficial_gas_velocity)
    media = Media(float(at.gas_density), 700.0, 1.4e-5, 5.0e-4, 0.012)

    def slope(_, holdup):
        (held,) = holdup
        found = drag(
            Section(0.6, 0.0, 1.0, 4.5e-5), media, held, vsg / (1 - held), vsl / held, vsl + vsg, 1.0, 1.0
        )
        return (found.gas - found.liquid) / (found.level + found.interface)

    places = level.distance.values[::-1]
    curve = solve_ivp(slope, places[[0, -1]], level.holdup.values[-1:], t_eval=places, rtol=1e-6).y[0]
    assert curve[0] > 5.0 * curve[-1]
    assert level.holdup.values[::-1] == pytest.approx(curve, abs=0.01)
