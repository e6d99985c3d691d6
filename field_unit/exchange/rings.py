"""A list of a parcel's corners often ends with its first again, which closes the ring."""

from collections.abc import Sequence

from drivers.message import Message, Remedy
from field_unit.exchange.contents import FileLine, FilePoint, FileVertex
from field_unit.exchange.table import RowError


def with_rings(
    rows: Sequence[FilePoint], warnings: list[Message]
) -> tuple[list[FilePoint], list[FileLine]]:
    """Each point once, and the rings if every row is in one. A name in two places is refused."""
    points: list[FilePoint] = []
    named: dict[str, FilePoint] = {}
    for row in rows:
        first = named.setdefault(row.name, row) if row.name else row
        if first is row:
            points.append(row)
        elif _whereabouts(first) != _whereabouts(row):
            raise RowError(
                row.line,
                Message("{name!r} is also on line {line}.", name=row.name, line=first.line),
                remedy=Remedy("Rename one."),
                code="duplicate_name",
            )
    rings = _rings(rows)
    if not rings and len(points) < len(rows):
        warnings.append(
            Message.counted(
                "{count} row repeats an earlier one, and was left out.",
                "{count} rows repeat earlier ones, and were left out.",
                count=len(rows) - len(points),
            )
        )
    return points, [ring_through(None, corners) for corners in rings]


def ring_through(name: str | None, corners: Sequence[FilePoint], code: str = "") -> FileLine:
    vertices = [FileVertex(each.easting, each.northing, each.z) for each in corners]
    return FileLine(name, vertices, True, code, corners=[each.name or "" for each in corners])


def _rings(rows: Sequence[FilePoint]) -> list[Sequence[FilePoint]]:
    rings, start = [], 0
    for at, row in enumerate(rows):
        first = rows[start] if start < len(rows) else row
        fewest = 2 if row.name == first.name else 3
        if at - start >= fewest and row[1:3] == first[1:3]:
            rings.append(rows[start:at])
            start = at + 1
    return rings if start == len(rows) else []


def _whereabouts(point: FilePoint) -> tuple[float | None, ...]:
    return *point[1:4], point.ellipsoidal_height, point.orthometric_height
