"""What is to be set out, and how far a position is from it."""

from dataclasses import dataclass, replace
from math import floor

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.plane import SAME_PLACE, bearing, distance, require_apart
from field_unit.geodesy.polyline import Polyline, Segment, Vertex

# The regulation sets none, so this is a house limit. In metres, in plan.
USUAL_TOLERANCE, LEAST_TOLERANCE, GREATEST_TOLERANCE = 0.05, 0.001, 10.0
MOST_STATIONS = 2000


class Staked(Term):
    """How a stake stands against its tolerance."""

    WITHIN = "within-tolerance"
    OUTSIDE = "out-of-tolerance"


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
    """What is staked: a point, or a place beside the segment from `start` to `end`.

    On a segment with no chainage, the design is the nearest place along it.
    """

    name: str
    start: Coordinates
    end_name: str | None = None
    end: Coordinates | None = None
    chainage: float | None = None
    offset: float = 0.0
    line: str | None = None  # the job's line that it is a corner or a segment of
    bulge: float = 0.0
    start_chainage: float = 0.0  # on that line
    rounding: float | None = None  # of a design from a file that is too coarse to stake
    tolerance: float | None = None  # in the job's unit; an early release held stakes to none
    reason: str | None = None  # for keeping a stake that is outside it

    @property
    def title(self) -> str:
        """With the chainage and the offset, where it has them."""
        name = f"{self.name} → {self.end_name}" if self.end_name else self.name
        along = "" if self.chainage is None else f" {self.chainage:.2f}"
        return name + along + (f" ({self.offset:+.2f})" if self.offset else "")

    @property
    def polyline(self) -> Polyline:
        return Polyline([Vertex.at(self.start, self.bulge), Vertex.at(self.end or self.start)])

    def near(self, _here: Coordinates | None) -> "Target":
        return self

    def at(self, chainage: float) -> "Target":
        return replace(self, chainage=chainage)

    def design(self, near: Coordinates) -> Coordinates:
        if (segment := self._segment) is None:
            return self.start
        if self.chainage is None:
            return segment.coordinates(segment.chainage_and_offset(near.grid)[0], self.offset)
        return segment.coordinates(self.chainage - self.start_chainage, self.offset)

    def deviation(self, here: Coordinates) -> Deviation:
        design, chainage, offset = self.design(here), None, None
        if segment := self._segment:
            along, offset = segment.chainage_and_offset(here.grid)
            chainage = self.start_chainage + along
        return Deviation(
            design.easting - here.easting,
            design.northing - here.northing,
            distance(here.grid, design.grid),
            bearing(here.grid, design.grid),
            design.height_above(here),
            chainage,
            offset,
        )

    def standing_of(self, stake: Coordinates) -> Staked | None:
        """To the millimetre, as its difference is printed."""
        if self.tolerance is None:
            return None
        is_within = round(self.deviation(stake).distance, 3) <= self.tolerance
        return Staked.WITHIN if is_within else Staked.OUTSIDE

    @property
    def _segment(self) -> Segment | None:
        if self.end is None:
            return None
        require_apart(self.start.grid, self.end.grid)
        return Segment(Vertex.at(self.start, self.bulge), Vertex.at(self.end))


@dataclass(frozen=True, slots=True)
class LineTarget:
    """A place along a whole line: at a chainage, or else the nearest between its ends."""

    polyline: Polyline
    wanted: Target  # its name, chainage, offset and tolerance

    def __post_init__(self) -> None:
        wanted, length = self.wanted, self.polyline.length
        if not self.polyline.stretches:
            raise InputError(
                Message("The line {name} has no length.", name=wanted.name),
                remedy=Remedy("Choose another."),
                code="line_has_no_length",
            )
        if not -SAME_PLACE <= (wanted.chainage or 0.0) <= length + SAME_PLACE:
            raise InputError(
                Message("{name} runs from chainage 0 to {end:.3f}.", name=wanted.name, end=length),
                remedy=Remedy("Give a chainage between its ends."),
                code="beyond_the_line",
            )

    def near(self, here: Coordinates | None) -> Target:
        if self.wanted.chainage is None and here:
            return self.at(self.polyline.chainage_and_offset(here.grid)[0])
        return self.at(self.wanted.chainage or 0.0)

    def at(self, chainage: float) -> Target:
        """On the one segment that the design lies beside, which is all that a stake need keep."""
        start_chainage, segment = self.polyline.stretch_at(chainage)
        return replace(
            self.wanted,
            start=segment.start.coordinates,
            end=segment.end.coordinates,
            chainage=chainage,
            bulge=segment.start.bulge,
            start_chainage=start_chainage,
        )

    def deviation(self, here: Coordinates) -> Deviation:
        """The position's own chainage is on whichever segment it is nearest to."""
        chainage, offset = self.polyline.beyond_ends(here.grid)
        return replace(self.near(here).deviation(here), chainage=chainage, offset=offset)


def coarse_warning(target: Target) -> Message | None:
    if target.rounding is None:
        return None
    return Message(
        "{name} comes from a file that is rounded to {metres:g} m, too coarse to stake.",
        name=target.name,
        metres=target.rounding,
        remedy=Remedy("Ask the cadastre office for its coordinates."),
    )


def stations(polyline: Polyline, interval: float) -> list[float]:
    """The chainages to stake: each multiple of the interval, every corner, and both ends."""
    length = polyline.length
    if not interval > 0 or length / interval + len(polyline.stretches) > MOST_STATIONS:
        raise InputError(
            Message("A line is staked at up to {most} stations.", most=MOST_STATIONS),
            remedy=Remedy("Give a longer interval."),
            code="too_many_stations",
        )
    ends = [stretch.chainage for stretch in polyline.stretches] + [length]
    regular = (step * interval for step in range(floor(length / interval) + 1))
    found = sorted([*ends, *(at for at in regular if all(abs(at - end) > 0.01 for end in ends))])
    return found[:-1] if polyline.is_closed else found


def checked_tolerance(metres: float) -> float:
    if not LEAST_TOLERANCE <= metres <= GREATEST_TOLERANCE:
        raise InputError(
            Message(
                "A stakeout tolerance is {least:g} to {most:g} m.",
                least=LEAST_TOLERANCE,
                most=GREATEST_TOLERANCE,
            ),
            remedy=Remedy("Give metres."),
            code="out_of_range",
        )
    return metres
