"""The entries of a job's history, and how each is put into words.

An entry stores what happened as an event: a stable name with its values. So it reads in any
language, and a wording can change without orphaning the entries that were written before.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from typing import Any, NamedTuple

from drivers.message import Message
from field_unit.job.format import format_1
from field_unit.survey.static.changes import FormChange
from field_unit.survey.static.session import Ending

Event = dict[str, Any]  # its name under "event", and its values; one value may be another event


class Action(StrEnum):
    """The kind of change that an entry made."""

    CREATE = "create"
    SETTINGS = "settings"
    MEASURE = "measure"
    IMPORT = "import"
    EDIT = "edit"
    DELETE = "delete"
    RESTORE = "restore"
    REBASE = "rebase"
    HIDDEN = "hidden"
    LINE = "line"
    ADD = "add"  # a point was typed in, or computed
    MOVE = "move"  # points went to another job, or came from one
    CHECK = "check"
    ADJUST = "adjust"
    REJUDGE = "rejudge"
    SESSION = "session"  # a static session ended, or its raw data were counted
    SESSION_EDIT = "session_edit"
    UNDO = "undo"
    REDO = "redo"


class Entry(NamedTuple):
    """One change to a job."""

    number: int
    recorded: str  # by the unit's own clock, which may be wrong; occupations carry GNSS time
    action: str
    summary: str  # in English, as it was worded then
    digest: str
    details: str | None = None  # its event as JSON; format 1 has none
    revision: str | None = None  # of the code that wrote it; nor has it that

    @property
    def event(self) -> Event | str:
        """The summary itself, if no event can be read from the entry."""
        with suppress(AttributeError, KeyError, TypeError, ValueError, SyntaxError, RecursionError):
            found: Event = (
                json.loads(self.details) if self.details else format_1.event_of(self.summary)
            )
            english = str(worded(found))
            if self.details or english == self.summary:
                return found
        return self.summary

    @property
    def message(self) -> Message:
        what = self.event
        return Message("{summary}", summary=what) if isinstance(what, str) else worded(what)


def event(name: str, /, **values: object) -> Event:
    return {"event": name, **values}


def worded(what: Event) -> Message:
    def value(stored: object) -> object:
        if isinstance(stored, list):
            return list(map(value, stored))
        return worded(stored) if isinstance(stored, dict) else stored

    values = {key: value(stored) for key, stored in what.items() if key != "event"}
    return _WORDING[what["event"]](**values)


def _settings(crs: str, shift: str | None, geoid: str | None) -> Message:
    heights = Message("geoid {name}", name=geoid) if geoid else Message("geoid none")
    shifted = [Message("datum shift {shift}", shift=shift)] if shift else []
    return Message("{parts}", parts=[crs, *shifted, heights])


def _height_changed(was: float, now: float, occupation: int | None) -> Message:
    if occupation is None:
        return Message("antenna height {was:.3f} to {now:.3f} m", was=was, now=now)
    return Message(
        "antenna height {was:.3f} to {now:.3f} m in occupation {occupation}",
        was=was,
        now=now,
        occupation=occupation,
    )


def _rejudged(revision: str, book: Message | None) -> Message:
    if book is None:
        return Message("judged again by revision {revision}", revision=revision)
    return Message(
        "judged again under {book}, by revision {revision}", book=book, revision=revision
    )


_WORDING: dict[str, Callable[..., Message]] = {
    "created": lambda **given: Message("created in {settings}", settings=_settings(**given)),
    "set": lambda **given: Message("set to {settings}", settings=_settings(**given)),
    "measured": lambda name: Message("measured {name}", name=name),
    "averaged": lambda name: Message("measured {name} again, averaged", name=name),
    "measured_as": lambda name, taken: Message(
        "measured {name}, since {taken} was taken", name=name, taken=taken
    ),
    "superseded": lambda name: Message("measured {name}, superseding the old one", name=name),
    "overridden": lambda what, reason: Message(
        "{what}; override: {reason}", what=what, reason=reason
    ),
    "edited": lambda name, changes: Message("edited {name}: {changes}", name=name, changes=changes),
    "height_changed": _height_changed,
    "recoded": lambda was, now: Message("code {was!r} to {now!r}", was=was, now=now),
    "renamed": lambda name: Message("renamed to {name}", name=name),
    "noted": lambda was, now: Message("note {was!r} to {now!r}", was=was, now=now),
    "photographed": lambda count: Message.counted(
        "added {count} photograph", "added {count} photographs", count=count
    ),
    "photograph_removed": lambda number: Message("removed photograph {number}", number=number),
    "several": lambda count, first, last: Message(
        "{count} points ({first} … {last})", count=count, first=first, last=last
    ),
    "heights_set": lambda now: Message("antenna height set to {now:.3f} m", now=now),
    "codes_set": lambda now: Message("code set to {now!r}", now=now),
    "notes_set": lambda now: Message("note set to {now!r}", now=now),
    "moved_out": lambda name, job: Message("moved {name} to the job {job}", name=name, job=job),
    "moved_in": lambda name, job: Message(
        "moved {name} here from the job {job}", name=name, job=job
    ),
    "deleted": lambda name: Message("deleted {name}", name=name),
    "restored": lambda name, new_name: Message(
        "restored {name} as {new_name}", name=name, new_name=new_name
    ),
    "imported": lambda count, file: Message("imported {count} from {file}", count=count, file=file),
    "imported_drawing": lambda points, lines, labels, file: Message(
        "imported from {file}: points {points}, lines {lines}, texts {labels}",
        points=points,
        lines=lines,
        labels=labels,
        file=file,
    ),
    "rebased": lambda number, shift: Message(
        "moved base {number} by ECEF {shift} m from what it broadcast", number=number, shift=shift
    ),
    "taped": lambda name, start, end: Message(
        "taped {name} from {start} and {end}", name=name, start=start, end=end
    ),
    "line_added": lambda name: Message("added the line {name}", name=name),
    "line_ended": lambda name: Message("ended the line {name}", name=name),
    "line_closed": lambda name: Message("closed the line {name}", name=name),
    "line_edited": lambda name: Message("edited the line {name}", name=name),
    "lines_deleted": lambda names: Message("deleted the line {names}", names=names),
    "corners_added": lambda name: Message("made points of the corners of {name}", name=name),
    "lines_joined": lambda count: Message("joined points by code into {count} lines", count=count),
    "drawing_removed": lambda count, file: Message(
        "removed {count} lines and labels of {file}", count=count, file=file
    ),
    "on_line": lambda what, line: Message("{what}, on the line {line}", what=what, line=line),
    "tolerance_set": lambda metres: Message(
        "set the stakeout tolerance to {metres:.3f} m", metres=metres
    ),
    "typed": lambda name: Message("typed {name} in", name=name),
    "computed": lambda name, parents: Message(
        "computed {name} from {parents}", name=name, parents=parents
    ),
    "codes_imported": lambda count, file: Message(
        "imported a library of {count} codes from {file}", count=count, file=file
    ),
    "codes_inherited": lambda job: Message("took the library of codes of {job}", job=job),
    "codes_reset": lambda: Message("went back to the shipped library of codes"),
    "calibrated": lambda names: Message("calibrated on {names}", names=names),
    "checked": lambda name: Message("checked on the known point {name}", name=name),
    "frontage_taped": lambda first, second, taped: Message(
        "taped the frontage {first} – {second} as {taped:.3f} m",
        first=first,
        second=second,
        taped=taped,
    ),
    "frontage_removed": lambda first, second: Message(
        "removed the frontage {first} – {second}", first=first, second=second
    ),
    "adjusted": lambda names: Message("adjusted {names}", names=names),
    "rejudged": _rejudged,
    "built_in_book": lambda title: Message("{title}", title=title),
    "users_book": lambda title, digest: Message(
        "{title} (user's book {digest})", title=title, digest=digest
    ),
    "session_ended": lambda number, point, ending: Message(
        "session {number} on {point} ended: {ending}",
        number=number,
        point=point,
        ending=Ending(ending),
    ),
    "session_counted": lambda number: Message(
        "counted the raw data of session {number}", number=number
    ),
    "session_taken_in": lambda number: Message(
        "took session {number} into the history, as it stood", number=number
    ),
    "session_edited": lambda number, changes: Message(
        "edited session {number}: {changes}", number=number, changes=changes
    ),
    "form_changed": lambda key, was, now: FormChange(key, was, now).message,
    "undid": lambda number, what: Message(
        "undid entry {number} ({what})", number=number, what=what
    ),
    "redid": lambda number, what: Message(
        "redid entry {number} ({what})", number=number, what=what
    ),
}
