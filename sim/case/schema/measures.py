"""The kind of quantity that the schema declares at a path of a case."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from sim.case.schema.quantities import Quantity
from sim.case.schema.scenario import Scenario
from sim.units.kinds import KINDS, OTHER


@lru_cache(maxsize=1024)
def kind_at(path: str) -> str:
    """`other` for a path that the schema does not have, or whose quantity is of no one kind that is known."""
    names = {mark.measure.name.replace(" ", "_") for mark in _marks(Scenario, path.split("."))}
    return names.pop() if len(names) == 1 and names <= KINDS.keys() else OTHER


def is_difference(path: str) -> bool:
    return kind_at(path) in KINDS and KINDS[kind_at(path)].difference


def _marks(annotation: Any, parts: Sequence[str]) -> Iterator[Quantity]:
    origin, inner = get_origin(annotation), get_args(annotation)
    if isinstance(annotation, Quantity):
        yield from [] if parts else [annotation]
    elif origin in (dict, Mapping):
        # A name may hold dots itself.
        for taken in range(1, len(parts) + 1):
            yield from _marks(inner[1], parts[taken:])
    elif origin in (tuple, list):
        for item in inner if parts else ():
            yield from _marks(item, parts[1:])
    elif origin is not None:
        for item in inner:
            yield from _marks(item, parts)
    elif parts and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            if parts[0] == (field.alias or name):
                for item in (field.annotation, *field.metadata):
                    yield from _marks(item, parts[1:])
