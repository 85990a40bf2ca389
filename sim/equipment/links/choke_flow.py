"""Flow through a choke or valve, subcritical and critical.

Perkins (1993) and Sachdeva et al. (1986) both expand a no-slip mixture of fixed gas fraction, with an
incompressible liquid, from rest to the throat. In Perkins's model the liquid keeps the gas warm; in
Sachdeva's the gas expands alone. Flow is critical at the pressure ratio that gives the greatest flux.
The Gilbert-type formulas are fits to critical flow from oil wells.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from sim._jit import Record, Records, inner
from sim.diagnostics.record import Diagnostic
from sim.fluid.flash import component_enthalpy, liquid_of
from sim.fluid.mixture import gassiest, mixture_enthalpy, split_mixture
from sim.fluid.stream import BY_COMPONENT, COMPONENTS, STOCK_GAS, Mixture, dot
from sim.fluid.table.lookup import locate, read

if TYPE_CHECKING:
    from sim.case.schema.equipment import Valve
    from sim.fluid.fluid import Fluid

PSI, BARREL_A_DAY, SIXTY_FOURTH, SCF_PER_BARREL = 6894.757293, 0.158987295 / 86400.0, 0.0254 / 64.0, 0.177765
# The ideal throat that passes one US gal/min of water at 60 degF under a drop of 1 psi.
AREA_PER_CV = 3.785411784e-3 / 60.0 / math.sqrt(2.0 * PSI / 999.0)
# Each author's recommended value; Sachdeva's is for a bean with no elbow just upstream.
DISCHARGE_COEFFICIENTS = {"perkins": 0.826, "sachdeva": 0.85}
# (A, B, C) in p = A q R^B / S^C, with psia, stb/d, scf/stb and 64ths of an inch.
GILBERT_TYPE = {
    "gilbert": (10.0, 0.546, 1.89),
    "ros": (17.4, 0.5, 2.0),
    "baxendell": (9.56, 0.546, 1.93),
    "achong": (3.82, 0.65, 1.88),
}
# Gilbert's condition: the upstream pressure is at least 1.7 times the downstream one.
GILBERT_CRITICAL_RATIO = 1.0 / 1.7
# The formulas diverge for either single phase. Over a decade beyond these scf/stb they give way to Perkins.
GILBERT_LOWEST, GILBERT_HIGHEST = 50.0, 50000.0
# Below about this drop (Pa) the rate turns linear in it, so that its slope stays finite.
LINEAR_DROP = 1.0
# The expansion over which the gas's polytropic exponent is measured. Finite steps, unlike the table's
# slopes, vary continuously with the state.
TRIAL_RATIO, TRIAL_KELVIN = 0.75, 5.0

CHOKE_FIELDS = {
    "area": "f8",  # fully open, times the discharge coefficient
    "gas_expands_alone": "?",
    # A Gilbert-type formula, where `formula_rate` is not zero: Sm3/s of liquid per Pa at 1 scf/stb.
    "formula_rate": "f8",
    "ratio_exponent": "f8",
    "opening_exponent": "f8",
    # The Sm3 of gas and of liquid in a kg of each component.
    "gas_volumes": BY_COMPONENT,
    "liquid_volumes": BY_COMPONENT,
}


def pack_choke(choke: Record, valve: "Valve", fluid: "Fluid", pipe_diameter: float) -> None:
    """Fill the fields that `choke_flow` reads. `pipe_diameter` sizes a valve that has no size of its own."""
    bean = valve.diameter or pipe_diameter
    usual = DISCHARGE_COEFFICIENTS.get(valve.model, DISCHARGE_COEFFICIENTS["perkins"])
    if valve.cv is not None:
        choke.area = AREA_PER_CV * valve.cv
    else:
        choke.area = (valve.discharge_coefficient or usual) * 0.25 * math.pi * bean**2
    choke.gas_expands_alone = valve.model == "sachdeva"
    if valve.model in GILBERT_TYPE:
        constant, choke.ratio_exponent, bean_exponent = GILBERT_TYPE[valve.model]
        tuning = (valve.discharge_coefficient or usual) / usual
        choke.formula_rate = tuning * (bean / SIXTY_FOURTH) ** bean_exponent / constant * BARREL_A_DAY / PSI
        choke.opening_exponent = 0.5 * bean_exponent
        gas, oil, water = fluid.standard_rates(*np.eye(COMPONENTS))
        choke.gas_volumes, choke.liquid_volumes = gas, oil + water


@inner
def choke_flow(
    choke: Record,
    opening: float,
    fluid: Mixture,
    upstream_pressure: float,
    downstream_pressure: float,
    temperature: float,
) -> float:
    """The kg/s of a fluid with this upstream temperature; zero against the drop."""
    drop = upstream_pressure - downstream_pressure
    if drop <= 0.0 or opening <= 0.0 or upstream_pressure <= 0.0:
        return 0.0
    ratio = max(downstream_pressure / upstream_pressure, 1.0e-9)
    phases = split_mixture(fluid, upstream_pressure, temperature)
    gas_volume = phases.gas.mass / phases.gas.density
    liquid_volume = max(1.0 - phases.gas.mass, 0.0) / liquid_of(phases).density
    if gas_volume > 0.0:
        exponent = _polytropic_exponent(choke, fluid, upstream_pressure, temperature, phases.gas.mass)
        flux = _nozzle_flux(gas_volume, liquid_volume, exponent, -math.log(ratio))
    else:
        flux = math.sqrt(2.0 * (1.0 - ratio) / liquid_volume)
    rate = choke.area * opening * flux * math.sqrt(upstream_pressure)
    if choke.formula_rate > 0.0:
        rate = _gilbert_type(choke, opening, upstream_pressure, ratio, fluid.parts, rate)
    return rate * math.sqrt(drop / math.sqrt(drop * drop + LINEAR_DROP**2))


@inner
def _polytropic_exponent(
    choke: Record, fluid: Mixture, pressure: float, temperature: float, share: float
) -> float:
    """n in p / rho^n = constant for the real gas, as it expands reversibly with whatever warms it."""
    table, middle = fluid.tables[fluid.parts[gassiest(fluid)].table], pressure * math.sqrt(TRIAL_RATIO)
    warm, cold = temperature + TRIAL_KELVIN, temperature - TRIAL_KELVIN
    densities, warmed, cooled = table["gas_density"], locate(middle, warm), locate(middle, cold)
    if choke.gas_expands_alone:
        share = 1.0
        heat = (
            component_enthalpy(table, warmed, STOCK_GAS).value
            - component_enthalpy(table, cooled, STOCK_GAS).value
        )
    else:
        heat = mixture_enthalpy(fluid, middle, warm).value - mixture_enthalpy(fluid, middle, cold).value
    expansion = 1.0 / read(densities, warmed).value - 1.0 / read(densities, cooled).value
    # At constant entropy, d ln T / d ln p = p (dv/dT) / cp.
    cooling = min(max(share * middle * expansion / max(heat, 1.0), 0.0), 0.4)
    expanded = read(densities, locate(pressure * TRIAL_RATIO, temperature * TRIAL_RATIO**cooling)).value
    inverse = math.log(expanded / read(densities, locate(pressure, temperature)).value) / math.log(
        TRIAL_RATIO
    )
    return 1.0 / min(max(inverse, 0.05), 1.4)


@inner
def _nozzle_flux(gas_volume: float, liquid_volume: float, exponent: float, expansion: float) -> float:
    """The throat's mass flux over the root of the upstream pressure, from each phase's m3 per kg of mixture.

    `expansion` is ln(p1 / p2). The log of the throat's Mach number is concave in it, so Newton's method
    climbs to the critical point from below, and stops early if it passes the downstream pressure.
    """
    power = 1.0 / exponent - 1.0
    if abs(power) < 1.0e-9:
        power = 1.0e-9
    throat = min(expansion, 0.3)
    flux = 0.0
    for _ in range(30):
        gas = gas_volume * math.exp(throat / exponent)
        volume = liquid_volume + gas
        work = gas_volume * math.expm1(power * throat) / power - liquid_volume * math.expm1(-throat)
        flux = math.sqrt(2.0 * work) / volume
        if throat == expansion:
            break
        log_mach_squared = math.log(flux * flux * gas / exponent) + throat
        slope = math.exp(-throat) * volume / work + 1.0 + (1.0 - 2.0 * gas / volume) / exponent
        step = -log_mach_squared / slope
        if step < 1.0e-6:
            break
        throat = min(throat + step, expansion)
    return flux


@inner
def _gilbert_type(
    choke: Record, opening: float, pressure: float, ratio: float, parts: Records, nozzle: float
) -> float:
    """The formula's kg/s, on a quarter ellipse where subcritical, and `nozzle` far outside its range."""
    gas = liquid = 0.0
    for index in range(len(parts)):
        gas += dot(parts[index].mass, choke.gas_volumes)
        liquid += dot(parts[index].mass, choke.liquid_volumes)
    if liquid <= 0.0 or gas <= 0.0:
        return nozzle
    gas_liquid = gas / liquid / SCF_PER_BARREL
    outside = math.log10(max(GILBERT_LOWEST / gas_liquid, gas_liquid / GILBERT_HIGHEST, 1.0))
    if outside >= 1.0:
        return nozzle
    critical = choke.formula_rate * opening**choke.opening_exponent * pressure / liquid
    critical /= gas_liquid**choke.ratio_exponent
    subcritical = max(ratio - GILBERT_CRITICAL_RATIO, 0.0) / (1.0 - GILBERT_CRITICAL_RATIO)
    return outside * nozzle + (1.0 - outside) * critical * math.sqrt(1.0 - subcritical**2)


def choke_warnings(
    valve: "Valve",
    fluid: "Fluid",
    upstream_pressure: float,
    downstream_pressure: float,
    makeup: np.ndarray,
) -> list[str]:
    """How a flowing valve's state lies outside the range of its formula."""
    if valve.model not in GILBERT_TYPE:
        return []
    gas, oil, brine = fluid.standard_rates(*makeup)
    found: list[str] = []
    if not GILBERT_LOWEST * (oil + brine) <= gas / SCF_PER_BARREL <= GILBERT_HIGHEST * (oil + brine):
        found.append(Diagnostic("choke_formula_beyond_range", model=valve.model))
    if downstream_pressure > GILBERT_CRITICAL_RATIO * upstream_pressure:
        found.append(Diagnostic("choke_subcritical", model=valve.model))
    return found
