"""Checks along every line: erosion, hydrates, wax and liquid loading. A transient gives its worst."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from sim._constants import GRAVITY
from sim.case.line_checks import LineChecks
from sim.case.transient import SetEvent
from sim.fluid.fluid import Fluid
from sim.fluid.hydrates import STRONGEST_DOSE, hydrate_temperature, inhibitor_dose
from sim.fluid.model import Stream
from sim.network.records import PIPE
from sim.results.adding import add_variables
from sim.results.variables import add_warnings, described
from sim.steady.state import Steady
from sim.studies.study import Study

# API RP 14E's limit is C / sqrt(density) in ft/s and lb/ft3.
EROSIONAL_UNIT = 0.3048 * 16.018463**0.5
# Turner, Hubbard and Dukler (1969): the largest drop (Weber number 30, drag coefficient 0.44), plus 20%.
TURNER_FACTOR = 1.2 * (40.0 / 0.44) ** 0.25
MOST_MIST = 0.05  # the no-slip liquid fraction above which a well is no gas well
VALUES_AT_A_TIME = 1_000_000  # a long transient is on disk, and is read in slices
NAMES_SHOWN = 5

_VARIABLES: dict[str, tuple[str | tuple[()], str, str]] = {
    "erosional_ratio": ("cell", "1", "mixture velocity over the API RP 14E limit, at its highest"),
    "hydrate_temperature": (
        "cell",
        "K",
        "temperature below which hydrates are stable, at the steady pressure",
    ),
    "hydrate_margin": ("cell", "K", "temperature above that of hydrates, at its lowest"),
    "wax_margin": ("cell", "K", "temperature above that of wax, at its lowest"),
    "turner_ratio": ("cell", "1", "steady gas velocity over Turner's critical one; NaN but in gas wells"),
    "max_erosional_ratio": ("link", "1", "highest erosional ratio in the link"),
    "min_hydrate_margin": (
        "link",
        "K",
        "lowest hydrate margin in the link; negative where hydrates are stable",
    ),
    "min_wax_margin": ("link", "K", "lowest wax margin in the link; negative where wax deposits"),
    "min_turner_ratio": ("link", "1", "lowest Turner ratio in the link; below 1 the well loads with liquid"),
    "inhibitor_dose": ("link", "1", "mass fraction of {inhibitor} in the water phase that clears hydrates"),
    "inhibitor_rate": (
        "link",
        "kg s-1",
        "pure {inhibitor} that gives the dose to the link's steady water rate",
    ),
    "time_to_hydrate": (
        "link",
        "s",
        "time from the shut-in to hydrate conditions; NaN if they are not reached",
    ),
    "shut_in_time": ((), "s", "time of the first event that sets a rate or an opening to zero, or else 0"),
}


class Stations:
    """Where temperatures are checked: every cell, then the inlet and the outlet of every branch."""

    def __init__(self, steady: Steady) -> None:
        self.steady, mesh = steady, steady.mesh
        self.cell_count, every = len(mesh.cells), np.arange(len(mesh.branches))
        branch = np.concatenate([mesh.cells["branch"], every, every])
        self.link = mesh.branches["link"][branch]
        streams = steady.streams[branch]
        self._kinds = 2 * streams["table"] + (streams["light"] > 0.0)
        self._fluids: dict[int, Fluid] = {}
        for kind, first in zip(*np.unique(self._kinds, return_index=True), strict=True):
            stream = Stream(float(streams["light"][first]), float(streams["water"][first]))
            self._fluids[kind] = replace(steady.tables.fluids[kind // 2], stream=stream)

    def steady_values(self, name: str) -> np.ndarray:
        cells, streams = self.steady.cells, self.steady.streams
        return np.concatenate([cells[name], streams[f"inlet_{name}"], streams[f"outlet_{name}"]])

    def values(self, part: xr.Dataset, name: str) -> np.ndarray:
        """Pressure or temperature, by time and station. In a transient only a device's ends are known."""
        if "time" not in part.dims:
            return self.steady_values(name)[np.newaxis]
        branches = self.steady.mesh.branches
        device = np.tile(branches["kind"] != PIPE, 2)
        nodes = np.where(device, np.concatenate([branches["start"], branches["end"]]), 0)
        return np.hstack([part[name].values, np.where(device, part[f"node_{name}"].values[:, nodes], np.nan)])

    def hydrate_temperature(self, pressure: np.ndarray) -> np.ndarray:
        found = np.empty_like(pressure)
        for kind, fluid in self._fluids.items():
            found[..., self._kinds == kind] = hydrate_temperature(fluid, pressure[..., self._kinds == kind])
        return found

    def least(self, values: np.ndarray) -> np.ndarray:
        """Each link's lowest value that is not NaN. The last axis is of stations, or only of cells."""
        found = np.full((len(self.steady.mesh.links), *values.shape[:-1]), np.nan)
        np.fmin.at(found, self.link[: values.shape[-1]], values.T)
        return found.T


def check_lines(study: Study, dataset: xr.Dataset) -> None:
    """Add each check by cell and by link, and a warning for each that fails."""
    limits, steady = study.case.scenario.checks, study.steady
    stations = Stations(steady)
    cells = slice(stations.cell_count)
    erosion, margins = np.zeros(stations.cell_count), []
    hydrate, coldest = np.full((2, len(stations.link)), np.nan)
    for part in _slices(dataset):
        temperature = stations.values(part, "temperature")
        margin = temperature - stations.hydrate_temperature(stations.values(part, "pressure"))
        hydrate, coldest = (
            np.fmin(hydrate, np.fmin.reduce(margin)),
            np.fmin(coldest, np.fmin.reduce(temperature)),
        )
        erosion = np.fmax(erosion, np.fmax.reduce(_erosional_ratio(part, limits.erosional_constant)))
        margins.append(stations.least(margin))
    turner, least_margin = _turner_ratio(steady), stations.least(hydrate)
    dose = inhibitor_dose(limits.hydrate_safety_margin - least_margin, limits.inhibitor)
    last = steady.streams[[link.branches[-1] for link in steady.mesh.links]]
    found: dict[str, Any] = {
        "erosional_ratio": erosion,
        "hydrate_temperature": stations.hydrate_temperature(stations.steady_values("pressure"))[cells],
        "hydrate_margin": hydrate[cells],
        "turner_ratio": turner,
        "max_erosional_ratio": -stations.least(-erosion),
        "min_hydrate_margin": least_margin,
        "min_turner_ratio": stations.least(turner),
        "inhibitor_dose": dose,
        "inhibitor_rate": last["rate"] * last["water"] * dose / (1.0 - dose),
    }
    if limits.wax_temperature is not None:
        wax = coldest - limits.wax_temperature
        found |= {"wax_margin": wax[cells], "min_wax_margin": stations.least(wax)}
    if "time" in dataset.dims:
        found["shut_in_time"] = start = _shut_in_time(study)
        histories = np.concatenate(margins).T - limits.hydrate_safety_margin
        found["time_to_hydrate"] = np.array(
            [_time_to_zero(dataset["time"].values, each, start) for each in histories]
        )
    variables = {}
    for name, values in found.items():
        dimension, units, long_name = _VARIABLES[name]
        variables[name] = described(dimension, values, units, long_name.format(inhibitor=limits.inhibitor))
    add_variables(dataset, variables)
    add_warnings(dataset, _warnings(dataset["link"].values, found, limits, last["water"] > 0.0))


def _slices(dataset: xr.Dataset) -> Iterator[xr.Dataset]:
    if "time" not in dataset.dims:
        yield dataset
        return
    step = max(VALUES_AT_A_TIME // dataset.sizes["cell"], 1)
    for first in range(0, dataset.sizes["time"], step):
        yield dataset.isel(time=slice(first, first + step))


def _erosional_ratio(part: xr.Dataset, constant: float) -> np.ndarray:
    """By time and cell. The no-slip density is the mass flux over the mixture velocity."""
    held = part.variables
    gas, liquid = (np.abs(held[f"superficial_{phase}_velocity"].values) for phase in ("gas", "liquid"))
    flux = gas * held["gas_density"].values + liquid * held["liquid_density"].values
    return np.atleast_2d(np.sqrt(flux * (gas + liquid)) / (constant * EROSIONAL_UNIT))


def _turner_ratio(steady: Steady) -> np.ndarray:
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


def _shut_in_time(study: Study) -> float:
    times = []
    for event in study.case.scenario.transient.events if study.case.scenario.transient else ():
        if not isinstance(event, SetEvent) or event.target[2].startswith("gas_lift"):
            continue
        if event.to == 0.0:
            times.append(event.at)
        elif event.times is not None and event.values is not None:
            times += (event.at + event.times[event.values == 0.0]).tolist()
    return min(times, default=0.0)


def _time_to_zero(times: np.ndarray, margin: np.ndarray, start: float) -> float:
    """How long after `start` a margin first falls to zero, along straight lines between the outputs."""
    later = times > start
    times, margin = np.append(start, times[later]), np.append(np.interp(start, times, margin), margin[later])
    if not (margin <= 0.0).any():
        return np.nan
    first = int(np.argmax(margin <= 0.0))
    if first == 0 or np.isnan(margin[first - 1]):
        return float(times[first] - start)
    return float(np.interp(0.0, margin[[first, first - 1]], times[[first, first - 1]]) - start)


def _warnings(links: np.ndarray, found: dict[str, Any], limits: LineChecks, wet: np.ndarray) -> Iterator[str]:
    def failing(excess: np.ndarray) -> str:
        """The links with an excess, the worst first."""
        names = [repr(links[number]) for number in np.argsort(-excess) if excess[number] > 0.0]
        more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
        return ", ".join(names[:NAMES_SHOWN]) + more

    if names := failing(found["max_erosional_ratio"] - 1.0):
        highest = np.nanmax(found["max_erosional_ratio"])
        yield f"the velocity is up to {highest:.2f} times the erosional limit in {names}"
    if names := failing(dose := np.where(wet, found["inhibitor_dose"], 0.0)):
        beyond = f"; doses above {STRONGEST_DOSE:.0%} are outside the method's range" * int(
            dose.max() > STRONGEST_DOSE
        )
        yield (
            f"the hydrate margin falls to {np.nanmin(found['min_hydrate_margin'][wet]):.1f} K in {names}: "
            f"the water needs {dose.max():.0%} {limits.inhibitor} by mass{beyond}"
        )
    if "min_wax_margin" in found and (names := failing(-found["min_wax_margin"])):
        deepest = -np.nanmin(found["min_wax_margin"])
        yield f"the fluid is up to {deepest:.1f} K below the wax temperature in {names}"
    if names := failing(1.0 - found["min_turner_ratio"]):
        yield f"the gas is below Turner's critical velocity in {names}: liquid may build up in the well"
