"""Files out. The heavy work is done in a process of its own."""

import secrets
import shutil
from pathlib import Path
from typing import Literal
from urllib.parse import quote

from drivers.message import Message
from field_unit.controller.handheld.job_store import on_job_thread
from field_unit.controller.handheld.keys import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.transfers import ExportDocument
from field_unit.exchange.heights import Surface
from field_unit.files.toml import Table
from field_unit.job.job import Job
from field_unit.operations.transfer import back_up, export_file
from field_unit.web.downloads import Download, file_reply
from field_unit.web.requests import Call
from field_unit.web.routing import Routes

_KEPT_DOWNLOADS = 4

routes = Routes()


class FileName(Table):
    """The name of the file."""

    name: Text


class ExportOptions(Table):
    """`html` is the compliance report, and `zip` a backup of the whole job."""

    format: Literal["ncn", "csv", "txt", "dxf", "geojson", "kml", "html", "zip"]
    z: Surface | None = None
    excel: bool = False
    local: bool = False


@routes.post("/api/jobs/{job}/export", "Make a point file, the report or a backup")
async def export(call: Call, body: ExportOptions) -> ExportDocument:
    folder = await call.in_job(lambda job: job.folder)
    ticket = await on_job_thread(lambda: _new_download(_downloads(call)))
    file = ticket / f"{folder.name}{'-local' * body.local}.{body.format}"
    warnings = await in_worker_process(_export, folder, file, body, call.speaker.language)
    url = f"/api/downloads/{ticket.name}/{quote(file.name)}"
    return {"url": url, "name": file.name, "warnings": warnings}


@routes.get("/api/downloads/{ticket:[0-9a-f]+}/{name}", "Download one of the latest exports")
async def download(call: Call, ticket: str, name: str) -> Download:
    files = (_downloads(call) / ticket).glob("*")
    return file_reply(next((file for file in files if file.name == name), None))


def _downloads(call: Call) -> Path:
    return call.handheld.job_store.root / ".downloads"


def _new_download(root: Path) -> Path:
    """An empty folder under a random name. The oldest are removed."""
    root.mkdir(parents=True, exist_ok=True)
    for old in sorted(root.iterdir(), key=lambda each: each.stat().st_mtime)[:-_KEPT_DOWNLOADS]:
        shutil.rmtree(old, ignore_errors=True)
    (folder := root / secrets.token_hex(8)).mkdir()
    return folder


def _export(folder: Path, file: Path, options: ExportOptions, language: str) -> list[Message]:
    if options.format == "zip":
        back_up(folder, file)
        return []
    with Job.open(folder) as job:
        return export_file(
            job, file, options.z, for_excel=options.excel, local=options.local, language=language
        ).warnings
