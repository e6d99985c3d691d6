"""Ellipses and splines as straights, none further than 2 mm from the curve."""

from collections.abc import Iterable
from itertools import islice
from math import tau

from ezdxf.lldxf.const import DXFError
from ezdxf.math import BoundingBox, BSpline, ConstructionEllipse, Vec3, fit_points_to_cad_cv

from field_unit.exchange.contents import FileVertex
from field_unit.exchange.readers.drawn import MAX_VERTICES
from field_unit.exchange.readers.dxf.figures import Fields, extrusion, number, optional, vector
from field_unit.exchange.readers.dxf.records import Tags

_MAX_DEGREE, _MAX_FIT_POINTS = 11, 2000


def tolerance(size: float) -> float:
    """Finer for a small curve, which may be in a block that is scaled up."""
    return max(min(0.002, size * 2e-4), size * 1e-6, 1e-9)


def ellipse(_tags: Tags, fields: Fields) -> list[FileVertex]:
    axis = Vec3(vector(fields, 11))
    ends = optional(fields, 41), optional(fields, 42, tau)
    curve = ConstructionEllipse(Vec3(), axis, extrusion(fields), number(fields[40]), *ends)
    size = 2 * max(axis.magnitude, curve.minor_axis.magnitude)
    return _vertices(curve.flattening(tolerance(size), 8), Vec3(vector(fields, 10)))


def spline(tags: Tags, fields: Fields) -> list[FileVertex]:
    controls, fits = _places(tags, 10), _places(tags, 11)
    order = int(optional(fields, 71, 3)) + 1
    if not 1 < order <= _MAX_DEGREE + 1 or not (controls or 1 < len(fits) <= _MAX_FIT_POINTS):
        raise ValueError(order)
    origin = (controls or fits)[0]  # grid coordinates would cost the arithmetic its digits
    controls, fits = ([place - origin for place in each] for each in (controls, fits))
    try:
        if controls:
            curve = BSpline(controls, order, _numbers(tags, 40) or None, _numbers(tags, 41) or None)
        else:
            if int(optional(fields, 70)) & 1 and not fits[0].isclose(fits[-1]):
                fits.append(fits[0])
            has_tangents = 12 in fields and 13 in fields
            tangents = [Vec3(vector(fields, code)) for code in (12, 13)] if has_tangents else None
            curve = fit_points_to_cad_cv(fits, tangents)
        size = BoundingBox(controls or fits).size.magnitude
        return _vertices(curve.flattening(tolerance(size)), origin)
    except (DXFError, IndexError, RecursionError) as error:
        raise ValueError(error) from error


def _numbers(tags: Tags, wanted: int) -> list[float]:
    return [number(value) for code, value in tags if code == wanted]


def _places(tags: Tags, code: int) -> list[Vec3]:
    xs, ys, zs = (_numbers(tags, code + step) for step in (0, 10, 20))
    return [Vec3(place) for place in zip(xs, ys, zs or [0.0] * len(xs), strict=True)]


def _vertices(places: Iterable[Vec3], origin: Vec3) -> list[FileVertex]:
    moved = (place + origin for place in islice(places, MAX_VERTICES + 1))
    return [FileVertex(x, y, round(z, 9)) for x, y, z in moved]
