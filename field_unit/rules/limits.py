"""A real-time rule's limits, as checks that have no measured value yet."""

from collections.abc import Iterable

from drivers.epoch import Fix
from field_unit.rules.book import Rule
from field_unit.rules.checks import Check, Comparison

_LEAST, _MOST, _ONE_OF = Comparison.AT_LEAST, Comparison.AT_MOST, Comparison.ONE_OF
DIFFERENCES = ("difference_easting", "difference_northing", "difference_height")

_Row = tuple[str, str | None, Comparison, float | tuple[str, ...] | None]


def occupation_limits(rule: Rule) -> dict[str, Check]:
    """What one occupation must meet, in the order in which a surveyor would fix things."""
    limits, house, article = rule.limits, rule.house, rule.limits.article
    virtual_reach = house.max_virtual_station_distance if limits.techniques else None
    return _checks([
        ("fix", article if limits.article_demands_fix else None, _ONE_OF, (Fix.FIXED.value,)),
        ("satellites", article, _LEAST, limits.min_satellites),
        ("elevation_mask", article, _LEAST, limits.min_elevation),
        ("reference_distance", article, _MOST, limits.max_reference_distance),
        ("technique", article, _ONE_OF, tuple(t.value for t in limits.techniques) or None),
        ("virtual_station_distance", None, _MOST, virtual_reach),
        ("correction_age", None, _MOST, house.max_correction_age),
        ("reference_stations", None, _MOST, 1),
        ("rounding", None, _MOST, house.max_rounding if limits.second_occupation else None),
        ("sigma_horizontal", article, _MOST, limits.max_sigma_horizontal),
        ("sigma_vertical", article, _MOST, limits.max_sigma_vertical),
        ("sway_horizontal", None, _MOST, house.max_sway_horizontal),
        ("sway_vertical", None, _MOST, house.max_sway_vertical),
        ("interval", article, _MOST, limits.max_interval),
        ("epochs", article, _LEAST, limits.min_epochs),
    ])  # fmt: skip


def agreement_limits(rule: Rule) -> dict[str, Check]:
    """What a point's occupations must meet together."""
    second, article = rule.limits.second_occupation, rule.limits.article
    if second is None:
        return _checks((id, None, _MOST, rule.house.max_repeat_difference) for id in DIFFERENCES)
    return _checks([
        ("occupation_separation", article, _LEAST, second.min_separation),
        *((id, article, _MOST, second.max_difference) for id in DIFFERENCES),
    ])  # fmt: skip


def _checks(rows: Iterable[_Row]) -> dict[str, Check]:
    return {
        id: Check(id, article, comparison, limit)
        for id, article, comparison, limit in rows
        if limit is not None
    }
