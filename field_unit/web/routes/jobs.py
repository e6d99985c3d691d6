"""Creating and opening jobs, and their settings and history."""

from dataclasses import replace

from aiohttp import web

from field_unit.controller.handheld.job_store import file_name, in_job, on_job_thread
from field_unit.controller.handheld.pole import Text
from field_unit.files.text import MEGABYTE
from field_unit.files.toml import Table
from field_unit.job import undo as undoing
from field_unit.job.edits import change_settings
from field_unit.job.job import Job
from field_unit.job.settings import keep_geoid
from field_unit.web.requests import answer, app_state, body, from_job, job_folder, query, upload
from field_unit.web.routes.live import status

MAX_GEOID_BYTES = 100 * MEGABYTE
_LISTED_ENTRIES = 50

routes = web.RouteTableDef()


class _New(Table):
    name: Text
    crs: Text


class _File(Table):
    name: Text


class _Step(Table):
    entry: int  # the latest that the page knew of, so that it takes back what it showed


@routes.get("/api/jobs")
async def list_jobs(request: web.Request) -> web.StreamResponse:
    return answer(request, await on_job_thread(app_state(request).handheld.job_store.names))


@routes.post("/api/jobs")
async def create(request: web.Request) -> web.StreamResponse:
    wanted, handheld = await body(request, _New), app_state(request).handheld
    name = file_name(wanted.name)
    await on_job_thread(lambda: Job.create(handheld.job_store.folder(name), wanted.crs))
    await handheld.open(name)
    return await status(request)


@routes.post("/api/jobs/{job}/open")
async def open_job(request: web.Request) -> web.StreamResponse:
    await app_state(request).handheld.open(request.match_info["job"])
    return await status(request)


@routes.put("/api/jobs/{job}/geoid")
async def set_geoid(request: web.Request) -> web.StreamResponse:
    folder = job_folder(request)
    async with upload(request, query(request, _File).name, MAX_GEOID_BYTES) as grid:
        await in_job(
            folder,
            lambda job: change_settings(job, replace(job.settings, geoid=keep_geoid(grid, folder))),
        )
    return await status(request)


@routes.get("/api/jobs/{job}/history")
async def history(request: web.Request) -> web.StreamResponse:
    def read(job: Job) -> object:
        done, undone = undoing.stacks(job)
        return {
            "entries": [entry._asdict() for entry in job.history()[: -_LISTED_ENTRIES - 1 : -1]],
            "undo": done[-1]._asdict() if done else None,
            "redo": undone[-1]._asdict() if undone else None,
        }

    return await from_job(request, read)


@routes.post("/api/jobs/{job}/{step:undo|redo}")
async def step(request: web.Request) -> web.StreamResponse:
    seen, take = await body(request, _Step), getattr(undoing, request.match_info["step"])

    def once(job: Job) -> object:
        with job.writing():
            return take(job)._asdict() if job.ledger.length == seen.entry else None

    return await from_job(request, once)
