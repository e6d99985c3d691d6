"""Counts a static session's raw files: a receiver's stream, or the RINEX that was imported."""

from collections.abc import Mapping
from contextlib import suppress
from hashlib import file_digest, sha256
from pathlib import Path
from typing import TYPE_CHECKING

from drivers.errors import InputError, StorageError
from drivers.framing.framer import Framer
from drivers.links.capture import read_capture
from drivers.message import Message, Remedy
from field_unit.rules.book import StaticRule
from field_unit.survey.revision import REVISION
from field_unit.survey.static.session import Session, SessionOutcome

if TYPE_CHECKING:
    from field_unit.survey.static.tally import Tally


def count(
    session: Session, paths: Mapping[str, Path], rule: StaticRule | None
) -> tuple["Tally", SessionOutcome]:
    """`paths` are by part. The tally is for logging on, so an imported session's stays empty."""
    tally = session.tally(rule)
    if source := session.imported:
        # Only RINEX needs numpy.
        from field_unit.survey.static.examining import as_one, examine
        from field_unit.survey.static.files import as_logged

        digests = {part: digest_of(path) for part, path in paths.items()}
        if session.outcome and digests != session.outcome.digests:
            return tally, SessionOutcome(tally.logged, digests, REVISION)  # they may not even read
        found = examine(
            [paths[part] for part in source.observations],
            [paths[part] for part in source.navigation],
            rule,
        )
        return tally, SessionOutcome(as_logged(as_one(found), rule), digests, REVISION)
    digests = {part: _feed(tally, path) for part, path in paths.items()}
    tally.finish()
    return tally, SessionOutcome(tally.logged, digests, REVISION)


def digest_of(path: Path) -> str | None:
    """None for a file that cannot be read."""
    with suppress(OSError), path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()
    return None


def require_as_imported(session: Session, paths: Mapping[str, Path]) -> None:
    """Its raw files are processed and sent on, so they must be the ones that were judged."""
    for part, digest in session.outcome.digests.items() if session.outcome else ():
        if digest_of(paths[part]) != digest:
            raise StorageError(
                Message(
                    "Session {number}: {part} is missing or altered.",
                    number=session.number,
                    part=part,
                ),
                remedy=Remedy("Copy the file that was imported into the session's folder again."),
                code="missing_raw_file",
            )


def missing_part(part: str) -> StorageError:
    return StorageError(
        Message("{part} cannot be read.", part=part),
        remedy=Remedy(
            cli="Put the card back, and run `field-unit static pack`.",
            page="Put the card back, and save the session again.",
        ),
        code="missing_raw_file",
    )


def _feed(tally: "Tally", path: Path) -> str | None:
    """Returns the stream's digest, or None if it could not be read to its end."""
    framer, digest, whole = Framer(), sha256(), None
    with suppress(InputError):
        for chunk in read_capture(path):
            digest.update(chunk)
            tally.feed(framer.feed(chunk))
        whole = digest.hexdigest()
    tally.feed(framer.finish())
    return whole
