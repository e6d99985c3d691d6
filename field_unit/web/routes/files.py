"""Files out. The heavy work is done in a process of its own."""

import secrets
import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal
from urllib.parse import quote

from pydantic import Field

from drivers.message import Message
from field_unit.controller.handheld.job_store import on_job_thread
from field_unit.controller.handheld.keys import Text
from field_unit.controller.worker_process import in_worker_process
from field_unit.documents.exports import ExportFormatDocument
from field_unit.documents.transfers import ExportDocument
from field_unit.exchange.heights import Surface
from field_unit.exchange.writers.outgoing import (
    GREATEST_SCALE,
    LEAST_SCALE,
    USUAL_SCALE,
    WriteOptions,
)
from field_unit.files.toml import Table
from field_unit.job.job import Job
from field_unit.operations.exporting import EXPORTS, Wanted, export_file
from field_unit.operations.transfer import back_up
from field_unit.web.downloads import Download, file_reply
from field_unit.web.requests import Call
from field_unit.web.routing import Routes

_KEPT_DOWNLOADS = 4
_BACKUP = "zip"
_BY_NAME = {export.name: export for export in EXPORTS}

if TYPE_CHECKING:
    _FormatName = str
else:
    _FormatName = Literal[(*_BY_NAME, _BACKUP)]

routes = Routes()


class FileName(Table):
    """The name of the file."""

    name: Text


class ExportOptions(Table):
    """`html` is the compliance report, and `zip` a backup of the whole job.

    `layers` is the language of a DXF's layer names, and `scale` what its texts are sized for.
    """

    format: _FormatName
    z: Surface | None = None
    excel: bool = False
    local: bool = False
    layers: Literal["en", "tr"] = "en"
    scale: Annotated[int, Field(ge=LEAST_SCALE, le=GREATEST_SCALE)] = USUAL_SCALE
    flat: bool = False


@routes.get("/api/export-formats", "List what a job can be exported as")
async def export_formats() -> list[ExportFormatDocument]:
    offered = [(each.name, each.title, each.options) for each in EXPORTS]
    offered.append((_BACKUP, Message("Backup of the whole job"), ()))
    return [{"format": name, "title": title, "options": [*keys]} for name, title, keys in offered]


@routes.post("/api/jobs/{job}/export", "Make a point file, a drawing, a report or a backup")
async def export(call: Call, body: ExportOptions) -> ExportDocument:
    folder = await call.in_job(lambda job: job.folder)
    file = await new_download(call, f"{folder.name}{'-local' * body.local}{_ending(body.format)}")
    warnings = await in_worker_process(_export, folder, file, body, call.speaker.language)
    return download_document(file, warnings)


@routes.get("/api/downloads/{ticket:[0-9a-f]+}/{name}", "Download one of the latest exports")
async def download(call: Call, ticket: str, name: str) -> Download:
    files = (_downloads(call) / ticket).glob("*")
    return file_reply(next((file for file in files if file.name == name), None))


async def new_download(call: Call, name: str) -> Path:
    """Where to write a file that is to be downloaded."""
    return await on_job_thread(lambda: _new_folder(_downloads(call))) / name


def download_document(file: Path, warnings: list[Message]) -> ExportDocument:
    url = f"/api/downloads/{file.parent.name}/{quote(file.name)}"
    return {"url": url, "name": file.name, "warnings": warnings}


def _ending(name: str) -> str:
    """A format that is not named by its suffix alone is named in the file's name too."""
    suffix = _BY_NAME[name].suffixes[0] if name in _BY_NAME else f".{name}"
    return suffix if suffix == f".{name}" else f"-{name.partition('-')[0]}{suffix}"


def _downloads(call: Call) -> Path:
    return call.handheld.job_store.root / ".downloads"


def _new_folder(root: Path) -> Path:
    """An empty folder under a random name. The oldest are removed."""
    root.mkdir(parents=True, exist_ok=True)
    for old in sorted(root.iterdir(), key=lambda each: each.stat().st_mtime)[:-_KEPT_DOWNLOADS]:
        shutil.rmtree(old, ignore_errors=True)
    (folder := root / secrets.token_hex(8)).mkdir()
    return folder


def _export(folder: Path, file: Path, asked: ExportOptions, language: str) -> list[Message]:
    if asked.format == _BACKUP:
        back_up(folder, file)
        return []
    options = WriteOptions(**asked.model_dump(exclude={"format"}))
    with Job.open(folder) as job:
        return export_file(job, _BY_NAME[asked.format], Wanted(file, options, language)).warnings
