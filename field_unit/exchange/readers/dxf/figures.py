"""What one entity draws, in the coordinates of the block or the drawing that holds it.

A number that is missing or damaged raises `KeyError` or `ValueError`.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import cos, radians, sin, tan
from typing import NamedTuple

from field_unit.exchange.contents import FileLine, FilePoint, FileVertex
from field_unit.exchange.readers.drawn import MAX_NUMBER
from field_unit.exchange.readers.dxf.islands import with_holes
from field_unit.exchange.readers.dxf.records import Record, Tags
from field_unit.exchange.readers.dxf.words import plain, plain_mtext, plain_text

UP = (0.0, 0.0, 1.0)
_CLOSED, _IN_SPACE, _MESH = 1, 8, 16 | 64  # a polyline's flags
_SPLINE_FRAME = 16  # a vertex's flag: it steers the curve, and is not on it
_MAX_BULGE = 1e4
_EMBEDDED_OBJECT = 101

Fields = dict[int, str]
Vector = tuple[float, float, float]


class Text(NamedTuple):
    """A text at its anchor."""

    words: str
    easting: float
    northing: float
    height: float
    layer: str


class Insert(NamedTuple):
    """A block's reference. Its place is in the plane of its extrusion."""

    block: str
    layer: str
    line: int
    place: Vector
    scale: Vector
    rotation: float  # in radians
    extrusion: Vector
    counts: tuple[int, int]  # of columns and rows
    spacings: tuple[float, float]
    attributes: Sequence[tuple[str, Text]]


Figure = FilePoint | FileLine | Text | Insert


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = float(text.replace(",", "."))  # as small programs write it on Turkish Windows
    if not -MAX_NUMBER < value < MAX_NUMBER:
        raise ValueError(text)
    return value


def fields_of(tags: Tags) -> Fields:
    """The first value of each code, up to an embedded object, which uses the codes again."""
    fields = dict(reversed(tags))
    if _EMBEDDED_OBJECT in fields:
        return dict(reversed(tags[: tags.index((_EMBEDDED_OBJECT, fields[_EMBEDDED_OBJECT]))]))
    return fields


def optional(fields: Fields, code: int, default: float = 0.0) -> float:
    return number(fields[code]) if code in fields else default


def vector(fields: Fields, code: int) -> Vector:
    return number(fields[code]), number(fields[code + 10]), optional(fields, code + 20)


def extrusion(fields: Fields) -> Vector:
    if 230 not in fields:
        return UP
    given = optional(fields, 210), optional(fields, 220), number(fields[230])
    return given if any(given) else UP


_name = lru_cache(maxsize=4096)(plain)


def layer_of(fields: Fields) -> str:
    return _name(fields.get(8, "")) or "0"


def figures(record: Record, fields: Fields, parts: Sequence[Record]) -> list[Figure] | None:
    """None if it is of a kind that is not read. Its parts are its vertices or its attributes."""
    match record.kind:
        case "LINE":
            ends = _vertex(fields, 10), _vertex(fields, 11)
            return [FileLine(None, ends, layer=layer_of(fields))]
        case "POINT":
            place = _vertex(fields, 10)[:3]
            return [FilePoint(None, *place, layer=layer_of(fields), line=record.line)]
        case "LWPOLYLINE":
            vertices = _bulged(record.tags, optional(fields, 38))
            return [_flat_line(vertices, bool(int(optional(fields, 70)) & _CLOSED), fields)]
        case "POLYLINE":
            return _polyline(fields, parts)
        case "ARC" | "CIRCLE":
            return [_arc(fields, is_circle=record.kind == "CIRCLE")]
        case "TEXT":
            return [_text(fields, 73)]
        case "MTEXT":
            return [_mtext(record.tags, fields)]
        case "INSERT":
            return [_insert(record, fields, parts)]
        case "HATCH":
            return _hatch(record.tags, fields)
        case "ELLIPSE" | "SPLINE":
            from field_unit.exchange.readers.dxf import curves  # ezdxf is slow to load

            draw: Callable[[Tags, Fields], list[FileVertex]]
            draw = curves.ellipse if record.kind == "ELLIPSE" else curves.spline
            return [FileLine(None, draw(record.tags, fields), layer=layer_of(fields))]
    return None


def _vertex(fields: Fields, code: int) -> FileVertex:
    z = number(fields[code + 20]) if code + 20 in fields else optional(fields, 38)
    return FileVertex(number(fields[code]), number(fields[code + 10]), z)


def _bulge(text: str) -> float:
    if abs(bulge := number(text)) > _MAX_BULGE:
        raise ValueError(text)
    return bulge


def _bulged(tags: Tags, elevation: float) -> list[FileVertex]:
    vertices: list[FileVertex] = []
    easting = None
    for code, value in tags:
        if code == 10 and easting is None:
            easting = number(value)
        elif code == 20 and easting is not None:
            vertices.append(FileVertex(easting, number(value), elevation))
            easting = None
        elif code == 42 and vertices:
            vertices[-1] = vertices[-1]._replace(bulge=_bulge(value))
        elif code in (10, 20):
            raise ValueError(value)
    if easting is not None:
        raise ValueError(easting)
    return vertices


def _flat_line(vertices: list[FileVertex], is_closed: bool, fields: Fields) -> FileLine:
    """Flat entities are given in their own plane, which mirroring turns over."""
    line = FileLine(None, vertices, is_closed, layer=layer_of(fields))
    if (normal := extrusion(fields)) == UP:
        return line
    from field_unit.exchange.readers.dxf.transforms import moved_line, plane

    return moved_line(line, plane(normal))


def _polyline(fields: Fields, parts: Sequence[Record]) -> list[Figure] | None:
    if (flags := int(optional(fields, 70))) & _MESH:
        return None
    vertices, elevation = [], optional(fields, 30) or optional(fields, 38)
    for part in parts:
        own = fields_of(part.tags)
        if not int(optional(own, 70)) & _SPLINE_FRAME:
            easting, northing, z, _ = _vertex(own, 10)
            if not flags & _IN_SPACE:
                z = elevation or z
            vertices.append(FileVertex(easting, northing, z, _bulge(own.get(42, "0"))))
    if flags & _IN_SPACE:
        return [FileLine(None, vertices, bool(flags & _CLOSED), layer=layer_of(fields))]
    return [_flat_line(vertices, bool(flags & _CLOSED), fields)]


def _arc(fields: Fields, is_circle: bool) -> FileLine:
    (easting, northing, z, _), radius = _vertex(fields, 10), abs(number(fields[40]))
    start, end = (0.0, 360.0) if is_circle else (number(fields[50]), number(fields[51]))
    sweep = (end - start) % 360 or (360 if end != start else 0)
    pieces = 2 if sweep > 350 else 1  # one bulge cannot hold a whole turn
    bulge = tan(radians(sweep / pieces) / 4)
    angles = (radians(start + sweep * step / pieces) for step in range(pieces + 1))
    vertices = [
        FileVertex(easting + radius * cos(angle), northing + radius * sin(angle), z, bulge)
        for angle in angles
    ]
    return _flat_line(vertices, False, fields)


def _text(fields: Fields, vertical_alignment: int) -> Text:
    is_aligned = optional(fields, 72) in (1, 2, 4) or optional(fields, vertical_alignment)
    anchor = _vertex(fields, 11 if is_aligned and 11 in fields else 10)
    [(easting, northing, *_)] = _flat_line([anchor], False, fields).vertices
    words = plain_text(fields.get(1, ""))
    return Text(words, easting, northing, abs(optional(fields, 40)), layer_of(fields))


def _mtext(tags: Tags, fields: Fields) -> Text:
    pieces = [*(value for code, value in tags if code == 3), fields.get(1, "")]
    words = plain_mtext("".join(piece.removesuffix("\n") for piece in pieces))
    return Text(words, *vector(fields, 10)[:2], abs(optional(fields, 40)), layer_of(fields))


def _insert(record: Record, fields: Fields, parts: Sequence[Record]) -> Insert:
    attributes = [fields_of(part.tags) for part in parts]
    x, y, z = (optional(fields, code) or 1.0 for code in (41, 42, 43))
    spacings = optional(fields, 44), optional(fields, 45)
    columns, rows = (
        max(int(optional(fields, code)), 1) if spacing else 1
        for code, spacing in zip((70, 71), spacings, strict=True)
    )
    return Insert(
        _name(fields[2]),
        layer_of(fields),
        record.line,
        vector(fields, 10),
        (x, y, z),
        radians(optional(fields, 50)),
        extrusion(fields),
        (columns, rows),
        spacings,
        [(_name(each.get(2, "")), _text(each, 74)) for each in attributes],
    )


def _hatch(tags: Tags, fields: Fields) -> list[Figure] | None:
    """GIS programs write a parcel as a hatch alone. One that fills other entities adds nothing."""
    if optional(fields, 71):
        return []
    starts = [at for at, (code, _) in enumerate(tags) if code == 92]
    lines: list[FileLine] = []
    for start, end in zip(starts, [*starts[1:], len(tags)], strict=False):
        path = tags[start:end]
        if not int(number(path[0][1])) & 2:  # it is made of edges, and is no polyline
            return None
        last = next((at for at, (code, _) in enumerate(path) if code in (97, 75, 98)), len(path))
        lines.append(_flat_line(_bulged(path[:last], optional(fields, 30)), True, fields))
    return [*with_holes(lines)]
