"""A CSV, TXT or Netcad NCN file: all of its points, or an error that names the line."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.columns import Column
from field_unit.exchange.contents import Contents, FilePoint, ReadOptions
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
from field_unit.files.text import MEGABYTE, read_text

MAX_FILE_BYTES = 30 * MEGABYTE
MAX_POINTS = 200_000
MAX_LINE_LENGTH = 2_000

_HEIGHTS = (Column.HEIGHT, Column.ELLIPSOIDAL, Column.ORTHOMETRIC)
_NUMERIC = (Column.EASTING, Column.NORTHING, *_HEIGHTS)
_NO_VALUE = ("", "-", "–")


class _Record(NamedTuple):
    line: int
    cells: dict[Column, str]
    remarks: list[str]  # in upper case


def read(path: Path, options: ReadOptions) -> Contents:
    name = path.name.encode(errors="replace").decode()
    text = read_text(path, MAX_FILE_BYTES, options.encoding)
    _refuse_oversize(text, name)
    table = find_table(text)
    rows = list(islice(table.rows, MAX_POINTS + 1)) if table else []
    if table is None or not rows:
        return Contents(is_list=True)
    if len(rows) > MAX_POINTS:
        raise _too_many(name)
    if options.z is None and _is_z_in_doubt(table):
        raise InputError(
            Message("{file} mentions ellipsoidal heights, but no column is headed so.", file=name),
            remedy=Remedy(
                cli="Say what its Z holds with --z ellipsoidal or --z orthometric.",
                page="Choose what its Z holds.",
            ),
            code="height_surface_unclear",
        )
    points = list(_points([_record(row, table) for row in rows]))
    contents = Contents(points, is_list=True)
    headings = enumerate(table.headings or ())
    if unread := [repr(text) for at, text in headings if text and at not in table.layout.values()]:
        contents.warnings.append(Message("These columns were not read: {columns}.", columns=unread))
    return contents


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


def _points(records: Sequence[_Record]) -> Iterator[FilePoint]:
    mark = decimal_mark(record.cells.get(column, "") for record in records for column in _NUMERIC)
    first_lines: dict[str, int] = {}
    for record in records:
        name, code = (unguard(record.cells.get(each, "")) for each in (Column.NAME, Column.CODE))
        try:
            y, x, z, ellipsoidal, orthometric = (
                None
                if (text := record.cells.get(column, "")) in _NO_VALUE
                else parse_number(text, mark)
                for column in _NUMERIC
            )
        except InputError as error:
            raise RowError(record.line, error.message, code=error.code) from error
        if y is None or x is None:
            raise RowError(
                record.line,
                Message("it lacks Y or X."),
                remedy=Remedy("Complete the row or remove it."),
                code="empty_cell",
            )
        if first_lines.setdefault(name, record.line) != record.line:
            raise RowError(
                record.line,
                Message("{name!r} is also on line {line}.", name=name, line=first_lines[name]),
                remedy=Remedy("Rename one."),
                code="duplicate_name",
            )
        yield FilePoint(
            name, y, x, z, code, "", record.line, ellipsoidal, orthometric, record.remarks
        )
