"""`slugline check`."""

import sim
from sim.cli.options import CaseFile, Units, UnitSystem
from sim.cli.terminal import say


def check(scenario: CaseFile, units: Units = UnitSystem.metric) -> None:
    """Check a case without solving it, and list its pipes."""
    import numpy as np

    from sim.case.readers.spreadsheet.thinning import total_climb
    from sim.units.convert import from_si

    case = sim.load(scenario)
    long, bore = ("m", "mm") if units is UnitSystem.metric else ("ft", "in")
    links = sorted(case.graph.edges(keys=True, data=True), key=lambda edge: edge[3]["order"])
    rows = [
        ["pipe", "from", "to", f"length {long}", f"rise {long}", f"climb {long}", f"bore {bore}", "points"]
    ]
    for start, end, name, data in links:
        if path := data.get("geometry"):
            lengths = from_si(np.array([path.length, path.rise, total_climb(path.elevation)]), long)
            diameter = from_si(data["spec"].diameter, bore)
            rows.append(
                [
                    name,
                    start,
                    end,
                    *(f"{x:z.1f}" for x in lengths),
                    f"{diameter:.4g}",
                    str(len(path.distance)),
                ]
            )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [cell.ljust(widths[i]) if i < 3 else cell.rjust(widths[i]) for i, cell in enumerate(row)]
        say("  ".join(cells))
    if case.scenario.sweep is not None:
        from sim.studies.sweep.plan import make_plan

        plan = make_plan(case)
        say(f"Its sweep has {plan.cases.size} cases, and takes {len(plan.runs)} runs.")
    for warning in case.warnings:
        say(f"warning: {warning}")
    say(f"{case.source} is valid.")
