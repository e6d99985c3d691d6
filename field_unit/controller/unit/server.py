"""Runs a unit behind its control socket: one JSON line in; progress, then a result or an error."""

import asyncio
import logging
from collections.abc import Callable, Coroutine, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache, partial
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from drivers.errors import DeviceError, FieldUnitError, InputError
from drivers.links.link import Source
from drivers.message import Message, Remedy
from field_unit.controller.tasks import forever, together
from field_unit.controller.unit.alarms import log_alarms
from field_unit.controller.unit.client import ERROR_KINDS
from field_unit.controller.unit.commands import carry_out
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Command
from field_unit.controller.unit.unit import Unit
from field_unit.documents.encoding import to_wire
from field_unit.files.atomic import write_error
from field_unit.files.locks import locked

MAX_COMMAND_BYTES = 64 * 1024
_MAX_UNREAD_BYTES = 256 * 1024

log = logging.getLogger(__name__)


async def run_unit(
    config: Config,
    paths: UnitPaths,
    source: Source,
    face: Callable[[Unit], Coroutine[Any, Any, object]] = lambda _: forever(),
) -> Unit:
    """Runs until it is cancelled, or until `face`, such as the page, returns."""
    if not source.is_live:
        raise InputError(
            Message(
                "{config}, receiver.source: a unit needs a live receiver.", config=paths.config
            ),
            remedy=Remedy(cli="Replay a capture with `field-unit measure`."),
            code="receiver_not_live",
        )
    with _only_unit(paths), paths.socket_address() as address:
        unit = Unit(config, paths, source)
        answer = partial(_answer, unit)
        with closing(await asyncio.start_unix_server(answer, address, limit=MAX_COMMAND_BYTES)):
            log.info(
                Message(
                    "Running on {source}.",
                    source=source,
                    remedy=Remedy(cli="`field-unit status` shows it."),
                )
            )
            await together(unit.run(), log_alarms(unit), face(unit))
    return unit


@contextmanager
def _only_unit(paths: UnitPaths) -> Iterator[None]:
    """Locks the state folder, and makes it private, which keeps other users from the socket."""
    try:
        paths.state.mkdir(mode=0o700, exist_ok=True)
        paths.state.chmod(0o700)
    except OSError as error:
        raise write_error(paths.state, error) from error
    with locked(paths.state, wait=False) as is_only:
        if not is_only:
            raise DeviceError(
                Message("A unit already runs on {config}.", config=paths.config),
                remedy=Remedy("Stop it first."),
                code="unit_already_running",
            )
        yield


async def _answer(unit: Unit, reader: asyncio.StreamReader, out: asyncio.StreamWriter) -> None:
    def send(reply: str) -> None:
        if not out.is_closing():
            out.write(f"{reply}\n".encode())

    def send_progress(progress: object) -> None:
        if out.transport.get_write_buffer_size() < _MAX_UNREAD_BYTES:
            send(_reply("progress", progress))

    async def obey(command: Command) -> None:
        send(_reply("result", await carry_out(unit, command, send_progress)))

    with closing(out), suppress(ConnectionError, asyncio.CancelledError):
        try:
            # The read returns when the client hangs up, which cancels its command.
            await together(obey(await _read_command(reader)), reader.read(1))
        except FieldUnitError as error:
            send(_error_reply(error))


def _reply(key: str, content: object) -> str:
    text = content.model_dump_json() if isinstance(content, BaseModel) else to_wire(content)
    return f'{{"{key}": {text}}}'


def _error_reply(error: FieldUnitError) -> str:
    """With the English too, under the key that a client of release 10066a2 waits for."""
    kind = next((name for name, each in ERROR_KINDS.items() if isinstance(error, each)), "device")
    released = {"refused" if isinstance(error, InputError) else "failed": error.message.words()}
    return to_wire(released | {"message": error.message, "code": error.code, "kind": kind})


async def _read_command(reader: asyncio.StreamReader) -> Command:
    try:
        return _commands().validate_json(await reader.readline())
    except (ValidationError, ValueError) as error:
        raise InputError(
            Message("The unit runs another version of field-unit."),
            remedy=Remedy("Restart it."),
            code="other_version",
        ) from error


@cache
def _commands() -> TypeAdapter[Command]:
    return TypeAdapter(Command)
