"""Columns of numbers from a table as people save it: with titles, footers, blanks and local number forms.

Whatever could be read in two ways is refused, with the key that settles it.
"""

import datetime
import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from sim.case.problems import listed, suggestion
from sim.case.readers.spreadsheet.cells import Cell, Row, Sheet, decimal_mark, is_number, number, read_sheets
from sim.case.readers.spreadsheet.headers import Wanted, unit_in
from sim.case.readers.text import shown
from sim.case.schema.table_file import TableFile
from sim.errors import CaseError
from sim.units import convert as units

_HEADER_SEARCH = 300  # rows
_ROWS_UNDER_HEADER = 4  # for units and rules, before the numbers start
_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?")
_LOCAL_DATE = re.compile(r"\d{1,2}[/.-]\w{1,3}[/.-]\d{2,4}\b")
_WITH_UNIT = re.compile(r"[-+]?\d[\d.,]* ?[^\W\d]\S{0,9}")
_ERROR_VALUE = re.compile(r"#+|#[A-Z/0]+[!?]?")  # a spreadsheet's, such as #N/A
_TOTAL = re.compile(r"\b(totals?|sum|mean|average|count|min|max|m..imum|rows|records|page)\b", re.I)
_NULL_VALUES = (-999.25, -9999.0, -99999.0, -9999.25)  # what logging software writes for "no reading"
# Two columns of one quantity agree if they differ by less than this share of their range.
_AGREEMENT = 1e-3
_HEIGHTS = ("elevation", "depth")


class Table:
    """The table in a file that has a column of one of `first`, and another of one of `others`."""

    def __init__(self, source: TableFile, first: Sequence[Wanted], others: Sequence[Wanted]) -> None:
        self.source, self.name = source, shown(source.file)
        sheets = read_sheets(source.file)
        if source.sheet is not None:
            names = [sheet.name for sheet in sheets if sheet.name]
            sheets = [sheet for sheet in sheets if sheet.name.lower() == source.sheet.lower()]
            if not sheets:
                raise CaseError(
                    f"{self.name}: there is no sheet {source.sheet!r}{suggestion(source.sheet, names)}"
                )
        found = [(sheet, *header) for sheet in sheets if (header := _find_header(sheet.rows, first, others))]
        if not found:
            raise CaseError(f"{self.name}: {_no_header(sheets, first, others)}")
        if len(found) > 1:
            names = [sheet.name for sheet, *_ in found]
            raise CaseError(
                f"{self.name}: the sheets {listed(names)} all hold such a table; name one with sheet"
            )
        self.sheet, top, start, self.key_column = found[0]
        self.header, self.under_header = self.sheet.rows[top], self.sheet.rows[top + 1 : start]
        self.rows = self._body(self.sheet.rows[start:])

    def fault(self, row: Row, message: str) -> CaseError:
        return CaseError(f"{self.name}:{row.line}: {message}")

    def columns(self, wanted: Wanted) -> list[int]:
        """The columns that fit. If the case names one, it has to be there."""
        found = wanted.columns_in(self.header.cells)
        if wanted.named and not found:
            hint = suggestion(wanted.named, [str(cell) for cell in self.header.cells if cell])
            raise self.fault(self.header, f"there is no column {wanted.named!r}{hint}")
        return found

    def read(self, wanted: Wanted, blank: float | None = None) -> np.ndarray:
        """A column in SI. Several may fit, if they say the same thing."""
        columns = self.columns(wanted)
        first, *rest = [self._values(column, wanted, blank) for column in columns]
        if not all(agree(first, other, any_datum=wanted.key in _HEIGHTS) for other in rest):
            names = listed(repr(self.header.cell(column)) for column in columns)
            raise self.fault(
                self.header, f"{names} could each be the {wanted.key}; name one with {wanted.key}"
            )
        return first

    def header_unit(self, column: int, wanted: Wanted) -> str | None:
        """The unit in the header, or in a row of units under it."""
        labels = [str(self.header.cell(column))]
        labels += [
            f"unit ({str(row.cell(column)).strip('()[]')})" for row in self.under_header if row.cell(column)
        ]
        try:
            return next(filter(None, (unit_in(label, wanted.measure) for label in labels)), None)
        except ValueError as error:
            raise self.fault(self.header, str(error)) from None

    def _body(self, rows: list[Row]) -> list[Row]:
        last = max(index for index, row in enumerate(rows) if _is_value(row.cell(self.key_column)))
        body = []
        for row in rows:
            key = row.cell(self.key_column)
            if _is_value(key):
                body.append(row)
            elif not self._is_remark(row, rows[last]):
                raise self._not_a_number(row, self.key_column)
        width = len(self.header.cells)
        for row in body:
            if any(is_number(cell) for cell in row.cells[width:]):
                message = (
                    "has more numbers than the header has names; does a number hold the column separator?"
                )
                raise self.fault(row, message)
        if len(body) < 2:
            raise self.fault(self.header, "the table needs at least two rows of numbers")
        return body

    def _is_remark(self, row: Row, last: Row) -> bool:
        """Whether a row with no number in the first column can be passed over without losing a point."""
        key, after_table = str(row.cell(self.key_column)), row.line > last.line
        if any(row.cells == other.cells for other in (self.header, *self.under_header)):
            return True
        if re.match(r"[-+.,]?\d", key):
            # A count or a date in the footer, such as "57 rows", is no damaged number.
            return (
                after_table and len(row.cells) == self.key_column + 1 and bool(re.search(r" [^\W\d]{3}", key))
            )
        numbers = sum(map(is_number, row.cells))
        if not numbers or (re.match(r"#|//|!", key) and not _ERROR_VALUE.fullmatch(key)):
            return True
        # A footer may hold a number or two, but not a whole row of them.
        return after_table and (_is_total(row) or numbers < sum(map(is_number, last.cells)) - 1)

    @cached_property
    def _decimal(self) -> str:
        return self.source.decimal or decimal_mark(self.rows, self.sheet.delimiter, self.name)

    def _values(self, column: int, wanted: Wanted, blank: float | None) -> np.ndarray:
        if wanted.key == "time" and _DATE.fullmatch(str(self.rows[0].cell(column))):
            return np.array([self._seconds(row, column) for row in self.rows])
        cells = [row.cell(column) for row in self.rows]
        percent = wanted.measure.example == "%" and all(str(cell).endswith("%") for cell in cells)
        values = []
        for row, cell in zip(self.rows, cells, strict=True):
            value = (
                blank if cell == "" else number(str(cell)[:-1].strip() if percent else cell, self._decimal)
            )
            if value is None or not abs(value) < 1e100 or value in _NULL_VALUES:
                raise self._not_a_number(row, column)
            values.append(value)
        size, zero = (0.01, 0.0) if percent else self._conversion(column, wanted)
        return np.array(values) * size + zero

    def _conversion(self, column: int, wanted: Wanted) -> tuple[float, float]:
        unit = self.header_unit(column, wanted) or wanted.unit
        if unit is None and wanted.measure.example == "%":
            return 1.0, 0.0
        title = repr(self.header.cell(column))
        if unit is None:
            example = wanted.measure.example
            fix = f"put one in the header, or write {{file: ..., unit: {example}}}"
            raise self.fault(
                self.header, f"the column {title} has no clear unit of {wanted.measure.name}; {fix}"
            )
        try:
            return units.conversion(unit, wanted.measure)
        except ValueError as error:
            raise self.fault(self.header, f"the column {title}: {error}") from None

    def _seconds(self, row: Row, column: int) -> float:
        """The time since the first row."""
        try:
            start, now = (datetime.datetime.fromisoformat(str(r.cell(column))) for r in (self.rows[0], row))
            return (now - start).total_seconds()
        except (ValueError, TypeError):
            raise self.fault(
                row, f"{row.cell(column)!r} is not a date and time like the first row's"
            ) from None

    def _not_a_number(self, row: Row, column: int) -> CaseError:
        cell, title = row.cell(column), self.header.cell(column)
        if cell == "":
            return self.fault(row, f"{title!r} is empty; fill it in or remove the row")
        if isinstance(cell, str) and is_number(cell) and number(cell, self._decimal) is None:
            return self.fault(
                row, f"{cell!r} does not use the decimal {self._decimal}, as the rest of the file does"
            )
        return self.fault(
            row, f"{cell!r:.60} under {title!r} is not a usable number; correct it or remove the row"
        )


def agree(first: np.ndarray, second: np.ndarray, *, any_datum: bool) -> bool:
    """Whether two columns say the same thing. Heights do even if they count from different levels."""
    gap = np.ptp(first - second) if any_datum else np.abs(first - second).max()
    return bool(gap <= _AGREEMENT * np.ptp(first))


def _is_value(cell: Cell) -> bool:
    return is_number(cell) or bool(_DATE.fullmatch(str(cell)))


def _is_total(row: Row) -> bool:
    return any(_TOTAL.search(str(cell)) for cell in row.cells)


def _find_header(
    rows: list[Row], first: Sequence[Wanted], others: Sequence[Wanted]
) -> tuple[int, int, int] | None:
    """The places in `rows` of the header and of the first numbers, and the first column."""
    found = None
    for top, row in enumerate(rows[:_HEADER_SEARCH]):
        if found and top >= found[1]:
            break
        keys = [column for wanted in first for column in wanted.columns_in(row.cells)]
        if not keys or not any(set(wanted.columns_in(row.cells)) - {keys[0]} for wanted in others):
            continue
        # The numbers start at the first row with any, so that a damaged first row is reported, not skipped.
        below = range(top + 1, min(top + 2 + _ROWS_UNDER_HEADER, len(rows)))
        start = next((index for index in below if any(map(_is_value, rows[index].cells))), None)
        if start is not None and any(_is_value(rows[index].cell(keys[0])) for index in below):
            # A title that happens to name the columns gives way to a later row that names more of them.
            score = sum(bool(wanted.columns_in(row.cells)) for wanted in (*first, *others))
            if not found or (score >= found[3] and not _only_units(row)):
                found = top, start, keys[0], score
    return found[:3] if found else None


def _only_units(row: Row) -> bool:
    return all(units.is_usual(str(cell).strip("()[]").split(" ")[0]) for cell in row.cells if cell)


def _units_in_cells(rows: list[Row]) -> bool:
    columns = [
        c
        for row in rows
        for c, cell in enumerate(row.cells)
        if _WITH_UNIT.fullmatch(str(cell)) and not is_number(cell)
    ]
    return any(columns.count(column) > max(1, len(rows) / 2) for column in set(columns))


def _no_header(sheets: list[Sheet], first: Sequence[Wanted], others: Sequence[Wanted]) -> str:
    rows = next((sheet.rows[:_HEADER_SEARCH] for sheet in sheets if sheet.rows), [])
    start = next(
        (
            index
            for index, row in enumerate(rows)
            if any(map(_is_value, row.cells[:20])) and len(row.cells) > 1
        ),
        None,
    )
    if _units_in_cells(rows):
        return "the numbers have units beside them; put each unit in its column's header instead"
    if start is None:
        return "there are no rows of numbers in two or more columns"
    if dated := next((row for row in rows[start:] if _LOCAL_DATE.match(str(row.cells[0]))), None):
        return f"the date {dated.cells[0]!r} on line {dated.line} is unclear; write it as in 2024-01-31 14:00"
    needed = (
        f"{' or '.join(w.named or w.key for w in first)}, and {' or '.join(w.named or w.key for w in others)}"
    )
    if start == 0:
        return f"add a header row that names the columns ({needed}) and their units"
    header = max(rows[max(start - 2, 0) : start], key=lambda row: len(row.cells))
    titles = [str(cell) for cell in header.cells if cell]
    for wanted in (*first, *others):
        if wanted.named and not wanted.columns_in(header.cells):
            return f"there is no column {wanted.named!r}{suggestion(wanted.named, titles)}"
    example = f"{{file: ..., {first[0].key}: NAME, {others[0].key}: NAME}}"
    return f"found no numbers for {needed} among {listed(map(repr, titles))}; name them, as in {example}"
