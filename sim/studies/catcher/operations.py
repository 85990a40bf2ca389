"""The ramp-ups and the pigs that a catcher is designed for: the transient's own, and usual ones."""

from collections.abc import Iterator
from typing import NamedTuple

from sim.case.schema.events import Pig, PigEvent, SetEvent
from sim.network.load import Case
from sim.network.mesh.build import Mesh
from sim.studies.catcher.rates import OperatingPoint, Rates
from sim.studies.operating import held
from sim.studies.upstream import Upstream

LINES = ("flowline", "riser")


class RampUp(NamedTuple):
    before: OperatingPoint
    after: OperatingPoint
    duration: float

    def start(self, over: float) -> tuple[Mesh, tuple[SetEvent, ...]]:
        """The mesh to start a transient from, and the events that make the ramp over this time."""
        old, new, steady = self.before.settings, self.after.settings, self.after.view.steady
        if old is not None and new is not None:
            moved = {path: to for path, to in new.items() if to != old[path]}
        else:
            nodes = held(steady.mesh, steady).named_nodes
            moved = {f"nodes.{node.name}.{key}": to for node in nodes for key, to in node.rates.items()}
        events = (SetEvent.model_construct(at=0.0, set=path, to=to, over=over) for path, to in moved.items())
        return self.before.view.mesh, tuple(events)


def own_ramps(rates: Rates) -> dict[float, RampUp | None]:
    """The transient's ramp-ups by their starting times. None where either end has no steady state."""
    found: dict[float, RampUp | None] = {}
    for start, end in rates.ramps():
        before, after = rates.at(start, after=False), rates.at(end, after=True)
        found[start] = RampUp(before, after, end - start) if before and after else None
    return found


def unnamed(pig: Pig) -> Pig:
    """Pigs that differ only in name are one kind of pig."""
    return pig.model_copy(update={"name": ""})


def own_pigs(case: Case, view: Upstream, node: int) -> dict[Pig, float | None]:
    """Each kind of pig that the transient runs upstream of a node, and its interval if it is repeated."""
    upstream = {view.mesh.links[link].name for link in set(view.link_of_cell[view.feeding(node)].tolist())}
    found: dict[Pig, float | None] = {}
    for event in case.scenario.transient.events if case.scenario.transient else ():
        if isinstance(event, PigEvent) and upstream & set(event.pig.route):
            found[unnamed(event.pig)] = event.every or found.get(unnamed(event.pig))
    return found


def usual_pigs(view: Upstream, node: int, pigged: set[str]) -> Iterator[Pig]:
    """Pigs with no bypass, from the end of the wells to a node, through every line not yet `pigged`."""
    mesh, links = view.mesh, view.mesh.branches["link"]
    feeding = view.feeding_branches(node)
    branches = [int(b) for b in feeding.nonzero()[0] if mesh.links[links[b]].kind in LINES]
    covered = set(pigged)
    for branch in sorted(branches, key=lambda branch: -view.steady.streams["rate"][branch]):
        if mesh.links[links[branch]].name in covered:
            continue
        route = [*_way_from_the_wells(view, branch), branch]
        while view.target[route[-1]] != node and (
            onward := [b for b in view.leaving[view.target[route[-1]]] if feeding[b] and b not in route]
        ):
            route.append(view.busiest(onward))
        names = tuple(dict.fromkeys(mesh.links[link].name for link in links[route]))
        covered |= set(names)
        start, end = mesh.nodes[view.source[route[0]]].name, mesh.nodes[view.target[route[-1]]].name
        yield Pig.model_construct(from_=start, to=end, route=names)


def _way_from_the_wells(view: Upstream, branch: int) -> list[int]:
    """The branches, in order, that bring most of the flow to a branch. The first is a line."""
    mesh, links, route = view.mesh, view.mesh.branches["link"], [branch]
    while mesh.nodes[view.source[route[0]]].kind != "separator" and (
        feeders := [
            feeder
            for feeder in view.entering[view.source[route[0]]]
            if mesh.links[links[feeder]].kind != "well"
            and mesh.nodes[view.source[feeder]].kind != "gas_lift"
            and feeder not in route
        ]
    ):
        route.insert(0, view.busiest(feeders))
    while mesh.links[links[route[0]]].kind not in LINES:
        del route[0]
    return route[:-1]
