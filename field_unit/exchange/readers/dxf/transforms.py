"""Carries figures out of their own plane or their block, into the drawing."""

from collections.abc import Iterator
from itertools import product
from math import hypot

from ezdxf.math import OCS, Matrix44

from field_unit.exchange.contents import FileLine, FilePoint, FileVertex
from field_unit.exchange.readers.drawn import polyline_of
from field_unit.exchange.readers.dxf.figures import Insert, Text, Vector

_FLATTENING = 0.002


def plane(extrusion: Vector) -> Matrix44:
    axes = OCS(extrusion)
    return Matrix44.ucs(axes.ux, axes.uy, axes.uz)


def placements(insert: Insert, base: Vector) -> Iterator[Matrix44]:
    """One for each copy. An array's rows and columns turn with it, but are not scaled."""
    sized = Matrix44.translate(*(-axis for axis in base)) @ Matrix44.scale(*insert.scale)
    placed = Matrix44.z_rotate(insert.rotation) @ Matrix44.translate(*insert.place)
    placed @= plane(insert.extrusion)
    (columns, rows), (across, up) = insert.counts, insert.spacings
    for row, column in product(range(rows), range(columns)):
        yield sized @ Matrix44.translate(column * across, row * up, 0) @ placed


def moved_point(point: FilePoint, matrix: Matrix44) -> FilePoint:
    x, y, z = matrix.transform((point.easting, point.northing, point.z or 0.0))
    return point._replace(easting=x, northing=y, z=round(z, 9))


def moved_text(text: Text, matrix: Matrix44) -> Text:
    x, y, _ = matrix.transform((text.easting, text.northing, 0.0))
    return text._replace(easting=x, northing=y, height=text.height * matrix.uy.magnitude)


def moved_line(line: FileLine, matrix: Matrix44) -> FileLine:
    """An arc that is mirrored turns the other way, and one that is stretched is an arc no more."""
    (a, b, _), (c, d, _) = matrix.ux, matrix.uy
    side, size = (1 if a * d >= b * c else -1), max(hypot(a, b), hypot(c, d), 1e-9)
    vertices = line.vertices
    if hypot(a - side * d, b + side * c) > 1e-7 * size and any(v.bulge for v in vertices):
        arcs = polyline_of(line)
        vertices = [FileVertex(*each[:3]) for each in arcs.flattened(_FLATTENING / size)]
    places = matrix.transform_vertices((x, y, z or 0.0) for x, y, z, _ in vertices)
    moved = [
        FileVertex(x, y, round(z, 9), side * vertex.bulge or 0.0)
        for (x, y, z), vertex in zip(places, vertices, strict=True)
    ]
    return line._replace(vertices=moved)
