"""The flash against other programs, and the property table against the flash."""

from pathlib import Path

import numpy as np

from benchmarks.validation.tables import table, verdict
from testbed.validation.fluids import CRITICAL_REGION, MIXTURES, PEER_FLASHES, plain_flash, table_errors

ORDER = 30

TEXT = """## Compositional fluids

The SRK flash of Akashah's (1980) rich gas, with no interaction coefficients and no volume shift. In brackets
are the answers of thermo 0.6.1 and neqsim 3.26, which agree with each other.

{flashes}

The solvers read a table and not the flash. Its largest error over 4,000 random states from 1 to 400 bara and
-20 to 150 degC follows; that in the gas fraction is a share of the whole mass. The critical region, within
{region:g} K of the critical temperature and above half the critical pressure, is given apart.

{tables}

The errors above 1% lie in the row of cells along the top of a gas's envelope. There the phases are much alike
and liquid drops out within a few bar, while a cell is 7 to 14 bar high. The mixture's density is still right.
"""


def render(data: Path) -> str:
    flashes = []
    for psia, fahrenheit, peers in PEER_FLASHES:
        ours = plain_flash(psia, fahrenheit)
        worst = np.abs(np.divide(ours, peers) - 1).max()
        cells = [f"{own:.5g} ({peer:g})" for own, peer in zip(ours, peers, strict=True)]
        flashes.append([f"{psia} psia, {fahrenheit} degF", *cells, verdict(worst <= 0.002)])
    rows = []
    for name in MIXTURES:
        errors, critical = table_errors(name)
        worst = [error[~critical].max() for error in errors.values()]
        within = np.mean(np.max(list(errors.values()), axis=0)[~critical] <= 0.01)
        near = f"{errors['Mixture density'][critical].max():.2%}" if critical.any() else "out of range"
        rows.append(
            [name, *(f"{error:.2%}" for error in worst), f"{within:.1%}", verdict(max(worst) <= 0.01), near]
        )
    return TEXT.format(
        flashes=table(["State", "Gas mole fraction", "Gas, kg/m3", "Liquid, kg/m3", "Within 0.2%"], flashes),
        tables=table(
            ["Fluid", *errors, "States within 1%", "All within 1%", "Mixture density, critical region"], rows
        ),
        region=CRITICAL_REGION,
    )
