"""Writes a job's photographs as a zip, each named after its point."""

import re
from collections.abc import Callable, Iterator, Sequence
from mimetypes import guess_extension
from typing import BinaryIO
from zipfile import ZipFile, ZipInfo

from field_unit.exchange.writers.outgoing import note_of
from field_unit.exchange.writers.text import Cell, delimited
from field_unit.survey.point import Photo, Point

_LIST = "photos.csv"
_HEADER = ("file", "name", "easting", "northing", "code", "remarks", "note")
_UNFIT = re.compile(r'[<>:"/\\|?*]|^[. ]|[. ]$')  # on Windows, which is the strictest
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com[0-9]|lpt[0-9])(?=\.|$)", re.IGNORECASE)


def write_photographs(
    file: BinaryIO, points: Sequence[Point], content_of: Callable[[str], bytes], *, for_excel: bool
) -> None:
    """One at a time, since together they may not fit in memory. A list says whose each is."""
    rows: list[Sequence[Cell]] = [_HEADER]
    with ZipFile(file, "w") as zipped:
        for name, point, photo in _named(points):
            zipped.writestr(_member(name, point), content_of(photo.digest))
            told = point.code, " ".join(point.cautions), note_of(point)
            rows.append((name, point.name, *point.coordinates.grid, *told))
        zipped.writestr(_member(_LIST, points[-1]), delimited(rows, for_excel=for_excel))


def _member(name: str, point: Point) -> ZipInfo:
    """Dated by the point's GNSS time, where it has one, since a Pi's own clock may be wrong."""
    time = point.occupations[-1].reduction.end if point.occupations else None
    member = ZipInfo(name, time.timetuple()[:6]) if time else ZipInfo(name)
    member.external_attr = 0o644 << 16
    return member


def _named(points: Sequence[Point]) -> Iterator[tuple[str, Point, Photo]]:
    """1453/7 has 1453_7.jpg, and then 1453_7 (2).jpg."""
    taken = set[str]()
    for point in points:
        for photo in point.photos:
            name = stem = _UNFIT.sub("_", "_" * bool(_DEVICE.match(point.name)) + point.name)
            number = 1
            while name.casefold() in taken:
                name = f"{stem} ({(number := number + 1)})"
            taken.add(name.casefold())
            suffix = guess_extension(photo.media_type) or f".{photo.media_type.partition('/')[2]}"
            yield name + suffix, point, photo
