"""Akashah's five cases against the tables in the thesis."""

from pathlib import Path

from benchmarks.validation.tables import table, verdict
from testbed.validation.fluids import akashah

ORDER = 33

# Case, method, whether the pipe is smooth, and the thesis's outlet psia and degF.
THESIS = (
    (1, "beggs_brill", False, 657, 63),
    (1, "aga", False, 534, 59),
    (2, "beggs_brill", False, 774, 131),
    (2, "duns_ros", False, 729, 130),
    (2, "orkiszewski", False, 749, 131),
    (2, "aga", False, 691, 130),
    (3, "beggs_brill", False, 870, 107),
    (3, "aga", False, 918, 107),
    (3, "lockhart_martinelli", False, 771, 106),
    (4, "beggs_brill", False, 1228, 53),
    (4, "aga", False, 1160, 52),
    (4, "lockhart_martinelli", True, 1138, 51),
    (5, "beggs_brill", False, 614, 62),
    (5, "beggs_brill", True, 765, 66),
    (5, "aga", False, 619, 62),
    (5, "lockhart_martinelli", True, 577, 61),
)

TEXT = """## Akashah's cases

Akashah (1980) joined an SRK flash to five flow methods and printed the results of five cases, which ship as
`networks/akashah_1.yaml` to `akashah_5.yaml`. They are another program's answers, not measurements. Each
entry is the outlet pressure in psia and temperature in degF. The inlets are at 915, 1500, 1000, 1379 and 915
psia.

{outlets}

Case 5 by Beggs-Brill within 5% of 614 psia and 4 degF of 62 degF: {verdict}. The thesis prints that case's
smooth and rough columns the wrong way round.

- **Case 1.** The thesis's Beggs-Brill outlet is higher than that of the same line laid level, so it cannot be
  right. neqsim's Beggs-Brill gives 578 psia.
- **Case 2** is mostly the weight of the liquid. Plain SRK makes this oil about 16% too light, and the volume
  shift, which restores its stated gravity, takes some 100 psi off the outlet. The thesis lies in or near that
  span, except by Orkiszewski, whose equations are garbled in it. Its outlet is 10 degF warmer, which is what
  lifting the stream 3924 ft costs (5 Btu/lb at 0.5 Btu/lb/degF): its heat balance has no potential energy.
- **Case 3.** Every method loses more pressure here than in the thesis, which points to the fluid. The thesis
  has less free gas: its no-slip liquid fraction near the inlet is 0.68, against 0.64 here. It does not give
  its heavy component's constants or its liquid viscosity, so the rest of the gap cannot be traced.
- **Case 4.** AGA and Lockhart-Martinelli lose within 5% of the thesis's pressure, so the fluid agrees.
  Beggs-Brill loses 14% more; the thesis's version of it also loses too little in case 1's climbing line. An
  expanding gas ends below its 50 degF surroundings, as it does here; the thesis's stays above them.
"""


def render(data: Path) -> str:
    rows = []
    for case, method, smooth, psia, fahrenheit in THESIS:
        changes = {"links.line.method": method} | ({"links.line.roughness": "0 m"} if smooth else {})
        ours = [akashah(case, changes | {"fluid.volume_shift": shift}) for shift in (True, False)]
        outlets = [f"{p:.0f}, {t:.0f}" for p, t in [(psia, fahrenheit), *ours]]
        rows.append([case, f"`{method}`" + (", smooth" if smooth else ""), *outlets])
    psia, fahrenheit = akashah(5)
    return TEXT.format(
        outlets=table(["Case", "Method", "Thesis", "Slugline", "With no volume shift"], rows),
        verdict=verdict(abs(psia / 614 - 1) <= 0.05 and abs(fahrenheit - 62) <= 4),
    )
