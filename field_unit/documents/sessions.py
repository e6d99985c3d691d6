"""A static session."""

from datetime import datetime

from typing_extensions import TypedDict

from drivers.epoch import System
from drivers.message import Message
from field_unit.documents.checks import (
    CheckDocument,
    CitationDocument,
    check_document,
    citation_document,
)
from field_unit.documents.points import is_compliant
from field_unit.geodesy.antenna import Slant
from field_unit.geodesy.gnss_time import GpsTime
from field_unit.job.sessions import Sessions, SessionState
from field_unit.rinex.version import Version
from field_unit.survey.point import Origin, Verdict
from field_unit.survey.static.form import Form
from field_unit.survey.static.imported import RinexSource
from field_unit.survey.static.session import Assessment, Ending, Session
from field_unit.survey.static.timing import Split, Timing

_ENDINGS = {
    Ending.STOPPED: Message("It was stopped by hand."),
    Ending.SHUT_DOWN: Message("The unit was shut down."),
    Ending.REACHED: Message("Its qualifying time was reached."),
    Ending.TIME_UP: Message("Its time was up."),
    Ending.CAPTURE_ENDED: Message("The capture ended."),
    Ending.CUT_OFF: Message("It was cut off, and not resumed."),
    Ending.MOVED: Message("It was cut off, and the antenna then stood elsewhere."),
    Ending.MISSED: Message("The unit was not logging at its time."),
    Ending.IMPORTED: Message("It was imported from RINEX."),
}

# `from` is a keyword, which the class syntax cannot spell.
_From = TypedDict("_From", {"from": datetime})


class GapDocument(_From):
    """Seconds without data, after the epoch at `from`."""

    seconds: float


class SlantDocument(TypedDict):
    """Where on the antenna a slant height was taped to."""

    radius: float
    above_reference_point: float


def _slant_document(slant: Slant) -> SlantDocument:
    return {"radius": slant.radius, "above_reference_point": slant.above_reference_point}


class FormDocument(TypedDict):
    """What the surveyor wrote down. `before` and `after` are the antenna's height, as taped."""

    point: str
    rule: str | None
    interval: int
    baseline: float | None
    on_pillar: bool
    is_known: bool
    before: tuple[float, ...]
    after: tuple[float, ...]
    slant: SlantDocument | None
    antenna: str
    antenna_serial: str
    receiver_serial: str
    observer: str
    agency: str
    notes: str
    rinex_version: Version


def _form_document(form: Form) -> FormDocument:
    return {
        "point": form.point,
        "rule": form.rule,
        "interval": form.interval,
        "baseline": form.baseline,
        "on_pillar": form.on_pillar,
        "is_known": form.is_known,
        "before": form.before,
        "after": form.after,
        "slant": _slant_document(form.slant) if form.slant else None,
        "antenna": form.antenna,
        "antenna_serial": form.antenna_serial,
        "receiver_serial": form.receiver_serial,
        "observer": form.observer,
        "agency": form.agency,
        "notes": form.notes,
        "rinex_version": form.rinex_version,
    }


class TimingDocument(TypedDict):
    """When a session is to begin and end."""

    start: datetime | None
    minutes: float | None
    auto_stop: bool
    split: Split | None
    every_day: bool


def _timing_document(timing: Timing) -> TimingDocument:
    return {
        "start": timing.start,
        "minutes": timing.minutes,
        "auto_stop": timing.auto_stop,
        "split": timing.split,
        "every_day": timing.every_day,
    }


class EccentricityDocument(TypedDict):
    """From the mark to the antenna's reference point."""

    east: float
    north: float
    up: float


class RinexSourceDocument(TypedDict):
    """The files that a session was imported from, and what their headers say."""

    observations: tuple[str, ...]
    navigation: tuple[str, ...]
    marker: str
    receiver: str | None
    eccentricity: EccentricityDocument | None
    interval: float | None
    lacks_orbits: bool


def _source_document(judged: Assessment, source: RinexSource) -> RinexSourceDocument:
    receiver, offset = judged.session.receiver, source.eccentricity
    return {
        "observations": source.observations,
        "navigation": source.navigation,
        "marker": source.marker,
        "receiver": receiver.receiver_type.strip() if receiver else None,
        "eccentricity": (
            {"east": offset.east, "north": offset.north, "up": offset.up} if offset else None
        ),
        "interval": source.interval,
        "lacks_orbits": judged.lacks_orbits,
    }


class SessionDocument(FormDocument):
    """A session's form, what was logged, its verdict and its files."""

    session: int
    state: SessionState
    antenna_height: float | None  # from the readings; with none, the imported header's
    imported: RinexSourceDocument | None
    timing: TimingDocument
    rule_book: CitationDocument
    start: datetime | None
    end: datetime | None
    ending: Ending | Message | None  # the page is given a sentence
    seconds_to_go: float | None
    satellites: dict[System, int]
    gaps: list[GapDocument]
    missing_seconds: float
    verdict: Verdict
    compliant: bool | None
    origin: Origin
    simulated: bool
    checks: list[CheckDocument]
    office: str | None
    problem: Message | None
    raw: list[str]
    set_aside: list[str]
    files: dict[str, str]
    changes: list[str]


def session_document(
    sessions: Sessions, judged: Assessment, state: SessionState, problem: Message | None
) -> SessionDocument:
    session, logged, verdict = judged.session, judged.logged, judged.verdict

    def path(name: str) -> str:
        return str(sessions.part_path(session, name))

    return {
        "session": session.number,
        "state": state,
        **_form_document(session.form),
        "antenna_height": session.antenna_height,
        "imported": _source_document(judged, session.imported) if session.imported else None,
        "timing": _timing_document(session.timing),
        "rule_book": citation_document(session.book),
        "start": None if logged.first is None else _utc(logged.first),
        "end": None if logged.last is None else _utc(logged.last),
        "ending": session.ending,
        "seconds_to_go": judged.seconds_to_go,
        "satellites": logged.satellites,
        "gaps": [
            {"from": _utc(before), "seconds": after - before - 1} for before, after in logged.gaps
        ],
        "missing_seconds": logged.missing_seconds,
        "verdict": verdict,
        "compliant": is_compliant(verdict),
        "origin": judged.origin,
        "simulated": judged.origin is Origin.SIMULATED,
        "checks": list(map(check_document, judged.checks)),
        "office": judged.rule.limits.office if judged.rule else None,
        "problem": problem,
        "raw": list(map(path, session.parts)),
        "set_aside": list(map(path, session.set_aside)),
        "files": {kind: path(name) for kind, name in judged.files.items()},
        "changes": list(map(str, session.changes)),
    }


class StartedSessionDocument(SessionDocument):
    """A session that was just started, planned or imported, and what to know about it."""

    warnings: list[Message]


class BatchDocument(TypedDict):
    """The name by which a later request uses the files that were uploaded."""

    batch: str


def stored_session_document(
    sessions: Sessions, session: Session, among: list[Session] | None = None
) -> SessionDocument:
    """As the job's folder has it. `among` saves reading all sessions again for each."""
    judged = sessions.assess(session, among)
    return session_document(sessions, judged, sessions.state(session), sessions.problem(judged))


def with_ending_in_words(document: SessionDocument) -> SessionDocument:
    """For the page, whose `ending` is a sentence to show. A command's is the enumerated value."""
    ending = document["ending"]
    if not isinstance(ending, Ending):
        return document
    return {**document, "ending": _ENDINGS.get(ending, ending.message)}


def _utc(gps_seconds: float) -> datetime:
    return GpsTime.from_seconds(gps_seconds).utc
