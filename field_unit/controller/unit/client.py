"""Sends one command to the running unit. Light to import, so that `status` starts at once."""

import socket
from collections.abc import Callable
from typing import Any

from drivers.errors import DeviceError, FieldUnitError, InputError, LinkError, StorageError
from drivers.message import Message, Remedy
from field_unit.controller.unit.paths import UnitPaths
from field_unit.documents.encoding import from_wire

Reply = dict[str, Any]
# The kinds of error that cross the socket, the most specific first.
ERROR_KINDS: dict[str, type[FieldUnitError]] = {
    "input": InputError,
    "link": LinkError,
    "storage": StorageError,
    "device": DeviceError,
}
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
    """The command's result. `seconds` is the longest that the unit may be silent.

    A reply holds messages. From a unit of release 10066a2 it holds English text in their place.
    """
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(seconds)
        _connect(connection, paths)
        with connection.makefile("rb") as lines:
            try:
                connection.sendall(f"{command}\n".encode())
                while (line := lines.readline()).endswith(b"\n"):
                    match from_wire(line):
                        case {"progress": progress}:
                            on_progress(progress)
                        case {"result": dict(result)}:
                            return result
                        case {"message": Message() as message, "code": code, "kind": kind}:
                            raise ERROR_KINDS.get(kind, DeviceError)(message, code=code)
                        case {"refused": sentence}:  # from a unit of version 0.1.0
                            raise InputError(sentence, code="bad_input")
                        case {"failed": sentence}:
                            raise LinkError(sentence, code="device_failed")
            except (TimeoutError, ConnectionError):
                pass
    raise LinkError(
        Message("The unit stopped answering."),
        remedy=Remedy(cli="Start it again with `field-unit serve`."),
        code="unit_not_answering",
    )


def _connect(connection: socket.socket, paths: UnitPaths) -> None:
    try:
        with paths.socket_address() as address:
            connection.connect(address)
    except PermissionError as error:
        raise LinkError(
            Message("The unit of {config} is another user's.", config=paths.config),
            remedy=Remedy("Be that user."),
            code="unit_of_another_user",
        ) from error
    except OSError as error:
        raise LinkError(
            Message("No unit is running on {config}.", config=paths.config),
            remedy=Remedy(
                cli="Start it with `field-unit serve`, or name its settings with --config."
            ),
            code="no_unit",
        ) from error
