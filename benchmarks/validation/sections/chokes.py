"""Each choke model against field tests of oil wells."""

from pathlib import Path

import numpy as np

import sim
from benchmarks.validation.plots import parity
from benchmarks.validation.tables import table
from sim.case.schema.equipment import Valve
from sim.equipment.dispatch import DEVICE
from sim.equipment.links.choke_flow import DISCHARGE_COEFFICIENTS, GILBERT_TYPE, choke_flow, pack_choke
from sim.fluid.stream import lone_mixture
from testbed.validation.reading import read, rows_of

ORDER = 40
# The tests give neither fluid nor temperature, nor a downstream pressure.
OIL = {"model": "black_oil", "oil_api": 32, "gas_gravity": 0.75}
KELVIN, PRESSURE_RATIO = 333.15, 0.4


def predicted(model: str, test: dict, ratio: float = PRESSURE_RATIO) -> float:
    """The standard liquid rate through one test's bean."""
    fluid = sim.load_fluid(OIL | {"gor": f"{test['glr_Sm3_Sm3']} Sm3/Sm3"})
    keys = {"type": "choke", "from": "A", "to": "B", "diameter": f"{test['bean_m']} m", "model": model}
    choke, upstream = np.zeros(1, DEVICE)[0], test["p_wellhead_Pa"]
    pack_choke(choke, Valve.model_validate(keys), fluid, 0.0)
    mass = choke_flow(
        choke, 1.0, lone_mixture(fluid.table, fluid.stream.makeup), upstream, ratio * upstream, KELVIN
    )
    return mass / sum(fluid.flows(liquid_rate=1.0))


def render(data: Path) -> str:
    tests = read(data / "public" / "choke_field_tests.csv")
    measured, rows, panels = tests["liquid_Sm3_s"], [], {}
    for model in (*DISCHARGE_COEFFICIENTS, *GILBERT_TYPE):
        rates = np.array([predicted(model, test) for test in rows_of(tests)])
        error = rates / measured - 1.0
        rows.append(
            (
                f"`{model}`",
                f"{np.abs(error).mean():.0%}",
                f"{error.mean():+.0%}",
                f"{np.abs(error).max():.0%}",
            )
        )
        panels[model] = {"Dabiri et al.": (86400.0 * measured, 86400.0 * rates)}
    return f"""## Chokes

The liquid rate of {len(measured)} field tests from Dabiri et al. (2024), transcribed at second hand.
No constant is fitted to them. They give only the wellhead pressure, gas-liquid ratio and bean, so each is run
with a 32 API oil, a gas gravity of 0.75, no water, 60 degC, and a downstream pressure of {PRESSURE_RATIO}
times the upstream one. `perkins` and `sachdeva` depend on these assumptions; the formulas do not.

{table(["Model", "Mean absolute error", "Bias", "Worst"], rows)}

{parity("chokes", "liquid rate (Sm3/d)", panels, log=True)}

Where a well has a test, set `discharge_coefficient` to match it.
"""
