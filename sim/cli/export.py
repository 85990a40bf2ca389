"""`slugline export`."""

from pathlib import Path
from typing import Annotated

import typer

import sim
from sim.cli.options import ResultFile, Units, UnitSystem
from sim.cli.results import result_of
from sim.cli.terminal import check_output, say
from sim.errors import CaseError


def export(
    result: ResultFile,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            help="An .xlsx or .csv file, or a folder for CSV files; by default RESULT as .xlsx.",
        ),
    ] = None,
    table: Annotated[
        list[str] | None, typer.Option("--table", "-t", help="A table to write; repeat it for each.")
    ] = None,
    time: Annotated[
        str | None,
        typer.Option(help="The time of a transient's profiles, such as '2 h'; by default its start."),
    ] = None,
    units: Units = UnitSystem.metric,
) -> None:
    """Write a result's tables for a spreadsheet."""
    from sim.report.export import file_kind
    from sim.units.convert import Measure, parse

    output = output or result.parent / f"{result.stem}.xlsx"
    if file_kind(output):
        check_output(output, result)
    try:
        seconds = None if time is None else parse(time, Measure("a time", "h"))
    except ValueError as error:
        raise CaseError(f"--time: {error}") from None
    with result_of(result, output) as dataset:
        sim.export(dataset, output, table or None, time=seconds, units=units.value)
    say(f"Wrote {output}")
