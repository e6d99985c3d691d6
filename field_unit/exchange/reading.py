"""A CSV, TXT or Netcad NCN file as points: all of them, or an error that names the line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.columns import Column
from field_unit.exchange.heights import ELLIPSOIDAL_Z, NO_Z, Surface
from field_unit.exchange.numbers import decimal_mark, parse_number
from field_unit.exchange.spreadsheet import unguard
from field_unit.exchange.table import (
    BLANKS,
    Row,
    RowError,
    Table,
    find_table,
    more_cells_than_header,
)
from field_unit.exchange.zone import zone_warnings
from field_unit.files.text import MEGABYTE, read_text
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.local import HIGHEST_GROUND, LOWEST_GROUND
from field_unit.geodesy.projection import Grid, Projection
from field_unit.rules.names import TextKind, clean_name, clean_text
from field_unit.survey.point import (
    DOUBTFUL_ORIGINS,
    DOUBTFUL_VERDICTS,
    ImportRecord,
    Origin,
    Point,
    Verdict,
)

MAX_FILE_BYTES = 30 * MEGABYTE
MAX_POINTS = 200_000
MAX_LINE_LENGTH = 2_000

_HEIGHTS = (Column.HEIGHT, Column.ELLIPSOIDAL, Column.ORTHOMETRIC)
_NUMERIC = (Column.EASTING, Column.NORTHING, *_HEIGHTS)
_NO_VALUE = ("", "-", "–")


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """What the user says about a point file's heights, axes, encoding and system."""

    z: Surface | None = None  # orthometric, unless the file casts doubt on that
    swap: bool = False
    encoding: str | None = None
    local: bool = False  # not in the job's system, so only read and not placed


class PointFile(NamedTuple):
    """The points that were read from a file, with its name and any warnings."""

    name: str
    points: list[Point]
    warnings: list[Message]


class _Record(NamedTuple):
    line: int
    cells: dict[Column, str]
    remarks: list[str]  # in upper case


def read_points(path: Path, crs: JobCrs, options: ReadOptions | None = None) -> PointFile:
    options, name = options or ReadOptions(), path.name.encode(errors="replace").decode()
    text = read_text(path, MAX_FILE_BYTES, options.encoding)
    try:
        _refuse_oversize(text, name)
        table = find_table(text)
        rows = list(islice(table.rows, MAX_POINTS + 1)) if table else []
        if table is None or not rows:
            raise InputError(
                Message("{file} holds no points.", file=name),
                remedy=Remedy("Each row needs a name, Y, X and perhaps Z."),
                code="no_points",
            )
        if len(rows) > MAX_POINTS:
            raise _too_many(name)
        if options.z is None and _is_z_in_doubt(table):
            raise InputError(
                Message(
                    "{file} mentions ellipsoidal heights, but no column is headed so.", file=name
                ),
                remedy=Remedy(
                    cli="Say what its Z holds with --z ellipsoidal or --z orthometric.",
                    page="Choose what its Z holds.",
                ),
                code="height_surface_unclear",
            )
        points = list(_points([_record(row, table) for row in rows], name, crs, options))
    except RowError as error:
        message = Message(
            "{file}, line {line}: {reason} Nothing was imported.",
            file=name,
            line=error.line,
            reason=error.message.cause,
        )
        raise InputError(message, remedy=error.message.remedy, code=error.code) from error
    return PointFile(name, points, _warnings(points, table, crs.projection))


def _is_z_in_doubt(table: Table) -> bool:
    columns = table.layout
    return (
        table.mentions_ellipsoid and Column.HEIGHT in columns and Column.ELLIPSOIDAL not in columns
    )


def _refuse_oversize(text: str, name: str) -> None:
    if text.count("\n") > 3 * MAX_POINTS:  # even with blank rows between the points
        raise _too_many(name)
    for number, line in enumerate(text.split("\n"), start=1):
        if len(line) > MAX_LINE_LENGTH:
            raise RowError(
                number,
                Message("it has over {most} characters.", most=MAX_LINE_LENGTH),
                remedy=Remedy("Check the file."),
                code="line_too_long",
            )


def _too_many(name: str) -> InputError:
    return InputError(
        Message("{file} has more than {most} points.", file=name, most=MAX_POINTS),
        remedy=Remedy("Split it."),
        code="too_many_points",
    )


def _record(row: Row, table: Table) -> _Record:
    cells, layout = row.cells, table.layout
    values = {
        column: cells[index] if index < len(cells) else "" for column, index in layout.items()
    }
    if _may_be_shifted(values, len(cells), table):
        raise RowError(
            row.line,
            Message("{z} may not be the whole Z.", z=values[Column.HEIGHT]),
            remedy=Remedy("Write Z with a decimal point, or separate the cells with semicolons."),
            code="shifted_cell",
        )
    remarks = [values.get(Column.ORIGIN, ""), values.get(Column.VERDICT, "")]
    if table.separator == BLANKS:
        values = {column: _unquoted(cell) for column, cell in values.items()}
        if layout.get(Column.CODE) == max(layout.values()):
            # Netcad follows Z with a number and quoted texts; plain files with the code's words.
            tail = cells[layout[Column.CODE] :]
            quoted = [_unquoted(cell) for cell in tail if cell != _unquoted(cell)]
            values[Column.CODE] = quoted[0] if quoted else " ".join(tail)
            remarks += " ".join(quoted[1:]).split()
    elif table.headings and any(cells[len(table.headings) :]):
        raise more_cells_than_header(row.line)
    return _Record(row.line, values, [remark.upper() for remark in remarks])


def _may_be_shifted(values: dict[Column, str], cell_count: int, table: Table) -> bool:
    """A whole-number Z beside decimals may be a code that moved left, or be cut at its comma."""
    z, code = values.get(Column.HEIGHT, ""), values.get(Column.CODE, "")
    if not z.isdigit() or values[Column.EASTING].isdigit():
        return False
    if table.separator == BLANKS:
        return cell_count < len(table.headings or ())
    return (
        table.separator == "," and code.isdigit() and len(code) in (2, 3, 4) and not table.headings
    )


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _points(
    records: Sequence[_Record], file_name: str, crs: JobCrs, options: ReadOptions
) -> Iterator[Point]:
    mark = decimal_mark(record.cells.get(column, "") for record in records for column in _NUMERIC)
    first_lines: dict[str, int] = {}
    for record in records:
        try:
            name = clean_name(unguard(record.cells[Column.NAME]))
            code = clean_text(unguard(record.cells.get(Column.CODE, "")), TextKind.CODE)
            given = _coordinates(record, mark, crs.projection, options)
            coordinates = given if options.local else crs.complete(given)
        except InputError as error:
            raise RowError(record.line, error.message, code=error.code) from error
        if first_lines.setdefault(name, record.line) != record.line:
            raise RowError(
                record.line,
                Message("{name!r} is also on line {line}.", name=name, line=first_lines[name]),
                remedy=Remedy("Rename one."),
                code="duplicate_name",
            )
        imported = ImportRecord(
            file_name, record.line, given, *_inherited(record.remarks), options.local
        )
        yield Point(name, code, coordinates, imported=imported)


def _coordinates(
    record: _Record, mark: str | None, projection: Projection, options: ReadOptions
) -> Coordinates:
    numbers = {
        column: parse_number(text, mark)
        for column in _NUMERIC
        if (text := record.cells.get(column, "")) not in _NO_VALUE
    }
    if Column.EASTING not in numbers or Column.NORTHING not in numbers:
        raise InputError(
            Message("it lacks Y or X."),
            remedy=Remedy("Complete the row or remove it."),
            code="empty_cell",
        )
    grid = Grid(numbers[Column.EASTING], numbers[Column.NORTHING])
    grid = grid.swapped() if options.swap else grid
    if not options.local and (problem := projection.grid_problem(grid)):
        remedy = Remedy(
            cli="Check the row, the zone and --swap-yx.",
            page="Check the row, the zone and the order of Y and X.",
        )
        raise InputError(problem, remedy=remedy, code="outside_zone")
    for column in _HEIGHTS:
        if not LOWEST_GROUND <= numbers.get(column, 0) <= HIGHEST_GROUND:
            raise InputError(
                Message("a height of {height} is implausible.", height=record.cells[column]),
                remedy=Remedy("Give metres."),
                code="implausible_height",
            )
    if Column.HEIGHT in numbers and NO_Z not in record.remarks:
        is_ellipsoidal = options.z is Surface.ELLIPSOIDAL or ELLIPSOIDAL_Z in record.remarks
        meant = Column.ELLIPSOIDAL if is_ellipsoidal else Column.ORTHOMETRIC
        numbers.setdefault(meant, numbers[Column.HEIGHT])
    return Coordinates(*grid, numbers.get(Column.ELLIPSOIDAL), numbers.get(Column.ORTHOMETRIC))


def _inherited(remarks: Sequence[str]) -> tuple[Origin, Verdict]:
    origins = (o for o in DOUBTFUL_ORIGINS if o.upper() in remarks)
    verdicts = (v for v in DOUBTFUL_VERDICTS if v.upper() in remarks)
    return next(origins, Origin.IMPORTED), next(verdicts, Verdict.UNCHECKED)


def _warnings(points: Sequence[Point], table: Table, projection: Projection) -> list[Message]:
    warnings = []
    headings = enumerate(table.headings or ())
    if unread := [repr(text) for at, text in headings if text and at not in table.layout.values()]:
        warnings.append(Message("These columns were not read: {columns}.", columns=unread))
    return warnings + zone_warnings(points, projection)
