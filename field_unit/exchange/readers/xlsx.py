"""An Excel workbook. Each sheet is read as a text file's table is, and counts as a layer."""

import re
import warnings
from collections.abc import Iterator
from datetime import date, datetime
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import Asides
from field_unit.exchange.contents import Contents, ReadOptions
from field_unit.exchange.layers import matching
from field_unit.exchange.listing import some
from field_unit.exchange.point_rows import MAX_POINTS, table_contents, too_many_points
from field_unit.exchange.several_tables import merged
from field_unit.exchange.table import Row, RowError, Table, holds_coordinate, table_in_rows
from field_unit.exchange.table_words import in_words
from field_unit.files.packing import CutShortError, sources, unreadable
from field_unit.files.text import MEGABYTE, too_large

MAX_UNPACKED_BYTES = 50 * MEGABYTE  # of its XML
MAX_SHEETS, MAX_COLUMNS = 100, 100
MAX_ROWS = MAX_POINTS + 1_000
MAX_CELL_LENGTH = 2_000
_MOST_WITH_BLANKS = 3 << 20  # a format that was put on whole columns makes a million
_FILLED_ROW = re.compile(rb"</(?:v|is)></c></row>")
# One whose value is an empty text has the type "str".
_UNSAVED_FORMULA = re.compile(
    rb'<c r="([A-Z]{1,3}[0-9]{1,7})"(?![^<>]*t="str")[^<>]*>'
    rb"<f[^<>]*>(?:[^<]*</f>)?(?:<v ?/>|<v></v>)?</c>"
)
_LONGEST_FORMULA, _ROWS_HEARD = 9_000, 200
_NOT_READ = (".png", ".jpg", ".jpeg", ".gif", ".emf", ".wmf", ".bmp", ".tif", ".tiff", ".bin")


class Sheets(NamedTuple):
    """The rows of each sheet that is shown, and the names of the others."""

    shown: dict[str, list[Row]]
    hidden: list[str]


def read(path: Path, options: ReadOptions) -> Contents:
    unsaved = _require_plain_and_small(path)
    sheets, hidden = _sheets(path)
    tables = {name: table for name, rows in sheets.items() if (table := table_in_rows(rows))}
    # A sheet of costs has numbers too, but neither the headings nor the coordinates.
    tables = {name: each for name, each in tables.items() if _is_of_points(each)} or tables
    wanted = matching(list(tables), options.layers, str(path))
    pointless = (rows for name, rows in sheets.items() if name not in tables)
    about = [*Asides(in_words(row.cells) for rows in pointless for row in rows[:_ROWS_HEARD])]
    about += list(tables) if len(tables) == 1 else []
    parts = {
        name: _sheet_contents(
            name if len(tables) > 1 or options.layers else "", table, path, options, about
        )
        for name, table in tables.items()
        if name in wanted
    }
    # Beside a headed list, a sheet of sums is no reason to refuse the workbook.
    may_pass_over = options.layers is None and any(each.is_understood for each in tables.values())
    unread = [
        n for n in parts if may_pass_over and parts[n].refusal and not tables[n].is_understood
    ]
    contents = merged([part for name, part in parts.items() if name not in unread], str(path))
    if unread:
        contents.warnings.append(
            Message("These sheets were not understood, and were left out: {sheets}.", sheets=unread)
        )
    if unsaved:
        _tell_of_formulas(contents, unsaved)
    if len(tables) > 1:
        contents.other_layers = list(tables)
    if others := [name for name, rows in sheets.items() if rows and name not in tables]:
        contents.warnings.append(Message("These sheets hold no points: {sheets}.", sheets=others))
    if hidden:
        contents.warnings.append(
            Message("These hidden sheets were not read: {sheets}.", sheets=hidden)
        )
    return contents


def sheets_of(path: Path) -> Sheets:
    _require_plain_and_small(path)
    return _sheets(path)


def _tell_of_formulas(contents: Contents, cells: list[str]) -> None:
    """A program other than Excel may write a formula and leave it uncomputed."""
    told = Message(
        "These cells hold formulas with no saved value, and were read as empty: {cells}.",
        cells=some(cells),
        remedy=Remedy("Open it in Excel, and save it again as xlsx or CSV."),
    )
    contents.warnings.append(told)
    if not contents.points and (not contents.refusal or contents.refusal.code == "empty_cell"):
        contents.refusal = InputError(told, code="empty_cell")


def _is_of_points(table: Table) -> bool:
    return table.is_understood or any(map(holds_coordinate, table.rows[:5]))


def _sheet_contents(
    sheet: str, table: Table, path: Path, options: ReadOptions, about: list[str]
) -> Contents:
    table.titles.append(sheet)
    contents = table_contents(table, str(path), options, about)
    contents.points = [point._replace(layer=sheet) for point in contents.points]
    contents.lines = [line._replace(layer=sheet) for line in contents.lines]
    if sheet and isinstance(error := contents.refusal, RowError):
        cause = Message("on the sheet {sheet}, {reason}", sheet=sheet, reason=error.message.cause)
        contents.refusal = RowError(error.line, cause, remedy=error.message.remedy, code=error.code)
    return contents


def _require_plain_and_small(path: Path) -> list[str]:
    """Before a parser sees it. Excel writes no document type, where entities are declared.

    Returns the cells whose formulas have no value, which the parser gives as empty.
    """
    size = rows = 0
    unsaved: dict[bytes, None] = {}
    for member in sources(path):
        if member.path.suffix.lower() in _NOT_READ and "media" in member.path.parts[-2]:
            continue
        last = b""
        try:
            for chunk in member.chunks():
                if (size := size + len(chunk)) > MAX_UNPACKED_BYTES:
                    raise too_large(path, MAX_UNPACKED_BYTES)
                if (rows := rows + len(_FILLED_ROW.findall(chunk))) > MAX_ROWS:
                    raise too_many_points(str(path))
                if b"<!DOCTYPE" in (last + chunk).replace(b"\0", b""):
                    raise _damaged(path)
                if b"<f" in (seen := last + chunk):
                    unsaved |= dict.fromkeys(_UNSAVED_FORMULA.findall(seen))
                last = chunk[-_LONGEST_FORMULA:]
        except CutShortError as error:
            raise unreadable(path, error.message) from error
        except InputError as error:
            if error.code != "packed_file":  # an embedded document, which is never opened
                raise
    return [cell.decode() for cell in unsaved]


def _sheets(path: Path) -> Sheets:
    """A formula gives the value that Excel last saved for it."""
    import openpyxl

    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        try:
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            if len(shown) > MAX_SHEETS:
                raise InputError(
                    Message("{file} has more than {most} sheets.", file=path, most=MAX_SHEETS),
                    remedy=Remedy("Split it."),
                    code="too_large",
                )
            lines = count()
            rows = {sheet.title: list(_rows(sheet, lines, path)) for sheet in shown}
            return Sheets(rows, [each.title for each in book.worksheets if each not in shown])
        except InputError:
            raise
        except Exception as error:  # openpyxl lets out whatever its parsers raise
            raise _damaged(path) from error


def _rows(sheet: Any, lines: Iterator[int], path: Path) -> Iterator[Row]:  # noqa: ANN401
    """`lines` counts the whole workbook's, blank ones too."""
    sheet.reset_dimensions()  # some programs state them wrongly
    for line, values in enumerate(sheet.iter_rows(max_col=MAX_COLUMNS, values_only=True), start=1):
        if next(lines) > _MOST_WITH_BLANKS:
            raise too_many_points(str(path))
        if values.count(None) == len(values):
            continue
        if line > MAX_ROWS:
            raise too_many_points(str(path))
        cells = ["" if value is None else _text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10f}".rstrip("0").rstrip(".") if abs(value) < 1000 else f"{value:.15g}"
    if isinstance(value, datetime | date):
        return value.isoformat().replace("T", " ").removesuffix(" 00:00:00")
    return " ".join(str(value)[:MAX_CELL_LENGTH].split())


def _damaged(path: Path) -> InputError:
    return InputError(
        Message("{file} is not a workbook as Excel saves it.", file=path),
        remedy=Remedy("Open it in Excel, and save it again as xlsx or CSV."),
        code="damaged_file",
    )
