"""An adjusted point's verdict once its sessions have been judged again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Self

from drivers.message import Message, Remedy
from field_unit.geodesy.control_kinds import CLASSED_KINDS, ControlKind
from field_unit.job.adjusted import control_position, read_network
from field_unit.job.classes import kind_by_name, kind_in_job
from field_unit.job.job import Job, point_of
from field_unit.job.rejudging.changes import PointChange
from field_unit.rules.accuracy import ACCURACY_CHECKS
from field_unit.rules.book import RuleBook, StaticRule
from field_unit.rules.checks import Check, Comparison
from field_unit.rules.network import judge_network
from field_unit.survey.point import (
    DOUBTFUL_VERDICTS,
    AdjustedRecord,
    ClassSource,
    Point,
    Standing,
    Verdict,
)
from field_unit.survey.static.control import by_point, deciding_rule, judge_adjusted, reviewed
from field_unit.survey.static.session import Assessment

if TYPE_CHECKING:  # scipy is slow to load, and most jobs have no adjusted point
    from field_unit.network.model import Control, Network
    from field_unit.survey.static.network_review import NetworkReview


class AdjustedAgain:
    """Judges adjusted points by their stored networks. Only a processing changes a position."""

    def __init__(
        self,
        job: Job,
        before: Sequence[Assessment],
        after: Sequence[Assessment],
        book: RuleBook | None = None,
    ) -> None:
        """`before` and `after` are the job's sessions."""
        self._job, self._before, self._after, self._book = job, before, after, book
        self._reviews: dict[str, NetworkReview] = {}

    @classmethod
    def as_it_stands(cls, job: Job) -> Self:
        """Under the books that its sessions have now."""
        sessions = job.sessions.all()
        judged = [job.sessions.assess(each, sessions) for each in sessions]
        return cls(job, judged, judged)

    def judged(self, point: Point, station: str, network: "Network | None" = None) -> Point:
        """`network` is the point's own, if the job does not hold it yet."""
        record = point.adjusted
        assert record
        old, new = (
            _sessions(record, each).get(station, []) for each in (self._before, self._after)
        )
        if not new:  # they were renamed or removed, so it is out of date whatever its verdict
            return point
        review = self._review(record, network)
        if station not in review.rules:  # its sessions were renamed since
            return point
        rule = self._rule(new)
        record, checks = reviewed(record, station, rule, review)
        if record.in_network:
            ties = judge_network(rule, record.in_network)
        else:
            ties = _kept_network_checks(point, old, rule, checks)
        agreement, verdict = judge_adjusted([*ties, *checks], new)
        override = record.override if verdict in DOUBTFUL_VERDICTS else None
        record = replace(
            record, verdict=Verdict.NON_COMPLIANT if override else verdict, override=override
        )
        return replace(point, agreement=agreement, adjusted=record)

    def _rule(self, sessions: Sequence[Assessment]) -> StaticRule | None:
        rule, book = deciding_rule(sessions), self._book
        if book and rule and rule.id in book.content.static:
            return book.static_rule(rule.id)  # even if that session had to keep its book
        return rule

    def _review(self, record: AdjustedRecord, network: "Network | None") -> "NetworkReview":
        from field_unit.network.adjustment import adjust
        from field_unit.survey.static.network_review import NetworkReview

        if (digest := record.network_digest) not in self._reviews:
            network = network or read_network(self._job.ledger.attachment(digest))
            ends = {name for line in network.lines for name in (line.start, line.end)}
            control = tuple(
                self._classed(each, record) if each.name in ends else each
                for each in network.control
            )
            rules = {name: self._rule(own) for name, own in _sessions(record, self._after).items()}
            self._reviews[digest] = NetworkReview(adjust(replace(network, control=control)), rules)
        return self._reviews[digest]

    def _classed(self, control: "Control", record: AdjustedRecord) -> "Control":
        """Earlier versions kept no class but the national ones, and a job's point may lose its."""
        in_job = kind_in_job(self._job, control.name, control.position)
        if control.kind is ControlKind.UNSTATED:
            is_stated = in_job is not ControlKind.UNSTATED
            return replace(control, kind=in_job if is_stated else kind_by_name(control.name))
        is_jobs_own = control.name in record.held and in_job in CLASSED_KINDS
        return replace(control, kind=in_job) if is_jobs_own else control


def _sessions(record: AdjustedRecord, judged: Sequence[Assessment]) -> dict[str, list[Assessment]]:
    return by_point(each for each in judged if each.session.number in record.sessions)


def station_of(job: Job, point_id: int) -> str:
    """The name that its sessions know it by. It may have been renamed since it was adjusted."""
    return point_of(next(job.ledger.states_of(point_id))).name


def _kept_network_checks(
    point: Point, sessions: Sequence[Assessment], rule: StaticRule | None, fresh: Sequence[Check]
) -> list[Check]:
    """Format 1 kept only the worst of each check, which cannot be held against other limits."""
    in_the_field = {check.id for each in sessions for check in each.checks} - {"frequencies"}
    made_again = {*in_the_field, *ACCURACY_CHECKS, *(check.id for check in fresh)}
    kept = [
        replace(check, article=rule.limits.article) if rule and check.article else check
        for check in point.agreement
        if check.id not in made_again
    ]
    if _limits(deciding_rule(sessions)) == _limits(rule):
        return kept
    return [*kept, Check("network_judged", None, Comparison.AT_LEAST, 1)]


def _limits(rule: StaticRule | None) -> object:
    """All of a rule that its checks on the network are made from."""
    wording = {"title", "note", "office", "article", "article_counts_by_system"}
    return rule and (
        rule.limits.model_dump(exclude=wording),
        rule.house.max_common_interval,
        rule.house.max_adjusted_sigma,
    )


def lost_control(
    points: Mapping[int, Point], changes: Mapping[int, PointChange]
) -> Iterator[Message]:
    changed = {
        after.name
        for before, after in changes.values()
        if after.standing is Standing.ACTIVE and _as_control(before) != _as_control(after)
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


def _as_control(point: Point) -> object:
    """Only a class that was won by its limits can change with the book."""
    classing = point.adjusted.classing if point.adjusted else None
    is_won = classing and classing.source is ClassSource.LIMITS
    return control_position(point), classing if is_won else None
