"""Transients against another simulator."""

from pathlib import Path

import sim
from benchmarks.validation.tables import table, verdict
from testbed.validation import marlim
from testbed.validation.risers import cycle, late_inlet_extremes

ORDER = 61

TEXT = """## Transients against Marlim3

Marlim3 3.3.0 is Petrobras's drift-flux simulator. Its answers are not measurements. Both lines carry black
oil at 30 degC, on the default mesh.

- **Riser:** 300 Sm3/d at a GOR of 60, in 2300 m of level 0.12 m line, 2000 m at -1 degree and a 300 m riser,
  to 20 bara.
- **Wet gas:** 400 Sm3/d at a GOR of 1500, in 20 km of hilly 0.3 m line, to 50 bara. One run doubles the rate
  and another launches a pig. Marlim3's pig time is scaled from the 19.4 km for which it reports one.

{rows}

**The riser's period is about twice Marlim3's.** Here the downslope stratifies and the base seals fully, so
the line stores all of its gas, free and dissolved, until the riser is full and the liquid behind it has been
pushed out. That takes about 250 s for each bar of swing, where Marlim3 takes 170 s. The period moves by under
10% between 100 and 330 cells. No trial of the closures' constants gave a cycle shorter than 3100 s: a
downslope that carries its gas forward more freely makes the flow steady. Against Fabre's measured cycles
Slugline's periods are too short, not too long, so the closures are not bent toward this figure.

Marlim3 gives the wet-gas line about the same holdup uphill and down. Slugline has slug flow on the
rises at both rates, as Kokal measured at such gas Froude numbers, which accounts for its larger inventory.
"""


def _row(name: str, theirs: float, ours: float, tolerance: int | None = None) -> list[str]:
    difference = 100.0 * (ours / theirs - 1.0)
    target = "none" if tolerance is None else f"{tolerance}%: {verdict(abs(difference) <= tolerance)}"
    return [
        name,
        *(f"{value:.{0 if theirs > 100 else 1}f}" for value in (theirs, ours)),
        f"{difference:+.0f}%",
        target,
    ]


def render(_data: Path) -> str:
    riser, ramp, pig = (sim.run(case()) for case in (marlim.riser_case, marlim.ramp_case, marlim.pig_case))
    low, high = late_inlet_extremes(riser)
    rows = [
        _row("Riser: period, s", marlim.RISER_PERIOD, cycle(riser)[0], 35),
        _row("Riser: swing at the inlet, bar", marlim.RISER_SWING, high - low, 35),
        _row("Pig: travel time, s", marlim.PIG_TIME, marlim.travel_time(pig), 15),
    ]
    for index, when in ((0, "before"), (-1, "after")):
        state = ramp.isel(time=index)
        inlet, inventory = (
            1e-5 * float(state.node_pressure.sel(node="IN")),
            float(state.liquid_inventory.sum()),
        )
        rows.append(_row(f"Ramp: inlet {when}, bara", marlim.RAMP_INLET[index], inlet))
        rows.append(_row(f"Ramp: liquid {when}, m3", marlim.RAMP_INVENTORY[index], inventory))
    return TEXT.format(rows=table(["", "Marlim3", "Slugline", "Difference", "Target"], rows))
