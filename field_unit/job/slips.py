"""Slips that no rule can see, told as a point is stored, while the surveyor still stands on it.

None of this parses a large job: each search reads the stored text, and stops as soon as it can.
"""

from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from math import cos, hypot, radians
from statistics import median_low

from drivers.ellipsoid import Geodetic
from drivers.message import Message, Remedy
from field_unit.geodesy.local import offset
from field_unit.job.format.stored import LATITUDE_MARK, LONGITUDE_MARK, MEASURED_POINT_MARK, POINT
from field_unit.job.job import Job, point_of
from field_unit.job.ledger import State
from field_unit.survey.point import Point

# House limits. A pole of 1.0 after 1.8 is odd; one of 3.0 after 2.0, with an extension, is not.
_ODD_RATIO, _ODD_METRES = 1.7, 0.3
_RECENT_POINTS, _TIMES_TOLD = 9, 3
# What two fixed solutions on one spot differ by. The top of a kerb is further above its foot.
_SAME_IN_PLAN, _SAME_IN_HEIGHT = 0.05, 0.08
_METRES_PER_DEGREE = 110_000  # at the least


def slips(job: Job, point: Point) -> list[Message]:
    """For a measured point that has just been stored."""
    with job.reading():
        found = _odd_pole(job, point), _stored_twice(job, point), _not_taped(job, point)
    return [warning for warning in found if warning]


def _odd_pole(job: Job, point: Point) -> Message | None:
    """A height that the surveyor keeps to, after being told a few times, is taken as meant."""
    with closing(job.ledger.latest_containing(MEASURED_POINT_MARK, POINT)) as states:
        recent = [_pole(point_of(each)) for each in islice(_others(states, point), _RECENT_POINTS)]
    pole = _pole(point)
    if not recent or recent[:_TIMES_TOLD] == [pole] * _TIMES_TOLD:
        return None
    usual = median_low(recent)
    low, high = sorted((pole, usual))
    if high < low * _ODD_RATIO or high - low < _ODD_METRES:
        return None
    return Message(
        "{name} has a pole of {pole:.3f} m, where the points before it have {usual:.3f} m.",
        name=point.name,
        pole=pole,
        usual=usual,
        remedy=Remedy(
            cli="If either is a slip, correct it with `field-unit points edit --antenna-height`.",
            page="If either is a slip, tick the points in the list and correct it.",
        ),
    )


def _pole(point: Point) -> float:
    return point.occupations[-1].setup.antenna.vertical_height


def _stored_twice(job: Job, point: Point) -> Message | None:
    """A stake is meant to stand on a known place, so only another stake can be its double."""
    if len(point.occupations) > 1:
        return None
    here = point.occupations[0].mark
    north = _SAME_IN_PLAN / _METRES_PER_DEGREE
    east = north / cos(radians(here.latitude))
    box = {
        LATITUDE_MARK: (here.latitude - north, here.latitude + north),
        LONGITUDE_MARK: (here.longitude - east, here.longitude + east),
    }
    near = list(_others(job.ledger.current_within(box, POINT), point))
    for other in map(point_of, reversed(near)):
        if other.occupations and (other.target or not point.target):
            at = other.coordinates
            there = Geodetic(at.latitude or 0, at.longitude or 0, at.ellipsoidal_height or 0)
            *plan, up = offset(here, there)
            if hypot(*plan) <= _SAME_IN_PLAN and abs(up) <= _SAME_IN_HEIGHT:
                return Message(
                    "{name} is only {distance:.3f} m from {other}, and may be the same spot.",
                    name=point.name,
                    distance=hypot(*plan),
                    other=other.name,
                    remedy=Remedy(
                        cli="If so, take it back with `field-unit undo`.",
                        page="If so, undo it.",
                    ),
                )
    return None


def _not_taped(job: Job, point: Point) -> Message | None:
    if not point.code or point.target or len(point.occupations) > 1:
        return None
    library = job.codes
    code = library.find(point.code)
    if not (code and code.is_taped):
        return None
    seen = set[str]()
    with closing(job.ledger.latest_containing(MEASURED_POINT_MARK, POINT)) as states:
        for state in _others(states, point):
            text, is_stake = state.content["code"], state.content["target"]
            if not is_stake and text not in seen:
                if library.find(text) == code:
                    return None
                seen.add(text)
    return Message(
        "Article 47 wants a point like {name} ({code}) taped from measured points.",
        name=point.name,
        code=point.code,
        remedy=Remedy(cli="Use `field-unit hidden`.", page="Use Hidden point."),
    )


def _others(states: Iterator[State], point: Point) -> Iterator[State]:
    """Only a point in use has a name to be looked up by."""
    return (state for state in states if state.name not in (None, point.name))
