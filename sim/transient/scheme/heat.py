"""A volume's new temperature, implicit with its wall's."""

from sim._jit import Record, inlined, inner
from sim.fluid.stream import dot
from sim.transient.scheme.contents import energy_of, mass_of, refresh
from sim.transient.state import SHELLS, Grid, State

LEAST_HEAT_CAPACITY = 300.0  # J/kg/K
LAGGING = 0.02  # K; a temperature that is further than this from its energy is corrected at once


@inlined
def _capacity(volume: Record) -> float:
    return max(dot(volume.mass, volume.capacity), LEAST_HEAT_CAPACITY * mass_of(volume))


@inner
def exchange_heat(cell: Record, volume: Record, work: Record, change: float, dt: float) -> float:
    """Move the temperature to suit the energy, once the pressure has moved by `change`. Return the heat lost.

        m c (T_new - T) = E - E(p_new, T) - dt U (T_new - T_1)
        C_i (T_i_new - T_i) = dt (U_i (T_(i-1)_new - T_i_new) - U_(i+1) (T_i_new - T_(i+1)_new))

    The second is for each shell i of the wall; with no wall, T_1 is the ambient. The state is taken as linear
    about the old one. What that misses stays in `energy`.
    """
    if cell.isothermal:
        return 0.0
    mass = mass_of(volume)
    surplus = volume.energy - energy_of(cell, volume) - mass * volume.enthalpy_by_pressure * change
    capacity = _capacity(volume)

    # From the outside in, each shell and all beyond it fold into one conductance to one temperature.
    conductance, beyond = cell.conductance, cell.ambient
    if cell.walled:
        conductance = cell.shell_conductance[SHELLS]
        for shell in range(SHELLS - 1, -1, -1):
            storing, inside = cell.shell_capacity[shell] / dt, cell.shell_conductance[shell]
            weight = storing + conductance
            beyond = (storing * volume.shell_temperature[shell] + conductance * beyond) / weight
            volume.shell_temperature[shell], work.shell_weight[shell] = beyond, weight / (weight + inside)
            conductance = inside * work.shell_weight[shell]
    volume.temperature += (surplus - dt * conductance * (volume.temperature - beyond)) / (
        capacity + dt * conductance
    )
    lost = dt * conductance * (volume.temperature - beyond)
    volume.energy -= lost
    if not cell.walled:
        return lost
    inner_temperature = volume.temperature
    for shell in range(SHELLS):
        inner_temperature += work.shell_weight[shell] * (volume.shell_temperature[shell] - inner_temperature)
        volume.shell_temperature[shell] = inner_temperature
    return dt * cell.shell_conductance[SHELLS] * (inner_temperature - cell.ambient)


@inlined
def catch_up(grid: Grid, state: State, index: int) -> float:
    """Take up the energy that `exchange_heat` missed, where the enthalpy bends. Return the heat lost.

    A volume that is held at one temperature loses all that it has over.
    """
    cell, volume = grid.cells[index], state.volumes[index]
    missed = volume.energy - energy_of(cell, volume)
    if cell.isothermal:
        volume.energy -= missed
        return missed
    if abs(missed) > LAGGING * _capacity(volume):
        volume.temperature += missed / _capacity(volume)
        refresh(grid, state, index)
    return 0.0
