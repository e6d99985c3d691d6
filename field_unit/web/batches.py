"""Files that are uploaded one by one, for a later request to use together."""

import asyncio
import secrets
import shutil
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, chdir, contextmanager
from pathlib import Path

from drivers.errors import InputError
from drivers.message import Message, Remedy

_KEPT_BATCHES = 3  # a phone that loses its link never uses its batch


class Batches:
    """A folder for each batch, under a random name."""

    def __init__(self, jobs: Path) -> None:
        self._root = jobs.absolute() / ".batches"

    def new(self) -> Path:
        """The oldest are removed."""
        self._root.mkdir(parents=True, exist_ok=True)
        by_age = sorted(self._root.iterdir(), key=lambda each: each.stat().st_mtime, reverse=True)
        for old in by_age[_KEPT_BATCHES - 1 :]:
            discard(old)
        (folder := self._root / secrets.token_hex(8)).mkdir()
        return folder

    def find(self, name: str) -> Path:
        for folder in self._root.glob("*"):
            if folder.name == name:
                return folder
        raise InputError(
            Message("The uploaded files are gone."),
            remedy=Remedy("Send them again."),
            code="no_such_batch",
        )

    @asynccontextmanager
    async def used(self, name: str | None) -> AsyncIterator[Path]:
        """It is removed afterwards, whatever came of it. With no name, it is an empty one."""
        batch = await (asyncio.to_thread(self.find, name) if name else asyncio.to_thread(self.new))
        try:
            yield batch
        finally:
            await asyncio.to_thread(discard, batch)


@contextmanager
def files_of(batch: Path) -> Iterator[list[Path]]:
    """For a worker process. It works in the batch's folder, so messages name just the file."""
    with chdir(batch):
        yield sorted(Path().iterdir())


def add_to(batch: Path, file: Path) -> None:
    """No file replaces another of its name."""
    name = file.name
    while (batch / name).exists():
        name = f"_{name}"
    file.rename(batch / name)


def discard(batch: Path) -> None:
    shutil.rmtree(batch, ignore_errors=True)
