"""A close look at the points that screening did not clear."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from math import dist

from drivers.errors import FieldUnitError
from drivers.message import Message
from field_unit.job.adjusted import read_network
from field_unit.job.differences import TOLERANCE, differ, differences
from field_unit.job.format.stored import POINT
from field_unit.job.history import Action
from field_unit.job.job import Job
from field_unit.job.rejudging.changes import PointChange
from field_unit.job.rejudging.control import AdjustedAgain, station_of
from field_unit.job.rejudging.points import judged_again
from field_unit.survey.point import Point, Standing
from field_unit.survey.revision import REVISION


def point_findings(
    job: Job, points: Iterable[tuple[int, Point]], *, is_chain_whole: bool
) -> Iterator[Message | PointChange]:
    """A message is a problem, and a change is a point in use that is revised."""
    settings, altered, revised = job.settings, set[int](), dict[int, Point]()
    hidden, again = job.following({}, settings), cache(lambda: AdjustedAgain.as_it_stands(job))
    for point_id, point in points:
        try:
            fresh = hidden.get(point_id) or judged_again(job, point, settings)
        except (FieldUnitError, ValueError) as error:
            yield Message(
                "Point {name} cannot be recomputed: {reason}", name=point.name, reason=error
            )
            continue
        found = list(differences(POINT.write(point), POINT.write(fresh)))
        if found and not (is_chain_whole and _is_revised(job, point_id, point, fresh)):
            altered.add(point_id)
            for each in found:
                yield Message("Point {name}: {difference}.", name=point.name, difference=each)
        elif found or (fresh := _control_again(job, point_id, point, again)) is not point:
            revised[point_id] = fresh
    taped_from_them = job.following(revised, settings) if revised else {}
    revised |= {id: point for id, point in taped_from_them.items() if id not in altered}
    for point_id, fresh in sorted(revised.items()):
        change = PointChange(job.point(point_id), fresh)
        if fresh.standing is Standing.ACTIVE and change.differences:
            yield change


def _is_revised(job: Job, point_id: int, stored: Point, fresh: Point) -> bool:
    """Another revision had a hand in the point, and what this one reduced itself still holds."""
    was, now = (POINT.write(point)["occupations"] for point in (stored, fresh))
    history = job.history(point_id)
    revisions = {entry.revision for entry in history}
    if any(entry.action == Action.MOVE for entry in history):  # it was judged in another job
        revisions.update(record.revision for record in stored.occupations)
    return bool(revisions - {REVISION}) and not any(
        old["revision"] == REVISION and differ(old["reduction"], new["reduction"])
        for old, new in zip(was, now, strict=True)
    )


def _control_again(
    job: Job, point_id: int, point: Point, again: Callable[[], AdjustedAgain]
) -> Point:
    """The same point, unless it is an adjusted one that now gets other checks."""
    if not point.adjusted or point.standing is not Standing.ACTIVE or job.out_of_date([point]):
        return point
    fresh = again().judged(point, station_of(job, point_id))
    return fresh if differ(POINT.write(point), POINT.write(fresh)) else point


def adjustment_problems(job: Job, points: Mapping[int, Point]) -> Iterator[Message]:
    """From the stored baselines; solving those again is for `field-unit process`."""
    stations = {}
    for point in points.values():
        if (record := point.adjusted) and point.standing is Standing.ACTIVE:
            from field_unit.network.adjustment import adjust  # scipy is slow to load

            if record.network_digest not in stations:
                network = read_network(job.ledger.attachment(record.network_digest))
                stations[record.network_digest] = adjust(network).stations.values()
            if all(
                dist(station.position, record.position) > TOLERANCE
                for station in stations[record.network_digest]
            ):
                yield Message(
                    "Point {name}: its position is not that of its adjustment.", name=point.name
                )
            yield from job.out_of_date([point])
