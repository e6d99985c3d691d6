"""`field-unit receiver`: identifies and sets up a receiver, without the running unit."""

import asyncio
from contextlib import aclosing, suppress
from typing import Annotated

import typer

from drivers.epoch import Epoch
from drivers.errors import DeviceError
from drivers.message import Message, Remedy
from drivers.receivers.settings import ReceiverSettings, Role
from field_unit.cli.arguments import options
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.terminal.output import (
    metres,
    print_json,
    print_table,
    warn,
)
from field_unit.cli.terminal.rows import UNKNOWN, Row, counts_by_system, listed
from field_unit.controller.events import Lost, Ready
from field_unit.controller.receiver import receiver_events
from field_unit.documents.devices import receiver_document
from field_unit.geodesy.zones import suggest_zone

_WAIT_SECONDS = 40  # enough to try every baud rate and then configure


def receiver(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help=options.SOURCE_HELP)] = "usb",
    role: Annotated[Role, typer.Option(help="The role to set in the receiver.")] = Role.ROVER,
    base_xyz: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y,Z", help="For a base: the ECEF position of its antenna, not of its mark."
        ),
    ] = None,
    mask: Annotated[int, typer.Option(metavar="DEGREES", help="The elevation mask to set.")] = 10,
    rate: options.Rate = 1,
    systems: options.Systems = None,
    baud: options.Baud = None,
    as_json: options.AsJson = False,
) -> None:
    settings = ReceiverSettings(
        role,
        rate,
        mask,
        None if systems is None else options.systems(systems),
        base_antenna=None if base_xyz is None else options.ecef(base_xyz),
    )
    ready, epoch = asyncio.run(_first_epoch(source, baud, settings))
    if role is Role.BASE and not ready.configured:
        raise DeviceError(
            Message("Only a u-blox F9 can be made a base."),
            remedy=Remedy("Use the maker's own program."),
            code="receiver_unsupported",
        )
    at = epoch.position
    zone = suggest_zone(at.latitude, at.longitude) if at else None
    if ready.refused:
        warn(Message("The receiver lacks: {settings}.", settings=ready.refused))
    if as_json:
        return print_json(
            receiver_document(
                epoch, ready.identity, ready.refused, zone, is_configured=ready.configured
            )
        )
    where = at and f"{at.latitude:.8f}, {at.longitude:.8f}, h {metres(at.ellipsoidal_height)}"
    set_up = (
        Message("{role}, {rate} Hz, mask {mask}°, read back", role=role, rate=rate, mask=mask)
        if ready.configured
        else Message.within("cell", "read-only")
    )
    rows: list[Row] = [
        (
            Message.within("row", "Receiver"),
            listed(ready.identity) or Message.within("cell", "not identified"),
        ),
        (Message.within("row", "Set-up"), set_up),
        (Message.within("row", "Solution"), epoch.fix),
        (Message.within("row", "Antenna"), where or Message.within("cell", "no position")),
        (Message.within("row", "Satellites"), counts_by_system(epoch.satellites_used)),
        (Message.within("row", "Zone"), zone or UNKNOWN),
    ]
    return print_table(rows)


async def _first_epoch(
    text: str, baud: int | None, settings: ReceiverSettings
) -> tuple[Ready, Epoch]:
    ready = Ready()
    with suppress(TimeoutError):
        async with (
            open_source(text, baud) as source,
            aclosing(receiver_events(source, settings)) as events,
            asyncio.timeout(_WAIT_SECONDS),
        ):
            async for event in events:
                if isinstance(event, Lost):
                    raise event.error
                if isinstance(event, Epoch):
                    return ready, event
                ready = event
    raise DeviceError(
        Message("{source} gave no solution.", source=text),
        remedy=Remedy("Switch on GGA or NAV-PVT in the receiver."),
        code="no_solution",
    )
