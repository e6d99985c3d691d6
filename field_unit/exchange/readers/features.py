"""What KML and GeoJSON share: features, each with its properties and any number of shapes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.asides import Asides
from field_unit.exchange.contents import Contents, FileLine, FilePoint, FileVertex
from field_unit.exchange.marks import has_doubts, rounding_in
from field_unit.exchange.numbers import is_number
from field_unit.exchange.readers.attributes import Attributes
from field_unit.exchange.readers.drawn import (
    SAME_IN_DEGREES,
    Budget,
    as_hole,
    hole_warnings,
    join_own_lines,
    part_names,
    tidied,
    unread_warnings,
)
from field_unit.rules.names import MAX_TEXT_LENGTH

_PARCEL_CODE = "parsel"
_ZONES = frozenset(map(str, range(27, 46)))


class Shape(NamedTuple):
    """A point, a line or a ring. A polygon's holes are rings after its outline."""

    vertices: Sequence[FileVertex]
    is_closed: bool = False
    is_hole: bool = False


class Features:
    """Turns features into points and lines."""

    def __init__(self, path: Path) -> None:
        self._contents, self.budget = Contents(), Budget(path)
        self._marked: dict[int, bool] = {}
        self._said_heights: dict[int, float] = {}
        self._holes: list[FileLine] = []
        self.asides, self.unread = Asides(), Counter[str]()
        self.has_own_z = self.has_others_z = False  # in coordinates, and not in properties

    def add(self, said: Attributes, shapes: Sequence[Shape], line: int = 0) -> None:
        runs = [Shape(*tidied(*s[:2], SAME_IN_DEGREES), s.is_hole) for s in shapes if s.vertices]
        self.unread.update(said.unread_heights)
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
        names_left, holes = iter(part_names(said.parcel or said.name, len(runs))), 0
        name, rounding = None, rounding_in(said.remarks)
        for run in runs:
            name = name if run.is_hole else next(names_left)
            drawn = FileLine(name, *run[:2], code, said.layer, rounding=rounding)
            if run.is_hole:
                self._holes.append(drawn := as_hole(drawn, holes := holes + 1))
            if said.is_ours:
                self._marked[len(self._contents.lines)] = has_doubts(said.remarks)
            self._contents.lines.append(drawn)

    def hear(self, properties: Iterable[tuple[str, object]]) -> None:
        """A key with a measure, such as Y_ED50, speaks only of that measure."""
        self.asides.hear(
            f"{key}: {value}"
            for key, value in properties
            if (type(value) is str and not (value[-1:].isdigit() and is_number(value)))
            or (type(value) in (str, int) and (str(value) in _ZONES or key.lower() == "epsg"))
        )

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
        contents.asides = list(self.asides)
        contents.warnings += (*hole_warnings(self._holes), *unread_warnings(self.unread))
        return contents


def not_a_position(given: object) -> InputError:
    return InputError(
        Message("{given} is not a position.", given=repr(given)[:60]),
        remedy=Remedy("Correct it, or save the file again from its program."),
        code="not_a_position",
    )
