"""Each new point's checks: those of its sessions, completed by those of the network."""

from collections.abc import Mapping, Sequence
from hashlib import sha256

from drivers.ellipsoid import Ecef
from field_unit.geodesy.job_crs import JobCrs
from field_unit.job.adjusted import network_bytes, set_up_digest
from field_unit.network.adjustment import Adjustment, Station
from field_unit.network.model import Control, ControlKind
from field_unit.office.occupations import StationOccupation
from field_unit.office.selection import is_float, reached, tie
from field_unit.office.session_pairs import SessionPair, overlap
from field_unit.rules.network import NetworkStanding, judge_network
from field_unit.survey.point import AdjustedRecord, Origin, Point
from field_unit.survey.static.control import deciding_rule, judge_adjusted


def adjusted_points(
    adjusted: Adjustment,
    used: Sequence[SessionPair],
    crs: JobCrs,
    origin: Origin,
    held: Mapping[str, Ecef],
) -> list[Point]:
    """`origin` is the least trustworthy in the network, and `held` the job's own control."""
    occupations = list(dict.fromkeys(end for pair in used for end in pair.ends))
    sessions = {
        o.session.session.number: set_up_digest(o.session.session) for o in occupations if o.session
    }
    control = {c.name: c for c in adjusted.network.control if c.name in adjusted.stations}
    digest, points = sha256(network_bytes(adjusted.network)).hexdigest(), []
    for station in (each for each in adjusted.stations.values() if not each.is_control):
        own = [o.session for o in occupations if o.station == station.name and o.session]
        if not own:  # a reference station that was freed
            continue
        standing = _standing(station, adjusted, used, control, occupations)
        rule = deciding_rule(own)
        checks, verdict = judge_adjusted(judge_network(rule, standing), own)
        record = AdjustedRecord(
            station.position,
            standing.sigmas,
            adjusted.network.epoch,
            station.velocity,
            rule.id if rule else None,
            tuple(control),
            tuple(pair.id for pair in used if station.name in pair.stations),
            sessions,
            digest,
            origin,
            verdict,
            held={name: position for name, position in held.items() if name in control},
            in_network=standing,
        )
        coordinates = crs.locate(station.position.to_geodetic())
        points.append(Point(station.name, "", coordinates, agreement=checks, adjusted=record))
    return sorted(points, key=lambda point: point.name)


def _standing(
    station: Station,
    adjusted: Adjustment,
    used: Sequence[SessionPair],
    control: Mapping[str, Control],
    occupations: Sequence[StationOccupation],
) -> NetworkStanding:
    # A fault anywhere between the point and the control is the point's too.
    near = reached(station.name, (e.stations for e in used), control)
    references = [each for name, each in control.items() if name in near]
    pairs = [e for e in used if any(name in near and name not in control for name in e.stations)]
    on_the_way = [pair.baseline for pair in pairs if pair.baseline]
    own = [
        (e.baseline, end, other)
        for e in used
        if e.baseline
        for end, other in (e.ends, e.ends[::-1])
        if end.station == station.name and end.session
    ]
    east, north, up = (round(adjusted.caution * sigma, 4) for sigma in station.local_sigmas)
    free, agreement = adjusted.free, adjusted.agreement
    return NetworkStanding(
        tuple(tie(baseline, end) for baseline, end, _ in own),
        len({(end, other.station) for _, end, other in own}),
        len(references),
        sum(each.kind is not ControlKind.OTHER for each in references),
        sum(each.kind is ControlKind.TUSAGA for each in references),
        sum(each.velocity is None for each in references),
        _shared_points(station.name, occupations),
        (east, north, up),
        sum(map(is_float, on_the_way)),
        sum(not each.antennas_are_sound for each in on_the_way),
        len({end for pair in pairs for end in pair.ends if end.fault}),
        (not free.passed) + bool(agreement and not agreement.passed),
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
