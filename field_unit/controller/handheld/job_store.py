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
from field_unit.rules.names import TextKind, clean_text

T = TypeVar("T")
_MAX_NAME_LENGTH = 60
_NOT_IN_A_NAME = re.compile(r'[/\\:*?"<>|]|^\.|\.$|^$')  # a backup must unpack on Windows too
_WORKER = ThreadPoolExecutor(1)


class JobStore:
    """The jobs that the page can open: those in one folder, and the unit's current one."""

    def __init__(self, root: Path, current: Callable[[], Path | None]) -> None:
        self.root, self._current = root, current

    def folder(self, name: str) -> Path:
        """The unit's current job may be anywhere, since a command can choose it."""
        current = self._current()
        return current if current and current.name == name else self.root / file_name(name)

    def names(self) -> list[str]:
        """The current job comes first, and then the others from the last changed."""
        files = sorted(self.root.glob(f"*/{FILE_NAME}"), key=lambda each: -each.stat().st_mtime)
        current = self._current()
        return list(
            dict.fromkeys([*([current.name] if current else []), *(f.parent.name for f in files)])
        )


def file_name(text: str) -> str:
    name = clean_text(text, TextKind.NAME, _MAX_NAME_LENGTH)
    if _NOT_IN_A_NAME.search(name):
        raise InputError(
            Message("That name cannot be a file's."),
            remedy=Remedy("Leave out slashes and other signs."),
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
