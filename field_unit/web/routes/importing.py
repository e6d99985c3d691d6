"""Files in. They are read in a process of their own."""

from pathlib import Path

from pydantic import Json

from drivers.errors import InputError
from field_unit.controller.handheld.keys import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.imports import (
    ImportDocument,
    PreviewDocument,
    column_documents,
    problem_document,
)
from field_unit.documents.map import sketch_document
from field_unit.documents.points import point_document
from field_unit.exchange.columns import parse_columns
from field_unit.exchange.contents import MAX_FILE_BYTES, ReadOptions
from field_unit.exchange.heights import Surface
from field_unit.exchange.units import Unit
from field_unit.files.toml import Table
from field_unit.job.job import Job
from field_unit.operations.importing import Imported, import_file, preview_file
from field_unit.web.requests import Call, Upload
from field_unit.web.routing import Routes

_PREVIEWED_POINTS = 8

routes = Routes()


class FileOptions(Table):
    """`z` says what the file's Z holds, `swap` that X comes before Y, and `crs` its system.

    `columns` is as `points import --columns` takes it, and `layers` is a JSON list of names.
    """

    name: Text
    z: Surface | None = None
    swap: bool = False
    local: bool = False
    skip_existing: bool = False
    crs: Text | None = None
    unit: Unit | None = None
    encoding: Text | None = None
    columns: str | None = None
    layers: Json[list[str]] | None = None

    def reading(self) -> ReadOptions:
        layers = None if self.layers is None else tuple(self.layers)
        columns = parse_columns(self.columns) if self.columns else None
        return ReadOptions(
            self.z, self.swap, self.encoding, self.local, self.crs, self.unit, layers, columns
        )


class ImportOptions(FileOptions):
    """As for a preview. Only with `apply` is anything stored."""

    apply: bool = False


@routes.post("/api/jobs/{job}/import", "Count what a file would add, or with `apply` import it")
async def import_points(call: Call, query: ImportOptions, upload: Upload) -> ImportDocument:
    folder = call.job_folder
    async with upload.saved(query.name, MAX_FILE_BYTES) as file:
        return await in_worker_process(_import, folder, file, query)


@routes.post(
    "/api/jobs/{job}/import/preview",
    "Show a file on the map, with its layers, its columns and any question that it raises",
    is_large=True,
)
async def preview_import(call: Call, query: FileOptions, upload: Upload) -> PreviewDocument:
    folder = call.job_folder
    async with upload.saved(query.name, MAX_FILE_BYTES) as file:
        return await in_worker_process(_preview, folder, file, query)


def _import(folder: Path, file: Path, options: ImportOptions) -> ImportDocument:
    with Job.open(folder) as job:
        done = import_file(
            job, file, options.reading(), skip_existing=options.skip_existing, apply=options.apply
        )
    return _import_document(done)


def _preview(folder: Path, file: Path, options: FileOptions) -> PreviewDocument:
    with Job.open(folder) as job:
        seen = preview_file(job, file, options.reading(), skip_existing=options.skip_existing)
        codes = job.codes
    document: PreviewDocument = {
        "format": seen.format,
        "layers": [
            {"name": name, "points": points, "lines": lines, "texts": texts, "is_hidden": hidden}
            for name, points, lines, texts, hidden in seen.layers
        ],
        "columns": column_documents(seen.sample),
        "problem": None,
        "found": None,
        "sketch": None,
    }
    if isinstance(seen.outcome, InputError):
        document["problem"] = problem_document(seen.outcome)
    else:
        document["found"] = _import_document(seen.outcome)
        document["sketch"] = sketch_document(seen.outcome.points, *seen.drawing, codes)
    return document


def _import_document(done: Imported) -> ImportDocument:
    return {
        "added": len(done.points),
        "in_file": done.in_file,
        "first": list(map(point_document, done.points[:_PREVIEWED_POINTS])),
        "warnings": done.warnings,
        "lines": len(done.lines),
        "labels": len(done.labels),
        "known": done.known,
        "is_z_assumed": done.is_z_assumed,
    }
