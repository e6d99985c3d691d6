"""What cannot go to another job, and how the rest comes out differently there."""

from collections.abc import Iterator, Mapping, Sequence

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy.job_crs import Coordinates
from field_unit.geodesy.local import offset
from field_unit.job.format.stored import ADJUSTED_MARK, HIDDEN_POINT_MARK, POINT
from field_unit.job.job import Job, point_of
from field_unit.job.ranges import listed
from field_unit.survey.point import Point

_VISIBLE = 0.0005
_Pairs = Sequence[tuple[Point, Point]]  # each point before and after


def require_movable(job: Job, other: Job, points: Mapping[int, Point]) -> None:
    is_same_system = _is_same_system(job, other)
    is_same_site = job.settings.calibration == other.settings.calibration
    for point in points.values():
        is_on_the_grid = (
            point.imported or point.target or (point.derived and not point.derived.taping)
        )
        if point.adjusted:
            raise _refusal(
                Message("{name} was adjusted from this job's static sessions.", name=point.name),
                Remedy("Leave it out, and export it to the other job as control."),
            )
        if is_on_the_grid and not is_same_system:
            raise _refusal(
                Message(
                    "{name} rests on grid coordinates in {system}, and {job} has another system "
                    "or datum shift.",
                    name=point.name,
                    system=job.crs.projection,
                    job=other.name,
                ),
                Remedy("Leave it out, or choose a job in the same system."),
            )
        if point.imported and point.imported.is_local and not is_same_site:
            raise _refusal(
                Message("{name} was placed by this job's site calibration.", name=point.name),
                Remedy("Leave it out, and import it into the other job."),
            )
    _require_no_tie(job, points)


def _require_no_tie(job: Job, points: Mapping[int, Point]) -> None:
    names, marks = {p.name for p in points.values()}, (HIDDEN_POINT_MARK, ADJUSTED_MARK)
    states = (state for mark in marks for state in job.ledger.current_containing(mark, POINT))
    for child_id, child in ((each.subject, point_of(each)) for each in states if each.name):
        for parent in child.derived.parents if child.derived else ():
            if (child_id in points) != (parent in points):
                raise _refusal(
                    Message(
                        "{name} comes from {parent}, and they cannot be in different jobs.",
                        name=child.name,
                        parent=job.point(parent).name,
                    ),
                    Remedy("Move both, or neither."),
                )
        if child.adjusted and (held := sorted(names.intersection(child.adjusted.held))):
            raise _refusal(
                Message("{name} was adjusted on {held}.", name=child.name, held=held[0]),
                Remedy("Leave {held} out.", held=held[0]),
            )


def _refusal(cause: Message, remedy: Remedy) -> InputError:
    return InputError(
        Message("Nothing was moved. {cause}", cause=cause), remedy=remedy, code="cannot_move"
    )


def _is_same_system(job: Job, other: Job) -> bool:
    one, two = job.settings, other.settings
    return (one.crs, one.datum_shift) == (two.crs, two.datum_shift)


def differences_on_arrival(job: Job, other: Job, pairs: _Pairs) -> Iterator[Message]:
    projection = other.crs.projection
    if not _is_same_system(job, other):
        yield Message(
            "{job} is in {system}, with its own datum shift or none, so the points have other "
            "grid coordinates there.",
            job=other.name,
            system=projection,
        )
    places = ((after.coordinates.latitude, after.coordinates.longitude) for _, after in pairs)
    for latitude, longitude in places:
        if latitude and longitude and (outside := projection.zone_warning(latitude, longitude)):
            yield outside
            break
    shifts = {new.name: _shift(old.coordinates, new.coordinates) for old, new in pairs}
    if names := [name for name, shift in shifts.items() if shift >= _VISIBLE]:
        yield Message(
            "{job} corrects their base otherwise, which moves these by up to {most:.3f} m in "
            "plan: {names}.",
            job=other.name,
            most=max(shifts.values()),
            names=listed(names),
        )
    yield from _height_differences(other, pairs)
    standings: dict[Message, list[str]] = {}
    for old, new in pairs:
        if (old.verdict, old.doubts) != (new.verdict, new.doubts):
            was, now = (list(dict.fromkeys((each.verdict, *each.doubts))) for each in (old, new))
            change = Message("{before} → {after}", before=was, after=now)
            standings.setdefault(change, []).append(new.name)
    for change, names in standings.items():
        yield Message(
            "These stand otherwise in {job} ({change}): {names}.",
            job=other.name,
            change=change,
            names=listed(names),
        )


def _shift(old: Coordinates, new: Coordinates) -> float:
    """In plan, on the ground."""
    if (
        old.latitude is None
        or old.longitude is None
        or new.latitude is None
        or new.longitude is None
    ):
        return 0.0
    east, north, _ = offset(
        Geodetic(old.latitude, old.longitude, 0), Geodetic(new.latitude, new.longitude, 0)
    )
    return abs(complex(east, north))


def _height_differences(other: Job, pairs: _Pairs) -> Iterator[Message]:
    for at, height in enumerate((Message("h (ellips.)"), Message("H (ortho.)"))):
        lost, gained, changes = list[str](), list[str](), dict[str, float]()
        for old, new in pairs:
            was, now = old.coordinates.heights[at], new.coordinates.heights[at]
            if was is not None and now is not None:
                changes |= {new.name: abs(now - was)} if abs(now - was) >= _VISIBLE else {}
            elif was != now:
                (lost if now is None else gained).append(new.name)
        if lost:
            yield Message(
                "These have no {height} in {job}, which has no geoid for them: {names}.",
                height=height,
                job=other.name,
                names=listed(lost),
            )
        if gained:
            yield Message(
                "These get their {height} from the geoid of {job}: {names}.",
                height=height,
                job=other.name,
                names=listed(gained),
            )
        if changes:
            yield Message(
                "By the geoid or the bases of {job}, the {height} of these differs by up to "
                "{most:.3f} m: {names}.",
                job=other.name,
                height=height,
                most=max(changes.values()),
                names=listed(list(changes)),
            )
