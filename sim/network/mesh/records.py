"""The flat arrays that a network is packed into. Kernels read them; nothing writes them during a solve."""

from sim._jit import record

# A straight piece of pipe. Directions run from its link's `from` end to its `to` end.
CELL = record(
    branch="i8",
    length="f8",
    diameter="f8",
    area="f8",
    sine="f8",
    roughness="f8",
    distance="f8",  # of its centre along the link
    elevation="f8",  # of its centre
    conductance="f8",  # W/m/K to the surroundings
    ambient="f8",  # at its centre
    ambient_rise="f8",  # from one end to the other
    forward_loss="f8",  # velocity heads lost to fittings
    backward_loss="f8",
)

# A link, or the part of one on either side of a gas-lift point.
BRANCH = record(
    link="i8",
    is_pipe="?",  # or else a device
    start="i8",
    end="i8",
    first_cell="i8",
    cell_count="i8",
    isothermal="?",
    area="f8",  # the narrowest of a pipe; for a device, that of the pipes beside it
    opening="f8",
)
