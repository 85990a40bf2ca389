"""Each device has one law, so its steady answer is its settled transient."""

import pytest

import sim
from sim.equipment.dispatch import DEVICES
from testbed.fields import OIL, link, network, pipe, separator, source
from testbed.transients import change, over_time

SETTINGS = {
    "choke": [{"diameter": "1 in", "model": model} for model in ("perkins", "sachdeva", "gilbert")],
    "valve": [{"cv": 120, "opening": 0.6}],
    "check_valve": [{}],
    "booster": [{"pressure_rise": "8 bar"}, {"pressure_ratio": 2.0, "efficiency": 0.6}],
}
FLUIDS = {
    "liquid": (OIL | {"gor": "2 Sm3/Sm3"}, 12.0),
    "two-phase": (OIL, 9.0),
    "gas": ({"model": "compositional", "composition": {"C1": 92, "C2": 8}}, 3.0),
}


def test_every_device_is_tried():
    assert set(SETTINGS) == set(DEVICES)


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize(("kind", "keys"), [(kind, keys) for kind, each in SETTINGS.items() for keys in each])
def test_a_settled_transient_gives_the_steady_answer(kind, keys, fluid):
    def line(share):
        links = {
            "before": pipe("IN", "UP", 200.0, 0.0, 0.1),
            "device": link(kind, "UP", "DOWN", **keys),
            "after": pipe("DOWN", "SEP", 200.0, 0.0, 0.1),
        }
        nodes = {"IN": source(50.0, mass_rate=f"{share * rate} kg/s"), "SEP": separator(30.0)}
        return network(nodes, links, described)

    described, rate = FLUIDS[fluid]
    ramp = change(10, "nodes.IN.mass_rate", f"{rate} kg/s", 30)
    steady, run = (
        sim.run(line(1.0)),
        sim.run(over_time(line(0.6), 1500, ramp, mesh_check=False)).isel(time=-1),
    )

    def across(result, name):
        return float(result[name].sel(node="UP") - result[name].sel(node="DOWN"))

    assert across(run, "node_pressure") == pytest.approx(across(steady, "node_pressure"), rel=0.003, abs=10.0)
    assert across(run, "node_temperature") == pytest.approx(
        across(steady, "node_temperature"), rel=0.005, abs=0.05
    )
