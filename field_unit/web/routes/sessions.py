"""Static sessions."""

import asyncio
from pathlib import Path

from drivers.errors import FieldUnitError
from drivers.message import Message
from field_unit.controller.handheld.job_store import on_job_thread
from field_unit.controller.unit.commands import start_session
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.sessions import (
    BatchDocument,
    SessionDocument,
    StartedSessionDocument,
    stored_session_document,
    with_ending_in_words,
)
from field_unit.job.job import Job
from field_unit.job.sessions import Sessions
from field_unit.operations.history import repack
from field_unit.operations.static import planning
from field_unit.operations.static.packing import pack_point
from field_unit.operations.static.space import (
    MAX_IMPORTED_BYTES,
    require_room_for,
    require_within_import_limits,
)
from field_unit.rules.book import RuleBook
from field_unit.survey.static.form import Form
from field_unit.survey.static.session import Session
from field_unit.web.batches import Batches, add_to, discard, files_of
from field_unit.web.downloads import Download, file_reply
from field_unit.web.requests import Call, Upload
from field_unit.web.routing import Routes
from field_unit.web.session_forms import (
    BatchFile,
    SessionAmendment,
    SessionEdit,
    SessionImport,
    SessionStart,
)

_LISTED_SESSIONS = 100
_SESSION = "/api/jobs/{job}/sessions/{number:[0-9]{1,6}}"

routes = Routes()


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


@routes.put("/api/jobs/{job}/sessions/files", "Upload one of a session's RINEX files, to a batch")
async def add_file(call: Call, query: BatchFile, upload: Upload) -> BatchDocument:
    job, batches = (await _sessions(call)).job, _batches(call)
    batch = await asyncio.to_thread(batches.find, query.batch) if query.batch else None

    def require_room(size: int) -> None:
        sizes = [size, *(path.stat().st_size for path in (batch.iterdir() if batch else ()))]
        require_within_import_limits(sizes)
        require_room_for(job, sum(sizes))

    def keep(file: Path) -> Path:
        require_room(file.stat().st_size)  # a request need not announce it
        add_to(folder := batch or batches.new(), file)
        return folder

    try:
        await asyncio.to_thread(require_room, upload.announced_bytes)
        async with upload.saved(query.name, MAX_IMPORTED_BYTES) as file:
            return {"batch": (await asyncio.to_thread(keep, file)).name}
    except FieldUnitError:
        if batch:
            await asyncio.to_thread(discard, batch)
        raise


@routes.post("/api/jobs/{job}/sessions/import", "Make a session of a batch of RINEX files")
async def import_(call: Call, body: SessionImport) -> StartedSessionDocument:
    job, book = (await _sessions(call)).job.resolve(), call.handheld.book
    async with _batches(call).used(body.batch) as batch:
        number, warnings = await in_worker_process(
            _import, job, batch, body.form.to_form(), book, body.again
        )
    warnings += await in_worker_process(repack, job, [number])
    return {**await show(call, number), "warnings": warnings}


@routes.get(_SESSION, "Give a session's progress or its verdict")
async def show(call: Call, number: int) -> SessionDocument:
    sessions = await _sessions(call)
    return await on_job_thread(lambda: _document(sessions, number))


@routes.post(_SESSION + "/edit", "Correct a session's form, and write an ended one's files again")
async def edit(call: Call, number: int, body: SessionEdit) -> SessionDocument:
    sessions, change = await _sessions(call), body.to_edit()
    return await _packed(call, await on_job_thread(lambda: planning.edit(sessions, number, change)))


@routes.post(_SESSION + "/amend", "Give an imported session orbits or a rule, and judge it again")
async def amend(call: Call, number: int, body: SessionAmendment) -> StartedSessionDocument:
    job = (await _sessions(call)).job.resolve()
    async with _batches(call).used(body.batch) as batch:
        warnings = await in_worker_process(_amend, job, number, batch, body)
    warnings += await in_worker_process(repack, job, [number])
    return {**await show(call, number), "warnings": warnings}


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


def _batches(call: Call) -> Batches:
    return Batches(call.handheld.job_store.root)


def _document(sessions: Sessions, number: int) -> SessionDocument:
    return with_ending_in_words(stored_session_document(sessions, sessions.get(number)))


async def _packed(call: Call, session: Session) -> SessionDocument:
    if session.ending:
        await in_worker_process(pack_point, call.job_folder, session.number)
    return await show(call, session.number)


def _import(
    job: Path, batch: Path, form: Form, book: RuleBook, again: bool
) -> tuple[int, list[Message]]:
    from field_unit.operations.static.importing import import_rinex  # numpy stays out of the unit

    with files_of(batch) as files:
        session, warnings = import_rinex(Sessions(job), files, form, book, again=again)
    return session.number, warnings


def _amend(job: Path, number: int, batch: Path, body: SessionAmendment) -> list[Message]:
    from field_unit.operations.static import amending

    with files_of(batch) as files:
        return amending.amend(Sessions(job), number, body.to_edit(), body.rule, files)
