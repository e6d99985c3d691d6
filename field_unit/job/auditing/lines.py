"""Every state of a line, a label or a frontage must read, and what it holds must exist."""

from collections.abc import Collection, Iterator
from typing import TypeVar

from drivers.message import Message
from field_unit.job.database import DamagedJobError
from field_unit.job.format.stored import FRONTAGE, LABEL, LINE, Kind
from field_unit.job.job import Job
from field_unit.job.ledger import value_of

T = TypeVar("T")


def line_problems(job: Job, point_ids: Collection[int]) -> list[Message]:
    """Each once, though many states of one line may have it."""
    problems, points, lines = list[Message](), set(point_ids), set(job.ledger.subjects(LINE))
    for line in _read(job, LINE, problems):
        if not points.issuperset(line.points):
            problems.append(
                Message("Line {name} holds a point that the job does not have.", name=line.name)
            )
    for _ in _read(job, LABEL, problems):
        pass
    for frontage in _read(job, FRONTAGE, problems):
        ends = frontage.first, frontage.second
        if any(end.subject not in (points if end.corner is None else lines) for end in ends):
            problems.append(Message("A taped frontage has an end that the job does not have."))
    return list(dict.fromkeys(problems))


def _read(job: Job, kind: Kind[T], problems: list[Message]) -> Iterator[T]:
    for state in job.ledger.every_state(kind):
        try:
            yield value_of(kind, state)
        except DamagedJobError as error:
            problems.append(error.message)
