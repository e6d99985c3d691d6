"""Geometry on the map grid. As a complex number, X (north) is the real part and Y (east) the
imaginary one, so that an argument is a surveyor's bearing."""

from cmath import phase
from collections.abc import Sequence
from itertools import pairwise
from math import sqrt, tau
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.projection import Grid

MAX_CORNERS = 500
SAME_PLACE = 0.001


class Parcel(NamedTuple):
    """The area and perimeter of a closed boundary on the grid."""

    area: float
    perimeter: float


def as_complex(grid: Grid) -> complex:
    return complex(grid.northing, grid.easting)


def as_grid(place: complex) -> Grid:
    return Grid(place.imag, place.real)


def distance(start: Grid, end: Grid) -> float:
    return abs(as_complex(end) - as_complex(start))


def bearing(start: Grid, end: Grid) -> float:
    """In grads, clockwise from grid north."""
    return phase(as_complex(end) - as_complex(start)) / tau * 400 % 400


def along_line(start: Grid, end: Grid, chainage: float, offset: float) -> Grid:
    """An offset is positive to the right, facing the end."""
    return as_grid(as_complex(start) + complex(chainage, offset) * _direction(start, end))


def intersection(start: Grid, end: Grid, from_start: float, from_end: float, side: int) -> Grid:
    """`side` is 1 for the right of the line, and -1 for its left."""
    require_apart(start, end)
    length = distance(start, end)
    chainage = (from_start**2 - from_end**2 + length**2) / (2 * length)
    if abs(chainage) > from_start:
        raise InputError(
            Message("Those distances do not meet from points {length:.3f} m apart.", length=length),
            remedy=Remedy("Tape them again."),
            code="distances_do_not_meet",
        )
    return along_line(start, end, chainage, side * sqrt(from_start**2 - chainage**2))


def parcel(corners: Sequence[Grid]) -> Parcel:
    if not 3 <= len(corners) <= MAX_CORNERS or len(set(corners)) < len(corners):
        raise InputError(
            Message("An area takes 3 to {most} different corners.", most=MAX_CORNERS),
            remedy=Remedy("Name them in order."),
            code="bad_corners",
        )
    ring = [as_complex(each) - as_complex(corners[0]) for each in (*corners, corners[0])]
    sides = list(pairwise(ring))
    if crosses_itself(ring[:-1]):
        raise InputError(
            Message("The boundary crosses itself."),
            remedy=Remedy("Name the corners in order around it."),
            code="boundary_crosses_itself",
        )
    area = abs(sum(_cross(a, b) for a, b in sides)) / 2
    return Parcel(area, sum(abs(b - a) for a, b in sides))


def crosses_itself(ring: Sequence[complex]) -> bool:
    """Sides are taken from south to north, and tried only against those that reach as far."""
    sides = (sorted(ends, key=lambda end: end.real) for ends in pairwise([*ring, ring[0]]))
    reaching: list[tuple[complex, complex]] = []
    for south, north in sorted(sides, key=lambda side: side[0].real):
        side, reaching = (south, north), [each for each in reaching if each[1].real >= south.real]
        if any(_separates(side, other) and _separates(other, side) for other in reaching):
            return True
        reaching.append(side)
    return False


def require_apart(start: Grid, end: Grid) -> None:
    if distance(start, end) < SAME_PLACE:
        raise InputError(
            Message("Both ends of the line are in one place."),
            remedy=Remedy("Choose two different points."),
            code="line_has_no_length",
        )


def _direction(start: Grid, end: Grid) -> complex:
    require_apart(start, end)
    return (as_complex(end) - as_complex(start)) / distance(start, end)


def _cross(one: complex, other: complex) -> float:
    return (one.conjugate() * other).imag


def _separates(line: tuple[complex, complex], ends: tuple[complex, complex]) -> bool:
    """Whether the ends lie on opposite sides of the line."""
    first, second = (_cross(line[1] - line[0], end - line[0]) for end in ends)
    return first * second < 0
