"""Where each method and map can be trusted, and the warnings outside."""

from collections.abc import Callable
from math import copysign, inf
from typing import Any, NamedTuple

import numpy as np

from sim.flow.correlations.flanigan import head_factor
from sim.flow.correlations.mixture import LEAST_HOLDUP_RATIO, TRACE_OF_GAS, mass_flux, no_slip_holdup

Span = tuple[float, float]
ANY: Span = (-inf, inf)
# Rounding in a unit conversion does not put a point on a limit outside it.
_ROUNDING = 1e-9


class Range(NamedTuple):
    """Limits on two-phase flow, in the units of `_QUANTITIES`. A single phase is always in range."""

    inclination: Span = ANY
    off_axis: Span = ANY  # the angle from level or from vertical, whichever is nearer
    diameter: Span = ANY
    pressure: Span = ANY
    liquid_viscosity: Span = ANY
    viscosity_ratio: Span = ANY
    no_slip_holdup: Span = ANY
    mass_flux: Span = ANY
    liquid_reynolds: Span = ANY
    flanigan_head: Span = ANY


def _degrees(flow: Any) -> Any:
    return np.degrees(np.arcsin(flow.sine))


def _flanigan_head(flow: Any) -> Any:
    """Uphill, the liquid is never held up less than with no slip, yet Flanigan's factor can be."""
    return np.where(flow.sine > 0, head_factor(flow) / no_slip_holdup(flow), 1.0)


# For each limit: its name in a warning, its unit, and its value from a Flow of arrays.
_QUANTITIES: dict[str, tuple[str, str, Callable[[Any], Any]]] = {
    "inclination": ("inclination", " deg", _degrees),
    "off_axis": ("the angle from level or vertical", " deg", lambda flow: 45 - abs(45 - abs(_degrees(flow)))),
    "diameter": ("diameter", " mm", lambda flow: 1e3 * flow.diameter),
    "pressure": ("pressure", " bara", lambda flow: 1e-5 * flow.pressure),
    "liquid_viscosity": ("liquid viscosity", " cP", lambda flow: 1e3 * flow.mu_l),
    "viscosity_ratio": ("liquid over gas viscosity", "", lambda flow: flow.mu_l / flow.mu_g),
    "no_slip_holdup": ("no-slip holdup", "", no_slip_holdup),
    "flanigan_head": ("Flanigan's factor over the no-slip holdup", "", _flanigan_head),
    "mass_flux": ("mass flux", " kg/m2/s", mass_flux),
    "liquid_reynolds": (
        "the liquid's Reynolds number",
        "",
        lambda flow: flow.rho_l * flow.vsl * flow.diameter / flow.mu_l,
    ),
}


def outside(name: str, limits: Range, flow: Any) -> list[str]:
    """One warning for each limit that some two-phase point of `flow`, a Flow of arrays, passes."""
    two_phase = (np.asarray(flow.vsl) > 0) & (np.asarray(flow.vsg) > 0)
    if not two_phase.any():
        return []
    warnings = []
    for key, (low, high) in limits._asdict().items():
        if (low, high) == ANY:
            continue
        label, unit, read = _QUANTITIES[key]
        with np.errstate(invalid="ignore", divide="ignore"):
            values = np.asarray(read(flow))
        if values.size > 1 and not two_phase.all():
            values, mask = np.broadcast_arrays(values, two_phase)
            values = values[mask]
        least, most = values.min(initial=inf), values.max(initial=-inf)
        passed = [least] if least < low * (1 - copysign(_ROUNDING, low)) else []
        passed += [most] if most > high * (1 + copysign(_ROUNDING, high)) else []
        if passed:
            found = " and ".join(f"{value:.3g}" if abs(value) < 100 else f"{value:.0f}" for value in passed)
            span = f"{low:g}{unit} or more" if high == inf else f"{low:g} to {high:g}{unit}"
            warnings.append(f"{name}: {label} reaches {found}{unit}, outside its range of {span}")
    return warnings


def held_at_bound(name: str, flow: Any, holdup: Any) -> list[str]:
    """A warning if a correlation gave an impossible holdup, which was moved to the nearest bound."""
    velocity = flow.vsl + flow.vsg
    found = {
        "of 1 or more": np.any((holdup >= 1.0) & (flow.vsg > TRACE_OF_GAS * velocity) & (flow.vsl > 0)),
        "near or below 0": np.any(holdup * velocity < LEAST_HOLDUP_RATIO * (1 + _ROUNDING) * flow.vsl),
    }
    return [
        f"{name}: the correlation gives a holdup {side} in two-phase flow, which is held at the bound"
        for side, hit in found.items()
        if hit
    ]
