"""What a writer is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from drivers.message import Message
from field_unit.exchange.heights import Surface, usual_surface
from field_unit.geodesy.job_crs import JobCrs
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
        if self.options.local:
            return Message("local, by site calibration")
        return Message("{system}", system=self.crs.projection)


class Written(NamedTuple):
    """A file's bytes, with any warnings about it."""

    content: bytes
    warnings: Sequence[Message] = ()


def note_of(point: Point) -> str:
    """On one line, after the reason for keeping a stake that is outside its tolerance."""
    reason = point.target.reason if point.target else None
    return "; ".join(" ".join(text.split()) for text in (reason, point.note) if text)
