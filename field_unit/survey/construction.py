"""A computed point: one that is constructed on the grid from other points, and was never visited.

As in `geodesy.plane`, a place is a complex number whose argument is its bearing.
"""

from cmath import phase, rect
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import pi, tau

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.geodesy import plane
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.plane import as_complex, as_grid
from field_unit.geodesy.projection import Grid
from field_unit.survey.hidden import Side

MAX_LENGTH, MAX_RISE = 10_000.0, 1_000.0
# In grads. At these angles an error across either line moves the point 2.2 and 640 times as far.
WEAK_ANGLE, PARALLEL_ANGLE = 30.0, 0.1
_GRAD = tau / 400


class Method(Term):
    """How a point is computed."""

    POLAR = "polar"  # a bearing and a distance from one point
    LINES = "lines"  # where the line through two points meets that through two others
    BEARINGS = "bearings"  # from each of two points
    DISTANCES = "distances"
    OFFSET = "offset"  # a chainage along the line between two points, and an offset from it


# How many points, bearings and lengths each takes.
_TAKES = {
    Method.POLAR: (1, 1, 1),
    Method.LINES: (4, 0, 0),
    Method.BEARINGS: (2, 2, 0),
    Method.DISTANCES: (2, 0, 2),
    Method.OFFSET: (2, 0, 2),
}


@dataclass(frozen=True, slots=True)
class Construction:
    """The bearings and lengths that lead from some points to a computed one."""

    method: Method
    bearings: tuple[float, ...] = ()  # in grads, from grid north
    lengths: tuple[float, ...] = ()  # an offset is positive to the right
    side: Side | None = None  # on which two distances meet
    is_on_ground: bool = False  # its lengths are level metres, and not the grid's
    rise: float | None = None  # above the first point; without it there is no height

    def __post_init__(self) -> None:
        _, bearings, lengths = _TAKES[self.method]
        if (len(self.bearings), len(self.lengths)) != (bearings, lengths):
            raise InputError(
                Message(
                    "That method takes this many bearings and lengths: {bearings} and {lengths}.",
                    bearings=bearings,
                    lengths=lengths,
                ),
                remedy=Remedy("Check them."),
                code="wrong_count_of_numbers",
            )
        if (self.method is Method.DISTANCES) != (self.side is not None):
            raise InputError(
                Message("Two distances meet on both sides of the line, and only they take a side."),
                remedy=Remedy(cli="Give --side left or right with --distances."),
                code="missing_option" if self.side is None else "conflicting_options",
            )
        if not all(0 <= bearing <= 400 for bearing in self.bearings):
            raise InputError(
                Message("A bearing is 0 to 400 grads, or 0 to 360 degrees."),
                remedy=Remedy("Check it."),
                code="bad_bearing",
            )
        least = -MAX_LENGTH if self.method is Method.OFFSET else 0
        if not all(least <= length <= MAX_LENGTH for length in self.lengths):
            raise InputError(
                Message("A length here is {least:g} to {most:g} m.", least=least, most=MAX_LENGTH),
                remedy=Remedy("Check it."),
                code="bad_length",
            )
        if not abs(self.rise or 0) <= MAX_RISE:
            raise InputError(
                Message("A height of {height} is implausible.", height=self.rise),
                remedy=Remedy("Give metres."),
                code="implausible_height",
            )

    @property
    def parent_count(self) -> int:
        return _TAKES[self.method][0]

    def place(self, parents: Sequence[Coordinates], crs: JobCrs) -> Coordinates:
        first, grids = parents[0], [parent.grid for parent in parents]
        grid = self._grid(grids, 1.0)
        if self.is_on_ground and self.lengths:  # by the mean of both ends' scales, as an inverse is
            there = crs.complete(Coordinates(*grid, *first.heights))
            grid = self._grid(grids, (crs.ground_scale(first) + crs.ground_scale(there)) / 2)
        raised = (None if h is None or self.rise is None else h + self.rise for h in first.heights)
        return crs.complete(Coordinates(*grid, *raised))

    def angle(self, parents: Sequence[Grid], found: Grid) -> float | None:
        """At which an intersection's lines meet: 0 to 100 grads. None for any other method."""
        if self.method is Method.DISTANCES:
            return _acute(*(as_complex(found) - as_complex(each) for each in parents))
        is_of_lines = self.method in (Method.LINES, Method.BEARINGS)
        return _acute(*(way for _, way in self._rays(parents))) if is_of_lines else None

    def in_words(self, names: Sequence[str]) -> Message:
        how = self._how(names)
        if not self.lengths:
            return how
        if self.is_on_ground:
            return Message("{how} Its lengths are level, on the ground.", how=how)
        return Message("{how} Its lengths are on the grid.", how=how)

    def _how(self, names: Sequence[str]) -> Message:
        start, end = names[0], names[-1]
        match self.method:
            case Method.POLAR:
                return Message(
                    "Computed {length:.3f} m from {start}, on a bearing of {bearing:.4f} grads.",
                    length=self.lengths[0],
                    start=start,
                    bearing=self.bearings[0],
                )
            case Method.LINES:
                return Message(
                    "Computed where the line {one} meets the line {other}.",
                    one=" – ".join(names[:2]),
                    other=" – ".join(names[2:]),
                )
            case Method.BEARINGS:
                return Message(
                    "Computed on bearings of {first:.4f} grads from {start} and {second:.4f} "
                    "grads from {end}.",
                    first=self.bearings[0],
                    second=self.bearings[1],
                    start=start,
                    end=end,
                )
            case Method.DISTANCES:
                return Message(
                    "Computed {first:.3f} m from {start} and {second:.3f} m from {end}, on the "
                    "{side}.",
                    first=self.lengths[0],
                    second=self.lengths[1],
                    start=start,
                    end=end,
                    side=self.side,
                )
        return Message(
            "Computed {first:.3f} m from {start} towards {end}, and {second:.3f} m to the {side}.",
            first=self.lengths[0],
            second=abs(self.lengths[1]),
            start=start,
            end=end,
            side=Side.LEFT if self.lengths[1] < 0 else Side.RIGHT,
        )

    def _grid(self, parents: Sequence[Grid], scale: float) -> Grid:
        start, end, lengths = parents[0], parents[-1], [each * scale for each in self.lengths]
        match self.method:
            case Method.POLAR:
                return as_grid(as_complex(start) + rect(lengths[0], self.bearings[0] * _GRAD))
            case Method.OFFSET:
                return plane.along_line(start, end, *lengths)
            case Method.DISTANCES:
                try:
                    side = 1 if self.side is Side.RIGHT else -1
                    return plane.intersection(start, end, lengths[0], lengths[1], side)
                except InputError as error:
                    remedy = Remedy("Check the points and the distances.")
                    raise InputError(error.message.cause, remedy=remedy, code=error.code) from error
        return self._meeting(parents)

    def _rays(self, parents: Sequence[Grid]) -> list[tuple[complex, complex]]:
        """Where each of two lines starts, and a step of one unit along it."""
        if self.method is Method.BEARINGS:
            plane.require_apart(*parents)
            starts, bearings = parents, self.bearings
        else:
            for at in (0, 2):
                plane.require_apart(*parents[at : at + 2])
            starts, bearings = parents[::2], tuple(map(plane.bearing, parents[::2], parents[1::2]))
        return [(as_complex(s), rect(1, b * _GRAD)) for s, b in zip(starts, bearings, strict=True)]

    def _meeting(self, parents: Sequence[Grid]) -> Grid:
        (one, its_way), (other, other_way) = self._rays(parents)
        check = (
            Remedy("Check the points and the bearings.")
            if self.bearings
            else Remedy("Check the points.")
        )
        if _acute(its_way, other_way) < PARALLEL_ANGLE:
            raise InputError(
                Message("Those lines are parallel, and do not meet."),
                remedy=check,
                code="no_intersection",
            )
        along = ((other - one) / other_way).imag / (its_way / other_way).imag
        found = one + along * its_way
        ahead = along, ((found - other) / other_way).real
        if self.bearings and min(ahead) < -plane.SAME_PLACE:
            raise InputError(
                Message("Those bearings do not meet: their lines cross behind one of the points."),
                remedy=check,
                code="no_intersection",
            )
        if min(abs(found - as_complex(parent)) for parent in parents) > MAX_LENGTH:
            raise InputError(
                Message("Those lines meet over {most:g} km away.", most=MAX_LENGTH / 1000),
                remedy=check,
                code="no_intersection",
            )
        return as_grid(found)


def from_degrees(construction: Construction) -> Construction:
    """For one whose bearings were typed in degrees."""
    return replace(construction, bearings=tuple(b * 400 / 360 for b in construction.bearings))


def _acute(one: complex, other: complex) -> float:
    between = (phase(one) - phase(other)) % pi
    return min(between, pi - between) / _GRAD
