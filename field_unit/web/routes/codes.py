"""A job's library of codes."""

from collections.abc import Sequence
from pathlib import Path

from drivers.message import Message
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.codes import LibraryDocument, library_document
from field_unit.documents.transfers import ExportDocument
from field_unit.exchange.code_sheet import MAX_BYTES
from field_unit.job.job import Job
from field_unit.operations.codes import export_codes, import_codes, reset_codes
from field_unit.web.requests import Call, Upload
from field_unit.web.routes.files import FileName, download_document, new_download
from field_unit.web.routing import Routes

routes = Routes()


@routes.get("/api/jobs/{job}/codes", "List the job's codes")
async def list_codes(call: Call) -> LibraryDocument:
    return await call.in_job(_library)


@routes.post("/api/jobs/{job}/codes/export", "Write the job's codes as CSV")
async def export_library(call: Call) -> ExportDocument:
    file = await new_download(call, f"{call.job_folder.name}-codes.csv")
    await call.in_job(lambda job: export_codes(job, file, call.speaker.language))
    return download_document(file, [])


@routes.post("/api/jobs/{job}/codes/import", "Make a CSV file or a workbook the job's codes")
async def import_library(call: Call, query: FileName, upload: Upload) -> LibraryDocument:
    folder = call.job_folder
    async with upload.saved(query.name, MAX_BYTES) as file:
        return await in_worker_process(_import, folder, file)


@routes.post("/api/jobs/{job}/codes/reset", "Give the job the shipped codes again")
async def reset_library(call: Call) -> LibraryDocument:
    return await call.in_job(lambda job: _library(job, reset_codes(job)))


def _import(folder: Path, file: Path) -> LibraryDocument:
    with Job.open(folder) as job:
        return _library(job, import_codes(job, file))


def _library(job: Job, warnings: Sequence[Message] = ()) -> LibraryDocument:
    return library_document(job.codes, is_own=bool(job.settings.codes), warnings=warnings)
