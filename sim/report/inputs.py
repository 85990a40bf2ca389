"""What a result was computed from: its pipes, fluids, events and methods."""

from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from sim.report.reading import case_of, cell_links, link_ends, link_lengths, listed, printable
from sim.report.tables import Table, numbers, words
from sim.report.units import Units
from sim.units.convert import split, to_si

MOST_ITEMS = 40  # of a list in the case as it is shown; a survey may have thousands
_FLUID_MODELS = {
    "black_oil": "Black oil, with gas in solution and free water",
    "simple": "A gas of fixed compressibility and a liquid, with no mass transfer",
    "compositional": "A cubic equation of state, flashed onto a table",
    "table": "A table of properties from a PVT program",
}
# The variable that shows a study to be there, its name, and how it is made.
_STUDIES = (
    (
        "boe_number",
        "Riser screen",
        "Boe's criterion (1981) on the steady state, beside those of Pots and Taitel.",
    ),
    ("stability_slugs", "Stability", "Transients from a nudged steady state, confirmed on a doubled mesh."),
    (
        "hydrodynamic_length",
        "Hydrodynamic slugs",
        "Correlations on the steady state, with log-normal lengths.",
    ),
    (
        "design_surge",
        "Surge",
        "The most liquid held by a vessel that drains at a fixed rate, at any solver step.",
    ),
)
_MECHANISTIC = "The fully developed limit of the two-fluid model"


class Event(NamedTuple):
    time: float
    subject: str  # in a word or two
    text: str


def quantity(written: str) -> float:
    """The SI value of a quantity in a case that has been checked already."""
    return float(to_si(*split(written)))


def events(dataset: xr.Dataset) -> list[Event]:
    """A transient's events in order of time, each in words."""
    found = []
    for event in (case_of(dataset).get("transient") or {}).get("events") or ():
        if pig := event.get("pig"):
            text = f"A pig is launched from {pig['from']} to {pig['to']}"
            text += f", and again every {event['every']}" if event.get("every") else ""
        elif event.get("series"):
            text = f"{event['set']} follows a series of {len(event['series']):,} values"
        else:
            text = f"{event['set']} goes to {event['to']}" + (
                f" over {event['over']}" if event.get("over") else ""
            )
        subject = event.get("set", "pig").split(".")[-1].replace("_", " ")
        found.append(Event(quantity(event.get("at") or "0 s"), subject, text))
    return sorted(found, key=lambda event: event.time)


def event_table(dataset: xr.Dataset, units: Units) -> Table:
    found = events(dataset)
    columns = [
        words("event", range(1, len(found) + 1)),
        numbers("time", [event.time for event in found], units.duration(float(dataset["time"][-1])), 3),
        words("what happens", [event.text for event in found]),
    ]
    return Table("Events", columns)


def _pipe_methods(dataset: xr.Dataset) -> np.ndarray:
    """The flow method that each link ran with, if it is a pipe."""
    case = case_of(dataset)
    usual = (case.get("defaults") or {}).get("method") or "mechanistic"
    asked = [case["links"].get(name, {}).get("method") or usual for name in dataset["link"].values]
    return np.array(["mechanistic"] * len(asked) if "time" in dataset.dims else asked, object)


def pipe_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    lengths, owner, (start, end) = link_lengths(dataset), cell_links(dataset), link_ends(dataset)
    pipes, height = lengths > 0.0, dataset["node_elevation"].values
    bore = np.full(len(lengths), np.inf)
    np.minimum.at(bore, owner, dataset["diameter"].values)
    columns = [
        words("pipe", dataset["link"].values[pipes]),
        words("from", dataset["link_from"].values[pipes]),
        words("to", dataset["link_to"].values[pipes]),
        words("method", _pipe_methods(dataset)[pipes]),
        numbers("length", lengths[pipes], units.length),
        numbers("rise", (height[end] - height[start])[pipes], units.length),
        numbers("least bore", bore[pipes], units.diameter),
        numbers("cells", np.bincount(owner, minlength=len(lengths))[pipes], units.number, 1),
    ]
    return Table("Pipes", columns).shortened(most, lengths[pipes], "the longest")


def method_table(dataset: xr.Dataset) -> Table:
    """How each part of the answer was found, and what it leaves out."""
    case, pipes = case_of(dataset), link_lengths(dataset) > 0.0
    methods, names = _pipe_methods(dataset)[pipes], dataset["link"].values[pipes]
    fluids = [holder["fluid"] for holder in (case, *case["nodes"].values()) if holder.get("fluid")]
    rows = [
        ("Fluid", f"{_FLUID_MODELS.get(model, model)}.")
        for model in dict.fromkeys(each["model"] for each in fluids)
    ]
    for method in dict.fromkeys(methods):
        where = "every pipe" if (methods == method).all() else listed(names[methods == method])
        about = f"{_MECHANISTIC} ({method})" if method == "mechanistic" else f"The published method {method}"
        rows.append(("Holdup and pressure loss", f"{about}, in {where}. Oil and water move as one liquid."))
    rows.append(
        (
            "Steady state",
            "Pressure and enthalpy are marched along each link, and the network is solved as a whole.",
        )
    )
    if "time" in dataset.dims:
        steps = f"{int(dataset.attrs.get('steps', 0)):,} steps"
        rows.append(
            ("Transient", f"A one-dimensional two-fluid model, in {steps}. Hydrodynamic slugs are averaged.")
        )
        rows.append(("Mass balance", _mass_balance(dataset)))
    if "min_hydrate_margin" in dataset and np.isfinite(dataset["min_hydrate_margin"].values).any():
        rows.append(
            (
                "Hydrates",
                "The model of Munck and others (1988), for fresh water; doses by Nielsen and Bucklin (1983).",
            )
        )
    if "max_erosional_ratio" in dataset:
        constant = (case.get("checks") or {}).get("erosional_constant", 100)
        rows.append(("Erosion", f"API RP 14E, with C = {constant}."))
    rows += [
        (part, text) for needs, part, text in _STUDIES if needs in dataset and dataset[needs].notnull().any()
    ]
    topics, texts = zip(*rows, strict=True)
    return Table("Methods", [words("part", topics), words("how it is found", texts)])


def _mass_balance(dataset: xr.Dataset) -> str:
    ends = dataset[["fluid_mass", "mass_in", "mass_out"]].isel(time=[0, -1])
    held, fed, left = ends["fluid_mass"].values.sum(axis=1), ends["mass_in"].values, ends["mass_out"].values
    error = abs(np.diff(held + left - fed)[0]) / max(np.diff(fed)[0], held.max())
    return f"What entered, less what left and what is held, is {error:.0e} of the mass handled."


def case_text(dataset: xr.Dataset) -> str:
    """The case for reading, in the layout of a case file. Long tables are only counted."""
    lines = []
    for key, value in case_of(dataset).items():
        if isinstance(value, dict) and value:
            lines.append(f"{key}:")
            for name, item in value.items():
                if isinstance(item, list) and item and isinstance(item[0], dict):
                    lines += [f"  {name}:", *(f"    - {_inline(each)}" for each in item)]
                else:
                    lines.append(f"  {name}: {_inline(item, name)}")
        else:
            lines.append(f"{key}: {_inline(value)}")
    return "\n".join(map(printable, lines))


def _inline(value: Any, key: str = "") -> str:
    if key == "packed":
        return "(the table is held in the result)"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name}: {_inline(item, name)}" for name, item in value.items()) + "}"
    if isinstance(value, list):
        return f"({len(value):,} rows)" if len(value) > MOST_ITEMS else f"[{', '.join(map(_inline, value))}]"
    return value if isinstance(value, str) else {None: "null"}.get(value, str(value).lower())
