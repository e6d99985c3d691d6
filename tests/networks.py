"""Networks of made-up baselines, judged as a processing would judge them."""

import numpy as np

from drivers.ellipsoid import Ecef
from field_unit.geodesy.axes import local_axes
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.network.adjustment import adjust
from field_unit.network.model import (
    BaselineVector,
    Control,
    Network,
    as_covariance,
    as_vector,
)
from field_unit.rules.checks import worst_of_each
from field_unit.survey.point import AdjustedRecord, Origin, Verdict
from field_unit.survey.static.control import reviewed
from field_unit.survey.static.network_review import NetworkReview
from tests.surveying import BOOK
from tests.wire import KONYA, ecef, moved


def at_km(**places):
    """Each is given in kilometres east and north of Konya."""
    return {
        name: Ecef(*ecef(moved(KONYA, east=1000 * east, north=1000 * north)))
        for name, (east, north) in places.items()
    }


def line(places, start, end, session=1, sigmas=(0.003, 0.003, 0.008), error=(0, 0, 0), **more):
    """`sigmas` and `error` are east, north and up. Only the end is set up anew in each session."""
    axes = local_axes(places[end])
    vector = np.subtract(places[end], places[start]) + np.array(error) @ axes
    covariance = as_covariance(axes.T @ np.diag(np.square(sigmas)) @ axes)
    more = {"set_ups": (f"{start}.1", str(session))} | more
    name = f"{start}-{end}/{session}"
    return BaselineVector(name, start, end, as_vector(vector), covariance, **more)


def held(places, offsets=None, **kinds):
    """`offsets` are the errors of their coordinates, east, north and up."""

    def position(name):
        offset = np.array((offsets or {}).get(name, (0, 0, 0))) @ local_axes(places[name])
        return Ecef(*(places[name] + offset).tolist())

    return tuple(
        Control(name, position(name), kind=ControlKind(kind)) for name, kind in kinds.items()
    )


def review(lines, control, book=BOOK, **rules):
    adjusted = adjust(Network(tuple(lines), control))
    return NetworkReview(
        adjusted, {n: rule and book.static_rule(rule) for n, rule in rules.items()}
    )


def judged(found, name, classing=None):
    """The point's class, and each check that the network gives it."""
    position = found.adjusted.stations[name].position
    record = AdjustedRecord(
        position, (0, 0, 0), None, None, None, (), (), {}, "", Origin.SIMULATED, Verdict.UNCHECKED,
        classing=classing,
    )  # fmt: skip
    record, checks = reviewed(record, name, found.rules[name], found)
    return record.classing, worst_of_each(checks)


def missed(found, name, classing=None):
    checks = judged(found, name, classing)[1]
    return {id: check.status for id, check in checks.items() if not check.passed}
