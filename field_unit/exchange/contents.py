"""What a file holds, as its format's reader found it, before any of it is placed in a job.

A reader says only what the file says. `placing` decides what that means in the job's system.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import copysign
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message
from field_unit.exchange.columns import Column
from field_unit.exchange.heights import Surface
from field_unit.exchange.units import Unit
from field_unit.files.text import MEGABYTE

MAX_FILE_BYTES = 100 * MEGABYTE  # of any format, unpacked. Most have a lower limit of their own.


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """What the user says about a file. It overrules what the file says of itself."""

    z: Surface | None = None
    swap: bool = False
    encoding: str | None = None
    local: bool = False  # in the site calibration's system
    crs: str | None = None  # the file's system, if it is not the job's
    unit: Unit | None = None
    layers: tuple[str, ...] | None = None  # those to take, or else all
    columns: tuple[Column | None, ...] | None = None  # what each of a table's columns holds


class FilePoint(NamedTuple):
    """A point as given. In a geographic file, `easting` is the longitude in degrees."""

    name: str | None  # None if the file names it not, so that it gets a free name
    easting: float
    northing: float
    z: float | None = None  # on the surface that the file, or else the user, says
    code: str = ""
    layer: str = ""
    line: int = 0  # where it stands in the file, for a message
    ellipsoidal_height: float | None = None
    orthometric_height: float | None = None
    remarks: Sequence[str] = ()  # our own marks that it carries, in upper case
    note: str = ""


class FileVertex(NamedTuple):
    """A vertex as given. Its bulge is that of `geodesy.polyline`."""

    easting: float
    northing: float
    z: float | None = None
    bulge: float = 0.0


class FileLine(NamedTuple):
    """A line as given. A closed one does not repeat its first vertex."""

    name: str | None
    vertices: Sequence[FileVertex]
    is_closed: bool = False
    code: str = ""  # its layer, if this is empty
    layer: str = ""
    corners: Sequence[str] = ()  # the names of the file's points, if each vertex is one of them
    rounding: float | None = None  # in metres, if it is marked as too coarse to stake


class FileText(NamedTuple):
    """A text that names no point and no line."""

    text: str
    easting: float
    northing: float
    layer: str = ""


class Witness(NamedTuple):
    """A place that a file gives both on its grid and in degrees, which shows what its grid is."""

    easting: float
    northing: float
    latitude: float
    longitude: float
    degree_step: float

    def readings(self) -> list["Witness"]:
        """Its degrees may be decimal, or packed as 37.535565 or 3753.9275 are."""
        north, east = _unpacked(self.latitude), _unpacked(self.longitude)
        step = self.degree_step
        return [
            self,
            Witness(*self[:2], north[0], east[0], 3 * step),
            Witness(*self[:2], north[1], east[1], step / 60),
        ]


def _unpacked(angle: float) -> tuple[float, float]:
    """Read as dd.mmss, and as ddmm.mm."""
    degrees, rest = divmod(round(abs(angle) * 1e4, 8), 1e4)
    minutes, seconds = divmod(rest, 100)
    hundreds, units = divmod(abs(angle), 100)
    return (
        copysign(degrees + minutes / 60 + seconds / 3600, angle),
        copysign(hundreds + units / 60, angle),
    )


class Sample(NamedTuple):
    """The start of a table, from which the user can choose its columns."""

    headings: list[str]
    rows: list[list[str]]
    columns: list[Column | None]  # as they were read


@dataclass(slots=True)
class Contents:
    """All that was read from a file, and what the file says of itself."""

    points: list[FilePoint] = field(default_factory=list)
    lines: list[FileLine] = field(default_factory=list)
    texts: list[FileText] = field(default_factory=list)
    is_geographic: bool = False
    system: str | None = None  # as the file states it: an EPSG code, WKT, or words
    asides: list[str] = field(default_factory=list)  # its other words, which are weak evidence
    metres_per_unit: float | None = None  # of its grid and its heights, where it states them
    surface: Surface | None = None  # of Z, where the file or its format's standard says
    warnings: list[Message] = field(default_factory=list)
    hidden_layers: set[str] = field(default_factory=set)  # off or frozen: taken only if chosen
    is_list: bool = False  # of points, so that an unfit one is an error, and not a stray
    degree_step: float | None = None  # of its last digit, where its zeros say more than its values
    witness: Witness | None = None
    is_order_assumed: bool = False  # nothing says which of its degrees are the latitude
    sample: Sample | None = None
    other_layers: list[str] = field(default_factory=list)  # not chosen, and so not read
    refusal: InputError | None = None  # of a table whose columns the user may yet choose

    def places(self) -> Iterator[tuple[float, float]]:
        """The easting and the northing of every point, vertex and text."""
        yield from ((each.easting, each.northing) for each in self.points)
        yield from (vertex[:2] for line in self.lines for vertex in line.vertices)
        yield from ((each.easting, each.northing) for each in self.texts)
