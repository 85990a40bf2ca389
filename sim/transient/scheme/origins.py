"""Which fluid each volume's mass came from, and so which tables describe it.

Each origin's component masses move by donor cells, as shares of the same fluxes as the totals:

    d m_kc / dt = sum over faces and phases of (phase's kg/s) (its makeup)_c (origin k's share of that).

With one origin there is nothing to follow, and `state.origins` is empty.
"""

import math

from sim._jit import Record, Records, inlined, inner
from sim.fluid.stream import COMPONENTS, LEAST_MASS, Mixture, add, assign, clear, dot, total
from sim.transient.state import Grid, State

# Of a volume's mass: a fluid with less is counted with the main one, and a blend may be short of this much.
LEAST_PART, BLEND_SHORTFALL = 1.0e-7, 1.0e-4
LEAST_BLEND = 0.01  # a blend's table is dropped once one of its fluids is down to this share of its own
FITTING_PASSES = 8
LEAST_PHASE = 1.0e-9  # of a component's mass


@inlined
def origins_of(grid: Grid, index: int) -> slice:
    """Where one volume's ORIGIN records lie."""
    count = len(grid.fluids.origin_kinds)
    return slice(index * count, (index + 1) * count)


@inlined
def _scale_to_blend(kinds: Records, blend: Records, whole: Records, weights: Records) -> float:
    """Set how much of each kind there is, over what the blend has. Return the least such scale.

    Slip changes the components' totals and not their origins, so the masses are fitted as m_kc = s_k w_c
    b_kc, by iterative proportional fitting (Deming and Stephan, 1940).
    """
    slack, least = BLEND_SHORTFALL * total(whole), 1.0
    for kind in range(len(kinds)):
        kinds[kind].scale = 1.0
    for _ in range(FITTING_PASSES):
        for component in range(COMPONENTS):
            fitted = 1.0e-300
            for kind in range(len(kinds)):
                fitted += kinds[kind].scale * blend[kind, component]
            weights[component] = whole[component] / fitted
        least = math.inf
        for kind in range(len(kinds)):
            kinds[kind].scale = (total(kinds[kind].mass) + slack) / (dot(weights, blend[kind]) + slack)
            least = min(least, kinds[kind].scale)
        if least > 1.0 - LEAST_PART:
            break
    return least


@inner
def _as_parts(grid: Grid, cell: Record) -> Mixture:
    """The masses in `fluids.kinds`, as a Mixture.

    Where fluids join in the steady state, the cell has a table made for their blend. That describes as much
    of the contents as has its proportions, and each fluid's own table describes the rest.
    """
    kinds, parts = grid.fluids.kinds, grid.fluids.parts
    main, largest, least = parts[0], 0, 0.0
    clear(main.mass)
    for kind in range(len(kinds)):
        add(main.mass, kinds[kind].mass, 1.0)
        largest = kind if total(kinds[kind].mass) > total(kinds[largest].mass) else largest
    whole = max(total(main.mass), 1.0e-300)
    if cell.blended:
        least = _scale_to_blend(kinds, grid.fluids.blends[cell.table], main.mass, parts[1].mass)
        least = max(min(least, (least - LEAST_BLEND) * 2.0), 0.0)
    main.table, count = cell.table if least > 0.0 else kinds[largest].table, 1
    clear(main.mass)
    for kind in range(len(kinds)):
        own, part = kinds[kind], parts[count]
        assign(own.mass, own.mass, 1.0 / whole)
        left = 1.0 - least / own.scale if least > 0.0 else 1.0
        own.part = 0
        if own.table != main.table and left * total(own.mass) > LEAST_PART:
            own.part, part.table, count = count, own.table, count + 1
            assign(part.mass, own.mass, left)
        add(main.mass, own.mass, 1.0 - left if own.part else 1.0)
    return Mixture(grid.tables, parts[:count])


@inner
def contents_mixture(grid: Grid, cell: Record, origins: Records) -> Mixture:
    """What a volume with these origins holds. It is good until the next Mixture is made."""
    kinds = grid.fluids.kinds
    for kind in range(len(kinds)):
        clear(kinds[kind].mass)
    for place in range(len(origins)):
        add(kinds[grid.fluids.origin_kinds[place]].mass, origins[place].mass, 1.0)
    return _as_parts(grid, cell)


@inner
def stream_mixture(grid: Grid, cell: Record, volume: Record, origins: Records, gas: float) -> Mixture:
    """A stream of a volume's two phases, of which the share `gas` is gas."""
    kinds, parts = grid.fluids.kinds, grid.fluids.parts
    if len(origins) == 0:
        parts[0].table = cell.table
        assign(parts[0].mass, volume.gas_makeup, gas)
        add(parts[0].mass, volume.liquid_makeup, 1.0 - gas)
        return Mixture(grid.tables, parts[:1])
    for kind in range(len(kinds)):
        clear(kinds[kind].mass)
    for place in range(len(origins)):
        origin, mass = origins[place], kinds[grid.fluids.origin_kinds[place]].mass
        for component in range(COMPONENTS):
            mass[component] += gas * volume.gas_makeup[component] * origin.of_gas[component]
            mass[component] += (1.0 - gas) * volume.liquid_makeup[component] * origin.of_liquid[component]
    return _as_parts(grid, cell)


@inlined
def _in_gas(grid: Grid, mixture: Mixture, place: int, component: int) -> float:
    """The share of an origin's component that is in the gas, by the parts that its kind went into."""
    if len(mixture.parts) == 1:
        return 0.5  # any one value for all shares both phases alike
    kind, main = grid.fluids.kinds[grid.fluids.origin_kinds[place]], mixture.parts[0].in_gas[component]
    if kind.part == 0 or kind.mass[component] < LEAST_MASS:
        return main
    part = mixture.parts[kind.part]
    return main + min(part.mass[component] / kind.mass[component], 1.0) * (part.in_gas[component] - main)


@inner
def share_phases(grid: Grid, volume: Record, origins: Records, mixture: Mixture) -> None:
    """Set each origin's share of each phase, from the contents' equilibrated `mixture`.

    The phase that holds less of a component than at equilibrium has the equilibrium's shares of it, and the
    other has what is left. So neither can carry off more of an origin than is there.
    """
    for component in range(COMPONENTS):
        held = settled = 0.0
        for place in range(len(origins)):
            held += origins[place].mass[component]
            settled += origins[place].mass[component] * _in_gas(grid, mixture, place, component)
        if min(held, volume.mass[component]) < LEAST_MASS:
            continue
        settled /= held
        gas = min(volume.gas * volume.gas_makeup[component] / volume.mass[component], 1.0)
        for place in range(len(origins)):
            origin, in_gas = origins[place], _in_gas(grid, mixture, place, component)
            share = of_gas = of_liquid = origin.mass[component] / held
            if gas <= settled and settled > LEAST_PHASE:
                of_gas = share * in_gas / settled
                of_liquid = (share - gas * of_gas) / (1.0 - gas) if 1.0 - gas > LEAST_PHASE else share
            elif gas > settled and 1.0 - settled > LEAST_PHASE:
                of_liquid = share * (1.0 - in_gas) / (1.0 - settled)
                of_gas = (share - (1.0 - gas) * of_liquid) / gas if gas > LEAST_PHASE else share
            origin.of_gas[component], origin.of_liquid[component] = max(of_gas, 0.0), max(of_liquid, 0.0)


@inlined
def _move(source: Record, target: Record, mass: float, makeup: Records, shares: Records) -> None:
    for component in range(COMPONENTS):
        moved = mass * makeup[component] * shares[component]
        source.mass[component] -= moved
        target.mass[component] += moved


@inner
def transport_origins(grid: Grid, state: State, volumes: Records, saved: Records, dt: float) -> None:
    """Move the origins at the step's rates. `volumes` and `saved` are from before it."""
    origins, count = state.origins, len(grid.fluids.origin_kinds)
    for index in range(len(grid.faces)):
        geometry, face = grid.faces[index], state.faces[index]
        for place in range(count):
            left, right = geometry.left * count + place, geometry.right * count + place
            donor, source, target = (
                (geometry.left, left, right) if face.u_gas >= 0.0 else (geometry.right, right, left)
            )
            mass = abs(face.gas_rate) * dt
            _move(origins[source], origins[target], mass, volumes[donor].gas_makeup, saved[source].of_gas)
            donor, source, target = (
                (geometry.left, left, right) if face.u_liquid >= 0.0 else (geometry.right, right, left)
            )
            mass = abs(face.liquid_rate) * dt
            _move(
                origins[source], origins[target], mass, volumes[donor].liquid_makeup, saved[source].of_liquid
            )
        _note_arrival(grid, state, saved, geometry, face)
    for index in range(len(state.boundaries)):
        boundary = state.boundaries[index]
        first = boundary.volume * count
        if boundary.is_open:
            continue
        if boundary.feeds:
            add(origins[first + boundary.origin].mass, boundary.flow, dt)
        else:
            share = boundary.taken * dt
            for place in range(first, first + count):
                add(origins[place].mass, saved[place].mass, -share)
    for place in range(len(origins)):
        for component in range(COMPONENTS):
            # This only mends rounding, where a component has been drawn to nothing.
            origins[place].mass[component] = max(origins[place].mass[component], 0.0)


@inlined
def _note_arrival(grid: Grid, state: State, saved: Records, geometry: Record, face: Record) -> None:
    """The gas that an outlet gives back is that which last entered it."""
    donor, receiver = (
        (geometry.left, geometry.right) if face.gas_rate > 0.0 else (geometry.right, geometry.left)
    )
    if face.gas_rate != 0.0 and grid.cells[receiver].outlet:
        there, arriving = state.origins[origins_of(grid, receiver)], saved[origins_of(grid, donor)]
        for place in range(len(there)):
            assign(there[place].supplied, arriving[place].of_gas, 1.0)
