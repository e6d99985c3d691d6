"""What KML and GeoJSON share: features, each with its properties and any number of shapes."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, FileLine, FilePoint, FileVertex
from field_unit.exchange.readers.attributes import Attributes
from field_unit.exchange.readers.drawn import (
    SAME_IN_DEGREES,
    Budget,
    join_own_lines,
    part_names,
    tidied,
)
from field_unit.rules.names import MAX_TEXT_LENGTH

_PARCEL_CODE = "parsel"


class Shape(NamedTuple):
    """A point, a line or a ring. A polygon's holes are rings after its outline."""

    vertices: Sequence[FileVertex]
    is_closed: bool = False


class Features:
    """Turns features into points and lines."""

    def __init__(self, path: Path) -> None:
        self._contents, self.budget = Contents(), Budget(path)
        self._marked: dict[int, bool] = {}
        self._said_heights: dict[int, float] = {}
        self.has_own_z = self.has_others_z = False  # in coordinates, and not in properties

    def add(self, said: Attributes, shapes: Sequence[Shape], line: int = 0) -> None:
        runs = [Shape(*tidied(*shape, SAME_IN_DEGREES)) for shape in shapes if shape.vertices]
        points = [run.vertices[0] for run in runs if len(run.vertices) == 1]
        runs = [run for run in runs if len(run.vertices) > 1]
        if any(vertex.z for shape in shapes for vertex in shape.vertices):
            self.has_own_z |= said.is_ours
            self.has_others_z |= not said.is_ours
        names = part_names(said.name or said.parcel, len(points))
        for name, (easting, northing, z, _) in zip(names, points, strict=True):
            if said.z is not None:
                self._said_heights[len(self._contents.points)] = said.z
            heights = said.ellipsoidal_height, said.orthometric_height
            self._contents.points.append(
                FilePoint(
                    *(name, easting, northing, z, said.code, said.layer, line, *heights),
                    remarks=said.remarks,
                    note=said.note[:MAX_TEXT_LENGTH],
                )
            )
        code = said.code or (_PARCEL_CODE if said.parcel and not said.layer else "")
        for name, run in zip(part_names(said.parcel or said.name, len(runs)), runs, strict=True):
            if said.is_ours:
                self._marked[len(self._contents.lines)] = bool(said.remarks)
            self._contents.lines.append(FileLine(name, *run, code, said.layer))

    def contents(self) -> Contents:
        """Its numbers say whether they are degrees, since programs write grids here too."""
        contents = self._contents
        if not (self.has_own_z or self.has_others_z):
            for at, z in self._said_heights.items():
                contents.points[at] = contents.points[at]._replace(z=z)
        firsts = [(point.easting, point.northing) for point in contents.points]
        firsts += (line.vertices[0][:2] for line in contents.lines)
        in_degrees = sum(max(abs(east), abs(north)) <= 360 for east, north in firsts)
        contents.is_geographic = 2 * in_degrees >= len(firsts)
        join_own_lines(contents, self._marked)
        return contents


def not_a_position(given: object) -> InputError:
    return InputError(
        Message("{given} is not a position.", given=repr(given)[:60]),
        remedy=Remedy("Correct it, or save the file again from its program."),
        code="not_a_position",
    )
