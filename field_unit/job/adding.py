"""Points that are typed in, or computed from others. Neither was measured."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from drivers.message import Message, Remedy
from field_unit.geodesy.job_crs import Coordinates
from field_unit.job.edits import free_name
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job
from field_unit.rules.names import TextKind, clean_text
from field_unit.survey.construction import WEAK_ANGLE, Construction
from field_unit.survey.lineage import computed_point
from field_unit.survey.point import Point
from field_unit.survey.typed import typed_point


class Added(NamedTuple):
    """A point as it is, or would be, stored."""

    point: Point
    warnings: list[Message]


def add_typed(job: Job, name: str, code: str, given: Coordinates, *, apply: bool = True) -> Added:
    with job.writing():
        point = typed_point(free_name(job, name), clean_text(code, TextKind.CODE), given, job.crs)
        return _added(job, point, event("typed", name=point.name), [], apply)


def add_computed(
    job: Job,
    name: str,
    code: str,
    parents: Sequence[str],
    construction: Construction,
    *,
    apply: bool = True,
) -> Added:
    with job.writing():
        known, code = dict(map(job.placed, parents)), clean_text(code, TextKind.CODE)
        point = computed_point(free_name(job, name), code, construction, known, job.crs)
        what = event("computed", name=point.name, parents=[each.name for each in known.values()])
        return _added(
            job, point, what, list(_doubts(point, construction, [*known.values()])), apply
        )


def _added(job: Job, point: Point, what: Event, warnings: list[Message], apply: bool) -> Added:
    if apply:
        job.record(Action.ADD, what, {job.ledger.next_subject(): point})
    at, outside = point.coordinates, None
    if at.latitude is not None and at.longitude is not None:
        outside = job.crs.projection.zone_warning(at.latitude, at.longitude)
    return Added(point, [*warnings, outside] if outside else warnings)


def _doubts(point: Point, construction: Construction, parents: list[Point]) -> Iterator[Message]:
    angle = construction.angle([each.coordinates.grid for each in parents], point.coordinates.grid)
    if angle is not None and angle < WEAK_ANGLE:
        yield Message(
            "The intersection is weak: it is at only {angle:.1f} grads, so a small error moves "
            "the point far.",
            angle=angle,
            remedy=Remedy("Choose points that give {least:g} grads or more.", least=WEAK_ANGLE),
        )
    first = parents[0]
    if first.coordinates.heights == (None, None):
        if construction.rise is not None:
            yield Message(
                "{parent} has no height, so {name} has none.", parent=first.name, name=point.name
            )
        if construction.is_on_ground and construction.lengths:
            yield Message(
                "{parent} has no height, so the lengths are taken as at sea level. At 1000 m "
                "that is 16 mm in 100 m.",
                parent=first.name,
            )
    if point.rounding:
        yield Message(
            "{name} rests on coordinates that are rounded to {rounding:g} m, too coarse to stake.",
            name=point.name,
            rounding=point.rounding,
        )
