"""What a service tells systemd. When not run as a service, these functions do nothing."""

import os
import socket
from contextlib import suppress
from pathlib import Path

_ROOM_SECONDS = 10.0  # well inside the service's limits for stopping and for its watchdog


def notify(state: str) -> None:
    """A change of state is told only once, so it waits for room in a busy systemd's queue."""
    _send(state, _ROOM_SECONDS)


def feed_watchdog() -> None:
    """Never waits, since that would delay corrections and another follows soon."""
    _send("WATCHDOG=1", 0)


def _send(message: str, seconds: float) -> None:
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as link:
            link.settimeout(seconds)
            # Only a connected socket can sleep until there is room.
            link.connect(f"\0{address[1:]}" if address[0] == "@" else address)
            link.send(message.encode())


def watchdog_seconds() -> float | None:
    return int(os.environ.get("WATCHDOG_USEC") or 0) / 1e6 or None


def ask_to_power_off() -> None:
    """By a file that field-unit-poweroff.path watches, so that the service needs no privilege."""
    if name := os.environ.get("FIELD_UNIT_POWEROFF_FILE"):
        with suppress(OSError):
            Path(name).touch()
