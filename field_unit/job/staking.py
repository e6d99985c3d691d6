"""What a job has to stake out, and which of it is done."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.plane import SAME_PLACE, distance, require_apart
from field_unit.geodesy.polyline import Vertex
from field_unit.geodesy.projection import Grid
from field_unit.job import lines
from field_unit.job.format.stored import POINT, STAKE_MARK
from field_unit.job.history import Action, event
from field_unit.job.job import Job, point_of
from field_unit.rules.names import MAX_NAME_LENGTH, name_after
from field_unit.survey.line import PlacedLine
from field_unit.survey.point import Point, Standing, Verdict
from field_unit.survey.stakeout import LineTarget, Target, checked_tolerance, stations


class Order(Term):
    """Which target of a list comes next."""

    NEAREST = "nearest"
    IN_ORDER = "in order"


@dataclass(frozen=True, slots=True)
class Staking:
    """What the surveyor chose: a point, the line from it to `end_name`, or a line of the job.

    On a line of the job it is a corner, counted from 1; or a chainage; or the nearest place.
    """

    name: str
    end_name: str | None = None
    chainage: float | None = None
    offset: float = 0.0
    is_line: bool = False
    corner: int | None = None
    interval: float | None = None  # between the stations of its list

    def subjects(self, job: Job) -> tuple[int, ...]:
        """The ids of what it names."""
        if self.is_line:
            return (lines.get_line(job, self.name)[0],)
        return tuple(job.get(name)[0] for name in (self.name, self.end_name) if name is not None)


class Listed(NamedTuple):
    """One target of a list, with its latest stake."""

    staking: Staking
    target: Target
    design: Coordinates
    stake: Point | None


def staking_named(job: Job, name: str) -> Staking:
    """A point; or else a line; or else a line's corner, as LINE:N."""
    line, _, corner = name.rpartition(":")
    with job.reading():
        if len(name) <= MAX_NAME_LENGTH and job.find(name):
            return Staking(name)
        if len(name) <= MAX_NAME_LENGTH and lines.find_line(job, name):
            return Staking(name, is_line=True)
        if line and corner.isdecimal() and len(corner) < 9 and lines.find_line(job, line):
            return Staking(line, is_line=True, corner=int(corner))
    raise InputError(
        Message("The job has no point or line {name!r}.", name=name),
        remedy=Remedy(
            cli="`field-unit points list` and `lines list` show its names.", page="Check the name."
        ),
        code="no_such_point",
    )


def place_named(job: Job, name: str) -> tuple[str, Coordinates]:
    """A point, or a line's corner as LINE:N, with its name as the job spells it."""
    staking = staking_named(job, name)
    if staking.is_line and staking.corner is None:
        raise InputError(
            Message("{name} is a line.", name=name),
            remedy=Remedy("Name one of its corners, such as {name}:1.", name=name),
            code="no_such_point",
        )
    if not staking.is_line:
        point = job.placed(name)[1]
        return point.name, point.coordinates
    target = target_of(job, staking).near(None)
    return target.name, job.crs.complete(target.start)


def target_of(job: Job, staking: Staking, metres: float | None = None) -> Target | LineTarget:
    """It is held to the job's tolerance, unless another is given in metres."""
    with job.reading():
        tolerance = _tolerance(job, metres)
        if staking.is_line:
            line = _current_line(job, staking.name)
            return _on_line(job, line, staking, tolerance)
        start = _at_point(job.placed(staking.name)[1], tolerance)
        if staking.end_name is None:
            return start
        end = _at_point(job.placed(staking.end_name)[1], tolerance)
    require_apart(start.start.grid, end.start.grid)
    return replace(
        start,
        end_name=end.name,
        end=end.start,
        chainage=staking.chainage,
        offset=staking.offset,
        rounding=start.rounding or end.rounding,
    )


def set_tolerance(job: Job, metres: float) -> None:
    """For the stakes to come. Each that is stored keeps the one that it was held to."""
    with job.writing():
        settings = replace(job.settings, stake_tolerance=checked_tolerance(metres))
        job.record(Action.SETTINGS, event("tolerance_set", metres=metres), {}, settings)


def stake_naming(job: Job, staking: Staking, target: Target | LineTarget) -> tuple[str, str]:
    """A free name for its stake, and the design's code."""
    with job.reading():
        name = target.near(None).name
        if staking.is_line and staking.chainage is not None:
            name += f"+{staking.chainage:.2f}".removesuffix(".00")
        design = lines.get_line(job, staking.name) if staking.is_line else job.get(staking.name)
        return name_after(f"{name[-56:]}-S0", job.names()), design[1].code


def stakes(job: Job) -> list[Point]:
    """Those in use, in the order stored."""
    with job.reading():
        points = map(point_of, job.ledger.current_containing(STAKE_MARK, POINT))
        return [point for point in points if point.target and point.standing is Standing.ACTIVE]


def stake_list(job: Job, staking: Staking | None) -> list[Listed]:
    """The list that it belongs to: a line's corners, its stations, or the points of one file.

    With none, it is all the job's design points. The nearest place along a line is in no list.
    """
    with job.reading():
        targets, done = _targets(job, staking), _by_design(stakes(job))
    designs = [target.design(target.start) for _, target in targets]
    return [
        Listed(each, target, design, _stake_at(design.grid, done))
        for (each, target), design in zip(targets, designs, strict=True)
    ]


def next_in(listed: Sequence[Listed], last: Staking, order: Order, here: Grid) -> Staking | None:
    """None once all of the list is done."""
    at = next((at for at, each in enumerate(listed) if each.staking == last), -1)
    left = [each for each in (*listed[at + 1 :], *listed[: at + 1]) if each.stake is None]
    left = nearest_first(left, here) if order is Order.NEAREST else left
    return left[0].staking if left else None


def nearest_first(listed: Iterable[Listed], here: Grid) -> list[Listed]:
    """Those that are done come last."""
    return sorted(listed, key=lambda each: (bool(each.stake), distance(each.design.grid, here)))


def _targets(job: Job, staking: Staking | None) -> list[tuple[Staking, Target]]:
    tolerance = _tolerance(job)
    if staking is None or not (staking.is_line or staking.end_name):
        designs = [point for point in job.points() if _is_design(point)]
        if staking:
            file = _file_of(job.get(staking.name)[1])
            designs = [point for point in designs if _file_of(point) == file]
        return [(Staking(point.name), _at_point(point, tolerance)) for point in designs]
    if staking.corner is not None:
        line = _current_line(job, staking.name)
        corners = (replace(staking, corner=at + 1) for at in range(len(line.polyline.vertices)))
        return [(each, _on_line(job, line, each, tolerance).near(None)) for each in corners]
    if staking.interval is None:
        return []
    whole = target_of(job, replace(staking, chainage=None))
    along = [replace(staking, chainage=at) for at in stations(whole.polyline, staking.interval)]
    return [(each, whole.at(each.chainage or 0.0)) for each in along]


def _tolerance(job: Job, metres: float | None = None) -> float:
    """In the job's unit."""
    metres = job.settings.stake_tolerance if metres is None else checked_tolerance(metres)
    return float(metres / job.crs.projection.metres_per_unit)


def _is_design(point: Point) -> bool:
    return point.verdict is Verdict.UNCHECKED


def _file_of(point: Point) -> str | None:
    return point.imported.file if point.imported else None


def _at_point(point: Point, tolerance: float) -> Target:
    return Target(point.name, _design(point), rounding=point.rounding, tolerance=tolerance)


def _design(point: Point) -> Coordinates:
    """An ellipsoidal height that only the geoid gave it would be wrong under the next geoid."""
    at, given = point.coordinates, point.imported.given if point.imported else None
    is_own = not _is_design(point) or (given and given.ellipsoidal_height is not None)
    return at if is_own or at.orthometric_height is None else replace(at, ellipsoidal_height=None)


def _current_line(job: Job, name: str) -> PlacedLine:
    line = lines.place(job, lines.get_line(job, name)[1])
    if line.line.drawn and line.line.drawn.is_local:
        job.calibration()
    for point in line.points:
        job.require_current(point)
    if not line.points:
        return line
    corners = zip(line.points, line.polyline.vertices, strict=True)
    vertices = [Vertex.at(_design(point), vertex.bulge) for point, vertex in corners]
    return replace(line, polyline=replace(line.polyline, vertices=vertices))


def _on_line(job: Job, line: PlacedLine, wanted: Staking, tolerance: float) -> Target | LineTarget:
    name, vertices = line.line.name, line.polyline.vertices
    target = Target(name, Coordinates(0, 0), line=name, rounding=line.rounding, tolerance=tolerance)
    if wanted.corner is None:
        target = replace(target, chainage=wanted.chainage, offset=wanted.offset)
        return LineTarget(line.polyline, target)
    if not 1 <= wanted.corner <= len(vertices):
        raise InputError(
            Message("{name} has no corner {corner}.", name=name, corner=wanted.corner),
            remedy=Remedy("Choose one from 1 to {count}.", count=len(vertices)),
            code="no_such_corner",
        )
    corner = JobCrs(job.crs.projection).complete(vertices[wanted.corner - 1].coordinates)
    return replace(target, name=line.corner_name(wanted.corner - 1), start=corner)


_Cell = tuple[int, int]


def _by_design(found: Iterable[Point]) -> dict[_Cell, list[tuple[Grid, Point]]]:
    """By place, so that a corner which two parcels share is done for both."""
    cells: dict[_Cell, list[tuple[Grid, Point]]] = {}
    for stake in found:
        assert stake.target
        design = stake.target.design(stake.coordinates).grid
        steps = -2 * SAME_PLACE, 2 * SAME_PLACE
        for cell in {_cell(Grid(design[0] + e, design[1] + n)) for e in steps for n in steps}:
            cells.setdefault(cell, []).append((design, stake))
    return cells


def _stake_at(design: Grid, cells: dict[_Cell, list[tuple[Grid, Point]]]) -> Point | None:
    near = reversed(cells.get(_cell(design), ()))
    return next((stake for at, stake in near if distance(at, design) <= 2 * SAME_PLACE), None)


def _cell(place: Grid) -> _Cell:
    return round(place.easting), round(place.northing)
