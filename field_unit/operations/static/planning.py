"""Planning, editing and stopping a session, whether the unit or a command logs it."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from datetime import datetime
from math import ceil
from pathlib import Path

from drivers.errors import DeviceError, InputError
from drivers.message import Message, Remedy
from field_unit.files.atomic import sync_folder, write_error
from field_unit.geodesy.antenna import Slant
from field_unit.job.sessions import Sessions
from field_unit.operations.static.space import require_room
from field_unit.rinex.version import Version
from field_unit.rules import wording
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Status
from field_unit.rules.names import name_warning
from field_unit.survey.static.form import Form, interval_for
from field_unit.survey.static.session import Assessment, Ending, Session
from field_unit.survey.static.timing import Timing

_LEAST_ROOM_SECONDS = 600
_STOP_SECONDS = 120


@dataclass(frozen=True, slots=True)
class SessionRequest:
    """A session that someone asks for. `store` is a card to log to, instead of the job's folder."""

    form: Form
    timing: Timing
    book: RuleBook
    store: Path | None = None

    def __post_init__(self) -> None:
        if self.timing.auto_stop and self.form.rule is None:
            raise InputError(
                Message("Only a rule says when the time is reached."),
                remedy=Remedy("Name one, or give minutes."),
                code="auto_stop_needs_rule",
            )


@dataclass(frozen=True, slots=True, kw_only=True)
class FormEdit:
    """Corrections to a session's form. None keeps what the form says."""

    point: str | None = None
    before: tuple[float, ...] | None = None
    after: tuple[float, ...] | None = None
    slant: Slant | None = None
    is_vertical: bool = False  # removes the slant, unless a new one is given
    baseline: float | None = None
    on_pillar: bool | None = None
    is_known: bool | None = None
    antenna: str | None = None
    antenna_serial: str | None = None
    receiver_serial: str | None = None
    observer: str | None = None
    agency: str | None = None
    notes: str | None = None
    rinex_version: Version | None = None

    def applied_to(self, form: Form) -> Form:
        given = {field.name: getattr(self, field.name, None) for field in fields(Form)}
        changes = {name: value for name, value in given.items() if value is not None}
        return replace(form, **({"slant": None} | changes if self.is_vertical else changes))


def with_interval(form: Form, book: RuleBook, wanted: int | None = None) -> Form:
    """The form with the longest interval that its rule allows, or a shorter one that is wanted."""
    rule = None if form.rule is None else book.static_rule(form.rule)
    return replace(form, interval=interval_for(rule, wanted))


def prepare(
    sessions: Sessions, request: SessionRequest, *, by_unit: bool, now: datetime | None = None
) -> tuple[Session, list[Message]]:
    """The session as it would be, and what the surveyor should know before waiting for it.

    `now` is the receiver's time, if known. The computer's own clock may be wrong.
    """
    form, timing, book = request.form, request.timing, request.book
    rule = book.static_rule(form.rule) if form.rule else None
    if now and timing.start and timing.start < now and not timing.every_day:
        raise InputError(
            Message("That start is in the past."),
            remedy=Remedy(
                cli="Choose a later one, or leave out --at.",
                page="Choose a later one, or leave it empty.",
            ),
            code="start_in_the_past",
        )
    if timing.start is None:
        _require_none_open(sessions, by_unit=by_unit)
    draft = Session(0, form, timing, book.citation, by_unit, _claim(request.store, sessions))
    planned = Assessment(draft, rule, draft.tally(rule).logged)
    if rule and rule.limits.second_session:
        planned = planned.beside(sessions.assess(each) for each in sessions.all() if each.outcome)
    seconds = 60 * timing.minutes if timing.minutes else planned.seconds_to_go
    require_room(Path(draft.store or sessions.job), max(seconds or 0, _LEAST_ROOM_SECONDS))
    return draft, list(_warnings(planned))


def edit(sessions: Sessions, number: int, change: FormEdit) -> Session:
    """An ended session's files are then out of date, until it is packed again."""
    session = sessions.get(number)
    if edited_form(session, change) == session.form:
        return session
    return sessions.edit(number, change.applied_to)


def edited_form(session: Session, change: FormEdit) -> Form:
    form = change.applied_to(session.form)
    if session.imported and form.rinex_version != session.form.rinex_version:
        raise InputError(
            Message("Session {number} keeps its RINEX as it was imported.", number=session.number),
            remedy=Remedy(cli="Leave out --rinex-version."),
            code="conflicting_options",
        )
    return form


def stop(sessions: Sessions, number: int, last_edit: FormEdit | None = None) -> Session:
    """Asks the process that logs the session to end it. If none does, ends it here."""
    if last_edit:
        edit(sessions, number, last_edit)
    sessions.update(number, lambda session: replace(session, stop_asked=not session.ending))
    deadline = time.monotonic() + _STOP_SECONDS
    while not (session := sessions.get(number)).ending:
        with sessions.lock(number, wait=False) as is_unattended:
            if is_unattended:
                return sessions.update(number, _ended_unattended)
        if time.monotonic() > deadline:
            raise DeviceError(
                Message("Session {number} is asked to stop, but still logs.", number=number),
                remedy=Remedy("Check its disk."),
                code="session_does_not_stop",
            )
        time.sleep(0.1)
    return session


def close_open(sessions: Sessions) -> None:
    """Ends the unit's open sessions as it shuts down. Those that repeat go on at its next start."""
    for session in sessions.unended():
        timing = session.timing
        is_open = session.by_unit and (session.parts or timing.start is None)
        if is_open and not (timing.split or timing.every_day):
            sessions.set(session.number, ending=Ending.SHUT_DOWN)


def _require_none_open(sessions: Sessions, *, by_unit: bool) -> None:
    for other in sessions.unended():
        if (other.parts or other.timing.start is None) and other.by_unit == by_unit:
            raise InputError(
                Message(
                    "Session {number} on {point} is still open.",
                    number=other.number,
                    point=other.form.point,
                ),
                remedy=Remedy(cli="End it with `field-unit static stop`.", page="End it first."),
                code="session_open",
            )


def _ended_unattended(session: Session) -> Session:
    return replace(
        session, ending=session.ending or (Ending.CUT_OFF if session.parts else Ending.STOPPED)
    )


def _claim(store: Path | None, sessions: Sessions) -> str | None:
    """The folder is made only here, so that its absence later means that the card is gone."""
    if store is None:
        return None
    folder = store.absolute() / f"field-unit-{sessions.job.resolve().name}"
    try:
        folder.mkdir(exist_ok=True)
        sync_folder(store)
    except OSError as error:
        raise write_error(folder, error) from error
    return str(folder)


def form_warnings(judged: Assessment) -> Iterator[Message]:
    """Of its antenna and its point's name, whether it is logged or imported."""
    form, rule = judged.session.form, judged.rule
    if not form.antenna:
        yield Message("No antenna model is given, so the office cannot apply its calibration.")
    if rule and rule.limits.point_class and not form.is_known:
        yield from filter(None, [name_warning(form.point, rule.limits.point_class)])


def _warnings(planned: Assessment) -> Iterator[Message]:
    form, minutes, rule = planned.session.form, planned.session.timing.minutes, planned.rule
    if not form.before:
        yield Message(
            "No antenna height is given.",
            remedy=Remedy(
                cli="Add it with `field-unit static edit --before`.",
                page="Add it under Correct the record.",
            ),
        )
    yield from form_warnings(planned)
    for check in planned.checks:
        if check.status is Status.FAIL and check.declared:
            yield wording.explain(check)
    needed = (planned.seconds_to_go or 0) + 2 * form.interval
    if rule and minutes and 60 * minutes < needed:
        yield Message(
            "{minutes:g} minutes are too few; under an open sky it takes {needed}.",
            minutes=minutes,
            needed=ceil(needed / 60),
        )
