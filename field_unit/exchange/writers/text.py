"""Writes CSV, tab-separated text and Netcad NCN."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.heights import height_warnings
from field_unit.exchange.marks import point_marks, rounding_marks
from field_unit.exchange.spreadsheet import guard
from field_unit.exchange.writers.outgoing import Outgoing, Written, note_of
from field_unit.files.text import turkish_windows
from field_unit.survey.point import Point
from field_unit.survey.stakeout import Staked

Cell = str | float | None

_HEADER = (
    "name", "easting", "northing", "ellipsoidal_height", "orthometric_height", "code", "origin",
    "verdict",
)  # fmt: skip
# Excel splits at whichever of these its locale uses, so text that holds one is always quoted.
_ANY_SEPARATOR = re.compile(r'[,;"]')


def csv(outgoing: Outgoing) -> Written:
    return Written(delimited(_rows(outgoing.points), for_excel=outgoing.options.excel))


def txt(outgoing: Outgoing) -> Written:
    return Written(delimited(_rows(outgoing.points), "\t", for_excel=outgoing.options.excel))


def delimited(rows: Iterable[Sequence[Cell]], separator: str = "", *, for_excel: bool) -> bytes:
    """Turkish Excel wants semicolons, decimal commas, and a byte-order mark to show İ and Ş."""
    separator, mark = separator or (";" if for_excel else ","), "," if for_excel else "."

    def written(cell: Cell) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else f"{cell:z.4f}".replace(".", mark)
        text = guard(cell, for_excel=for_excel)
        return '"{}"'.format(text.replace('"', '""')) if _ANY_SEPARATOR.search(text) else text

    lines = _joined(separator.join(map(written, row)) for row in rows)
    return lines.encode("utf-8-sig" if for_excel else "utf-8")


def ncn(outgoing: Outgoing) -> Written:
    """In Windows-1254, like the Turkish Windows that Netcad runs on, where the letters allow."""
    points, surface = outgoing.points, outgoing.surface
    for name, count in Counter(_ncn_name(point.name) for point in points).items():
        if count > 1:
            raise InputError(
                Message("Without blanks, two points would both be {name}.", name=name),
                remedy=Remedy("Rename one."),
                code="duplicate_name",
            )
    text = _joined(
        f"{_ncn_name(point.name)} {point.coordinates.easting:.3f} {point.coordinates.northing:.3f} "
        f"{surface.height_of(point) or 0:.3f} 0 {_quoted(point.code)} "
        f"{_quoted(' '.join(point_marks(point, surface)))} {_quoted(_in_code_page(note_of(point)))}"
        for point in points
    )
    warnings = height_warnings(points, surface)
    if changed := [point.name for point in points if _ncn_name(point.name) != point.name]:
        warnings.append(
            Message("NCN names hold no blanks or quotes, so {name!r} has a _.", name=changed[0])
        )
    return Written(turkish_windows(text) or text.encode("utf-8-sig"), warnings)


def _rows(points: Sequence[Point]) -> Iterable[Sequence[Cell]]:
    """The last two columns are left out when they are empty, for programs that count columns."""
    extras = [(_remark(point), note_of(point)) for point in points]
    width = 2 * any(map(any, extras))
    yield *_HEADER, *("remarks", "note")[:width]
    for point, extra in zip(points, extras, strict=True):
        at = point.coordinates
        yield (
            point.name, *at.grid, *at.heights, point.code, point.origin.value, point.verdict.value,
            *extra[:width],
        )  # fmt: skip


def _remark(point: Point) -> str:
    """The marks that neither the origin nor the verdict tells."""
    outside = [Staked.OUTSIDE.upper()] * (Staked.OUTSIDE in point.doubts)
    return " ".join((*outside, *rounding_marks(point.rounding)))


def _ncn_name(name: str) -> str:
    return re.sub(r'[\s"]', "_", name)


def _quoted(text: str) -> str:
    return '"{}"'.format(text.replace('"', "'"))


def _in_code_page(note: str) -> str:
    """One emoji in a note must not turn the whole file into UTF-8."""
    return "".join(letter if turkish_windows(letter) else "?" for letter in note)


def _joined(lines: Iterable[str]) -> str:
    return "".join(f"{line}\r\n" for line in lines)
