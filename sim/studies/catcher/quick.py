"""Quick estimates of the surge from each cause, from steady states alone."""

from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from sim.case.schema.events import Pig
from sim.case.schema.studies.slugs import Slugs
from sim.flow.arrays import evaluate
from sim.flow.registry import method_address
from sim.steady.checks import branch_flow
from sim.studies.risers.criteria import screen
from sim.studies.risers.shape import riser_at, riser_links
from sim.studies.slugs.hydrodynamic import slug_figures
from sim.studies.slugs.terrain import dips
from sim.studies.upstream import Upstream
from sim.transient.pigs import BYPASS_DISCHARGE

HEADER_SHARE = 0.1  # of the inventory: lines that join with less than this after them arrive separately


class Pulse(NamedTuple):
    """Liquid that arrives in spells, each a rate and a duration, after a part that arrives at once."""

    spells: tuple[tuple[float, float], ...] = ()
    at_once: float = 0.0

    def surge(self, drain_rate: float) -> float:
        level = most = 0.0
        for rate, duration in self.spells:
            level = max(level + (rate - drain_rate) * duration, 0.0)
            most = max(most, level)
        return self.at_once + most


class Sweep(NamedTuple):
    """A pig's run through a line in steady flow. Rates are actual ones, at the catcher.

    The liquid that the pig overtakes, E, arrives on top of the steady flow and in place of the gas that
    drives the pig, Qg. So the slug lasts E / Qg and comes at Qm = Ql + Qg, and a drain of Qd leaves

        surge = E (Qm - Qd) / Qg.
    """

    inventory: float
    excess: float  # E
    transit: float  # infinite if the pig stands still
    gas_rate: float  # Qg
    own_liquid_rate: float  # of the pigged line
    liquid_rate: float  # Ql: of all the lines into the catcher

    @property
    def slug_rate(self) -> float:
        return self.liquid_rate + self.gas_rate

    def pulse(self, interval: float = inf) -> Pulse:
        """The pig that follows another after `interval`. Its slug is at most what flowed in between them."""
        if self.transit == inf or not self.own_liquid_rate > 0.0:
            return Pulse()
        own_rate = self.own_liquid_rate + self.gas_rate
        full = self.excess / self.gas_rate if self.gas_rate > 0.0 else 0.0
        duration = min(full, self.own_liquid_rate * interval / own_rate)
        # The steady flow ahead of the slug counts only against a drain that is slower than it.
        ahead = min(self.transit - duration, interval - duration * own_rate / self.own_liquid_rate)
        return Pulse(((self.liquid_rate, max(ahead, 0.0)), (self.slug_rate, duration)))


class Ramp(NamedTuple):
    """Cunliffe (1978): each line sheds its excess liquid over one residence time at the new rate."""

    lines: tuple[tuple[float, float], ...]  # the excess and the residence time of each
    liquid_rate: float

    @property
    def excess(self) -> float:
        return sum(excess for excess, _ in self.lines)

    @property
    def residence_time(self) -> float:
        """That of the line with the most excess."""
        return max(self.lines, default=(0.0, 0.0))[1]

    def pulse(self, ramp_time: float = 0.0) -> Pulse:
        """A ramp that is slower than the residence time spreads the excess over its own length."""
        lines = [(excess, max(time, ramp_time)) for excess, time in self.lines]
        ends = sorted({0.0, *(time for _, time in lines)})
        spells = tuple(
            (self.liquid_rate + sum(excess / time for excess, time in lines if time >= end), end - start)
            for start, end in pairwise(ends)
        )
        return Pulse(spells, sum(excess for excess, time in lines if time == 0.0))


def _at_rate(volume: float, rate: float) -> Pulse:
    return Pulse(((rate, volume / rate),)) if rate > 0.0 else Pulse()


def hydrodynamic_pulses(view: Upstream, node: int, spec: Slugs) -> list[Pulse]:
    """The 1-in-1000 slug of each flowline and riser upstream, arriving at the speed of the mixture."""
    links, found = slug_figures(view, spec)
    counted = np.isin(links, view.link_of_cell[view.feeding(node) & (view.kind != "well")])
    if not counted.any():
        counted = np.isin(links, view.mesh.branches["link"][view.entering[node]])
    stream = view.arriving(node)
    slugs = zip(
        found["hydrodynamic_volume_1000"][counted], found["hydrodynamic_holdup"][counted], strict=True
    )
    return [
        _at_rate(volume, max(holdup * (stream.gas + stream.liquid), stream.liquid))
        for volume, holdup in slugs
    ]


def terrain_pulses(view: Upstream, node: int) -> list[Pulse]:
    """The slug of each flagged riser, and of each low point at high risk.

    Pots's severe slug is the riser's volume over the Boe number. The gas pushes it out at the rate of the
    whole stream, until the last riser-full leaves at once.
    """
    feeding, arriving, found = view.feeding(node), view.arriving(node), []
    liquid = view.gathered(view.volume * view.holdup)
    for link in riser_links(view.mesh):
        riser = riser_at(view, link)
        if feeding[riser.climb].any() and (result := screen(view, riser)).flagged:
            tail = min(riser.volume * (1.0 / result.boe - 1.0), liquid[riser.branches[0]])
            found.append(
                _at_rate(tail, result.stream.gas + result.stream.liquid)._replace(at_once=riser.volume)
            )
    for dip in dips(view):
        if dip.risk == "high" and feeding[dip.hill[0]]:
            found.append(_at_rate(dip.liquid, arriving.gas + arriving.liquid))
    return found


def cunliffe(before: Upstream, after: Upstream, node: int) -> Ramp:
    """The ramp from one steady state to another, for the lines that feed a node."""
    first, last = (view.by_branch(view.volume * view.holdup) for view in (before, after))
    feeding, rate = after.feeding_branches(node), after.arriving(node).liquid
    excess, inventory = float((first - last)[feeding].sum()), float(last[feeding].sum())
    ends = _joining(after, node)
    shed, kept = ((after.gathered_branches(each) + each)[ends] for each in (first - last, last))
    flows = np.array([after.passing(branch, "outlet").liquid for branch in ends])
    if len(ends) < 2 or kept.sum() < (1.0 - HEADER_SHARE) * inventory or not rate * flows.sum() > 0.0:
        return Ramp(((max(excess, 0.0), inventory / rate if rate > 0.0 else 0.0),), rate)
    # Each line takes its share of what lies between the header and the catcher.
    shares = flows / flows.sum()
    shed, kept = shed + shares * (excess - shed.sum()), kept + shares * (inventory - kept.sum())
    lines = zip(shed.tolist(), kept.tolist(), (shares * rate).tolist(), strict=True)
    return Ramp(tuple((max(lost, 0.0), left / flow) for lost, left, flow in lines if flow > 0.0), rate)


def _joining(view: Upstream, node: int) -> list[int]:
    """The branches that meet at a node, or at the nearest place upstream of it where any do."""
    branches, passed = view.entering[node], {node}
    while len(branches) == 1 and (node := view.source[branches[0]]) not in passed:
        if view.mesh.nodes[node].kind == "separator":
            break
        branches = view.entering[node]
        passed.add(node)
    return branches


def pig_sweep(view: Upstream, node: int, pig: Pig, *, eaton: bool = False) -> Sweep:
    """A pig at speed v overtakes the holdup H less what outruns it: E = sum of (H - vsl / v) dV.

    It moves with the mixture, less the flow through its bypass, which is gas as the line behind it is dry.
    Eaton's holdup is for level pipe, and is used in the flowlines only.
    """
    mesh, flow = view.mesh, view.flow
    links = [mesh.links[mesh.link_index(name)] for name in pig.route]
    cells = np.concatenate([np.arange(link.cells.start, link.cells.stop) for link in links])
    holdup, volume, flux = view.holdup[cells], view.volume[cells], (flow.vsl + flow.vsg)[cells]
    if eaton and (level := (view.kind[cells] == "flowline") & (flux > 0.0)).any():
        holdup[level] = evaluate(
            method_address("dukler_eaton"), branch_flow(view.steady, cells[level])
        ).holdup
    inventory, arriving = float(volume @ holdup), view.arriving(node)
    slip = BYPASS_DISCHARGE * pig.bypass * np.sqrt(2.0 * pig.friction / flow.rho_g[cells])
    speed = flux - slip
    last = [branch for branch in links[-1].branches if view.target[branch] == mesh.node_index(pig.to)]
    if not (last and len(cells) and (speed > 0.0).all()):
        return Sweep(inventory, 0.0, inf, 0.0, 0.0, arriving.liquid)
    excess = max(float(volume @ (holdup - flow.vsl[cells] / speed)), 0.0)
    transit = float((mesh.cells["length"][cells] / speed).sum())
    stream = view.passing(last[0], "outlet")
    # Gas expands from the end of the pig's route to the catcher, and speeds the slug as it does.
    gas = stream.gas * (1.0 if view.target[last[0]] == node else stream.rho_g / arriving.rho_g)
    pipe = [link for link in links if link.cells.stop > link.cells.start][-1].cells
    outlet = pipe.stop - 1 if view.steady.forward[mesh.cells["branch"][pipe.start]] else pipe.start
    if flow.vsg[outlet] > 0.0:
        gas *= max(1.0 - float(slip[cells == outlet][0] / flow.vsg[outlet]), 0.0)
    own = min(stream.liquid, arriving.liquid)
    return Sweep(inventory, excess, transit, min(gas, arriving.gas), own, arriving.liquid)
