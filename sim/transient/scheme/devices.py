"""A device's face, as its law takes it."""

from sim._jit import Records, inlined, inner
from sim.equipment.device import Passage
from sim.equipment.dispatch import specific_work
from sim.transient.scheme.contents import density_of
from sim.transient.scheme.origins import origins_of, stream_mixture
from sim.transient.state import Grid, State


@inlined
def opening_of(grid: Grid, state: State, index: int) -> float:
    setting = grid.faces[index].opening
    return state.settings[setting].value if setting >= 0 else 1.0


@inner
def passage_at(
    grid: Grid, state: State, volumes: Records, origins: Records, index: int, source: int
) -> Passage:
    """The stream that a device draws, with no slip, from the volume `source` of these volumes and origins."""
    geometry, donor = grid.faces[index], volumes[source]
    density = density_of(donor)
    gas = donor.rho_g * (1.0 - donor.holdup) / density
    return Passage(
        grid.devices[geometry.branch : geometry.branch + 1],
        stream_mixture(grid, grid.cells[source], donor, origins[origins_of(grid, source)], gas),
        donor.temperature,
        volumes[geometry.left].pressure,
        volumes[geometry.right].pressure,
        density * geometry.area * state.faces[index].u_gas,
        opening_of(grid, state, index),
        geometry.forward,
    )


@inner
def device_work(grid: Grid, state: State, volumes: Records, origins: Records, index: int) -> float:
    """The J that a face adds to each kg that crosses it."""
    geometry = grid.faces[index]
    if not geometry.works:
        return 0.0
    source = geometry.left if state.faces[index].u_gas >= 0.0 else geometry.right
    return specific_work(passage_at(grid, state, volumes, origins, index, source))
