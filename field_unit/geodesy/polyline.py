"""Runs of straight and circular segments on the map grid.

An arc is kept as CAD keeps it: by its bulge, the tangent of a quarter of the angle that it turns
through, positive to the left. Places are complex numbers, as in `plane`.
"""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import acos, atan, ceil, copysign, sin, tan
from typing import NamedTuple

from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.plane import SAME_PLACE, as_complex, as_grid, crosses_itself
from field_unit.geodesy.projection import Grid

_STRAIGHT = 1e-7  # a bulge that stands 0.05 mm off a chord of 1 km
_MOST_CHORDS = 720


class Vertex(NamedTuple):
    """A corner of a polyline, with the bulge of the segment that leaves it."""

    easting: float
    northing: float
    orthometric_height: float | None = None
    ellipsoidal_height: float | None = None
    bulge: float = 0.0

    @classmethod
    def at(cls, place: Coordinates, bulge: float = 0.0) -> "Vertex":
        return cls(*place.grid, place.orthometric_height, place.ellipsoidal_height, bulge)

    @property
    def grid(self) -> Grid:
        return Grid(self.easting, self.northing)

    @property
    def coordinates(self) -> Coordinates:
        return Coordinates(*self.grid, self.ellipsoidal_height, self.orthometric_height)


class Segment:
    """A straight or an arc. Beyond its ends, it runs on along their tangents."""

    def __init__(self, start: Vertex, end: Vertex) -> None:
        self.start, self.end = start, end
        self._from = as_complex(start.grid)
        chord = as_complex(end.grid) - self._from
        is_arc = abs(start.bulge) > _STRAIGHT and abs(chord) >= SAME_PLACE
        self._turn = -4 * atan(start.bulge) if is_arc else 0.0  # to the right, as bearings grow
        self.length = abs(chord) * (self._turn / 2 / sin(self._turn / 2) if is_arc else 1)
        self._bearing = phase(chord) - self._turn / 2

    @property
    def area_beside_chord(self) -> float:
        """Positive where the arc turns to the left."""
        turn = self._turn
        return (self.length / turn) ** 2 * (sin(turn) - turn) / 2 if turn else 0.0

    def place(self, chainage: float, offset: float = 0.0) -> Grid:
        """An offset is positive to the right, facing the end."""
        within = self._within(chainage)
        on_it, direction = self._tangent(within)
        return as_grid(on_it + complex(chainage - within, offset) * direction)

    def chainage_and_offset(self, place: Grid) -> tuple[float, float]:
        within, wanted = 0.0, as_complex(place)
        if self._turn:
            radius, (middle, direction) = self.length / self._turn, self._tangent(self.length / 2)
            centre = middle + 1j * radius * direction
            from_middle = radius * phase((wanted - centre) / (middle - centre))
            within = self._within(self.length / 2 + from_middle)
        on_it, direction = self._tangent(within)
        relative = (wanted - on_it) / direction
        return within + relative.real, relative.imag

    def coordinates(self, chainage: float, offset: float = 0.0) -> Coordinates:
        """Its heights run evenly from one end to the other."""
        share = chainage / self.length
        ends = zip(self.start.coordinates.heights, self.end.coordinates.heights, strict=True)
        heights = (None if a is None or b is None else a + (b - a) * share for a, b in ends)
        return Coordinates(*self.place(chainage, offset), *heights)

    def chords(self, tolerance: float) -> Iterator[Vertex]:
        """The start of each straight that stands in for it, none further off than that."""
        yield self.start._replace(bulge=0.0)
        if self._turn:
            widest = 2 * acos(max(0.0, 1 - tolerance * abs(self._turn) / self.length))
            count = ceil(abs(self._turn) / max(widest, abs(self._turn) / _MOST_CHORDS))
            for step in range(1, count):
                yield Vertex.at(self.coordinates(self.length * step / count))

    def _within(self, chainage: float) -> float:
        return min(max(chainage, 0.0), self.length)

    def _tangent(self, chainage: float) -> tuple[complex, complex]:
        """The place at that chainage, and the direction there."""
        turned = self._turn * chainage / self.length if self._turn else 0.0
        chord = chainage * (sin(turned / 2) / (turned / 2) if turned else 1)
        return self._from + rect(chord, self._bearing + turned / 2), rect(1, self._bearing + turned)


class Stretch(NamedTuple):
    """A segment of a polyline, and the chainage at which it starts."""

    chainage: float
    segment: Segment


@dataclass(frozen=True)
class Polyline:
    """Vertices in order. A closed one runs on from its last to its first, which is not repeated."""

    vertices: Sequence[Vertex]
    is_closed: bool = False

    @cached_property
    def stretches(self) -> list[Stretch]:
        """A vertex that repeats the one before it begins none."""
        corners = [*self.vertices, *self.vertices[: self.is_closed]]
        segments = [s for ends in pairwise(corners) if (s := Segment(*ends)).length >= SAME_PLACE]
        starts = accumulate((segment.length for segment in segments), initial=0.0)
        return list(map(Stretch, starts, segments))

    @property
    def length(self) -> float:
        return sum(stretch.segment.length for stretch in self.stretches)

    @cached_property
    def area(self) -> float | None:
        """None unless it is closed, and does not cross itself."""
        if not (self.is_closed and self.stretches):
            return None
        origin = as_complex(self.vertices[0].grid)
        if crosses_itself([as_complex(each.grid) - origin for each in self.flattened(0.05)]):
            return None
        total = 0.0
        for _, segment in self.stretches:
            start, end = (as_complex(each.grid) - origin for each in (segment.start, segment.end))
            total += (start * end.conjugate()).imag / 2 + segment.area_beside_chord
        return abs(total)

    def stretch_at(self, chainage: float) -> Stretch:
        """At a corner, the one that leaves it."""
        begun = (each for each in reversed(self.stretches) if each.chainage <= chainage + 1e-9)
        return next(begun, self.stretches[0])

    def chainage_and_offset(self, place: Grid) -> tuple[float, float]:
        """Of the nearest place on it, which is never beyond its ends."""

        def nearest(stretch: Stretch) -> tuple[float, float, float]:
            along, across = stretch.segment.chainage_and_offset(place)
            within = min(max(along, 0.0), stretch.segment.length)
            away = abs(complex(along - within, across))
            return away, stretch.chainage + within, copysign(away, across)

        _, chainage, offset = min(map(nearest, self.stretches))
        return chainage, offset

    def beyond_ends(self, place: Grid) -> tuple[float, float]:
        """As `chainage_and_offset`, but an open one runs on along its tangents."""
        chainage, offset = self.chainage_and_offset(place)
        if self.is_closed or SAME_PLACE < chainage < self.length - SAME_PLACE:
            return chainage, offset
        start, segment = self.stretch_at(chainage)
        along, offset = segment.chainage_and_offset(place)
        return start + along, offset

    def flattened(self, tolerance: float) -> list[Vertex]:
        """With its arcs as straights, for a format that has none."""
        if not any(vertex.bulge for vertex in self.vertices) or not self.stretches:
            return list(self.vertices)
        chords = [each for _, segment in self.stretches for each in segment.chords(tolerance)]
        return chords if self.is_closed else [*chords, self.vertices[-1]._replace(bulge=0.0)]


def bulges_through(start: Grid, middle: Grid, end: Grid) -> tuple[float, float]:
    """Of the two segments that make one arc through three places."""
    a, b, c = map(as_complex, (start, middle, end))
    if min(abs(b - a), abs(c - b), abs(c - a)) < SAME_PLACE:
        return 0.0, 0.0
    # Each turns through twice the angle under which its chord is seen from the third place.
    halves = phase((a - c) / (b - c)), phase((b - a) / (c - a))
    if max(map(abs, halves)) > 3.1:  # in one straight line, and out of order
        return 0.0, 0.0
    return tan(halves[0] / 2), tan(halves[1] / 2)
