"""Static sessions."""

import asyncio
from dataclasses import replace
from pathlib import Path

from aiohttp import web
from pydantic import Field

from drivers.errors import InputError
from field_unit.controller.handheld.job_store import in_job, on_job_thread
from field_unit.controller.handheld.pole import Text
from field_unit.controller.unit.commands import start_session
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.sessions import session_document
from field_unit.files.toml import Table
from field_unit.geodesy.antenna import Slant
from field_unit.job.sessions import Sessions
from field_unit.operations.static import planning
from field_unit.operations.static.packing import pack_point
from field_unit.survey.static.form import Form, interval_for
from field_unit.survey.static.timing import Timing
from field_unit.web.requests import answer, app_state, body, job_folder
from field_unit.web.routes.files import sent

_LISTED = 100
_ONE = "/api/jobs/{job}/sessions/{number:[0-9]{1,6}}"

routes = web.RouteTableDef()


class _Start(Table):
    form: Form  # its interval is the rule's
    timing: Timing = Field(default_factory=Timing)


class _Edit(Table):
    point: Text | None = None
    before: tuple[float, ...] | None = None
    after: tuple[float, ...] | None = None
    slant: Slant | None = None
    antenna: Text | None = None
    observer: Text | None = None
    notes: Text | None = None


@routes.get("/api/jobs/{job}/sessions")
async def list_sessions(request: web.Request) -> web.StreamResponse:
    sessions = await _sessions(request)
    return answer(
        request,
        await on_job_thread(lambda: _documents(sessions, sessions.numbers()[: -_LISTED - 1 : -1])),
    )


@routes.post("/api/jobs/{job}/sessions")
async def start(request: web.Request) -> web.StreamResponse:
    wanted, sessions, own = (
        await body(request, _Start),
        await _sessions(request),
        app_state(request),
    )
    book, store = own.handheld.book, own.config.static.store
    rule = book.static_rule(wanted.form.rule) if wanted.form.rule else None
    form = replace(wanted.form, interval=interval_for(rule, None))
    order = planning.SessionRequest(form, wanted.timing, book, Path(store) if store else None)
    own.handheld.require_idle()
    epoch, timing = own.unit.receiver.latest, wanted.timing
    if epoch and epoch.time and timing.start and timing.start < epoch.time and not timing.every_day:
        raise InputError("That start is in the past; choose a later one, or leave it empty.")
    session, warnings = await start_session(own.unit, sessions.job.resolve(), order)
    (document,) = await on_job_thread(lambda: _documents(sessions, [session.number]))
    return answer(request, document | {"warnings": warnings})


@routes.get(_ONE)
async def show(request: web.Request) -> web.StreamResponse:
    sessions, number = await _sessions(request), int(request.match_info["number"])
    return answer(request, await on_job_thread(lambda: _documents(sessions, [number])[0]))


@routes.post(_ONE + "/{action:edit|stop}")
async def change(request: web.Request) -> web.StreamResponse:
    """Either also brings an ended session's files up to date."""
    sessions, number = await _sessions(request), int(request.match_info["number"])
    edit = await body(request, _Edit)
    given = {key: value for key, value in edit if value is not None}
    given |= {"slant": edit.slant} if "slant" in edit.model_fields_set else {}
    session = await on_job_thread(
        lambda: sessions.edit(number, lambda form: replace(form, **given))
    )
    if request.match_info["action"] == "stop":
        session = await asyncio.to_thread(planning.stop, sessions, number)
    if session.ending:
        await in_worker_process(pack_point, sessions.job, number)
    return await show(request)


@routes.get(_ONE + "/files/{kind}")
async def download(request: web.Request) -> web.FileResponse:
    sessions, number = await _sessions(request), int(request.match_info["number"])
    judged = await on_job_thread(lambda: sessions.assess(sessions.get(number)))
    if name := judged.files.get(request.match_info["kind"]):
        return sent(sessions.part_path(judged.session, name))
    raise web.HTTPNotFound


async def _sessions(request: web.Request) -> Sessions:
    return await in_job(job_folder(request), lambda job: Sessions(job.folder))


def _documents(sessions: Sessions, numbers: list[int]) -> list[dict[str, object]]:
    judged = [sessions.assess(sessions.get(number)) for number in numbers]
    return [
        session_document(sessions, each, sessions.state(each.session), sessions.problem(each))
        for each in judged
    ]
