"""The verdict on an adjusted point: its sessions' checks, completed by those of the network."""

from collections.abc import Iterable, Sequence

from field_unit.rules.book import StaticRule
from field_unit.rules.checks import Check, Status, worst_of_each
from field_unit.survey.point import Verdict
from field_unit.survey.static.session import Assessment


def deciding_rule(sessions: Sequence[Assessment]) -> StaticRule | None:
    """That of the latest session in which the point was new."""
    latest = sorted(sessions, key=lambda each: (each.session.form.is_known, -each.session.number))
    return next((each.rule for each in latest if each.rule), None)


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
