"""Whether a disk has room for a session."""

import shutil
from pathlib import Path

from drivers.errors import StorageError

RESERVE_BYTES = 20_000_000  # never logged into, so that points and records can still be stored
BYTES_A_SECOND = 4000  # an F9P's stream with four systems
_WITH_FILES_FOR_THE_OFFICE = 2
_WARNING_SECONDS = 3600


def seconds_of_room(folder: Path) -> float:
    free = shutil.disk_usage(folder).free - RESERVE_BYTES
    return max(0, free) / BYTES_A_SECOND / _WITH_FILES_FOR_THE_OFFICE


def require_room(folder: Path, seconds: float) -> None:
    if (room := seconds_of_room(folder)) < seconds:
        raise StorageError(
            f"{folder} has room for {room / 60:.0f} minutes of data, and the session needs "
            f"{seconds / 60:.0f}; make room, or choose another disk with --store."
        )


def low_room_warning(folder: Path) -> str | None:
    if (room := seconds_of_room(folder)) < _WARNING_SECONDS:
        return f"{folder} has room for about {room / 60:.0f} more minutes of data; make room."
    return None
