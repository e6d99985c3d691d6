"""`field-unit radio`."""

import asyncio
from dataclasses import asdict
from typing import Annotated

import typer

from drivers.errors import InputError, LinkError
from drivers.radios.licence import licence_warning
from drivers.radios.radio import find_base, open_radio
from drivers.radios.settings import RadioSettings, Tuning
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import complain, print_json, print_table, warn
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.controller.unit.roles import wanted_messages

SCAN_SECONDS = 1.5  # on each channel, enough for a base that sends every second


def radio(
    scan: Annotated[
        bool, typer.Option("--scan", help="Find the channel that a base is on (E22).")
    ] = False,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Set the radio from the settings, read it back, and show what a base could send with it."""
    paths = UnitPaths.of(config)
    settings = Config.load(paths.config)
    if settings.radio is None:
        raise InputError(f"{paths.config} describes no radio; add [radio].")
    if scan:
        return _scan(settings.radio.settings, as_json=as_json)
    tuning = asyncio.run(_tune(settings.radio.settings))
    messages = wanted_messages(settings).fitted(tuning.capacity)
    need = messages.bytes_per_second
    warning, duty = licence_warning(tuning, need), tuning.duty(need)
    warn(warning)
    if as_json:
        plan = {"messages": str(messages), "bytes_per_second": need, "duty": duty}
        return print_json(asdict(tuning) | plan | {"warning": warning})
    return print_table([
        ("Radio", f"{tuning}, {'read back' if tuning.is_read_back else 'as given, not read back'}"),
        ("Carries", f"{tuning.capacity:.0f} B/s"),
        ("As a base", f"{messages}, {need} B/s"),
        ("On the air", "unknown" if duty is None else f"at least {duty:.0%} of the time"),
    ])  # fmt: skip


async def _tune(settings: RadioSettings) -> Tuning:
    async with open_radio(settings) as (_, tuning):
        return tuning


def _scan(settings: RadioSettings, *, as_json: bool) -> None:
    found = asyncio.run(find_base(settings, SCAN_SECONDS, lambda at: complain(f"Nothing on {at}")))
    if found is None:
        raise LinkError("No channel carries corrections; check the base, and both air rates.")
    if as_json:
        print_json(asdict(found))
    else:
        print(f"A base is sending on {found}. If it is yours, set that channel under [radio].")
