"""Checks a document against the schema, and words pydantic's findings for an engineer."""

import re
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ValidationError

from sim.case.document import Document, read_document
from sim.case.problems import Key, Problems, closest, suggestion
from sim.case.schema.scenario import Scenario

_GROUPS = ("nodes", "links")
_EXPECTED = {
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), "keys and values"),
    **dict.fromkeys(("tuple_type", "list_type"), "a list"),
    **dict.fromkeys(("float_type", "float_parsing", "finite_number"), "a plain number, with no unit"),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), "a whole number"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "true or false"),
    "string_type": "text",
    "path_type": "the path of a file",
}
# Words from other simulators that are too far from ours for a spelling match.
_SYNONYMS = {
    "id": "diameter",
    "bore": "diameter",
    "source": "from",
    "start": "from",
    "target": "to",
    "end": "to",
    "height": "rise",
    "elevation": "rise",
    "correlation": "method",
    "pipes": "links",
    "edges": "links",
    "api": "oil_api",
    "u": "u_value",
    "time": "at",
}


def validate(document: Document, problems: Problems) -> tuple[Scenario, set[Key]]:
    """The scenario, less the parts that fail, and the keys of those parts. The rest can then be checked."""
    data = document.data
    broken: set[Key] = set()
    tried: set[Key] = set()
    while True:
        try:
            return Scenario.model_validate(data, context={"folder": document.folder}), broken
        except ValidationError as failure:
            errors = failure.errors(include_url=False)
        for key, message in _explain(errors, data):
            problems.add(key, message)
        failed = {
            error["loc"][: 2 if error["loc"][:1] in [("nodes",), ("links",)] else 1] for error in errors
        }
        if failed <= tried:
            raise problems.error()
        tried |= failed
        # A misspelt part is missing, which the later checks need not say again.
        broken |= failed | {(_meant(key) or "",) for key in failed if _is_unknown(key)}
        data = {name: part for name, part in data.items() if (name,) not in failed}
        for group in _GROUPS:
            data[group] = {
                name: item for name, item in data.get(group, {}).items() if (group, name) not in broken
            }


def validate_key(key: str, value: Any, source: str) -> Any:
    """One top-level key of a case by itself, such as ``fluid``. Raises CaseError."""
    problems = Problems(source)
    document = read_document({key: value, "nodes": {}, "links": {}}, problems)
    scenario, _ = validate(document, problems)
    if value is None:
        problems.add((key,), "has no value")
    problems.raise_if_any()
    return getattr(scenario, key)


def _explain(errors: list[Any], data: dict[str, Any]) -> Iterator[tuple[Key, str]]:
    explained = [(_key_of(error["loc"], data), error) for error in errors]
    meant = {key: _meant(error["loc"]) for key, error in explained if error["type"] == "extra_forbidden"}
    misspelt = {(*key[:-1], word) for key, word in meant.items()}
    inside_failed = {key[:-n] for key, _ in explained for n in (1, 2)}
    for key, error in explained:
        if meant.get(key) and ":" not in str(key[-1]):
            yield key, f"unknown key; did you mean {meant[key]!r}?"
        elif error["type"] == "missing" and (key in misspelt or (len(key) == 1 and ("network",) in misspelt)):
            continue
        # A list whose items failed is not also too short.
        elif not (error["type"] == "too_short" and key in inside_failed):
            yield _message(key, error)


def _message(key: Key, error: Any) -> tuple[Key, str]:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    if kind == "extra_forbidden":
        if given is None and str(key[-1])[:1].isdecimal():
            return key, "unknown key; write numbers with a decimal point, as a comma ends the value"
        if given is None and ":" in str(key[-1]):
            return key, "unknown key; put a space after the colon"
        return key, f"unknown key{suggestion(key[-1], _keys_at(error['loc'][:-1]))}"
    if kind.startswith("missing"):
        return key[:-1], "too few values" if isinstance(key[-1], int) else f"{key[-1]!r} is missing"
    if kind == "union_tag_not_found":
        name = context["discriminator"].strip("'")
        if isinstance(given, dict) and (typed := closest(name, set(given) - set(_keys_at(error["loc"])))):
            return (*key, typed), f"unknown key; did you mean {name!r}?"
        return key, f"{context['discriminator']} is missing{suggestion('', _tags_at(error['loc']))}"
    if kind == "union_tag_invalid":
        name = context["discriminator"].strip("'")
        return (*key, name), _unknown_word(context["tag"], context["expected_tags"])
    if kind == "literal_error":
        return key, _unknown_word(given, context["expected"])
    if given is None:
        return key, "has no value"
    if kind in _EXPECTED:
        return key, f"expected {_EXPECTED[kind]}, not {given!r:.60}"
    if kind in ("too_long", "too_short"):
        bound = (
            f"at most {context['max_length']}" if kind == "too_long" else f"at least {context['min_length']}"
        )
        return key, f"expected {bound} items"
    return key, error["msg"].removeprefix("Value error, ").replace("Input should be", "must be")


def _unknown_word(word: Any, expected: str) -> str:
    choices = re.findall(r"'([^']*)'", expected)
    return f"{word!r:.60} is not known{suggestion(word, choices)}"


def _is_unknown(location: Key) -> bool:
    return len(location) == 1 and location[0] not in Scenario.model_fields


def _meant(location: Key) -> str | None:
    known = _keys_at(location[:-1])
    synonym = _SYNONYMS.get(str(location[-1]).lower())
    return synonym if synonym in known else closest(location[-1], known)


def _key_of(location: Key, data: Any) -> Key:
    """A pydantic location as a key of the document: without the tags of the unions that it passes."""
    key: list[str | int] = []
    tagged = False
    for index, part in enumerate(location):
        if isinstance(data, dict) and not tagged and part in (data.get("type"), data.get("model")):
            tagged = True
        elif (isinstance(data, dict) and part in data) or (
            isinstance(data, list) and isinstance(part, int) and part < len(data)
        ):
            key.append(part)
            data, tagged = data[part], False  # type: ignore[index]
        elif index == len(location) - 1 and isinstance(data, dict | list) and str(part)[:1] not in "<[":
            key.append(part)
    return tuple(key)


def _models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and get_origin(annotation) is None and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]


def _fields(model: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in model.model_fields.items()}


def _tags(model: type[BaseModel]) -> list[str]:
    choices = (_fields(model).get(name) for name in ("type", "model"))
    return [tag for choice in choices if get_origin(choice) is Literal for tag in get_args(choice)]


def _models_at(location: Key) -> list[type[BaseModel]]:
    models: list[type[BaseModel]] = [Scenario]
    for index, part in enumerate(location):
        if index == 1 and location[0] in _GROUPS:
            continue
        if tagged := [model for model in models if part in _tags(model)]:
            models = tagged
        elif found := [_fields(model)[str(part)] for model in models if part in _fields(model)]:
            models = [model for annotation in found for model in _models_in(annotation)]
    return models


def _keys_at(location: Key) -> list[str]:
    keys = [key for model in _models_at(location) for key in _fields(model)]
    return list(dict.fromkeys(keys if location else [*keys, "network", "set"]))


def _tags_at(location: Key) -> list[str]:
    return [tag for model in _models_at(location) for tag in _tags(model)]
