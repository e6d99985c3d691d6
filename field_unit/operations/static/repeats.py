"""Whether a job has a session's observations already, in the same files or in others."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.sessions import Sessions
from field_unit.rinex.reading.observations import ObservationFile
from field_unit.survey.static.session import Session


def require_new(
    sessions: Sessions, draft: Session, observations: Sequence[Path], others: Iterable[Session]
) -> None:
    """`observations` are the files that the draft is being made from, in order of time."""
    for other in others:
        if _is_repeat(sessions, draft, observations[0], other):
            raise InputError(
                Message(
                    "The job has these observations already, as session {number} on {point}.",
                    number=other.number,
                    point=other.form.point,
                ),
                remedy=Remedy(
                    cli="Change that with `field-unit static edit`, which takes --nav and --rule "
                    "too, or import them with --again.",
                    page="Correct that session, or tick the box to import them again.",
                ),
                code="already_imported",
            )


def _is_repeat(sessions: Sessions, draft: Session, first_file: Path, other: Session) -> bool:
    if draft.is_same_stay(other) or _observation_digests(draft) & _observation_digests(other):
        return True
    if not (draft.outcome and other.outcome):
        return False
    # A file that was unpacked, or whose header was edited, still begins with the same values.
    theirs = other.files.get("observation")
    with suppress(InputError):
        if theirs and draft.outcome.logged.first == other.outcome.logged.first:
            return _first_epoch(first_file) == _first_epoch(sessions.part_path(other, theirs))
    return False


def _observation_digests(session: Session) -> set[str | None]:
    source, outcome = session.imported, session.outcome
    return set(map(outcome.digests.get, source.observations)) if source and outcome else set()


def _first_epoch(path: Path) -> list[bytes]:
    batch = next(ObservationFile(path).batches(), None)
    tables = batch.tables.values() if batch else ()
    return [table.values[table.epochs == 0].tobytes() for table in tables]
