"""A job's history."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.job.history import Entry


class EntryDocument(TypedDict):
    """One entry of a job's history."""

    number: int
    recorded: str
    action: str
    summary: Message
    digest: str


def entry_document(entry: Entry) -> EntryDocument:
    return {
        "number": entry.number,
        "recorded": entry.recorded,
        "action": entry.action,
        "summary": entry.message,
        "digest": entry.digest,
    }


class StepDocument(EntryDocument):
    """The entry of an undo or a redo, and a warning for each session that it left unpacked."""

    warnings: list[Message]


class HistoryDocument(TypedDict):
    """The latest entries, newest first, and those that undo and redo would act on."""

    entries: list[EntryDocument]
    undo: EntryDocument | None
    redo: EntryDocument | None
