"""What is to be set out, and how far a position is from it."""

from dataclasses import dataclass

from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.plane import along_line, bearing, chainage_and_offset, distance


@dataclass(frozen=True, slots=True)
class Deviation:
    """The way still to go, from the position to the design."""

    easting: float
    northing: float
    distance: float
    bearing: float  # grads
    fill: float | None  # negative for a cut
    chainage: float | None = None  # of the position itself, on a line
    offset: float | None = None


@dataclass(frozen=True, slots=True)
class Target:
    """What is staked: a point, or a line if it has an `end`.

    On a line with no chainage, the design is the nearest place along it.
    """

    name: str
    start: Coordinates
    end_name: str | None = None
    end: Coordinates | None = None
    chainage: float | None = None
    offset: float = 0.0

    def design(self, near: Coordinates) -> Coordinates:
        start, end = self.start, self.end
        if end is None:
            return start
        along = self.chainage
        if along is None:
            along, _ = chainage_and_offset(start.grid, end.grid, near.grid)
        grid = along_line(start.grid, end.grid, along, self.offset)
        share = along / distance(start.grid, end.grid)
        ends = zip(start.heights, end.heights, strict=True)
        return Coordinates(
            *grid, *(None if a is None or b is None else a + (b - a) * share for a, b in ends)
        )

    def deviation(self, here: Coordinates) -> Deviation:
        design = self.design(here)
        on_line = chainage_and_offset(self.start.grid, self.end.grid, here.grid) if self.end else ()
        return Deviation(
            design.easting - here.easting,
            design.northing - here.northing,
            distance(here.grid, design.grid),
            bearing(here.grid, design.grid),
            design.height_above(here),
            *on_line,
        )
