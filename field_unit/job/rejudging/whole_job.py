"""Judges a whole job again from its stored bytes: by this revision, and under a chosen rule book.

With no book named, whatever was judged under a built-in book comes under today's, and whatever was
judged under a user's book keeps that.
"""

from dataclasses import dataclass, replace

from drivers.errors import InputError, StorageError
from drivers.message import Message, Remedy
from field_unit.job.differences import differ
from field_unit.job.format.stored import POINT, SESSION
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress, ProgressCounter
from field_unit.job.rejudging.changes import PointChange, SessionChange
from field_unit.job.rejudging.control import AdjustedAgain, lost_control, station_of
from field_unit.job.rejudging.points import judged_again, no_rule
from field_unit.job.session_history import SessionHistory
from field_unit.job.stamps import as_packed
from field_unit.rules.book import Citation, RuleBook
from field_unit.survey.point import Point, Standing
from field_unit.survey.revision import REVISION
from field_unit.survey.static.session import Session


@dataclass(frozen=True, slots=True)
class Rejudgement:
    """All that judging a job again would change."""

    book: RuleBook | None
    fingerprint: str  # of the job that it was worked out on
    changes: dict[int, PointChange]  # by id, with those that are out of use
    sessions: list[SessionChange]
    warnings: list[Message]

    @property
    def points(self) -> list[PointChange]:
        return [each for each in self.changes.values() if each.after.standing is Standing.ACTIVE]

    @property
    def moved(self) -> int:
        return sum(change.has_moved for change in self.points)

    @property
    def new_verdicts(self) -> int:
        """Of points and sessions together."""
        changes: list[PointChange | SessionChange] = [*self.points, *self.sessions]
        return sum(change.before.verdict is not change.after.verdict for change in changes)

    @property
    def findings(self) -> list[tuple[Message, list[Message]]]:
        """Each point and session in which something matters, under its title."""
        changes: list[PointChange | SessionChange] = [*self.points, *self.sessions]
        return [(change.title, found) for change in changes if (found := change.findings)]

    @property
    def is_empty(self) -> bool:
        return not (self.changes or self.sessions)


def preview(job: Job, book: RuleBook | None, on_progress: OnProgress) -> Rejudgement:
    """It only reads, so points can still be stored while it works."""
    with job.reading():
        if broken := next(job.ledger.problems(), None):
            raise StorageError(
                Message("A job whose history is broken is not judged again. {why}", why=broken),
                remedy=Remedy("Restore its folder from a backup."),
                code="damaged_job",
            )
        points, sessions, settings = job.all_points(), job.sessions.all(), job.settings
        progress = ProgressCounter(len(points), len(sessions), on_progress)
        warnings = job.out_of_date(
            [each for each in points.values() if each.standing is Standing.ACTIVE]
        )
        recounted = [_recounted(job, each, book, warnings) for each in progress.sessions(sessions)]
        job.sessions.know(book or RuleBook.load())
        before = [job.sessions.assess(each, sessions) for each in sessions]
        after = [job.sessions.assess(each, recounted) for each in recounted]
        again = AdjustedAgain(job, before, after, book)
        fresh = {
            point_id: again.judged(point, station_of(job, point_id))
            if point.adjusted
            else judged_again(job, point, settings, lambda own: _book_for(own, book))
            for point_id, point in progress.points(points.items())
        }
        changed = {id: point for id, point in fresh.items() if _differs(points[id], point)}
        changed |= job.following(changed, settings)
        changes = {id: PointChange(points[id], changed[id]) for id in sorted(changed)}
        warnings += lost_control(points, changes)
        pairs = (
            SessionChange(as_packed(old) or old, new)
            for old, new in zip(before, after, strict=True)
        )
        recounts = list(filter(_session_differs, pairs))
        return Rejudgement(book, job.fingerprint, changes, recounts, warnings)


def apply(job: Job, found: Rejudgement) -> None:
    """As one entry of the history, which one undo takes back."""
    if found.is_empty:
        return
    with job.writing():
        if job.fingerprint != found.fingerprint:
            raise InputError(
                Message("The job has changed meanwhile, so nothing was applied."),
                remedy=Remedy("Judge it again."),
                code="job_changed",
            )
        book, history = found.book or RuleBook.load(), SessionHistory(job.ledger)
        job.ledger.attach(book.text.encode())
        for before, after in found.sessions:
            history.take_in(before.session)
            if after.session.book != before.session.book:
                job.sessions.keep_book(after.session.number, book)
        job.record(
            Action.REJUDGE,
            event("rejudged", revision=REVISION, book=found.book and _cited(found.book.citation)),
            {point_id: change.after for point_id, change in found.changes.items()},
            others=[history.state(change.after.session) for change in found.sessions],
        )


def _book_for(own: Citation, named: RuleBook | None) -> RuleBook | None:
    return named or (RuleBook.load() if own.built_in else None)


def _recounted(
    job: Job, session: Session, named: RuleBook | None, warnings: list[Message]
) -> Session:
    number, rule_id = session.number, session.form.rule
    book = _book_for(session.book, named) or job.sessions.book(session)
    if session.outcome is None:
        if book.citation != session.book and (session.parts or not session.ending):
            warnings.append(
                Message(
                    "Session {number} is not finished, and keeps its rule book.",
                    number=number,
                    remedy=Remedy("Judge the job again once it has ended and been packed."),
                )
            )
        return session
    if rule_id and rule_id not in book.content.static:
        raise no_rule(book, rule_id, session.form.point)
    _, outcome = job.sessions.replay(session, book.static_rule(rule_id) if rule_id else None)
    if outcome.digests != session.outcome.digests:
        warnings.append(
            Message(
                "Session {number} on {point} keeps its rule book and its checks, since its raw "
                "data are missing or altered.",
                point=session.form.point,
                number=number,
                remedy=Remedy("Put its card back, or restore it from a backup."),
            )
        )
        return session
    return replace(session, book=book.citation, outcome=outcome)


def _differs(before: Point, after: Point) -> bool:
    return before != after and differ(POINT.write(before), POINT.write(after))


def _session_differs(change: SessionChange) -> bool:
    is_same = change.before.checks == change.after.checks
    return not is_same or differ(*(SESSION.write(each.session) for each in change))


def _cited(book: Citation) -> Event:
    title = f"{book.name} {book.edition}"
    if book.built_in:
        return event("built_in_book", title=title)
    return event("users_book", title=title, digest=book.digest[:8])
