"""Lines and polygons, joined through a job's points or drawn by a file; and a file's texts."""

from collections.abc import Mapping
from dataclasses import dataclass

from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.polyline import Polyline, Vertex, bulges_through
from field_unit.survey.calibration import Calibration
from field_unit.survey.point import DOUBTS, Doubt, Point, Standing


@dataclass(frozen=True, slots=True)
class Drawn:
    """The vertices that a file gave a line."""

    file: str
    vertices: tuple[Vertex, ...]
    is_local: bool = False  # whether they are in the site calibration's system
    rounding: float | None = None  # in metres, where the file's coordinates are too coarse to stake


@dataclass(frozen=True, slots=True)
class Line:
    """A line holds its points by their ids, so it is always where they are."""

    name: str
    code: str  # of a drawn one, its layer
    is_closed: bool = False
    standing: Standing = Standing.ACTIVE
    points: tuple[int, ...] = ()
    on_arcs: tuple[int, ...] = ()  # those of its points that an arc runs through
    is_open: bool = False  # it is being surveyed, and takes more points
    drawn: Drawn | None = None

    @property
    def has_own_name(self) -> bool:
        """Unlike bina-1, which is only numbered after its code, and tells a reader nothing."""
        stem, _, number = self.name.rpartition("-")
        return not (number.isdecimal() and (stem == self.code or not self.code))


@dataclass(frozen=True, slots=True)
class Label:
    """A text that a file put on the map, such as a street's name."""

    text: str
    layer: str
    easting: float
    northing: float
    file: str
    standing: Standing = Standing.ACTIVE
    is_local: bool = False

    def place(self, calibration: Calibration | None) -> Coordinates:
        given = Coordinates(self.easting, self.northing)
        return calibration.to_job(given) if calibration and self.is_local else given


@dataclass(frozen=True, slots=True)
class PlacedLine:
    """A line where it now lies, with those of its points that are in use: one to a vertex."""

    line: Line
    polyline: Polyline
    points: tuple[Point, ...] = ()
    on_arcs: tuple[Point, ...] = ()

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """A line is as doubtful as any of its points."""
        own = {doubt for point in self.points for doubt in point.doubts}
        return tuple(doubt for doubt in DOUBTS if doubt in own)

    @property
    def cautions(self) -> tuple[str, ...]:
        """The doubts as files carry them."""
        return tuple(doubt.upper() for doubt in self.doubts)

    @property
    def rounding(self) -> float | None:
        """Of the coarsest file that it comes from, if that is too coarse to stake."""
        sources = self.line.drawn, *self.points
        return max((each.rounding for each in sources if each and each.rounding), default=None)

    def corner_name(self, index: int) -> str:
        return self.points[index].name if self.points else f"{self.line.name}:{index + 1}"


def placed(line: Line, points: Mapping[int, Point], calibration: Calibration | None) -> PlacedLine:
    """It passes by a point that is out of use, and takes it in again when that is restored."""
    if drawn := line.drawn:
        vertices = drawn.vertices
        if drawn.is_local and calibration:
            vertices = tuple(
                Vertex.at(calibration.to_job(v.coordinates), v.bulge) for v in vertices
            )
        return PlacedLine(line, Polyline(vertices, line.is_closed))
    ids = [id for id in line.points if points[id].standing is Standing.ACTIVE]
    places = [points[id].coordinates for id in ids]
    is_closed = line.is_closed and len(ids) > 2
    bulges = [0.0] * len(ids)
    for at, id in enumerate(ids):
        if id in line.on_arcs and (is_closed or 0 < at < len(ids) - 1):
            around = (places[(at + step) % len(ids)].grid for step in (-1, 0, 1))
            before, bulges[at] = bulges_through(*around)
            bulges[at - 1] = bulges[at - 1] or before  # of two arcs that share it, the first's
    polyline = Polyline(tuple(map(Vertex.at, places, bulges)), is_closed)
    on_arcs = tuple(points[id] for id in ids if id in line.on_arcs)
    return PlacedLine(line, polyline, tuple(points[id] for id in ids), on_arcs)
