"""Severe slugging in flowline and riser rigs, each run as a transient case with the default mesh."""

from math import pi, radians, sin, sqrt
from pathlib import Path

import xarray as xr

import sim
from sim._constants import GRAVITY
from testbed.validation.reading import read, rows_of

WATER = {"liquid_density": "998 kg/m3", "liquid_viscosity": "1 cP", "surface_tension": "0.072 N/m"}
AIR = {"model": "simple", "gas_molar_mass": "28.96 g/mol", "gas_viscosity": "0.018 cP"}
# Tengesdal's mineral oil. Its surface tension is assumed.
OIL = {"liquid_viscosity": "20 cP", "surface_tension": "0.03 N/m"}
ROOM = "20 degC"
# The excess of gas, and the share of a run for which it lasts.
KICK, KICK_SHARE = 0.05, 0.03
# A valve's Cv is US gal/min of water at a drop of 1 psi.
GALLONS_PER_MINUTE, PSI = 6.30902e-5, 6894.757


def _kicked(source: dict, key: str, duration: float) -> dict:
    """A run whose gas rate starts a little high, so that a weakly unstable flow soon shows its cycle."""
    rate, unit = source[key].split()
    events = [
        {"at": "0 s", "set": f"nodes.IN.{key}", "to": f"{(1.0 + KICK) * float(rate)} {unit}"},
        {"at": f"{KICK_SHARE * duration} s", "set": f"nodes.IN.{key}", "to": source[key]},
    ]
    return {"duration": f"{duration} s", "events": events}


def _rig(row: dict, liquid: dict, buffer_length: float, duration: float) -> dict:
    """A falling flowline and a vertical riser of one bore, open to the atmosphere."""
    area = pi * row["D_m"] ** 2 / 4
    length, height = row["flowline_m"], row["riser_m"]
    source = {
        "type": "source",
        "liquid_rate": f"{row['vsl_m_s'] * area} Sm3/s",
        "gas_rate": f"{row['vsg_std_m_s'] * area} Sm3/s",
        "temperature": ROOM,
    }
    if buffer_length > 0:
        source["gas_buffer"] = f"{buffer_length * area} m3"
    pipe = {"diameter": f"{row['D_m']} m"}
    fall = length * sin(radians(row["angle_deg"]))
    return {
        "fluid": AIR | liquid,
        "defaults": {"roughness": "0.0015 mm", "thermal": "isothermal"},
        "nodes": {
            "IN": source,
            "BASE": {"type": "junction"},
            "SEP": {"type": "separator", "pressure": "101325 Pa"},
        },
        "links": {
            "line": pipe | _pipe("flowline", "IN", "BASE", length, fall),
            "riser": pipe | _pipe("riser", "BASE", "SEP", height, height),
        },
        "transient": _kicked(source, "gas_rate", duration),
    }


def _pipe(kind: str, start: str, end: str, length: float, rise: float) -> dict:
    return {"type": kind, "from": start, "to": end, "length": f"{length} m", "rise": f"{rise} m"}


def _add_choke(case: dict, link: str, **settings: float) -> None:
    """Put a valve between this link and the separator."""
    case["nodes"]["TOP"] = {"type": "junction"}
    case["links"][link]["to"] = "TOP"
    case["links"]["choke"] = {"type": "valve", "from": "TOP", "to": "SEP", **settings}


def cycle(result: xr.Dataset) -> tuple[float, float]:
    """The period (s) and the swing in pressure (Pa) at the riser's base."""
    riser = result.sel(link="riser")
    return float(riser.slug_period), float(riser.slug_pressure_swing)


def tengesdal_runs(data: Path) -> list[dict]:
    """The runs that were seen either to slug severely or to be stable."""
    rows = rows_of(read(data / "public" / "tengesdal2002_stability_map.csv"))
    return [row for row in rows if row["observed"] != "transition"]


def _head(row: dict) -> float:
    return row["rho_l_kg_m3"] * GRAVITY * row["riser_m"]


def tengesdal_case(row: dict) -> dict:
    oil = OIL | {"liquid_density": f"{row['rho_l_kg_m3']} kg/m3"}
    # The gas takes this long to build up the head of a full riser, which is about one cycle.
    filling = _head(row) / row["p_out_Pa"] * row["effective_gas_length_m"] / row["vsg_std_m_s"]
    return _rig(row, oil, row["effective_gas_length_m"] - row["flowline_m"], 200.0 + 4.0 * filling)


def tengesdal_swing(row: dict) -> float:
    """The swing at the riser's base, over the head of a riser full of liquid."""
    return cycle(sim.run(tengesdal_case(row)))[1] / _head(row)


def cycle_runs(data: Path) -> list[dict]:
    """Jansen's and Fabre's runs."""
    return rows_of(read(data / "public" / "severe_slugging_cycles.csv"))


def cycle_case(row: dict) -> dict:
    case = _rig(row, WATER, row["extra_gas_length_m"], 12.0 * row["period_s"])
    area = pi * row["D_m"] ** 2 / 4
    if lift := row["gas_lift_vsg_std_m_s"]:
        case["links"]["riser"]["gas_lift"] = {"gas_rate": f"{lift * area} Sm3/s"}
    if resistance := row["choke_C_Pa_s2_m2"]:
        # The constant is taken to multiply the liquid's superficial velocity squared, gas or no gas.
        # A valve's loss goes as that velocity times the mixture's, so its own constant is smaller.
        resistance *= row["vsl_m_s"] / (row["vsl_m_s"] + row["vsg_std_m_s"])
        _add_choke(case, "riser", cv=area / GALLONS_PER_MINUTE / sqrt(resistance / PSI))
    return case


def jahanshahi_figures(data: Path) -> dict[str, float]:
    """The definition of Jahanshahi and Skogestad's case, and OLGA's answers."""
    columns = read(data / "public" / "jahanshahi_olga_case_SIMULATED.csv")
    return dict(zip(columns["quantity"].tolist(), columns["value"].tolist(), strict=True))


def jahanshahi_case(given: dict[str, float], cv: float, opening: float, hours: float) -> dict:
    """The case, in steady flow if `hours` is zero. Its downslope is taken to be 2 km long."""
    level, fall = given["pipe_length_m"] - 2000.0, -2000.0 * sin(radians(given["downslope_before_riser_deg"]))
    line = [["0 m", "0 m"], [f"{level} m", "0 m"], [f"{given['pipe_length_m']} m", f"{fall} m"]]
    riser = {"diameter": f"{given['D_riser_m']} m"}
    case = {
        "fluid": {
            "model": "simple",
            "gas_molar_mass": f"{given['gas_molar_mass_kg_mol']} kg/mol",
            "liquid_density": f"{given['rho_l_kg_m3']} kg/m3",
            "gas_viscosity": f"{given['mu_g_Pa_s']} Pa*s",
            "liquid_viscosity": f"{given['mu_l_Pa_s']} Pa*s",
            "surface_tension": "0.02 N/m",
        },
        "defaults": {"roughness": f"{given['roughness_m']} m", "thermal": "isothermal"},
        "nodes": {
            "IN": {
                "type": "source",
                "gas_mass_rate": f"{given['gas_rate_kg_s']} kg/s",
                "liquid_mass_rate": f"{given['liquid_rate_kg_s']} kg/s",
                "temperature": f"{given['T_pipe_K']} K",
            },
            "BASE": {"type": "junction"},
            "BEND": {"type": "junction"},
            "SEP": {"type": "separator", "pressure": f"{given['p_separator_Pa']} Pa"},
        },
        "links": {
            "line": {
                "type": "flowline",
                "from": "IN",
                "to": "BASE",
                "diameter": f"{given['D_pipe_m']} m",
                "profile": line,
            },
            "riser": riser | _pipe("riser", "BASE", "BEND", given["riser_height_m"], given["riser_height_m"]),
            "top": riser | _pipe("flowline", "BEND", "SEP", given["top_horizontal_m"], 0.0),
        },
    }
    _add_choke(case, "top", cv=cv, opening=opening)
    if hours:
        case["transient"] = _kicked(case["nodes"]["IN"], "gas_mass_rate", 3600.0 * hours)
    return case


def jahanshahi_cv(given: dict[str, float]) -> float:
    """The valve's size, which the source omits: the one that gives OLGA's steady drop at 4% open."""
    cv, wanted = 1000.0, given["steady_fit_p_top_Pa"] - given["p_separator_Pa"]
    for _ in range(6):
        steady = sim.run(jahanshahi_case(given, cv, given["steady_fit_opening_frac"], 0))
        cv *= sqrt((float(steady.node_pressure.sel(node="TOP")) - given["p_separator_Pa"]) / wanted)
    return cv


def late_inlet_extremes(result: xr.Dataset) -> tuple[float, float]:
    """The least and the greatest inlet pressure in the last third of a run, in bara."""
    late = result.node_pressure.sel(node="IN", time=slice(float(result.time[-1]) * 2 / 3, None))
    return 1e-5 * float(late.min()), 1e-5 * float(late.max())
