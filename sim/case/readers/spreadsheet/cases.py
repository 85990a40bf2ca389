"""A sweep's table of cases from a file, as the rows that could stand in its place."""

import re
from pathlib import Path
from typing import Any

from sim.case.document import FILE_KEYS
from sim.case.problems import listed
from sim.case.readers.spreadsheet.cells import Cell, Row, Sheet, decimal_mark, number, read_sheets
from sim.case.readers.text import shown
from sim.case.schema.quantities import find_file
from sim.case.schema.studies.sweep import LABEL, CasesFile
from sim.errors import CaseError

_HEADER = re.compile(r"(?P<path>.*?)(?:\s*[(\[]\s*(?P<unit>.*?)\s*[)\]])?", re.S)
_LABELS = (LABEL, "case", "year", "date")
_SUMMARY = re.compile(r"(grand )?totals?:?|sum:?", re.I)
_LOOSE_NUMBER = re.compile(r"([-+]?[\d.,]+) ?([^\d\s.,].*)")


def read_cases(source: CasesFile) -> list[dict[str, Any]]:
    """Rows above the header, which is the first row with a path in it, are passed over."""
    name = shown(source.file)
    sheet, top = _find_table(source, name)
    header = sheet.rows[top]
    columns = [_column(cell) for cell in header.cells]
    paths = [path for path, _ in columns]
    for index, path in enumerate(paths):
        if path != LABEL and "." not in path:
            raise CaseError(
                f"{name}:{header.line}: the header {header.cells[index]!r} is not a path such as "
                f"nodes.SEP.pressure (bara), nor one of {listed(_LABELS)}"
            )
        if path in paths[:index]:
            raise CaseError(f"{name}:{header.line}: two columns give the {path}; keep one")
    body = [row for row in sheet.rows[top + 1 :] if not re.match(r"#( |$)", str(row.cell(0)))]
    if not body:
        raise CaseError(f"{name}:{header.line}: there are no cases under the header")
    values = [
        Row(
            row.line, [_parts(cell)[0] for cell, path in zip(row.cells, paths, strict=False) if path != LABEL]
        )
        for row in body
    ]
    decimal = source.decimal or decimal_mark(values, sheet.delimiter, name)
    cases = []
    for row in body:
        if len(row.cells) != len(columns) or "" in row.cells:
            raise CaseError(f"{name}:{row.line}: give one value under each of the {len(columns)} headers")
        try:
            cases.append(
                {
                    path: _value(cell, path, unit, decimal, source.file.parent)
                    for (path, unit), cell in zip(columns, row.cells, strict=True)
                }
            )
        except ValueError as fault:
            raise CaseError(f"{name}:{row.line}: {fault}") from None
    return cases


def _find_table(source: CasesFile, name: str) -> tuple[Sheet, int]:
    found = []
    for sheet in read_sheets(source.file):
        tops = (top for top, row in enumerate(sheet.rows) if any(map(_is_path, row.cells)))
        asked = source.sheet is None or source.sheet.lower() == sheet.name.lower()
        if asked and (top := next(tops, None)) is not None:
            found.append((sheet, top))
    if len(found) > 1:
        names = listed(sheet.name for sheet, _ in found)
        raise CaseError(f"{name}: the sheets {names} all hold cases; name one with sheet")
    if not found:
        where = f"in a sheet {source.sheet!r} " if source.sheet else ""
        raise CaseError(f"{name}: there is no header {where}with a path, such as nodes.SEP.pressure (bara)")
    return found[0]


def _is_path(cell: Cell) -> bool:
    return bool(re.match(r"[a-z_]+\.[^\s.]", str(cell)))


def _column(header: Cell) -> tuple[str, str]:
    found = _HEADER.fullmatch(str(header))
    assert found is not None
    unit = "" if found["unit"] in (None, "-") else found["unit"]
    return LABEL if found["path"].lower() in _LABELS else found["path"], unit


def _parts(cell: Cell) -> tuple[Cell, str]:
    """A cell's number and its own unit, if it has one."""
    found = isinstance(cell, str) and number(cell, "point") is None and number(cell, "comma") is None
    match = _LOOSE_NUMBER.fullmatch(str(cell)) if found else None
    return (match[1], match[2]) if match else (cell, "")


def _value(cell: Cell, path: str, unit: str, decimal: str, folder: Path) -> Any:
    if path == LABEL:
        if _SUMMARY.fullmatch(str(cell)):
            raise ValueError(f"the row {cell!r} looks like a summary, not a case; remove or rename it")
        return f"{cell:.12g}" if isinstance(cell, float) else cell
    if path.rpartition(".")[2] in FILE_KEYS:
        return str(find_file(str(cell), folder))
    digits, own_unit = _parts(cell)
    amount = number(digits, decimal)
    if amount is None:
        if unit or re.fullmatch(r"[-+]?[\d.,]+", str(digits)):
            raise ValueError(f"{cell!r} under {path} is not a number with a decimal {decimal}")
        return {"true": True, "false": False}.get(str(cell).lower(), cell)
    return f"{amount:.15g} {own_unit or unit}" if own_unit or unit else amount
