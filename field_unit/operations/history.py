"""Changes to a job as a whole: undo, redo, and judging it again.

Each may change static sessions too, whose files for the office must then be written again. That is
slow, so `repack` is a step of its own, which the running unit gives to a worker process.
"""

from collections.abc import Iterable
from pathlib import Path

from drivers.errors import FieldUnitError
from drivers.message import Message, Remedy
from field_unit.job.format.stored import SESSION
from field_unit.job.history import Action, Entry
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress
from field_unit.job.rejudging import whole_job
from field_unit.job.rejudging.whole_job import Rejudgement
from field_unit.operations.static.packing import pack_point
from field_unit.rules.book import RuleBook


def rejudge(
    folder: Path,
    book: RuleBook | None,
    *,
    apply: bool,
    on_progress: OnProgress = lambda _: None,
) -> tuple[Rejudgement, list[Message]]:
    """What it changes, or would change; and the warnings."""
    with Job.open(folder) as job:
        found = whole_job.preview(job, book, on_progress)
        if not apply:
            return found, found.warnings
        whole_job.apply(job, found)
    changed = (change.after.session.number for change in found.sessions)
    return found, [*found.warnings, *repack(folder, changed)]


def sessions_changed_by(job: Job, entry: Entry) -> list[int]:
    with job.reading():
        states = job.ledger.written_by(entry.number)
        return [int(each.name) for each in states if each.kind == SESSION.name and each.name]


def step_warnings(entry: Entry) -> list[Message]:
    """For an undo or a redo of it."""
    only_here = Message(
        "A move is in two jobs, and only this one has changed.",
        remedy=Remedy("Do the same in the other."),
    )
    return [only_here] if entry.action == Action.MOVE else []


def repack(folder: Path, sessions: Iterable[int]) -> list[Message]:
    """Gives warnings and never fails, since the change itself has been made."""
    warnings = []
    for number in sessions:
        try:
            pack_point(folder, number)
        except FieldUnitError as error:
            warnings.append(
                Message(
                    "The files of session {number} are out of date. {reason}",
                    number=number,
                    reason=error,
                )
            )
    return warnings
