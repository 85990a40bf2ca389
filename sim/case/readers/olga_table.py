"""Reading OLGA .tab fluid tables, in the keyword form and the fixed form."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sim._constants import STANDARD_PRESSURE, STANDARD_TEMPERATURE, ZERO_CELSIUS
from sim.errors import CaseError

# The blocks of the fixed form, in order. With the flag ENTROPY, one more follows for each phase.
THREE_PHASE_COLUMNS = (
    *("ROG", "ROHL", "ROWT", "DROGDP", "DROHLDP", "DROWTDP", "DROGDT", "DROHLDT", "DROWTDT", "RS", "RSW"),
    *("VISG", "VISHL", "VISWT", "CPG", "CPHL", "CPWT", "HG", "HHL", "HWT", "TCG", "TCHL", "TCWT"),
    *("SIGGHL", "SIGGWT", "SIGHLWT"),
)
TWO_PHASE_COLUMNS = [name for name in THREE_PHASE_COLUMNS if "WT" not in name and name != "RSW"]
# The columns that are used, each with its range. Any value outside it but zero is a mistake.
HYDROCARBON_COLUMNS = {
    "ROG": (1.0e-9, 2500.0),
    "ROHL": (10.0, 2500.0),
    "RS": (-1.0e-6, 1.0 + 1.0e-6),
    "VISG": (1.0e-9, 1.0e5),
    "VISHL": (1.0e-9, 1.0e12),
    "HG": (-1.0e8, 1.0e8),
    "HHL": (-1.0e8, 1.0e8),
    "SIGGHL": (-1.0e-6, 1.0),
}
WATER_COLUMNS = {
    "ROWT": (10.0, 2500.0),
    "RSW": (-1.0e-6, 1.0 + 1.0e-6),
    "VISWT": (1.0e-9, 1.0e5),
    "HWT": (-1.0e8, 1.0e8),
    "SIGGWT": (-1.0e-6, 1.0),
}

_HEADER_RANGES = {
    "STDGASDENSITY": (0.01, 20.0),
    "STDOILDENSITY": (100.0, 2500.0),
    "STDWATDENSITY": (100.0, 2500.0),
    "GOR": (0.0, 1.0e100),
    "TOTWATERFRACTION": (0.0, 1.0),
}

# For each header item that is used: its units, the first being the default, as a scale and an offset to SI.
_DENSITY = {"kg/m3": (1.0, 0.0), "g/cm3": (1.0e3, 0.0), "lb/ft3": (16.018463, 0.0)}
_HEADER_UNITS = {
    "STDGASDENSITY": _DENSITY,
    "STDOILDENSITY": _DENSITY,
    "STDWATDENSITY": _DENSITY,
    "GOR": {"sm3/sm3": (1.0, 0.0), "scf/stb": (0.1781076, 0.0)},
    "STDPRESSURE": {
        "pa": (1.0, 0.0),
        "atm": (101325.0, 0.0),
        "bar": (1.0e5, 0.0),
        "bara": (1.0e5, 0.0),
        "psia": (6894.757, 0.0),
    },
    "STDTEMPERATURE": {"c": (1.0, ZERO_CELSIUS), "k": (1.0, 0.0), "f": (1.0 / 1.8, 459.67 / 1.8)},
    "TOTWATERFRACTION": {"-": (1.0, 0.0)},
}
_ITEM = re.compile(r"""\b([A-Za-z]\w{0,40})\s*=\s*(?:\(([^()]*)\)|"([^"]*)"|([^,\s]*))([^,=]*)""")
_POINT = re.compile(r"PVTTABLE\s+POINT\s*=\s*\(([^()]*)\)[\s,]*", re.IGNORECASE)
_NUMBER_LINE = re.compile(r"\s*[-+]?\.?\d")


class PvtTable(NamedTuple):
    """One fluid, in SI. Each column is indexed by pressure and then temperature."""

    label: str
    pressures: np.ndarray
    temperatures: np.ndarray
    columns: dict[str, np.ndarray]
    header: dict[str, float]  # with the gas density and the GOR at the standard conditions of the Sm3


def read_tab(text: str, source: str, label: str | None) -> PvtTable:
    """The fluid with this label, or the only one. Raises CaseError."""
    lines = text.split("\n")
    keyword = any(line.lstrip()[:8].upper() == "PVTTABLE" for line in lines)
    try:
        tables = list(_keyword_tables(lines) if keyword else _fixed_tables(lines))
    except CaseError as fault:
        raise CaseError(f"{source}, {fault}") from None
    if not tables:
        raise CaseError(f"{source} holds no fluid table: expected PVTTABLE lines, or the fixed form")
    chosen = [table for table in tables if label is None or table.label.lower() == label.strip().lower()]
    if len(chosen) != 1:
        labels = ", ".join(repr(table.label[:60]) for table in tables[:20])
        raise CaseError(f"{source} holds the fluids {labels}; name exactly one of them with label")
    return chosen[0]


def _fault(line: int, message: str) -> CaseError:
    return CaseError(f"line {line}: {message}")


def _numbers(words: list[str], line: int) -> list[float]:
    numbers = []
    for word in words:
        try:
            numbers.append(float(word.replace("D", "E")))
        except ValueError:
            numbers.append(math.nan)
        if not math.isfinite(numbers[-1]):
            raise _fault(line, f"expected a number, not {word.strip()!r:.40}")
    return numbers


def _statements(lines: list[str]) -> Iterator[tuple[int, str]]:
    """Lines joined where they are continued, without comments, each with the number of its first line."""
    start = 0
    pieces: list[str] = []
    for number, line in enumerate(lines, 1):
        if content := line.partition("!")[0].strip():
            start = start if pieces else number
            pieces.append(content.removesuffix("\\"))
            if not content.endswith("\\"):
                yield start, " ".join(pieces)
                pieces = []
    if pieces:
        raise _fault(start, "the file ends in the middle of this statement")


def _keyword_tables(lines: list[str]) -> Iterator[PvtTable]:
    fluids: list[tuple[int, dict[str, tuple[str, str]], list[tuple[int, str]]]] = []
    for line, statement in _statements(lines):
        if point := _POINT.fullmatch(statement):
            if not fluids:
                raise _fault(line, "a point comes before any PVTTABLE LABEL")
            fluids[-1][2].append((line, point[1]))
            continue
        items = {
            key.upper(): (listed or quoted or bare, unit.strip())
            for key, listed, quoted, bare, unit in _ITEM.findall(statement)
        }
        if "LABEL" in items:
            fluids.append((line, items, []))
        elif fluids and items and "POINT" not in items:
            fluids[-1][1].update(items)
        else:
            raise _fault(line, "expected PVTTABLE LABEL = name, or PVTTABLE POINT = (values)")
    for line, items, points in fluids:
        yield _keyword_table(line, items, points)


def _keyword_table(line: int, items: dict[str, tuple[str, str]], points: list[tuple[int, str]]) -> PvtTable:
    names = [name.strip(" \t\"'").upper() for name in items.get("COLUMNS", ("", ""))[0].split(",")]
    wet = "ROWT" in names or items.get("PHASE", ("", ""))[0].upper() == "THREE"
    used = [*HYDROCARBON_COLUMNS, *(WATER_COLUMNS if wet else ())]
    if missing := [name for name in ("PT", "TM", *used) if names.count(name) != 1]:
        raise _fault(line, f"COLUMNS must name each of {', '.join(missing)} once")
    rows = np.empty((0, len(names)))
    for number, point in points:
        if point.count(",") + 1 != len(names):
            raise _fault(
                number, f"this point has {point.count(',') + 1} values, but COLUMNS names {len(names)}"
            )
    if points:
        rows = np.array([_numbers(point.split(","), number) for number, point in points])
    pressures, row = np.unique(rows[:, names.index("PT")], return_inverse=True)
    celsius, column = np.unique(rows[:, names.index("TM")], return_inverse=True)
    places = row * celsius.size + column
    declared = [
        (items[key][0].count(",") + 1, axis.size)
        for key, axis in (("PRESSURE", pressures), ("TEMPERATURE", celsius))
        if key in items
    ]
    complete = np.unique(places).size == len(rows) == pressures.size * celsius.size
    if not complete or any(listed != found for listed, found in declared):
        raise _fault(
            line,
            f"this fluid's {len(rows)} points do not give each of its pressures at each temperature once",
        )
    grid = rows[np.argsort(places)].reshape(pressures.size, celsius.size, len(names))
    columns = {name: grid[:, :, names.index(name)] for name in used}
    return _checked(line, items["LABEL"][0].strip("'"), pressures, celsius, columns, _header(line, items))


def _header(line: int, items: dict[str, tuple[str, str]]) -> dict[str, float]:
    header = {}
    for key, units in _HEADER_UNITS.items():
        if key in items:
            text, unit = items[key]
            conversion = units.get(unit.lower() or next(iter(units)))
            if conversion is None:
                raise _fault(line, f"{key} is in {unit!r:.40}; expected one of {', '.join(units)}")
            header[key] = _numbers([text], line)[0] * conversion[0] + conversion[1]
    pressure, temperature = header.get("STDPRESSURE", STANDARD_PRESSURE), header.get("STDTEMPERATURE", 288.71)
    if not (0.9e5 < pressure < 1.1e5 and 270.0 < temperature < 300.0):
        raise _fault(line, "STDPRESSURE and STDTEMPERATURE must be near 1 atm and 15 degC")
    compression = STANDARD_PRESSURE / pressure * temperature / STANDARD_TEMPERATURE
    for key, factor in (("STDGASDENSITY", compression), ("GOR", 1.0 / compression)):
        if key in header:
            header[key] *= factor
    return header


def _fixed_tables(lines: list[str]) -> Iterator[PvtTable]:
    """A fluid starts at a quoted line; each later line of text is the title of a block of numbers."""
    fluids: list[list[tuple[int, str, list[float]]]] = []
    for number, line in enumerate(lines, 1):
        content = line.strip()
        if content[:1] in ("", "!"):
            continue
        if content[0] in "'\"":
            fluids.append([(number, content, [])])
        elif not fluids:
            raise _fault(number, "expected a PVTTABLE statement, or the quoted first line of the fixed form")
        elif _NUMBER_LINE.match(content):
            fluids[-1][-1][2].extend(_numbers(content.replace(",", " ").split(), number))
        else:
            fluids[-1].append((number, content, []))
    return map(_fixed_table, fluids)


def _fixed_table(blocks: list[tuple[int, str, list[float]]]) -> PvtTable:
    line, title, head = blocks[0]
    words = title.replace("'", " ").replace('"', " ").split()
    flags = {word.upper() for word in words} & {"WATER-OPTION", "ENTROPY", "NONEQ"}
    wet = "WATER-OPTION" in flags
    if len(head) < 3 or not all(size.is_integer() and 2 <= size <= 1.0e4 for size in head[:2]):
        raise _fault(line, "expected the numbers of pressures and of temperatures after this line")
    rows, across = int(head[0]), int(head[1])
    axes = head[3 if wet else 2 :]
    # The bubble and dew pressures follow the axes.
    expected = (rows + across if "NONEQ" in flags else 4) + 2 * across
    if len(axes) != expected:
        raise _fault(
            line, f"expected {expected} values of the grid and its phase boundaries, not {len(axes)}"
        )
    if "NONEQ" in flags:
        pressures, celsius = np.array(axes[:rows]), np.array(axes[rows : rows + across])
    else:
        pressures, celsius = axes[2] + axes[0] * np.arange(rows), axes[3] + axes[1] * np.arange(across)

    names = THREE_PHASE_COLUMNS if wet else TWO_PHASE_COLUMNS
    for number, name, values in blocks[1:]:
        if len(values) != rows * across:
            raise _fault(number, f"the block {name!r:.50} has {len(values)} values, not {rows} x {across}")
    count = len(names) + ((3 if wet else 2) if "ENTROPY" in flags else 0)
    if len(blocks) - 1 != count:
        raise _fault(line, f"this fluid has {len(blocks) - 1} blocks of values; its options call for {count}")
    columns = {
        name: np.reshape(block[2], (rows, across))
        for name, block in zip(names, blocks[1:], strict=False)
        if name in HYDROCARBON_COLUMNS | WATER_COLUMNS
    }
    label = " ".join(word for word in words if word.upper() not in flags)
    return _checked(line, label, pressures, celsius, columns, {"TOTWATERFRACTION": head[2]} if wet else {})


def _checked(
    line: int,
    label: str,
    pressures: np.ndarray,
    celsius: np.ndarray,
    columns: dict[str, np.ndarray],
    header: dict[str, float],
) -> PvtTable:
    for name, axis, low, high in (
        ("pressures, in Pa,", pressures, 1.0e-3, 1.0e10),
        ("temperatures, in degC,", celsius, -273.0, 2000.0),
    ):
        if axis.size < 2 or not (np.all(np.diff(axis) > 0) and low <= axis[0] and axis[-1] <= high):
            raise _fault(line, f"this fluid needs two or more {name} rising between {low:g} and {high:g}")
    if pressures[-1] < 1.0e4:
        raise _fault(line, f"this fluid's highest pressure is {pressures[-1]:g} Pa; the table must be in Pa")
    for name, values in columns.items():
        low, high = (HYDROCARBON_COLUMNS | WATER_COLUMNS)[name]
        if wrong := np.argwhere(((values < low) | (values > high)) & (values != 0.0)).tolist():
            row, column = wrong[0]
            where = f"{pressures[row]:g} Pa and {celsius[column]:g} degC"
            raise _fault(line, f"{name} is {values[row, column]:g} at {where}, which is not physical in SI")
    for key, (low, high) in _HEADER_RANGES.items():
        if header.get(key) and not low <= header[key] <= high:
            raise _fault(line, f"{key} is {header[key]:g}, which is not physical")
    return PvtTable(label, pressures, celsius + ZERO_CELSIUS, columns, header)
