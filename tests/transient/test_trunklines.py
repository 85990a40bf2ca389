"""Long, large, hilly gas-condensate lines, where cells run nearly dry behind a pig."""

import numpy as np
import pytest

import sim
from testbed.random_operations import mass_error
from testbed.validation import seabed

RICH = {
    "N2": 2.5,
    "CO2": 5.2,
    "C1": 81.0,
    "C2": 5.0,
    "C3": 2.5,
    "nC4": 1.2,
    "nC5": 0.6,
    "C6": 0.35,
    "C7+": 1.65,
}


def trunkline(seed, rate, composition=seabed.GAS):
    """120 km of 26 in line on a random seabed, with a landfall."""
    heights = np.append(0.0, np.cumsum(np.random.default_rng(seed).normal(0.0, 12.0, 40)))
    heights[-2:] += (60.0, 150.0)
    case = seabed.line([[f"{3 * place} km", f"{z:.1f} m"] for place, z in enumerate(heights)], 0.66, rate)
    case["fluid"]["composition"] = composition
    return case


@pytest.mark.parametrize("composition", [seabed.GAS, RICH], ids=["lean", "rich"])
@pytest.mark.parametrize(("seed", "rate"), [(1, 3.0), (2, 7.0), (3, 12.0), (4, 20.0)])
def test_a_pig_arrives_and_no_liquid_outruns_the_gas(seed, rate, composition):
    found = seabed.trial(trunkline(seed, rate, composition))
    assert found.arrived
    assert found.fastest_liquid < 1.3 * found.fastest_gas < 30.0
    assert found.starting_inventory == pytest.approx(found.steady_inventory, rel=0.03)


def test_deep_turndown_keeps_its_steady_inventory():
    case = trunkline(5, 3.0, RICH)
    run = sim.run(case | {"transient": {"duration": "48 h"}})
    assert run.liquid_inventory.values == pytest.approx(sim.run(case).liquid_inventory.item(), rel=0.03)


def test_a_ramp_up_sheds_the_difference_of_two_steady_inventories():
    low, high = (sim.run(trunkline(5, rate, RICH)).liquid_inventory.item() for rate in (3.0, 16.0))
    ramp = {"at": "2 h", "set": "nodes.IN.gas_rate", "to": "16 MSm3/d", "over": "2 h"}
    run = sim.run(trunkline(5, 3.0, RICH) | {"transient": {"duration": "96 h", "events": [ramp]}})
    assert (run.liquid_inventory[0] - run.liquid_inventory[-1]).item() == pytest.approx(low - high, rel=0.05)
    assert mass_error(run) < 1.0e-9


@pytest.mark.parametrize("seed", range(4))
def test_a_pig_on_the_surveyed_seabed(seed, shared_data):
    found = seabed.trial(seabed.stretch(shared_data, seed))
    assert found.arrived
    assert found.fastest_liquid < 1.3 * found.fastest_gas < 30.0
    assert found.starting_inventory == pytest.approx(found.steady_inventory, rel=0.03)
