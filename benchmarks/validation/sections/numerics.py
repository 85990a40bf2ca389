"""The transient against exact answers and its own invariants."""

from pathlib import Path

import numpy as np

import sim
from benchmarks.random_operations import outcomes
from benchmarks.validation.tables import table, verdict
from testbed.risers import field_riser
from testbed.transients import change, over_time, pig, wet_gas
from testbed.validation import classics

ORDER = 50
PROCEDURES = 400

TEXT = """## Transient numerics

### Exact answers

{classics}

The first two errors are the smearing of a sharp front over a few cells, and shrink with them.

### Consistency

The wet-gas line is 20 km of 0.3 m bore over hills; the riser is 300 m high, after 4.3 km of 0.12 m line. Both
are on their default meshes.

{consistency}

### Random procedures

Each seeded case goes through a run, a ramp, a shut-in, a restart and a pig. Three in four are lines of
0.04 to 0.6 m bore, with outlets at 1 to 125 bara and slopes up to vertical either way; the rest are fields of
up to six wells, with loops, chokes and gas lift. A case with no steady state to start from is drawn again.

{procedures}

The energy error is a share of the heat that would warm the feed by 10 K, and compares the stored energy that
the temperatures imply with what has come and gone, at every saved time.
A run that does not finish raises `SolverError` with the place and time. Those here all stop where the
pressure is near the atmosphere's or below it.
"""


def _classics() -> str:
    rows = [
        [name, "Mean error in holdup", f"{np.abs(np.subtract(*problem())).mean():.3f}"]
        for name, problem in (
            ("Water faucet, 240 cells", classics.water_faucet),
            ("Phase separation, 150 cells", classics.phase_separation),
        )
    ]
    for name, figure, problem in (
        ("Oscillating manometer", "Period", classics.manometer),
        ("Gas line pack", "Rate of pressure rise", classics.line_pack),
        ("Lumped cooldown", "Time constant", classics.lumped_cooldown),
    ):
        computed, exact = problem()
        rows.append([name, figure, f"{computed / exact - 1:+.2%}"])
    return table(["Problem", "Figure", "Error"], rows)


def _consistency() -> str:
    line = wet_gas() | {"slug_catcher": {"node": "SEP", "drain_rate": "60 m3/h"}}
    ramp = sim.run(over_time(line, 43200, change(600, "nodes.IN.oil_rate", "800 Sm3/d", 60), mesh_check=True))
    pigged = sim.run(over_time(line, 16000, pig(600), output_every="5 s", mesh_check=True)).sel(link="line")
    riser = sim.run(over_time(field_riser(cells=None), 28800, mesh_check=True))
    arrival, inventory = float(pigged.pig_arrival[0]), pigged.liquid_inventory
    balance = inventory[0] - np.interp(arrival, pigged.time, inventory)
    balance += pigged.liquid_volume_outflow[0] * (arrival - 600)
    checks = [
        (
            "Inventory after a ramp, against the steady solve",
            ramp.liquid_inventory[-1] / sim.run(wet_gas(800)).liquid_inventory - 1,
            0.02,
        ),
        (
            "Liquid that a pig delivers, against the inventory balance",
            pigged.pig_swept_volume / balance - 1,
            0.02,
        ),
        ("Surge of the ramp, on halving the cells", ramp.surge_volume_mesh_change, 0.1),
        ("Surge of the pig, on halving the cells", pigged.surge_volume_mesh_change, 0.1),
        (
            "Period of the slugging riser, on halving the cells",
            riser.slug_period_mesh_change.sel(link="riser"),
            0.1,
        ),
    ]
    rows = [
        [name, f"{found.item():+.1%}", f"{most:.0%}", verdict(abs(found.item()) < most)]
        for name, found, most in checks
    ]
    return table(["Check", "Difference", "Target", ""], rows)


def _procedures() -> str:
    finished = outcomes(PROCEDURES)
    mass, energy = np.max(finished, axis=0)
    rows = [
        ["Finished", f"{len(finished)} of {PROCEDURES}", "99%", verdict(len(finished) >= 0.99 * PROCEDURES)],
        ["Worst mass error, over the feed", f"{mass:.0e}", "1e-09", verdict(mass < 1e-9)],
        ["Worst energy error", f"{energy:.3%}", "0.1%", verdict(energy < 1e-3)],
    ]
    return table(["Figure", "Result", "Target", ""], rows)


def render(data: Path) -> str:
    return TEXT.format(classics=_classics(), consistency=_consistency(), procedures=_procedures())
