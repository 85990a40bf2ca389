"""Where a flow divides, the phases leave with no slip, so that every outlet takes the same mixture."""

import math

from sim._constants import GRAVITY
from sim._jit import inner
from sim.transient.state import Grid, State

# A flow starts to divide when its lesser outlets take this share and the greatest has this Froude number.
# It divides until they take nothing or it all but stops, so that the sloshing of a dead leg is no split.
LEAST_SHARE, STARTING_FROUDE, STOPPING_FROUDE = 0.02, 0.05, 1.0e-3


@inner
def follow_splits(grid: Grid, state: State) -> None:
    """Set `no_slip` on the faces of each junction, from the last step's rates."""
    first = 0
    while first < len(grid.spokes):
        hub, last = grid.spokes[first], first + grid.spokes[first].count
        leaving = greatest = max(-state.boundaries[hub.sink].rate, 0.0) if hub.sink >= 0 else 0.0
        froude, dividing = 0.0, False
        for place in range(first, last):
            spoke = grid.spokes[place]
            face, bore = state.faces[spoke.face], grid.faces[spoke.face].diameter
            rate = max(spoke.outward * (face.gas_rate + face.liquid_rate), 0.0)
            leaving, greatest, dividing = leaving + rate, max(greatest, rate), dividing or face.no_slip
            froude = max(froude, abs(face.gas_flux + face.liquid_flux) / math.sqrt(GRAVITY * bore))
        if dividing:
            dividing = leaving > greatest and froude > STOPPING_FROUDE
        else:
            dividing = leaving - greatest > LEAST_SHARE * leaving and froude > STARTING_FROUDE
        for place in range(first, last):
            spoke, face = grid.spokes[place], state.faces[grid.spokes[place].face]
            if spoke.piped:
                face.no_slip = dividing and spoke.outward * (face.gas_rate + face.liquid_rate) > 0.0
        first = last
