"""Hydrodynamic slugs in each pipe. The transient averages them out, so they come from correlations."""

from typing import Any

import numpy as np
import xarray as xr

from sim.case.schema.studies.slugs import Slugs
from sim.flow.conditions import INTERMITTENT
from sim.flow.slugs import correlations as slugs
from sim.results.adding import Variables
from sim.results.variables import described
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, columns
from sim.studies.upstream import Upstream

_VARIABLES: Meanings = {
    "slug_flow_share": ("percent", "share of the pipe's length that is in steady slug flow"),
    "hydrodynamic_distance": (
        "length",
        "distance along the link of the last slug flow, where slugs are described",
    ),
    "hydrodynamic_frequency": ("frequency", "frequency of hydrodynamic slugs"),
    "hydrodynamic_length": ("length", "mean length of hydrodynamic slugs"),
    "hydrodynamic_length_1000": ("length", "length that one slug in a thousand exceeds"),
    "hydrodynamic_holdup": ("number", "liquid share of a slug's body"),
    "hydrodynamic_velocity": ("velocity", "speed at which slugs travel"),
    "hydrodynamic_volume": ("volume", "liquid in a slug of mean length"),
    "hydrodynamic_volume_1000": ("volume", "liquid in the 1-in-1000 slug"),
    "bend_force": ("force", "force of a slug on a bend, times the dynamic load factor"),
}


def describe_slugs(study: Study, dataset: xr.Dataset) -> Variables:
    view = Upstream(study.steady)
    links, found = slug_figures(view, study.case.scenario.slugs)
    rows: dict[int, dict[str, float]] = {
        link: {"slug_flow_share": 0.0} for link in set(view.link_of_cell.tolist())
    }
    rows |= {link: {name: found[name][row] for name in _VARIABLES} for row, link in enumerate(links.tolist())}
    added = columns("link", dataset.sizes["link"], _VARIABLES, rows)
    for figure, names in (("frequency", slugs.FREQUENCIES), ("length", slugs.LENGTHS)):
        dim, values = f"{figure}_method", np.full((len(names), dataset.sizes["link"]), np.nan)
        values[:, links] = [found[name] for name in names]
        labels = described(dim, np.array(list(names), object), "text", f"slug {figure} correlation")
        about = f"{figure} of hydrodynamic slugs by each correlation"
        by_method = described((dim, "link"), values, _VARIABLES[f"hydrodynamic_{figure}"][0], about)
        added |= {dim: labels, f"hydrodynamic_{figure}_by_method": by_method}
    return added


def slug_figures(view: Upstream, spec: Slugs) -> tuple[np.ndarray, dict[str, Any]]:
    """The links that have slug flow, and their figures where it is last found along each."""
    cells, flow = view.mesh.cells, view.flow
    slugging = (view.steady.cells["pattern"] == INTERMITTENT) & (flow.vsl > 0.0) & (flow.vsg > 0.0)
    ordered = np.flatnonzero(slugging)
    ordered = ordered[np.argsort(np.where(view.steady.forward[cells["branch"][ordered]], -ordered, ordered))]
    links, first = np.unique(view.link_of_cell[ordered], return_index=True)
    last = ordered[first]

    def total(amounts: np.ndarray) -> np.ndarray:
        return np.bincount(view.link_of_cell, amounts, len(view.mesh.links))[links]

    bore, sine, vsl, flux = flow.diameter[last], flow.sine[last], flow.vsl[last], (flow.vsl + flow.vsg)[last]
    found = {name: method(bore, vsl, flux, sine) for name, method in slugs.FREQUENCIES.items()}
    found |= {name: slugs.mean_length(name, bore, flux, sine) for name in slugs.LENGTHS}
    holdup, velocity = slugs.body_holdup(flux), slugs.slug_velocity(bore, flux, sine)
    liquid, per_metre = view.volume * view.holdup, holdup * cells["area"][last]
    # No slug holds more liquid than there is behind it.
    behind = view.gathered(liquid)[cells["branch"][last]] if len(last) else 0.0
    longest = (behind + total(liquid)) / per_metre
    mean = np.minimum(found[spec.length], longest)
    rare = np.minimum(slugs.longest_in_a_thousand(mean), longest)
    density = holdup * flow.rho_l[last] + (1.0 - holdup) * flow.rho_g[last]
    return links, found | {
        "slug_flow_share": total(cells["length"] * slugging) / total(cells["length"]),
        "hydrodynamic_distance": cells["distance"][last],
        "hydrodynamic_frequency": found[spec.frequency],
        "hydrodynamic_length": mean,
        "hydrodynamic_length_1000": rare,
        "hydrodynamic_holdup": holdup,
        "hydrodynamic_velocity": velocity,
        "hydrodynamic_volume": mean * per_metre,
        "hydrodynamic_volume_1000": rare * per_metre,
        "bend_force": spec.dynamic_load_factor * slugs.bend_force(density, bore, velocity, spec.bend_angle),
    }
