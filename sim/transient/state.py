"""The staggered grid and its state, as kernels hold them.

Volumes hold mass, energy and pressure; faces between them hold the two phases' velocities. The volumes
are the mesh's cells, then one for each node that needs its own, a separator's being of fixed state.
"""

from typing import NamedTuple

from sim._jit import Records, record
from sim.fluid.stream import BY_COMPONENT

SHELLS = 4  # of the wall

# Faces: gas and liquid each with its own velocity; with no slip; held at their velocities; through a device.
TWO_FLUID, NO_SLIP, HELD, DEVICE_FACE = range(4)
WAITING, RUNNING, ARRIVED = range(3)
# Why the compiled loop hands back.
REACHED, BUFFER_FULL, STEP_COLLAPSED, OVER_PRESSURE, OFF_TEMPERATURE = range(5)

CELL = record(
    volume="f8",  # m3
    buffer="f8",  # m3 more, that hold only gas
    elevation="f8",
    table="i8",  # of what it holds at the start
    blended="?",  # that table is of a blend of origins
    swells="?",  # some oil in the run is of fixed composition
    fixed="?",
    outlet="?",  # it is fixed, and gives back only gas
    isothermal="?",
    walled="?",
    ambient="f8",
    conductance="f8",  # W/K from fluid to ambient
    shell_capacity=("f8", SHELLS),  # J/K
    shell_conductance=("f8", SHELLS + 1),  # W/K inside each shell, then outside the last
)

VOLUME = record(
    # Conserved, in kg and J. `gas` is the part of the mass that is in the gas phase.
    mass=BY_COMPONENT,
    gas="f8",
    energy="f8",
    pressure="f8",
    temperature="f8",
    shell_temperature=("f8", SHELLS),
    rest_pressure="f8",  # from which a liquid with no compressibility of its own is compressed
    # Found from those by `refresh`.
    holdup="f8",
    volume_error="f8",  # m3 by which the contents overfill the volume
    gas_volume="f8",
    oil="f8",  # kg of hydrocarbon liquid
    table="i8",  # of the fluid that gives most of its stock gas
    gas_makeup=BY_COMPONENT,
    liquid_makeup=BY_COMPONENT,
    rho_g="f8",
    rho_l="f8",
    rho_oil="f8",
    rho_water="f8",
    mu_g="f8",
    mu_l="f8",
    sigma="f8",
    water_cut="f8",
    compressibility="f8",  # m3 that the contents shrink per Pa, with no phase transfer
    thermal_expansion="f8",  # m3 that they grow per K, roughly
    dissolved="f8",  # the stock gas's share of saturated oil
    vaporised="f8",  # the stock oil's share of saturated gas
    unreleased="f8",  # kg of gas short of equilibrium
    release_by_pressure="f8",
    enthalpy=BY_COMPONENT,  # J/kg
    capacity=BY_COMPONENT,  # J/kg/K
    enthalpy_by_pressure="f8",  # per kg
)

# One origin in one volume.
ORIGIN = record(
    mass=BY_COMPONENT,  # conserved, in kg
    of_gas=BY_COMPONENT,  # its share of each component of the gas phase
    of_liquid=BY_COMPONENT,
    supplied=BY_COMPONENT,  # its share of each component of a stream that fills the volume
)
# The origins that share a table. Scratch: their masses in one place, and their part of its Mixture.
KIND = record(table="i8", mass=BY_COMPONENT, scale="f8", part="i8")

# Scratch for one step.
WORK = record(
    transfer="f8",  # kg of gas formed in the step at constant pressure
    transfer_by_pressure="f8",
    transfer_volume="f8",  # m3 gained per kg formed
    boiling="?",
    gas_leaving="f8",
    liquid_leaving="f8",
    shell_weight=("f8", SHELLS),
    # Over the whole run.
    peak_kinetic="f8",  # the square of the Mach number, for a mixture with no slip
    boiled="?",
)

# A face's place. Its axis runs from `left` to `right`; a half is the stretch from a volume's centre to it.
FACE_GEOMETRY = record(
    kind="i8",
    left="i8",
    right="i8",
    left_length="f8",
    right_length="f8",
    left_sine="f8",
    right_sine="f8",
    left_cosine="f8",
    right_cosine="f8",
    area="f8",
    diameter="f8",
    roughness="f8",
    reach="f8",  # the distance that a phase may move in one step
    drag_share="f8",  # below 1 where one half is wider than the face; 0 makes the face frictionless
    forward_loss="f8",
    backward_loss="f8",
    levelled="?",  # the difference in level across it drives a flow
    before="i8",  # the next face to the left, or -1
    after="i8",
    before_sign="f8",  # -1 where that face's axis is opposed to this one's
    after_sign="f8",
    branch="i8",
    # Of a device.
    opening="i8",  # a setting, or -1
    forward="?",  # the direction of its flow at the start
    one_way="?",
    works="?",
    left_slot="i8",  # in the pressure matrix, of the left volume's row
    right_slot="i8",
)

FACE = record(
    u_gas="f8",
    u_liquid="f8",
    gas_rate="f8",  # kg/s in the last step
    liquid_rate="f8",
    gas_flux="f8",  # superficial, m/s
    liquid_flux="f8",
    released="f8",  # kg/s of gas that forms as the stream enters the next volume
    regime_flux="f8",  # the volume flux that the closures see: a mean over the last few steps
    kinematic_speed="f8",  # m/s by which waves of holdup outrun both phases
    no_slip="?",  # it leaves a junction at which the flow divides
)

# Scratch for one step: u = predicted - response * (change in right pressure less that in left).
PREDICTION = record(
    gas="f8",
    liquid="f8",
    gas_response="f8",
    liquid_response="f8",
    gain="f8",  # the weight of the left pressure in that difference
    gas_from_left="?",
    liquid_from_left="?",
    shut="?",
    # The holdup that the face sees on either side, which a pig changes.
    left_holdup="f8",
    right_holdup="f8",
    pig="i8",  # the pig just behind this face, or -1
)

# Whatever events and controllers move.
SETTING = record(value="f8", start="f8", slope="f8")

BOUNDARY = record(
    # Its Role.
    feeds="?",
    is_open="?",
    has_inflow="?",
    volume="i8",
    gauge="i8",  # of its node; backflow from an outlet takes the temperature there
    rate_setting="i8",  # a sink's kg/s, or the first of a source's, which has one for each component
    pressure_setting="i8",
    temperature_setting="i8",
    # What it feeds.
    origin="i8",
    table="i8",
    makeup=BY_COMPONENT,
    flow=BY_COMPONENT,  # the last step's kg/s into the network
    taken="f8",  # 1/s: the share of its volume's contents that it drew
    rate="f8",
    rate_by_pressure="f8",
    flowing="?",
)

# How a node's pressure is read: from a volume, corrected along a face to the node's own place.
# Its temperature is that of the volume `thermometer` or, where that is -1, of the streams that arrive.
GAUGE = record(
    volume="i8", face="i8", depth="f8", offset="f8", thermometer="i8", pressure="f8", temperature="f8"
)

# The end of a link, and what has passed it. `sign` turns the face's axis to the link's.
END = record(
    face="i8",  # or -1 at a closed end, which may have a feed
    sign="f8",
    boundary="i8",
    volume="i8",
    discharge="i8",  # or -1
    gas="f8",  # kg/s
    liquid="f8",
    gas_volume="f8",  # m3/s
    liquid_volume="f8",
    delivered="f8",  # m3 of liquid
    peak_gas="f8",
    peak_liquid="f8",
)

# One face of a junction at which flow may divide. A junction's `count` spokes lie together.
SPOKE = record(face="i8", outward="f8", piped="?", count="i8", sink="i8")

# One term in the sum of what arrives at a traced node.
ARRIVAL = record(face="i8", sign="f8", discharge="i8", column="i8")
TRACE = record(time="f8", pressure="f8", liquid="f8", gas="f8", liquid_mass="f8", gas_mass="f8")

# One volume on a pig's route, and the face by which it leaves.
STAGE = record(volume="i8", face="i8", sign="f8", distance="f8", length="f8")

PIG = record(
    status="i8",
    first_stage="i8",
    last_stage="i8",
    friction="f8",
    bypass="f8",
    stage="i8",
    fraction="f8",  # of the way through that stage
    ahead="f8",  # the holdup in the rest of it
    behind="f8",
    slip="f8",  # m/s by which the flow outruns the pig
    position="f8",
    speed="f8",
    arrival="f8",
)

CONTROLLER = record(
    gauge="i8",
    opening="i8",
    setpoint="f8",
    gain="f8",
    integral_rate="f8",  # 1 / the integral time
    derivative_time="f8",
    active="?",
    bias="f8",  # the opening at zero error, with the integral action so far
    filtered="f8",
)

CLOCK = record(
    time="f8",
    step="f8",  # the next to try
    last_step="f8",
    steps="i8",
    rejected="i8",
    mass_in="f8",
    mass_out="f8",
    energy_in="f8",
    energy_out="f8",
    heat_loss="f8",
    segment_start="f8",  # from when the settings' slopes count
    longest_step="f8",
    trouble="i8",  # the volume that last refused a step
    next_output="i8",  # counted in output intervals
    framed="f8",  # the time of the last frame
    crawling="i8",  # steps in a row far shorter than the flow allows
)

# Gaussian elimination, planned once: what each pivot touches.
LINK = record(volume="i8", upper="i8", lower="i8")
UPDATE = record(target="i8", lower="i8", upper="i8")
PIVOT = record(volume="i8", first_link="i8", last_link="i8", first_update="i8", last_update="i8")


class Plan(NamedTuple):
    """The pressure matrix, whose first entries are its diagonal, and the order of its elimination."""

    pivots: Records
    links: Records
    updates: Records
    matrix: Records
    change: Records  # the right-hand side, and then the change in pressure


class Fluids(NamedTuple):
    origin_kinds: Records  # empty if there is only one origin
    kinds: Records
    blends: Records  # by table, kind and component: that kind's share of that component in the blend
    parts: Records  # scratch for one Mixture


class Grid(NamedTuple):
    """What stays the same through a run."""

    cells: Records
    faces: Records
    tables: Records
    fluids: Fluids
    devices: Records  # by branch
    inflows: Records  # by boundary
    spokes: Records
    stages: Records
    arrivals: Records
    traced: Records  # the gauge of each trace column


class State(NamedTuple):
    """What changes. Frames are the same arrays with a leading axis."""

    clock: Records
    volumes: Records
    origins: Records  # volume by volume
    faces: Records
    boundaries: Records
    settings: Records
    gauges: Records
    ends: Records
    pigs: Records
    controllers: Records


class Scratch(NamedTuple):
    work: Records
    predictions: Records
    saved_volumes: Records
    saved_origins: Records
    saved_faces: Records
