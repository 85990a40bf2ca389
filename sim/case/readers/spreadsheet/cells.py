"""The cells of a CSV, TSV or xlsx file, and the numbers in them."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from sim.case import limits
from sim.case.readers.text import decode, read_bytes, shown
from sim.errors import CaseError

Cell = str | float

_GROUPED = r"[1-9][0-9]{0,2}(?:[%s][0-9]{3})+"
_PATTERN = r"[-+]?(?:(?:[0-9]+|{grouped})(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?"
# What a number looks like with each decimal mark. The other mark, a space or an apostrophe groups thousands.
NUMBER = {
    "point": re.compile(_PATTERN.format(grouped=_GROUPED % ", '", mark=".")),
    "comma": re.compile(_PATTERN.format(grouped=_GROUPED % ". '", mark=",")),
}
_TO_PLAIN = {"point": str.maketrans("", "", ", '"), "comma": str.maketrans(",", ".", ". '")}
_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u200b": None, "\ufeff": None}
    | dict.fromkeys("\u00a0\u2009\u202f", " ")
)
# A comma comes last: it is also a decimal mark, so it seems to split the rows of any European file.
_DELIMITERS = ("\t", ";", "|", " ", ",")
_SAMPLE_LINES = 300


class Row(NamedTuple):
    line: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


class Sheet(NamedTuple):
    """The rows that are not empty. A workbook's sheet has a `name`, and a text file a `delimiter`."""

    name: str
    rows: list[Row]
    delimiter: str = ""


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or any(pattern.fullmatch(cell) for pattern in NUMBER.values())


def number(cell: Cell, decimal: str) -> float | None:
    if isinstance(cell, float):
        return cell
    return float(cell.translate(_TO_PLAIN[decimal])) if NUMBER[decimal].fullmatch(cell) else None


def decimal_mark(rows: Iterable[Row], delimiter: str, name: str) -> str:
    """The decimal mark of the file `name`, from the first number that can be read only one way."""
    doubtful = None
    for row in rows:
        for cell in row.cells:
            if isinstance(cell, str) and ("," in cell or "." in cell):
                fits = [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(cell)]
                if len(fits) == 1:
                    return fits[0]
                if fits and not doubtful and ("," in cell or delimiter != ","):
                    doubtful = f"{name}:{row.line}: {cell!r}"
    if doubtful:
        raise CaseError(
            f"{doubtful} could have a decimal mark or a thousands separator; "
            "add decimal: point or decimal: comma"
        )
    return "point"


def read_sheets(path: Path) -> list[Sheet]:
    name = shown(path)
    content = read_bytes(path, limits.TABLE_FILE_BYTES)
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content, name)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise CaseError(f"{name}: this is an old .xls or a protected workbook; save it as xlsx or CSV")
    lines = decode(content, name).translate(_TYPOGRAPHY).split("\n")
    try:
        delimiter = _delimiter(lines[:_SAMPLE_LINES])
        return [Sheet("", _rows(_split(lines, delimiter), name), delimiter)]
    except csv.Error as error:
        raise CaseError(f"{name}: cannot be read as a table ({error}); look for an unclosed quote") from None


def _split(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == " ":
        for line, text in enumerate(lines, 1):
            # A unit in brackets belongs to the word before it.
            words = re.findall(
                r'"[^"]*"|[(\[][^)\]]*[)\]]|[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])?', text.lstrip("#")
            )
            yield line, [text] if re.match(r"#+\s*\d", text) else [word.strip('"') for word in words]
        return
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in reader:
        # An unclosed quote swallows the rows after it, which would shorten the table unseen.
        if reader.line_num > line and any(
            _holds_numbers(text, delimiter) for text in lines[line : reader.line_num]
        ):
            raise csv.Error(f"the cell that starts on line {line} runs over rows of numbers")
        yield line, cells
        line = reader.line_num + 1


def _holds_numbers(text: str, delimiter: str) -> bool:
    cells = text.split() if delimiter == " " else text.split(delimiter)
    if delimiter == " " and any(cell.startswith(",") or cell.endswith(",") for cell in cells):
        return False
    return sum(is_number(cell.strip(" \t\"'")) for cell in cells) >= 2


def _delimiter(lines: list[str]) -> str:
    counts = {delimiter: sum(_holds_numbers(line, delimiter) for line in lines) for delimiter in _DELIMITERS}
    if most := max(counts.values()):
        likely = [delimiter for delimiter, count in counts.items() if count > most / 2]
        # Spaces that group thousands in a comma-separated file also seem to split it.
        if (
            likely[0] == " "
            and "," in likely
            and any(re.search(r"[^\W\d][)\]]?, ?[^\W\d]", line) for line in lines)
        ):
            return ","
        return likely[0]
    # A column of dates leaves one number in a row.
    return next((mark for mark in "\t;|," if sum(mark in line for line in lines) > 2), ",")


def _rows(numbered: Iterable[tuple[int, Iterable[Any]]], name: str) -> list[Row]:
    rows = []
    for line, values in numbered:
        cells = [_cell(value) for value in values]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
        if len(rows) > limits.TABLE_ROWS or len(cells) > limits.TABLE_COLUMNS:
            raise CaseError(
                f"{name}:{line}: over {limits.TABLE_ROWS:,} rows or {limits.TABLE_COLUMNS} columns"
            )
    return rows


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    return "" if value is None else str(value).strip()


def _workbook(content: bytes, name: str) -> list[Sheet]:
    import openpyxl

    try:
        if (
            sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > limits.WORKBOOK_BYTES
        ):
            raise CaseError(f"{name}: the workbook unpacks to over {limits.WORKBOOK_BYTES / 1e6:g} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of the styles and extensions that it drops
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [Sheet(sheet.title, _rows(_sheet_values(sheet), name)) for sheet in book.worksheets]
    except CaseError:
        raise
    except Exception as error:  # a damaged workbook fails in zip, XML or openpyxl code, each in its own way
        raise CaseError(f"{name}: cannot be read as an xlsx workbook ({error})") from None


def _sheet_values(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
    # Some programs record too small an extent, which would cut the table short.
    sheet.reset_dimensions()
    for line, row in enumerate(sheet.iter_rows(), 1):
        if line > 2 * limits.TABLE_ROWS:
            raise ValueError("it has too many rows")
        yield line, [_as_shown(cell) for cell in row]


def _as_shown(cell: Any) -> Any:
    """A cell formatted as a percentage holds a hundredth of what its reader sees."""
    if isinstance(cell.value, int | float) and "%" in (cell.number_format or ""):
        return f"{cell.value * 100:.12g}%"
    return cell.value.translate(_TYPOGRAPHY) if isinstance(cell.value, str) else cell.value
