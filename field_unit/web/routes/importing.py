"""Files in. They are read in a process of their own."""

from pathlib import Path

from field_unit.controller.handheld.keys import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.imports import ImportDocument
from field_unit.documents.points import point_document
from field_unit.exchange.contents import MAX_FILE_BYTES, ReadOptions
from field_unit.exchange.heights import Surface
from field_unit.files.toml import Table
from field_unit.job.job import Job
from field_unit.operations.importing import import_file
from field_unit.web.requests import Call, Upload
from field_unit.web.routing import Routes

_PREVIEWED_POINTS = 8

routes = Routes()


class ImportOptions(Table):
    """`z` says what the file's Z holds, and `swap` that X comes before Y."""

    name: Text
    z: Surface | None = None
    swap: bool = False
    local: bool = False
    skip_existing: bool = False
    apply: bool = False


@routes.post("/api/jobs/{job}/import", "Count what a file would add, or with `apply` import it")
async def import_points(call: Call, query: ImportOptions, upload: Upload) -> ImportDocument:
    folder = call.job_folder
    async with upload.saved(query.name, MAX_FILE_BYTES) as file:
        return await in_worker_process(_import, folder, file, query)


def _import(folder: Path, file: Path, options: ImportOptions) -> ImportDocument:
    reading = ReadOptions(options.z, options.swap, local=options.local)
    with Job.open(folder) as job:
        done = import_file(
            job, file, reading, skip_existing=options.skip_existing, apply=options.apply
        )
    return {
        "added": len(done.points),
        "in_file": done.in_file,
        "first": list(map(point_document, done.points[:_PREVIEWED_POINTS])),
        "warnings": done.warnings,
        "lines": len(done.lines),
        "labels": len(done.labels),
        "known": done.known,
    }
