"""What a file holds, as its format's reader found it, before any of it is placed in a job.

A reader says only what the file says. `placing` decides what that means in the job's system.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from drivers.message import Message
from field_unit.exchange.heights import Surface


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


class FileText(NamedTuple):
    """A text that names no point and no line."""

    text: str
    easting: float
    northing: float
    layer: str = ""


@dataclass(slots=True)
class Contents:
    """All that was read from a file, and what the file says of itself."""

    points: list[FilePoint] = field(default_factory=list)
    lines: list[FileLine] = field(default_factory=list)
    texts: list[FileText] = field(default_factory=list)
    is_geographic: bool = False
    system: str | None = None  # as the file states it: an EPSG code, WKT, or words
    metres_per_unit: float | None = None  # of its grid and its heights, where it states them
    surface: Surface | None = None  # of Z, where the file or its format's standard says
    warnings: list[Message] = field(default_factory=list)
