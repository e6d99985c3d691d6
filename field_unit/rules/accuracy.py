"""A class's limits on an adjusted point: its precision, its tests and its control."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot
from typing import NamedTuple

from field_unit.geodesy.control_kinds import ControlKind
from field_unit.rules.book import HouseLimits, NetworkLimits, PointClass, StaticLimits, StaticRule
from field_unit.rules.checks import Check, Comparison, all_passed
from field_unit.rules.control import control_class_check

C_CLASSES = PointClass.C1, PointClass.C2, PointClass.C3
ACCURACY_CHECKS = (
    "baseline_sigma", "free_baseline_sigma", "network_scale", "test_percentile", "sigma_axis",
    "adjusted_horizontal", "adjusted_vertical",
)  # fmt: skip
_MOST = Comparison.AT_MOST


class LinePrecision(NamedTuple):
    """The largest σ of a baseline's three components."""

    length: float
    as_solved: float
    in_free_adjustment: float


@dataclass(frozen=True, slots=True)
class Accuracy:
    """What an adjustment shows of one point, whatever its class."""

    sigmas: tuple[float, float, float]  # east, north, up
    lines: tuple[LinePrecision, ...]  # its own
    control: dict[str, ControlKind]  # all that it hangs on
    scale_ppm: float | None
    percentile: float | None  # of the network's worst test


def highest_class_met(rule: StaticRule, accuracy: Accuracy) -> PointClass:
    """Or else the lowest. A class is not won under a book that sets no precision for it."""
    met = (
        each
        for each in C_CLASSES
        if _sets_precision(rule.limits_of(each)) and all_passed(class_checks(rule, each, accuracy))
    )
    return next(met, C_CLASSES[-1])


def class_checks(rule: StaticRule, point_class: PointClass, accuracy: Accuracy) -> Iterator[Check]:
    """The rule's own limits; and those of the point's class, if the rule is for any."""
    yield control_class_check(point_class, accuracy.control.values())
    of_class = rule.limits_of(point_class)
    sources = [rule.limits] if of_class in (None, rule.limits) else [rule.limits, of_class]
    checks = [check for each in sources if each for check in _article_checks(each, accuracy)]
    yield from checks
    limited = {check.id for check in checks}
    yield from (check for check in _house_checks(rule.house, accuracy) if check.id not in limited)


def _sets_precision(limits: StaticLimits | None) -> bool:
    network = limits.network if limits else None
    return bool(network and (network.max_sigma_axis or network.max_sigma_horizontal))


def _article_checks(limits: StaticLimits, accuracy: Accuracy) -> Iterator[Check]:
    network, (east, north, up) = limits.network or NetworkLimits(), accuracy.sigmas
    cited = network.articles
    rows: list[tuple[str, str | None, float | None, float | None]] = [
        (id, cited.baseline_sigma, limit.at(line.length), sigma)
        for line in accuracy.lines
        for id, limit, sigma in (
            ("baseline_sigma", network.max_baseline_sigma, line.as_solved),
            ("free_baseline_sigma", network.max_free_baseline_sigma, line.in_free_adjustment),
        )
        if limit
    ]
    scale = None if accuracy.scale_ppm is None else round(abs(accuracy.scale_ppm), 3)
    rows += [
        ("network_scale", cited.scale, network.max_scale_ppm, scale),
        ("test_percentile", cited.confidence, network.confidence, accuracy.percentile),
        ("sigma_axis", cited.precision, network.max_sigma_axis, max(east, north)),
        ("adjusted_horizontal", cited.precision, network.max_sigma_horizontal, hypot(east, north)),
        ("adjusted_vertical", cited.precision, network.max_sigma_vertical, up),
    ]
    for id, article, most, measured in rows:
        if most:
            yield Check(id, article or limits.article, _MOST, most).against(measured)


def _house_checks(house: HouseLimits, accuracy: Accuracy) -> Iterator[Check]:
    """A rule that names no precision must not pass a point of any precision at all."""
    east, north, up = accuracy.sigmas
    for id, measured in (("adjusted_horizontal", hypot(east, north)), ("adjusted_vertical", up)):
        yield Check(id, None, _MOST, house.max_adjusted_sigma).against(measured)
