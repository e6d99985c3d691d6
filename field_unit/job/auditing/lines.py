"""Every state that a line or a label has had must read, and a line's points must exist."""

from collections.abc import Collection, Iterator

from drivers.message import Message
from field_unit.job.database import DamagedJobError
from field_unit.job.format.stored import LABEL, LINE
from field_unit.job.job import Job
from field_unit.job.ledger import value_of


def line_problems(job: Job, point_ids: Collection[int]) -> list[Message]:
    """Each once, though many states of one line may have it."""
    return list(dict.fromkeys(_problems(job, set(point_ids))))


def _problems(job: Job, point_ids: set[int]) -> Iterator[Message]:
    for state in job.ledger.every_state(LINE):
        try:
            line = value_of(LINE, state)
        except DamagedJobError as error:
            yield error.message
            continue
        if not point_ids.issuperset(line.points):
            yield Message("Line {name} holds a point that the job does not have.", name=line.name)
    for state in job.ledger.every_state(LABEL):
        try:
            value_of(LABEL, state)
        except DamagedJobError as error:
            yield error.message
