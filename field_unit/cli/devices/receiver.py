"""`field-unit receiver`."""

import asyncio
from contextlib import aclosing, suppress
from typing import Annotated

import typer

from drivers.epoch import Epoch
from drivers.errors import DeviceError
from drivers.receivers.settings import ReceiverSettings, Role
from field_unit.cli.arguments import options
from field_unit.cli.arguments.sources import open_source
from field_unit.cli.terminal.output import metres, print_json, print_table, warn
from field_unit.controller.events import Lost, Ready
from field_unit.controller.receiver import receiver_events
from field_unit.documents.checks import epoch_document
from field_unit.geodesy.zones import suggest_zone

_WAIT_SECONDS = 40  # enough to try every baud rate and then configure


def receiver(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help=options.SOURCE_HELP)] = "usb",
    role: Annotated[Role, typer.Option(help="The role to set.")] = Role.ROVER,
    base_xyz: Annotated[
        str | None, typer.Option(metavar="X,Y,Z", help="A base's antenna (not its mark), in ECEF.")
    ] = None,
    mask: Annotated[int, typer.Option(metavar="DEGREES", help="The elevation mask to set.")] = 10,
    rate: options.Rate = 1,
    systems: options.Systems = None,
    baud: options.Baud = None,
    as_json: options.AsJson = False,
) -> None:
    """Identify a receiver, set it up if it is a u-blox F9, and show its solution."""
    settings = ReceiverSettings(
        role,
        rate,
        mask,
        None if systems is None else options.systems(systems),
        base_antenna=None if base_xyz is None else options.ecef(base_xyz),
    )
    ready, epoch = asyncio.run(_first_epoch(source, baud, settings))
    if role is Role.BASE and not ready.configured:
        raise DeviceError("Only a u-blox F9 can be made a base; use the maker's own program.")
    at = epoch.position
    zone = suggest_zone(at.latitude, at.longitude) if at else None
    if ready.refused:
        warn(f"The receiver lacks: {', '.join(ready.refused)}.")
    if as_json:
        return print_json({
            "receiver": str(ready.identity) if ready.identity else None,
            "configured": ready.configured,
            "refused": ready.refused,
            "suggested_crs": zone,
            "epoch": epoch_document(epoch),
        })  # fmt: skip
    used = ", ".join(f"{name} {count}" for name, count in (epoch.satellites_used or {}).items())
    where = at and f"{at.latitude:.8f}, {at.longitude:.8f}, h {metres(at.ellipsoidal_height)}"
    set_up = f"{role}, {rate} Hz, mask {mask}°, read back" if ready.configured else "read-only"
    return print_table([
        ("Receiver", str(ready.identity or "not identified")),
        ("Set-up", set_up),
        ("Solution", epoch.fix),
        ("Antenna", where or "no position"),
        ("Satellites", used or "unknown"),
        ("Zone", zone or "unknown"),
    ])  # fmt: skip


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
    raise DeviceError(f"{text} gave no solution; switch on GGA or NAV-PVT in the receiver.")
