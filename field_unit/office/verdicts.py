"""Each new point's checks: those of its sessions, completed by those of the network."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from hashlib import sha256

from drivers.ellipsoid import Ecef
from field_unit.geodesy.control_kinds import ControlKind
from field_unit.geodesy.job_crs import JobCrs
from field_unit.geodesy.troposphere.model import TroposphereModel
from field_unit.job.adjusted import network_bytes, set_up_digest
from field_unit.network.adjustment import Adjustment
from field_unit.network.model import Control
from field_unit.office.classing import chosen_class
from field_unit.office.occupations import StationOccupation
from field_unit.office.selection import is_float, tie
from field_unit.office.session_pairs import SessionPair, overlap
from field_unit.rules.network import NetworkStanding, judge_network
from field_unit.survey.point import AdjustedRecord, Origin, Point, Verdict
from field_unit.survey.static.control import by_point, deciding_rule, judge_adjusted, reviewed
from field_unit.survey.static.network_review import NetworkReview


def review_of(adjusted: Adjustment, used: Sequence[SessionPair]) -> NetworkReview:
    sessions = by_point(each.session for each in _occupations(used) if each.session)
    return NetworkReview(adjusted, {name: deciding_rule(own) for name, own in sessions.items()})


def adjusted_points(
    review: NetworkReview,
    used: Sequence[SessionPair],
    crs: JobCrs,
    origin: Origin,
    held: Mapping[str, Ecef],
    classes: Mapping[str, ControlKind],
) -> list[Point]:
    """`origin` is the least trustworthy in the network, and `held` the job's own control."""
    adjusted, occupations = review.adjusted, _occupations(used)
    sessions = {
        o.session.session.number: set_up_digest(o.session.session) for o in occupations if o.session
    }
    control = {c.name: c for c in adjusted.network.control if c.name in adjusted.stations}
    digest, points = sha256(network_bytes(adjusted.network)).hexdigest(), []
    for name, rule in review.rules.items():
        station, standing = adjusted.stations[name], _standing(name, review, used, control)
        record = AdjustedRecord(
            station.position,
            standing.sigmas,
            adjusted.network.epoch,
            station.velocity,
            rule.id if rule else None,
            tuple(control),
            tuple(pair.id for pair in used if name in pair.stations),
            sessions,
            digest,
            origin,
            Verdict.UNCHECKED,
            held={other: position for other, position in held.items() if other in control},
            in_network=standing,
            classing=chosen_class(name, rule, classes.get(name)),
        )
        record, of_network = reviewed(record, name, rule, review)
        own = [o.session for o in occupations if o.station == name and o.session]
        checks, verdict = judge_adjusted([*judge_network(rule, standing), *of_network], own)
        coordinates = crs.locate(station.position.to_geodetic())
        points.append(
            Point(
                name, "", coordinates, agreement=checks, adjusted=replace(record, verdict=verdict)
            )
        )
    return sorted(points, key=lambda point: point.name)


def _occupations(used: Sequence[SessionPair]) -> list[StationOccupation]:
    return list(dict.fromkeys(end for pair in used for end in pair.ends))


def _standing(
    station: str, review: NetworkReview, used: Sequence[SessionPair], control: Mapping[str, Control]
) -> NetworkStanding:
    # A fault anywhere between the point and the control is the point's too.
    near = review.near(station)
    references = [each for name, each in control.items() if name in near]
    pairs = [e for e in used if any(name in near and name not in control for name in e.stations)]
    on_the_way = [pair.baseline for pair in pairs if pair.baseline]
    own = [
        (e.baseline, end, other)
        for e in used
        if e.baseline
        for end, other in (e.ends, e.ends[::-1])
        if end.station == station and end.session
    ]
    free, agreement = review.adjusted.free, review.adjusted.agreement
    return NetworkStanding(
        tuple(tie(baseline, end) for baseline, end, _ in own),
        len({(end, other.station) for _, end, other in own}),
        len(references),
        sum(each.kind.is_national for each in references),
        sum(each.kind is ControlKind.TUSAGA for each in references),
        sum(each.velocity is None for each in references),
        _shared_points(station, _occupations(used)),
        review.accuracy(station).sigmas,
        sum(map(is_float, on_the_way)),
        sum(not each.antennas_are_sound for each in on_the_way),
        len({end for pair in pairs for end in pair.ends if end.fault}),
        (not free.passed) + bool(agreement and not agreement.passed),
        min(each.method.mask for each in on_the_way),
        sum(each.method.model is TroposphereModel.NONE for each in on_the_way),
    )


def _shared_points(name: str, occupations: Sequence[StationOccupation]) -> int | None:
    """Each of the point's sessions shares so many stations with some session at another time."""
    company = {
        o: {e.station for e in occupations if overlap(o, e)} for o in occupations if o.session
    }
    shares = (
        max((len(company[own] & company[e]) for e in company if not overlap(own, e)), default=None)
        for own in company
        if own.station == name
    )
    return min((each for each in shares if each is not None), default=None)
