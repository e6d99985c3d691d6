"""Adjusted points go into the job as control."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import dist, hypot

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.adjusted import network_bytes
from field_unit.job.history import Action, event
from field_unit.job.job import Job
from field_unit.job.rejudging.control import AdjustedAgain
from field_unit.network.model import Network
from field_unit.network.solution import listed
from field_unit.survey.point import DOUBTFUL_VERDICTS, Point, Standing, Verdict

CODE = "control"
_SAME_MARK = 15  # metres; a base's averaged position may be some metres out
_WORTH_TELLING = 0.001


def namesake_warnings(job: Job, points: Sequence[Point]) -> Iterator[Message]:
    for point in points:
        shift = _shift(job, found[1], point) if (found := job.find(point.name)) else 0
        if shift > _SAME_MARK:
            yield _another_mark(point, shift)
        elif shift >= _WORTH_TELLING:
            yield Message(
                "{name} is in the job already, and accepting moves it by {shift:.3f} m.",
                name=point.name,
                shift=shift,
            )


def accept(job: Job, points: Sequence[Point], network: Network, reason: str | None) -> list[Point]:
    """Those that pass; with a reason, the rest as non-compliant. Each supersedes its namesake."""
    with job.writing():
        changes, stored, first_id = dict[int, Point](), list[Point](), job.ledger.next_subject()
        again = AdjustedAgain.as_it_stands(job)
        for proposed in points:
            job.require_current(proposed)
            # The job may have come under another rule book since it was processed.
            point = again.judged(proposed, proposed.name, network)
            if point.verdict in DOUBTFUL_VERDICTS:
                if not (reason and point.adjusted):
                    continue
                point = replace(
                    point,
                    adjusted=replace(
                        point.adjusted, verdict=Verdict.NON_COMPLIANT, override=reason
                    ),
                )
            old_id, old = job.find(point.name) or (0, None)
            point = job.located(replace(point, code=old.code if old else CODE), job.settings)
            point = replace(point, note=old.note, photos=old.photos) if old else point
            if old and (shift := _shift(job, old, point)) > _SAME_MARK:
                raise InputError(_another_mark(point, shift), code="point_exists")
            stored.append(point)
            if old is None or old.adjusted != point.adjusted:
                changes |= {old_id: replace(old, standing=Standing.SUPERSEDED)} if old else {}
                changes[first_id + len(stored) - 1] = point
        if changes:
            job.ledger.attach(network_bytes(network))
            job.record(
                Action.ADJUST,
                event("adjusted", names=str(listed([point.name for point in stored]))),
                changes,
            )
    return stored


def _shift(job: Job, old: Point, new: Point) -> float:
    was, now = old.coordinates, new.coordinates
    level = dist(was.grid, now.grid) * job.crs.projection.metres_per_unit
    return hypot(level, now.height_above(was) or 0)


def _another_mark(point: Point, shift: float) -> Message:
    return Message(
        "The job has another {name}, {shift:.0f} m away.",
        name=point.name,
        shift=shift,
        remedy=Remedy("Rename or delete that first."),
    )
