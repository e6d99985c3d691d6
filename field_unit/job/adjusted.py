"""What an adjusted point rests on, and whether that still stands."""

import json
from collections.abc import Callable, Iterator
from hashlib import sha256
from math import dist
from typing import TYPE_CHECKING

from drivers.ellipsoid import Ecef, Geodetic
from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.database import DamagedJobError
from field_unit.job.format import stored
from field_unit.job.format.stored import as_text
from field_unit.job.sessions import Sessions
from field_unit.survey.point import DOUBTFUL_VERDICTS, Point
from field_unit.survey.static.session import Session

if TYPE_CHECKING:
    from field_unit.network.model import Network

_MOVED = 0.001


def set_up_digest(session: Session) -> str:
    """Of all in a session that can move a point, or change its verdict.

    Adjusted points store it, so it must never come out differently for the same session.
    """
    form = session.form
    parts = session.outcome and sorted(map(str, session.outcome.digests.values()))
    height = None if form.vertical_height is None else round(form.vertical_height, 4)
    judged = form.rule, form.on_pillar, form.is_known, form.baseline, form.before, form.after
    return sha256(repr((form.point, height, form.antenna, parts, judged)).encode()).hexdigest()[:16]


def control_position(point: Point) -> Ecef | None:
    """None for a point that is not fit to be held."""
    at = point.coordinates
    if at.latitude is None or at.longitude is None or at.ellipsoidal_height is None:
        return None
    mark = Geodetic(at.latitude, at.longitude, at.ellipsoidal_height)
    return None if point.verdict in DOUBTFUL_VERDICTS else mark.to_ecef()


def foundations(
    point: Point, sessions: Sessions, find: Callable[[str], tuple[int, Point] | None]
) -> Iterator[Point]:
    """The point, the job's points that it was held on, and theirs. Raises if any has changed."""
    waiting, seen = [point], {point.name}
    while waiting:
        yield (point := waiting.pop())
        if point.adjusted is None:
            continue
        for number, digest in point.adjusted.sessions.items():
            if set_up_digest(sessions.get(number)) != digest:
                raise InputError(
                    Message(
                        "Session {number} has changed since {name} was adjusted.",
                        number=number,
                        name=point.name,
                    ),
                    remedy=Remedy("Process it again."),
                    code="out_of_date",
                )
        for name, position in point.adjusted.held.items():
            _, held = find(name) or (0, None)
            if not (held and (now := control_position(held)) and dist(now, position) <= _MOVED):
                raise InputError(
                    Message(
                        "{held} has changed since {name} was adjusted on it.",
                        held=name,
                        name=point.name,
                    ),
                    remedy=Remedy("Process it again."),
                    code="out_of_date",
                )
            waiting += [held] * (name not in seen)
            seen.add(name)


def network_bytes(network: "Network") -> bytes:
    return as_text(stored.network().write(network)).encode()


def read_network(content: bytes) -> "Network":
    try:
        return stored.network().read(json.loads(content))
    except ValueError as error:
        raise DamagedJobError(Message("the record of an adjustment is unreadable")) from error
