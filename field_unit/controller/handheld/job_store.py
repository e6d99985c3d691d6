"""The folder of jobs, and the one thread that works on them."""

import asyncio
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from drivers.errors import InputError
from drivers.message import Message, Remedy
from field_unit.job.database import FILE_NAME
from field_unit.job.job import Job
from field_unit.job.title import folder_name, job_name, keep_name
from field_unit.rules.names import TextKind, clean_text

T = TypeVar("T")
_MAX_NAME_LENGTH = 60
_LIKE_A_PATH = re.compile(r"^[./]|\\|^$")
_WORKER = ThreadPoolExecutor(1)


class JobStore:
    """The jobs that the page can open: those in one folder, and the unit's current one."""

    def __init__(self, root: Path, current: Callable[[], Path | None]) -> None:
        self.root, self._current = root, current

    def folder(self, name: str) -> Path:
        """The unit's current job may be anywhere, since a command can choose it."""
        current = self._current()
        if current and name in (current.name, job_name(current)):
            return current
        return self.root / folder_name(_clean_name(name))

    def names(self) -> list[str]:
        """The current job comes first, and then the others from the last changed."""
        files = sorted(self.root.glob(f"*/{FILE_NAME}"), key=lambda each: -each.stat().st_mtime)
        folders = [*filter(None, [self._current()]), *(file.parent for file in files)]
        return list(dict.fromkeys(map(job_name, folders)))

    def create(self, name: str, crs: str) -> str:
        """Returns the name as it is kept."""
        folder = self.folder(name := _clean_name(name))
        if (folder / FILE_NAME).exists():
            raise InputError(
                Message("There is already a job {name}.", name=job_name(folder)),
                remedy=Remedy("Open it, or choose another name."),
                code="job_exists",
            )
        Job.create(folder, crs)
        keep_name(folder, name)
        return name


def _clean_name(text: str) -> str:
    name = clean_text(text, TextKind.NAME, _MAX_NAME_LENGTH)
    if _LIKE_A_PATH.search(name):
        raise InputError(
            Message("That cannot be a job's name."),
            remedy=Remedy("Begin it with a letter or a digit, and leave out backslashes."),
            code="bad_file_name",
        )
    return name


async def on_job_thread(work: Callable[[], T]) -> T:
    """Runs work off the loop, since a card can stall, and one at a time in the order asked."""
    return await asyncio.get_running_loop().run_in_executor(_WORKER, work)


async def in_job(folder: Path, work: Callable[[Job], T]) -> T:
    def opened() -> T:
        with Job.open(folder) as job:
            return work(job)

    return await on_job_thread(opened)
