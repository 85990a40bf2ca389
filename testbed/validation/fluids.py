"""The comparisons behind the fluid sections. The tests use them too."""

from pathlib import Path

import numpy as np

import sim
from sim.fluid.hydrates import depression, hydrate_temperature
from sim.fluid.models.compositional.envelope import critical_temperature
from sim.fluid.table.sampling import state_from_table
from sim.units.convert import from_si, to_si
from testbed.validation.reading import REPOSITORY, read, rows_of

RICH_GAS = {"C1": 76.432, "C2": 7.923, "C3": 4.301, "C4": 3.06, "C5": 1.718, "C6": 1.405, "C7": 2.992}
RICH_GAS |= {"N2": 1.375, "CO2": 0.794}
HEAVY = {"heavy": {"boiling_point": "600 degF", "specific_gravity": 0.8816, "molar_mass": "249 g/mol"}}
MIXTURES = {
    "Rich gas": {"composition": RICH_GAS},
    "Lean gas": {"composition": {"C1": 92, "C2": 5, "C3": 2, "C4": 0.5, "N2": 0.5}},
    "Condensate": {
        "composition": {"C1": 80, "C2": 6, "C3": 4, "CO2": 3, "C6": 5, "heavy": 2},
        "pseudo_components": HEAVY,
    },
    "Live oil": {
        "composition": {"C1": 40.1, "C2": 26.5, "C3": 0.2, "heavy": 33.2},
        "pseudo_components": HEAVY,
        "eos": "pr",
    },
}
# psia and degF, then the gas mole fraction and the two densities on which thermo 0.6.1 and neqsim 3.26 agree.
PEER_FLASHES = ((915, 140, (0.9223, 55.27, 493.6)), (600, 50, (0.8660, 38.58, 534.6)))
# Nearer than this to the critical temperature, and above half the critical pressure, is the critical region.
CRITICAL_REGION = 30.0
INHIBITORS = {"MeOH": "methanol", "MEG": "meg"}


def compositional(**keys):
    return sim.load_fluid({"model": "compositional", **keys})


def plain_flash(psia: float, fahrenheit: float) -> list[float]:
    fluid = compositional(composition=RICH_GAS, kij="zero", volume_shift=False)
    state = fluid.at(to_si(psia, "psia"), to_si(fahrenheit, "degF"))
    return [float(state[name]) for name in ("gas_mole_fraction", "gas_density", "liquid_density")]


def table_errors(name: str) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """The table against a direct flash at random states, and which of them are in the critical region."""
    fluid, random = compositional(**MIXTURES[name]), np.random.default_rng(3)
    pressure, temperature = random.uniform(1e5, 400e5, 4000), random.uniform(253.0, 423.0, 4000)
    exact = fluid.kind.state(pressure, temperature, fluid.stream)
    looked_up = state_from_table(fluid.table, pressure, temperature, fluid.stream)

    def volume(state):
        return state.gas_mass_fraction / state.gas_density + (1 - state.gas_mass_fraction) / state.oil_density

    errors = {
        "Gas mass fraction": np.abs(looked_up.gas_mass_fraction - exact.gas_mass_fraction),
        "Gas density": np.abs(looked_up.gas_density / exact.gas_density - 1),
        "Liquid density": np.abs(looked_up.oil_density / exact.oil_density - 1),
        "Mixture density": np.abs(volume(exact) / volume(looked_up) - 1),
    }
    critical, envelope = critical_temperature(fluid.kind.mixture), fluid.phase_envelope()
    nearby = np.abs(envelope.temperature.values - critical) < 5.0
    lowest = 0.5 * envelope.pressure.values[nearby].max()
    return errors, (np.abs(temperature - critical) < CRITICAL_REGION) & (pressure > lowest)


def hydrate_points(data: Path) -> list[dict]:
    """The measurements, each with its predictions `by_composition` and `by_gravity`. Salt is left out."""
    points = [
        row
        for row in rows_of(read(data / "public" / "hydrate_equilibrium.csv"))
        if row["inhibitor"] != "NaCl"
    ]
    for row in points:
        known = compositional(
            composition={key[2:]: share for key, share in row.items() if key.startswith("y_")}
        )
        inhibitor = INHIBITORS.get(row["inhibitor"])
        lowering = depression(row["inhibitor_mass_frac"], inhibitor) if inhibitor else 0.0
        row["by_composition"] = float(hydrate_temperature(known, row["p_Pa"]) - lowering)
        row["by_gravity"] = np.nan
        if row["y_C1"] > 0.5:
            sour = {"co2": row["y_CO2"], "h2s": row["y_H2S"], "n2": row["y_N2"]}
            gas = sim.load_fluid({"model": "black_oil", "gas_gravity": known.gas_gravity, **sour})
            row["by_gravity"] = float(hydrate_temperature(gas, row["p_Pa"]) - lowering)
    return points


def akashah(number: int, changes: dict | None = None) -> tuple[float, float]:
    """The outlet psia and degF of one of the shipped cases."""
    result = sim.run(sim.load(REPOSITORY / "networks" / f"akashah_{number}.yaml").replace(changes or {}))
    outlet = result.sel(node="OUT")
    return from_si(float(outlet.node_pressure), "psia"), from_si(float(outlet.node_temperature), "degF")
