"""A table's rows as points: all of them, or a refusal that names the line."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange import receiver_columns
from field_unit.exchange.angles import Angle, joined_angles, parse_angle
from field_unit.exchange.columns import (
    CHOOSE_COLUMNS,
    DEGREES,
    GRID,
    HEIGHTS,
    Column,
    Layout,
    chosen_layouts,
    read_header,
    unit_in,
)
from field_unit.exchange.contents import Contents, FilePoint, ReadOptions, Sample, Witness
from field_unit.exchange.file_heights import without_repeated_heights
from field_unit.exchange.layouts import guessed_layouts, is_in_degrees, numbering_warnings
from field_unit.exchange.listing import some
from field_unit.exchange.marks import is_only_marks
from field_unit.exchange.numbers import decimal_mark, parse_number
from field_unit.exchange.rings import with_rings
from field_unit.exchange.shifted_cells import refuse_shifted
from field_unit.exchange.spreadsheet import unguard
from field_unit.exchange.system_words import named_in
from field_unit.exchange.table import BLANKS, Row, RowError, Table, more_cells_than_header
from field_unit.exchange.table_words import TableWords

MAX_POINTS = 200_000

_NO_VALUE = ("", "-", "–")
_SAMPLE_ROWS, _SHOWN_ROWS, _SHOWN_COLUMNS, _NAMED_LINES = 100, 5, 60, 10
_LARGE = re.compile(r"[0-9]{4}[.,]|[0-9]{3}[.,][0-9]{3}[.,]")
_MADE_A_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}( .*)?")


class _Record(NamedTuple):
    row: Row
    cells: dict[Column, str]
    remarks: list[str]  # in upper case


def too_many_points(file: str) -> InputError:
    return InputError(
        Message("{file} has more than {most} points.", file=file, most=MAX_POINTS),
        remedy=Remedy("Split it."),
        code="too_many_points",
    )


def table_contents(
    table: Table | None, file: str, options: ReadOptions, elsewhere: Sequence[str] = ()
) -> Contents:
    """A refusal comes back with the table's first rows, so that the user can choose its columns."""
    if table is None:
        return Contents(is_list=True)
    if len(table.rows) > MAX_POINTS:
        raise too_many_points(file)
    reader = _Reader(table, file, options)
    try:
        contents = reader.read(elsewhere)
    except InputError as error:
        contents = Contents(is_list=True, refusal=error)
    if len(contents.points) > MAX_POINTS:
        raise too_many_points(file)
    contents.sample = reader.sample()
    return contents


class _Reader:
    def __init__(self, table: Table, file: str, options: ReadOptions) -> None:
        self._table, self._file, self._options = table, file, options
        self._rows, self._headings = table.rows, table.headings or []
        self._layouts: list[Layout] = []
        self._contents = Contents(is_list=True)
        self._mark: str | None = ""
        self._scales: dict[Column, float] = {}

    def sample(self) -> Sample:
        rows = [row.cells[:_SHOWN_COLUMNS] for row in self._rows[:_SHOWN_ROWS]]
        width = min(max(map(len, [self._headings, *rows])), _SHOWN_COLUMNS)
        found: dict[int, Column | None] = dict(enumerate(self._options.columns or ()))
        layouts = self._layouts
        if not (layouts or found):  # something for the user to start from
            with suppress(InputError):
                layouts = guessed_layouts([cells[:4] for cells in rows], None)
        found |= {at: column for layout in layouts for column, at in layout.items()}
        headings, *rows = ([*each, *[""] * width][:width] for each in (self._headings, *rows))
        return Sample(headings, rows, [found.get(at) for at in range(width)])

    def read(self, elsewhere: Sequence[str]) -> Contents:
        contents = self._contents
        self._join_angles()
        self._find_layouts()
        records = [each for row in self._rows for each in self._records(row)]
        self._find_coordinates(records)
        self._find_units()
        if len(self._layouts) == 1:
            is_guessed = not (self._headings or self._options.columns)
            given = [each[:2] for each in records]
            refuse_shifted(given, self._table, self._layouts[0], is_guessed=is_guessed)
        lengths = (*HEIGHTS, *(() if contents.is_geographic else GRID))
        lengths = tuple(column for column in lengths if column in self._layouts[0])
        self._mark = decimal_mark(each.cells.get(c, "") for each in records for c in lengths)
        points = without_repeated_heights(list(map(self._point, records)), contents.warnings)
        points = receiver_columns.marked(points, [r.row for r in records], self._table, contents)
        words = TableWords(self._table, self._layouts, elsewhere)
        if not self._options.z:
            contents.surface = words.surface(points, self._file, contents.is_geographic)
        contents.points, contents.lines = with_rings(points, contents.warnings)
        words.add_system(contents)
        contents.witness = self._witness(records, points)
        contents.warnings += self._warnings()
        return contents

    def _join_angles(self) -> None:
        first = self._rows[0].cells
        if self._options.local or any(map(_LARGE.match, first[:4])):
            return
        keep = self._table.separator != BLANKS and len(self._headings) >= len(first)
        if joined_angles(first, keep_places=keep) != first:
            self._rows = [Row(r.line, joined_angles(r.cells, keep_places=keep)) for r in self._rows]

    def _find_layouts(self) -> None:
        table, options = self._table, self._options
        if options.columns:
            self._layouts = chosen_layouts(options.columns)
            return
        start = [row.cells for row in self._rows[:_SAMPLE_ROWS]]
        try:
            if table.is_understood:
                self._layouts = receiver_columns.amended(read_header(self._headings), table)
            elif table.headings:
                cause = Message("it is neither a point nor a header that is understood.")
                raise InputError(cause, remedy=CHOOSE_COLUMNS, code="unknown_header")
            else:
                self._layouts = guessed_layouts(start, options.z)
                self._contents.warnings += numbering_warnings(start)
        except InputError as error:
            line = table.header_line or self._rows[0].line
            raise RowError(line, error.message, code=error.code) from error
        # Degrees under no header, or under the X and Y of a GIS.
        layout = self._layouts[0]
        places = sorted(layout[column] for column in GRID if column in layout)
        is_pair = len(places) == 2 and places[1] == places[0] + 1 and Column.LATITUDE not in layout
        if is_pair and not options.local and is_in_degrees(start, places[0]):
            del layout[Column.EASTING], layout[Column.NORTHING]
            layout[Column.LATITUDE], layout[Column.LONGITUDE] = places
            self._contents.is_order_assumed = True

    def _records(self, row: Row) -> Iterator[_Record]:
        cells, table = row.cells, self._table
        is_between_blanks = table.separator == BLANKS
        if not is_between_blanks and self._headings and any(cells[len(self._headings) :]):
            raise more_cells_than_header(row.line)
        if len(self._layouts) > 1 and not (self._headings or self._options.columns):
            self._refuse_further_points(row)
        for layout in self._layouts:
            values = {column: cells[at] if at < len(cells) else "" for column, at in layout.items()}
            if len(self._layouts) > 1 and not any(values.values()):
                continue
            marks = (values.get(each, "") for each in (Column.ORIGIN, Column.VERDICT))
            remarks = [*marks, *values.get(Column.REMARKS, "").replace(",", " ").split()]
            if is_between_blanks:
                values = {column: _unquoted(cell) for column, cell in values.items()}
                last = max(layout, key=layout.__getitem__)
                if last in (Column.CODE, Column.DESCRIPTION) and len(self._layouts) == 1:
                    remarks += self._read_tail(cells[layout[last] :], last, values)
            yield _Record(row, values, [remark.upper() for remark in remarks if remark])

    def _refuse_further_points(self, row: Row) -> None:
        if any(map(_LARGE.search, row.cells[max(self._layouts[-1].values()) + 2 :])):
            cause = Message("it has more points than the first rows.")
            raise RowError(row.line, cause, remedy=CHOOSE_COLUMNS, code="too_many_cells")

    def _read_tail(self, tail: list[str], column: Column, values: dict[Column, str]) -> list[str]:
        """Netcad follows Z with a number and quoted texts; plain files with the code's words."""
        quoted = [_unquoted(cell) for cell in tail if cell != _unquoted(cell)]
        if not quoted:
            is_cut = self._options.columns and len(self._options.columns) > len(values)
            values[column] = " ".join(tail[:1] if is_cut else tail)
            return []
        values[column] = quoted[0]
        words = [text for text in quoted[1:] if not is_only_marks(text)]
        values.setdefault(Column.NOTE, " ".join(words))
        return " ".join(text for text in quoted[1:] if text not in words).split()

    def _find_coordinates(self, records: Sequence[_Record]) -> None:
        """A receiver's list with no projection has the grid's columns, and nothing in them."""
        has_grid = any(each.cells.get(column) for each in records for column in GRID)
        self._contents.is_geographic = Column.LATITUDE in self._layouts[0] and not has_grid

    def _find_units(self) -> None:
        """Every length is brought to the unit of the easting, where the headings give units."""
        layout = self._layouts[0]
        if self._options.unit or not self._table.is_understood:
            return
        units = {
            column: unit.metres
            for column in (*GRID, *HEIGHTS)
            if (unit := unit_in(self._heading(column) if column in layout else ""))
        }
        if feet := receiver_columns.height_unit(self._table):
            units = dict.fromkeys(HEIGHTS, feet.metres) | units
        self._contents.metres_per_unit = own = units.get(Column.EASTING)
        self._scales = {column: metres / (own or 1.0) for column, metres in units.items()}

    def _heading(self, column: Column) -> str:
        return self._table.heading(self._layouts[0].get(column))

    def _point(self, record: _Record) -> FilePoint:
        cells = record.cells
        try:
            if self._contents.is_geographic:
                east, north = self._degrees(cells)
            else:
                east, north = self._length(cells, GRID[0]), self._length(cells, GRID[1])
            if east is None or north is None:
                raise InputError(
                    Message("it lacks Y or X."),
                    remedy=Remedy("Complete the row or remove it."),
                    code="empty_cell",
                )
            z, ellipsoidal, orthometric = [self._length(cells, column) for column in HEIGHTS]
        except InputError as error:
            raise RowError(record.row.line, error.message, code=error.code) from error
        name = unguard(cells[Column.NAME]) if Column.NAME in cells else None
        words = [unguard(text) for c in (Column.CODE, Column.DESCRIPTION) if (text := cells.get(c))]
        code, *notes = words or [""]
        if (remark := cells.get(Column.REMARKS)) and not is_only_marks(remark):
            notes.append(unguard(remark))
        if note := cells.get(Column.NOTE):
            notes.append(unguard(note))
        line, remarks = record.row.line, record.remarks
        return FilePoint(
            name,
            east,
            north,
            z,
            code,
            "",
            line,
            ellipsoidal,
            orthometric,
            remarks,
            "; ".join(notes),
        )

    def _length(self, cells: dict[Column, str], column: Column) -> float | None:
        if (text := cells.get(column, "")) in _NO_VALUE:
            return None
        return parse_number(text, self._mark) * self._scales.get(column, 1.0)

    def _degrees(self, cells: dict[Column, str]) -> tuple[float | None, float | None]:
        if any(cells[column] in _NO_VALUE for column in DEGREES):
            return None, None
        contents = self._contents
        east, north = _angles(cells)
        if east.is_latitude is not None or north.is_latitude is not None:
            contents.is_order_assumed = False
        contents.degree_step = min(east.step, north.step, contents.degree_step or 1.0)
        return east.degrees, north.degrees

    def _witness(self, records: Sequence[_Record], points: Sequence[FilePoint]) -> Witness | None:
        if Column.LATITUDE in self._layouts[0] and not self._contents.is_geographic:
            for record, point in zip(records[:_SAMPLE_ROWS], points, strict=False):
                with suppress(InputError):
                    east, north = _angles(record.cells)
                    if east.degrees or north.degrees:  # columns that are not in use hold 0
                        return Witness(*point[1:3], north.degrees, east.degrees, east.step)
        return None

    def _warnings(self) -> Iterator[Message]:
        contents, table = self._contents, self._table
        read = {at for layout in self._layouts for at in layout.values()}
        read |= receiver_columns.places(table)
        unread = [repr(text) for at, text in enumerate(self._headings) if text and at not in read]
        if not (self._headings or table.separator == BLANKS):
            filled = {
                at for row in self._rows[:_SAMPLE_ROWS] for at, c in enumerate(row.cells) if c
            }
            unread = [str(at + 1) for at in sorted(filled - read)]
        if unread and not self._options.columns:
            yield Message("These columns were not read: {columns}.", columns=unread)
        if table.sums:
            lines = [str(row.line) for row in table.sums]
            yield Message(
                "These lines give an area or a sum, and were not read as points: {lines}.",
                lines=some(lines, _NAMED_LINES),
            )
        if table.footer:
            line = table.footer[0].line
            yield Message("The words from line {line} on were not read as points.", line=line)
        if contents.is_geographic and not (self._options.crs or named_in(contents.system or "")):
            yield Message("The file names no datum, so its degrees were taken as ITRF (WGS 84).")
        if dated := next(
            (p for p in contents.points if _MADE_A_DATE.fullmatch(p.name or "")), None
        ):
            yield Message(
                "The name on line {line} is a date, which a spreadsheet makes of names like 1/2.",
                line=dated.line,
                remedy=Remedy("Check the names."),
            )


def _angles(cells: dict[Column, str]) -> tuple[Angle, Angle]:
    """The longitude and the latitude. A hemisphere's letter says more than the column does."""
    east, north = (parse_angle(cells[column]) for column in DEGREES)
    return (north, east) if east.is_latitude or north.is_latitude is False else (east, north)


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
