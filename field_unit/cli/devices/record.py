"""`field-unit record`: saves what a receiver sends, for a bug report."""

import asyncio
import os
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.framing.framer import Framer
from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.terminal.output import complain, print_json, show
from field_unit.controller.capturing import MAX_SECONDS, capture
from field_unit.controller.unit.client import ask, is_running
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Gathered, Record
from field_unit.documents.devices import capture_document
from field_unit.files.atomic import write_atomically

_SOURCE_HELP = (
    "The receiver to record: a serial device, usb, bt://MAC, tcp://HOST:PORT, sim "
    "or sim:SCENARIO. Default: the unit's."
)


def record(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new file, such as bug.ubx.")],
    seconds: Annotated[
        int, typer.Option(min=1, max=MAX_SECONDS, help="How long to record, in seconds.")
    ] = 60,
    receiver: Annotated[str | None, typer.Option(metavar="SOURCE", help=_SOURCE_HELP)] = None,
    baud: options.Baud = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    if os.path.lexists(file) or not file.parent.is_dir():
        raise InputError(
            Message("{file} exists already, or its folder does not.", file=file),
            remedy=Remedy("Choose another name."),
            code="file_exists" if file.parent.is_dir() else "no_such_folder",
        )
    paths = UnitPaths.of(config)
    complain(
        Message(
            "Recording for {seconds} s. The file will show where the antenna was.", seconds=seconds
        )
    )
    if receiver is None and is_running(paths):
        reply = ask(paths, Record(seconds=seconds).model_dump_json(), seconds=seconds + 30)
        raw = Gathered.from_reply(reply).raw
    else:
        if receiver is None:
            configured = Config.load(paths.config).receiver
            receiver, baud = configured.source, baud or configured.baud
        raw = asyncio.run(_listen(receiver, baud, seconds))
    write_atomically(file, raw)
    framer = Framer()
    frames = len(framer.feed(raw)) + len(framer.finish())
    if as_json:
        return print_json(capture_document(file, len(raw), frames))
    return show(
        Message(
            "Wrote {file}: {size} bytes, with {frames} valid messages.",
            file=file.resolve(),
            size=len(raw),
            frames=frames,
        )
    )


async def _listen(text: str, baud: int | None, seconds: int) -> bytes:
    async with open_source(text, baud) as source:
        return await capture(source, seconds)
