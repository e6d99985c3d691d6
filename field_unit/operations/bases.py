"""Where a base's mark is, the plan for starting it there, and moving it afterwards."""

from collections.abc import Sequence
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.reference import BaseOrigin
from field_unit.geodesy.antenna import AntennaSetup
from field_unit.geodesy.projection import Projection
from field_unit.geodesy.typed import typed_position
from field_unit.job.bases import Move, TrueMark, mark_of, move_base
from field_unit.job.classes import class_at
from field_unit.job.job import Job
from field_unit.rules.names import TextKind, clean_text
from field_unit.survey.base import BasePlan


class GivenMark(NamedTuple):
    """A mark as the user gave it: a point of the job, or coordinates of one kind."""

    point: str | None = None
    ecef: Sequence[float] | None = None
    geodetic: Sequence[float] | None = None
    grid: Sequence[float] | None = None

    @property
    def is_typed(self) -> bool:
        return (self.ecef, self.geodetic, self.grid) != (None, None, None)


def typed_mark(given: GivenMark, projection: Projection | None) -> TrueMark:
    """Only grid coordinates need the projection."""
    position = typed_position(given.ecef, given.geodetic, given.grid, projection)
    return TrueMark(position, BaseOrigin.TYPED)


def find_mark(job: Job, given: GivenMark) -> TrueMark | None:
    """None if nothing is given. Grid coordinates are in the job's system."""
    if given.point is None:
        mark = typed_mark(given, job.crs.projection) if given.is_typed else None
        return mark and mark._replace(mark_class=class_at(job, mark.position))
    if given.is_typed:
        raise InputError(
            Message("The position is given twice."),
            remedy=Remedy(cli="Give it once: as --point, --ecef, --geodetic or --grid."),
            code="position_given_twice",
        )
    return mark_of(job, given.point)


def plan_base(
    antenna: AntennaSetup, name: str, mark: TrueMark | None, survey_seconds: int | None
) -> BasePlan:
    """On a mark, or by a survey-in. Without a name of its own, the base takes its mark's."""
    name = clean_text(name, TextKind.NAME)
    if mark and survey_seconds is not None:
        raise InputError(
            Message("A survey-in finds its own position."),
            remedy=Remedy("Give one or the other."),
            code="position_given_twice",
        )
    if survey_seconds is not None:
        return BasePlan(BaseOrigin.SURVEY_IN, antenna, None, name, survey_seconds)
    if mark is None:
        raise InputError(
            Message("A base needs its position."),
            remedy=Remedy("Say where its mark is, or ask for a survey-in."),
            code="no_base_position",
        )
    return BasePlan(
        mark.origin, antenna, mark.position, name or mark.name, mark_class=mark.mark_class
    )


def rebase(
    job: Job,
    number: int,
    given: GivenMark,
    antenna_height: float | None,
    *,
    apply: bool,
    force: bool = False,
) -> Move:
    """Gives a base its true mark or antenna height, and moves the points measured from it."""
    return move_base(job, number, find_mark(job, given), antenna_height, apply=apply, force=force)
