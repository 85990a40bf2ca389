"""Gas-condensate trunklines and gas wells."""

from pathlib import Path

import numpy as np

from benchmarks.validation.tables import table, verdict
from testbed.validation import frigg, gas_wells, seabed

ORDER = 25
STRETCHES = 50

TEXT = """## Trunklines and gas wells

### The Frigg line

Field runs of the 32 in gas-condensate line from Frigg to St Fergus, as Adames (BHR-2016-285) set them up,
with his answers from OLGAS and LedaFlow. The rate and the outlet pressure are given. **The closures are
fitted to these runs**: to the measured drops, the two measured inventories, and the peers' inventories.

{frigg_targets}

{frigg_runs}

The peers' inventory is the geometric mean of the two. Single runs leave the target band on both sides.

### Pigs on a surveyed seabed

{stretches} seeded stretches of the Åsgard Transport route, 50 to 150 km long and 0.4 to 0.9 m in bore, carry
a lean wet gas at 12% to 100% of a full rate. Each is pigged from its steady state. Velocities are read at
{frames:,} times, in cells with over 0.1% liquid.

{seabed}

### Gas wells

Vertical wells against Gray's correlation, as pyrestoolbox computes it. **This is a comparison and not a
measurement**, and the closures are fitted to the unloaded wells. A well is unloaded if its gas is everywhere
above Turner's velocity without his 20% margin. Below that the default method holds a column of liquid, which
Gray's does not.

{wells}
"""


def _frigg(data: Path) -> dict[str, str]:
    runs, (least, most) = frigg.compare(data), frigg.GAUGED_RANGE
    error, olgas = (np.abs(drop / runs.measured_drop - 1).mean() for drop in (runs.drop, runs.olgas_drop))
    gauged, ratios = runs.inventory[runs.gauged], runs.inventory / runs.peers_inventory
    ratio = np.exp(np.log(ratios).mean())
    targets = [
        [
            "Mean error in pressure drop",
            f"{error:.1%} (OLGAS: {olgas:.1%})",
            f"2.3%: {verdict(error <= 0.023)}",
        ],
        [
            "The two measured inventories",
            " and ".join(f"{each:.0f}" for each in gauged) + " m3",
            f"{least:.0f} to {most:.0f}: {verdict(least <= gauged.min() and gauged.max() <= most)}",
        ],
        [
            "Inventory over the peers', geometric mean",
            f"{ratio:.2f} (from {ratios.min():.2f} to {ratios.max():.2f})",
            f"0.8 to 1.3: {verdict(0.8 <= ratio <= 1.3)}",
        ],
    ]
    figures = zip(runs.measured_drop, runs.drop, runs.peers_inventory, runs.inventory, strict=True)
    rows = [
        [
            run["line"],
            f"{run['gas_MSm3_d']:.1f}",
            f"{measured:.1f}",
            f"{drop:.1f}",
            f"{peers:.0f}",
            f"{held:.0f}",
        ]
        for run, (measured, drop, peers, held) in zip(frigg.runs(data), figures, strict=True)
    ]
    header = ["Line", "MSm3/d", "Measured drop, bar", "Slugline", "Peers' inventory, m3", "Slugline"]
    return {
        "frigg_targets": table(["Figure", "Result", "Target"], targets),
        "frigg_runs": table(header, rows),
    }


def _seabed(data: Path) -> str:
    trials = [seabed.trial(seabed.stretch(data, seed)) for seed in range(STRETCHES)]
    steady, starting, arrived, liquid, gas = np.array(trials).T
    gap = np.abs(starting / steady - 1).max()
    rows = [
        ["Pigs that arrive", f"{arrived.sum():.0f}", f"all: {verdict(arrived.all())}"],
        [
            "Fastest liquid",
            f"{liquid.max():.1f} m/s (gas: {gas.max():.1f})",
            f"60 m/s: {verdict(liquid.max() <= 60)}",
        ],
        ["Starting inventory against the steady one, at worst", f"{gap:.1%}", f"3%: {verdict(gap <= 0.03)}"],
    ]
    return table(["Figure", "Result", "Target"], rows)


def _wells(data: Path) -> str:
    wells = gas_wells.compare(data)
    errors, unloaded = wells.drop / wells.gray_drop - 1, wells.turner_ratio > gas_wells.UNLOADED
    rows = []
    for name, chosen in (("Unloaded", errors[unloaded]), ("The rest", errors[~unloaded])):
        mean, worst = np.abs(chosen).mean(), np.abs(chosen).max()
        target = f"15% and 35%: {verdict(mean <= 0.15 and worst <= 0.35)}" if name == "Unloaded" else "none"
        rows.append([name, len(chosen), f"{mean:.0%}", f"{worst:.0%}", f"{chosen.mean():+.0%}", target])
    return table(
        ["Pressure drop against Gray's", "Wells", "Mean difference", "Worst", "Bias", "Target"], rows
    )


def render(data: Path) -> str:
    return TEXT.format(
        **_frigg(data), stretches=STRETCHES, frames=seabed.FRAMES, seabed=_seabed(data), wells=_wells(data)
    )
