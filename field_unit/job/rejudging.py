"""Judges a whole job again from its stored bytes: by this revision, and under a chosen rule book.

With no book named, whatever was judged under a built-in book comes under today's, and whatever was
judged under a user's book keeps that.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from drivers.errors import InputError, StorageError
from drivers.message import Message, Remedy
from field_unit.job.adjusted import control_position
from field_unit.job.changes import PointChange, SessionChange
from field_unit.job.differences import differ
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job, point_of
from field_unit.job.progress import OnProgress, ProgressCounter
from field_unit.job.session_history import SessionHistory
from field_unit.job.settings import Settings
from field_unit.job.stored import POINT, SESSION
from field_unit.rules.book import Citation, RuleBook, StaticRule
from field_unit.rules.checks import Check, Comparison, all_passed
from field_unit.rules.network import judge_network
from field_unit.survey.occupation import reduce_evidence
from field_unit.survey.point import DOUBTFUL_VERDICTS, OccupationRecord, Point, Standing, Verdict
from field_unit.survey.revision import REVISION
from field_unit.survey.static.control import deciding_rule, judge_adjusted
from field_unit.survey.static.session import Assessment, Session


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
                Message("A job that fails its audit is not judged again. {why}", why=broken),
                remedy=Remedy("Restore its folder from a backup."),
                code="damaged_job",
            )
        points, sessions, settings = job.all_points(), job.sessions.all(), job.settings
        progress, warnings = (
            ProgressCounter(len(points), len(sessions), on_progress),
            list[Message](),
        )
        recounted = [_recounted(job, each, book, warnings) for each in progress.sessions(sessions)]
        judged = _assessed(job, sessions, recounted, book)
        fresh = {
            point_id: _adjusted_again(job, point_id, point, judged, warnings)
            if point.adjusted
            else judged_again(job, point, settings, lambda own: _book_for(own, book))
            for point_id, point in progress.points(points.items())
        }
        changed = {id: point for id, point in fresh.items() if _differs(points[id], point)}
        changed |= job.following(changed, settings)
        changes = {id: PointChange(points[id], changed[id]) for id in sorted(changed)}
        warnings += _lost_control(points, changes)
        recounts = [each for each in judged.values() if _session_differs(each)]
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


def judged_again(
    job: Job,
    point: Point,
    settings: Settings,
    other_book: Callable[[Citation], RuleBook | None] = lambda _: None,
) -> Point:
    """From its receiver bytes. `other_book` gives the book that replaces a cited one, if any."""
    records = tuple(
        _reduced_again(job, record, other_book(record.setup.book), point.name)
        for record in point.occupations
    )
    fresh = replace(point, occupations=records)
    # A point that is out of use keeps the grid coordinates of the system that it left.
    if point.standing is Standing.ACTIVE:
        fresh = job.located(fresh, settings)
    if any(r.override for r in records) and _is_met(fresh) and not _is_met(point):
        # Nothing is left to override. The history keeps the reason that was given.
        cleared = tuple(replace(record, override=None) for record in fresh.occupations)
        return replace(fresh, occupations=cleared)
    return fresh


def _book_for(own: Citation, named: RuleBook | None) -> RuleBook | None:
    return named or (RuleBook.load() if own.built_in else None)


def _reduced_again(
    job: Job, record: OccupationRecord, book: RuleBook | None, name: str
) -> OccupationRecord:
    setup, old, evidence = record.setup, record.reduction, job.evidence(record)
    if book and book.citation.digest != setup.book.digest:
        if setup.rule not in book.content.rules:
            raise _no_rule(book, setup.rule, name)
        # More epochs than the old rule's were the surveyor's own wish. Those that count stay in.
        was_asked = setup.epochs > job.rule(setup).limits.min_epochs
        wanted = setup.epochs if was_asked else min(setup.epochs, old.epochs)
        epochs = max(book.rule(setup.rule).limits.min_epochs, wanted)
        setup = replace(setup, book=book.citation, epochs=epochs)
        job.know(book)
    try:
        reduction = reduce_evidence(evidence, job.rule(setup), setup)
    except InputError as error:
        if error.code != "no_epochs":
            raise
        reduction = replace(old, checks=tuple(check.against(None) for check in old.checks))
    if reduction.mark is None:  # it stays where it was, and its checks no longer pass
        reduction = replace(reduction, mark=old.mark)
    return replace(record, setup=setup, reduction=reduction, revision=REVISION)


def _is_met(point: Point) -> bool:
    """But for a second occupation that is still awaited."""
    is_averaged = len(point.occupations) > 1
    each_passed = all(record.reduction.passed for record in point.occupations)
    return each_passed and (all_passed(point.agreement) or not is_averaged)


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
        raise _no_rule(book, rule_id, session.form.point)
    _, outcome = job.sessions.replay(session, book.static_rule(rule_id) if rule_id else None)
    if outcome.digests != session.outcome.digests:
        warnings.append(
            Message(
                "Session {number} is left as it is, since its raw data are missing or altered.",
                number=number,
                remedy=Remedy("Put its card back, or restore it from a backup."),
            )
        )
        return session
    return replace(session, book=book.citation, outcome=outcome)


def _assessed(
    job: Job, before: list[Session], after: list[Session], named: RuleBook | None
) -> dict[int, SessionChange]:
    job.sessions.know(named or RuleBook.load())
    return {
        old.number: SessionChange(job.sessions.assess(old, before), job.sessions.assess(new, after))
        for old, new in zip(before, after, strict=True)
    }


def _adjusted_again(
    job: Job,
    point_id: int,
    point: Point,
    judged: Mapping[int, SessionChange],
    warnings: list[Message],
) -> Point:
    """Its position stands, since only a processing solves baselines."""
    record = point.adjusted
    assert record
    if stale := job.out_of_date([point]):
        warnings += stale if point.standing is Standing.ACTIVE else []
        return point
    station = point_of(next(job.ledger.states_of(point_id))).name  # it may have been renamed since
    own = [judged[n] for n in record.sessions if judged[n].before.session.form.point == station]
    before, after = [each.before for each in own], [each.after for each in own]
    rule = deciding_rule(after)
    if record.in_network:
        in_the_network = judge_network(rule, record.in_network)
    else:
        in_the_network = _kept_network_checks(point, before, rule)
    checks, verdict = judge_adjusted(in_the_network, after)
    override = record.override if verdict in DOUBTFUL_VERDICTS else None
    record = replace(
        record, verdict=Verdict.NON_COMPLIANT if override else verdict, override=override
    )
    return replace(point, agreement=checks, adjusted=record)


def _kept_network_checks(
    point: Point, sessions: Sequence[Assessment], rule: StaticRule | None
) -> list[Check]:
    """Format 1 kept only the worst of each check, which cannot be held against other limits."""
    in_the_field = {check.id for each in sessions for check in each.checks} - {"frequencies"}
    kept = [check for check in point.agreement if check.id not in in_the_field]
    if _limits(deciding_rule(sessions)) == _limits(rule):
        return kept
    return [*kept, Check("network_judged", None, Comparison.AT_LEAST, 1)]


def _limits(rule: StaticRule | None) -> object:
    """All of a rule that its checks on the network are made from."""
    wording = {"title", "note", "office", "article"}
    return rule and (
        rule.limits.model_dump(exclude=wording),
        rule.house.max_common_interval,
        rule.house.max_adjusted_sigma,
    )


def _lost_control(
    points: Mapping[int, Point], changes: Mapping[int, PointChange]
) -> Iterator[Message]:
    changed = {
        after.name
        for before, after in changes.values()
        if after.standing is Standing.ACTIVE and control_position(before) != control_position(after)
    }
    for point in points.values():
        is_in_use = point.standing is Standing.ACTIVE
        if is_in_use and point.adjusted and (held := sorted(changed & point.adjusted.held.keys())):
            yield Message(
                "{name} was adjusted on {held}, which this changes.",
                name=point.name,
                held=held,
                remedy=Remedy("Process it again afterwards."),
            )


def _differs(before: Point, after: Point) -> bool:
    return before != after and differ(POINT.write(before), POINT.write(after))


def _session_differs(change: SessionChange) -> bool:
    return differ(*(SESSION.write(each.session) for each in change))


def _cited(book: Citation) -> Event:
    title = f"{book.name} {book.edition}"
    if book.built_in:
        return event("built_in_book", title=title)
    return event("users_book", title=title, digest=book.digest[:8])


def _no_rule(book: RuleBook, rule: str, name: str) -> InputError:
    return InputError(
        Message(
            "{book} has no rule {rule!r}, which {name} was judged by.",
            book=book.citation,
            rule=rule,
            name=name,
        ),
        remedy=Remedy("Add that rule to the book."),
        code="no_such_rule",
    )
