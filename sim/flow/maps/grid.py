"""Maps over arrays: the field of patterns behind a plot, and the axes of Taitel and Dukler's chart."""

from typing import Any, NamedTuple

import numpy as np

from sim._constants import GRAVITY
from sim.flow.arrays import evaluate
from sim.flow.conditions import Flow
from sim.flow.registry import map_address


def pattern_grid(name: str, flow: Flow, vsl: np.ndarray, vsg: np.ndarray) -> np.ndarray:
    """The patterns of a map, shaped (vsl, vsg), for the pipe and fluid of `flow`."""
    points: Any = flow
    return evaluate(map_address(name), points._replace(vsl=vsl[:, None], vsg=vsg[None, :])).pattern


class TaitelDuklerNumbers(NamedTuple):
    x: np.ndarray  # sqrt(liquid loss / gas loss), each phase flowing alone
    f: np.ndarray  # sqrt(rho_g / (rho_l - rho_g)) vsg / sqrt(g D cos)
    t: np.ndarray  # sqrt(liquid loss / ((rho_l - rho_g) g cos))
    k: np.ndarray  # F sqrt(Re_sl)


def taitel_dukler_numbers(flow: Any) -> TaitelDuklerNumbers:
    """X, F, T and K for a Flow of arrays. X is not finite without gas, nor the rest in vertical pipe."""
    address = map_address("taitel_dukler")
    liquid = evaluate(address, flow._replace(vsg=np.zeros_like(flow.vsg))).friction
    gas = evaluate(address, flow._replace(vsl=np.zeros_like(flow.vsl))).friction
    buoyancy = np.broadcast_to((flow.rho_l - flow.rho_g) * GRAVITY * np.sqrt(1.0 - flow.sine**2), gas.shape)
    with np.errstate(divide="ignore", invalid="ignore"):
        f = flow.vsg * np.sqrt(flow.rho_g / (buoyancy * flow.diameter))
        k = f * np.sqrt(flow.rho_l * flow.vsl * flow.diameter / flow.mu_l)
        return TaitelDuklerNumbers(np.sqrt(liquid / gas), f, np.sqrt(liquid / buoyancy), k)
