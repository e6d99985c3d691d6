"""The quality report of an observation file, with its plots, as one page of HTML."""

from collections.abc import Sequence

from drivers.epoch import GLOBAL_SYSTEMS
from field_unit.reports.pages import render
from field_unit.reports.plots import SKY_RADIUS, WIDTH, Plots
from field_unit.rinex.quality.findings import Findings
from field_unit.rules.book import Citation, StaticRule, book_words
from field_unit.rules.checks import Check, all_passed, verdict_text


def quality_report(
    name: str,
    findings: Findings,
    rule: StaticRule | None,
    book: Citation,
    checks: Sequence[Check],
    language: str,
) -> bytes:
    return render(
        "quality.html",
        language,
        name=name,
        found=findings,
        rule=rule,
        book=book,
        book_words=book_words,
        checks=checks,
        verdict=verdict_text(checks),
        is_compliant=all_passed(checks),
        plots=Plots(findings),
        counted=[system for system in findings.systems if system in GLOBAL_SYSTEMS],
        radius=SKY_RADIUS,
        width=WIDTH,
    )
