"""Finds the table in a point file: its separator, its header, and the rows that hold points."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.angles import is_marked_angle
from field_unit.exchange.columns import is_header, join_headings, merge_headings
from field_unit.exchange.numbers import is_number
from field_unit.exchange.system_words import plainly

BLANKS = " "
SEPARATORS = (";", "\t", "|", ",", BLANKS)
_SAMPLE_ROWS = 100
_WORD = re.compile(
    r'"[^"]*"(?!\S)'
    r"|\S+[°º] ?[0-9]+['’′] ?\S+(?: [NSEWKGDB](?!\S))?"  # an angle is one cell
    r"|\S+"
)
_DEGREES = re.compile(r"(?<![0-9.])[0-9]{1,3}[.,][0-9]{4}|[0-9][°º] ?[0-9]+['’′.,]")
_LONG_NUMBER = re.compile(
    r"[0-9]{5}|[0-9][.,][0-9]{3}(?![0-9])|[0-9]{2}[.,][0-9]{4}(?<![.,]20[0-9]{2})"
)
_COORDINATE = re.compile(r"(?<![0-9])[0-9]{3}[ .,]?[0-9]{3,4}[.,][0-9]|[0-9]{6}\D+[0-9]{6}")
SPREADSHEET_ERROR = re.compile(r"#{4,}|#(YOK|N/A|[^\W_]+(/0)?[!?])")
_SUM = re.compile(
    r"(?:[a-z]+ )?(?:alani?|area|toplami?|total|cevre(?:si)?|perimeter|yuz ?olcumu?)"
    r"(?: ?\(.{1,4}\))? ?(?:[:=].*)?"
)
_UNIT_OR_RULE = re.compile(r"[(\[]?(m|metre|meter|°|derece|[-=_+]*|```\w*)[)\]]?", re.IGNORECASE)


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
    """A point file's headings, the rows beneath them, and the words around them."""

    headings: list[str] | None
    header_line: int
    is_understood: bool  # whether its headings name the coordinates
    separator: str  # between blanks, cells still have their quotes
    rows: list[Row]
    titles: list[str]  # with its comments and footers
    footer: list[Row]
    sums: list[Row]  # that give an area or a total, wherever they stand

    def heading(self, at: int | None) -> str:
        return (
            self.headings[at]
            if self.headings and at is not None and at < len(self.headings)
            else ""
        )


def table_in_text(text: str) -> Table | None:
    samples = {
        separator: list(islice(rows(text, separator, strict=False), _SAMPLE_ROWS))
        for separator in SEPARATORS
    }
    separator = max(SEPARATORS, key=lambda each: _fit(samples[each], each))

    def rows_from(line: int) -> Iterable[Row]:
        return rows(text, separator, strict=True, first_line=line)

    return _table(samples[separator], rows_from, separator)


def table_in_rows(given: Sequence[Row]) -> Table | None:
    """For a format that has cells of its own."""
    return _table(given[:_SAMPLE_ROWS], lambda line: (r for r in given if r.line >= line), "\t")


def _table(
    sample: Sequence[Row], rows_from: Callable[[int], Iterable[Row]], separator: str
) -> Table | None:
    blanks = separator == BLANKS
    # Whatever holds a coordinate is data, so a first point with a typo is not taken for a title.
    titles = list(takewhile(lambda row: not holds_coordinate(row), sample))
    header = _header_among(titles, blanks)
    headings: list[str] | None
    is_understood = header is not None
    if header:
        headings, first_line = _whole_header(header, titles, blanks)
    else:
        data = sample[len(titles) :] or [row for row in sample if _is_point(row.cells)]
        if not data:
            return None
        lost = (row for row in titles if _is_point(row.cells) or _is_damaged(row, data[0], blanks))
        first_line = min([data[0].line, *(row.line for row in lost)])
        above = [row for row in titles if row.line < first_line and not _is_comment(row)]
        header = next((row for row in reversed(above) if not blanks and _filled(row) >= 3), None)
        headings = header.cells if header else None
    said, below = [row for row in titles if row.line < first_line], []
    sums, kind = [], headings.index("kind") if headings and "kind" in headings else None
    for row in rows_from(first_line):
        if _is_comment(row):
            said.append(row)
        elif _is_sum(row, kind):
            sums.append(row)
        elif _is_data(row, header):
            below.append(row)
    footer = list(takewhile(_is_footer, reversed(below)))[::-1]
    del below[len(below) - len(footer) :]
    words = [
        " ".join(filter(None, row.cells))
        for row in (*said, *footer, *(sums if kind is None else ()))
        if row != header
    ]
    line = header.line if header else 0
    return (
        Table(headings, line, is_understood, separator, below, words, footer, sums)
        if below
        else None
    )


def _header_among(titles: Sequence[Row], blanks: bool) -> Row | None:
    """The last before the points, which are among these rows if their coordinates are small."""
    header = None
    for row in titles:
        if is_header(_headings(row, blanks)):
            header = row
        elif header and _is_point(row.cells):
            break
    return header


def _whole_header(header: Row, titles: Sequence[Row], blanks: bool) -> tuple[list[str], int]:
    """Its headings, and the first line beneath it."""
    headings, last_line = _headings(header, blanks), header.line
    for row in () if blanks else titles:
        is_beside = row.line in (header.line - 1, header.line + 1) and _filled(row) > 1
        if is_beside and not any(_is_value(cell) or "#" in cell for cell in row.cells):
            headings, last_line = merge_headings(headings, row.cells), max(last_line, row.line)
    return headings, last_line + 1


def holds_coordinate(row: Row) -> bool:
    text = " ; ".join(row.cells)
    return bool(_COORDINATE.search(text)) or len(_DEGREES.findall(text)) > 1


def _is_damaged(row: Row, next_point: Row, blanks: bool) -> bool:
    """Whether what looks like a title is a point that was cut short or spoilt."""
    cells = row.cells
    if any(map(SPREADSHEET_ERROR.fullmatch, cells)):
        return True
    if _is_comment(row) or len(cells) < 2:
        return False
    is_like_y = any(cell[:2] == cells[1][:2] for cell in next_point.cells[1:2])
    is_like_a_name = any(map(str.isdigit, cells[0])) and _filled(row) == 2
    if is_like_y and is_number(cells[1]) and (len(cells[1]) > 5 or is_like_a_name):
        return True
    return not blanks and len(cells) > 3 and is_number(cells[3]) and not any(cells[1:3])


def _is_footer(row: Row) -> bool:
    """Words beneath the table, such as who signed it. A single word may be a point's name."""
    words = " ".join(row.cells).split()
    has_words = sum(word.strip(".,:;").isalpha() and len(word) > 2 for word in words) > 1
    return (has_words or words[0].endswith(":")) and not _LONG_NUMBER.search(" ".join(words))


def _is_sum(row: Row, kind: int | None) -> bool:
    """A label with one number, or one of our own report's areas. `kind` is that report's column."""
    if kind is not None and row.cells[kind : kind + 1] == ["area"]:
        return not any(row.cells[1:3])
    label = row.cells[0] or row.cells[_indent(row.cells)]
    if not (len(label) > 3 and label[:2].isalpha() and _SUM.fullmatch(plainly(label))):
        return False
    return (
        sum(map(is_number, row.cells)) < 2 and len(_COORDINATE.findall(" ; ".join(row.cells))) < 2
    )


def _is_data(row: Row, header: Row | None) -> bool:
    repeats_header = header is not None and row.cells == header.cells
    return not (repeats_header or all(map(_UNIT_OR_RULE.fullmatch, row.cells)))


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_marked_angle(cell)


def _is_comment(row: Row) -> bool:
    first = row.cells[0]
    is_marked = first.startswith(("#", "//")) and not SPREADSHEET_ERROR.fullmatch(first)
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
    numeric = sum(any(map(all, pairwise(map(_is_value, row.cells)))) for row in sample)
    return numeric, any(is_header(_headings(row, separator == BLANKS)) for row in sample)


def _headings(row: Row, blanks: bool) -> list[str]:
    return join_headings([cell for cell in row.cells if cell != "#"]) if blanks else row.cells


def body(text: str, separator: str, first_line: int, header: Row | None) -> Iterator[Row]:
    for row in rows(text, separator, strict=True, first_line=first_line):
        if not _is_comment(row) and _is_data(row, header):
            yield row


def _is_point(cells: Sequence[str]) -> bool:
    coordinates = cells[_indent(cells) :][1:3]
    return len(coordinates) == 2 and all(map(_is_value, coordinates))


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
