"""Decides whether a finished occupation enters the job, and as what. Nothing is overwritten."""

from dataclasses import dataclass, replace
from hashlib import sha256
from typing import NamedTuple, Self

from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from field_unit.geodesy.job_crs import Coordinates
from field_unit.job import line_edits
from field_unit.job.classes import with_base_class
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job
from field_unit.job.lines import line_states
from field_unit.rules.book import Rule, RuleBook
from field_unit.rules.checks import Check
from field_unit.rules.names import name_after
from field_unit.survey.occupation import FinishedOccupation, Reduction, reduce_evidence
from field_unit.survey.point import OccupationRecord, Point, Standing, measured_point
from field_unit.survey.revision import REVISION
from field_unit.survey.setup import Setup, Way
from field_unit.survey.stakeout import LineTarget, Staked, Target


class IfExists(Term):
    """What to do with an occupation whose name the job already has."""

    AVERAGE = "average"
    RENAME = "rename"  # the new measurement takes the next free name
    SUPERSEDE = "supersede"


@dataclass(frozen=True, slots=True)
class PointRequest:
    """The point that the surveyor wants, and how it is to be measured and stored."""

    name: str
    book: RuleBook
    setup: Setup
    code: str | None = None
    if_exists: IfExists | None = None
    override: str | None = None
    target: Target | LineTarget | None = None  # what the point is a stake for
    alternatives: tuple[Setup, ...] = ()  # if the rule is to follow the corrections in use
    line: str | None = None  # that it goes on, or begins
    is_on_arc: bool = False
    note: str = ""

    @property
    def ways(self) -> list[Way]:
        return [Way(self.book.rule(each.rule), each) for each in (self.setup, *self.alternatives)]

    def under(self, rule_id: str | None) -> Self:
        """With the set-up for the rule that was in force."""
        setups = sorted((self.setup, *self.alternatives), key=lambda each: each.rule != rule_id)
        return replace(self, setup=setups[0], alternatives=tuple(setups[1:]))

    @property
    def rule(self) -> Rule:
        return self.book.rule(self.setup.rule)


class Difference(NamedTuple):
    """New coordinates minus old ones."""

    easting: float
    northing: float
    height: float | None

    @classmethod
    def between(cls, new: Coordinates, old: Coordinates) -> Self:
        return cls(new.easting - old.easting, new.northing - old.northing, new.height_above(old))


@dataclass(frozen=True, slots=True)
class StoreResult:
    """Whether an occupation was stored, and as what; or why not."""

    reduction: Reduction
    point: Point | None = None  # as it is, or would have been, stored; None without a position
    stored: bool = False
    difference: Difference | None = None
    choices: tuple[IfExists, ...] = ()  # what the surveyor must pick from, if the name is taken

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.point.checks if self.point else self.reduction.checks

    @property
    def missed(self) -> list[Check]:
        """What stands between this occupation and the job. An awaited second one does not."""
        point = self.point
        averaged = point.between_occupations if point and len(point.occupations) > 1 else ()
        own = point.cited(self.reduction.checks) if point else self.reduction.checks
        return [check for check in (*own, *averaged) if not check.passed]

    @property
    def is_outside_tolerance(self) -> bool:
        return self.point is not None and self.point.staked is Staked.OUTSIDE


def check_request(job: Job, request: PointRequest) -> None:
    """Raises what can be known before anyone has stood on the point."""
    job.crs.projection.require_base_frame()
    if existing := job.find(request.name):
        _choice(job, request, existing[1])
    if request.line:
        line_edits.require_extendable(job, request.line)


def store(job: Job, request: PointRequest, finished: FinishedOccupation) -> StoreResult:
    """When this returns `stored`, the point and its evidence are on the disk."""
    request = request.under(finished.rule)
    evidence, rule = finished.evidence, request.rule
    reduction = reduce_evidence(evidence, rule, request.setup)
    if reduction.mark is None:
        return StoreResult(reduction)
    record = OccupationRecord(
        request.setup,
        finished.source,
        finished.receiver,
        finished.replayed,
        sha256(evidence.raw).hexdigest(),
        evidence.outputs,
        reduction,
        REVISION,
        traffic=finished.traffic,
    )
    with job.writing():
        record = with_base_class(job, record).under(job.settings.rebases)
        point = measured_point(request.name, request.code or "", [record], rule, job.crs)
        entry = _Entry(job.ledger.next_subject(), point, event("measured", name=point.name))
        difference = None
        if existing := job.find(request.name):
            difference = Difference.between(point.coordinates, existing[1].coordinates)
            if choice := _choice(job, request, existing[1]):
                entry = _beside(job, request, entry, choice, *existing)
            elif reduction.passed or request.override:
                choices = _choices(job, request, existing[1])
                return StoreResult(reduction, point, False, difference, choices)
        elif gone := line_edits.deleted_corner(job, point):
            again = replace(point, code=gone[1].code)
            entry = entry._replace(point=again, replaced=gone[0], is_new=False)

        point, what = entry.point, entry.what
        target = request.target.near(point.coordinates) if request.target else point.target
        point = replace(point, target=target, note=request.note or point.note)
        refusal = StoreResult(reduction, point, False, difference)
        needs_reason = refusal.is_outside_tolerance and target and not target.reason
        if refusal.missed or needs_reason:
            if not request.override:
                return refusal
            what = event("overridden", what=what, reason=request.override)
        if refusal.missed:
            overridden = replace(record, override=request.override)
            point = replace(point, occupations=(*point.occupations[:-1], overridden))
        if needs_reason and target:
            point = replace(point, target=replace(target, reason=request.override))
        job.ledger.attach(evidence.raw)
        job.ledger.attach(request.book.text.encode())
        _record(job, request, entry._replace(point=point, what=what))
    return StoreResult(reduction, point, True, difference)


class _Entry(NamedTuple):
    """What an occupation is about to be stored as."""

    point_id: int
    point: Point
    what: Event
    replaced: int | None = None  # the point whose place it takes, on any lines too
    is_new: bool = True


def _beside(
    job: Job, request: PointRequest, new: _Entry, choice: IfExists, old_id: int, old: Point
) -> _Entry:
    """As the surveyor chose, now that the job has a point of its name."""
    if choice is IfExists.RENAME:
        point = replace(new.point, name=name_after(old.name, job.names()))
        return new._replace(point=point, what=event("measured_as", name=point.name, taken=old.name))
    # The code in hand is that of the work in hand, and not of a line's point that is done again.
    is_of_a_line = request.line or line_edits.through(job, old_id)
    code = old.code if request.code is None or is_of_a_line else request.code
    if choice is IfExists.SUPERSEDE:
        point = replace(new.point, code=code, target=old.target, note=old.note, photos=old.photos)
        return _Entry(new.point_id, point, event("superseded", name=old.name), old_id, is_new=False)
    records = [*old.occupations, *new.point.occupations]
    mean = measured_point(old.name, code, records, job.rule(records[0].setup), job.crs)
    point = replace(mean, target=old.target, note=old.note, photos=old.photos)
    return _Entry(old_id, point, event("averaged", name=old.name), is_new=False)


def _record(job: Job, request: PointRequest, entry: _Entry) -> None:
    """With its line in the same entry, so that one undo takes back both."""
    point_id, point, what, replaced, is_new = entry
    points, lines = {point_id: point}, {}
    if replaced is not None:
        if (old := job.point(replaced)).standing is Standing.ACTIVE:
            points[replaced] = replace(old, standing=Standing.SUPERSEDED)
        lines = line_edits.handed_over(job, replaced, point_id)
    if request.line and is_new:
        lines = line_edits.extended(
            job, request.line, point.code, point_id, is_on_arc=request.is_on_arc
        )
        what = event("on_line", what=what, line=request.line) if lines else what
    job.record(Action.MEASURE, what, points, others=line_states(lines.items()))


def _choices(job: Job, request: PointRequest, old: Point) -> tuple[IfExists, ...]:
    first = old.occupations[0].setup if old.occupations else None
    can_average = first and any(_is_same_rule(job, first, way) for way in request.ways)
    return tuple(choice for choice in IfExists if can_average or choice is not IfExists.AVERAGE)


def _is_same_rule(job: Job, first: Setup, way: Way) -> bool:
    """A release may revise the built-in book between a traverse point's two occupations."""
    are_built_in = first.book.built_in and way.setup.book.built_in
    return (are_built_in and first.rule == way.rule.id) or job.rule(first) == way.rule


def _choice(job: Job, request: PointRequest, old: Point) -> IfExists | None:
    can_average = IfExists.AVERAGE in _choices(job, request, old)
    if request.if_exists is IfExists.AVERAGE and not can_average:
        raise InputError(
            Message(
                "{name} was not measured under the same rule, so it cannot be averaged.",
                name=old.name,
            ),
            remedy=Remedy(
                cli="Use --if-exists rename or supersede, or first bring the job under one "
                "rule book with `field-unit rejudge`.",
                page="Rename or replace it, or first judge the job again under one rule book.",
            ),
            code="cannot_average",
        )
    is_second_occupation = can_average and old.second_occupation_from is not None
    return request.if_exists or (IfExists.AVERAGE if is_second_occupation else None)
