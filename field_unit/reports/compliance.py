"""The compliance report: every point with every check, as one printable page of HTML."""

from collections import Counter
from functools import cache

from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.audit import audit
from field_unit.job.job import Job
from field_unit.job.progress import OnProgress
from field_unit.job.tools import known_point_findings
from field_unit.reports.pages import render
from field_unit.rules.book import book_words
from field_unit.survey.point import Origin, Standing
from field_unit.survey.revision import REVISION


def compliance_report(
    job: Job, language: str = "en", on_progress: OnProgress = lambda _: None
) -> bytes:
    """Audits the job first, so that a report never vouches for what the evidence does not."""
    with job.reading():
        audited, stored = audit(job, on_progress), job.all_points()
        points = {id: point for id, point in stored.items() if point.standing is Standing.ACTIVE}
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
            measured=measured,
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
