"""The monitors, as kernels hold them."""

from typing import NamedTuple

from sim._jit import Records, record

# A face whose stream is flashed on its own: that of a device, or one at a node of set pressure or where
# unlike fluids meet.
DISCHARGE = record(
    face="i8",
    left_node="i8",  # -1 on the side of a pipe
    right_node="i8",
    # The stream of the last step, at the pressure of the node that it enters.
    node="i8",  # -1 if it enters none
    pressure="f8",
    temperature="f8",
    gas="f8",  # kg/s
    liquid="f8",
    gas_volume="f8",  # m3/s
    liquid_volume="f8",
)

# By node: sums over the streams that enter it in one step, and over the volumes beside it.
MIXER = record(
    capacity="f8",  # W/K
    warmth="f8",  # each stream's capacity times its temperature
    beside="f8",  # weights, and the temperatures times them
    beside_temperature="f8",
)

# One end of a branch.
PORT = record(
    node="i8",  # -1 if the branch is a pipe of no length
    cell="i8",  # of a pipe; -1 for a device
    face="i8",  # or -1 at a closed end
    inward="f8",  # 1 where the face's axis points into the branch, or else -1
    area="f8",
    boundary="i8",  # that enters the cell directly, or -1
    discharge="i8",  # or -1
)

# A place whose pressure and temperature are watched, and their extremes so far.
STATION = record(
    link="i8",  # -1 where hydrates are not checked
    curve="i8",
    peak_pressure="f8",
    lowest_pressure="f8",
    highest_temperature="f8",
    lowest_temperature="f8",
    hydrate_margin="f8",
    margin_pressure="f8",  # the state in which the margin was least
    margin_temperature="f8",
)

# By cell. A scale turns a face's flux into the cell's, and is 0 at a closed end.
CELL_FLOW = record(
    low_face="i8",
    high_face="i8",
    low_scale="f8",
    high_scale="f8",
    highest_holdup="f8",
    lowest_holdup="f8",
    peak_erosion="f8",  # mixture velocity times the root of the no-slip density
)

# By link: when its hydrate margin first falls to `limit`, at or after `since`.
COOLDOWN = record(since="f8", limit="f8", margin="f8", last_margin="f8", reached="f8")

WINDOW = record(start="f8", span="f8", next_sample="i8")


class Averages(NamedTuple):
    """The highest moving mean of each of some rates."""

    window: Records
    rates: Records  # in the last step
    totals: Records  # their integrals
    samples: Records  # of the integrals over the last span, as a ring
    highest: Records


class Monitors(NamedTuple):
    discharges: Records
    mixers: Records
    ports: Records  # the start of every branch, then the end of every branch
    stations: Records  # the volumes, then the ports, then the nodes
    cells: Records
    curves: (
        Records  # hydrate temperatures at CURVE_PRESSURES: of each table, then of each kind of steady stream
    )
    cooldowns: Records
    averages: Averages  # of each cell's erosion, each link's liquid outflow, then each link's gas outflow
