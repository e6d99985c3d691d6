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
from field_unit.controller.tasks import forever, together
from field_unit.controller.unit.alarms import log_alarms
from field_unit.controller.unit.commands import carry_out
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Command
from field_unit.controller.unit.unit import Unit
from field_unit.documents.encoding import as_json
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
    """Until cancelled, or until its other face returns."""
    if not source.is_live:
        raise InputError(
            f"{paths.config}, receiver.source: a unit needs a live receiver; replay a capture "
            "with `field-unit measure`."
        )
    with _only_unit(paths), paths.socket_address() as address:
        unit = Unit(config, paths, source)
        answer = partial(_answer, unit)
        with closing(await asyncio.start_unix_server(answer, address, limit=MAX_COMMAND_BYTES)):
            log.info(f"Running on {source}; `field-unit status` shows it.")
            await together(unit.run(), log_alarms(unit), face(unit))
    return unit


@contextmanager
def _only_unit(paths: UnitPaths) -> Iterator[None]:
    """The folder's mode is what keeps other users from the socket."""
    try:
        paths.state.mkdir(mode=0o700, exist_ok=True)
        paths.state.chmod(0o700)
    except OSError as error:
        raise write_error(paths.state, error) from error
    with locked(paths.state, wait=False) as is_only:
        if not is_only:
            raise DeviceError(f"A unit already runs on {paths.config}; stop it first.")
        yield


async def _answer(unit: Unit, reader: asyncio.StreamReader, out: asyncio.StreamWriter) -> None:
    def say(kind: str, content: object) -> None:
        text = content.model_dump_json() if isinstance(content, BaseModel) else as_json(content)
        is_wanted = kind != "progress" or out.transport.get_write_buffer_size() < _MAX_UNREAD_BYTES
        if is_wanted and not out.is_closing():
            out.write(f'{{"{kind}": {text}}}\n'.encode())

    async def obey(command: Command) -> None:
        say("result", await carry_out(unit, command, partial(say, "progress")))

    with closing(out), suppress(ConnectionError, asyncio.CancelledError):
        try:
            await together(obey(await _read_command(reader)), reader.read(1))  # or it hangs up
        except FieldUnitError as error:
            say("refused" if isinstance(error, InputError) else "failed", str(error))


async def _read_command(reader: asyncio.StreamReader) -> Command:
    try:
        return _commands().validate_json(await reader.readline())
    except (ValidationError, ValueError) as error:
        raise InputError("The unit runs another version of field-unit; restart it.") from error


@cache
def _commands() -> TypeAdapter[Command]:
    return TypeAdapter(Command)
