"""A job's name. It is its folder's, unless it holds signs that a folder's name cannot."""

import re
from contextlib import suppress
from pathlib import Path

from field_unit.files.atomic import write_atomically

_FILE_NAME = "name.txt"
_NOT_IN_A_FOLDER_NAME = re.compile(r'[/\\:*?"<>|]|\.$')  # a backup must unpack on Windows too


def folder_name(name: str) -> str:
    return _NOT_IN_A_FOLDER_NAME.sub("_", name)


def keep_name(folder: Path, name: str) -> None:
    if name != folder.name:
        write_atomically(folder / _FILE_NAME, name.encode())


def job_name(folder: Path) -> str:
    """A folder that was renamed or copied goes by its new name."""
    own = folder.resolve().name
    with suppress(OSError, UnicodeError):
        if folder_name(kept := (folder / _FILE_NAME).read_text("utf-8")) == own:
            return kept
    return own.encode(errors="replace").decode()
