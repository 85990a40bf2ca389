"""Read the data files."""

import csv
from pathlib import Path

import numpy as np

REPOSITORY = Path(__file__).resolve().parents[2]
OWN_DATA = Path(__file__).parent / "data"
THIRD_PARTY_DATA = REPOSITORY.parent / "shared" / "data"

Columns = dict[str, np.ndarray]


def read(path: Path) -> Columns:
    """A CSV file by column, without the rows marked `suspect`. An empty number is NaN."""
    with path.open(newline="", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if not row.get("suspect")]
    return {name: _column([row[name] for row in rows]) for name in rows[0]}


def _column(texts: list[str]) -> np.ndarray:
    try:
        return np.array([float(text or "nan") for text in texts])
    except ValueError:
        return np.array(texts)


def rows_of(columns: Columns) -> list[dict]:
    """The same table by row, in plain Python values."""
    lists = (values.tolist() for values in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
