"""Looking at one point, and correcting it."""

from typing import NamedTuple

from drivers.message import Message, Remedy
from field_unit.job import edits
from field_unit.job.history import Entry
from field_unit.job.job import Job
from field_unit.job.rejudging.changes import PointChange
from field_unit.job.rejudging.points import judged_again
from field_unit.rules.names import name_warning
from field_unit.survey.point import Point


class PointDetail(NamedTuple):
    """A point with its history, and why it is out of date, if it is."""

    point: Point
    history: list[Entry]
    warnings: list[Message]


def look_up(job: Job, name: str) -> PointDetail:
    with job.reading():
        point_id, point = job.get(name)
        return PointDetail(point, job.history(point_id), job.out_of_date([point]))


def edit_point(
    job: Job,
    name: str,
    *,
    new_name: str | None = None,
    code: str | None = None,
    antenna_height: float | None = None,
    occupation: int | None = None,
) -> tuple[Point, list[Message]]:
    """The point as it now is, and any warnings."""
    warnings = [] if antenna_height is None else _revision_warnings(job, name)
    point = edits.edit_point(
        job,
        name,
        new_name=new_name,
        code=code,
        antenna_height=antenna_height,
        occupation=occupation,
    )
    if not (new_name and point.occupations):
        return point, warnings
    warning = name_warning(point.name, job.rule(point.occupations[0].setup).limits.point_class)
    return point, [*warnings, warning] if warning else warnings


def _revision_warnings(job: Job, name: str) -> list[Message]:
    """A new pole height decodes the point afresh, which may change more than its height."""
    with job.reading():
        _, point = job.get(name)
        findings = PointChange(point, judged_again(job, point, job.settings)).findings
    if not findings:
        return []
    return [
        Message(
            "Apart from the new height, this revision makes {name} differently: {findings:; }.",
            name=point.name,
            findings=findings,
            remedy=Remedy(
                cli="Bring the other points into step with `field-unit rejudge`.",
                page="Bring the other points into step under Judge again.",
            ),
        )
    ]
