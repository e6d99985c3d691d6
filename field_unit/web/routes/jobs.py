"""Creating and opening jobs, and their settings and history."""

from collections.abc import Callable
from contextlib import suppress

from drivers.errors import FieldUnitError
from field_unit.controller.handheld.job_store import in_job, on_job_thread
from field_unit.controller.handheld.keys import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.basics import Done
from field_unit.documents.handheld_status import PageStatus
from field_unit.documents.history import HistoryDocument, StepDocument, entry_document
from field_unit.files.text import MEGABYTE
from field_unit.files.toml import Table
from field_unit.job import undo as undoing
from field_unit.job.history import Entry
from field_unit.job.job import Job
from field_unit.operations.history import repack, sessions_changed_by, step_warnings
from field_unit.operations.jobs import change_job, inherit
from field_unit.web.requests import Call, Upload
from field_unit.web.routes.files import FileName
from field_unit.web.routes.live import status
from field_unit.web.routing import Routes

MAX_GEOID_BYTES = 100 * MEGABYTE
_LISTED_ENTRIES = 50

routes = Routes()


class NewJob(Table):
    """A job's name, and its coordinate system: a zone such as TM33, or an EPSG code."""

    name: Text
    crs: Text


class HistoryStep(Table):
    """`entry` is the latest that the sender knows of. If there is a later one, nothing is done."""

    entry: int


@routes.get("/api/jobs", "List the jobs' names")
async def list_jobs(call: Call) -> list[str]:
    return await on_job_thread(call.handheld.job_store.names)


@routes.post("/api/jobs", "Create a job, and open it")
async def create(call: Call, body: NewJob) -> PageStatus:
    name = await on_job_thread(lambda: call.handheld.job_store.create(body.name, body.crs))
    if before := call.unit.assignment.job:
        with suppress(FieldUnitError):  # a job that is damaged must not hold up the next
            await in_job(call.handheld.job_store.folder(name), lambda job: inherit(job, before))
    return await open_job(call, name)


@routes.post("/api/jobs/{job}/open", "Make a job the unit's")
async def open_job(call: Call, job: str) -> PageStatus:
    await call.handheld.open(job)
    return await status(call)


@routes.put("/api/jobs/{job}/geoid", "Give the job a geoid grid")
async def set_geoid(call: Call, query: FileName, upload: Upload) -> PageStatus:
    folder = call.job_folder
    async with upload.saved(query.name, MAX_GEOID_BYTES) as grid:
        await in_job(folder, lambda job: change_job(job, geoid=grid))
    return await status(call)


@routes.get("/api/jobs/{job}/history", "Give the latest entries of the job's history")
async def history(call: Call) -> HistoryDocument:
    def read(job: Job) -> HistoryDocument:
        done, undone = undoing.stacks(job)
        return {
            "entries": list(map(entry_document, reversed(job.history()[-_LISTED_ENTRIES:]))),
            "undo": entry_document(done[-1]) if done else None,
            "redo": entry_document(undone[-1]) if undone else None,
        }

    return await call.in_job(read)


@routes.post("/api/jobs/{job}/undo", "Take back the last change")
async def undo(call: Call, body: HistoryStep) -> StepDocument | Done:
    taken = await _step(call, body, undoing.undo)
    if taken:
        await call.handheld.go_back(call.job_folder, taken["number"])
    return taken or Done()


@routes.post("/api/jobs/{job}/redo", "Make again the change that was last taken back")
async def redo(call: Call, body: HistoryStep) -> StepDocument | Done:
    taken = await _step(call, body, undoing.redo)
    await call.handheld.skip_taken_name()
    return taken or Done()


async def _step(call: Call, seen: HistoryStep, step: Callable[[Job], Entry]) -> StepDocument | None:
    def once(job: Job) -> Entry | None:
        with job.writing():
            return step(job) if job.ledger.length == seen.entry else None

    entry = await call.in_job(once)
    if entry is None:
        return None
    sessions = await call.in_job(lambda job: sessions_changed_by(job, entry))
    warnings = await in_worker_process(repack, call.job_folder, sessions) if sessions else []
    taken: StepDocument = {**entry_document(entry), "warnings": [*step_warnings(entry), *warnings]}
    return taken
