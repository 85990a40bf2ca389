"""The steady state as kernels hold it."""

from sim._jit import record
from sim.fluid.stream import BY_COMPONENT

NO_FAULT, CHOKED, VACUUM, TOO_HIGH, TOO_COLD_OR_HOT = range(5)

# The flow at a cell's centre. Velocities and gradients are along the flow, whichever way the link is drawn.
CELL_STATE = record(
    pressure="f8",
    temperature="f8",
    drop="f8",  # pressure lost across the cell
    # The heat balance reads the pressures of the sweep before, so that a trial march can repeat it exactly.
    lagged_pressure="f8",
    lagged_drop="f8",
    holdup="f8",
    pattern="i8",
    vsl="f8",
    vsg="f8",
    rho_l="f8",
    rho_g="f8",
    mu_l="f8",
    mu_g="f8",
    sigma="f8",
    water_cut="f8",
    friction="f8",
    gravity="f8",
    kinetic="f8",
)

BRANCH_STATE = record(
    method="i8",  # an address for `call_method`
    stepwise="?",  # the method's gradient jumps where the pattern changes
    backwater="?",  # the method takes a `Reach`
    # The holdup of the cell after the one being marched, and the distance from their edge to its middle.
    ahead="f8",
    ahead_length="f8",  # 0 where the liquid leaves freely
    outlet_holdup="f8",  # the same, for the last cell
    outlet_length="f8",
    table="i8",
    forward="?",  # the flow runs from `start` to `end`
    rate="f8",  # kg/s along the flow
    makeup=BY_COMPONENT,
    inlet_temperature="f8",
    outlet_temperature="f8",
    inlet_pressure="f8",  # what the branch needs to deliver its rate at `outlet_pressure`
    outlet_pressure="f8",
    lagged_inlet_pressure="f8",
    lagged_outlet_pressure="f8",
    fault="i8",
    fault_cell="i8",
    mixed="?",  # streams join upstream, so its make-up depends on their rates
    # The stream when the branch was last marched, and the relative change that this made to its inlet.
    marched_rate="f8",  # negative for flow from `end` to `start`
    marched_makeup=BY_COMPONENT,
    marched_temperature="f8",
    marched_inlet="f8",
    marched_outlet="f8",
    moved="f8",
    heated="?",  # in this sweep
    # Derivatives of `inlet_pressure` there.
    by_rate="f8",
    by_outlet="f8",
    by_makeup=BY_COMPONENT,  # as each component takes the place of the balance
)

NODE_STATE = record(
    pressure="f8",
    temperature="f8",
    table="i8",
    makeup=BY_COMPONENT,
    supply="f8",  # kg/s entering the network here; negative where it leaves
    supply_table="i8",
    supply_makeup=BY_COMPONENT,
    supply_temperature="f8",
    supply_floor="f8",  # the weight of its own fluid when nothing flows
    # Sums over everything that arrives.
    arriving="f8",
    arriving_mass=BY_COMPONENT,
    arriving_enthalpy="f8",
    # The first cell of the pipe that takes most of its flow: its holdup, half its length, and that flow.
    holdup="f8",
    half_length="f8",
    leaving="f8",
    led_by="i8",  # the outgoing branch that sets its pressure, or -1
)
