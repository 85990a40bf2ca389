"""Tables for reading: the nodes, the links and the pigs, and how any table is laid out as text."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from sim.report.reading import at_first, link_ends, link_lengths, printable, state_at
from sim.report.units import Unit, Units, decimals

DIGITS = 4  # of a column's largest value
MOST_DECIMALS = 5


class Column(NamedTuple):
    """Values as they are shown. A column of text has no unit."""

    heading: str
    values: np.ndarray
    unit: str | None = None
    digits: int = DIGITS

    def cells(self) -> list[str]:
        if self.unit is None:
            return [printable(value) for value in self.values]
        size = np.abs(self.values[np.isfinite(self.values)]).max(initial=0.0)
        places = min(decimals(size, self.digits), MOST_DECIMALS)
        return ["" if np.isnan(value) else f"{value:z,.{places}f}" for value in self.values]


def words(heading: str, values: Any) -> Column:
    return Column(heading, np.asarray(values, object))


def numbers(heading: str, values: Any, unit: Unit, digits: int = DIGITS) -> Column:
    """A column of SI values, in a unit."""
    return Column(heading, unit(values).astype(float), unit.symbol, digits)


def columns_of(dataset: xr.Dataset, headings: dict[str, str], units: Units, digits: int = 3) -> list[Column]:
    """A column for each of these variables that the result has, under its heading."""
    return [
        numbers(heading, dataset[name], units.of(dataset[name]), digits)
        if dataset[name].dtype.kind in "fiu"
        else words(heading, dataset[name].values)
        for name, heading in headings.items()
        if name in dataset.variables
    ]


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    note: str = ""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells() for column in self.columns), strict=True))

    def shortened(self, most: int, rank: np.ndarray, kept: str) -> "Table":
        """The rows of highest rank, in their own order. `kept` says which those are."""
        if len(self) <= most:
            return self
        rows = np.sort(np.argsort(-rank, kind="stable")[:most])
        columns = [column._replace(values=column.values[rows]) for column in self.columns]
        return replace(self, columns=columns, note=f"{most} of {len(self):,}: {kept}")

    def without_blanks(self) -> "Table":
        """Without the columns of numbers that apply to no row."""
        columns = [each for each in self.columns if each.unit is None or not np.isnan(each.values).all()]
        return replace(self, columns=columns)

    def text(self) -> str:
        columns = []
        for column in self.columns:
            cells = [column.heading, column.unit or "", *column.cells()]
            width = max(map(len, cells))
            columns.append(
                [cell.ljust(width) if column.unit is None else cell.rjust(width) for cell in cells]
            )
        lines = ["  " + "  ".join(row).rstrip() for row in zip(*columns, strict=True)]
        return "\n".join([self.title + (f" ({self.note})" if self.note else ""), *filter(str.strip, lines)])


def node_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    state = state_at(dataset)
    kinds = state["node_type"].values
    feeds = np.isin(kinds, ("source", "reservoir"))
    columns = [
        words("node", state["node"].values),
        words("type", kinds),
        numbers("pressure", state["node_pressure"], units.pressure),
        numbers("temperature", state["node_temperature"], units.temperature),
    ]
    for phase in ("oil", "gas", "water"):
        rate = state[f"{phase}_rate"]
        if rate.values.any():
            columns.append(numbers(phase, np.where(feeds, rate, np.nan), units.of(rate)))
    rank = np.where(kinds == "separator", np.inf, np.abs(state["mass_rate"].values))
    return Table("Nodes" + at_first(dataset), columns).shortened(
        most, rank, "separators and the largest rates"
    )


def link_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    state, (start, end) = state_at(dataset), link_ends(dataset)
    pressure, lengths = state["node_pressure"].values, link_lengths(dataset)
    drop, pipe = pressure[start] - pressure[end], np.where(lengths > 0.0, 1.0, np.nan)
    columns = [
        words("link", state["link"].values),
        words("type", state["link_type"].values),
        numbers("length", lengths * pipe, units.length),
        numbers("pressure drop", drop, units.pressure_difference),
        numbers("mass rate", state["gas_outflow"].values + state["liquid_outflow"].values, units.mass_rate),
        numbers("liquid held", state["liquid_inventory"].values * pipe, units.volume),
    ]
    rank = np.where(state["link_type"].values == "riser", np.inf, state["liquid_inventory"].values)
    table = Table("Links" + at_first(dataset), columns).without_blanks()
    return table.shortened(most, rank, "risers and those that hold most liquid")


def check_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    """Each link's worst figure in the checks for erosion, hydrates, wax and liquid loading."""
    headings = {
        "max_erosional_ratio": "erosional ratio",
        "max_sustained_erosional_ratio": "sustained",
        "min_hydrate_margin": "hydrate margin",
        "inhibitor_dose": "inhibitor dose",
        "inhibitor_rate": "inhibitor rate",
        "time_to_hydrate": "time to hydrates",
        "min_wax_margin": "wax margin",
        "min_turner_ratio": "Turner ratio",
    }
    if not (dataset["inhibitor_dose"] > 0.0).any():
        del headings["inhibitor_dose"], headings["inhibitor_rate"]
    columns = columns_of(dataset, headings, units)
    table = Table("Line checks", [words("link", dataset["link"].values), *columns]).without_blanks()
    rank = np.nan_to_num(dataset["max_erosional_ratio"].values) + (dataset["min_hydrate_margin"].values < 0.0)
    return table.shortened(most, rank, "those nearest to erosion or hydrates")


def pig_table(dataset: xr.Dataset, units: Units, most: int) -> Table:
    clock = units.duration(float(dataset["time"][-1]))
    columns = [
        words("pig", dataset["pig"].values),
        words("route", [", ".join(route.split("\n")) for route in dataset["pig_route"].values]),
        numbers("launch", dataset["pig_launch"], clock, 3),
        numbers("arrival", dataset["pig_arrival"], clock, 3),
        numbers("liquid swept", dataset["pig_swept_volume"], units.volume),
        numbers("peak liquid rate", dataset["pig_peak_outflow"], units.volume_rate),
        *columns_of(dataset, {"pig_design_outflow": "design liquid rate"}, units),
    ]
    rank = np.nan_to_num(dataset["pig_swept_volume"].values)
    return Table("Pigs", columns).shortened(most, rank, "those that sweep most liquid")
