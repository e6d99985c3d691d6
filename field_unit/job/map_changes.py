"""What has changed on a job's map since some entry of its history."""

from typing import NamedTuple

from drivers.errors import InputError
from field_unit.job import lines
from field_unit.job.format.stored import (
    ADJUSTED_MARK,
    HIDDEN_POINT_MARK,
    LOCAL_MARK,
    POINT,
    SETTINGS,
)
from field_unit.job.job import Job, point_of
from field_unit.survey.calibration import Calibration
from field_unit.survey.codes import CodeLibrary
from field_unit.survey.line import Label, Line
from field_unit.survey.point import Point, Standing


class MapChanges(NamedTuple):
    """Subjects by id, those that went out of use included."""

    entry: int
    is_whole: bool
    points: dict[int, Point]
    lines: dict[int, Line]
    labels: dict[int, Label]
    library: CodeLibrary
    calibration: Calibration | None
    out_of_date: list[int]


def changes_since(job: Job, entry: int) -> MapChanges:
    """New settings may move or restyle anything, so they bring the whole job again."""
    with job.reading():
        is_whole = entry > job.ledger.length or any(job.ledger.current(SETTINGS, entry))
        since = 0 if is_whole else entry
        return MapChanges(
            job.ledger.length,
            is_whole,
            job.changed_since(since),
            lines.lines_since(job, since),
            lines.labels_since(job, since),
            job.codes,
            job.settings.calibration,
            _out_of_date(job),
        )


def _out_of_date(job: Job) -> list[int]:
    """Only a calibration or an adjustment can be overtaken, so most jobs are not searched."""
    found = set[int]()
    try:
        if job.settings.calibration:
            job.calibration()
    except InputError:
        found |= {state.subject for state in job.ledger.current_containing(LOCAL_MARK, POINT)}
    for state in (
        job.ledger.current_containing(ADJUSTED_MARK, POINT) if job.sessions.numbers() else ()
    ):
        point = point_of(state)
        if point.standing is Standing.ACTIVE and job.out_of_date([point]):
            found.add(state.subject)
    for state in job.ledger.current_containing(HIDDEN_POINT_MARK, POINT) if found else ():
        derived = point_of(state).derived  # which comes after any parent that is derived too
        if derived and found.intersection(derived.parents):
            found.add(state.subject)
    return sorted(found)
