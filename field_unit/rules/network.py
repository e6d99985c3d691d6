"""A static rule's limits on how one point is tied into the network."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from field_unit.rules.book import StaticRule
from field_unit.rules.checks import Check, Comparison, worst_of_each
from field_unit.rules.static import Circumstances, seconds_needed

_LEAST, _MOST = Comparison.AT_LEAST, Comparison.AT_MOST
_FAULTS = (
    "failed_tests", "float_baselines", "uncalibrated_baselines", "unsound_set_ups",
    "unmodelled_baselines",
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Tie:
    """A baseline to the point that is being judged."""

    length: float
    common_seconds: float
    interval: float
    has_two_bands: bool
    largest_sigma: float  # of its three components
    orbit_error: float | None
    given: Circumstances  # of the point's own session


@dataclass(frozen=True, slots=True)
class NetworkStanding:
    """What the adjusted network shows of one point, for the rule's limits."""

    ties: tuple[Tie, ...]
    independent_baselines: int
    references: int
    national_references: int
    tusaga_stations: int
    references_without_velocity: int
    shared_points: int | None  # None in a network of one session
    sigmas: tuple[float, float, float]  # east, north, up
    float_baselines: int
    uncalibrated_baselines: int
    unsound_set_ups: int
    failed_tests: int
    # Earlier versions kept neither.
    lowest_mask: float | None = None
    unmodelled_baselines: int | None = None  # solved with no model of the troposphere


def tie_checks(rule: StaticRule, tie: Tie) -> Iterator[Check]:
    """The field's limits again, on the solved baseline instead of the expected one."""
    limits, network, article = rule.limits, rule.limits.network, rule.limits.article
    if limits.max_baseline:
        yield Check("baseline_length", article, _MOST, limits.max_baseline).against(tie.length)
    given = replace(tie.given, baseline=tie.length)
    needed = seconds_needed(rule, given, is_dual=tie.has_two_bands)
    if needed:
        yield Check("common_time", article, _LEAST, needed).against(tie.common_seconds)
    else:
        yield Check("frequencies", article, _LEAST, 2).against(1)
    yield Check("common_interval", None, _MOST, rule.house.max_common_interval).against(
        tie.interval
    )
    if network and (sigma := network.max_baseline_sigma):
        cited = network.articles.baseline_sigma or article
        yield Check("baseline_sigma", cited, _MOST, sigma.at(tie.length)).against(tie.largest_sigma)
    if network and (most := network.max_orbit_error):
        # An SP3 file states powers of two, so 32 mm is its way of saying 3 cm.
        stated = most if tie.orbit_error and round(tie.orbit_error, 2) == most else tie.orbit_error
        yield Check("orbit_error", article, _MOST, most).against(stated)


def judge_network(rule: StaticRule | None, standing: NetworkStanding) -> list[Check]:
    counts = ((id, getattr(standing, id)) for id in _FAULTS)
    checks = [Check(id, None, _MOST, 0).against(count) for id, count in counts if count is not None]
    if rule is None:
        return checks
    if standing.lowest_mask is not None:
        mask = Check("processing_mask", rule.limits.article, _LEAST, rule.limits.min_elevation)
        checks.append(mask.against(standing.lowest_mask))
    checks += worst_of_each(
        check for tie in standing.ties for check in tie_checks(rule, tie)
    ).values()
    limits = rule.limits.network
    if limits is None:
        return [*checks, Check("network_limits", None, _LEAST, 1)]
    rows = (
        ("independent_baselines", _LEAST, limits.min_baselines, standing.independent_baselines),
        ("references", _LEAST, limits.min_references, standing.references),
        (
            "national_references",
            _LEAST,
            limits.min_national_references,
            standing.national_references,
        ),
        ("tusaga_stations", _LEAST, limits.min_tusaga_stations, standing.tusaga_stations),
        ("shared_points", _LEAST, limits.min_shared_points, standing.shared_points),
    )
    checks += [
        Check(id, rule.limits.article, how, limit).against(measured)
        for id, how, limit, measured in rows
        if limit is not None and measured is not None
    ]
    if limits.needs_velocities:
        cited = limits.articles.velocities or rule.limits.article
        lacking = Check("references_without_velocity", cited, _MOST, 0)
        checks.append(lacking.against(standing.references_without_velocity))
    return checks
