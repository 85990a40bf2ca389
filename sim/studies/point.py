"""`sim.point`: one flow method at one point, or at arrays of points."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from sim.case.problems import suggestion
from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import warning_attributes
from sim.errors import CaseError, SolverError
from sim.flow.arrays import evaluate
from sim.flow.conditions import PATTERNS, Flow
from sim.flow.maps.grid import taitel_dukler_numbers
from sim.flow.registry import (
    MAPS,
    METHODS,
    PAYNE_METHODS,
    map_address,
    map_warnings,
    method_address,
    range_warnings,
)
from sim.results.variables import declared

_VARIABLES = {
    "holdup": ("number", "liquid holdup"),
    "dpdx": ("gradient", "pressure loss along the flow"),
    "dpdx_friction": ("gradient", "pressure loss to friction"),
    "dpdx_gravity": ("gradient", "pressure loss to gravity"),
    "dpdx_acceleration": ("gradient", "pressure loss to acceleration"),
    "pattern": ("number", "flow pattern"),
    "taitel_dukler_x": ("number", "Lockhart-Martinelli parameter X"),
    "taitel_dukler_f": ("number", "Taitel-Dukler gas Froude number F"),
    "taitel_dukler_t": ("number", "Taitel-Dukler turbulence parameter T"),
    "taitel_dukler_k": ("number", "Taitel-Dukler wave parameter K"),
}
# The arguments that need not be above zero: the least and the most that each may be, and that in words.
_LIMITS = {
    "angle_deg": (-90.0, 90.0, "from -90 to 90 degrees"),
    "roughness": (0.0, np.inf, "zero or more"),
    "vsl": (-np.inf, np.inf, "finite"),
    "vsg": (-np.inf, np.inf, "finite"),
}
_POSITIVE = (np.finfo(float).tiny, np.inf, "above zero")


def point(
    method: str,
    *,
    diameter: ArrayLike,
    angle_deg: ArrayLike,
    roughness: ArrayLike,
    pressure: ArrayLike,
    vsl: ArrayLike,
    vsg: ArrayLike,
    rho_l: ArrayLike,
    rho_g: ArrayLike,
    mu_l: ArrayLike,
    mu_g: ArrayLike,
    sigma: ArrayLike,
    payne: bool = False,
    pattern_map: str | None = None,
) -> xr.Dataset:
    """Holdup, pressure gradient and flow pattern by one method.

    Every quantity is in SI, with absolute pressure, and may be a scalar or an array. Arrays broadcast as in
    numpy; `xarray.DataArray` arguments broadcast by name and keep their coordinates.

    Args:
        method: The name of a flow method, such as "mechanistic" or "beggs_brill".
        diameter: The bore, m.
        angle_deg: The pipe's angle above level, from -90 to 90.
        roughness: The wall's absolute roughness, m.
        pressure: Pa.
        vsl, vsg: The superficial velocities of liquid and gas, m/s. If they are negative the flow runs the
            other way, down a pipe of positive angle, and the losses are still along the flow.
        rho_l, rho_g: The densities, kg/m3.
        mu_l, mu_g: The viscosities, Pa s.
        sigma: The surface tension, N/m.
        payne: Apply Payne's correction to the holdup of a Beggs-Brill method.
        pattern_map: Report `pattern` by this map. Holdup and gradient do not change. With
            "taitel_dukler" the result gains the chart's axes, `taitel_dukler_x`, `_f`, `_t` and `_k`.

    Returns:
        `holdup`, `pattern`, and `dpdx` in Pa/m, which is the sum of `dpdx_friction`, `dpdx_gravity` and
        `dpdx_acceleration`. The attribute `warnings` has one warning a line. Where the flow is choked,
        `dpdx` and `dpdx_acceleration` are NaN and a warning says so.

    Raises:
        CaseError: An argument is impossible, or the phases flow against each other.
        SolverError: Every point is choked.

    >>> result = point("beggs_brill", diameter=0.1, angle_deg=0, roughness=0, pressure=2e6, vsl=1, vsg=3,
    ...                rho_l=800, rho_g=20, mu_l=2e-3, mu_g=1.3e-5, sigma=0.02)
    >>> round(float(result.holdup), 2)
    0.38
    """
    _check_options(method, payne, pattern_map)
    given = {
        "diameter": diameter,
        "angle_deg": angle_deg,
        "roughness": roughness,
        "pressure": pressure,
        "vsl": vsl,
        "vsg": vsg,
        "rho_l": rho_l,
        "rho_g": rho_g,
        "mu_l": mu_l,
        "mu_g": mu_g,
        "sigma": sigma,
    }
    arrays, dims, coords = _broadcastable(given)
    flow = _along_the_flow(arrays)
    result = evaluate(method_address(method, bool(payne)), flow)
    warnings = range_warnings(method, flow, result.holdup) if result.holdup.size else []
    pattern = result.pattern
    if pattern_map is not None:
        pattern = evaluate(map_address(pattern_map), flow).pattern
        warnings += map_warnings(pattern_map, flow) if pattern.size else []
    warnings += _blank_choked(method, result.kinetic)

    total = result.friction + result.gravity
    total /= 1.0 - result.kinetic
    acceleration = np.multiply(total, result.kinetic, out=result.kinetic)
    values = [result.holdup, total, result.friction, result.gravity, acceleration, pattern]
    if pattern_map == "taitel_dukler":
        values += taitel_dukler_numbers(flow)
    variables = {
        name: xr.Variable(dims, value, declared(*meaning))
        for (name, meaning), value in zip(_VARIABLES.items(), values, strict=False)
    }
    variables["pattern"].attrs.update(
        flag_values=np.arange(len(PATTERNS), dtype=np.int8), flag_meanings=" ".join(PATTERNS)
    )
    return xr.Dataset(variables, coords, {"method": method} | warning_attributes(warnings))


def _check_options(method: str, payne: bool, pattern_map: str | None) -> None:
    _check_name("method", method, METHODS)
    if pattern_map is not None:
        _check_name("pattern_map", pattern_map, MAPS)
    if not isinstance(payne, bool | np.bool_):
        raise CaseError(f"sim.point: payne is {payne!r}; give True or False")
    if payne and method not in PAYNE_METHODS:
        raise CaseError(
            f"sim.point: payne corrects {' and '.join(PAYNE_METHODS)}, not {method}; leave it out"
        )


def _check_name(argument: str, name: Any, known: Collection[str]) -> None:
    if not isinstance(name, str) or name not in known:
        raise CaseError(f"sim.point: unknown {argument} {name!r}{suggestion(name, known)}")


def _broadcastable(given: dict[str, Any]) -> tuple[dict[str, np.ndarray], tuple[Any, ...], Any]:
    """The arguments as checked arrays, with the dimensions and coordinates of their common shape."""
    labelled = {name: value for name, value in given.items() if isinstance(value, xr.DataArray)}
    try:
        aligned = xr.broadcast(*xr.align(*labelled.values(), join="exact")) if labelled else ()
        coords = xr.merge([array.coords for array in aligned], compat="minimal").coords if labelled else None
    except ValueError as error:
        raise CaseError(f"sim.point: the coordinates of {', '.join(labelled)} differ: {error}") from None
    given = given | dict(zip(labelled, aligned, strict=True))
    arrays = {name: _checked(name, value) for name, value in given.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise CaseError(f"sim.point: the shapes do not broadcast together: {shapes}") from None
    if not labelled:
        return arrays, ("point",) if len(shape) == 1 else tuple(f"dim_{i}" for i in range(len(shape))), None
    if shape != aligned[0].shape:
        raise CaseError(
            "sim.point: a plain array adds a dimension to the DataArrays; make it a DataArray too"
        )
    return arrays, aligned[0].dims, coords


def _checked(name: str, value: Any) -> np.ndarray:
    try:
        # A quantity that carries its own unit would lose it, unconverted, on becoming an array.
        array = None if hasattr(value, "magnitude") else np.asarray(value)
    except ValueError:
        array = None
    if array is None or array.dtype.kind not in "fiu":
        raise CaseError(
            f"sim.point: {name} is {value!r:.60}; give a plain number, or an array of them, in SI"
        )
    if np.ma.is_masked(value):
        raise CaseError(f"sim.point: {name} has masked values; leave those points out")
    low, high, wanted = _LIMITS.get(name, _POSITIVE)
    for extreme in (array.min(), array.max()) if array.size else ():
        if not (np.isfinite(extreme) and low <= extreme <= high):
            raise CaseError(f"sim.point: {name} is {extreme:g}; it must be {wanted}")
    return array.astype(float, copy=False)


def _along_the_flow(arrays: dict[str, Any]) -> Flow:
    """The points with each axis turned to run with its flow."""
    if np.any(arrays["rho_g"] > arrays["rho_l"]):
        raise CaseError("sim.point: rho_g is above rho_l; the gas must be the lighter phase")
    if np.any(2.0 * arrays["roughness"] >= arrays["diameter"]):
        raise CaseError("sim.point: roughness reaches the pipe's axis; give it and the diameter in metres")
    fields = dict(arrays)
    fields["sine"] = np.sin(fields.pop("angle_deg") * (np.pi / 180.0))
    vsl, vsg = fields["vsl"], fields["vsg"]
    backward = (vsl < 0) | (vsg < 0)
    if backward.any():
        if np.any(backward & ((vsl > 0) | (vsg > 0))):
            raise CaseError("sim.point: vsl and vsg differ in sign; the methods are for co-current flow")
        fields.update(vsl=abs(vsl), vsg=abs(vsg), sine=np.where(backward, -fields["sine"], fields["sine"]))
    return Flow(**fields)


def _blank_choked(method: str, kinetic: np.ndarray) -> list[str]:
    """Put NaN where the acceleration term leaves no answer, and say so."""
    choked = kinetic >= 1.0
    if not choked.any():
        return []
    highest = kinetic.max()
    reason = f"the acceleration term reaches {highest:.3g}, and must stay below 1"
    if choked.all():
        raise SolverError(
            f"sim.point: the flow is choked by {method}: {reason}. Lower the rate or raise the pressure"
        )
    kinetic[choked] = np.nan
    return [Diagnostic("points_choked", method=method, count=choked.sum(), total=choked.size, term=highest)]
