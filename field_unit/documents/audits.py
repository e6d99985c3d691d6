"""An audit's findings, and what judging a job again changes."""

from typing_extensions import TypedDict

from drivers.message import Message
from field_unit.documents.checks import (
    CheckDocument,
    CitationDocument,
    check_document,
    citation_document,
)
from field_unit.documents.points import PointDocument, point_document
from field_unit.job.audit import Audit
from field_unit.job.rejudging.changes import PointChange, SessionChange
from field_unit.job.rejudging.whole_job import Rejudgement
from field_unit.survey.point import Verdict
from field_unit.survey.revision import REVISION
from field_unit.survey.static.session import Assessment

_LISTED = 100


class ShiftDocument(TypedDict):
    """How far a point moves, on the job's grid."""

    easting: float
    northing: float
    height: float | None


class RevisedPointDocument(TypedDict):
    """A point that this revision places or judges differently."""

    name: str
    judged_by: list[str]
    shift: ShiftDocument
    verdict_before: Verdict
    verdict_after: Verdict
    differences: list[Message]


class RevisedSessionDocument(TypedDict):
    """A static session that this revision counts or judges differently."""

    session: int
    differences: list[Message]


class AuditDocument(TypedDict):
    """Whether a job is unaltered, and what later revisions of the code make differently."""

    ok: bool
    problems: list[Message]
    fingerprint: str | None
    revision: str
    revised: list[RevisedPointDocument]
    revised_sessions: list[RevisedSessionDocument]


def audit_document(audit: Audit) -> AuditDocument:
    return {
        "ok": audit.passed,
        "problems": audit.problems,
        "fingerprint": audit.fingerprint,
        "revision": REVISION,
        "revised": list(map(_revised_point_document, audit.revised)),
        "revised_sessions": [
            {"session": number, "differences": differences}
            for number, differences in audit.revised_sessions.items()
        ],
    }


class RejudgedPointDocument(TypedDict):
    """A point before and after it is judged again."""

    name: str
    before: PointDocument
    after: PointDocument
    shift: ShiftDocument
    differences: list[Message]


class SessionVerdictDocument(TypedDict):
    """A static session's verdict under one rule book."""

    verdict: Verdict
    rule_book: CitationDocument
    checks: list[CheckDocument]


class RejudgedSessionDocument(TypedDict):
    """A static session before and after it is judged again."""

    session: int
    point: str
    before: SessionVerdictDocument
    after: SessionVerdictDocument
    differences: list[Message]


class RejudgementDocument(TypedDict):
    """Every point and session that judging the job again changes, or would change."""

    applied: bool
    revision: str
    rule_book: CitationDocument | None
    points: list[RejudgedPointDocument]
    sessions: list[RejudgedSessionDocument]
    warnings: list[Message]


def rejudgement_document(
    found: Rejudgement, warnings: list[Message], *, applied: bool
) -> RejudgementDocument:
    return {
        "applied": applied,
        "revision": REVISION,
        "rule_book": citation_document(found.book.citation) if found.book else None,
        "points": list(map(_rejudged_point_document, found.points)),
        "sessions": list(map(_rejudged_session_document, found.sessions)),
        "warnings": warnings,
    }


class ChangeDocument(TypedDict):
    """A point or a session that moves, or of which a check or the verdict comes out otherwise."""

    title: Message
    differences: list[Message]


class RejudgementSummaryDocument(TypedDict):
    """What judging the job again changes, short enough for a phone."""

    applied: bool
    has_changes: bool
    points: int
    sessions: int
    moved: int
    new_verdicts: int
    changes: list[ChangeDocument]
    unlisted: int
    warnings: list[Message]


def rejudgement_summary_document(
    found: Rejudgement, warnings: list[Message], *, applied: bool
) -> RejudgementSummaryDocument:
    findings = found.findings
    return {
        "applied": applied,
        "has_changes": not found.is_empty,
        "points": len(found.points),
        "sessions": len(found.sessions),
        "moved": found.moved,
        "new_verdicts": found.new_verdicts,
        "changes": [{"title": title, "differences": each} for title, each in findings[:_LISTED]],
        "unlisted": len(findings[_LISTED:]),
        "warnings": warnings,
    }


def _shift_document(change: PointChange) -> ShiftDocument:
    shift = change.shift
    return {"easting": shift.easting, "northing": shift.northing, "height": shift.height}


def _revised_point_document(change: PointChange) -> RevisedPointDocument:
    return {
        "name": change.before.name,
        "judged_by": change.revisions,
        "shift": _shift_document(change),
        "verdict_before": change.before.verdict,
        "verdict_after": change.after.verdict,
        "differences": change.differences,
    }


def _rejudged_point_document(change: PointChange) -> RejudgedPointDocument:
    return {
        "name": change.before.name,
        "before": point_document(change.before),
        "after": point_document(change.after),
        "shift": _shift_document(change),
        "differences": change.differences,
    }


def _rejudged_session_document(change: SessionChange) -> RejudgedSessionDocument:
    return {
        "session": change.before.session.number,
        "point": change.before.session.form.point,
        "before": _verdict_document(change.before),
        "after": _verdict_document(change.after),
        "differences": change.differences,
    }


def _verdict_document(judged: Assessment) -> SessionVerdictDocument:
    return {
        "verdict": judged.verdict,
        "rule_book": citation_document(judged.session.book),
        "checks": list(map(check_document, judged.checks)),
    }
