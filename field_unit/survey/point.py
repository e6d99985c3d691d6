"""A point and what it rests on. Its coordinates and verdict always follow from the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from enum import StrEnum
from itertools import combinations

from drivers.ellipsoid import Ecef, Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy, Term
from drivers.reference import UNTIED_STATION_ID, MarkClass, Service
from drivers.rtcm.traffic import TrafficSummary
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.job_crs import Coordinates, JobCrs
from field_unit.geodesy.local import mean_position
from field_unit.network.frame_epoch import Velocity
from field_unit.rules.book import PointClass, Rule
from field_unit.rules.checks import Check, Status, all_passed, worst_of_each
from field_unit.rules.limits import (
    BASE_CLASS,
    DIFFERENCES,
    agreement_limits,
    base_class_check,
    without_geoid,
)
from field_unit.rules.network import NetworkStanding
from field_unit.survey.construction import Construction
from field_unit.survey.hidden import Taping, TapingMethod
from field_unit.survey.occupation import Reduction
from field_unit.survey.rebase import BaseIdentity, Rebase
from field_unit.survey.setup import Setup
from field_unit.survey.stakeout import Staked, Target


class Standing(Term):
    """Whether a point is in use."""

    ACTIVE = "active"
    SUPERSEDED = "superseded"
    DELETED = "deleted"


class Origin(Term):
    """Where a point's data came from, from the most trustworthy to the least."""

    MEASURED = "measured"
    IMPORTED = "imported"
    TYPED = "typed"
    COMPUTED = "computed"
    REPLAYED = "replayed"
    SIMULATED = "simulated"


class Verdict(Term):
    """Whether a point meets its rule."""

    COMPLIANT = "compliant"
    INCOMPLETE = "incomplete"  # a traverse point that awaits its second occupation
    # Within every limit, but its base is not tied to the frame, or not on a point of due class.
    PROVISIONAL = "provisional"
    NON_COMPLIANT = "non-compliant"
    UNCHECKED = "unchecked"  # imported, typed or computed, so there is nothing to judge


DOUBTFUL_ORIGINS = (Origin.SIMULATED, Origin.REPLAYED)
DOUBTFUL_VERDICTS = (Verdict.NON_COMPLIANT, Verdict.INCOMPLETE, Verdict.PROVISIONAL)
Doubt = Origin | Verdict | Staked
DOUBTS: tuple[Doubt, ...] = (*DOUBTFUL_ORIGINS, *DOUBTFUL_VERDICTS, Staked.OUTSIDE)


@dataclass(frozen=True, slots=True)
class OccupationRecord:
    """An occupation as the job keeps it: its set-up, its evidence and what came of them."""

    setup: Setup
    source: str
    receiver: str | None
    replayed: bool
    evidence_digest: str
    evidence_outputs: int
    reduction: Reduction
    revision: str  # of the code that made the reduction
    override: str | None = None
    traffic: TrafficSummary | None = None  # of the corrections, if the unit fed them
    rebase: Rebase | None = None
    is_in_doubt: bool = False  # what its base broadcast has proved wrong for another set-up
    base_class_in_job: MarkClass | None = None  # of the job's point that the base was found on

    @property
    def mark(self) -> Geodetic:
        if self.reduction.mark is None:
            raise InputError(
                Message("The occupation has no position with a height."),
                remedy=Remedy("Measure it again."),
                code="no_position",
            )
        return self.rebase.moved(self.reduction.mark) if self.rebase else self.reduction.mark

    @property
    def base_position(self) -> Ecef | None:
        """As seen, or else as declared. A network's station has one too."""
        return self.reduction.reference.base_position or self.setup.declared.base

    @property
    def base(self) -> BaseIdentity | None:
        """None for a network, and for a base whose position was neither seen nor declared."""
        reduction, position = self.reduction, self.base_position
        reference, start = reduction.reference, reduction.start
        offered = reference.service or self.setup.declared.technique
        is_network = offered not in (None, Service.SINGLE) and not reduction.unused_service
        if position is None or is_network:
            return None
        if reference.note:
            return BaseIdentity(position, f"{reference.note.started:%Y-%m-%d %H:%M:%S}")
        return BaseIdentity(position, f"{start:%Y-%m-%d}" if start else "undated")

    @property
    def is_tied(self) -> bool:
        """Whether the base's coordinates are, as far as is known, in the national frame."""
        if self.rebase:
            return self.rebase.is_tied
        if self.is_in_doubt:
            return False
        note = self.reduction.reference.note
        return note.origin.is_tied if note else self.reduction.station_id != UNTIED_STATION_ID

    @property
    def base_class(self) -> MarkClass | None:
        """Of the point that the base stood on, where that is known."""
        if self.rebase:
            return self.rebase.mark_class
        note = self.reduction.reference.note
        return (note.mark_class if note else None) or self.base_class_in_job

    @property
    def base_origin(self) -> str:
        """Its provenance in English, as the Python API has always given it."""
        return str(self.base_provenance)

    @property
    def base_provenance(self) -> Message:
        """Where the coordinates of the reference came from."""
        reference = self.reduction.reference
        if (note := reference.note) and note.name:
            origin = Message("{origin} {name}", origin=note.origin, name=note.name)
        elif note:
            origin = note.origin.message
        elif self.reduction.station_id == UNTIED_STATION_ID:
            origin = Message("not tied")
        else:
            origin = Message("as broadcast") if reference.station else Message("not seen")
        if self.is_in_doubt:
            return Message("{origin}, which another set-up proved wrong", origin=origin)
        return Message("{origin}, then re-based", origin=origin) if self.rebase else origin

    def under(self, rebases: Sequence[Rebase]) -> "OccupationRecord":
        """With its own base's move. Another's is never guessed to apply, but may cast doubt."""
        if not (rebases or self.rebase or self.is_in_doubt):
            return self
        base, note = self.base, self.reduction.reference.note
        own = next((rebase for rebase in rebases if rebase.base == base), None)
        alike = (rebase for rebase in rebases if base and rebase.base.broadcast == base.broadcast)
        return replace(self, rebase=own, is_in_doubt=not own and any(r.belies(note) for r in alike))

    @property
    def origin(self) -> Origin:
        if self.reduction.simulated:
            return Origin.SIMULATED
        return Origin.REPLAYED if self.replayed else Origin.MEASURED


@dataclass(frozen=True, slots=True)
class ImportRecord:
    """The line of a file that a point was imported from. A typed point has no file."""

    file: str
    line: int
    given: Coordinates
    # A file can lower a point's standing, by carrying one of our own marks, but never raise it.
    origin: Origin = Origin.IMPORTED
    verdict: Verdict = Verdict.UNCHECKED
    is_local: bool = False  # whether it was given in the site calibration's system
    rounding: float | None = None  # in metres, where the file's coordinates are too coarse to stake
    staked: Staked | None = None  # where the file marks it as a stake outside its tolerance


@dataclass(frozen=True, slots=True)
class Derivation:
    """How a point comes from others: a hidden one by its taping, or else by a construction."""

    taping: Taping | None
    parents: tuple[int, ...]  # by id, which a new name does not change
    parent_names: tuple[str, ...]
    origin: Origin
    verdict: Verdict
    construction: Construction | None = None
    rounding: float | None = None  # the coarsest of its parents'

    @property
    def message(self) -> Message:
        if self.construction:
            return self.construction.in_words(self.parent_names)
        taping, (start, end) = self.taping, self.parent_names
        assert taping
        if taping.method is TapingMethod.DISTANCES:
            return Message(
                "Taped {first:.3f} m from {start} and {second:.3f} m from {end}, on the {side}.",
                first=taping.first,
                second=taping.second,
                start=start,
                end=end,
                side=taping.side,
            )
        return Message(
            "Taped {first:.3f} m from {start} towards {end}, and {second:.3f} m to the {side}.",
            first=taping.first,
            second=taping.second,
            start=start,
            end=end,
            side=taping.side,
        )

    def __str__(self) -> str:
        return str(self.message)


class ClassSource(StrEnum):
    """What gave an adjusted point its class."""

    RULE = "rule"
    NAME = "name"
    SURVEYOR = "surveyor"
    LIMITS = "limits"


@dataclass(frozen=True, slots=True)
class Classing:
    """The class whose limits an adjusted point was held to."""

    point_class: PointClass
    source: ClassSource

    @property
    def message(self) -> Message:
        kind = ControlKind(self.point_class)
        match self.source:
            case ClassSource.RULE:
                return Message("Its class is {kind}, by its rule.", kind=kind)
            case ClassSource.NAME:
                return Message("Its class is {kind}, by its name.", kind=kind)
            case ClassSource.SURVEYOR:
                return Message("Its class is {kind}, as the surveyor chose.", kind=kind)
        return Message(
            "It was given no class, and is taken as {kind} by the limits that it meets.",
            kind=kind,
        )


@dataclass(frozen=True, slots=True)
class AdjustedRecord:
    """What a network adjustment gave for a point, and what that rests on."""

    position: Ecef  # at the frame's epoch
    sigmas: tuple[float, float, float]  # east, north, up
    epoch: float | None  # of the observations
    velocity: Velocity | None
    rule: str | None
    control: tuple[str, ...]
    baselines: tuple[str, ...]  # its own
    sessions: dict[int, str]  # all that the network rests on, each with a digest of its set-up
    network_digest: str  # of the attachment that it can be adjusted from again
    origin: Origin
    verdict: Verdict
    override: str | None = None
    held: dict[str, Ecef] = field(default_factory=dict)  # the control that was the job's own
    in_network: NetworkStanding | None = None  # what its rule judged; format 1 did not keep it
    classing: Classing | None = None
    hangs_on: dict[str, ControlKind] | None = None  # what its class was judged against

    @property
    def remarks(self) -> list[Message]:
        """Its class, its control's, and where its velocity came from."""
        found = [self.classing.message] if self.classing else []
        if self.hangs_on:
            points = [Message("{name} ({kind})", name=n, kind=k) for n, k in self.hangs_on.items()]
            found.append(Message("It hangs on {points}.", points=points))
        if self.velocity:
            found.append(Message("Its velocity is {method}.", method=self.velocity.method))
        return found


@dataclass(frozen=True, slots=True)
class Photo:
    """A photograph of a point. Its bytes are an attachment of the job's history."""

    digest: str
    media_type: str
    size: int  # in bytes


@dataclass(frozen=True, slots=True)
class Point:
    """A point of a job: measured, imported, typed, taped or computed from others, or adjusted."""

    name: str
    code: str
    coordinates: Coordinates
    occupations: tuple[OccupationRecord, ...] = ()
    agreement: tuple[Check, ...] = ()
    imported: ImportRecord | None = None
    standing: Standing = Standing.ACTIVE
    derived: Derivation | None = None
    target: Target | None = None  # the design, if the point is a stake
    adjusted: AdjustedRecord | None = None
    note: str = ""
    photos: tuple[Photo, ...] = ()

    @property
    def checks(self) -> tuple[Check, ...]:
        """The worst of each check over all occupations, then how well those agree."""
        if len(self.occupations) == 1:
            return self.cited(self.occupations[0].reduction.checks) + self.agreement
        each = (check for record in self.occupations for check in record.reduction.checks)
        return self.cited(tuple(worst_of_each(each).values())) + self.agreement

    def cited(self, checks: tuple[Check, ...]) -> tuple[Check, ...]:
        """An occupation's checks, with the articles that hold for this point's kind of height."""
        return without_geoid(checks) if self.coordinates.orthometric_height is None else checks

    @property
    def verdict(self) -> Verdict:
        if source := self.imported or self.derived or self.adjusted:
            return source.verdict
        if any(record.override for record in self.occupations):
            return Verdict.NON_COMPLIANT
        if not all(record.reduction.passed for record in self.occupations):
            return Verdict.NON_COMPLIANT
        if all_passed(self.between_occupations):
            return Verdict.COMPLIANT if self._has_sound_bases else Verdict.PROVISIONAL
        return Verdict.INCOMPLETE if len(self.occupations) == 1 else Verdict.NON_COMPLIANT

    @property
    def between_occupations(self) -> list[Check]:
        return [check for check in self.agreement if check.id != BASE_CLASS]

    @property
    def unlawful_base(self) -> Check | None:
        """It costs the point its compliance, but not its place: the base can be moved later."""
        return next((c for c in self.agreement if c.id == BASE_CLASS and not c.passed), None)

    @property
    def origin(self) -> Origin:
        if source := self.imported or self.derived or self.adjusted:
            return source.origin
        return max((record.origin for record in self.occupations), key=list(Origin).index)

    @property
    def rounding(self) -> float | None:
        """In metres, if it rests on a file whose coordinates are too coarse to stake."""
        source = self.imported or self.derived
        return source.rounding if source else None

    @property
    def staked(self) -> Staked | None:
        """None unless it is a stake that was held to a tolerance."""
        return self.target.standing_of(self.coordinates) if self.target else None

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """What must travel with the coordinates wherever they go."""
        bases = None if self._has_sound_bases else Verdict.PROVISIONAL
        staked = self.imported.staked if self.imported else self.staked
        own = {self.origin, self.verdict, bases, staked}
        return tuple(doubt for doubt in DOUBTS if doubt in own)

    @property
    def cautions(self) -> tuple[str, ...]:
        """The doubts as files carry them."""
        return tuple(doubt.upper() for doubt in self.doubts)

    @property
    def _has_sound_bases(self) -> bool:
        return all(record.is_tied for record in self.occupations) and not self.unlawful_base

    @property
    def second_occupation_from(self) -> datetime | None:
        """When a traverse point's second occupation may start; None if none is awaited."""
        wait = next((c for c in self.agreement if c.id == "occupation_separation"), None)
        if wait is None or wait.status is not Status.UNKNOWN or isinstance(wait.limit, tuple):
            return None
        first, *others = self.occupations
        end = first.reduction.end
        return end + timedelta(seconds=wait.limit) if end and not others else None


def measured_point(
    name: str, code: str, occupations: Sequence[OccupationRecord], rule: Rule, crs: JobCrs
) -> Point:
    """The mean of the occupations, each with equal weight."""
    coordinates = crs.locate(mean_position([record.mark for record in occupations]))
    return Point(name, code, coordinates, tuple(occupations), agreement(occupations, rule, crs))


def agreement(records: Sequence[OccupationRecord], rule: Rule, crs: JobCrs) -> tuple[Check, ...]:
    """The checks on the point as a whole, which a re-basing or another system can change."""
    on_control = base_class_check(rule, [record.base_class for record in records])
    return (*_between(records, rule, crs), *on_control)


def _between(records: Sequence[OccupationRecord], rule: Rule, crs: JobCrs) -> tuple[Check, ...]:
    if len(records) == 1:
        return tuple(agreement_limits(rule).values()) if rule.limits.second_occupation else ()
    grids = [crs.projection.to_grid(record.mark) for record in records]
    axes = (
        [grid.easting * crs.projection.metres_per_unit for grid in grids],
        [grid.northing * crs.projection.metres_per_unit for grid in grids],
        [record.mark.ellipsoidal_height for record in records],
    )
    measured: dict[str, float | None] = {
        id: max(values) - min(values) for id, values in zip(DIFFERENCES, axes, strict=True)
    }
    measured["occupation_separation"] = _separation([record.reduction for record in records])
    return tuple(check.against(measured[id]) for id, check in agreement_limits(rule).items())


def _separation(reductions: Sequence[Reduction]) -> float | None:
    """From the end of one occupation to the start of another, for the pair furthest apart."""
    spans = sorted((each.start, each.end) for each in reductions if each.start and each.end)
    gaps = [(start - end).total_seconds() for (_, end), (start, _) in combinations(spans, 2)]
    return max(0.0, *gaps) if gaps else None
