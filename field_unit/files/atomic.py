"""Writes a file whole or not at all."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import get_native_id
from typing import BinaryIO

from drivers.errors import InputError, StorageError
from drivers.message import Message, Remedy
from drivers.os_errors import os_reason

_WRONG_PLACE = (errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.EACCES, errno.ENAMETOOLONG)


def write_atomically(path: Path, data: bytes, *, private: bool = False) -> None:
    with drafting(path, private=private) as file:
        file.write(data)


@contextmanager
def drafting(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """Writes to a temporary file, which is renamed to `path` once all of it is on the disk."""
    draft = path.with_name(f".field-unit-{get_native_id()}.part")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(0o600 if private else 0o666)
        with draft.open("wb") as file:
            try:
                yield file
                file.flush()
                os.fsync(file.fileno())
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
        sync_folder(path.parent)
    except OSError as error:
        raise write_error(path, error) from error


def sync_folder(folder: Path) -> None:
    """A new or renamed file survives a power cut only once its folder is synced too."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def write_error(path: Path, error: OSError) -> InputError | StorageError:
    if error.errno in (*_WRONG_PLACE, errno.EEXIST):
        return InputError(
            Message("Cannot write {path} ({reason}).", path=path, reason=os_reason(error)),
            remedy=Remedy("Choose another place."),
            code="cannot_write",
        )
    return StorageError(
        Message("Cannot write {path} ({reason}).", path=path, reason=os_reason(error)),
        remedy=Remedy("Free some space on the disk."),
        code="disk_failed",
    )
