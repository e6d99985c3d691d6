"""The compliance report: every point with every check, as one printable page of HTML."""

from collections import Counter
from contextlib import suppress
from functools import cache

from drivers.errors import FieldUnitError
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.audit import Audit, audit
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress, ProgressCounter
from field_unit.job.tools import known_point_findings
from field_unit.reports.pages import render
from field_unit.rules.book import book_words
from field_unit.survey.point import Origin, Standing
from field_unit.survey.revision import REVISION


def compliance_report(
    job: Job, language: str = "en", on_progress: OnProgress = lambda _: None
) -> bytes:
    """It audits the job, so that a report never vouches for what the evidence does not.

    Nearly every audit finds nothing, so the page is laid out for that while the audit runs. It is
    laid out again if the audit does find something.
    """
    clean: list[bytes] = []

    def lay_out_as_clean() -> None:
        with suppress(FieldUnitError, ValueError):  # which the audit will tell of
            clean.append(_page(job, language, Audit(), lambda share: on_progress(share / 2)))

    with job.reading():
        audited = audit(job, lambda share: on_progress((1 + share) / 2), lay_out_as_clean)
        if clean and audited.found_nothing:
            return clean[0]
        return _page(job, language, audited, lambda _: None)


def _page(job: Job, language: str, audited: Audit, on_progress: OnProgress) -> bytes:
    points = {id: p for id, p in job.all_points().items() if p.standing is Standing.ACTIVE}
    history = job.ledger.entries_by_subject()
    measured = [(point, history[id]) for id, point in points.items() if point.occupations]
    setups = [record.setup for point, _ in measured for record in point.occupations]
    origins = Counter(point.origin for point in points.values())
    revised = {change.before.name: change for change in audited.revised if change.findings}
    standings = {p.name: (p.verdict, p.doubts, p.name in revised) for p in points.values()}
    return render(
        "compliance.html",
        language,
        job=job,
        crs=job.crs,
        points=points.values(),
        measured=ProgressCounter(len(measured), 0, on_progress).points(measured),
        books={setup.book: job.book(setup).content for setup in setups},
        verdicts=Counter(verdict for verdict, _, _ in standings.values()),
        standings=standings,
        once_for_each=cache,
        simulated=origins[Origin.SIMULATED],
        replayed=origins[Origin.REPLAYED],
        audit=audited,
        revised=revised,
        revision=REVISION,
        known_points=known_point_findings(job) if audited.passed else [],
        calibration=job.settings.calibration,
        gps_time=GpsTime.from_utc,
        book_words=book_words,
    )
