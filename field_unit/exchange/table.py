"""Finds the table in a point file: its separator, its header, and the rows that hold points."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.columns import (
    Column,
    Layout,
    is_header,
    join_headings,
    mentions_ellipsoid,
    merge_headings,
    read_header,
)
from field_unit.exchange.numbers import is_number

BLANKS = " "
SEPARATORS = (";", "\t", "|", ",", BLANKS)
_SAMPLE_ROWS = 100
_WITHOUT_HEADER = (Column.NAME, Column.EASTING, Column.NORTHING, Column.HEIGHT, Column.CODE)
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')
_COORDINATE = re.compile(r"(?<![0-9])[0-9]{3}[ .,]?[0-9]{3,4}[.,][0-9]|[0-9]{6}\D+[0-9]{6}")
_SPREADSHEET_ERROR = re.compile(r"#{4,}|#(YOK|N/A|[^\W_]+(/0)?[!?])")
_UNIT = re.compile(r"[(\[]?(m|metre|meter|-)?[)\]]?", re.IGNORECASE)


class RowError(InputError):
    """A problem on one line of a file. The reader that catches it adds the file's name."""

    def __init__(
        self, line: int, message: Message, *, remedy: Remedy | None = None, code: str
    ) -> None:
        super().__init__(message, remedy=remedy, code=code)
        self.line = line


def more_cells_than_header(line: int) -> RowError:
    return RowError(
        line,
        Message("it has more cells than the header."),
        remedy=Remedy("Quote any that hold a separator."),
        code="too_many_cells",
    )


class Row(NamedTuple):
    """The cells of one row, with its line number in the file."""

    line: int
    cells: list[str]


class Table(NamedTuple):
    """A point file's layout and headings, and the rows beneath them."""

    layout: Layout
    headings: list[str] | None
    separator: str  # between blanks, cells still have their quotes
    rows: Iterator[Row]
    mentions_ellipsoid: bool  # somewhere above the points


def find_table(text: str) -> Table | None:
    samples = {
        separator: list(islice(rows(text, separator, strict=False), _SAMPLE_ROWS))
        for separator in SEPARATORS
    }
    separator = max(SEPARATORS, key=lambda each: _fit(samples[each], each))
    sample, blanks = samples[separator], separator == BLANKS

    # Whatever holds a coordinate is data, so a first point with a typo is not taken for a title.
    titles = list(takewhile(lambda row: not _COORDINATE.search(" ; ".join(row.cells)), sample))
    is_ellipsoid_mentioned = any(mentions_ellipsoid(cell) for row in titles for cell in row.cells)
    header = next((row for row in reversed(titles) if is_header(_headings(row, blanks))), None)
    if header:
        headings, last_line = _headings(header, blanks), header.line
        for row in () if blanks else titles:
            is_beside = row.line in (header.line - 1, header.line + 1) and _filled(row) > 1
            if is_beside and not any(is_number(cell) or "#" in cell for cell in row.cells):
                headings, last_line = merge_headings(headings, row.cells), max(last_line, row.line)
        try:
            layout = read_header(headings)
        except InputError as error:
            raise RowError(header.line, error.message, code=error.code) from error
        below = body(text, separator, last_line + 1, header)
        return Table(layout, headings, separator, below, is_ellipsoid_mentioned)

    data = sample[len(titles) :] or [row for row in sample if _is_point(row.cells)]
    if not data:
        return None
    first_line = min([data[0].line, *(row.line for row in titles if _is_point(row.cells))])
    for row in titles:
        if row.line < first_line and _is_no_title(row, blanks):
            raise RowError(
                row.line,
                Message("it is neither a point nor a header that is understood."),
                remedy=Remedy("Correct it, or head the columns Nokta No, Y, X, Z."),
                code="unknown_header",
            )
    indent = min(_indent(row.cells) for row in data)
    layout = {column: indent + index for index, column in enumerate(_WITHOUT_HEADER)}
    return Table(
        layout, None, separator, body(text, separator, first_line, None), is_ellipsoid_mentioned
    )


def _is_no_title(row: Row, blanks: bool) -> bool:
    """Skipping it would lose a point, or read the columns beneath it by guesswork."""
    if any(map(_SPREADSHEET_ERROR.fullmatch, row.cells)):
        return True
    if blanks or _is_comment(row):
        return False
    return _filled(row) >= 3 or (len(row.cells) > 3 and is_number(row.cells[3]))


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    is_marked = first.startswith(("#", "//")) and not _SPREADSHEET_ERROR.fullmatch(first)
    return is_marked and not _is_point(row.cells)


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _fit(sample: Sequence[Row], separator: str) -> tuple[int, bool]:
    """How many rows split into numbers, and whether one splits into a header."""
    if separator == ",":
        # "1 458436,833 4196369,751 912,495" splits at its commas too.
        sample = [
            row for row in sample if not re.search(r"[0-9] +[0-9]{6}", ";".join(row.cells[:3]))
        ]
    numeric = sum(any(map(all, pairwise(map(is_number, row.cells)))) for row in sample)
    return numeric, any(is_header(_headings(row, separator == BLANKS)) for row in sample)


def _headings(row: Row, blanks: bool) -> list[str]:
    return join_headings([cell for cell in row.cells if cell != "#"]) if blanks else row.cells


def body(text: str, separator: str, first_line: int, header: Row | None) -> Iterator[Row]:
    for row in rows(text, separator, strict=True, first_line=first_line):
        repeats_header = header is not None and row.cells == header.cells
        if not (_is_comment(row) or repeats_header or all(map(_UNIT.fullmatch, row.cells))):
            yield row


def _is_point(cells: Sequence[str]) -> bool:
    coordinates = cells[_indent(cells) :][1:3]
    return len(coordinates) == 2 and all(map(is_number, coordinates))


def _indent(cells: Sequence[str]) -> int:
    """A table need not start in column A."""
    return next(index for index, cell in enumerate(cells) if cell)


def rows(text: str, separator: str, *, strict: bool, first_line: int = 1) -> Iterator[Row]:
    """All but the blank ones. Unless `strict`, a row that cannot be split ends them."""
    lines = islice(io.StringIO(text), first_line - 1, None)
    if separator == BLANKS:
        numbered = enumerate(map(_WORD.findall, lines), start=first_line)
        yield from (Row(line, cells) for line, cells in numbered if cells)
        return
    reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True), first_line
    try:
        for cells in reader:
            if first_line + reader.line_num > line + 1 and strict:
                raise csv.Error
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped)
            line = first_line + reader.line_num
    except csv.Error as error:
        if strict:
            raise RowError(
                line,
                Message("a cell runs over several lines."),
                remedy=Remedy("Close its quotes or remove the line break."),
                code="multiline_cell",
            ) from error
