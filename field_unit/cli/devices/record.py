"""`field-unit record`."""

import asyncio
import json
import os
from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.framing.framer import Framer
from field_unit.cli.arguments import options
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.terminal.output import complain, print_json
from field_unit.controller.capturing import MAX_SECONDS, overhear
from field_unit.controller.unit.client import ask, is_running
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.protocol import Gathered, Record
from field_unit.files.atomic import write_atomically

_SOURCE_HELP = f"Default: the unit's. {options.SOURCE_HELP}"


def record(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new file, such as bug.ubx.")],
    seconds: Annotated[int, typer.Option(min=1, max=MAX_SECONDS)] = 60,
    receiver: Annotated[str | None, typer.Option(metavar="SOURCE", help=_SOURCE_HELP)] = None,
    baud: options.Baud = None,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Save every byte that the receiver sends, damaged ones too, for a bug report."""
    if os.path.lexists(file) or not file.parent.is_dir():
        raise InputError(f"{file} exists already, or its folder does not; choose another name.")
    paths = UnitPaths.of(config)
    complain(f"Recording for {seconds} s. The file will show where the antenna was.")
    if receiver is None and is_running(paths):
        told = ask(paths, Record(seconds=seconds).model_dump_json(), seconds=seconds + 30)
        raw = Gathered.model_validate_json(json.dumps(told)).raw
    else:
        if receiver is None:
            own = Config.load(paths.config).receiver
            receiver, baud = own.source, baud or own.baud
        raw = asyncio.run(_listen(receiver, baud, seconds))
    write_atomically(file, raw)
    framer = Framer()
    frames = len(framer.feed(raw)) + len(framer.finish())
    if as_json:
        return print_json({"file": str(file), "bytes": len(raw), "frames": frames})
    return print(f"Wrote {file.resolve()}: {len(raw)} bytes, with {frames} valid messages.")


async def _listen(text: str, baud: int | None, seconds: int) -> bytes:
    async with open_source(text, baud) as source:
        return await overhear(source, seconds)
