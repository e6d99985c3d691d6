"""Files in and out. The heavy work is done in a process of its own."""

import secrets
import shutil
from pathlib import Path
from typing import Literal
from urllib.parse import quote

from aiohttp import web

from field_unit.controller.handheld.job_store import in_job, on_job_thread
from field_unit.controller.handheld.pole import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.checks import Document
from field_unit.documents.points import point_document
from field_unit.exchange.heights import Surface
from field_unit.exchange.reading import MAX_FILE_BYTES, ReadOptions
from field_unit.files.atomic import write_atomically
from field_unit.files.toml import Table
from field_unit.job.job import Job
from field_unit.operations.transfer import back_up, export_job, import_file
from field_unit.web.guard import REPORT_POLICY
from field_unit.web.requests import answer, app_state, body, job_folder, language, query, upload

_PREVIEWED_POINTS = 8
_KEPT_DOWNLOADS = 4

routes = web.RouteTableDef()


class _Import(Table):
    name: Text
    z: Surface | None = None
    swap: bool = False
    local: bool = False
    skip_existing: bool = False
    apply: bool = False


class _Export(Table):
    format: Literal["ncn", "csv", "txt", "dxf", "geojson", "kml", "html", "zip"]
    z: Surface | None = None
    excel: bool = False
    local: bool = False


@routes.post("/api/jobs/{job}/import")
async def import_points(request: web.Request) -> web.StreamResponse:
    wanted, folder = query(request, _Import), job_folder(request)
    async with upload(request, wanted.name, MAX_FILE_BYTES) as file:
        return answer(request, await in_worker_process(_import, folder, file, wanted))


@routes.post("/api/jobs/{job}/export")
async def export(request: web.Request) -> web.StreamResponse:
    wanted, folder = await body(request, _Export), job_folder(request)
    await in_job(folder, lambda _: None)
    place = await on_job_thread(lambda: _new_download(_downloads(request)))
    file = place / f"{folder.name}{'-local' * wanted.local}.{wanted.format}"
    warnings = await in_worker_process(_export, folder, file, wanted, language(request))
    url = f"/api/downloads/{place.name}/{quote(file.name)}"
    return answer(request, {"url": url, "name": file.name, "warnings": warnings})


@routes.get("/api/downloads/{ticket:[0-9a-f]+}/{name}")
async def download(request: web.Request) -> web.FileResponse:
    folder = _downloads(request) / request.match_info["ticket"]
    for file in folder.glob("*"):
        if file.name == request.match_info["name"]:
            return sent(file)
    raise web.HTTPNotFound


def sent(file: Path) -> web.FileResponse:
    """A report opens in the browser, and all else is saved."""
    how = "inline" if file.suffix == ".html" else "attachment"
    headers = {
        "Content-Disposition": f"{how}; filename*=UTF-8''{quote(file.name, safe='')}",
        "Content-Security-Policy": REPORT_POLICY,
    }
    return web.FileResponse(file, headers=headers)


def _downloads(request: web.Request) -> Path:
    return app_state(request).handheld.job_store.root / ".downloads"


def _new_download(root: Path) -> Path:
    root.mkdir(parents=True, exist_ok=True)
    for old in sorted(root.iterdir(), key=lambda each: each.stat().st_mtime)[:-_KEPT_DOWNLOADS]:
        shutil.rmtree(old, ignore_errors=True)
    (place := root / secrets.token_hex(8)).mkdir()
    return place


def _import(folder: Path, file: Path, wanted: _Import) -> Document:
    with Job.open(folder) as job:
        how = ReadOptions(wanted.z, wanted.swap, local=wanted.local)
        added, in_file, warnings = import_file(
            job, file, how, skip_existing=wanted.skip_existing, apply=wanted.apply
        )
    first = list(map(point_document, added[:_PREVIEWED_POINTS]))
    return {"added": len(added), "in_file": in_file, "first": first, "warnings": warnings}


def _export(folder: Path, file: Path, wanted: _Export, language: str) -> list[str]:
    if wanted.format == "zip":
        back_up(folder, file)
        return []
    with Job.open(folder) as job:
        result, _ = export_job(
            job,
            file.suffix,
            wanted.z,
            for_excel=wanted.excel,
            local=wanted.local,
            language=language,
        )
    write_atomically(file, result.content)
    return list(result.warnings)
