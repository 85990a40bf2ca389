"""`slugline vfp`."""

from pathlib import Path
from typing import Annotated

import typer

import sim
from sim.cli.options import CaseFile
from sim.cli.terminal import check_output, progress_bar, say


def vfp(
    scenario: CaseFile,
    output: Annotated[Path, typer.Option("--output", "-o", help="The VFPPROD file to write.")],
) -> None:
    """Write the lift table under a scenario's `vfp` key, as Eclipse VFPPROD."""
    from sim.diagnostics.stored import warnings_of

    with progress_bar() as progress:
        case = sim.load(scenario)
        check_output(output, scenario)
        table = sim.vfp_table(case, output=output, progress=progress)
    for line in warnings_of(table):
        say(f"warning: {line}", err=True)
    say(f"Wrote {output}: {table['bottom_hole_pressure'].size} pressures")
