"""One request to the API: its language, what it can reach, and the file that it may carry."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

from aiohttp import web

from drivers.errors import DeviceError, InputError
from drivers.message import Face, Message, Remedy
from field_unit.controller.handheld.job_store import in_job
from field_unit.documents.encoding import as_json
from field_unit.files.text import MEGABYTE
from field_unit.job.job import Job
from field_unit.language.speaker import LANGUAGES, Speaker
from field_unit.web.app_state import APP_STATE

MAX_JSON_BYTES = 64 * 1024
LANGUAGE_PARAMETER = "lang"
_SILENCE_SECONDS = 30
_CHUNK_BYTES = 1 << 18

T = TypeVar("T")


class Call:
    """A request, with the unit that it is made of and the speaker that answers it."""

    def __init__(self, request: web.Request) -> None:
        self.request, self.state = request, request.app[APP_STATE]
        self.handheld, self.unit = self.state.handheld, self.state.unit
        self.speaker = Speaker(_language(request), Face.PAGE)

    @property
    def job_folder(self) -> Path:
        """Of the `{job}` in the route's path."""
        return self.handheld.job_store.folder(self.request.match_info["job"])

    async def in_job(self, work: Callable[[Job], T]) -> T:
        return await in_job(self.job_folder, work)

    def reply(self, document: object, status: int = 200) -> web.Response:
        text = as_json(document, self.speaker)
        return web.Response(text=text, status=status, content_type="application/json")


class Upload:
    """The body of a request that carries a file."""

    def __init__(self, call: Call) -> None:
        self._content, self._root = call.request.content, call.handheld.job_store.root
        self.announced_bytes = call.request.content_length or 0

    @asynccontextmanager
    async def saved(self, name: str, max_bytes: int) -> AsyncIterator[Path]:
        """As a file in the jobs' folder, for as long as it is needed."""
        too_large = InputError(
            Message(
                "{name} is over the limit of {limit} MB.", name=name, limit=max_bytes // MEGABYTE
            ),
            remedy=Remedy("Split it."),
            code="too_large",
        )
        if self.announced_bytes > max_bytes:
            raise too_large
        self._root.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".upload-", dir=self._root) as folder:
            path, size = Path(folder) / _safe_name(name), 0
            with path.open("wb") as file:
                while chunk := await self._next_chunk():
                    if (size := size + len(chunk)) > max_bytes:
                        raise too_large
                    await asyncio.to_thread(file.write, chunk)
            yield path

    async def _next_chunk(self) -> bytes:
        try:
            return await asyncio.wait_for(self._content.read(_CHUNK_BYTES), _SILENCE_SECONDS)
        except TimeoutError as error:
            raise DeviceError(
                Message("The file stopped arriving."),
                remedy=Remedy("Check the Wi-Fi, and send it again."),
                code="upload_stalled",
            ) from error


def _language(request: web.Request) -> str:
    preferred = request.headers.get("Accept-Language", "")[:2].lower()
    wanted = request.query.get(LANGUAGE_PARAMETER) or preferred
    return wanted if wanted in LANGUAGES else LANGUAGES[0]


def _safe_name(name: str) -> str:
    stem, dot, suffix = "".join(c for c in name if c.isalnum() or c in " ._-").rpartition(".")
    return f"{stem.strip('.')[:50] or 'file'}{dot}{suffix[:10]}"
