"""The class of a job's point, as a base's mark or as control, which decides what may hang on it."""

from dataclasses import replace
from math import dist

from drivers.ellipsoid import Ecef, Geodetic, plan_distance
from drivers.reference import BaseOrigin, MarkClass, Service
from field_unit.geodesy.control_kinds import CLASSED_KINDS, ControlKind
from field_unit.job.adjusted import control_position
from field_unit.job.format.stored import LATITUDE_MARK, POINT
from field_unit.job.job import Job, point_of
from field_unit.job.sessions import Sessions
from field_unit.rules.accuracy import C_CLASSES
from field_unit.rules.names import class_by_name
from field_unit.survey.point import OccupationRecord, Point
from field_unit.survey.static.control import stated_class

# Coordinates that were copied to the millimetre agree this well. A second measurement does not.
_COPIED_METRES = 0.0015
_COPIED_DEGREES = 2e-8
_LOWER_CLASSES = {ControlKind.DETAIL: MarkClass.DETAIL, ControlKind.TRAVERSE: MarkClass.TRAVERSE}


def class_of(job: Job, point: Point) -> MarkClass | None:
    """None for control, and for an imported point, which is taken to be control."""
    return _LOWER_CLASSES.get(kind_of(job, point))


def kind_of(job: Job, point: Point) -> ControlKind:
    """By how the job came by it. A name tells nothing against that."""
    if point.derived:
        return ControlKind.DETAIL
    if point.occupations:
        return ControlKind(job.rule(point.occupations[0].setup).limits.point_class)
    if not (record := point.adjusted):
        return ControlKind.UNSTATED
    if record.classing:
        return ControlKind(record.classing.point_class)
    sessions = (
        each for each in job.sessions.all() if record.rule and each.form.rule == record.rule
    )
    limits = next((found.limits for found in map(job.sessions.rule, sessions) if found), None)
    if limits is None:
        return ControlKind.UNCHECKED
    return ControlKind(limits.point_class or ControlKind.UNSTATED)


def kind_in_job(job: Job, name: str, place: Ecef) -> ControlKind:
    """Of the job's point of this name and place, so that a copy in a file is no better than it."""
    _, point = job.find(name) or (0, None)
    position = control_position(point) if point else None
    is_same = position and dist(position, place) <= _COPIED_METRES
    return kind_of(job, point) if point and is_same else ControlKind.UNSTATED


def kind_by_name(name: str) -> ControlKind:
    return ControlKind(class_by_name(name) or ControlKind.UNSTATED)


def choosable_kinds(sessions: Sessions) -> dict[str, tuple[ControlKind, ...]]:
    """By each point with sessions. None is left to choose where a rule or a name has settled it."""
    found: dict[str, tuple[ControlKind, ...]] = {}
    for session in sorted(sessions.all(), key=lambda each: not each.form.is_known):
        name, rule = session.form.point, sessions.rule(session)
        if session.form.is_known:
            found[name] = CLASSED_KINDS[::-1]
        elif name not in found:
            is_open = rule and not stated_class(name, rule)
            found[name] = tuple(map(ControlKind, C_CLASSES)) if is_open else ()
    return dict(sorted(found.items()))


def class_at(job: Job, place: Geodetic) -> MarkClass | None:
    """Of the job's point whose coordinates these are a copy of. The highest, if of several."""
    return _highest(job, _points_at(job, place))


def with_base_class(job: Job, record: OccupationRecord) -> OccupationRecord:
    """Another maker's base, or one whose position was typed, does not say what it stands on."""
    reference = record.reduction.reference
    base, note = record.base_position, reference.note
    is_virtual = reference.service is Service.VRS and not record.reduction.unused_service
    if base is None or is_virtual or (note and note.origin is not BaseOrigin.TYPED):
        return record
    earlier = [
        point
        for point in _points_at(job, base.to_geodetic())
        if all(base != each.base_position for each in point.occupations)
    ]
    return replace(record, base_class_in_job=_highest(job, earlier))


def _highest(job: Job, points: list[Point]) -> MarkClass | None:
    classes = {class_of(job, point) for point in points}
    return None if None in classes else next((c for c in reversed(MarkClass) if c in classes), None)


def _points_at(job: Job, place: Geodetic) -> list[Point]:
    """Found by the first digits of their latitude, so that a large job need not be parsed.

    One that is no longer in use counts, since its coordinates may have been copied before.
    """
    edges = place.latitude - _COPIED_DEGREES, place.latitude + _COPIED_DEGREES
    # A stored number has no trailing zeros.
    starts = {f"{edge:.12f}"[:-6].rstrip("0") for edge in edges}
    with job.reading():
        states = [
            s
            for start in starts
            for s in job.ledger.current_containing(LATITUDE_MARK + start, POINT)
        ]
    points = map(point_of, states)
    return [point for point in points if _is_at(point, place.to_ecef())]


def _is_at(point: Point, place: Ecef) -> bool:
    at = point.coordinates
    if at.latitude is None or at.longitude is None:
        return False
    return plan_distance(Geodetic(at.latitude, at.longitude, 0), place) <= _COPIED_METRES
