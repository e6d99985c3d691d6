"""The name that a job suggests for its next point."""

from field_unit.job.format.stored import HIDDEN_POINT_MARK, MEASURED_POINT_MARK, POINT
from field_unit.job.job import Job
from field_unit.rules.book import PointClass
from field_unit.rules.names import name_after, next_name


def next_name_in(job: Job, point_class: PointClass, sheet: str | None = None) -> str:
    """Details go on from the surveyor's own highest number, if there is one yet.

    Traverse and control points go on from the highest of anyone's, since a project has one series.
    """
    with job.reading():
        names = job.names()
        own = _highest_own_number(job) if point_class is PointClass.DETAIL else None
    return name_after(own, names) if own else next_name(point_class, names, sheet)


def _highest_own_number(job: Job) -> str | None:
    """A stake is measured too, but is named after its design."""
    own = job.ledger.names_containing(MEASURED_POINT_MARK, POINT)
    own |= job.ledger.names_containing(HIDDEN_POINT_MARK, POINT)
    numbers = sorted((name for name in own if name.isascii() and name.isdigit()), key=int)
    return next((name for name in reversed(numbers) if job.get(name)[1].target is None), None)
