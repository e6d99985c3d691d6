"""Looking at one point, and correcting one or a range of them."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from drivers.message import Message, Remedy
from field_unit.job import edits
from field_unit.job.edits import Correction
from field_unit.job.history import Entry
from field_unit.job.job import Job
from field_unit.job.lines import joined_lines
from field_unit.job.ranges import chosen, listed
from field_unit.job.rejudging.changes import PointChange
from field_unit.job.rejudging.points import judged_again
from field_unit.rules.names import name_warning
from field_unit.survey.point import Point
from field_unit.survey.revision import REVISION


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
    job: Job, name: str, wanted: Correction, new_name: str | None = None
) -> tuple[Point, list[Message]]:
    """The point as it now is, and any warnings."""
    warnings = [] if wanted.antenna_height is None else _revision_warnings(job, job.get(name)[1])
    point = edits.edit_point(job, name, new_name=new_name, **wanted._asdict())
    if wanted.code is not None:
        warnings += _line_warnings(job, [job.get(point.name)[0]], point.code)
    if not (new_name and point.occupations):
        return point, warnings
    warning = name_warning(point.name, job.rule(point.occupations[0].setup).limits.point_class)
    return point, [*warnings, warning] if warning else warnings


def edit_range(
    job: Job, first: str, last: str, wanted: Correction
) -> tuple[list[Point], list[Message]]:
    """The points that were corrected, as they now are, and any warnings."""
    with job.writing():
        points, warnings = chosen(job, [first], last)
        if wanted.antenna_height is not None:
            warnings += _height_warnings(job, points)
        edited = edits.edit_points(job, points, wanted)
        if wanted.code is not None:
            warnings += _line_warnings(job, edited, wanted.code.strip())
    if names := [new.name for id, new in edited.items() if new.verdict is not points[id].verdict]:
        warnings.append(Message("The verdict of these has changed: {names}.", names=listed(names)))
    return list(edited.values()), warnings


def _line_warnings(job: Job, ids: Collection[int], code: str) -> Iterator[Message]:
    on_lines = (line for line in joined_lines(job).values() if set(line.points) & set(ids))
    if names := [line.name for line in on_lines if line.code != code]:
        yield Message(
            "A new code takes no point off its line: {names}.",
            names=listed(names),
            remedy=Remedy(
                cli="Do that with `field-unit lines edit`.",
                page="Tap the point on the map to do that.",
            ),
        )


def _height_warnings(job: Job, points: Mapping[int, Point]) -> Iterator[Message]:
    if names := [point.name for point in points.values() if not point.occupations]:
        yield Message(
            "These were not measured, and have no antenna height to correct: {names}.",
            names=listed(names),
        )
    for point in points.values():
        if any(record.revision != REVISION for record in point.occupations):
            yield from _revision_warnings(job, point)


def _revision_warnings(job: Job, point: Point) -> list[Message]:
    """A new pole height decodes the point afresh, which may change more than its height."""
    with job.reading():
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
