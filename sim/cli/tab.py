"""`slugline tab`."""

from pathlib import Path
from typing import Annotated

import typer

import sim
from sim.cli.options import CaseFile
from sim.cli.terminal import check_output, say
from sim.errors import CaseError


def tab(
    scenario: CaseFile,
    output: Annotated[Path, typer.Option("--output", "-o", help="The .tab file to write.")],
    node: Annotated[
        str | None, typer.Option(help="The node whose fluid to write, if there are several.")
    ] = None,
) -> None:
    """Write a case's fluid as an OLGA keyword table."""
    from sim.case.schema.fluids import TableFluid
    from sim.fluid.load import build_fluid

    case = sim.load(scenario)
    check_output(output, scenario)
    specs = {name: spec for name, spec in case.graph.nodes(data="fluid") if spec is not None}
    if any(isinstance(spec, TableFluid) and spec.file == output.absolute() for spec in specs.values()):
        raise CaseError(f"{output}: the case reads this file; give the output another name")
    chosen = {spec for name, spec in specs.items() if node in (None, name)}
    if len(chosen) != 1:
        raise CaseError(f"{case.source}: say whose fluid to write with --node, one of {', '.join(specs)}")
    build_fluid(chosen.pop()).to_tab(output)
    say(f"Wrote {output}")
