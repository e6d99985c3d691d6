"""Starting a session and stopping one, whoever is to log it."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil
from pathlib import Path

from drivers.errors import DeviceError, InputError
from field_unit.files.atomic import sync_folder, write_error
from field_unit.job.sessions import Sessions
from field_unit.operations.static.space import require_room
from field_unit.rules import wording
from field_unit.rules.book import RuleBook
from field_unit.rules.checks import Status
from field_unit.rules.names import name_warning
from field_unit.survey.static.form import Form
from field_unit.survey.static.session import Assessment, Ending, Session
from field_unit.survey.static.timing import Timing

_LEAST_ROOM_SECONDS = 600
_STOP_SECONDS = 120


@dataclass(frozen=True, slots=True)
class SessionRequest:
    form: Form
    timing: Timing
    book: RuleBook
    store: Path | None = None

    def __post_init__(self) -> None:
        if self.timing.auto_stop and self.form.rule is None:
            raise InputError(
                "Only a rule says when the time is reached; name one, or give minutes."
            )


def prepare(
    sessions: Sessions, order: SessionRequest, *, by_unit: bool
) -> tuple[Session, list[str]]:
    """The session as it would be, and what the surveyor should know before waiting for it."""
    form, timing = order.form, order.timing
    rule = order.book.static_rule(form.rule) if form.rule else None
    for other in sessions.unended():
        is_open = other.parts or other.timing.start is None
        if is_open and timing.start is None and (other.by_unit == by_unit):
            raise InputError(
                f"Session {other.number} on {other.form.point} is still open; end it with "
                "`field-unit static stop`."
            )
    draft = Session(0, form, timing, order.book.citation, by_unit, _claim(order.store, sessions))
    planned = Assessment(draft, rule, draft.tally(rule).logged)
    if rule and rule.limits.second_session:
        planned = planned.beside(sessions.assess(each) for each in sessions.all() if each.outcome)
    seconds = 60 * timing.minutes if timing.minutes else planned.seconds_to_go
    require_room(Path(draft.store or sessions.job), max(seconds or 0, _LEAST_ROOM_SECONDS))
    return draft, list(_warnings(planned))


def stop(sessions: Sessions, number: int) -> Session:
    """Asks whoever logs it; if nobody does, ends it here."""
    sessions.update(number, lambda session: replace(session, stop_asked=not session.ending))
    deadline = time.monotonic() + _STOP_SECONDS
    while not (session := sessions.get(number)).ending:
        with sessions.lock(number, wait=False) as is_unattended:
            if is_unattended:
                return sessions.update(number, _ended_unattended)
        if time.monotonic() > deadline:
            raise DeviceError(f"Session {number} is asked to stop, but still logs; check its disk.")
        time.sleep(0.1)
    return session


def close_open(sessions: Sessions) -> None:
    """Once the unit has stopped logging. Those that repeat are left, to go on at its next start."""
    for session in sessions.unended():
        timing = session.timing
        is_open = session.by_unit and (session.parts or timing.start is None)
        if is_open and not (timing.split or timing.every_day):
            sessions.set(session.number, ending=Ending.SHUT_DOWN)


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


def _warnings(planned: Assessment) -> Iterator[str]:
    form, minutes, rule = planned.session.form, planned.session.timing.minutes, planned.rule
    if not form.before:
        yield "No antenna height is given; add it with `field-unit static edit --before`."
    if not form.antenna:
        yield "No antenna model is given, so the office cannot apply its calibration."
    if rule and rule.limits.point_class and not form.is_known:
        yield from filter(None, [name_warning(form.point, rule.limits.point_class)])
    for check in planned.checks:
        if check.status is Status.FAIL and check.declared:
            yield wording.explain(check)
    needed = (planned.seconds_to_go or 0) + 2 * form.interval
    if rule and minutes and 60 * minutes < needed:
        yield f"{minutes:g} minutes are too few; under an open sky it takes {ceil(needed / 60)}."
