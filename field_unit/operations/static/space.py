"""Whether a disk has room for a session."""

import shutil
from pathlib import Path

from drivers.errors import StorageError
from drivers.message import Message, Remedy

RESERVE_BYTES = 20_000_000  # never logged into, so that points and records can still be stored
BYTES_A_SECOND = 4000  # an F9P's stream with four systems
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


def low_room_warning(folder: Path) -> Message | None:
    if (room := seconds_of_room(folder)) >= _WARNING_SECONDS:
        return None
    return Message(
        "{folder} has room for about {minutes:.0f} more minutes of data.",
        folder=folder,
        minutes=room / 60,
        remedy=Remedy("Make room."),
    )
