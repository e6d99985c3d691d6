"""Writes CSV, tab-separated text and Netcad NCN."""

import re
from collections import Counter
from collections.abc import Sequence

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.columns import Column
from field_unit.exchange.heights import Surface, remarks
from field_unit.exchange.spreadsheet import guard
from field_unit.files.text import turkish_windows
from field_unit.survey.point import Point

_HEADER = (
    Column.NAME,
    Column.EASTING,
    Column.NORTHING,
    Column.ELLIPSOIDAL,
    Column.ORTHOMETRIC,
    Column.CODE,
    Column.ORIGIN,
    Column.VERDICT,
)
# Excel splits at whichever of these its locale uses, so text that holds one is always quoted.
_ANY_SEPARATOR = re.compile(r'[,;"]')


def delimited(points: Sequence[Point], separator: str, *, for_excel: bool) -> bytes:
    """Turkish Excel wants decimal commas, and a byte-order mark to show İ and Ş."""

    def text(value: str) -> str:
        cell = guard(value, for_excel=for_excel)
        return '"{}"'.format(cell.replace('"', '""')) if _ANY_SEPARATOR.search(cell) else cell

    def number(value: float | None) -> str:
        return "" if value is None else f"{value:.4f}".replace(".", "," if for_excel else ".")

    lines = [separator.join(_HEADER)]
    for point in points:
        at = point.coordinates
        numbers = map(number, (*at.grid, at.ellipsoidal_height, at.orthometric_height))
        cells = (text(point.name), *numbers, text(point.code), point.origin, point.verdict)
        lines.append(separator.join(cells))
    return _joined(lines).encode("utf-8-sig" if for_excel else "utf-8")


def ncn_name(name: str) -> str:
    return re.sub(r'[\s"]', "_", name)


def ncn(points: Sequence[Point], surface: Surface) -> bytes:
    """In Windows-1254, like the Turkish Windows that Netcad runs on, where the letters allow."""
    for name, count in Counter(ncn_name(point.name) for point in points).items():
        if count > 1:
            raise InputError(
                Message("Without blanks, two points would both be {name}.", name=name),
                remedy=Remedy("Rename one."),
                code="duplicate_name",
            )
    text = _joined([
        f"{ncn_name(point.name)} {point.coordinates.easting:.3f} {point.coordinates.northing:.3f} "
        f'{surface.height_of(point) or 0:.3f} 0 "{point.code.replace(chr(34), chr(39))}" '
        f'"{" ".join(remarks(point, surface))}" ""'
        for point in points
    ])  # fmt: skip
    return turkish_windows(text) or text.encode("utf-8-sig")


def _joined(lines: Sequence[str]) -> str:
    return "".join(f"{line}\r\n" for line in lines)
