"""Classic transient problems. Each function returns the computed answer and the exact one.

The first three start from a state that is not steady, so they set up the solver's arrays by hand. The
faucet and the separation are defined without friction; the manometer's wide bore makes its own slight.
"""

import math

import numpy as np

import sim
from sim._constants import GAS_CONSTANT, GRAVITY
from sim.fluid.stream import Stream
from sim.network.mesh.build import build_mesh
from sim.steady.solve import solve_steady
from sim.studies.transient import TransientRun
from sim.transient.scheme.contents import fill
from sim.transient.state import HELD

WATER_DENSITY, WATER_HEAT_CAPACITY, AIR_MOLAR_MASS = 1000.0, 4180.0, 0.029
AIR_WATER = {
    "model": "simple",
    "gas_molar_mass": f"{AIR_MOLAR_MASS} kg/mol",
    "z": 1.0,
    "liquid_density": f"{WATER_DENSITY} kg/m3",
    "gas_viscosity": "0.018 cP",
    "liquid_viscosity": "1 cP",
    "surface_tension": "0.072 N/m",
    "liquid_heat_capacity": f"{WATER_HEAT_CAPACITY} J/kg/K",
}
OPEN_AIR = {"type": "separator", "pressure": "1 bara"}
SHUT = {"type": "source", "gas_rate": "0 Sm3/d", "temperature": "300 K"}


def _pipe(start, end, length, rise, **keys):
    return {
        "type": "flowline",
        "from": start,
        "to": end,
        "length": f"{length} m",
        "rise": f"{rise} m",
        **keys,
    }


def _from_rest(nodes, links, holdups, duration, prepare=None, friction=0.0):
    """Run a pipe of 1 m bore from rest, with these holdups."""
    transient = {"duration": f"{duration} s", "output_every": f"{duration / 400} s", "max_step": "0.002 s"}
    defaults = {"diameter": "1 m", "thermal": "isothermal"}
    case = sim.load(
        {"fluid": AIR_WATER, "defaults": defaults, "nodes": nodes, "links": links, "transient": transient}
    )
    run = TransientRun(case, solve_steady(build_mesh(case.graph)), case.scenario.transient)
    grid, state = run.model.grid, run.model.state
    grid.faces["drag_share"] = friction
    for index, holdup in enumerate(holdups):
        fill(grid, state, index, Stream(0.5, 0.0).makeup, float(holdup))
    if prepare:
        prepare(grid, state)
    run.step()
    return run.dataset()


def water_faucet(cells=240):
    """Ransom's falling jet: the holdup along a 12 m pipe after 0.5 s, as the front passes 6.2 m."""
    speed, holdup, time = 10.0, 0.8, 0.5

    def pour(grid, state):
        grid.cells["fixed"][0], grid.faces["kind"][0] = True, HELD
        state.faces["u_liquid"], state.faces["liquid_flux"] = speed, holdup * speed
        state.faces["liquid_rate"] = holdup * speed * WATER_DENSITY * grid.faces["area"]

    links = {"pipe": _pipe("IN", "OUT", 12, -12, cells=cells)}
    result = _from_rest({"IN": SHUT, "OUT": OPEN_AIR}, links, [holdup] * cells, time, pour)
    fallen = result.distance.values[1:] - 12 / cells
    thinned = holdup * speed / np.sqrt(speed**2 + 2 * GRAVITY * fallen)
    front = speed * time + 0.5 * GRAVITY * time**2
    return result.holdup.values[-1, 1:], np.where(fallen < front, thinned, holdup)


def manometer(cells=50):
    """The period of 10 m of water in a U-tube, released with its two levels 2 m apart."""
    nodes = {"LEFT": OPEN_AIR, "BEND": SHUT, "RIGHT": OPEN_AIR}
    links = {
        "left": _pipe("BEND", "LEFT", 10, 10, cells=cells),
        "right": _pipe("BEND", "RIGHT", 10, 10, cells=cells),
    }
    heights = (np.arange(cells) + 0.5) * 10 / cells
    result = _from_rest(nodes, links, [*(heights < 6), *(heights < 4)], 14.0, friction=1.0)
    lead = result.liquid_inventory.sel(link="left").values - result.liquid_inventory.sel(link="right").values
    time = result.time.values
    falls = np.flatnonzero((lead[:-1] > 0) & (lead[1:] <= 0))
    crossings = time[falls] + (time[1] - time[0]) * lead[falls] / (lead[falls] - lead[falls + 1])
    return np.diff(crossings).mean(), 2 * math.pi * math.sqrt(10 / (2 * GRAVITY))


def phase_separation(cells=150):
    """A 7.5 m column, half liquid throughout: holdup at 0.6 s, as the liquid falls freely, and at the end."""
    links = {"pipe": _pipe("FLOOR", "TOP", 7.5, 7.5, cells=cells)}
    result = _from_rest({"FLOOR": SHUT, "TOP": OPEN_AIR}, links, [0.5] * cells, 3.0)
    height, fallen = result.distance.values, 0.5 * GRAVITY * 0.6**2
    early = np.where(height < fallen, 1.0, np.where(height < 7.5 - fallen, 0.5, 0.0))
    computed = [result.holdup.sel(time=0.6, method="nearest").values, result.holdup.values[-1]]
    return np.concatenate(computed), np.concatenate([early, height < 3.75])


def line_pack():
    """The rate at which pressure rises, in Pa/s, as ideal gas is fed into a shut isothermal line."""
    rate, length, bore, temperature = 2.0, 5000.0, 0.3, 300.0
    feed = {"gas_mass_rate": f"{rate} kg/s", "liquid_mass_rate": "0 kg/s", "temperature": f"{temperature} K"}
    result = sim.run(
        {
            "fluid": AIR_WATER,
            "defaults": {"diameter": f"{bore} m", "thermal": "isothermal"},
            "nodes": {
                "IN": {"type": "source", **feed},
                "END": {"type": "junction"},
                "OUT": {"type": "separator", "pressure": "30 bara"},
            },
            "links": {
                "line": _pipe("IN", "END", length, 0, cells=500),
                "valve": {"type": "valve", "from": "END", "to": "OUT"},
            },
            "transient": {
                "duration": "1 h",
                "events": [{"at": "1 min", "set": "links.valve.opening", "to": 0}],
            },
        }
    )
    late = result.sel(time=slice(600, None))
    slope = np.polyfit(late.time, late.node_pressure.sel(node="END"), 1)[0]
    return slope, rate * GAS_CONSTANT * temperature / (AIR_MOLAR_MASS * length * math.pi * bore**2 / 4)


def lumped_cooldown():
    """The time constant with which a stopped line of water cools, with its steel wall."""
    bore, thickness, u_value = 0.2, 0.015, 5.0
    steel = {"conductivity": "45 W/m/K", "density": "7850 kg/m3", "specific_heat": "470 J/kg/K"}
    pipe = {"diameter": f"{bore} m", "u_value": f"{u_value} W/m2/K", "ambient": "277 K"}
    stop = {"at": "1 min", "set": "nodes.IN.liquid_rate", "to": "0 Sm3/d", "over": "1 min"}
    result = sim.run(
        {
            "fluid": AIR_WATER,
            "defaults": pipe | {"wall": [{"thickness": f"{thickness} m", **steel}]},
            "nodes": {
                "IN": {"type": "source", "liquid_rate": "3000 Sm3/d", "temperature": "350 K"},
                "OUT": {"type": "separator", "pressure": "10 bara"},
            },
            "links": {"line": _pipe("IN", "OUT", 1000, 10)},
            "transient": {"duration": "20 h", "events": [stop]},
        }
    )
    excess = result.temperature.sel(time=slice(3600, None)).isel(cell=50) - 277.0
    stored = WATER_DENSITY * WATER_HEAT_CAPACITY * bore**2 + 7850 * 470 * (
        (bore + 2 * thickness) ** 2 - bore**2
    )
    return -1 / np.polyfit(excess.time, np.log(excess), 1)[0], stored / (4 * u_value * bore)
