"""A hidden point: one that is taped from two others, where no pole can stand."""

from dataclasses import dataclass
from math import hypot

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.plane import along_line, as_complex, as_grid, distance, intersection
from field_unit.geodesy.projection import Grid

MAX_TAPED = 200.0
TAPE_SIGMA = 0.01
_NUDGE = 1e-4


class TapingMethod(Term):
    """Which two lengths were taped to a hidden point."""

    DISTANCES = "distances"  # from the first point and from the second
    OFFSET = "offset"  # along the line from the first towards the second, and square to it


class Side(Term):
    """A side of the line, facing from the first point to the second."""

    LEFT = "left"
    RIGHT = "right"


@dataclass(frozen=True, slots=True)
class Taping:
    """The lengths taped to a hidden point: level, on the ground, in metres."""

    method: TapingMethod
    first: float
    second: float
    side: Side = Side.RIGHT
    rise: float | None = None  # above the first point; without it there is no height

    def __post_init__(self) -> None:
        least = 0 if self.method is TapingMethod.DISTANCES else -MAX_TAPED
        is_sound = least <= self.first <= MAX_TAPED and 0 <= self.second <= MAX_TAPED
        if not (is_sound and abs(self.rise or 0) <= MAX_TAPED):
            raise InputError(
                Message("A taped length is 0 to {most:g} m.", most=MAX_TAPED),
                remedy=Remedy("Check it."),
                code="bad_taped_length",
            )

    def place(self, start: Coordinates, end: Coordinates, crs: JobCrs) -> Coordinates:
        scale = crs.ground_scale(start)
        grid = self._grid(start.grid, end.grid, self.first * scale, self.second * scale)
        heights = start.ellipsoidal_height, start.orthometric_height
        raised = (None if h is None or self.rise is None else h + self.rise for h in heights)
        return crs.complete(Coordinates(*grid, *raised))

    def sigma(self, start: Grid, end: Grid, start_sigma: float, end_sigma: float) -> float:
        """Horizontal, as the geometry magnifies the errors of both points and of the tape."""
        a, b, here = (
            as_complex(start),
            as_complex(end),
            self._grid(start, end, self.first, self.second),
        )

        def effect(
            sigma: float, at_a: complex = 0, at_b: complex = 0, one: float = 0, two: float = 0
        ) -> float:
            moved = as_grid(a + at_a * _NUDGE), as_grid(b + at_b * _NUDGE)
            there = self._grid(*moved, self.first + one * _NUDGE, self.second + two * _NUDGE)
            return sigma * distance(here, there) / _NUDGE

        axes = (1 + 0j, 1j)
        return hypot(
            *(effect(start_sigma / 2**0.5, at_a=axis) for axis in axes),
            *(effect(end_sigma / 2**0.5, at_b=axis) for axis in axes),
            effect(TAPE_SIGMA, one=1),
            effect(TAPE_SIGMA, two=1),
        )

    def _grid(self, start: Grid, end: Grid, first: float, second: float) -> Grid:
        side = 1 if self.side is Side.RIGHT else -1
        if self.method is TapingMethod.DISTANCES:
            return intersection(start, end, first, second, side)
        return along_line(start, end, first, side * second)
