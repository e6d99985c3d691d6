"""The signs that points are drawn with: one design for the page, the reports and the DXF.

Each is some polylines about the point, and reaches at most 1 from it.
"""

from drivers.message import Term
from field_unit.geodesy.polyline import Polyline, Vertex


class Symbol(Term):
    """A sign for a point."""

    DOT = "dot"
    CROSS = "cross"
    CIRCLE = "circle"
    SQUARE = "square"
    DIAMOND = "diamond"
    TRIANGLE = "triangle"
    TRAVERSE = "traverse"
    TREE = "tree"
    CONIFER = "conifer"
    POLE = "pole"
    LAMP = "lamp"
    MANHOLE = "manhole"
    GRATE = "grate"
    VALVE = "valve"
    HYDRANT = "hydrant"
    SIGN = "sign"

    @property
    def strokes(self) -> tuple[Polyline, ...]:
        return _STROKES[self]


def _path(*corners: tuple[float, float], is_closed: bool = False, bulge: float = 0.0) -> Polyline:
    return Polyline([Vertex(x, y, bulge=bulge) for x, y in corners], is_closed)


def _ring(*corners: tuple[float, float], bulge: float = 0.0) -> Polyline:
    return _path(*corners, is_closed=True, bulge=bulge)


def _circle(radius: float) -> Polyline:
    return _ring((radius, 0), (-radius, 0), bulge=1)


def _box(x: float, y: float) -> Polyline:
    return _ring((-x, -y), (x, -y), (x, y), (-x, y))


def _saltire(reach: float) -> tuple[Polyline, Polyline]:
    return _path((-reach, -reach), (reach, reach)), _path((-reach, reach), (reach, -reach))


def _rays(start: float, end: float) -> tuple[Polyline, ...]:
    ways = (1, 0), (0, 1), (-1, 0), (0, -1)
    return tuple(_path((x * start, y * start), (x * end, y * end)) for x, y in ways)


_CENTRE = _circle(0.1)
_CROWN = (0.75, 0), (0.38, 0.65), (-0.38, 0.65), (-0.75, 0), (-0.38, -0.65), (0.38, -0.65)
_STROKES = {
    Symbol.DOT: (_circle(0.25),),
    Symbol.CROSS: _saltire(0.45),
    Symbol.CIRCLE: (_circle(0.6),),
    Symbol.SQUARE: (_box(0.55, 0.55), _CENTRE),
    Symbol.DIAMOND: (_ring((0.8, 0), (0, 0.8), (-0.8, 0), (0, -0.8)), _CENTRE),
    Symbol.TRIANGLE: (_ring((0, 1), (-0.87, -0.5), (0.87, -0.5)), _CENTRE),
    Symbol.TRAVERSE: (_circle(0.75), _CENTRE),
    Symbol.TREE: (_ring(*_CROWN, bulge=0.8), _CENTRE),
    Symbol.CONIFER: (_ring((0, 1), (-0.6, -0.4), (0.6, -0.4)), _path((0, -0.4), (0, -0.9))),
    Symbol.POLE: (_circle(0.4), _path((-1, 0), (-0.4, 0)), _path((0.4, 0), (1, 0))),
    Symbol.LAMP: (_circle(0.35), *_rays(0.6, 1)),
    Symbol.MANHOLE: (_circle(0.75), *_saltire(0.53)),
    Symbol.GRATE: (_box(0.9, 0.5), _box(0.3, 0.5)),
    Symbol.VALVE: (_ring((-0.8, 0.5), (-0.8, -0.5), (0.8, 0.5), (0.8, -0.5)),),
    Symbol.HYDRANT: (_circle(0.5), *_rays(0.5, 0.9)),
    Symbol.SIGN: (_path((0, 0), (0, 0.45)), _ring((-0.5, 0.45), (0.5, 0.45), (0.5, 1), (-0.5, 1))),
}
