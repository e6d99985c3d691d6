"""Whether a disk has room for a session, and how much one may be imported from."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from drivers.errors import InputError, StorageError
from drivers.message import Message, Remedy
from field_unit.files.text import MEGABYTE

RESERVE_BYTES = 20_000_000  # never logged into, so that points and records can still be stored
BYTES_A_SECOND = 4000  # an F9P's stream with four systems
MAX_IMPORTED_FILES, MAX_IMPORTED_BYTES = 100, 500 * MEGABYTE
_WITH_FILES_FOR_THE_OFFICE = 2  # RINEX and reports take as much again as the raw data
_WARNING_SECONDS = 3600


def seconds_of_room(folder: Path) -> float:
    free = shutil.disk_usage(folder).free - RESERVE_BYTES
    return max(0, free) / BYTES_A_SECOND / _WITH_FILES_FOR_THE_OFFICE


def require_room(folder: Path, seconds: float) -> None:
    if (room := seconds_of_room(folder)) < seconds:
        raise StorageError(
            Message(
                "{folder} has room for {room:.0f} minutes of data, and the session needs "
                "{needed:.0f}.",
                folder=folder,
                room=room / 60,
                needed=seconds / 60,
            ),
            remedy=Remedy(cli="Make room, or choose another disk with --store.", page="Make room."),
            code="no_room",
        )


def require_within_import_limits(sizes: Sequence[int]) -> None:
    if len(sizes) > MAX_IMPORTED_FILES or sum(sizes) > MAX_IMPORTED_BYTES:
        raise InputError(
            Message(
                "A session is imported from at most {files} files, of {megabytes} MB in all.",
                files=MAX_IMPORTED_FILES,
                megabytes=MAX_IMPORTED_BYTES // MEGABYTE,
            ),
            remedy=Remedy("Give fewer, or compress them."),
            code="too_large",
        )


def require_room_for(folder: Path, size: int) -> None:
    """For files of so many bytes, and the zip that holds them again."""
    needed = size * _WITH_FILES_FOR_THE_OFFICE + RESERVE_BYTES
    if (free := shutil.disk_usage(folder).free) < needed:
        raise StorageError(
            Message(
                "The job's disk has {free:.0f} MB free, and these files need {needed:.0f}.",
                free=free / 1e6,
                needed=needed / 1e6,
            ),
            remedy=Remedy("Make room."),
            code="no_room",
        )


def low_room_warning(folder: Path) -> Message | None:
    if (room := seconds_of_room(folder)) >= _WARNING_SECONDS:
        return None
    return Message(
        "{folder} has room for about {minutes:.0f} more minutes of data.",
        folder=folder,
        minutes=room / 60,
        remedy=Remedy("Make room."),
    )
