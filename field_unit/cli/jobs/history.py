"""`field-unit history`, `undo` and `redo`."""

from collections.abc import Callable
from pathlib import Path

from drivers.message import Message
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, print_table, show, warn
from field_unit.documents.history import entry_document
from field_unit.job import undo as undoing
from field_unit.job.history import Entry
from field_unit.job.job import Job
from field_unit.operations.history import repack, sessions_changed_by, step_warnings


def history(folder: options.JobFolder, as_json: options.AsJson = False) -> None:
    with Job.open(folder) as job:
        entries = job.history()
    if as_json:
        print_json(list(map(entry_document, entries)))
    else:
        print_table(((str(e.number), e.recorded, e.message) for e in entries), right=[0])


def undo(folder: options.JobFolder) -> None:
    show(Message("Undid: {what}", what=_step(folder, undoing.undo)))


def redo(folder: options.JobFolder) -> None:
    show(Message("Redid: {what}", what=_step(folder, undoing.redo)))


def _step(folder: Path, take: Callable[[Job], Entry]) -> Message:
    with Job.open(folder) as job:
        entry = take(job)
        sessions = sessions_changed_by(job, entry)
    warn(*step_warnings(entry), *repack(folder, sessions))
    return entry.message
