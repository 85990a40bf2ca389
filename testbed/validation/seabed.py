"""Wet-gas trunklines laid on stretches of the surveyed seabed of the Åsgard Transport line."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

import sim

PROFILE = Path("files") / "asgard_transport_seabed_profile.csv"
PROFILE_KM = 707.0
GAS = {"N2": 0.4, "CO2": 0.3, "C1": 93, "C2": 3.4, "C3": 1.2, "nC4": 0.6, "nC5": 0.25, "C6": 0.2, "C7+": 0.65}
# A full rate, in MSm3/d, goes as the bore to the power 5/2. This one is for 26 in.
FULL_RATE, FULL_BORE = 20.0, 0.6604
LEAST_TURNDOWN = 0.12
FRAMES = 2000
WET = 1.0e-3  # a cell with less holdup has too little liquid for its velocity to mean anything


class Trial(NamedTuple):
    """Inventories are in m3, and velocities in m/s."""

    steady_inventory: float
    starting_inventory: float
    arrived: bool
    fastest_liquid: float
    fastest_gas: float


def stretch(data: Path, seed: int) -> dict:
    """A line of 50 to 150 km and 0.4 to 0.9 m, between deep turndown and its full rate."""
    random = np.random.default_rng(seed)
    length, bore = random.uniform(50.0, 150.0), random.uniform(0.4, 0.9)
    start = random.uniform(0.0, PROFILE_KM - length)
    rate = FULL_RATE * (bore / FULL_BORE) ** 2.5 * LEAST_TURNDOWN ** random.uniform()
    ends = [f"{start:.1f} km", f"{start + length:.1f} km"]
    return line({"file": str(data / PROFILE), "stretch": ends}, bore, rate)


def line(profile: dict | list, bore: float, rate: float) -> dict:
    """A lean wet gas at `rate` MSm3/d, to shore at 75 bara."""
    return {
        "fluid": {
            "model": "compositional",
            "composition": GAS,
            "pseudo_components": {"C7+": {"specific_gravity": 0.77, "molar_mass": "125 g/mol"}},
            "water_cut": 0.2,
        },
        "nodes": {
            "IN": {"type": "source", "gas_rate": f"{rate:.3f} MSm3/d", "temperature": "50 degC"},
            "SC": {"type": "separator", "pressure": "75 bara"},
        },
        "links": {
            "trunk": {
                "type": "flowline",
                "from": "IN",
                "to": "SC",
                "diameter": f"{bore:.3f} m",
                "roughness": "0.03 mm",
                "u_value": "12 W/m2/K",
                "ambient": "5 degC",
                "profile": profile,
            }
        },
    }


def trial(case: dict) -> Trial:
    """Launch a pig into the steady line, and run until well after it should have arrived."""
    steady = sim.run(case)
    flux = steady.superficial_gas_velocity + steady.superficial_liquid_velocity
    duration = 1.5 * float((steady.cell_length / flux).sum()) + 3600.0
    pig = {"at": "10 min", "pig": {"from": "IN", "to": "SC"}}
    times = {"duration": f"{duration:.0f} s", "output_every": f"{duration / FRAMES:.0f} s"}
    transient = {**times, "events": [pig], "mesh_check": False}
    result = sim.run(case | {"transient": transient})
    return Trial(
        steady.liquid_inventory.item(),
        result.liquid_inventory.isel(time=0).item(),
        bool(np.isfinite(result.pig_arrival).all()),
        float(abs(result.liquid_velocity).where(result.holdup > WET).max()),
        float(abs(result.gas_velocity).where(result.holdup < 1.0 - WET).max()),
    )
