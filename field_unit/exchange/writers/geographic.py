"""What GeoJSON and KML share: features in the latitude and longitude of the base's frame."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from field_unit.exchange.marks import rounding_marks
from field_unit.exchange.writers.outgoing import Outgoing
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.survey.line import PlacedLine
from field_unit.survey.point import Point

_OFF_ARC = 0.005  # metres

Position = list[float]


class Feature(NamedTuple):
    """A point, a line or a polygon. A polygon's ring runs anticlockwise, and ends as it starts."""

    shape: Literal["Point", "LineString", "Polygon"]
    positions: list[Position]
    name: str
    code: str
    cautions: Sequence[str]
    properties: dict[str, object]  # besides the name and the code


def features(outgoing: Outgoing) -> Iterator[Feature]:
    outgoing.crs.projection.require_base_frame()
    yield from (_point(point, outgoing.crs) for point in outgoing.points)
    yield from (_line(line, outgoing.crs) for line in outgoing.lines)


def _point(point: Point, crs: JobCrs) -> Feature:
    at, cautions = point.coordinates, (*point.cautions, *rounding_marks(point.rounding))
    properties: dict[str, object] = {
        "easting": _length(at.easting),
        "northing": _length(at.northing),
        "ellipsoidal_height": _length(at.ellipsoidal_height),
        "orthometric_height": _length(at.orthometric_height),
        "grid": crs.projection.definition,
        "origin": point.origin.value,
        "verdict": point.verdict.value,
    }
    reason = point.target.reason if point.target else None
    told = {"remarks": " ".join(cautions), "reason": reason, "note": point.note}
    properties |= {key: text for key, text in told.items() if text}
    return Feature("Point", [_position(at)], point.name, point.code, cautions, properties)


def _line(placed: PlacedLine, crs: JobCrs) -> Feature:
    """A ring that crosses itself is no polygon, so it goes as a line that ends where it began."""
    polyline, area = placed.polyline, placed.polyline.area
    cautions = *placed.cautions, *rounding_marks(placed.rounding)
    vertices = polyline.flattened(_OFF_ARC / crs.projection.metres_per_unit)
    positions = [_position(crs.complete(vertex.coordinates)) for vertex in vertices]
    axes = min(map(len, positions))
    positions = [each[:axes] for each in (*positions, *positions[: polyline.is_closed])]
    if area and _is_clockwise(positions):
        positions.reverse()
    properties: dict[str, object] = {
        "length": _length(polyline.length),
        "area": _length(area),
        "grid": crs.projection.definition,
    }
    properties |= {"remarks": " ".join(cautions)} if cautions else {}
    name, code = placed.line.name, placed.line.code
    return Feature("Polygon" if area else "LineString", positions, name, code, cautions, properties)


def _is_clockwise(ring: Sequence[Position]) -> bool:
    latitude = ring[0][1]
    return sum((b[0] - a[0]) * (a[1] + b[1] - 2 * latitude) for a, b in pairwise(ring)) > 0


def _position(at: Coordinates) -> Position:
    axes = ((at.longitude, 10), (at.latitude, 10), (at.ellipsoidal_height, 4))
    return [round(value, decimals) for value, decimals in axes if value is not None]


def _length(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
