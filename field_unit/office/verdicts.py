"""Each new point's checks: those of its sessions, completed by those of the network."""

from collections.abc import Mapping, Sequence
from hashlib import sha256

from drivers.ellipsoid import Ecef
from field_unit.geodesy.job_crs import JobCrs
from field_unit.job.adjusted import network_json, set_up_digest
from field_unit.network.adjustment import Adjustment, Station
from field_unit.network.model import Control, ControlKind
from field_unit.office.occupations import StationOccupation
from field_unit.office.selection import is_float, reached, tie
from field_unit.office.session_pairs import SessionPair, overlap
from field_unit.rules.checks import Check, Status, worst_of_each
from field_unit.rules.network import NetworkStanding, judge_network
from field_unit.survey.point import AdjustedRecord, Origin, Point, Verdict


def adjusted_points(
    adjusted: Adjustment,
    used: Sequence[SessionPair],
    frame: JobCrs,
    origin: Origin,
    held: Mapping[str, Ecef],
) -> list[Point]:
    """`origin` is the least trustworthy in the network, and `held` the job's own control."""
    occupations = list(dict.fromkeys(end for link in used for end in link.ends))
    sessions = {
        o.session.session.number: set_up_digest(o.session.session) for o in occupations if o.session
    }
    control = {c.name: c for c in adjusted.network.control if c.name in adjusted.stations}
    digest, points = sha256(network_json().dump_json(adjusted.network)).hexdigest(), []
    for station in (each for each in adjusted.stations.values() if not each.is_control):
        own = [o.session for o in occupations if o.station == station.name and o.session]
        if not own:  # a reference station that was freed
            continue
        # A session that gave no line is no second session.
        own = [each.beside(own) for each in own]
        latest = sorted(own, key=lambda each: (each.session.form.is_known, -each.session.number))
        rule = next((each.rule for each in latest if each.rule), None)
        standing = _standing(station, adjusted, used, control, occupations)
        in_the_field = (check for session in own for check in session.checks)
        checks = worst_of_each([*judge_network(rule, standing), *in_the_field]).values()
        record = AdjustedRecord(
            station.position,
            standing.sigmas,
            adjusted.network.epoch,
            station.velocity,
            rule.id if rule else None,
            tuple(control),
            tuple(link.id for link in used if station.name in link.stations),
            sessions,
            digest,
            origin,
            _verdict(list(checks), has_rule=all(each.rule for each in own)),
            held={name: position for name, position in held.items() if name in control},
        )
        coordinates = frame.locate(station.position.to_geodetic())
        points.append(
            Point(station.name, "", coordinates, agreement=tuple(checks), adjusted=record)
        )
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
    links = [e for e in used if any(name in near and name not in control for name in e.stations)]
    on_the_way = [link.baseline for link in links if link.baseline]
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
        [tie(baseline, end) for baseline, end, _ in own],
        len({(end, other.station) for _, end, other in own}),
        len(references),
        sum(each.kind is not ControlKind.OTHER for each in references),
        sum(each.kind is ControlKind.TUSAGA for each in references),
        sum(each.velocity is None for each in references),
        _shared_points(station.name, occupations),
        (east, north, up),
        sum(map(is_float, on_the_way)),
        sum(not each.antennas_are_sound for each in on_the_way),
        len({end for link in links for end in link.ends if end.fault}),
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


def _verdict(checks: Sequence[Check], *, has_rule: bool) -> Verdict:
    statuses = {check.status for check in checks}
    if Status.FAIL in statuses:
        return Verdict.NON_COMPLIANT
    if Status.UNKNOWN in statuses:
        return Verdict.INCOMPLETE
    return Verdict.COMPLIANT if has_rule else Verdict.UNCHECKED
