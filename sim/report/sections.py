"""The sections of a report. Each gives its figures and tables, or none where the result lacks its data."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from sim.report import catcher, inputs, risers, sweeps, tables
from sim.report.comparison import comparison_table
from sim.report.figures.catcher import inventory, slug_catcher
from sim.report.figures.diagram import network as network_diagram
from sim.report.figures.nodal import nodal, nodal_sensitivity
from sim.report.figures.patterns import pattern_map, two_phase_stretches
from sim.report.figures.phases import feed_of, phase_envelope
from sim.report.figures.profiles import holdup_map, profiles
from sim.report.figures.slugging import stability_envelope
from sim.report.figures.sweeps import sweep, tornado
from sim.report.figures.trends import trends
from sim.report.findings import sensitivities
from sim.report.reading import at_first, case_of, is_sweep, state_at
from sim.report.routes import Network
from sim.report.tables import Table
from sim.report.units import Units

MOST_ROWS = 300  # of a table; an export has them all
MOST_FIGURES = 2  # of a sweep, that are plotted


class Picture(NamedTuple):
    figure: Figure
    caption: str


Blocks = Iterator[Picture | Table]


def _network(dataset: xr.Dataset, units: Units) -> Blocks:
    yield Picture(
        network_diagram(dataset, units=units.system), f"The network, with its pressures{at_first(dataset)}."
    )
    yield tables.node_table(dataset, units, MOST_ROWS)
    yield tables.link_table(dataset, units, MOST_ROWS)


def _profiles(dataset: xr.Dataset, units: Units) -> Blocks:
    caption = "Elevation, pressure, temperature and liquid holdup along the flow."
    if "time" in dataset.dims:
        caption += " The band spans all the output times."
    yield Picture(profiles(dataset, units=units.system), caption)
    network = Network(dataset)
    line = network.main_line()
    if network.lengths[line.links].sum() < 0.95 * network.lengths[network.routes()[0].links].sum():
        figure = profiles(
            dataset,
            dataset["link"].values[line.links],
            variables=("elevation", "pressure"),
            units=units.system,
        )
        yield Picture(figure, "The longest line by itself, without the well that feeds it.")


def _patterns(dataset: xr.Dataset, units: Units) -> Blocks:
    if two_phase_stretches(state_at(dataset)):
        name = (case_of(dataset).get("defaults") or {}).get("pattern_map") or "barnea"
        yield Picture(
            pattern_map(dataset, map=name, units=units.system),
            f"The main pipes' cells{at_first(dataset)}, on the {name} map for each stretch's median "
            "slope, bore and fluid. A cell's colour is the pattern in the result, which follows its own "
            "slope and the pipe's flow method, so it may differ from the map's.",
        )


def _phases(dataset: xr.Dataset, units: Units) -> Blocks:
    network = Network(dataset)
    if feed_of(network, network.routes()[0])[1] is not None:
        yield Picture(
            phase_envelope(dataset, units=units.system),
            f"The longest route in pressure and temperature{at_first(dataset)}. The hydrate curve is for "
            "fresh water with no inhibitor.",
        )
    if "max_erosional_ratio" in dataset:
        yield tables.check_table(dataset, units, MOST_ROWS)


def _transient(dataset: xr.Dataset, units: Units) -> Blocks:
    events = inputs.event_table(dataset, units)
    yield Picture(
        trends(dataset, units=units.system),
        "Trends at the output times, between which a short peak may be higher. Volumes of liquid are at "
        "line conditions."
        + " The numbers over the dashed lines are those of the events."
        * bool(len(events)),
    )
    yield events.shortened(MOST_ROWS, np.zeros(len(events)), "the first")
    pigged = "pig" in dataset.dims
    yield Picture(
        holdup_map(dataset, units=units.system),
        f"Liquid holdup along the {'pigged' if pigged else 'longest'} line, over time.",
    )
    if pigged:
        yield tables.pig_table(dataset, units, MOST_ROWS)


def _nodal(dataset: xr.Dataset, units: Units) -> Blocks:
    yield Picture(
        nodal(dataset, units=units.system),
        f"The pressure that is available at {dataset.attrs['nodal_node']}, and that which is needed there. "
        "The flow settles at the highest stable crossing.",
    )
    if sensitivities(dataset):
        yield Picture(
            nodal_sensitivity(dataset, units=units.system),
            "One parameter at a time. Left: the outflow curves, the inflow curves (dashed) and the operating "
            "points. Right: the rate at those points.",
        )


def _risers(dataset: xr.Dataset, units: Units) -> Blocks:
    yield risers.screen_table(dataset, units)
    if "stage_slug_period" in dataset:
        yield risers.cycle_table(dataset, units, MOST_ROWS)
    if "envelope_boe_number" in dataset:
        yield Picture(
            stability_envelope(dataset, units=units.system),
            "Where the riser slugs. The screen expects it in the shaded area, where the Boe number is "
            "below 1 and the flow into the base is separated. The heavy line is the boundary that transients "
            "find; the riser is stable to its right.",
        )
    if "remedy_verdict" in dataset:
        yield risers.remedy_table(dataset, units)


def _slugs(dataset: xr.Dataset, units: Units) -> Blocks:
    yield risers.hydrodynamic_table(dataset, units, MOST_ROWS)
    if "dip_risk" in dataset:
        yield risers.dip_table(dataset, units, MOST_ROWS)


def _catcher(dataset: xr.Dataset, units: Units) -> Blocks:
    yield catcher.cause_table(dataset, units)
    yield Picture(
        slug_catcher(dataset, units=units.system),
        "The largest surges, and how the volume that is needed follows the way the line is operated.",
    )
    if "inventory_by_rate" in dataset and dataset.sizes["tried_rate_share"] > 1:
        yield Picture(
            inventory(dataset, units=units.system),
            "Steady flow at each rate, and the surge that a pig at that rate, or a ramp-up from it, brings.",
        )
        yield catcher.rate_table(dataset, units)
    yield from catcher.design_tables(dataset, units)


def _sweep(dataset: xr.Dataset, units: Units) -> Blocks:
    yield sweeps.percentile_table(dataset, units)
    for name in sweeps.telling_figures(dataset)[:MOST_FIGURES]:
        what = sweeps.title(dataset, name)
        yield Picture(sweep(dataset, name, units=units.system), f"{what}, over the cases that solved.")
        if f"{name}_tornado" in dataset:
            yield Picture(
                tornado(dataset, name, units=units.system),
                f"{what}, with one input changed at a time. The line is the case as it was written.",
            )
    yield sweeps.failure_table(dataset, units, MOST_ROWS)
    yield sweeps.case_table(dataset, units, MOST_ROWS)


def _comparison(dataset: xr.Dataset, units: Units) -> Blocks:
    yield comparison_table(dataset, units)


def inputs_and_methods(dataset: xr.Dataset, units: Units) -> Blocks:
    if not is_sweep(dataset):
        yield inputs.pipe_table(dataset, units, MOST_ROWS)
        yield inputs.method_table(dataset)


# In order: each section's title, the variable that shows its data to be there, and its contents.
_SECTIONS: list[tuple[str, str, Callable[[xr.Dataset, Units], Blocks]]] = [
    ("Network", "cell_link", _network),
    ("Profiles", "cell_link", _profiles),
    ("Flow patterns", "cell_link", _patterns),
    ("Phases and line checks", "cell_link", _phases),
    ("Transient", "mass_in", _transient),
    ("Riser slugging", "riser_verdict", _risers),
    ("Slugs in the lines", "hydrodynamic_length", _slugs),
    ("Slug catcher", "slug_catcher_volume", _catcher),
    ("Nodal analysis", "ipr_pressure", _nodal),
    ("Flow methods", "method_pressure_drop", _comparison),
]


def sections_of(dataset: xr.Dataset, units: Units) -> list[tuple[str, Blocks]]:
    if is_sweep(dataset):
        return [("Sweep", _sweep(dataset, units))]
    return [(title, read(dataset, units)) for title, needs, read in _SECTIONS if needs in dataset.variables]
