"""Compiled passes over the whole network, for given flows."""

import math
from typing import NamedTuple

from sim._jit import Record, Records, inlined, inner, kernel
from sim.equipment.nodes.inflow import inflow_rate
from sim.fluid.flash import enthalpy_at
from sim.fluid.mixture import temperature_at
from sim.fluid.stream import BALANCE, COMPONENTS, VARIED, add, as_mixture, assign, clear, dot
from sim.fluid.table.grid import MAX_PRESSURE, MIN_PRESSURE
from sim.steady.devices import device_heat, device_inlet_pressure
from sim.steady.march import LEAST_MASS_FLUX, march_heat, march_pressure
from sim.steady.records import NO_FAULT

NUDGE = 1.0e-4  # the relative size of a finite difference
TEMPERATURE_SHARE = 0.3  # of the reuse tolerance, since a temperature moves little beside its size
UNSETTLED = 10.0  # times that tolerance: a march that moved its inlet by more must be repeated


class Arrays(NamedTuple):
    """Everything that a pass reads and writes."""

    branches: Records
    cells: Records
    devices: Records
    tables: Records
    parts: Records  # scratch for one Mixture
    nodes: Records
    streams: Records  # a BRANCH_STATE per branch
    states: Records  # a CELL_STATE per cell


@kernel
def march_branch_heat(arrays: Arrays, number: int, states: Records, stream: Record) -> None:
    """Carry a branch's inlet temperature to its outlet, in these cell states and this stream."""
    branch, stream.fault = arrays.branches[number], NO_FAULT
    if branch.is_pipe:
        march_heat(branch, arrays.cells, states, stream, arrays.tables[stream.table])
    else:
        fluid = as_mixture(arrays.tables, arrays.parts, stream.table, stream.makeup)
        device_heat(branch, arrays.devices[number : number + 1], stream, fluid)


@kernel
def march_branch_pressure(arrays: Arrays, number: int, states: Records, stream: Record, sense: float) -> None:
    """Find a branch's inlet pressure from its outlet's; or, for a pipe with `sense` -1, the other way."""
    branch = arrays.branches[number]
    if not branch.is_pipe:
        fluid = as_mixture(arrays.tables, arrays.parts, stream.table, stream.makeup)
        stream.inlet_pressure = device_inlet_pressure(
            branch, arrays.devices[number : number + 1], stream, fluid
        )
        return
    known = stream.outlet_pressure if sense > 0.0 else stream.inlet_pressure
    found = march_pressure(branch, arrays.cells, states, stream, arrays.tables[stream.table], known, sense)
    stream.inlet_pressure, stream.outlet_pressure = (found, known) if sense > 0.0 else (known, found)


@inner
def _mix(node: Record, tables: Records, parts: Records) -> None:
    """Join what arrives at a node with its own supply, by component mass and enthalpy."""
    supply = max(node.supply, node.supply_floor)
    if node.arriving == 0.0:
        assign(node.makeup, node.supply_makeup, 1.0)
        node.temperature = node.supply_temperature
        return
    own = enthalpy_at(tables[node.supply_table], node.pressure, node.supply_temperature, node.supply_makeup)
    total = node.arriving + supply
    for component in range(COMPONENTS):
        node.makeup[component] = (
            node.arriving_mass[component] + supply * node.supply_makeup[component]
        ) / total
    enthalpy = (node.arriving_enthalpy + supply * own.value) / total
    fluid = as_mixture(tables, parts, node.table, node.makeup)
    node.temperature = temperature_at(fluid, node.pressure, enthalpy, node.temperature)


@inner
def _gather(arrays: Arrays, arrivals: Records, first: int, last: int, node: Record) -> None:
    node.arriving = node.arriving_enthalpy = 0.0
    clear(node.arriving_mass)
    for place in range(first, last):
        branch, stream = arrays.branches[arrivals[place]], arrays.streams[arrivals[place]]
        if branch.opening > 0.0:
            there = enthalpy_at(
                arrays.tables[stream.table], node.pressure, stream.outlet_temperature, stream.makeup
            )
            weight = max(stream.rate, 1.0e-20 * LEAST_MASS_FLUX)
            node.arriving += weight
            add(node.arriving_mass, stream.makeup, weight)
            node.arriving_enthalpy += weight * there.value


class Order(NamedTuple):
    """The nodes from upstream to downstream, and for each the span of `arrivals` that lists its inflows."""

    nodes: Records
    first_arrival: Records  # by node, with one entry more
    arrivals: Records


@inlined
def _as_marched(stream: Record, reuse_tolerance: float) -> bool:
    """Whether a branch had settled at its last march, and what flows in is nearly what did."""
    rate = stream.rate if stream.forward else -stream.rate
    for component in VARIED:
        share = stream.makeup[component]
        if abs(share - stream.marched_makeup[component]) > reuse_tolerance * share:
            return False
    return (
        stream.moved < UNSETTLED * reuse_tolerance
        and abs(rate - stream.marched_rate) < reuse_tolerance * stream.rate
        and abs(stream.inlet_temperature - stream.marched_temperature)
        < TEMPERATURE_SHARE * reuse_tolerance * stream.inlet_temperature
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
    march_branch_heat(arrays, number, states, stream)


@inner
def _press(arrays: Arrays, number: int, end: Record, reuse_tolerance: float) -> float:
    """Set a branch's pressures, by a march or from its derivatives. Return its inlet's relative change."""
    stream = arrays.streams[number]
    before, marching, outlet = stream.inlet_pressure, stream.heated, end.pressure
    alike = abs(end.holdup - stream.outlet_holdup) <= UNSETTLED * reuse_tolerance
    if not (marching or (alike and abs(outlet - stream.marched_outlet) < reuse_tolerance * outlet)):
        _heat(arrays, number)
        marching = True
    stream.outlet_pressure = outlet
    if marching:
        stream.outlet_holdup, stream.outlet_length = end.holdup, end.half_length
        march_branch_pressure(arrays, number, arrays.states, stream, 1.0)
        stream.marched_rate = stream.rate if stream.forward else -stream.rate
        assign(stream.marched_makeup, stream.makeup, 1.0)
        stream.marched_temperature = stream.inlet_temperature
        stream.marched_inlet, stream.marched_outlet = stream.inlet_pressure, outlet
    else:
        stream.inlet_pressure = (
            stream.marched_inlet
            + stream.by_outlet * (outlet - stream.marched_outlet)
            + stream.by_rate * (stream.rate - abs(stream.marched_rate))
            + (dot(stream.by_makeup, stream.makeup) - dot(stream.by_makeup, stream.marched_makeup))
        )
    moved = abs(stream.inlet_pressure - before) / max(stream.inlet_pressure, 1.0e5)
    moved = moved if moved == moved else math.inf
    if marching:
        stream.moved = moved
    return moved


@kernel
def network_pass(arrays: Arrays, order: Order, reuse_tolerance: float) -> float:
    """Carry make-up and heat downstream, then pressure upstream. Return the largest relative change.

    A branch whose stream is within `reuse_tolerance` of its last march is not marched again. In a large
    field most iterations concern a few weak wells and loops.
    """
    change = 0.0
    for index in order.nodes:
        node = arrays.nodes[index]
        for place in range(order.first_arrival[index], order.first_arrival[index + 1]):
            branch, stream = arrays.branches[order.arrivals[place]], arrays.streams[order.arrivals[place]]
            feed = arrays.nodes[branch.start if stream.forward else branch.end]
            stream.table = feed.table
            assign(stream.makeup, feed.makeup, 1.0)
            stream.inlet_temperature = feed.temperature
            stream.heated = not _as_marched(stream, reuse_tolerance)
            if stream.heated:
                _heat(arrays, order.arrivals[place])
        _gather(arrays, order.arrivals, order.first_arrival[index], order.first_arrival[index + 1], node)
        before, node.holdup, node.half_length, node.leaving = node.temperature, 0.0, 0.0, 0.0
        _mix(node, arrays.tables, arrays.parts)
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
        rate, trial.inlet_temperature = abs(stream.marched_rate), stream.marched_temperature
        clear(stream.by_makeup)
        for which in range(-2, len(VARIED) if stream.mixed else 0):
            trial.outlet_pressure, trial.rate = stream.marched_outlet, rate
            assign(trial.makeup, stream.marched_makeup, 1.0)
            if which == -2:
                step = NUDGE * max(stream.marched_outlet, 1.0e5)
                trial.outlet_pressure += step
            elif which == -1:
                step = NUDGE * max(rate, 0.1 * branch.area)
                trial.rate += step
            else:
                share, balance = trial.makeup[VARIED[which]], trial.makeup[BALANCE]
                step = NUDGE * (min(share + 0.01, balance) if balance > 0.01 else -share)
                trial.makeup[VARIED[which]], trial.makeup[BALANCE] = share + step, balance - step
            slope = 0.0
            if step != 0.0:
                if which > -2:
                    march_branch_heat(arrays, number, trial_states, trial)
                march_branch_pressure(arrays, number, trial_states, trial, 1.0)
                slope = (trial.inlet_pressure - stream.marched_inlet) / step
            if which == -2:
                stream.by_outlet = slope
            elif which == -1:
                stream.by_rate = slope
            else:
                stream.by_makeup[VARIED[which]] = slope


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
