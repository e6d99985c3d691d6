"""The bases that a job's points were measured from, and moving one with all its points."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from drivers.ellipsoid import Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.reference import BaseOrigin, MarkClass
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.job.classes import class_of
from field_unit.job.edits import changed_by
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.survey.base import gross_difference
from field_unit.survey.point import OccupationRecord, Origin, Point, Standing
from field_unit.survey.rebase import BaseIdentity, Rebase
from field_unit.survey.stakeout import Staked


@dataclass(frozen=True, slots=True)
class UsedBase:
    """One set-up of a base that points of the job were measured from."""

    number: int
    identity: BaseIdentity
    record: OccupationRecord  # any one from it
    names: list[str]  # of the active points

    @property
    def antenna_height(self) -> float | None:
        """As last given; None if the base never said."""
        reference = self.record.reduction.reference
        known = self.record.rebase or reference.note or reference.station
        return known.antenna_height if known else None

    @property
    def phase_centre_offset(self) -> float:
        note = self.record.reduction.reference.note
        return note.phase_centre_offset if note else 0.0

    @property
    def mark(self) -> Geodetic:
        """Or the antenna, if its height is not known."""
        if self.record.rebase:
            return self.record.rebase.mark
        above = (self.antenna_height or 0.0) + self.phase_centre_offset
        return self.identity.broadcast.to_geodetic().raised(-above)


class TrueMark(NamedTuple):
    """Where a base's mark really is, and where that knowledge came from."""

    position: Geodetic
    origin: BaseOrigin
    name: str = ""
    mark_class: MarkClass | None = None


class Move(NamedTuple):
    """A base's correction, and what it does to each point."""

    rebase: Rebase
    points: list[tuple[Point, Point]]  # before and after


def used_bases(job: Job) -> list[UsedBase]:
    """Numbered by first use. Deleted points count, so that a number never changes its meaning."""
    found: dict[BaseIdentity, UsedBase] = {}
    with job.reading():
        settings, points = job.settings, job.all_points().values()
    for point in points:
        for record in point.occupations:
            if identity := record.base:
                first = UsedBase(len(found) + 1, identity, record.under(settings.rebases), [])
                names = found.setdefault(identity, first).names
                if point.standing is Standing.ACTIVE and point.name not in names:
                    names.append(point.name)
    return list(found.values())


def mark_of(job: Job, name: str) -> TrueMark:
    """A point of the job as a base's mark."""
    _, point = job.placed(name)
    at = point.coordinates
    job.crs.projection.require_base_frame()
    if at.latitude is None or at.longitude is None or at.ellipsoidal_height is None:
        raise InputError(
            Message("{name} has no ellipsoidal height.", name=point.name),
            remedy=Remedy("Give the job a geoid, or type the position."),
            code="no_ellipsoidal_height",
        )
    # A recording of a real survey is as good as the survey; any other caution is passed on.
    is_doubtful = any(doubt not in (Origin.REPLAYED, Staked.OUTSIDE) for doubt in point.doubts)
    origin = BaseOrigin.DOUBTFUL_POINT if is_doubtful else BaseOrigin.JOB_POINT
    position = Geodetic(at.latitude, at.longitude, at.ellipsoidal_height)
    return TrueMark(position, origin, point.name, class_of(job, point))


def move_base(
    job: Job,
    number: int,
    mark: TrueMark | None,
    antenna_height: float | None,
    *,
    apply: bool,
    force: bool = False,
) -> Move:
    """Points measured later from the same set-up get the same shift."""
    with job.writing():
        bases = used_bases(job)
        if not 1 <= number <= len(bases):
            raise InputError(
                Message("The job has no base {number}.", number=number),
                remedy=Remedy(
                    cli="`field-unit base list` shows them.", page="Choose one from the list."
                ),
                code="no_such_base",
            )
        base = bases[number - 1]
        rebase = _rebase(base, mark, antenna_height)
        broadcast = base.identity.broadcast.to_geodetic()
        if not force and (difference := gross_difference(rebase.moved(broadcast), broadcast)):
            raise InputError(
                Message(
                    "Against what the base broadcast, that position {difference}.",
                    difference=difference,
                ),
                remedy=Remedy(cli="If it is right, use --force.", page="Check it."),
                code="gross_difference",
            )
        others = [each for each in job.settings.rebases if each.base != base.identity]
        settings = replace(job.settings, rebases=(*others, rebase))
        before, after = job.all_points(), changed_by(job, settings)
        if apply:
            shift = ", ".join(f"{axis:+z.4f}" for axis in rebase.shift)
            job.record(Action.REBASE, event("rebased", number=number, shift=shift), after, settings)
    return Move(rebase, [(before[point_id], point) for point_id, point in after.items()])


def _rebase(base: UsedBase, mark: TrueMark | None, antenna_height: float | None) -> Rebase:
    height = base.antenna_height if antenna_height is None else antenna_height
    if mark is None and antenna_height is None:
        raise InputError(
            Message("Nothing says what is true of the base."),
            remedy=Remedy(
                cli="Give the mark's position, --antenna-height, or both.",
                page="Give the mark's true position, the antenna height, or both.",
            ),
            code="nothing_to_change",
        )
    if height is None or (mark is None and base.antenna_height is None):
        raise InputError(
            Message("This base never told its antenna height."),
            remedy=Remedy(
                cli="Give both its mark and --antenna-height.", page="Give both its mark and that."
            ),
            code="no_antenna_height",
        )
    note = base.record.reduction.reference.note
    if mark is None and note and note.origin is BaseOrigin.SURVEY_IN and not base.record.rebase:
        raise InputError(
            Message("A survey-in found the antenna itself, so its height moves no point."),
            remedy=Remedy("Give the mark's true position."),
            code="no_base_position",
        )
    return Rebase(
        base.identity,
        mark.position if mark else base.mark,
        AntennaSetup(height).vertical_height,
        base.phase_centre_offset,
        mark.origin.is_tied if mark else replace(base.record, is_in_doubt=False).is_tied,
        mark.mark_class if mark else base.record.base_class,
    )
