"""The JSON Schema of a case file, for editors. `sim.load` checks much that a schema cannot."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from sim.case.schema.scenario import Scenario


class _AsWritten(GenerateJsonSchema):
    """Leaves out defaults and titles: the models hold SI floats, which a file may not."""

    def default_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def tagged_union_schema(self, schema: Any) -> Any:
        # Some choices overlap as written, and `discriminator` is OpenAPI's word.
        return {"anyOf": super().tagged_union_schema(schema)["oneOf"]}


def json_schema() -> dict[str, Any]:
    schema = Scenario.model_json_schema(schema_generator=_AsWritten)
    del schema["required"]
    schema["properties"] |= {
        "network": {
            "description": "A network file, or the network itself",
            "anyOf": [{"type": "string"}, {"$ref": "#"}],
        },
        "set": {"description": "Values to override, by dotted path", "type": "object"},
    }
    return {
        "$schema": _AsWritten.schema_dialect,
        **schema,
        "title": "Slugline case",
        "anyOf": [{"required": ["network"]}, {"required": ["nodes", "links"]}],
    }
