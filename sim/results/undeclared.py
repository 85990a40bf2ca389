"""The kinds of the variables in results that were written before each declared its own.

These are the names of files that exist, so nothing is added here: a new variable declares its kind.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

from sim.units.kinds import OTHER

# The kind of any variable that is not named below. Pa, K and m3 s-1 are each of several, so they give none.
_BY_UNITS = {
    "1": "number",
    "%": "percentile",
    "degree": "angle",
    "J": "energy",
    "kg": "mass",
    "kg m-3": "density",
    "kg s-1": "mass_rate",
    "m": "length",
    "m s-1": "velocity",
    "m3": "volume",
    "m3 m-3": "gas_ratio",
    "N": "force",
    "N m-1": "surface_tension",
    "Pa m-1": "gradient",
    "Pa s": "viscosity",
    "Pa s-1": "pressure_rate",
    "s": "time",
    "s-1": "frequency",
}
_NAMES = {
    "pressure": "pressure node_pressure peak_pressure link_peak_pressure boe_pressure crossing_pressure "
    "stable_separator_pressure method_node_pressure lowest_pressure node_peak_pressure node_lowest_pressure "
    "worst_hydrate_pressure inlet_pressure_by_rate",
    "pressure_difference": "slug_pressure_swing stage_slug_pressure_swing probe_swing riser_head "
    "taitel_choke_drop remedy_back_pressure remedy_swing method_pressure_drop",
    "temperature": "temperature node_temperature lowest_temperature link_lowest_temperature "
    "highest_temperature node_highest_temperature node_lowest_temperature min_temperature max_temperature "
    "hydrate_temperature worst_hydrate_temperature",
    "temperature_difference": "hydrate_margin min_hydrate_margin wax_margin min_wax_margin "
    "min_hydrate_margin_mesh_change min_hydrate_margin_coarse_mesh_change checks.hydrate_safety_margin",
    "standard_liquid_rate": "oil_rate water_rate method_oil_rate crossing_oil_rate crossing_liquid_rate "
    "minimum_stable_oil_rate minimum_stable_liquid_rate remedy_lost_oil liquid_rate_by_rate",
    "standard_gas_rate": "gas_rate method_gas_rate crossing_gas_rate minimum_stable_gas_rate "
    "stable_lift_gas_rate gas_rate_by_rate",
    "volume_rate": "liquid_volume_outflow pig_peak_outflow boe_liquid_rate slug_peak_liquid_rate "
    "catcher_drain_rate catcher_mean_inflow catcher_liquid_rate tried_drain_rate pig_design_outflow "
    "slug_design_liquid_rate pigging_slug_rate inflow_by_rate",
    "gas_volume_rate": "gas_volume_outflow boe_gas_rate slug_peak_gas_rate catcher_gas_rate "
    "slug_design_gas_rate",
    "diameter": "diameter roughness vessel_diameter finger_diameter",
    "short_time": "averaging_time",
    "period": "slug_period stage_slug_period fastest_ramp tried_ramp_time",
    "percent": "water_cut opening inhibitor_dose slug_flow_share stable_opening catcher_level "
    "remedy_mesh_change surge_case_share governing_rate_share turndown_share pigging_rate_share "
    "tried_rate_share",
}
_MESH_CHECKED = (
    "surge_volume slug_catcher_volume catcher_liquid_rate catcher_gas_rate slug_period slug_pressure_swing "
    "pig_arrival pig_swept_volume design_liquid_outflow design_gas_outflow node_peak_pressure "
    "max_sustained_erosional_ratio time_to_hydrate peak_liquid_outflow liquid_inventory"
)
# A nodal analysis has each of these figures alone, and by each parameter.
_NODAL = {
    "pressure": "ipr_pressure tpr_pressure operating_pressure",
    "standard_liquid_rate": "nodal_oil_rate nodal_liquid_rate operating_oil_rate operating_liquid_rate",
    "standard_gas_rate": "nodal_gas_rate operating_gas_rate",
}
_PARAMETERS = {
    "tubing_diameter": "diameter",
    "gas_liquid_ratio": "gas_ratio",
    "lift_gas_rate": "standard_gas_rate",
    "wellhead_pressure": "pressure",
    "water_cut": "percent",
    "reservoir_pressure": "pressure",
}
# Whether these are of gas, of liquid or a water cut depends on the case, and only `long_name` says which.
_ANY_PHASE = "any_phase"
_ENVELOPE = (
    "envelope_x envelope_y envelope_operating_x envelope_operating_y boundary_x boundary_x_coarse boundary_y "
    "probe_x probe_y"
)
_OF_A_SWEEP = ("", "_percentiles", "_percentiles_low", "_percentiles_high", "_base", "_tornado")


def undeclared_kind(name: str, attrs: Mapping[Any, Any]) -> str:
    units, kind = attrs.get("units", "1"), _kinds().get(name)
    if kind != _ANY_PHASE:
        return kind or _BY_UNITS.get(units, OTHER)
    if units == "1":
        return "percent"
    return "standard_gas_rate" if "standard gas rate" in attrs["long_name"] else "standard_liquid_rate"


@cache
def _kinds() -> dict[str, str]:
    found = {name: kind for kind, names in _NAMES.items() for name in names.split()}
    nodal = {name: kind for kind, names in _NODAL.items() for name in names.split()}
    for figure in _MESH_CHECKED.split():
        found |= dict.fromkeys((f"{figure}_mesh_change", f"{figure}_coarse_mesh_change"), "percent")
    found |= nodal | dict.fromkeys(_ENVELOPE.split(), _ANY_PHASE)
    for parameter, own in _PARAMETERS.items():
        found |= {f"{name}_by_{parameter}": kind for name, kind in nodal.items()}
        found |= {
            f"tried_{parameter}": own,
            f"best_{parameter}": own,
            f"best_rate_by_{parameter}": _ANY_PHASE,
        }
    return {name + suffix: kind for name, kind in found.items() for suffix in _OF_A_SWEEP}
