"""From a transient's frames to the result's variables at the output times."""

import numpy as np

from sim._constants import GRAVITY
from sim._jit import Records, kernel
from sim.flow.conditions import Flow
from sim.flow.two_fluid.mechanistic import pattern_at
from sim.fluid.stream import COMPONENTS
from sim.results.layout import ABSENT, MOST_ORIGIN_VALUES, production
from sim.transient.model import Model
from sim.transient.state import RUNNING, State

Values = dict[str, np.ndarray]

_CELL_FIELDS = {
    "pressure": "pressure",
    "temperature": "temperature",
    "holdup": "holdup",
    "gas_density": "rho_g",
    "liquid_density": "rho_l",
    "gas_viscosity": "mu_g",
    "liquid_viscosity": "mu_l",
    "surface_tension": "sigma",
    "water_cut": "water_cut",
}
# Single precision halves a long result. Whatever a balance or a small difference is taken of stays double.
_SINGLE = {
    *_CELL_FIELDS,
    "gas_velocity",
    "liquid_velocity",
    "superficial_gas_velocity",
    "superficial_liquid_velocity",
}
_SINGLE -= {"pressure", "temperature", "holdup", "gas_density", "liquid_density"}
_END_FIELDS = {
    "gas_outflow": "gas",
    "liquid_outflow": "liquid",
    "gas_volume_outflow": "gas_volume",
    "liquid_volume_outflow": "liquid_volume",
    "liquid_delivered": "delivered",
}


@kernel
def _patterns(cells: Records, volumes: Records, gas: Records, liquid: Records, found: Records) -> None:
    for frame in range(found.shape[0]):
        for index in range(found.shape[1]):
            cell, volume = cells[index], volumes[frame, index]
            flow = Flow(
                cell.diameter,
                cell.sine if gas[frame, index] + liquid[frame, index] >= 0.0 else -cell.sine,
                cell.roughness,
                volume.pressure,
                # A phase that is there but at rest still counts as there.
                max(abs(liquid[frame, index]), 1.0e-9 if volume.holdup > 1.0e-6 else 0.0),
                max(abs(gas[frame, index]), 1.0e-9 if volume.holdup < 1.0 - 1.0e-6 else 0.0),
                volume.rho_l,
                volume.rho_g,
                volume.mu_l,
                volume.mu_g,
                volume.sigma,
            )
            found[frame, index] = pattern_at(flow, volume.holdup)


class Sampler:
    """Interpolates frames onto the output times. It is linear, so the mass balance holds at each of them."""

    def __init__(self, model: Model) -> None:
        self._model, spec = model, model.spec
        start = model.state.clock["time"][0]
        times = spec.output_every * np.arange(
            int(start / spec.output_every), spec.duration / spec.output_every
        )
        margin = 1.0e-9 * spec.output_every
        self.times = np.array(
            [start, *times[(times > start + margin) & (times < spec.duration - margin)], spec.duration]
        )
        self._done, self._last = 0, None  # type: tuple[int, Values | None]

    def sample(self, frames: State) -> Values | None:
        """The variables at the output times that these frames complete, if any."""
        if not len(frames.clock):
            return None
        values = self._observe(frames)
        if self._last is not None:
            values = {name: np.concatenate([self._last[name], value]) for name, value in values.items()}
        self._last = {name: value[-1:].copy() for name, value in values.items()}
        known = values.pop("time")
        times = self.times[self._done : np.searchsorted(self.times, known[-1], side="right")]
        self._done += len(times)
        if not len(times):
            return None
        after = np.searchsorted(known, times)
        before = np.maximum(after - 1, 0)
        gap = known[after] - known[before]
        weight = np.divide(known[after] - times, gap, out=np.zeros(len(times)), where=gap > 0.0)
        sampled = {"time": times, "pattern": values.pop("pattern")[np.where(weight > 0.5, before, after)]}
        for name, value in values.items():
            late, early = value[after], value[before]
            if name.startswith("pig_"):
                early = np.where(np.isnan(early), late, early)
            sampled[name] = late + (early - late) * weight.reshape(-1, *[1] * (value.ndim - 1))
        sampled["gas_velocity"] *= sampled["holdup"] < 1.0 - ABSENT
        sampled["liquid_velocity"] *= sampled["holdup"] > ABSENT
        return {
            name: value.astype(np.float32) if name in _SINGLE else value for name, value in sampled.items()
        }

    def _observe(self, frames: State) -> Values:
        model, mesh, layout = self._model, self._model.mesh, self._model.layout
        volumes, cells, count, named = frames.volumes, layout.cells, len(mesh.cells), len(mesh.named_nodes)
        values = {name: volumes[field][:, :count].copy() for name, field in _CELL_FIELDS.items()}
        values |= {name: frames.ends[field].copy() for name, field in _END_FIELDS.items()}
        for name in ("time", "mass_in", "mass_out", "energy_in", "energy_out", "heat_loss"):
            values[name] = frames.clock[name][:, 0].copy()
        # The faces' own velocities. A flux over the holdup is none: a cell may all but empty within a step.
        values["gas_velocity"] = self._leaving(frames, "u_gas")
        values["liquid_velocity"] = self._leaving(frames, "u_liquid")
        gas, liquid = self._leaving(frames, "gas_flux"), self._leaving(frames, "liquid_flux")
        values |= {"superficial_gas_velocity": gas, "superficial_liquid_velocity": liquid}
        values["pattern"] = np.zeros(gas.shape, np.int8)
        _patterns(mesh.cells, volumes, gas, liquid, values["pattern"])

        real = ~cells["fixed"]
        mass = volumes["mass"].sum(axis=-1) * real
        values["fluid_mass"] = self._by_link(mass)
        values["liquid_inventory"] = self._by_link(values["holdup"] * cells["volume"][:count])
        enthalpy = (volumes["mass"] * volumes["enthalpy"]).sum(axis=-1)
        energy = (
            enthalpy
            + mass * GRAVITY * cells["elevation"]
            - volumes["pressure"] * (cells["volume"] + cells["buffer"])
        )
        walled = cells["walled"]
        energy[:, walled] += (volumes["shell_temperature"][:, walled] * cells["shell_capacity"][walled]).sum(
            axis=-1
        )
        values["stored_energy"] = energy[:, real].sum(axis=1)

        boundary = np.zeros((len(volumes), len(mesh.nodes), COMPONENTS))
        boundary[:, model.boundary_nodes] = frames.boundaries["flow"]
        values |= production(mesh, np.maximum(boundary, 0.0))
        values["mass_rate"] = boundary[:, :named].sum(axis=-1)
        values["node_pressure"] = frames.gauges["pressure"][:, :named].copy()
        values["node_temperature"] = frames.gauges["temperature"][:, :named].copy()
        values["opening"] = np.full((len(volumes), len(mesh.links)), np.nan)
        for name, setting in model.openings.items():
            values["opening"][:, mesh.link_index(name)] = frames.settings["value"][:, setting]
        if count * len(model.origins) <= MOST_ORIGIN_VALUES / len(self.times) or len(model.origins) == 1:
            values["origin_fraction"] = self._origin_fractions(frames)
        if model.launches:
            values["pig_position"] = frames.pigs["position"].copy()
            values["pig_speed"] = np.where(frames.pigs["status"] == RUNNING, frames.pigs["speed"], np.nan)
        return values

    def _origin_fractions(self, frames: State) -> np.ndarray:
        count, origins = len(self._model.mesh.cells), len(self._model.origins)
        if origins == 1:
            return np.ones((len(frames.clock), count, 1), np.float32)
        mass = frames.origins["mass"].sum(axis=-1).reshape(len(frames.clock), -1, origins)[:, :count]
        return mass / mass.sum(axis=-1, keepdims=True)

    def _leaving(self, frames: State, field: str) -> np.ndarray:
        """A velocity of each cell: that of what leaves it, by either face."""
        cells, speed = self._model.monitors.cells, frames.faces[field]
        low, high = (speed[:, cells[f"{side}_face"]] * cells[f"{side}_scale"] for side in ("low", "high"))
        return np.ascontiguousarray(np.minimum(low, 0.0) + np.maximum(high, 0.0))

    def _by_link(self, amounts: np.ndarray) -> np.ndarray:
        owner, links = self._model.layout.owner[: amounts.shape[1]], len(self._model.mesh.links)
        bins = owner + links * np.arange(len(amounts))[:, np.newaxis]
        return (
            np.bincount(bins.ravel(), amounts.ravel(), links * len(amounts)).astype(float).reshape(-1, links)
        )
