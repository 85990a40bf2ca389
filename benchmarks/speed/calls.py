"""Benchmarks of calls in this process. Each is first made once, to load its kernels and tables."""

import time
from collections.abc import Iterator
from typing import Any

import numpy as np

import sim
from benchmarks import envelope
from benchmarks.speed import cases, work
from benchmarks.speed.processes import rivals
from benchmarks.speed.rows import Figure, Race, Rival
from benchmarks.speed.timing import cpu_seconds
from sim.network.mesh.build import build_mesh
from sim.steady.solve import solve_steady
from sim.steady.traverse import Traverse
from testbed.random_fields import random_field

# Marlim3 3.3.0's CPU seconds with its step tuned, on one thread of a 2-core AMD EPYC machine.
MARLIM = {
    "B": ("slugging riser, 100 cells, 4 h", 14.5),
    "C": ("ramp-up, 200 cells, 12 h", 94.0),
    "D": ("pig, 200 cells, 12 h", 93.0),
}


def _run(case: dict, budget: float = 1.0) -> tuple[float, Any]:
    """The time of `sim.run` on the loaded case, and its result."""
    loaded = sim.load(case)
    result = sim.run(loaded)
    return cpu_seconds(lambda: sim.run(loaded), budget), result


def _bara(result: Any, node: str) -> float:
    return float(result.node_pressure.sel(node=node).isel(time=-1, missing_dims="ignore")) / 1e5


def _per_cell_step(seconds: float, result: Any) -> float:
    return 1e6 * seconds / (result.attrs["steps"] * result.sizes["cell"])


def marlim() -> Iterator[Race | Figure]:
    for name, (about, baseline) in MARLIM.items():
        seconds, result = _run(cases.marlim_case(name))
        yield Race(f"Case {name}: {about}", seconds, Rival("Marlim3 3.3.0 (stated)", baseline), 30)
        steps = f"Case {name}: one cell for one step, of {result.attrs['steps']:,}"
        yield Figure(steps, _per_cell_step(seconds, result), "us", most=1.5)


def scaling() -> Iterator[Figure]:
    """Each mesh is run for about the same number of steps."""
    costs = []
    for cells, minutes in ((200, 300), (2000, 30)):
        case = cases.marlim_case("C", cells)
        case["set"] |= {"transient.duration": f"{minutes} min", "transient.events.0.at": "0 s"}
        case["set"] |= {"transient.output_every": f"{minutes / 10} min"}
        seconds, result = _run(case)
        costs.append(seconds / result.attrs["steps"])
    yield Figure("A step of 2,000 cells over one of 200", costs[1] / costs[0], "times", most=12)


def gas() -> Iterator[Race]:
    flash, line, transient = rivals("neqsim_flash", "neqsim_line", "neqsim_transient")
    seconds, result = _run(cases.short_transient())
    yield Race("Two-fluid transient, 50 cells, 600 s", seconds, transient, 100, _bara(result, "IN"), "bara")
    seconds, result = _run(cases.gas_line())
    yield Race("Beggs-Brill gas line, 100 cells", seconds, line, None, _bara(result, "OUT"), "bara")

    fluid, (pressures, temperatures) = sim.load_fluid(cases.RICH_GAS), np.transpose(work.flash_states())
    flash_at = fluid.kind.mixture.flash
    vapour = flash_at(pressures, temperatures).gas_moles.mean()
    each = cpu_seconds(lambda: flash_at(pressures, temperatures)) / len(pressures)
    yield Race("SRK flash, each of 500 in a call", each, flash, 3, vapour, "vapour")
    yield Race("The same", each, *rivals("thermo_flash"), None, vapour, "vapour")
    each = cpu_seconds(lambda: fluid.at(pressures, temperatures)) / len(pressures)
    yield Race("The same by `fluid.at`, with all properties", each, flash)


def point() -> Iterator[Race]:
    (rival,) = rivals("fluids_point")
    angles, vsl, vsg = np.tile(np.transpose(work.points(2000)), 50)

    def evaluate(chosen: Any = slice(None)) -> Any:
        return sim.point(
            "beggs_brill", angle_deg=angles[chosen], vsl=vsl[chosen], vsg=vsg[chosen], **work.POINT
        )

    mean = float(evaluate().dpdx.mean())
    yield Race(
        "Beggs-Brill point, each of 100,000 in a call",
        cpu_seconds(evaluate) / len(vsl),
        rival,
        20,
        mean,
        "Pa/m",
    )
    yield Race("The same, one in a call", cpu_seconds(lambda: evaluate(0)), rival)


def well() -> Iterator[Race]:
    traverse, operating = rivals("pyrestoolbox_traverse", "pyrestoolbox_operating_point")
    seconds, result = _run(cases.well())
    yield Race("Well traverse, 100 cells: `sim.run`", seconds, traverse, 1, _bara(result, "IN"), "bara")
    yield Race("The same: the march alone", _march_seconds(), traverse)
    flowing = cases.well(reservoir=True)
    seconds, result = _run(flowing)
    yield Race("Operating point: `sim.run`", seconds, operating, 1, _bara(result, "IN"), "bara")
    seconds, result = _run(flowing | {"nodal": {"node": "IN", "points": 25}})
    yield Race(
        "The same with both curves at 25 rates",
        seconds,
        operating,
        1,
        float(result.operating_pressure) / 1e5,
        "bara",
    )


def _march_seconds() -> float:
    """Each march starts from the profile at half or at one and a half times the rate, as along a curve."""
    state = solve_steady(build_mesh(sim.load(cases.well()).graph))
    path, rate, outlet = Traverse(state, [0]), float(state.flows[0]), 1e5 * work.WELL["wellhead"]
    return cpu_seconds(lambda: [path.inlet_pressure(share * rate, outlet) for share in (0.5, 1.5)]) / 2


def network() -> Iterator[Race | Figure]:
    both = rivals("pandapipes_tree", "pandapipes_loops")
    for loops, shape, rival in zip((0, 100), ("a tree", "100 loops"), both, strict=True):
        seconds, result = _run(case := cases.water_network(loops))
        drop = float(np.ptp(result.node_pressure.values)) / 1e5
        yield Race(f"1,000 water pipes, {shape}", seconds, rival, 0.5, drop, "bar")
    yield Figure("`sim.load` of 1,000 pipes, from a mapping", cpu_seconds(lambda: sim.load(case)), "s")


def fields() -> Iterator[Figure]:
    for seed in range(4):  # the random fields use two methods
        sim.run(random_field(seed, wells=10))
    for wells, most, count in ((100, 1, 8), (1000, 15, 2)):
        about = f"Steady state of {wells:,} wells"
        yield Figure(f"{about} in a gathering tree", _first_run(cases.gathering_tree(wells)), "s", most=most)
        times = [_first_run(random_field(seed, wells=wells)) for seed in range(count)]
        yield Figure(f"The same with loops and dead wells: mean of {count}", np.mean(times), "s", most=most)
        yield Figure("The slowest of those", max(times), "s")


def _first_run(case: dict) -> float:
    loaded, start = sim.load(case), time.process_time()
    sim.run(loaded)
    return time.process_time() - start


def stability() -> Iterator[Figure]:
    found = envelope.measure(workers=2)
    yield Figure(
        f"A riser's stability envelope, {found['transients']} transients on 2 cores, wall time",
        found["seconds"],
        "s",
        most=60,
    )
