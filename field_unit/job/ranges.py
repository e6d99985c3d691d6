"""A run of points in the order stored, which one change can correct, delete or move."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.history import Event, event
from field_unit.job.job import Job
from field_unit.rules.names import series_of
from field_unit.survey.point import Point, Standing

_LISTED_NAMES = 10


class Chosen(NamedTuple):
    """Points in use, by id in the order stored, and what the user may not expect of them."""

    points: dict[int, Point]
    warnings: list[Message]


def chosen(job: Job, names: Sequence[str], through: str | None = None) -> Chosen:
    """With `through`, the last of the names begins a range."""
    with job.reading():
        points = dict(map(job.get, names))
        run, warnings = Chosen({}, []) if through is None else _range(job, names[-1], through)
    return Chosen(dict(sorted((points | run).items())), warnings)


def title(points: Collection[Point]) -> Event | str:
    """For the history."""
    names = [point.name for point in points]
    if len(names) == 1:
        return names[0]
    return event("several", count=len(names), first=names[0], last=names[-1])


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_LISTED_NAMES]) + "…" * (len(names) > _LISTED_NAMES)


def _range(job: Job, first_name: str, last_name: str) -> Chosen:
    """A point that was measured again has a later place, so names and order can disagree."""
    (start, first), (end, last) = job.get(first_name), job.get(last_name)
    one, other = series_of(first.name), series_of(last.name)
    if start > end and one and other and one[0] == other[0] and one[1] < other[1]:
        raise InputError(
            Message(
                "{first} was stored after {last}, and a range runs in the order stored.",
                first=first.name,
                last=last.name,
            ),
            remedy=Remedy(
                cli="See that order with `field-unit points list`, and name the earlier first.",
                page="Choose both ends in the list.",
            ),
            code="range_out_of_order",
        )
    stored = job.points_between(min(start, end), max(start, end))
    points = {id: point for id, point in stored.items() if point.standing is Standing.ACTIVE}
    inside = [point.name for point in points.values()]
    return Chosen(points, list(_strays(job, inside)))


def _strays(job: Job, inside: Sequence[str]) -> Iterator[Message]:
    """Where a range is not what its ends' names suggest."""
    one, other = series_of(inside[0]), series_of(inside[-1])
    if not (one and other and one[0] == other[0]):
        return
    series, (low, high) = one[0], sorted((one[1], other[1]))

    def is_suggested(name: str) -> bool:
        own = series_of(name)
        return own is not None and own[0] == series and low <= own[1] <= high

    if extra := [name for name in inside if not is_suggested(name)]:
        yield Message(
            "These were stored between the two, and so are in the range: {names}.",
            names=listed(extra),
        )
    if missed := sorted(filter(is_suggested, job.names().difference(inside))):
        yield Message(
            "These were stored at another time, and so are not in the range: {names}.",
            names=listed(missed),
        )
