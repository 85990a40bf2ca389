"""Where each method and map can be trusted, and the warnings outside."""

from collections.abc import Callable
from math import copysign, inf, pi
from typing import Any, NamedTuple

import numpy as np

from sim.diagnostics.record import Diagnostic
from sim.flow.correlations.flanigan import head_factor
from sim.flow.correlations.mixture import LEAST_HOLDUP_RATIO, TRACE_OF_GAS, mass_flux, no_slip_holdup

Span = tuple[float, float]
ANY: Span = (-inf, inf)
# Rounding in a unit conversion does not put a point on a limit outside it.
_ROUNDING = 1e-9


class Range(NamedTuple):
    """Limits on two-phase flow, in degrees, mm, bara, cP and kg/m2/s. A single phase is always in range."""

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


# For each limit: its name in a warning, its kind of quantity, and its value from a Flow of arrays.
_QUANTITIES: dict[str, tuple[str, str, Callable[[Any], Any]]] = {
    "inclination": ("inclination", "angle", _degrees),
    "off_axis": (
        "the angle from level or vertical",
        "angle",
        lambda flow: 45 - abs(45 - abs(_degrees(flow))),
    ),
    "diameter": ("diameter", "diameter", lambda flow: 1e3 * flow.diameter),
    "pressure": ("pressure", "pressure", lambda flow: 1e-5 * flow.pressure),
    "liquid_viscosity": ("liquid viscosity", "viscosity", lambda flow: 1e3 * flow.mu_l),
    "viscosity_ratio": ("liquid over gas viscosity", "number", lambda flow: flow.mu_l / flow.mu_g),
    "no_slip_holdup": ("no-slip holdup", "number", no_slip_holdup),
    "flanigan_head": ("Flanigan's factor over the no-slip holdup", "number", _flanigan_head),
    "mass_flux": ("mass flux", "mass_flux", mass_flux),
    "liquid_reynolds": (
        "the liquid's Reynolds number",
        "number",
        lambda flow: flow.rho_l * flow.vsl * flow.diameter / flow.mu_l,
    ),
}


# The SI value of one of a Range's units.
_SIZES = {"angle": pi / 180.0, "diameter": 1.0e-3, "pressure": 1.0e5, "viscosity": 1.0e-3}


def outside(name: str, limits: Range, flow: Any) -> list[str]:
    """One warning for each limit that some two-phase point of `flow`, a Flow of arrays, passes."""
    two_phase = (np.asarray(flow.vsl) > 0) & (np.asarray(flow.vsg) > 0)
    if not two_phase.any():
        return []
    warnings: list[str] = []
    for key, (low, high) in limits._asdict().items():
        if (low, high) == ANY:
            continue
        label, kind, read = _QUANTITIES[key]
        with np.errstate(invalid="ignore", divide="ignore"):
            values = np.asarray(read(flow))
        if values.size > 1 and not two_phase.all():
            values, mask = np.broadcast_arrays(values, two_phase)
            values = values[mask]
        least, most = values.min(initial=inf), values.max(initial=-inf)
        passed = [least] if least < low * (1 - copysign(_ROUNDING, low)) else []
        passed += [most] if most > high * (1 + copysign(_ROUNDING, high)) else []
        if passed:
            size = _SIZES.get(kind, 1.0)
            figures = {"found": size * np.array(passed), "low": size * low, "high": size * high}
            code = "below_range" if high == inf else "outside_range"
            warnings.append(Diagnostic(code, method=name, label=label, kind=kind, **figures))
    return warnings


def held_at_bound(name: str, flow: Any, holdup: Any) -> list[str]:
    """A warning if a correlation gave an impossible holdup, which was moved to the nearest bound."""
    velocity = flow.vsl + flow.vsg
    found = {
        True: np.any((holdup >= 1.0) & (flow.vsg > TRACE_OF_GAS * velocity) & (flow.vsl > 0)),
        False: np.any(holdup * velocity < LEAST_HOLDUP_RATIO * (1 + _ROUNDING) * flow.vsl),
    }
    return [Diagnostic("holdup_at_bound", method=name, high=high) for high, hit in found.items() if hit]
