"""The parts of a result that steady and transient runs share."""

from typing import Any

import numpy as np

from sim._version import __version__
from sim.network.mesh.build import Mesh
from sim.network.origins import Origins
from sim.results.variables import FORMAT_VERSION, variables

ABSENT = 1.0e-9  # of the pipe: a phase that fills less has no velocity
MOST_ORIGIN_VALUES = 20_000_000  # beyond this `origin_fraction` is left out


def coordinates(mesh: Mesh, origins: Origins | None = None) -> dict[str, Any]:
    """The network's shape."""
    cells, nodes, links = mesh.cells, mesh.named_nodes, mesh.links
    names = np.array([link.name for link in links], object)
    node_names = np.array([node.name for node in nodes], object)
    return variables(
        {
            "cell_link": names[mesh.branches["link"][cells["branch"]]],
            "distance": cells["distance"].copy(),
            "elevation": cells["elevation"].copy(),
            "cell_length": cells["length"].copy(),
            "diameter": cells["diameter"].copy(),
            "inclination": np.degrees(np.arcsin(cells["sine"])),
            "roughness": cells["roughness"].copy(),
            "node": node_names,
            "node_type": np.array([node.kind for node in nodes], object),
            "node_elevation": np.array([node.elevation for node in nodes], float),
            "link": names,
            "link_type": np.array([link.kind for link in links], object),
            "link_from": node_names[mesh.branches["start"][[link.branches[0] for link in links]]],
            "link_to": node_names[mesh.branches["end"][[link.branches[-1] for link in links]]],
        }
        | ({"origin": np.array(origins.names, object)} if origins else {})
    )


def global_attributes(source: str, resolved: str) -> dict[str, Any]:
    """What a result says of itself. `input` is JSON that loads as the same case."""
    return {
        "format_version": FORMAT_VERSION,
        "slugline_version": __version__,
        "source": source,
        "input": resolved,
    }


def production(mesh: Mesh, feed: np.ndarray) -> dict[str, np.ndarray]:
    """Standard rates, from the kg/s by component (the last axis) that each node feeds in."""
    rates = np.zeros((3, *feed.shape[:-2], len(mesh.named_nodes)))
    for number, node in enumerate(mesh.named_nodes):
        if node.kind in ("source", "reservoir"):
            rates[..., number] = node.fluid.standard_rates(*np.moveaxis(feed[..., number, :], -1, 0))
    return dict(zip(("gas_rate", "oil_rate", "water_rate"), rates, strict=True))


def phase_velocities(
    holdup: np.ndarray, gas_flux: np.ndarray, liquid_flux: np.ndarray
) -> dict[str, np.ndarray]:
    """Superficial and actual velocities. A phase that is absent has none."""
    return {
        "superficial_gas_velocity": gas_flux,
        "superficial_liquid_velocity": liquid_flux,
        "gas_velocity": np.divide(
            gas_flux, 1.0 - holdup, out=np.zeros_like(gas_flux), where=holdup < 1.0 - ABSENT
        ),
        "liquid_velocity": np.divide(
            liquid_flux, holdup, out=np.zeros_like(liquid_flux), where=holdup > ABSENT
        ),
    }
