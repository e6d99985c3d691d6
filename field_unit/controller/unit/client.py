"""Sends one command to the running unit. Light to import, so that `status` starts at once."""

import json
import socket
from collections.abc import Callable
from typing import Any

from drivers.errors import InputError, LinkError
from field_unit.controller.unit.paths import UnitPaths

Reply = dict[str, Any]
_STATUS_SECONDS = 5.0


def ask_status(paths: UnitPaths) -> Reply:
    return ask(paths, '{"command": "status"}', seconds=_STATUS_SECONDS)


def is_running(paths: UnitPaths) -> bool:
    try:
        with socket.socket(socket.AF_UNIX) as connection, paths.socket_address() as address:
            connection.connect(address)
    except (FileNotFoundError, ConnectionRefusedError):
        return False
    return True


def ask(
    paths: UnitPaths,
    command: str,
    on_progress: Callable[[Reply], None] = lambda _: None,
    seconds: float = 60.0,
) -> Reply:
    """`seconds` is the longest that the unit may say nothing."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(seconds)
        _connect(connection, paths)
        with connection.makefile("rb") as lines:
            try:
                connection.sendall(f"{command}\n".encode())
                while (line := lines.readline()).endswith(b"\n"):
                    match json.loads(line):
                        case {"progress": progress}:
                            on_progress(progress)
                        case {"result": dict(result)}:
                            return result
                        case {"refused": sentence}:
                            raise InputError(sentence)
                        case {"failed": sentence}:
                            raise LinkError(sentence)
            except (TimeoutError, ConnectionError):
                pass
    raise LinkError("The unit stopped answering; start it again with `field-unit serve`.")


def _connect(connection: socket.socket, paths: UnitPaths) -> None:
    try:
        with paths.socket_address() as address:
            connection.connect(address)
    except PermissionError as error:
        raise LinkError(f"The unit of {paths.config} is another user's; be that user.") from error
    except OSError as error:
        raise LinkError(
            f"No unit is running on {paths.config}; start it with `field-unit serve`, or name "
            "its settings with --config."
        ) from error
