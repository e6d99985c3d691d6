"""What every drawing's reader shares: the limits of size, and lines in one form."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.exchange.contents import Contents, FileLine, FileVertex
from field_unit.exchange.listing import some
from field_unit.geodesy.polyline import Polyline, Vertex
from field_unit.rules.names import MAX_NAME_LENGTH

MAX_VERTICES = 500_000  # a point or a text counts as one
MAX_NUMBER = 1e11  # beyond any grid, even in millimetres
SAME_ON_GRID, SAME_IN_DEGREES = 1e-4, 1e-9
HOLE = "hole"  # the code of a ring that is cut out of another
_EMOJI_JOINER = "\u200d"


class Budget:
    """Counts a file's vertices as they are read, and stops at the limit."""

    def __init__(self, path: Path) -> None:
        self._path, self._left = path, MAX_VERTICES

    def spend(self, vertices: int) -> None:
        self._left -= vertices
        if self._left < 0:
            raise too_many_vertices(self._path)


def too_many_vertices(path: Path) -> InputError:
    return InputError(
        Message(
            "{file} has more than {most} vertices, points and texts.",
            file=path.name,
            most=MAX_VERTICES,
        ),
        remedy=Remedy("Save only the area and the layers that you need."),
        code="too_many_vertices",
    )


def tidied(
    vertices: Iterable[FileVertex], is_closed: bool, same: float
) -> tuple[list[FileVertex], bool]:
    """No vertex repeats the one before it, and a line that ends at its start is closed."""
    kept: list[FileVertex] = []
    easting = northing = 2 * MAX_NUMBER
    for vertex in vertices:
        if abs(vertex[0] - easting) < same and abs(vertex[1] - northing) < same:
            kept[-1] = kept[-1]._replace(bulge=vertex.bulge)
        else:
            kept.append(vertex)
            easting, northing = vertex[:2]
    if len(kept) > 2 and abs(kept[0][0] - easting) < same and abs(kept[0][1] - northing) < same:
        kept.pop()
        is_closed = True
    if len(kept) < 3 and not any(vertex.bulge for vertex in kept):
        is_closed = False
    if kept and kept[-1].bulge and not is_closed:
        kept[-1] = kept[-1]._replace(bulge=0.0)
    return kept, is_closed


def polyline_of(line: FileLine) -> Polyline:
    """For measuring and flattening it, in the file's own numbers."""
    vertices = [Vertex(east, north, z, None, bulge) for east, north, z, bulge in line.vertices]
    return Polyline(vertices, line.is_closed)


def encloses(corners: Sequence[tuple[float, float]], x: float, y: float) -> bool:
    is_inside, (x0, y0) = False, corners[-1]
    for x1, y1 in corners:
        if (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0):
            is_inside = not is_inside
        x0, y0 = x1, y1
    return is_inside


def join_own_lines(contents: Contents, marked: Mapping[int, bool]) -> None:
    """Our own lines, by their index, follow their points again, and so keep their marks."""
    names = {(p.easting, p.northing): p.name for p in reversed(contents.points) if p.name}
    unmarked = []
    for at, is_marked in marked.items():
        line = contents.lines[at]
        corners = [name for v in line.vertices if (name := names.get((v.easting, v.northing)))]
        is_plain = not (line.rounding or any(vertex.bulge for vertex in line.vertices))
        if len(corners) == len(line.vertices) and is_plain:
            contents.lines[at] = line._replace(corners=corners)
        elif is_marked:
            unmarked.append(line.name or "-")
    if unmarked:
        contents.warnings.append(
            Message(
                "These lines run through doubtful points, but come in without their marks: "
                "{names}.",
                names=some(unmarked),
            )
        )


def part_names(name: str | None, count: int) -> Sequence[str | None]:
    """The first part of a feature has its name, and the others a number after it."""
    return [f"{name} ({at + 1})" if name and at else name for at in range(count)]


def as_hole(line: FileLine, number: int) -> FileLine:
    """A ring within an outline. Neither its name nor its code may pass for a parcel's."""
    suffix = f" ({HOLE} {number})"
    name = line.name and line.name[: MAX_NAME_LENGTH - len(suffix)] + suffix
    return line._replace(name=name, code=HOLE)


def hole_warnings(holes: Sequence[FileLine]) -> list[Message]:
    if not holes:
        return []
    return [
        Message.counted(
            "{count} hole came in as a line of its own, with the code {code}: {names}. The area "
            "of the outline around it includes it.",
            "{count} holes came in as lines of their own, with the code {code}: {names}. The "
            "areas of the outlines around them include them.",
            count=len(holes),
            code=HOLE,
            names=some(list(dict.fromkeys(each.name or each.layer or "-" for each in holes))),
            remedy=Remedy("Subtract a hole's area from its outline's."),
        )
    ]


def unread_warnings(unread: Counter[str]) -> list[Message]:
    kinds = [f"{kind[:40]} ({count})" for kind, count in unread.most_common()]
    return [Message("These were not read: {kinds}.", kinds=some(kinds))] if kinds else []


def one_line(text: str) -> str:
    """Labels have line breaks and tabs, which a name or a code may not."""
    if (words := " ".join(text.split())).isprintable():
        return words
    return "".join(each for each in words if each.isprintable() or each == _EMOJI_JOINER)
