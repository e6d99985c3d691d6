"""Which column is which in a table with no header, as far as its numbers show."""

import re
from collections.abc import Callable, Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.angles import is_marked_angle
from field_unit.exchange.columns import CHOOSE_COLUMNS, Column, Layout
from field_unit.exchange.heights import Surface
from field_unit.exchange.numbers import is_number

_ON_A_GRID = re.compile(r"[0-9]{6,8}([.,][0-9]*)?|[0-9]{1,3}([., ][0-9]{3})+[.,][0-9]*")
_IN_DEGREES = re.compile(r"[-−]?1?[0-9]{1,2}[.,][0-9]{4,}")
_A_LENGTH = re.compile(r"[-−]?(?:[0-9.,]+[.,][0-9]{2,}|[0-9]{2,}[.,][0-9])")
_AFTER_THE_NAME = (Column.EASTING, Column.NORTHING, Column.HEIGHT, Column.CODE)

Rows = Sequence[Sequence[str]]


def is_in_degrees(rows: Rows, at: int) -> bool:
    """Whether that column and the next can only be degrees. A spreadsheet drops last zeros."""
    pairs = [cells[at : at + 2] for cells in rows if len(cells) > at + 1]
    fine = sum(all(_IN_DEGREES.fullmatch(c) or is_marked_angle(c) for c in pair) for pair in pairs)
    return 2 * fine > len(pairs)


def guessed_layouts(rows: Rows, z: Surface | None) -> list[Layout]:
    """Name, Y, X, Z and code, unless the rows cannot be that. One for each point of a row."""
    indent, rows = _unindented(rows)
    layouts = _side_by_side(rows) or [_one_to_a_row(rows, z)]
    return [{column: at + indent for column, at in each.items()} for each in layouts]


def numbering_warnings(rows: Rows) -> list[Message]:
    """A name and a code before Y look much like a row's number and a name."""
    _, rows = _unindented(rows)
    if not (_has_two_labels(rows) and _may_be_numbered(rows)):
        return []
    first, second = rows[0][:2]
    if guessed_layouts([cells[:4] for cells in rows], None)[0].get(Column.NAME):
        cause = Message(
            "{first} was taken as the row's number, and {second} as the point's name.",
            first=first,
            second=second,
            remedy=CHOOSE_COLUMNS,
        )
    else:
        cause = Message(
            "{first} was taken as the point's name, and {second} as its code.",
            first=first,
            second=second,
            remedy=CHOOSE_COLUMNS,
        )
    return [cause]


def _unindented(rows: Rows) -> tuple[int, Rows]:
    indent = min(next((at for at, cell in enumerate(cells) if cell), 0) for cells in rows)
    return indent, [cells[indent:] for cells in rows]


def _has_two_labels(rows: Rows) -> bool:
    return all(_is_on_grid(cells, 2) and not _is_on_grid(cells, 1) for cells in rows)


def _may_be_numbered(rows: Rows) -> bool:
    """The first column counts the rows, and the second never repeats itself as codes do."""
    counts = all(cells[0].rstrip(".)").lstrip("0") == str(n) for n, cells in enumerate(rows, 1))
    # A ring's last row repeats its first.
    labels = {cells[1] for cells in rows}
    return counts and "" not in labels and len(labels) == len({tuple(each[1:4]) for each in rows})


def _widths(cells: Sequence[str], at: int) -> list[int]:
    return [_whole_digits(cell) for cell in cells[at : at + 2]]


def _whole_digits(number: str) -> int:
    return len(re.sub(r"[.,][0-9]*$|\D", "", number))


def _side_by_side(rows: Rows) -> list[Layout]:
    """In a list of each point in two systems, what would be the second name is a height."""
    fullest = max(rows, key=lambda cells: sum(map(_is_large, cells)))
    for width in (3, 4, 5, 6):
        starts = [at for at in range(0, len(fullest), width) if any(fullest[at:])]
        if len(starts) > 1 and all(
            _is_on_grid(fullest, start + 1)
            and _widths(fullest, start + 1) == _widths(fullest, 1)  # unlike a date and a time
            and not _A_LENGTH.fullmatch(fullest[start])
            for start in starts
        ):
            columns = (Column.NAME, *_AFTER_THE_NAME)[:width]
            return [{column: at for at, column in enumerate(columns, start)} for start in starts]
    return []


def _one_to_a_row(rows: Rows, z: Surface | None) -> Layout:
    if all(_is_on_grid(cells, 0) and not _is_on_grid(cells, 1) for cells in rows) or (
        is_in_degrees(rows, 0)
    ):
        layout, start = Layout(), 0
    elif _has_two_labels(rows):
        is_numbered = _may_be_numbered(rows) and all(re.search("[0-9]", each[1]) for each in rows)
        layout, start = {Column.NAME: 1} if is_numbered else {Column.NAME: 0, Column.CODE: 1}, 2
    else:
        layout, start = {Column.NAME: 0}, 1
    after = [column for column in _AFTER_THE_NAME if column not in layout]
    if _all_given(rows, start + 2, lambda cell: cell[0].isalpha() and cell.lower() != "nan"):
        after.remove(Column.HEIGHT)
    elif _all_given(rows, start + 3, is_number) and any(
        _A_LENGTH.fullmatch(cell) for cells in rows for cell in cells[start + 3 : start + 4]
    ):
        after[2:3] = _two_heights(rows, start + 2, z)
    return layout | {column: at for at, column in enumerate(after, start)}


def _two_heights(rows: Rows, at: int, z: Surface | None) -> list[Column]:
    """`z` answers for the first, if the second is near enough to be the other."""
    pairs = (cells[at : at + 2] for cells in rows)
    first, second = next(pair for pair in pairs if len(pair) == 2 and _A_LENGTH.fullmatch(pair[1]))
    wholes = [re.sub(r"\D", "", re.sub(r"[.,][0-9]*$", "", each)) for each in (first, second)]
    if z and is_number(first) and 0 < abs(int(wholes[0] or 0) - int(wholes[1] or 0)) < 110:
        both = [Column.ELLIPSOIDAL, Column.ORTHOMETRIC]
        return both if z is Surface.ELLIPSOIDAL else both[::-1]
    raise InputError(
        Message(
            "{first} and {second} may both be heights, and no header says which is which.",
            first=first,
            second=second,
        ),
        remedy=Remedy(
            cli="Say so with --columns name,Y,X,h,H, where h is the ellipsoidal height and H the "
            "orthometric.",
            page="Choose what each column holds.",
        ),
        code="height_surface_unclear",
    )


def _is_on_grid(cells: Sequence[str], at: int) -> bool:
    pair = cells[at : at + 2]
    return len(pair) == 2 and all(map(_ON_A_GRID.fullmatch, pair)) and all(map(_is_large, pair))


def _is_large(number: str) -> bool:
    """1.012,495 is a height."""
    return _whole_digits(number) > 5


def _all_given(rows: Rows, at: int, test: Callable[[str], object]) -> bool:
    given = [cells[at] for cells in rows if len(cells) > at and cells[at] not in ("", "-")]
    return bool(given) and all(map(test, given))
