"""Reading a request, and answering it in its language."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from aiohttp import web
from pydantic import ValidationError

from drivers.errors import InputError
from drivers.message import Face
from field_unit.controller.handheld.job_store import in_job
from field_unit.documents.encoding import as_json
from field_unit.files.text import MEGABYTE
from field_unit.files.toml import Table, explained
from field_unit.job.job import Job
from field_unit.language.speaker import LANGUAGES, Speaker
from field_unit.web.app_state import APP_STATE, AppState

MAX_JSON_BYTES = 64 * 1024
_SILENCE_SECONDS = 30

T = TypeVar("T")
M = TypeVar("M", bound=Table)


def app_state(request: web.Request) -> AppState:
    return request.app[APP_STATE]


def language(request: web.Request) -> str:
    wanted = request.query.get("lang") or request.headers.get("Accept-Language", "")[:2].lower()
    return wanted if wanted in LANGUAGES else LANGUAGES[0]


def speaker(request: web.Request) -> Speaker:
    return Speaker(language(request), Face.PAGE)


def spoken(request: web.Request, document: object) -> str:
    return as_json(document, speaker(request))


def answer(request: web.Request, document: object = None, status: int = 200) -> web.Response:
    text = spoken(request, {} if document is None else document)
    return web.Response(text=text, status=status, content_type="application/json")


async def body(request: web.Request, model: type[M]) -> M:
    try:
        return model.model_validate_json(await request.read() or b"{}")
    except ValidationError as error:
        raise explained(error, "The request") from error


def query(request: web.Request, model: type[M]) -> M:
    try:
        return model.model_validate({k: v for k, v in request.query.items() if k != "lang"})
    except ValidationError as error:
        raise explained(error, "The request") from error


def job_folder(request: web.Request) -> Path:
    return app_state(request).handheld.job_store.folder(request.match_info["job"])


async def from_job(request: web.Request, work: Callable[[Job], object]) -> web.Response:
    return answer(request, await in_job(job_folder(request), work))


@asynccontextmanager
async def upload(request: web.Request, name: str, max_bytes: int) -> AsyncIterator[Path]:
    """The body as a file in the data folder, for as long as it is needed."""
    too_large = InputError(f"{name} is over the limit of {max_bytes // MEGABYTE} MB; split it.")
    if (request.content_length or 0) > max_bytes:
        raise too_large
    root = app_state(request).handheld.job_store.root
    root.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".upload-", dir=root) as folder:
        stem, dot, suffix = "".join(c for c in name if c.isalnum() or c in " ._-").rpartition(".")
        path, size = Path(folder) / f"{stem.strip('.')[:50] or 'file'}{dot}{suffix[:10]}", 0
        with path.open("wb") as file:
            while chunk := await asyncio.wait_for(request.content.read(1 << 18), _SILENCE_SECONDS):
                if (size := size + len(chunk)) > max_bytes:
                    raise too_large
                await asyncio.to_thread(file.write, chunk)
        yield path
