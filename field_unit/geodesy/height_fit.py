"""From GNSS heights to those of benchmarks: a shift, or an inclined plane."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot, sqrt
from statistics import fmean
from typing import Self

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.projection import Grid

_LEAST_FOR_A_PLANE = 4  # three always fit, whatever is wrong with them
_LEAST_BREADTH = 0.25  # of the benchmarks across their longest direction, over that along it


@dataclass(frozen=True, slots=True)
class HeightFit:
    """A plane of height differences, fitted to benchmarks. A plain shift has no slope."""

    centre: Grid
    shift: float
    slope_east: float = 0.0
    slope_north: float = 0.0

    @classmethod
    def of(cls, places: Sequence[Grid], differences: Sequence[float], *, inclined: bool) -> Self:
        if not places:
            raise InputError(
                Message("No point has a height in both systems."),
                remedy=Remedy("Give benchmarks with their Z."),
                code="no_common_heights",
            )
        centre, shift = Grid(*map(fmean, zip(*places, strict=True))), fmean(differences)
        if not inclined:
            return cls(centre, shift)
        east, north = ([place[axis] - centre[axis] for place in places] for axis in (0, 1))
        ee, nn, en = _dot(east, east), _dot(north, north), _dot(east, north)
        mean, swing = (ee + nn) / 2, hypot((ee - nn) / 2, en)
        if len(places) < _LEAST_FOR_A_PLANE or sqrt(max(mean - swing, 0)) <= _LEAST_BREADTH * sqrt(
            mean + swing
        ):
            raise InputError(
                Message(
                    "An inclined plane takes four or more benchmarks that do not lie near one line."
                ),
                remedy=Remedy("Add some to the side, or use a shift."),
                code="too_few_benchmarks",
            )
        rises = [each - shift for each in differences]
        e, n, determinant = _dot(east, rises), _dot(north, rises), ee * nn - en**2
        return cls(centre, shift, (e * nn - n * en) / determinant, (n * ee - e * en) / determinant)

    def at(self, place: Grid) -> float:
        east, north = place.easting - self.centre.easting, place.northing - self.centre.northing
        return self.shift + self.slope_east * east + self.slope_north * north


def _dot(one: Sequence[float], other: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(one, other, strict=True))
