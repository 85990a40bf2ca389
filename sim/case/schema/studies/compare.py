"""The schema of a comparison of flow methods."""

from collections.abc import Iterator
from typing import Annotated, Any, get_args

from pydantic import AfterValidator

from sim.case.problems import suggestion
from sim.case.schema.pipes import Method, Pipe
from sim.case.schema.quantities import Name, Spec


def _each_once(names: tuple[str, ...]) -> tuple[str, ...]:
    if not names:
        raise ValueError("list at least one, or leave the key out to take them all")
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"{repeated[0]} is listed twice")
    return names


class Compare(Spec):
    """The steady state with each of `methods` in `links`, which by default are all the pipes."""

    methods: Annotated[tuple[Method, ...], AfterValidator(_each_once)] = get_args(Method)
    links: Annotated[tuple[Name, ...], AfterValidator(_each_once)] | None = None

    def problems(self, graph: Any) -> Iterator[tuple[str, str]]:
        specs = {name: spec for _, _, name, spec in graph.edges(keys=True, data="spec")}
        for name in self.links or ():
            if name not in specs:
                yield "links", f"there is no link {name!r}{suggestion(name, specs)}"
            elif not isinstance(specs[name], Pipe):
                yield "links", f"{name} is not a pipe, so it has no method; leave it out"
