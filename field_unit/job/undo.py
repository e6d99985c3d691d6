"""Undo and redo. Both append to the history, which therefore forgets nothing."""

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.format.patches import difference, patched
from field_unit.job.format.stored import LABEL, LINE, POINT
from field_unit.job.history import Action, Entry, event
from field_unit.job.job import Job
from field_unit.job.ledger import State
from field_unit.survey.point import Standing

_FACTS = (Action.CREATE, Action.SESSION)  # they record what happened, and cannot be taken back
_ON_THE_MAP = (POINT.name, LINE.name, LABEL.name)


def undo(job: Job) -> Entry:
    """Takes back the latest change that still stands, and returns it."""
    with job.writing():
        done, _ = stacks(job)
        if not done:
            raise InputError(
                Message("There is nothing to undo."),
                remedy=Remedy(cli="`field-unit history` shows the changes."),
                code="nothing_to_undo",
            )
        entry = done[-1]
        states = [_stepped(job, after, before) for before, after in _steps(job, entry)]
        job.ledger.append(
            Action.UNDO, event("undid", number=entry.number, what=entry.event), states
        )
    return entry


def redo(job: Job) -> Entry:
    with job.writing():
        _, undone = stacks(job)
        if not undone:
            raise InputError(
                Message("There is nothing to redo."),
                remedy=Remedy(cli="`points restore` brings back a point."),
                code="nothing_to_redo",
            )
        entry = undone[-1]
        states = [_stepped(job, before, after) for before, after in _steps(job, entry)]
        job.ledger.append(
            Action.REDO, event("redid", number=entry.number, what=entry.event), states
        )
    return entry


def stacks(job: Job) -> tuple[list[Entry], list[Entry]]:
    """The changes that stand, and those that were undone, with the latest last."""
    done: list[Entry] = []
    undone: list[Entry] = []
    for entry in job.history():
        if entry.action == Action.UNDO:
            undone.append(done.pop())
        elif entry.action == Action.REDO:
            done.append(undone.pop())
        elif entry.action not in _FACTS:
            done.append(entry)
            undone.clear()
    return done, undone


def _steps(job: Job, entry: Entry) -> list[tuple[State, State]]:
    """Each subject before the entry and after it. A new one counts as having been deleted."""
    return [
        (job.ledger.before(entry.number, after.subject) or _as_deleted(after), after)
        for after in job.ledger.written_by(entry.number)
    ]


def _stepped(job: Job, start: State, end: State) -> State:
    """Only what the entry changed is stepped, since a session's facts may have come in since."""
    current = None if end.kind in _ON_THE_MAP else job.ledger.current_of(end.subject)
    if current is None:
        return end
    return end._replace(content=patched(current.content, difference(start.content, end.content)))


def _as_deleted(state: State) -> State:
    return state._replace(name=None, content=state.content | {"standing": Standing.DELETED.value})
