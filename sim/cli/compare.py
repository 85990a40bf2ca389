"""`slugline compare`."""

from typing import Annotated

import typer

import sim
from sim.cli.options import CaseFile, Units, UnitSystem
from sim.cli.terminal import progress_bar, say


def compare(
    scenario: CaseFile,
    method: Annotated[
        list[str] | None, typer.Option("--method", "-m", help="A method to compare; repeat it for each.")
    ] = None,
    link: Annotated[
        list[str] | None, typer.Option("--link", "-l", help="A pipe whose method varies; repeat it for each.")
    ] = None,
    units: Units = UnitSystem.metric,
) -> None:
    """Show the steady state by each flow method, side by side.

    An option that is left out is taken from the case's `compare` key, or else means all.
    """
    from sim.case.schema.studies.compare import Compare
    from sim.report.comparison import comparison_text
    from sim.report.units import Units as DisplayUnits
    from sim.studies.compare import comparison

    with progress_bar() as progress:
        case = sim.load(scenario)
        if method or link:
            asked = (
                case.scenario.compare.model_dump(mode="json", exclude_unset=True)
                if case.scenario.compare
                else {}
            )
            asked |= {key: names for key, names in (("methods", method), ("links", link)) if names}
            case = case.replace({"compare": asked})
        found = comparison(case.graph, case.scenario.compare or Compare(), progress)
    say(comparison_text(found, units.value))
    for warning in case.warnings:
        say(f"warning: {DisplayUnits(units.value, plain=True).reworded(warning)}")
    if (found.method_failure != "").all():
        raise sim.SolverError(f"{case.source}: no method finds a steady state")
