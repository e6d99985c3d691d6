"""Static sessions in the job's hash chain.

A session enters the chain when it ends. From then on the chain says what it is, and its
`session.json` is only a copy: a power cut between the two writes loses nothing, and an undo needs
no file. The chain leaves out the files for the office, which can always be made again.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from field_unit.job.format.stored import FORM, SESSION
from field_unit.job.history import Action, Event, event
from field_unit.job.ledger import Ledger, State, value_of
from field_unit.survey.static.changes import FormChange
from field_unit.survey.static.form import Form
from field_unit.survey.static.session import Session

_BLANK: dict[str, Any] = {"files": {}, "packed": "", "packed_checks": None, "stop_asked": False}


class SessionHistory:
    """The sessions of a ledger. Every method must be called inside a transaction."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def numbers(self) -> list[int]:
        return sorted(int(name) for name in self._ledger.current_names(SESSION) if name.isdecimal())

    def get(self, number: int) -> Session | None:
        state = self._state(number)
        return value_of(SESSION, state) if state else None

    def current(self, filed: Session) -> Session:
        """The session of that record, as the chain has it."""
        chained = self.get(filed.number)
        return replace(chained, **_unchained(filed)) if chained else filed

    def has_had(self, filed: Session) -> bool:
        """Whether the record is as the session once was. One that is not in the chain passes."""
        state = self._state(filed.number)
        earlier = self._ledger.states_of(state.subject) if state else ()
        return not state or any(value_of(SESSION, each) == _chained(filed) for each in earlier)

    def record_end(self, session: Session) -> None:
        number, point = session.number, session.form.point
        ended = event("session_ended", number=number, point=point, ending=session.ending)
        self._ledger.append(Action.SESSION, ended, [self.state(session)])

    def take_in(self, session: Session) -> None:
        """For one that ended under format 1, or while the job could not be written."""
        if self._state(session.number) is None:
            taken_in = event("session_taken_in", number=session.number)
            self._ledger.append(Action.SESSION, taken_in, [self.state(session)])

    def record_change(self, old: Session, new: Session) -> None:
        self.take_in(old)
        if changes := _edits(old, new):
            edited = event("session_edited", number=new.number, changes=changes)
            self._ledger.append(Action.SESSION_EDIT, edited, [self.state(new)])
        elif _chained(old) != _chained(new):
            counted = event("session_counted", number=new.number)
            self._ledger.append(Action.SESSION, counted, [self.state(new)])

    def state(self, session: Session) -> State:
        known = self._state(session.number)
        subject = known.subject if known else self._ledger.next_subject()
        return State(subject, SESSION.name, str(session.number), SESSION.write(_chained(session)))

    def _state(self, number: int) -> State | None:
        return self._ledger.current_named(SESSION, str(number))


def belongs_in_the_chain(session: Session) -> bool:
    """One that was called off before it had any data does not."""
    return bool(session.ending and session.parts)


def form_changes(old: Form, new: Form) -> Iterator[tuple[FormChange, bool]]:
    """Each with whether it corrects a value, rather than filling in a blank."""
    before, after = FORM.write(old), FORM.write(new)
    for key, was in before.items():
        if was != after[key]:
            yield FormChange(key, _shown(was), _shown(after[key])), bool(was) and key != "notes"


def with_form(session: Session, form: Form) -> Session:
    """What the form said before stays in the record."""
    changes = form_changes(session.form, form)
    corrections = (each for each, is_correction in changes if is_correction)
    return replace(session, form=form, changes=(*session.changes, *corrections))


def _edits(old: Session, new: Session) -> list[Event]:
    changes = [change for change, _ in form_changes(old.form, new.form)]
    was, now = (" ".join(each.imported.navigation) if each.imported else "" for each in (old, new))
    changes += [FormChange("navigation", was, now)] * (was != now)
    return [event("form_changed", key=each.key, was=each.was, now=each.now) for each in changes]


def _unchained(session: Session) -> dict[str, Any]:
    """The fields that only its record keeps."""
    return {name: getattr(session, name) for name in _BLANK}


def _chained(session: Session) -> Session:
    return replace(session, **_BLANK)


def _shown(stored: object) -> str:
    parts = list(stored.values()) if isinstance(stored, dict) else stored
    return " ".join(map(str, parts)) if isinstance(parts, list) else str(stored)
