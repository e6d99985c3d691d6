"""What a writer is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from drivers.message import Message
from field_unit.exchange.heights import Surface, usual_surface
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.plane import as_complex, as_grid
from field_unit.geodesy.polyline import Polyline, Vertex
from field_unit.job import lines
from field_unit.job.job import Job
from field_unit.survey.calibration import Calibration
from field_unit.survey.codes import CodeLibrary
from field_unit.survey.line import Label, PlacedLine
from field_unit.survey.point import Point

USUAL_SCALE, LEAST_SCALE, GREATEST_SCALE = 500, 50, 25_000


class WriteOptions(NamedTuple):
    """The user's choices. Each format heeds those that its row of the table lists."""

    z: Surface | None = None
    excel: bool = False
    local: bool = False
    layers: str = "en"  # the language of a drawing's layers
    scale: int = USUAL_SCALE  # that a drawing's texts and symbols are sized for
    flat: bool = False  # a drawing's lines have no heights

    def system(self, crs: JobCrs) -> Message:
        if self.local:
            return Message("local, by site calibration")
        return Message("{system}", system=crs.projection)


@dataclass(frozen=True)
class Outgoing:
    """A job's points, lines and labels, each already in the system that is to be written."""

    name: str
    crs: JobCrs
    codes: CodeLibrary
    options: WriteOptions
    points: Sequence[Point]
    lines: Sequence[PlacedLine] = ()
    labels: Sequence[Label] = ()

    @cached_property
    def surface(self) -> Surface:
        """Of a format's single Z."""
        return self.options.z or usual_surface(self.points)

    @property
    def system(self) -> Message:
        return self.options.system(self.crs)


class Written(NamedTuple):
    """A file's bytes, with any warnings about it."""

    content: bytes
    warnings: Sequence[Message] = ()


def note_of(point: Point) -> str:
    """On one line, after the reason for keeping a stake that is outside its tolerance."""
    reason = point.target.reason if point.target else None
    return "; ".join(" ".join(text.split()) for text in (reason, point.note) if text)


def outgoing(job: Job, options: WriteOptions) -> Outgoing:
    """A line that was only just begun is left out."""
    with job.reading():
        points, calibration = job.points(), job.settings.calibration
        drawn = [each for each in lines.placed_lines(job) if len(each.polyline.vertices) > 1]
        local = job.calibration() if options.local else None
        labels = [_label_placed(label, calibration, local) for label in lines.labels(job)]
        if local:
            points = [_point_in(local, point) for point in points]
            drawn = [_line_in(local, each) for each in drawn]
        return Outgoing(job.name, job.crs, job.codes, options, points, drawn, labels)


def _point_in(local: Calibration, point: Point) -> Point:
    """A stake's design goes with it, or the stake would seem to be kilometres out."""
    at, target = local.to_local(point.coordinates), point.target
    if target:
        design, stake = local.to_local(target.design(point.coordinates)), as_complex(at.grid)
        # Not scaled, so that a stake right on its tolerance keeps its verdict.
        grid = as_grid(stake + (as_complex(design.grid) - stake) / local.plane.transformation.scale)
        target = replace(target, start=Coordinates(*grid, *design.heights), end=None)
    return replace(point, coordinates=at, target=target)


def _line_in(local: Calibration, placed: PlacedLine) -> PlacedLine:
    old = placed.polyline
    vertices = [Vertex.at(local.to_local(each.coordinates), each.bulge) for each in old.vertices]
    return replace(placed, polyline=Polyline(vertices, old.is_closed))


def _label_placed(label: Label, own: Calibration | None, local: Calibration | None) -> Label:
    place = local.to_local(label.place(own)) if local else label.place(own)
    return replace(label, easting=place.easting, northing=place.northing)
