"""Adjusted points go into the job as control."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import dist, hypot

from drivers.errors import InputError
from field_unit.job.adjusted import network_json
from field_unit.job.job import Action, Job
from field_unit.network.model import Network
from field_unit.network.solution import listed
from field_unit.rules.names import clean_text
from field_unit.survey.point import DOUBTFUL_VERDICTS, Point, Standing, Verdict

CODE = "control"
_SAME_MARK = 15  # metres; a base's averaged position may be some metres out
_WORTH_TELLING = 0.001


def namesake_warnings(job: Job, points: Sequence[Point]) -> Iterator[str]:
    for point in points:
        shift = _shift(job, found[1], point) if (found := job.find(point.name)) else 0
        if shift > _SAME_MARK:
            yield _another_mark(point, shift)
        elif shift >= _WORTH_TELLING:
            yield f"{point.name} is in the job already, and accepting moves it by {shift:.3f} m."


def accept(
    job: Job, points: Sequence[Point], network: Network, override: str | None
) -> list[Point]:
    """Those that pass; with a reason, the rest as non-compliant. Each supersedes its namesake."""
    reason = None if override is None else clean_text(override, "reason")
    if reason == "":
        raise InputError("An override needs a reason; say why the point is kept.")
    with job.writing():
        changes, stored, first_id = dict[int, Point](), list[Point](), job.ledger.next_subject()
        for point in points:
            job.require_current(point)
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
            if old and (shift := _shift(job, old, point)) > _SAME_MARK:
                raise InputError(_another_mark(point, shift))
            stored.append(point)
            if old is None or old.adjusted != point.adjusted:
                changes |= {old_id: replace(old, standing=Standing.SUPERSEDED)} if old else {}
                changes[first_id + len(stored) - 1] = point
        if changes:
            job.ledger.attach(network_json().dump_json(network))
            job.record(
                Action.ADJUST, f"adjusted {listed([point.name for point in stored])}", changes
            )
    return stored


def _shift(job: Job, old: Point, new: Point) -> float:
    was, now = old.coordinates, new.coordinates
    level = dist(was.grid, now.grid) * job.crs.projection.metres_per_unit
    return hypot(level, now.height_above(was) or 0)


def _another_mark(point: Point, shift: float) -> str:
    return f"The job has another {point.name}, {shift:.0f} m away; rename or delete that first."
