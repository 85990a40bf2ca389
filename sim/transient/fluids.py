"""Pack a transient's fluids: the tables of its origins, and the blends that some cells have."""

import numpy as np

from sim.fluid.stream import COMPONENTS, PART
from sim.transient.layout import Layout
from sim.transient.outset import Outset
from sim.transient.state import KIND, ORIGIN, Fluids


def pack_fluids(outset: Outset, layout: Layout) -> tuple[Fluids, np.ndarray]:
    """The grid's Fluids, and the state's origins. It also gives each volume its table."""
    profile, cells = outset.profile, layout.cells
    branch, count = profile.mesh.cells["branch"], len(profile.mesh.cells)
    own = np.flatnonzero(layout.home >= count)[::-1]
    cells["table"][:count], cells["table"][layout.home[own]] = (
        profile.streams["table"][branch],
        profile.nodes["table"][own],
    )
    tables, origin_kinds = np.unique(
        [profile.tables.index(fluid) for fluid in outset.origins.fluids], return_inverse=True
    )
    kinds = np.zeros(len(tables), KIND)
    kinds["table"] = tables
    cells["blended"] = ~np.isin(cells["table"], tables)
    cells["swells"] = (profile.tables.array["frozen_compressibility"][:, 0, 0] > 0.0).any()
    blends = np.zeros((len(profile.tables.fluids), len(tables), COMPONENTS))
    if len(outset.origins) == 1:
        return Fluids(origin_kinds[:0], kinds, blends, np.zeros(2, PART)), np.zeros(0, ORIGIN)
    origins = np.zeros((len(cells), len(outset.origins)), ORIGIN)
    origins["supplied"][:count], origins["supplied"][layout.home[own]] = (
        outset.branch_shares[branch],
        outset.node_shares[own],
    )
    for table, volume in zip(*np.unique(cells["table"], return_index=True), strict=True):
        np.add.at(blends[table], origin_kinds, origins["supplied"][volume])
    return Fluids(origin_kinds, kinds, blends, np.zeros(len(tables) + 2, PART)), origins.ravel()
