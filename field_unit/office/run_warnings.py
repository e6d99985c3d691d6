"""What a processing has to say of its sessions and lines, short of failing a point."""

from collections.abc import Iterator, Sequence

from drivers.message import Message, Remedy
from drivers.observations.times import DAY_SECONDS
from field_unit.network import diagnosis
from field_unit.network.adjustment import Adjustment
from field_unit.network.model import Control
from field_unit.network.solution import listed
from field_unit.office.occupations import StationOccupation
from field_unit.office.selection import Use
from field_unit.office.session_pairs import SessionPair
from field_unit.rules.book import RuleBook

_ONE_EPOCH_DAYS = 60


def run_warnings(
    uses: dict[SessionPair, Use],
    occupations: Sequence[StationOccupation],
    adjusted: Adjustment,
    times: list[float],
) -> Iterator[Message]:
    if lost := [o.station for o in occupations if o.station not in adjusted.stations]:
        yield Message(
            "No baseline reaches {names}.",
            names=listed(list(dict.fromkeys(lost))),
            remedy=Remedy("Check that another station logged at the time."),
        )
    for pair, use in uses.items():
        if use is not Use.LEFT_OUT and pair.baseline and (opinion := pair.baseline.second_opinion):
            yield from opinion.warnings(pair.base.recording, pair.rover.recording)
        if use is Use.UNSOLVED:
            unsolved = Message("The baseline {name} has no solution.", name=pair.id)
            yield Message("{sentences: }", sentences=filter(None, (unsolved, pair.problem)))
        elif use is Use.WEAK and pair.baseline:
            yield Message(
                "The baseline {name} is float or beyond its rule's limits, and is not used.",
                name=pair.id,
            )
            yield from _slow_reference(pair, pair.baseline.interval)
        elif use is Use.USED and pair.baseline:
            yield from pair.baseline.warnings
            if reason := pair.baseline.why_float:
                yield Message("The baseline {name} is float. {reason}", name=pair.id, reason=reason)
            yield from (end.fault for end in pair.ends if end.fault)
            yield from _slow_reference(pair, pair.baseline.interval)
    if max(times) - min(times) > _ONE_EPOCH_DAYS * DAY_SECONDS:
        yield Message("The sessions are months apart, and are all taken at their mean epoch.")
    yield from diagnosis.warnings(adjusted)
    yield from diagnosis.strain(adjusted)


def session_warnings(
    occupations: Sequence[StationOccupation], held: Sequence[Control]
) -> Iterator[Message]:
    sessions, today = [each.session for each in occupations if each.session], RuleBook.load()
    new = {each.session.form.point for each in sessions if not each.session.form.is_known}
    known = {each.session.form.point for each in sessions if each.session.form.is_known}
    if names := [each.name for each in held if each.name in new - known]:
        yield Message(
            "{names} is in the control, so it is held and gets no new coordinates.",
            names=listed(names),
            remedy=Remedy("Free it if it is a new point."),
        )
    if earlier := [
        str(each.session.number)
        for each in sessions
        if each.session.book.built_in
        and each.rule
        and each.rule.limits.network != today.static_rule(each.rule.id).limits.network
    ]:
        yield Message(
            "Sessions {numbers} are under an earlier built-in rule book, which lacks some limits.",
            numbers=listed(earlier),
            remedy=Remedy(
                cli="Bring the job under today's with `field-unit rejudge`.",
                page="Bring the job under today's, with Judge again.",
            ),
        )


def _slow_reference(pair: SessionPair, interval: float) -> Iterator[Message]:
    for end, other in (pair.ends, pair.ends[::-1]):
        rule = end.session and end.session.rule
        if rule and not other.session and interval > rule.limits.max_interval:
            yield Message(
                "{station} has an epoch in common only every {interval:g} s, and the rule asks "
                "{limit:g} s of a session.",
                station=other.station,
                interval=interval,
                limit=rule.limits.max_interval,
                remedy=Remedy("Use a finer file if there is one."),
            )
