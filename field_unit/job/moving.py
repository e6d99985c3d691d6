"""Moves points to another job, with all that they rest on.

Two files cannot be written in one transaction. So the other job is written first, and a power cut
leaves the points in both. A point that the other job already holds, exactly as it would arrive,
counts as having arrived, and so the same move made again finishes the first.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.database import DamagedJobError
from field_unit.job.differences import differ
from field_unit.job.edits import changed_by
from field_unit.job.format.stored import POINT
from field_unit.job.frontages import frontages
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.job.ledger import State
from field_unit.job.lines import joined_lines, line_names, line_states
from field_unit.job.move_checks import differences_on_arrival, require_movable
from field_unit.job.ranges import chosen, listed, title
from field_unit.job.settings import Settings
from field_unit.rules.names import name_after
from field_unit.survey.line import Line
from field_unit.survey.lineage import followed
from field_unit.survey.point import Point, Standing
from field_unit.survey.revision import REVISION


class Moved(NamedTuple):
    """The points as they stand in the other job, and the names of the lines that went too."""

    points: list[Point]
    lines: list[str]
    warnings: list[Message]


def move_points(job: Job, other: Job, names: Sequence[str], through: str | None = None) -> Moved:
    if job.folder.samefile(other.folder):
        raise InputError(
            Message("The points are in {job} already.", job=job.name),
            remedy=Remedy("Choose another job."),
            code="same_job",
        )
    with job.writing():
        points, warnings = chosen(job, names, through)
        require_movable(job, other, points)
        _require_whole_chain(job, points)
        lines, cut = _lines_through(job, points)
        with other.writing():
            moved = _arrive(job, other, points, lines)
        left = [*cut, *_left_without(job, points)]
        _leave(job, other, points, lines)
    return moved._replace(warnings=[*warnings, *moved.warnings, *left])


def _require_whole_chain(job: Job, points: Mapping[int, Point]) -> None:
    """Only the chain vouches for what another revision judged, and the other job's is sound."""
    revisions = {record.revision for point in points.values() for record in point.occupations}
    if revisions - {REVISION} and (problem := next(job.ledger.problems(), None)):
        raise DamagedJobError(problem)


def _lines_through(job: Job, points: Mapping[int, Point]) -> tuple[dict[int, Line], list[Message]]:
    """Those that go, and a warning of those that stay and lose a point."""
    going, cut = dict[int, Line](), []
    for line_id, line in joined_lines(job).items():
        if points.keys().isdisjoint(line.points):
            continue
        left = (job.point(id) for id in line.points if id not in points)
        if any(point.standing is Standing.ACTIVE for point in left):
            cut.append(line.name)
        else:
            going[line_id] = line
    warning = Message(
        "These lines stay, and now pass by the points that left: {names}.", names=listed(cut)
    )
    return going, [warning] * bool(cut)


def _arrive(job: Job, other: Job, points: dict[int, Point], lines: dict[int, Line]) -> Moved:
    free = count(other.ledger.next_subject())
    there = {id: found for id, point in points.items() if (found := other.find(point.name))}
    ids = {id: there[id][0] if id in there else next(free) for id in points}
    _copy_attachments(job, other, points)
    settings = _with_rebases(job, other, points)
    arrived = _worked_out(other, settings, points, ids)
    if taken := [p.name for id, (_, p) in there.items() if not _is_same(p, arrived[id])]:
        raise InputError(
            Message(
                "{job} has other points of these names, so nothing was moved: {names}.",
                job=other.name,
                names=listed(taken),
            ),
            remedy=Remedy("Rename them in either job."),
            code="point_exists",
        )
    is_rebased = settings != other.settings
    shifted = changed_by(other, settings) if is_rebased else {}
    stale = set(other.out_of_date(other.points())) if shifted else set()
    names, new_lines, warnings = _lines_in(
        other, lines, _gone_before(job, other, lines) | ids, free
    )
    new = {ids[id]: point for id, point in arrived.items() if id not in there}
    if new or new_lines or is_rebased:
        what = event("moved_in", name=title(points.values()), job=job.name)
        other.record(Action.MOVE, what, shifted | new, settings if is_rebased else None, new_lines)
    if shifted:
        _require_still_current(other, stale)
        warnings.append(
            Message(
                "The correction of a base went too, and changes these points of {job}: {names}.",
                job=other.name,
                names=listed([point.name for point in shifted.values()]),
            )
        )
    pairs = [(points[id], arrived[id]) for id in points]
    differences = differences_on_arrival(job, other, pairs)
    return Moved([after for _, after in pairs], names, [*differences, *warnings])


def _copy_attachments(job: Job, other: Job, points: Mapping[int, Point]) -> None:
    records = [record for point in points.values() for record in point.occupations]
    for digest in {d for each in records for d in (each.evidence_digest, each.setup.book.digest)}:
        other.ledger.attach(job.ledger.attachment(digest))
    for digest in {photo.digest for point in points.values() for photo in point.photos}:
        other.ledger.attach(job.ledger.attachment(digest), is_packed=True)


def _with_rebases(job: Job, other: Job, points: Mapping[int, Point]) -> Settings:
    """Those that the points rest on or are doubted by. Where both jobs have one, its own stands."""
    settings = other.settings
    records = [record for point in points.values() for record in point.occupations]
    touched = [record for record in records if record.rebase or record.is_in_doubt]
    carried = [
        rebase
        for rebase in job.settings.rebases
        if all(rebase.base != own.base for own in settings.rebases)
        if any(
            record.rebase == rebase or (record.is_in_doubt and record.under([rebase]).is_in_doubt)
            for record in touched
        )
    ]
    return replace(settings, rebases=(*settings.rebases, *carried))


def _worked_out(
    other: Job, settings: Settings, points: Mapping[int, Point], ids: Mapping[int, int]
) -> dict[int, Point]:
    """Under their old ids. A derived point was stored after any derived parent."""
    found = {id: other.located(point, settings) for id, point in points.items()}
    for point_id, point in points.items():
        if point.derived:
            parents = {ids[id]: found[id] for id in point.derived.parents}
            found[point_id] = followed(point, parents, other.crs)
    return found


def _is_same(one: Point, other: Point) -> bool:
    return not differ(POINT.write(one), POINT.write(other))


def _gone_before(job: Job, other: Job, lines: Mapping[int, Line]) -> dict[int, int]:
    """The lines' points that an earlier move took there, with their ids in both jobs."""

    def source(point: Point) -> object:
        return [each.evidence_digest for each in point.occupations], point.imported, point.code

    found = {}
    for point_id in {id for line in lines.values() for id in line.points}:
        point = job.point(point_id)
        there = None if point.standing is Standing.ACTIVE else other.find(point.name)
        if there and source(there[1]) == source(point):
            found[point_id] = there[0]
    return found


def _lines_in(
    other: Job, lines: Mapping[int, Line], ids: Mapping[int, int], free: Iterator[int]
) -> tuple[list[str], list[State], list[Message]]:
    """Their names there, the states of those that have not arrived yet, and any warnings."""
    names, new, warnings = [], [], []
    present = {replace(line, name=""): line.name for line in joined_lines(other).values()}
    taken = line_names(other)
    for line in lines.values():
        kept, on_arcs = (
            tuple(ids[i] for i in old if i in ids) for old in (line.points, line.on_arcs)
        )
        nameless = replace(line, name="", points=kept, on_arcs=on_arcs)
        if (name := present.get(nameless)) is None:
            used = taken | {each.name for each in lines.values()}
            name = name_after(line.name, used) if line.name in taken else line.name
            taken.add(name)
            new.append((next(free), replace(nameless, name=name)))
        names.append(name)
        if name != line.name:
            warnings.append(
                Message(
                    "{job} already has a line {name}, so this one is {new_name} there.",
                    job=other.name,
                    name=line.name,
                    new_name=name,
                )
            )
    return names, line_states(new), warnings


def _require_still_current(other: Job, stale: set[Message]) -> None:
    for reason in other.out_of_date(other.points()):
        if reason not in stale:
            raise InputError(
                Message(
                    "The correction of their base would put points of {job} out of date. {reason}",
                    job=other.name,
                    reason=reason.cause,
                ),
                remedy=Remedy("Correct that base in the other job first."),
                code="cannot_move",
            )


def _leave(job: Job, other: Job, points: Mapping[int, Point], lines: Mapping[int, Line]) -> None:
    gone = Standing.DELETED
    job.record(
        Action.MOVE,
        event("moved_out", name=title(points.values()), job=other.name),
        {id: replace(point, standing=gone) for id, point in points.items()},
        others=line_states((id, replace(line, standing=gone)) for id, line in lines.items()),
    )


def _left_without(job: Job, points: Mapping[int, Point]) -> Iterator[Message]:
    """What stays, and needs the points."""
    names, calibration = {point.name for point in points.values()}, job.settings.calibration
    if calibration and (lost := [each.name for each in calibration.points if each.name in names]):
        yield Message(
            "The site calibration of {job} rests on {names}, and is now out of date.",
            job=job.name,
            names=listed(lost),
            remedy=Remedy("Calibrate again."),
        )
    taped = ((each.first.name, each.second.name) for each in frontages(job).values())
    if lost := [" – ".join(ends) for ends in taped if names.intersection(ends)]:
        yield Message(
            "These taped frontages stay, and can no longer be checked: {names}.", names=listed(lost)
        )
