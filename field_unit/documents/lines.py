"""A job's lines."""

from collections.abc import Iterator

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.survey.line import PlacedLine
from field_unit.survey.point import Doubt

# Easting, northing, orthometric height, ellipsoidal height, and the bulge of the segment from it.
VertexRow = tuple[float, float, float | None, float | None, float]


class LineDocument(TypedDict):
    """A line, with its length and its area on the grid.

    A closed one does not repeat its first vertex, and has no area if it crosses itself. `open` says
    that it is still being surveyed. One from a file has that `file`, and any other its `points`.
    """

    name: str
    code: str
    closed: bool
    open: bool
    vertices: list[VertexRow]
    length: float
    area: float | None
    points: list[str]
    on_arcs: list[str]
    file: str | None
    doubts: tuple[Doubt, ...]
    warnings: list[Message]


def line_document(placed: PlacedLine) -> LineDocument:
    line, polyline = placed.line, placed.polyline
    return {
        "name": line.name,
        "code": line.code,
        "closed": polyline.is_closed,
        "open": line.is_open,
        "vertices": list(polyline.vertices),
        "length": polyline.length,
        "area": polyline.area,
        "points": [point.name for point in placed.points],
        "on_arcs": [point.name for point in placed.on_arcs],
        "file": line.drawn.file if line.drawn else None,
        "doubts": placed.doubts,
        "warnings": list(_warnings(placed)),
    }


def _warnings(placed: PlacedLine) -> Iterator[Message]:
    if placed.polyline.is_closed and placed.polyline.area is None:
        yield Message("The boundary crosses itself.")
    if placed.doubts:
        yield Message("Some of its points are {doubts}.", doubts=placed.doubts)
