"""Rows in which a missing or a split cell has moved the others, so that Z is not what it seems."""

import re
from collections.abc import Iterable, Sequence

from drivers.message import Message, Remedy
from field_unit.exchange.columns import HEIGHTS, Column, Layout
from field_unit.exchange.table import BLANKS, Row, RowError, Table

_WITH_DECIMALS = re.compile(r"[0-9]{1,5}[.,][0-9]+")
_ANY_SLOPE = 50.0  # metres


def refuse_shifted(
    records: Sequence[tuple[Row, dict[Column, str]]],
    table: Table,
    layout: Layout,
    *,
    is_guessed: bool,
) -> None:
    """A whole-number Z beside decimals may be a code that moved left, or cut at its comma."""
    separator = table.separator
    heights = [column for column in HEIGHTS if column in layout]
    if not heights or separator not in (BLANKS, ","):
        return
    last = max(heights, key=layout.__getitem__)
    coded = [cells for _, cells in records if cells.get(Column.CODE)]
    has_numbered_codes = any(cells[Column.CODE].isdigit() for cells in coded)
    # The digits before the decimal mark, of the heights that are followed by a code.
    widths = {len(re.split(r"[.,]", cells[last])[0]) for cells in coded}
    ground = _ground(cells[last] for _, cells in records) if separator == BLANKS else None
    for row, cells in records:
        z, code = cells[last], cells.get(Column.CODE, "")
        if separator == BLANKS and not z and any(map(cells.get, heights)):
            raise RowError(
                row.line,
                Message("it has fewer heights than the table has columns for."),
                remedy=Remedy("Write - for the one that is missing."),
                code="shifted_cell",
            )
        if not z.isdecimal() or cells.get(Column.EASTING, "").isdigit():
            continue
        if separator == BLANKS:
            is_unlike = has_numbered_codes or bool(widths and len(z) not in widths)
            is_unlike |= (
                ground is not None and float(z) != 0 and not ground[0] < float(z) < ground[1]
            )
            may_be = len(row.cells) < len(table.headings or ()) or (is_unlike and not code)
        else:
            may_be = is_guessed and code.isdigit() and len(code) in (2, 3, 4)
        if may_be:
            raise RowError(
                row.line,
                Message("{z} may not be the whole Z.", z=z),
                remedy=Remedy(
                    "Write Z with a decimal point, or separate the cells with semicolons."
                ),
                code="shifted_cell",
            )


def _ground(heights: Iterable[str]) -> tuple[float, float] | None:
    """Generous bounds for a height among those that have decimals, and so are surely heights."""
    sure = [float(each.replace(",", ".")) for each in heights if _WITH_DECIMALS.fullmatch(each)]
    if not (sure := list(filter(None, sure))):
        return None
    low, high = min(sure), max(sure)
    return min(low / 2, low - _ANY_SLOPE), max(2 * high, high + _ANY_SLOPE)
