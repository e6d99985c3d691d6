"""A Netcad report (CKS): the points in its boxed tables, and the parcels that it lists by corner.

Netcad draws the boxes with DOS characters, in a file whose words are in Windows-1254.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import Asides
from field_unit.exchange.columns import is_header
from field_unit.exchange.contents import Contents, FileLine, FilePoint, ReadOptions
from field_unit.exchange.numbers import parse_number
from field_unit.exchange.point_rows import table_contents
from field_unit.exchange.readers.drawn import polyline_of
from field_unit.exchange.readers.text import MAX_BYTES, refuse_oversize
from field_unit.exchange.rings import ring_through
from field_unit.exchange.several_tables import merged
from field_unit.exchange.table import Row, RowError, holds_coordinate, table_in_rows
from field_unit.exchange.table_words import in_words
from field_unit.files.text import fold, read_text

_BAR = re.compile("[³│║]|(?<![0-9])º")
_RULE = re.compile("[Ä─Í═]{3}")
_BOTTOM = ("À", "└", "È", "╚")
_TOP_OR_MIDDLE = re.compile("[ÚÃÉÌÇÆÕÖ┌├╔╠╟╞╒╓][Ä─Í═]")
_DOS_LETTERS = re.compile(b"[\x81\x87\x8d\x94\x98\x99\x9a\x9e\x9f\xa6\xa7]")
_COORDINATE = re.compile(r"[0-9]{6}[.,][0-9]")
_CORNERS = re.compile(r"noktalar|noktanumaralar|koseler")
_HEADER_ROWS = 4
_CORNER_ROUNDING = 0.005  # of the coordinates that Netcad prints, in metres


def read(path: Path, options: ReadOptions) -> Contents:
    text = _text(path, options.encoding)
    refuse_oversize(text, str(path))
    _refuse_cut_short(text)
    boxes, words = _boxes(text)
    forms = (box for box in boxes if not (_has_header(box) or _corners_column(box)))
    about = list(Asides(in_words(r.cells) for box in forms for r in box if not holds_coordinate(r)))
    titles = list(dict.fromkeys(words))
    parts, passed_over = [], []
    for box in boxes:
        if _has_header(box) or options.columns:
            if (table := table_in_rows(box)) and not _corners_column(box):
                table.titles.extend(titles)
                parts.append(table_contents(table, str(path), options, about))
        elif not _corners_column(box):
            passed_over += [row for row in box if sum(map(_is_coordinate, row.cells)) > 1][:1]
    if not parts and passed_over:
        box = next(box for box in boxes if passed_over[0] in box)
        if table := table_in_rows(box):
            table.titles.extend(titles)
        return table_contents(table, str(path), options, about)
    contents = merged(parts, str(path))
    contents.warnings += [
        Message("The table at line {line} was not understood, and was left out.", line=row.line)
        for row in passed_over
    ]
    if not contents.refusal:
        points = {point.name: point for point in contents.points}
        for box in boxes:
            contents.lines += _parcels(box, points, contents.warnings)
    return contents


def _text(path: Path, encoding: str | None) -> str:
    try:
        return read_text(path, MAX_BYTES, encoding)
    except InputError as error:
        if encoding or error.code != "wrong_encoding":
            raise
    data = read_text(path, MAX_BYTES, "latin-1").encode("latin-1")
    is_dos = _DOS_LETTERS.search(data) and not re.search(
        b"[\xfd\xfe\xf0\xfc\xf6\xe7\xdd\xde]", data
    )
    return data.decode("cp857" if is_dos else "cp1254", "replace")


def _refuse_cut_short(text: str) -> None:
    """Its last box has no bottom, so a number may have lost digits, and the table its rows."""
    lines = [line.strip() for line in text.rstrip().rstrip("\x1a").rstrip().split("\n")]
    if _BAR.match(last := lines[-1]):
        has_sides = any(_BAR.match(line) and _BAR.match(line[-1]) for line in lines[-3:-1])
        is_cut = any(map(_TOP_OR_MIDDLE.match, lines)) or (has_sides and not _BAR.match(last[-1]))
    else:
        is_cut = bool(_TOP_OR_MIDDLE.match(last))
    if is_cut:
        raise RowError(
            len(lines),
            Message("the report is cut short, in the middle of a table."),
            remedy=Remedy("Ask for the file again, or save it again."),
            code="damaged_file",
        )


def _boxes(text: str) -> tuple[list[list[Row]], list[str]]:
    """The rows of each box, and the words that stand outside them."""
    boxes: list[list[Row]] = [[]]
    words = []
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if _RULE.search(line):
            boxes += [[]] * line.startswith(_BOTTOM)
        elif _BAR.match(line):
            cells = [cell.strip() for cell in _BAR.split(line)[1:]]
            cells = cells[:-1] if cells and not cells[-1] else cells
            boxes[-1] += [Row(number, cells)] * any(cells)
        elif line:
            words.append(line)
            boxes.append([])
    return [box for box in boxes if box], words


def _is_coordinate(cell: str) -> bool:
    return bool(_COORDINATE.search(cell))


def _has_header(box: Sequence[Row]) -> bool:
    return any(is_header(row.cells) for row in box[:_HEADER_ROWS])


def _corners_column(box: Sequence[Row]) -> int | None:
    """In a table of parcels, the column that lists each one's corners."""
    found = (at for at, cell in enumerate(box[0].cells) if at and _CORNERS.search(fold(cell)))
    return None if _has_header(box) else next(found, None)


def _parcels(
    box: Sequence[Row], points: Mapping[str | None, FilePoint], warnings: list[Message]
) -> Iterator[FileLine]:
    """A long list of corners runs on in the rows beneath, and sums follow the last parcel."""
    if (at := _corners_column(box)) is None:
        return
    listed: list[list[str]] = []
    for _, cells in (row for row in box[1:] if len(row.cells) > at):
        if listed and not cells[0] and listed[-1][at].endswith(","):
            listed[-1][at] += cells[at]
        elif cells[0] and "," in cells[at] and any(cells[at + 1 :] or [True]):
            listed.append(list(cells))
    for cells in listed:
        names = [name.strip() for name in cells[at].split(",") if name.strip()]
        names = names[:-1] if len(names) > 1 and names[0] == names[-1] else names
        if missing := [name for name in names if name not in points]:
            warnings.append(
                Message(
                    "The parcel {name} was left out, since the file has no point {point}.",
                    name=cells[0],
                    point=missing[0],
                )
            )
        elif len(names) > 2:
            line = ring_through(cells[0], [points[name] for name in names], "parsel")
            warnings += _area_warnings(line, cells[at + 1 : at + 2])
            yield line


def _area_warnings(line: FileLine, stated: Sequence[str]) -> Iterator[Message]:
    """A list of corners cannot show an arc or a hole, but the area does."""
    shape = polyline_of(line)
    with suppress(InputError, IndexError):
        area = parse_number(stated[0])
        if shape.area is None or abs(shape.area - area) > shape.length * _CORNER_ROUNDING + 0.01:
            yield Message(
                "The corners of the parcel {name} do not give its stated area of {area:.2f} m².",
                name=line.name,
                area=area,
                remedy=Remedy("It may have arcs or holes, so ask for its DXF."),
            )
