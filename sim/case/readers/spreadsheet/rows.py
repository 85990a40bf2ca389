"""Profiles, surveys and time series from files, as the rows that could stand in their place."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from sim.case import geometry
from sim.case.problems import printable
from sim.case.readers.spreadsheet.columns import Table, agree
from sim.case.readers.spreadsheet.headers import Wanted
from sim.case.readers.spreadsheet.thinning import thin, total_climb
from sim.case.schema.events import OPENING, SeriesFile
from sim.case.schema.pipes import ProfileFile, SurveyFile
from sim.case.schema.quantities import Angle, Duration, Length, measure_of
from sim.case.schema.table_file import TableFile
from sim.diagnostics.record import Diagnostic
from sim.errors import CaseError
from sim.units import convert as units

_LENGTH, _ANGLE = measure_of(Length), measure_of(Angle)
_NOT_A_BOUND = r"^(?!.*\b(min|max|minimum|maximum|change|delta|diff|burial|cover|error)\b).*"
_ALONG = r"\b(md|measured|along|length|arc)\b"
# For each key: patterns for the words of its header, the surest first.
_HEADERS = {
    "distance": (r"\b(horizontal|kp|chainage)\b", rf"^(?!.*{_ALONG}).*\b(distance|dist|station)\b", r"^x\b"),
    "length": (rf"^(?!.*\b(horizontal|segment|section)\b).*{_ALONG}",),
    "elevation": (_NOT_A_BOUND + r"\b(elevation|elev|height|altitude)\b", r"^[yz]\b"),
    "depth": (_NOT_A_BOUND + r"(?<!measured )\b(depth|wd)\b",),
    "md": (r"\b(md|mdrkb|mdepth|ahd|meas(ured)? ?depth)\b", r"^(depth|dept)\b(?!.*\b(tvd|vertical)\b)"),
    "inclination": (r"\b(inc|incl|inclin|inclination)\b", r"^(dev|devi|deviation|drift|angle|hole angle)\b"),
    "azimuth": (r"\b(az|azi|azim|azm|azimuth|hazi)\b", r"^(direction|bearing)\b"),
    "tvd": (r"^(?!.*\b(ss|subsea|msl)\b).*\b(tvd|tvdrkb|vertical depth)\b",),
    "time": (r"\b(time|timestamp|elapsed)\b", r"^(t|date|datetime|hours?|minutes?|seconds?|days?)\b"),
}
# A series takes a column headed by one of these only for a key of that name.
_NOT_VALUES = ("oil", "gas", "water", "liquid", "comments?", "notes?", "remarks?", "index")
_TVD_AGREEMENT = 0.005
_CLIMB_LOST = 0.01
_NEARLY_VERTICAL = np.radians(5)


class Points(NamedTuple):
    """Two columns in SI, and what the user should know of how they were read."""

    first: np.ndarray
    second: np.ndarray
    warnings: tuple[str, ...] = ()


def read_profile(source: ProfileFile) -> Points:
    """Horizontal distance and elevation."""
    along = _named_or_all(_wanted(source, "distance", 0), _wanted(source, "length", 0))
    heights = _named_or_all(_wanted(source, "elevation", 1), _wanted(source, "depth", 1))
    table = Table(source, along, heights)
    across = next(wanted for wanted in along if table.columns(wanted))
    heights = [wanted for wanted in heights if table.columns(wanted)]
    position, elevation = table.read(across), _elevation(table, heights)
    _check_unit_is_used(table, across, heights[0])
    with _faults_of(table):
        if across.key == "length":
            elevation = geometry.no_steeper_than_vertical(position, elevation)
        else:
            geometry.along_pipe(position, elevation)
        if source.stretch:
            position, elevation = geometry.stretch_of(position, elevation, source.stretch)
    length = position if across.key == "length" else geometry.along_pipe(position, elevation)
    kept = thin(length, elevation, source.max_points)
    if across.key == "length" or len(kept) < len(length):
        # Spacing the points by their distance along the pipe keeps its length, and so its volume.
        runs = np.sqrt(np.maximum(np.diff(length[kept]) ** 2 - np.diff(elevation[kept]) ** 2, 0))
        position = np.append(0.0, np.cumsum(runs))
    before, after = total_climb(elevation), total_climb(elevation[kept])
    lost = (
        f"thinning {table.name} from {len(length)} to {len(kept)} points smooths its smallest dips, and its "
        f"total climb falls from {before:.1f} m to {after:.1f} m; raise max_points if they are real"
    )
    return Points(position, elevation[kept], (lost,) if before - after > _CLIMB_LOST * before else ())


def _elevation(table: Table, heights: list[Wanted]) -> np.ndarray:
    columns = []
    for wanted in heights:
        values = table.read(wanted)
        if wanted.key == "depth" and not wanted.named and values.max() <= 0 and values.min() < 0:
            message = "the depths are negative, but depth is positive down; name the column with elevation"
            raise table.fault(table.header, message)
        columns.append(values if wanted.key == "elevation" else 0.0 - values)
    if not agree(columns[0], columns[-1], any_datum=True):
        raise table.fault(
            table.header, "the elevation and depth columns disagree; name one with elevation or depth"
        )
    return columns[0]


def read_survey(source: SurveyFile) -> Points:
    """Measured and vertical depth, from the surface down."""
    measured, vertical = _wanted(source, "md", 0), _wanted(source, "tvd", 1)
    tilt, heading = (
        Wanted(key, _ANGLE, _HEADERS[key], getattr(source, key), "deg") for key in ("inclination", "azimuth")
    )
    table = Table(source, [measured], [tilt, vertical])
    md = table.read(measured)
    has_tilt, has_heading, has_tvd = (bool(table.columns(wanted)) for wanted in (tilt, heading, vertical))
    _check_unit_is_used(table, measured, vertical if has_tvd else measured)
    # A header that gives the unit once, for measured depth, gives it for the vertical depth as well.
    unit = vertical.unit or table.header_unit(table.columns(measured)[0], measured)
    given = table.read(Wanted("tvd", _LENGTH, vertical.patterns, vertical.named, unit)) if has_tvd else None
    warnings = []
    with _faults_of(table):
        geometry.refuse(md < 0, "a measured depth cannot be negative")
        if given is not None and not source.inclination and (source.tvd or not (has_tilt and has_heading)):
            tvd = geometry.no_steeper_than_vertical(md, given)
            if np.ptp(md) > 0 and tvd.max() <= tvd[0] > tvd[-1]:
                raise ValueError("the vertical depth falls down the table, but depth is positive down")
        else:
            inclination = table.read(tilt)
            azimuth = _azimuth(table, heading, inclination) if has_heading else np.zeros_like(md)
            tvd = geometry.minimum_curvature(md, inclination, azimuth)
            if given is not None and np.ptp(tvd - given) > _TVD_AGREEMENT * np.ptp(md):
                message = f"the inclinations and the TVD column differ by {np.ptp(tvd - given):.1f} m"
                if not source.inclination:
                    raise ValueError(
                        f"{message}; check the units, or name the column to use with inclination or tvd"
                    )
            if given is not None:
                tvd += given[0]
            elif md[0] > 0:
                tvd += md[0] * np.sinc(inclination[0] / np.pi)
                if inclination[0] > _NEARLY_VERTICAL and not (
                    source.stretch and min(source.stretch) >= md[0]
                ):
                    warnings.append(
                        Diagnostic("survey_starts_inclined", file=printable(table.name), depth=md[0])
                    )
        if md[0] > 0:
            if not (source.stretch and min(source.stretch) >= md[0]) and not 0 <= tvd[0] <= md[0] + 0.05:
                raise geometry.BadPoint(
                    0, "the two depths have different datums; take a stretch from this row down"
                )
            md, tvd = np.append(0.0, md), np.append(0.0, tvd)
        if source.stretch:
            md, tvd = geometry.stretch_of(md, tvd, (min(source.stretch), max(source.stretch)))
    return Points(md, tvd, tuple(warnings))


def _azimuth(table: Table, heading: Wanted, inclination: np.ndarray) -> np.ndarray:
    """A vertical hole has no direction, so its azimuth may be blank."""
    blank = np.array([row.cell(table.columns(heading)[0]) == "" for row in table.rows])
    geometry.refuse(blank & (inclination > 0), "the azimuth is empty; fill it in or remove the row")
    return table.read(heading, blank=0.0)


def read_series(source: SeriesFile, key: str, measure: units.Measure) -> Points:
    """Times, and the values of the case's key `key`."""
    time_unit, value_unit = source.unit or (None, None)
    time = Wanted("time", measure_of(Duration), _HEADERS["time"], source.time, time_unit)
    name = key.rpartition(".")[2].replace("_", " ?")
    others = [word for word in _NOT_VALUES if word not in key]
    any_other = rf"^(?!.*(?:{'|'.join(_HEADERS['time'])}|\b({'|'.join(others)})\b))."
    value = Wanted("value", measure, (rf"\b{name}\b", r"^value\b", any_other), source.value, value_unit)
    table = Table(source, [time], [value])
    times, values = table.read(time), table.read(value)
    _check_unit_is_used(table, time, value)
    with _faults_of(table):
        geometry.refuse(times < 0, "a time cannot be negative; times count from the event's at")
        geometry.refuse(np.diff(times) <= 0, "the time must be later than in the row before", 1)
        geometry.refuse(values <= 0 if measure.level else values < 0, f"the {measure.name} is too low")
        if measure == OPENING:
            geometry.refuse(values > 1, "an opening is from 0 to 1, unless the header says (%)")
    return Points(times, values)


def _wanted(source: TableFile, key: str, axis: int) -> Wanted:
    return Wanted(
        key, _LENGTH, _HEADERS[key], getattr(source, key), source.unit[axis] if source.unit else None
    )


def _named_or_all(*alternatives: Wanted) -> list[Wanted]:
    return [wanted for wanted in alternatives if wanted.named] or list(alternatives)


def _check_unit_is_used(table: Table, *columns: Wanted) -> None:
    """A header's unit comes first, so a `unit` that only contradicts the headers is a mistake."""
    stated = [table.header_unit(table.columns(wanted)[0], wanted) for wanted in columns]
    one_for_both = len({wanted.unit for wanted in columns}) == 1
    if one_for_both and not all(stated):
        return
    for wanted, unit in zip(columns, stated, strict=True):
        with _faults_of(table):
            if (
                unit
                and wanted.unit
                and units.conversion(unit, wanted.measure) != units.conversion(wanted.unit, wanted.measure)
            ):
                raise ValueError(
                    f"the header gives {wanted.key} in {unit}, but unit says {wanted.unit}; remove one"
                )


@contextmanager
def _faults_of(table: Table) -> Iterator[None]:
    try:
        yield
    except CaseError:
        raise
    except geometry.BadPoint as fault:
        raise table.fault(table.rows[fault.index], str(fault)) from None
    except ValueError as fault:
        raise CaseError(f"{table.name}: {fault}") from None
