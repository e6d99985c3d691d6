"""Whether a session's files for the office were made from the session as it now is."""

from dataclasses import replace
from hashlib import sha256

from field_unit.job.format import format_1
from field_unit.job.format.stored import CHECK, SESSION, as_text
from field_unit.survey.static.session import Assessment, Session


def stamp(session: Session) -> str:
    """A digest of all in its record that the files are made from."""
    state = SESSION.write(session)
    return sha256(as_text([state["form"], state["book"], state["outcome"]]).encode()).hexdigest()


def as_packed(judged: Assessment) -> Assessment | None:
    """With the checks that its files show; None if they were made from another record."""
    session = judged.session
    if not (session.packed and session.outcome):
        return None
    if session.packed_checks is not None:
        is_same = session.packed == stamp(session)
        return replace(judged, earlier_checks=session.packed_checks) if is_same else None
    # Format 1 hashed the checks with the record, so they are known only by making them again.
    checks = tuple(check for check in judged.checks if check.id in format_1.SESSION_CHECKS)
    is_same = session.outcome.revision == format_1.REVISION and session.packed == format_1.stamp(
        SESSION.write(session), list(map(CHECK.write, checks))
    )
    return replace(judged, earlier_checks=checks) if is_same else None


def is_packed(judged: Assessment) -> bool:
    packed = as_packed(judged)
    return packed is not None and packed.checks == judged.checks
