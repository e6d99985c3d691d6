"""A static rule's verdict on anyone's observation file."""

from drivers.epoch import GLOBAL_SYSTEMS
from field_unit.rinex.quality.findings import Findings
from field_unit.rules.book import StaticRule
from field_unit.rules.checks import Check
from field_unit.rules.coverage import Coverage, CoverageClock
from field_unit.rules.static import Circumstances, judge_static, movement_check
from field_unit.survey.static.imported import header_height_check
from field_unit.survey.static.logged import MAX_LISTED_GAPS, Logged


def judge_file(
    findings: Findings, rule: StaticRule, given: Circumstances, height: float | None
) -> tuple[Check, ...]:
    """`height` is the vertical one that the readings give."""
    written = next(iter(findings.header.numbers("ANTENNA: DELTA H/E/N")), None)
    return (
        *judge_static(rule, _coverage(findings, rule), given),
        *movement_check(rule, findings.movement),
        *header_height_check(rule.house, written, height),
    )


def as_logged(findings: Findings, rule: StaticRule | None) -> Logged:
    """The summary that a session keeps, from which it gets the same checks as the file does."""
    gaps = [(round(before, 3), round(after, 3)) for before, after in findings.gaps]
    return Logged(
        round(float(findings.times[0]), 3),
        round(float(findings.times[-1]), 3),
        tuple(gaps[:MAX_LISTED_GAPS]),
        round(sum(max(0.0, after - before - 1) for before, after in gaps), 3),
        _coverage(findings, rule) if rule else None,
        {
            system: int(each.above_mask[-1])
            for system, each in findings.systems.items()
            if each.above_mask is not None and system in GLOBAL_SYSTEMS
        },
        findings.position,
        findings.movement,
        findings.header.is_simulated,
    )


def _coverage(findings: Findings, rule: StaticRule) -> Coverage:
    clock = CoverageClock(rule.limits, findings.interval)
    for at, time in enumerate(findings.times.tolist()):
        clock.add(time, {key: each.counts[at].tolist() for key, each in findings.systems.items()})
    return clock.coverage
