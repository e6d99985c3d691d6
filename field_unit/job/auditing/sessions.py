"""Holds a static session's record, raw data and files against the history."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from drivers.errors import FieldUnitError
from drivers.message import Message, Remedy
from field_unit.job.differences import differences
from field_unit.job.format.stored import LOGGED
from field_unit.job.job import Job
from field_unit.job.rejudging.changes import SessionChange
from field_unit.job.session_history import SessionHistory
from field_unit.job.sessions import Sessions
from field_unit.job.stamps import as_packed
from field_unit.survey.revision import REVISION
from field_unit.survey.static.session import Session, SessionOutcome


class SessionFindings(NamedTuple):
    """What is wrong with a session, and what this revision makes differently of it."""

    problems: list[Message]
    revisions: list[Message]


def missing_sessions(job: Job) -> Iterator[Message]:
    present = job.sessions.numbers()
    for number in SessionHistory(job.ledger).numbers():
        if number not in present:
            yield Message(
                "Session {number} is in the history, but its folder is gone.", number=number
            )


def session_findings(job: Job, number: int, *, is_chain_whole: bool) -> SessionFindings:
    # Its files are as they are now, so they are held against the history as it is now.
    sessions, found = (
        Sessions(job.folder) if job.is_shared else job.sessions,
        SessionFindings([], []),
    )
    try:
        with sessions.lock(number, wait=bool(sessions.filed(number).ending)):  # it may be packing
            if not sessions.is_as_in_the_history(number):
                found.problems.append(
                    Message(
                        "Session {number}: its record is not as the history has it.", number=number
                    )
                )
            if (session := sessions.get(number)).outcome:
                _count_again(sessions, session, session.outcome, found, is_chain_whole)
    except FieldUnitError as error:
        found.problems.append(error.message)
    return found


def _count_again(
    sessions: Sessions,
    session: Session,
    stored: SessionOutcome,
    found: SessionFindings,
    is_chain_whole: bool,
) -> None:
    number, (_, fresh) = session.number, sessions.replay(session)
    if altered := [
        part
        for part in session.parts
        if not fresh.digests[part] or fresh.digests[part] != stored.digests.get(part)
    ]:
        found.problems.extend(
            Message("Session {number}: {part} is missing or altered.", number=number, part=part)
            for part in altered
        )
        return
    judged = sessions.assess(session)
    packed = as_packed(judged)
    was_edited = bool(session.files) and packed is None
    if is_chain_whole and stored.revision != REVISION and not was_edited:
        recounted = sessions.assess(replace(session, outcome=fresh))
        found.revisions.extend(SessionChange(packed or judged, recounted).differences)
        return
    found.problems.extend(
        Message("Session {number}: {difference}.", number=number, difference=each)
        for each in differences(LOGGED.write(stored.logged), LOGGED.write(fresh.logged))
    )
    if session.files and not judged.files:
        found.problems.append(
            Message(
                "Session {number}: its files are out of date.",
                number=number,
                remedy=Remedy(cli="Run `field-unit static pack`.", page="Save the session again."),
            )
        )
