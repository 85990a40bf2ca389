"""The names under which a result file stores a transient's state. They are format, and never change."""

from typing import Any, NamedTuple

import numpy as np

from sim.fluid.stream import STOCK_GAS, STOCK_OIL, WATER


class Stored(NamedTuple):
    """Where a stored variable lives in the solver's state."""

    part: str
    field: str
    units: str
    component: int | None = None

    def view(self, state: Any) -> np.ndarray:
        values = getattr(state, self.part)[self.field]
        return values if self.component is None else values[..., self.component]


DIMENSIONS = {
    "clock": "restart_clock",
    "volumes": "restart_volume",
    "origins": "restart_origin",
    "faces": "restart_face",
    "boundaries": "restart_feed",
    "ends": "link",
    "pigs": "pig",
    "controllers": "restart_controller",
}

STORED = {
    "restart_clock_time": Stored("clock", "time", "s"),
    "restart_clock_step": Stored("clock", "step", "s"),
    "restart_clock_last_step": Stored("clock", "last_step", "s"),
    "restart_clock_steps": Stored("clock", "steps", "1"),
    "restart_clock_mass_in": Stored("clock", "mass_in", "kg"),
    "restart_clock_mass_out": Stored("clock", "mass_out", "kg"),
    "restart_clock_energy_in": Stored("clock", "energy_in", "J"),
    "restart_clock_energy_out": Stored("clock", "energy_out", "J"),
    "restart_clock_heat_loss": Stored("clock", "heat_loss", "J"),
    "restart_volumes_light": Stored("volumes", "mass", "kg", STOCK_GAS),
    "restart_volumes_heavy": Stored("volumes", "mass", "kg", STOCK_OIL),
    "restart_volumes_water": Stored("volumes", "mass", "kg", WATER),
    "restart_volumes_gas": Stored("volumes", "gas", "kg"),
    "restart_volumes_gas_light": Stored("volumes", "gas_makeup", "1", STOCK_GAS),
    "restart_volumes_liquid_light": Stored("volumes", "liquid_makeup", "1", STOCK_GAS),
    "restart_volumes_liquid_water": Stored("volumes", "liquid_makeup", "1", WATER),
    "restart_volumes_energy": Stored("volumes", "energy", "J"),
    "restart_volumes_pressure": Stored("volumes", "pressure", "Pa"),
    "restart_volumes_rest_pressure": Stored("volumes", "rest_pressure", "Pa"),
    "restart_volumes_temperature": Stored("volumes", "temperature", "K"),
    "restart_volumes_shell_temperature": Stored("volumes", "shell_temperature", "K"),
    "restart_origins_mass_gas": Stored("origins", "mass", "kg", STOCK_GAS),
    "restart_origins_mass_oil": Stored("origins", "mass", "kg", STOCK_OIL),
    "restart_origins_mass_water": Stored("origins", "mass", "kg", WATER),
    "restart_origins_supplied_gas": Stored("origins", "supplied", "1", STOCK_GAS),
    "restart_origins_supplied_oil": Stored("origins", "supplied", "1", STOCK_OIL),
    "restart_origins_supplied_water": Stored("origins", "supplied", "1", WATER),
    "restart_faces_no_slip": Stored("faces", "no_slip", "1"),
    "restart_faces_u_gas": Stored("faces", "u_gas", "m s-1"),
    "restart_faces_u_liquid": Stored("faces", "u_liquid", "m s-1"),
    "restart_faces_gas_flux": Stored("faces", "gas_flux", "m s-1"),
    "restart_faces_liquid_flux": Stored("faces", "liquid_flux", "m s-1"),
    "restart_faces_regime_flux": Stored("faces", "regime_flux", "m s-1"),
    "restart_faces_haste": Stored("faces", "kinematic_speed", "m s-1"),
    "restart_faces_gas_rate": Stored("faces", "gas_rate", "kg s-1"),
    "restart_faces_liquid_rate": Stored("faces", "liquid_rate", "kg s-1"),
    "restart_faces_released": Stored("faces", "released", "kg s-1"),
    "restart_feeds_light": Stored("boundaries", "flow", "kg s-1", STOCK_GAS),
    "restart_feeds_heavy": Stored("boundaries", "flow", "kg s-1", STOCK_OIL),
    "restart_feeds_water": Stored("boundaries", "flow", "kg s-1", WATER),
    "restart_ends_delivered": Stored("ends", "delivered", "m3"),
    "restart_pigs_status": Stored("pigs", "status", "1"),
    "restart_pigs_fraction": Stored("pigs", "fraction", "1"),
    "restart_pigs_ahead": Stored("pigs", "ahead", "1"),
    "restart_pigs_position": Stored("pigs", "position", "m"),
    "restart_pigs_speed": Stored("pigs", "speed", "m s-1"),
    "restart_pigs_arrival": Stored("pigs", "arrival", "s"),
    "restart_controllers_active": Stored("controllers", "active", "1"),
    "restart_controllers_bias": Stored("controllers", "bias", "1"),
    "restart_controllers_filtered": Stored("controllers", "filtered", "Pa"),
}
