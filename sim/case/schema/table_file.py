"""How a case names a table: as rows written in place, as a path, or as a path with reading options."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag, WithJsonSchema

from sim.case.schema.quantities import Name, Spec


def as_pair(value: Any) -> Any:
    """One value stands for both of a pair."""
    return value if isinstance(value, list | tuple) or value is None else [value, value]


class TableFile(Spec):
    """A CSV, TSV or xlsx file. `unit` serves the columns whose header gives none."""

    file: Path
    unit: Annotated[
        tuple[str, str] | None,
        BeforeValidator(as_pair),
        WithJsonSchema({"type": ["string", "array"], "items": {"type": "string"}}),
    ] = None
    sheet: Name | None = None
    decimal: Literal["point", "comma"] | None = None


def _form(value: Any) -> str | None:
    return (
        "<rows>" if isinstance(value, list | tuple) else "<file>" if isinstance(value, str | dict) else None
    )


def _with_file_key(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


def rows_or_file(row: Any, file: Any) -> Any:
    """The type of a key that takes a list of `row`, a path, or the mapping `file`."""
    return Annotated[
        Annotated[tuple[row, ...], Field(min_length=2), Tag("<rows>")]
        | Annotated[file, BeforeValidator(_with_file_key, json_schema_input_type=str | file), Tag("<file>")],
        Discriminator(
            _form, custom_error_type="table", custom_error_message="expected a list of rows, or a file's path"
        ),
    ]
