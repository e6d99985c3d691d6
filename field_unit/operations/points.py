"""Looking at one point, and correcting it."""

from typing import NamedTuple

from drivers.message import Message
from field_unit.job import edits
from field_unit.job.history import Entry
from field_unit.job.job import Job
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
    """The point as it now is, and a warning if its new name does not suit its class."""
    point = edits.edit_point(
        job,
        name,
        new_name=new_name,
        code=code,
        antenna_height=antenna_height,
        occupation=occupation,
    )
    if not (new_name and point.occupations):
        return point, []
    warning = name_warning(point.name, job.rule(point.occupations[0].setup).limits.point_class)
    return point, [warning] if warning else []
