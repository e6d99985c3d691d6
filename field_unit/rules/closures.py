"""The house limits on repeated baselines and loops, which no covariance can loosen."""

from math import sqrt

from field_unit.rules.book import HouseLimits
from field_unit.rules.checks import Check, Comparison

CLOSURE_CHECKS = "repeat_horizontal", "repeat_vertical", "loop_horizontal", "loop_vertical"
_TRIANGLE = 3


def closure_checks(
    house: HouseLimits, lines: int, length: float, horizontal: float, vertical: float
) -> list[Check]:
    """Fewer than three lines are one baseline, repeated. `length` is that, or all round a loop."""
    if lines < _TRIANGLE:
        ids, limits = CLOSURE_CHECKS[:2], (house.max_repeat_horizontal, house.max_repeat_vertical)
    else:
        ids, limits = CLOSURE_CHECKS[2:], (house.max_loop_horizontal, house.max_loop_vertical)
    growth = sqrt(max(lines / _TRIANGLE, 1))  # each further side adds an error of its own
    return [
        Check(id, None, Comparison.AT_MOST, limit.at(length, growth)).against(round(measured, 4))
        for id, limit, measured in zip(ids, limits, (horizontal, vertical), strict=True)
    ]
