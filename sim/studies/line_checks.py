"""Checks along every line: erosion, hydrates, wax and liquid loading. A transient gives its worst."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import xarray as xr

from sim._constants import GRAVITY
from sim.case.schema.events import SetEvent, Transient
from sim.case.schema.studies.line_checks import LineChecks
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.fluid.fluid import Fluid
from sim.fluid.hydrates import STRONGEST_DOSE, hydrate_temperature, inhibitor_dose
from sim.fluid.stream import STOCK_GAS, WATER, Stream
from sim.results.adding import add_variables
from sim.results.variables import described
from sim.steady.solution import Profile
from sim.studies.study import Study

if TYPE_CHECKING:
    from sim.transient.monitors.pack import Extremes

# API RP 14E's limit is C / sqrt(density) in ft/s and lb/ft3.
EROSIONAL_UNIT = 0.3048 * 16.018463**0.5
# Turner, Hubbard and Dukler (1969): the largest drop (Weber number 30, drag coefficient 0.44), plus 20%.
TURNER_FACTOR = 1.2 * (40.0 / 0.44) ** 0.25
MOST_MIST = 0.05  # the no-slip liquid fraction above which a well is no gas well

_VARIABLES: dict[str, tuple[str | tuple[()], str, str]] = {
    "erosional_ratio": ("cell", "number", "mixture velocity over the API RP 14E limit, at its highest"),
    "sustained_erosional_ratio": (
        "cell",
        "number",
        "highest mean of the erosional ratio over the averaging time",
    ),
    "hydrate_temperature": (
        "cell",
        "temperature",
        "temperature below which hydrates are stable, at the steady pressure",
    ),
    "hydrate_margin": ("cell", "temperature_difference", "temperature above that of hydrates, at its lowest"),
    "worst_hydrate_pressure": (
        "cell",
        "pressure",
        "pressure when the fluid is nearest to hydrates, or deepest in",
    ),
    "worst_hydrate_temperature": ("cell", "temperature", "fluid temperature at that moment"),
    "wax_margin": ("cell", "temperature_difference", "temperature above that of wax, at its lowest"),
    "turner_ratio": (
        "cell",
        "number",
        "steady gas velocity over Turner's critical one; NaN but in gas wells",
    ),
    "max_erosional_ratio": ("link", "number", "highest erosional ratio in the link"),
    "max_sustained_erosional_ratio": ("link", "number", "highest sustained erosional ratio in the link"),
    "min_temperature": ("link", "temperature", "lowest fluid temperature in the link, its ends included"),
    "max_temperature": ("link", "temperature", "highest fluid temperature in the link, its ends included"),
    "min_hydrate_margin": (
        "link",
        "temperature_difference",
        "lowest hydrate margin in the link; negative where hydrates are stable",
    ),
    "min_wax_margin": (
        "link",
        "temperature_difference",
        "lowest wax margin in the link; negative where wax deposits",
    ),
    "min_turner_ratio": (
        "link",
        "number",
        "lowest Turner ratio in the link; below 1 the well loads with liquid",
    ),
    "inhibitor_dose": (
        "link",
        "percent",
        "mass fraction of {inhibitor} in the water phase that clears hydrates",
    ),
    "inhibitor_rate": (
        "link",
        "mass_rate",
        "pure {inhibitor} that gives the dose to the link's steady water rate",
    ),
    "time_to_hydrate": (
        "link",
        "time",
        "time from the shut-in to hydrate conditions; NaN if they are not reached",
    ),
    "shut_in_time": ((), "time", "time of the first event that sets a rate or an opening to zero, or else 0"),
}


class Worst(NamedTuple):
    """The worst of a run. Temperatures and margins are by station, and the erosion by cell."""

    coldest: np.ndarray
    hottest: np.ndarray
    hydrate_margin: np.ndarray
    erosion: np.ndarray  # mixture velocity times the root of the no-slip density


def stream_fluids(steady: Profile) -> tuple[list[Fluid], np.ndarray]:
    """The fluids that differ in their hydrates, and which of them each branch carries."""
    streams = steady.streams
    kinds = 2 * streams["table"] + (streams["makeup"][:, STOCK_GAS] > 0.0)
    _, firsts, fluid_of = np.unique(kinds, return_index=True, return_inverse=True)
    fluids = [
        replace(steady.tables.fluids[first.table], stream=Stream.of(first.makeup))
        for first in streams[firsts]
    ]
    return fluids, fluid_of


class Stations:
    """Where temperatures are checked: every cell, then the two ends of every branch."""

    def __init__(self, steady: Profile) -> None:
        self.steady, mesh = steady, steady.mesh
        self.cell_count, every = len(mesh.cells), np.arange(len(mesh.branches))
        branch = np.concatenate([mesh.cells["branch"], every, every])
        self.link = mesh.branches["link"][branch]
        self._fluids, fluid_of = stream_fluids(steady)
        self._fluid_of = fluid_of[branch]

    def steady_values(self, name: str) -> np.ndarray:
        cells, streams = self.steady.cells, self.steady.streams
        return np.concatenate([cells[name], streams[f"inlet_{name}"], streams[f"outlet_{name}"]])

    def hydrate_temperature(self, pressure: np.ndarray) -> np.ndarray:
        found = np.empty_like(pressure)
        for number, fluid in enumerate(self._fluids):
            these = self._fluid_of == number
            found[these] = hydrate_temperature(fluid, pressure[these])
        return found

    def least(self, values: np.ndarray) -> np.ndarray:
        """Each link's lowest value that is not NaN, of values by station or only by cell."""
        found = np.full(len(self.steady.mesh.links), np.nan)
        np.fmin.at(found, self.link[: len(values)], values)
        return found


def check_lines(study: Study, dataset: xr.Dataset) -> None:
    """Add each check by cell and by link, and a warning for each that fails."""
    limits, steady, extremes = study.case.scenario.checks, study.start, study.extremes
    stations = Stations(steady)
    cells, allowed = slice(stations.cell_count), limits.erosional_constant * EROSIONAL_UNIT
    hydrate = stations.hydrate_temperature(stations.steady_values("pressure"))
    worst = _steady_worst(stations, hydrate) if extremes is None else _transient_worst(extremes)
    turner, least_margin = _turner_ratio(steady), stations.least(worst.hydrate_margin)
    dose = inhibitor_dose(limits.hydrate_safety_margin - least_margin, limits.inhibitor)
    last = steady.streams[[link.branches[-1] for link in steady.mesh.links]]
    found: dict[str, Any] = {
        "erosional_ratio": worst.erosion / allowed,
        "hydrate_temperature": hydrate[cells],
        "hydrate_margin": worst.hydrate_margin[cells],
        "turner_ratio": turner,
        "max_erosional_ratio": -stations.least(-worst.erosion / allowed),
        "min_temperature": stations.least(worst.coldest),
        "max_temperature": -stations.least(-worst.hottest),
        "min_hydrate_margin": least_margin,
        "min_turner_ratio": stations.least(turner),
        "inhibitor_dose": dose,
        "inhibitor_rate": last["rate"] * last["makeup"][:, WATER] * dose / (1.0 - dose),
    }
    if limits.wax_temperature is not None:
        wax = worst.coldest - limits.wax_temperature
        found |= {"wax_margin": wax[cells], "min_wax_margin": stations.least(wax)}
    if extremes is not None and study.case.scenario.transient is not None:
        start = shut_in_time(study.case.scenario.transient)
        found |= {
            "sustained_erosional_ratio": extremes.erosion / allowed,
            "max_sustained_erosional_ratio": -stations.least(-extremes.erosion / allowed),
            "worst_hydrate_pressure": extremes.volumes["margin_pressure"][cells].copy(),
            "worst_hydrate_temperature": extremes.volumes["margin_temperature"][cells].copy(),
            "shut_in_time": start,
            "time_to_hydrate": extremes.hydrate_time - start,
        }
    variables = {}
    for name, values in found.items():
        dimension, kind, long_name = _VARIABLES[name]
        variables[name] = described(dimension, values, kind, long_name.format(inhibitor=limits.inhibitor))
    add_variables(dataset, variables)
    span = np.nan if extremes is None else extremes.averaging_time
    add_warnings(
        dataset, _warnings(dataset["link"].values, found, limits, last["makeup"][:, WATER] > 0.0, span)
    )


def _steady_worst(stations: Stations, hydrate: np.ndarray) -> Worst:
    """The no-slip density is the mass flux over the mixture velocity."""
    cells, temperature = stations.steady.cells, stations.steady_values("temperature")
    gas, liquid = np.abs(cells["vsg"]), np.abs(cells["vsl"])
    erosion = np.sqrt((gas * cells["rho_g"] + liquid * cells["rho_l"]) * (gas + liquid))
    return Worst(temperature, temperature, temperature - hydrate, erosion)


def _transient_worst(extremes: "Extremes") -> Worst:
    met = np.concatenate([extremes.volumes[: len(extremes.cells)], extremes.ports])
    coldest, hottest, margin = (
        met[name].copy() for name in ("lowest_temperature", "highest_temperature", "hydrate_margin")
    )
    return Worst(coldest, hottest, margin, extremes.cells["peak_erosion"])


def _turner_ratio(steady: Profile) -> np.ndarray:
    """For the cells of producing gas wells in which there is liquid to lift."""
    mesh, found = steady.mesh, np.full(len(steady.cells), np.nan)
    for link in mesh.links:
        if link.kind != "well":
            continue
        cells, shape = steady.cells[link.cells], mesh.cells[link.cells]
        climb = (
            np.where(steady.streams["forward"][shape["branch"]], 1.0, -1.0) * shape["sine"] @ shape["length"]
        )
        if climb > 0.0 and cells["vsl"].sum() < MOST_MIST * (cells["vsl"] + cells["vsg"]).sum():
            buoyancy = GRAVITY * cells["sigma"] * np.maximum(cells["rho_l"] - cells["rho_g"], 1.0)
            critical = TURNER_FACTOR * (buoyancy / cells["rho_g"] ** 2) ** 0.25
            found[link.cells] = np.where(cells["vsl"] > 0.0, cells["vsg"] / critical, np.nan)
    return found


def shut_in_time(spec: Transient) -> float:
    """When the first event takes a rate or an opening to zero; 0 if none does."""
    times = []
    for event in spec.events:
        if not isinstance(event, SetEvent) or event.target[2].startswith("gas_lift"):
            continue
        if event.to == 0.0:
            times.append(event.at)
        elif event.times is not None and event.values is not None:
            times += (event.at + event.times[event.values == 0.0]).tolist()
    return min(times, default=0.0)


def _warnings(
    links: np.ndarray, found: dict[str, Any], limits: LineChecks, wet: np.ndarray, averaging_time: float
) -> Iterator[Diagnostic]:
    def failing(excess: np.ndarray) -> dict[str, list[str]]:
        """The place of the links with an excess, the worst first. It is empty if there are none."""
        names = [links[number] for number in np.argsort(-excess) if excess[number] > 0.0]
        return {"links": names} if names else {}

    if place := failing(found["max_erosional_ratio"] - 1.0):
        highest = np.nanmax(found["max_erosional_ratio"])
        if "max_sustained_erosional_ratio" in found:
            sustained = np.nanmax(found["max_sustained_erosional_ratio"])
            yield Diagnostic(
                "erosion_in_transient",
                place,
                ratio=highest,
                sustained_ratio=sustained,
                averaging_time=averaging_time,
            )
        else:
            yield Diagnostic("erosion", place, ratio=highest)
    if place := failing(dose := np.where(wet, found["inhibitor_dose"], 0.0)):
        yield Diagnostic(
            "hydrates",
            place,
            margin=np.nanmin(found["min_hydrate_margin"][wet]),
            dose=dose.max(),
            inhibitor=limits.inhibitor,
            beyond=dose.max() > STRONGEST_DOSE,
            strongest=STRONGEST_DOSE,
        )
    if "min_wax_margin" in found and (place := failing(-found["min_wax_margin"])):
        yield Diagnostic("wax", place, below=-np.nanmin(found["min_wax_margin"]))
    if place := failing(1.0 - found["min_turner_ratio"]):
        yield Diagnostic("liquid_loading", place, ratio=np.nanmin(found["min_turner_ratio"]))
