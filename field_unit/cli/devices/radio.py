"""`field-unit radio`: tunes the radio, or searches for a base's channel."""

import asyncio
from typing import Annotated

import typer

from drivers.errors import InputError, LinkError
from drivers.message import Message, Remedy
from drivers.radios.licence import licence_warning
from drivers.radios.radio import find_base, open_radio
from drivers.radios.settings import RadioSettings, Tuning
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import (
    complain,
    print_json,
    print_table,
    show,
    warn,
)
from field_unit.cli.terminal.rows import UNKNOWN, listed
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.roles import wanted_messages
from field_unit.documents.radios import radio_document, tuning_document

SCAN_SECONDS = 1.5  # on each channel, enough for a base that sends every second


def radio(
    scan: Annotated[
        bool, typer.Option("--scan", help="Find the channel that a base is on (E22).")
    ] = False,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    paths = UnitPaths.of(config)
    settings = Config.load(paths.config)
    if settings.radio is None:
        raise InputError(
            Message("{file} describes no radio.", file=paths.config),
            remedy=Remedy(cli="Add [radio]."),
            code="no_radio",
        )
    if scan:
        return _scan(settings.radio.settings, as_json=as_json)
    tuning = asyncio.run(_tune(settings.radio.settings))
    messages = wanted_messages(settings).fitted(tuning.capacity)
    need = messages.bytes_per_second
    warning, duty = licence_warning(tuning, need), tuning.duty(need)
    warn(warning)
    if as_json:
        return print_json(radio_document(tuning, messages, warning))
    trust = (
        Message.within("cell", "read back")
        if tuning.is_read_back
        else Message.within("cell", "as given, not read back")
    )
    airtime = (
        UNKNOWN
        if duty is None
        else Message("at least {percent:.0f}% of the time", percent=100 * duty)
    )
    return print_table([
        (Message.within("row", "Radio"), listed(tuning, trust)),
        (Message.within("row", "Carries"), f"{tuning.capacity:.0f} B/s"),
        (Message.within("row", "As a base"), listed(messages, f"{need} B/s")),
        (Message.within("row", "On the air"), airtime),
    ])  # fmt: skip


async def _tune(settings: RadioSettings) -> Tuning:
    async with open_radio(settings) as (_, tuning):
        return tuning


def _scan(settings: RadioSettings, *, as_json: bool) -> None:
    def on_silence(tuning: Tuning) -> None:
        complain(Message("Nothing on {tuning}", tuning=tuning))

    found = asyncio.run(find_base(settings, SCAN_SECONDS, on_silence))
    if found is None:
        raise LinkError(
            Message("No channel carries corrections."),
            remedy=Remedy("Check the base, and both air rates."),
            code="no_base_found",
        )
    if as_json:
        print_json(tuning_document(found))
    else:
        show(
            Message(
                "A base is sending on {tuning}. If it is yours, set that channel under [radio].",
                tuning=found,
            )
        )
