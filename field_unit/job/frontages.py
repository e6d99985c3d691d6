"""A job's taped frontages. Each is judged afresh, from where its ends now are."""

from collections.abc import Mapping
from dataclasses import replace

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.geodesy import plane
from field_unit.geodesy.job_crs import Coordinates
from field_unit.job import lines
from field_unit.job.format.stored import FRONTAGE, LINE
from field_unit.job.history import Action, Event, event
from field_unit.job.job import Job
from field_unit.job.ledger import State, value_of
from field_unit.job.staking import place_named, staking_named
from field_unit.rules.book import RuleBook
from field_unit.survey.frontage import LONGEST, SHORTEST, CheckedFrontage, End, Frontage, PlacedEnd
from field_unit.survey.point import Standing


def frontages(job: Job) -> dict[int, CheckedFrontage]:
    """Those in use, by id, in the order stored."""
    with job.reading():
        kept = {state.subject: value_of(FRONTAGE, state) for state in job.ledger.current(FRONTAGE)}
        return {id: _checked(job, f) for id, f in kept.items() if f.standing is Standing.ACTIVE}


def check_frontage(
    job: Job, first: str, second: str, taped: float, book: RuleBook
) -> CheckedFrontage:
    """It is kept whether it passes or not, in place of any earlier one between the same ends."""
    if not SHORTEST <= taped <= LONGEST:
        raise InputError(
            Message("A taped frontage is {least:g} to {most:g} m.", least=SHORTEST, most=LONGEST),
            remedy=Remedy("Give metres."),
            code="out_of_range",
        )
    citation, limits = book.frontage_limits
    with job.writing():
        plane.require_apart(*(place_named(job, name)[1].grid for name in (first, second)))
        ends = _end(job, first), _end(job, second)
        limit, note = limits.at(taped), limits.note or ""
        checked = _checked(job, Frontage(*ends, taped, limit, limits.article, citation, note=note))
        names = checked.first.name, checked.second.name
        what = event("frontage_taped", first=names[0], second=names[1], taped=taped)
        changes = _removed(job, *names) | {job.ledger.next_subject(): checked.frontage}
        _record(job, Action.CHECK, what, changes)
    return checked


def remove_frontage(job: Job, first: str, second: str) -> None:
    """Its ends are named as its list names them, since one of them may be out of use."""
    with job.writing():
        if not (removed := _removed(job, first, second)):
            raise InputError(
                Message("The job has no frontage {first} – {second}.", first=first, second=second),
                remedy=Remedy(cli="`field-unit frontage JOB` lists them.", page="Check the names."),
                code="no_such_frontage",
            )
        _record(job, Action.DELETE, event("frontage_removed", first=first, second=second), removed)


def _record(job: Job, action: Action, what: Event, changes: Mapping[int, Frontage]) -> None:
    states = [State(id, FRONTAGE.name, None, FRONTAGE.write(each)) for id, each in changes.items()]
    job.record(action, what, {}, others=states)


def _removed(job: Job, *names: str) -> dict[int, Frontage]:
    """Whatever is between those ends, as it will be once it is out of use."""
    return {
        id: replace(each.frontage, standing=Standing.DELETED)
        for id, each in frontages(job).items()
        if {each.first.name, each.second.name} == {*names}
    }


def _end(job: Job, name: str) -> End:
    """A corner of a line that runs through points is that point."""
    staking = staking_named(job, name)
    if staking.is_line:
        line_id, line = lines.get_line(job, staking.name)
        if line.drawn:
            return End(line_id, staking.corner)
    return End(job.get(place_named(job, name)[0])[0])


def _checked(job: Job, frontage: Frontage) -> CheckedFrontage:
    first, second = _placed(job, frontage.first), _placed(job, frontage.second)
    length = _on_ground(job, first.place, second.place) if first.place and second.place else None
    return CheckedFrontage(frontage, first, second, length)


def _on_ground(job: Job, *ends: Coordinates) -> float:
    """An end with no height is taken to be level with the other."""
    known = [end for end in ends if end.heights != (None, None)] or ends
    scale = sum(map(job.crs.ground_scale, known)) / len(known)
    return plane.distance(*(end.grid for end in ends)) / scale


def _placed(job: Job, end: End) -> PlacedEnd:
    """A point that was measured again gives way to the one that took its name."""
    if end.corner is None:
        point = job.point(end.subject)
        if point.standing is Standing.SUPERSEDED and (heir := job.find(point.name)):
            point = heir[1]
        place = point.coordinates if point.standing is Standing.ACTIVE else None
        return PlacedEnd(point.name, place, point.doubts, point.rounding)
    (state,) = job.ledger.current_between(LINE, end.subject, end.subject)
    line = lines.place(job, value_of(LINE, state))
    corner = job.crs.complete(line.polyline.vertices[end.corner - 1].coordinates)
    place = corner if line.line.standing is Standing.ACTIVE else None
    return PlacedEnd(line.corner_name(end.corner - 1), place, line.doubts, line.rounding)
