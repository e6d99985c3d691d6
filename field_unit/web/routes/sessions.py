"""Static sessions."""

import asyncio
from datetime import datetime
from pathlib import Path

from pydantic import Field

from field_unit.controller.handheld.job_store import on_job_thread
from field_unit.controller.handheld.keys import Text
from field_unit.controller.unit.commands import start_session
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.sessions import (
    SessionDocument,
    StartedSessionDocument,
    stored_session_document,
    with_ending_in_words,
)
from field_unit.files.toml import Table
from field_unit.geodesy.antenna import Slant
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.operations.static import planning
from field_unit.operations.static.packing import pack_point
from field_unit.rinex.version import Version
from field_unit.survey.static.form import Form
from field_unit.survey.static.session import Session
from field_unit.survey.static.timing import Split, Timing
from field_unit.web.downloads import Download, file_reply
from field_unit.web.requests import Call
from field_unit.web.routing import Routes

_LISTED_SESSIONS = 100
_SESSION = "/api/jobs/{job}/sessions/{number:[0-9]{1,6}}"

routes = Routes()


class SlantEdge(Table):
    """Where on the antenna a slant height was taped to."""

    radius: float
    above_reference_point: float = 0.0

    def to_slant(self) -> Slant:
        return Slant(self.radius, self.above_reference_point)


class SessionForm(Table):
    """`before` and `after` are the antenna's height, as taped. The rule overrides `interval`."""

    point: str
    rule: str | None = None
    interval: int = 15
    baseline: float | None = None
    on_pillar: bool = False
    is_known: bool = False
    before: tuple[float, ...] = ()
    after: tuple[float, ...] = ()
    slant: SlantEdge | None = None
    antenna: str = ""
    antenna_serial: str = ""
    receiver_serial: str = ""
    observer: str = ""
    agency: str = ""
    notes: str = ""
    rinex_version: Version = Version.V3

    def to_form(self) -> Form:
        return Form(
            point=self.point,
            rule=self.rule or None,
            interval=self.interval,
            baseline=self.baseline,
            on_pillar=self.on_pillar,
            is_known=self.is_known,
            before=self.before,
            after=self.after,
            slant=self.slant.to_slant() if self.slant else None,
            antenna=self.antenna,
            antenna_serial=self.antenna_serial,
            receiver_serial=self.receiver_serial,
            observer=self.observer,
            agency=self.agency,
            notes=self.notes,
            rinex_version=self.rinex_version,
        )


class SessionTiming(Table):
    """With no start it begins at once. `auto_stop` ends it when the rule's time is reached."""

    start: datetime | None = None
    minutes: float | None = None
    auto_stop: bool = False
    split: Split | None = None
    every_day: bool = False

    def to_timing(self) -> Timing:
        return Timing(self.start, self.minutes, self.auto_stop, self.split, self.every_day)


class SessionStart(Table):
    """A session to start or to plan."""

    form: SessionForm
    timing: SessionTiming = Field(default_factory=SessionTiming)


class SessionEdit(Table):
    """Corrections to a session's form. A `slant` of null says that the heights are vertical."""

    point: Text | None = None
    before: tuple[float, ...] | None = None
    after: tuple[float, ...] | None = None
    slant: SlantEdge | None = None
    antenna: Text | None = None
    observer: Text | None = None
    notes: Text | None = None

    def to_edit(self) -> planning.FormEdit:
        return planning.FormEdit(
            point=self.point,
            before=self.before,
            after=self.after,
            slant=self.slant.to_slant() if self.slant else None,
            is_vertical="slant" in self.model_fields_set and self.slant is None,
            antenna=self.antenna,
            observer=self.observer,
            notes=self.notes,
        )


@routes.get("/api/jobs/{job}/sessions", "List the latest sessions, the newest first")
async def list_sessions(call: Call) -> list[SessionDocument]:
    def read(job: Job) -> list[SessionDocument]:
        sessions = job.sessions
        latest = reversed(sessions.numbers()[-_LISTED_SESSIONS:])
        return [_document(sessions, number) for number in latest]

    return await call.in_job(read)


@routes.post("/api/jobs/{job}/sessions", "Start a session, or plan one")
async def start(call: Call, body: SessionStart) -> StartedSessionDocument:
    book, store = call.handheld.book, call.state.config.static.store
    form, timing = planning.with_interval(body.form.to_form(), book), body.timing.to_timing()
    request = planning.SessionRequest(form, timing, book, Path(store) if store else None)
    sessions = await _sessions(call)
    call.handheld.require_idle()
    session, warnings = await start_session(call.unit, sessions.job.resolve(), request)
    return {**await show(call, session.number), "warnings": warnings}


@routes.get(_SESSION, "Give a session's progress or its verdict")
async def show(call: Call, number: int) -> SessionDocument:
    sessions = await _sessions(call)
    return await on_job_thread(lambda: _document(sessions, number))


@routes.post(_SESSION + "/edit", "Correct a session's form, and write an ended one's files again")
async def edit(call: Call, number: int, body: SessionEdit) -> SessionDocument:
    sessions, change = await _sessions(call), body.to_edit()
    return await _packed(call, await on_job_thread(lambda: planning.edit(sessions, number, change)))


@routes.post(_SESSION + "/stop", "End a session and write its files, or call off a planned one")
async def stop(call: Call, number: int, body: SessionEdit) -> SessionDocument:
    # Stopping waits for the logger, which must not hold up the job's thread.
    session = await asyncio.to_thread(planning.stop, await _sessions(call), number, body.to_edit())
    return await _packed(call, session)


@routes.get(_SESSION + "/files/{kind}", "Download one of the kinds in a session's `files`")
async def download(call: Call, number: int, kind: str) -> Download:
    sessions = await _sessions(call)
    judged = await on_job_thread(lambda: sessions.assess(sessions.get(number)))
    name = judged.files.get(kind)
    return file_reply(sessions.part_path(judged.session, name) if name else None)


async def _sessions(call: Call) -> Sessions:
    return await call.in_job(lambda job: Sessions(job.folder))


def _document(sessions: Sessions, number: int) -> SessionDocument:
    return with_ending_in_words(stored_session_document(sessions, sessions.get(number)))


async def _packed(call: Call, session: Session) -> SessionDocument:
    if session.ending:
        await in_worker_process(pack_point, call.job_folder, session.number)
    return await show(call, session.number)
