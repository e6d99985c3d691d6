"""After a session: its verdict from the files on the disk, and all that the office needs."""

from collections.abc import Callable
from pathlib import Path

from field_unit.job.raw_data import missing_part, require_as_imported
from field_unit.job.sessions import Sessions
from field_unit.job.stamps import stamp
from field_unit.survey.static.session import Assessment, Session

_Progress = Callable[[float], None]


def pack_point(job: Path, number: int, on_progress: _Progress = lambda _: None) -> None:
    """Also the point's other sessions, whose verdicts this one may have completed."""
    sessions = Sessions(job)
    judged = _pack(sessions, number, on_progress)
    pairing = judged.rule.id if judged.rule and judged.rule.limits.second_session else None
    # An imported one may have had another rule, and a partner under that.
    point = judged.session.form.point if judged.session.imported else None
    for other in sessions.all() if pairing or point else ():
        is_affected = other.form.rule and (other.form.rule == pairing or other.form.point == point)
        if other.number != number and other.packed and is_affected:
            _pack(sessions, other.number, on_progress)


def _pack(sessions: Sessions, number: int, on_progress: _Progress) -> Assessment:
    """Does nothing if all is as it was when last packed."""
    with sessions.lock(number, wait=True):
        session = sessions.settle(number)
        if session.outcome is None or None in session.outcome.digests.values():
            session = sessions.set(number, outcome=sessions.replay(session)[1])
        assessment = sessions.assess(session)
        if assessment.logged.first and not _has_files(sessions, assessment):
            _require_counted_parts(sessions, session)
            from field_unit.reports.office import write_for_the_office  # numpy, Jinja and more

            files = write_for_the_office(sessions, assessment, on_progress)
            sessions.set(
                number, files=files, packed=stamp(session), packed_checks=assessment.checks
            )
        return assessment


def _has_files(sessions: Sessions, judged: Assessment) -> bool:
    paths = [sessions.part_path(judged.session, name) for name in judged.files.values()]
    return bool(paths) and all(path.exists() for path in paths)


def _require_counted_parts(sessions: Sessions, session: Session) -> None:
    """Files made from fewer data than the verdict would carry a verdict that they do not earn."""
    if session.imported:
        require_as_imported(session, sessions.part_paths(session))
    for part, digest in session.outcome.digests.items() if session.outcome else ():
        if digest and not sessions.part_path(session, part).exists():
            raise missing_part(part)
