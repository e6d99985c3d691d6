"""Sessions as JSON. Scripts rely on these keys: add to them, never rename them."""

from dataclasses import asdict
from datetime import datetime

from field_unit.documents.checks import Document, check_document
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.sessions import Sessions, SessionState
from field_unit.survey.point import Origin, Verdict
from field_unit.survey.static.session import Assessment


def session_document(
    sessions: Sessions, judged: Assessment, state: SessionState, problem: str | None
) -> Document:
    session, logged, verdict = judged.session, judged.logged, judged.verdict

    def path(name: str) -> str:
        return str(sessions.part_path(session, name))

    return {
        "session": session.number,
        "state": state,
        **asdict(session.form),
        "antenna_height": session.form.vertical_height,
        "timing": asdict(session.timing),
        "rule_book": asdict(session.book),
        "start": _utc(logged.first),
        "end": _utc(logged.last),
        "ending": session.ending,
        "seconds_to_go": judged.seconds_to_go,
        "satellites": logged.satellites,
        "gaps": [
            {"from": _utc(before), "seconds": after - before - 1} for before, after in logged.gaps
        ],
        "missing_seconds": logged.missing_seconds,
        "verdict": verdict,
        "compliant": None if verdict is Verdict.UNCHECKED else verdict is Verdict.COMPLIANT,
        "origin": judged.origin,
        "simulated": judged.origin is Origin.SIMULATED,
        "checks": list(map(check_document, judged.checks)),
        "office": judged.rule and judged.rule.limits.office,
        "problem": problem,
        "raw": list(map(path, session.parts)),
        "set_aside": list(map(path, session.set_aside)),
        "files": {kind: path(name) for kind, name in judged.files.items()},
        "changes": session.changes,
    }


def _utc(seconds: float | None) -> datetime | None:
    return None if seconds is None else GpsTime.from_seconds(seconds).utc
