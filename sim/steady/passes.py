"""Compiled passes over the whole network, for given flows."""

import math
from typing import NamedTuple

from sim._jit import Record, Records, inlined, inner, kernel
from sim.equipment.nodes.inflow import inflow_rate
from sim.fluid.table.grid import MAX_PRESSURE, MIN_PRESSURE
from sim.fluid.table.lookup import enthalpy_at, temperature_at
from sim.network.mesh.records import PIPE
from sim.steady.devices import device_heat, device_inlet_pressure
from sim.steady.march import LEAST_MASS_FLUX, march_heat, march_pressure
from sim.steady.records import NO_FAULT

NUDGE = 1.0e-4  # the relative size of a finite difference
TEMPERATURE_SHARE = 0.3  # of the slack, since a temperature moves by little beside its size in kelvin
UNSETTLED = 10.0  # times the slack: a march that moved its inlet by more leaves heat and pressure out of step


class Arrays(NamedTuple):
    """Everything that a pass reads and writes."""

    branches: Records
    cells: Records
    chokes: Records
    tables: Records
    nodes: Records
    streams: Records  # a BRANCH_STATE per branch
    states: Records  # a CELL_STATE per cell


@kernel
def march_branch_heat(
    branch: Record, cells: Records, states: Records, stream: Record, table: Records
) -> None:
    """Carry a branch's inlet temperature to its outlet."""
    stream.fault = NO_FAULT
    if branch.kind == PIPE:
        march_heat(branch, cells, states, stream, table)
    else:
        device_heat(branch, stream, table)


@kernel
def march_branch_pressure(
    branch: Record,
    choke: Record,
    cells: Records,
    states: Records,
    stream: Record,
    table: Records,
    sense: float,
) -> None:
    """Find a branch's inlet pressure from its outlet's; or, for a pipe with `sense` -1, the other way."""
    if branch.kind != PIPE:
        stream.inlet_pressure = device_inlet_pressure(branch, choke, stream, table, stream.outlet_pressure)
        return
    known = stream.outlet_pressure if sense > 0.0 else stream.inlet_pressure
    found = march_pressure(branch, cells, states, stream, table, known, sense)
    stream.inlet_pressure, stream.outlet_pressure = (found, known) if sense > 0.0 else (known, found)


@inner
def _mix(node: Record, tables: Records) -> None:
    """Join what arrives at a node with its own supply, by component mass and enthalpy."""
    supply = max(node.supply, node.supply_floor)
    light, water = node.supply_light, node.supply_water
    if node.arriving == 0.0:
        node.light, node.water, node.temperature = light, water, node.supply_temperature
        return
    own = enthalpy_at(tables[node.supply_table], node.pressure, node.supply_temperature, light, water).value
    total = node.arriving + supply
    node.light = (node.arriving_light + supply * light) / total
    node.water = (node.arriving_water + supply * water) / total
    enthalpy = (node.arriving_enthalpy + supply * own) / total
    table = tables[node.table]
    node.temperature = temperature_at(
        table, node.pressure, enthalpy, node.light, node.water, node.temperature
    )


@inner
def _gather(arrays: Arrays, arrivals: Records, first: int, last: int, node: Record) -> None:
    node.arriving = node.arriving_light = node.arriving_water = node.arriving_enthalpy = 0.0
    for place in range(first, last):
        branch, stream = arrays.branches[arrivals[place]], arrays.streams[arrivals[place]]
        if branch.opening > 0.0:
            table = arrays.tables[stream.table]
            there = enthalpy_at(table, node.pressure, stream.outlet_temperature, stream.light, stream.water)
            weight = max(stream.rate, 1.0e-20 * LEAST_MASS_FLUX)
            node.arriving += weight
            node.arriving_light += weight * stream.light
            node.arriving_water += weight * stream.water
            node.arriving_enthalpy += weight * there.value


class Order(NamedTuple):
    """The nodes from upstream to downstream, and for each the span of `arrivals` that lists its inflows."""

    nodes: Records
    first_arrival: Records  # by node, with one entry more
    arrivals: Records


@inlined
def _as_marched(stream: Record, reuse_tolerance: float) -> bool:
    """Whether a branch had settled at its last march, and what flows in is within `slack` of what did."""
    rate = stream.rate if stream.forward else -stream.rate
    return (
        stream.moved < UNSETTLED * reuse_tolerance
        and abs(rate - stream.marched_rate) < reuse_tolerance * stream.rate
        and abs(stream.inlet_temperature - stream.marched_temperature)
        < TEMPERATURE_SHARE * reuse_tolerance * stream.inlet_temperature
        and abs(stream.light - stream.marched_light) <= reuse_tolerance * stream.light
        and abs(stream.water - stream.marched_water) <= reuse_tolerance
    )


@inner
def _heat(arrays: Arrays, number: int) -> None:
    branch, stream, states = arrays.branches[number], arrays.streams[number], arrays.states
    for index in range(branch.first_cell, branch.first_cell + branch.cell_count):
        states[index].lagged_pressure, states[index].lagged_drop = states[index].pressure, states[index].drop
    stream.lagged_inlet_pressure, stream.lagged_outlet_pressure = (
        stream.inlet_pressure,
        stream.outlet_pressure,
    )
    march_branch_heat(branch, arrays.cells, states, stream, arrays.tables[stream.table])


@inner
def _press(arrays: Arrays, number: int, end: Record, reuse_tolerance: float) -> float:
    """Set a branch's pressures, by a march or from its derivatives. Return its inlet's relative change."""
    branch, stream = arrays.branches[number], arrays.streams[number]
    before, marching, outlet = stream.inlet_pressure, stream.heated, end.pressure
    alike = abs(end.holdup - stream.outlet_holdup) <= UNSETTLED * reuse_tolerance
    if not (marching or (alike and abs(outlet - stream.marched_outlet) < reuse_tolerance * outlet)):
        _heat(arrays, number)
        marching = True
    stream.outlet_pressure = outlet
    if marching:
        stream.outlet_holdup, stream.outlet_length = end.holdup, end.half_length
        table = arrays.tables[stream.table]
        march_branch_pressure(branch, arrays.chokes[number], arrays.cells, arrays.states, stream, table, 1.0)
        stream.marched_rate = stream.rate if stream.forward else -stream.rate
        stream.marched_light, stream.marched_water = stream.light, stream.water
        stream.marched_temperature = stream.inlet_temperature
        stream.marched_inlet, stream.marched_outlet = stream.inlet_pressure, outlet
    else:
        stream.inlet_pressure = (
            stream.marched_inlet
            + stream.by_outlet * (outlet - stream.marched_outlet)
            + stream.by_rate * (stream.rate - abs(stream.marched_rate))
            + stream.by_light * (stream.light - stream.marched_light)
            + stream.by_water * (stream.water - stream.marched_water)
        )
    moved = abs(stream.inlet_pressure - before) / max(stream.inlet_pressure, 1.0e5)
    moved = moved if moved == moved else math.inf
    if marching:
        stream.moved = moved
    return moved


@kernel
def network_pass(arrays: Arrays, order: Order, reuse_tolerance: float) -> float:
    """Carry make-up and heat downstream, then pressure upstream. Return the largest relative change.

    A branch whose stream is within the relative `slack` of its last march is not marched again. In a large
    field most iterations concern a few weak wells and loops.
    """
    change = 0.0
    for index in order.nodes:
        node = arrays.nodes[index]
        for place in range(order.first_arrival[index], order.first_arrival[index + 1]):
            branch, stream = arrays.branches[order.arrivals[place]], arrays.streams[order.arrivals[place]]
            feed = arrays.nodes[branch.start if stream.forward else branch.end]
            stream.table, stream.light, stream.water = feed.table, feed.light, feed.water
            stream.inlet_temperature = feed.temperature
            stream.heated = not _as_marched(stream, reuse_tolerance)
            if stream.heated:
                _heat(arrays, order.arrivals[place])
        _gather(arrays, order.arrivals, order.first_arrival[index], order.first_arrival[index + 1], node)
        before, node.holdup, node.half_length, node.leaving = node.temperature, 0.0, 0.0, 0.0
        _mix(node, arrays.tables)
        change = max(change, 0.1 * abs(node.temperature / before - 1.0))
    for count in range(len(order.nodes)):
        index = order.nodes[len(order.nodes) - 1 - count]
        for place in range(order.first_arrival[index], order.first_arrival[index + 1]):
            number = order.arrivals[place]
            branch, stream = arrays.branches[number], arrays.streams[number]
            change = max(change, _press(arrays, number, arrays.nodes[index], reuse_tolerance))
            feed = arrays.nodes[branch.start if stream.forward else branch.end]
            if feed.led_by == number:
                feed.pressure = stream.inlet_pressure
            if stream.rate > feed.leaving:
                feed.leaving, feed.holdup = stream.rate, stream.ahead
                feed.half_length = stream.ahead_length
    return change


@kernel
def differentiate(arrays: Arrays, which_branches: Records, trials: Records, trial_states: Records) -> None:
    """Derivatives at branches' last marches, by finite differences on the two copies given."""
    for number in which_branches:
        branch, stream, trial = arrays.branches[number], arrays.streams[number], trials[number]
        table, choke = arrays.tables[stream.table], arrays.chokes[number]
        rate, light, water = abs(stream.marched_rate), stream.marched_light, stream.marched_water
        heavy, trial.inlet_temperature = 1.0 - light - water, stream.marched_temperature
        for which in range(4 if stream.mixed else 2):
            trial.outlet_pressure, trial.rate = stream.marched_outlet, rate
            trial.light, trial.water = light, water
            if which == 0:
                step = NUDGE * max(stream.marched_outlet, 1.0e5)
                trial.outlet_pressure += step
            elif which == 1:
                step = NUDGE * max(rate, 0.1 * branch.area)
                trial.rate += step
            elif which == 2:
                step = NUDGE * (min(light + 0.01, heavy) if heavy > 0.01 else -light)
                trial.light += step
            else:
                step = NUDGE * (heavy if heavy > 0.01 else -water)
                trial.water += step
            slope = 0.0
            if step != 0.0:
                if which > 0:
                    march_branch_heat(branch, arrays.cells, trial_states, trial, table)
                march_branch_pressure(branch, choke, arrays.cells, trial_states, trial, table, 1.0)
                slope = (trial.inlet_pressure - stream.marched_inlet) / step
            if which == 0:
                stream.by_outlet, stream.by_light, stream.by_water = slope, 0.0, 0.0
            elif which == 1:
                stream.by_rate = slope
            elif which == 2:
                stream.by_light = slope
            else:
                stream.by_water = slope


@kernel
def sandface_pressures(inflows: Records, reservoirs: Records, rates: Records, pressures: Records) -> None:
    """The pressure at which each well gives its rate (negative for injection), by bisection."""
    for well in range(len(inflows)):
        low, high = (0.0, reservoirs[well]) if rates[well] >= 0.0 else (reservoirs[well], 10.0 * MAX_PRESSURE)
        while high - low > 1.0e-14 * max(high, MIN_PRESSURE):
            middle = 0.5 * (low + high)
            if inflow_rate(inflows[well], reservoirs[well], middle) > rates[well]:
                low = middle
            else:
                high = middle
        pressures[well] = 0.5 * (low + high)
