"""The verdict on an adjusted point: its sessions' checks, completed by those of the network."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from field_unit.rules.accuracy import Accuracy, class_checks, highest_class_met
from field_unit.rules.book import PointClass, StaticRule, house_of
from field_unit.rules.checks import Check, Status, worst_of_each
from field_unit.rules.control import frame_checks
from field_unit.rules.names import class_by_name
from field_unit.survey.point import AdjustedRecord, Classing, ClassSource, Verdict
from field_unit.survey.static.session import Assessment

if TYPE_CHECKING:  # scipy is slow to load
    from field_unit.survey.static.network_review import NetworkReview


def deciding_rule(sessions: Sequence[Assessment]) -> StaticRule | None:
    """That of the latest session in which the point was new."""
    latest = sorted(sessions, key=lambda each: (each.session.form.is_known, -each.session.number))
    return next((each.rule for each in latest if each.rule), None)


def by_point(sessions: Iterable[Assessment]) -> dict[str, list[Assessment]]:
    found: dict[str, list[Assessment]] = {}
    for each in sessions:
        found.setdefault(each.session.form.point, []).append(each)
    return found


def reviewed(
    record: AdjustedRecord, station: str, rule: StaticRule | None, review: "NetworkReview"
) -> tuple[AdjustedRecord, list[Check]]:
    """The record with its class and its control's, and the checks that the network alone gives."""
    accuracy = review.accuracy(station)
    checks = [check for _, check in review.closures(station, house_of(rule))]
    checks += frame_checks(accuracy.control.values())
    classing = _classing(station, rule, record.classing, accuracy) if rule else None
    if rule and classing:
        checks += class_checks(rule, classing.point_class, accuracy)
    return replace(record, classing=classing, hangs_on=accuracy.control), checks


def stated_class(station: str, rule: StaticRule) -> Classing | None:
    """As the point's rule has it, or else its name."""
    if rule.limits.point_class:
        return Classing(rule.limits.point_class, ClassSource.RULE)
    named = class_by_name(station)
    return Classing(named, ClassSource.NAME) if named and named is not PointClass.TRAVERSE else None


def _classing(
    station: str, rule: StaticRule, earlier: Classing | None, accuracy: Accuracy
) -> Classing:
    if stated := stated_class(station, rule):
        return stated
    if earlier and earlier.source is ClassSource.SURVEYOR:
        return earlier
    return Classing(highest_class_met(rule, accuracy), ClassSource.LIMITS)


def judge_adjusted(
    in_the_network: Iterable[Check], sessions: Sequence[Assessment]
) -> tuple[tuple[Check, ...], Verdict]:
    """`sessions` are the point's own that gave a baseline. No other counts as a second session."""
    in_the_field = (check for each in sessions for check in each.beside(sessions).checks)
    checks = tuple(worst_of_each([*in_the_network, *in_the_field]).values())
    statuses = {check.status for check in checks}
    if Status.FAIL in statuses:
        return checks, Verdict.NON_COMPLIANT
    if Status.UNKNOWN in statuses:
        return checks, Verdict.INCOMPLETE
    return checks, Verdict.COMPLIANT if all(each.rule for each in sessions) else Verdict.UNCHECKED
