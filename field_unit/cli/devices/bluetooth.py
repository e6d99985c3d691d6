"""`field-unit bluetooth`: finds, pairs and chooses a Bluetooth receiver."""

import asyncio
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.message import Message, Remedy
from drivers.system import bluetooth as bluez
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import (
    Words,
    complain,
    print_json,
    print_table,
    show,
)
from field_unit.controller.unit import editing
from field_unit.controller.unit.paths import UnitPaths
from field_unit.documents.devices import bluetooth_device_document

bluetooth = typer.Typer()
_Address = Annotated[
    str, typer.Argument(metavar="MAC", help="The receiver's address, as `list` shows it.")
]
_PAIRED: dict[bool, Words] = {True: Message.within("cell", "paired"), False: ""}
_SERIAL: dict[bool | None, Words] = {
    True: Message.within("cell", "serial port"),
    False: Message.within("cell", "no serial port"),
    None: "",
}


@bluetooth.command("list")
def list_(
    seconds: Annotated[
        int, typer.Option(min=0, max=60, help="How long to search, in seconds.")
    ] = 8,
    as_json: options.AsJson = False,
) -> None:
    """List the devices that are paired or in sight."""
    found = asyncio.run(bluez.devices(seconds))
    if as_json:
        return print_json(list(map(bluetooth_device_document, found)))
    if not found:
        return complain(
            Message("None is in sight.", remedy=Remedy("Make the receiver visible, and try again."))
        )
    return print_table(
        (each.address, each.name, _PAIRED[each.paired], _SERIAL[each.serial]) for each in found
    )


@bluetooth.command()
def pair(
    address: _Address,
    pin: Annotated[
        str, typer.Option(help="The PIN to give, if the receiver asks for one.")
    ] = "1234",
) -> None:
    """Pair with a receiver, and trust it."""
    address = bluez.parse_address(address)
    asyncio.run(bluez.pair(address, pin))
    show(
        Message(
            "Paired. `field-unit bluetooth use {address}` makes it the unit's receiver.",
            address=address,
        )
    )


@bluetooth.command()
def use(address: _Address, config: options.ConfigFile = None) -> None:
    """Make a paired device the receiver in the settings."""
    address, paths = bluez.parse_address(address), UnitPaths.of(config)
    if not any(each.address == address and each.paired for each in asyncio.run(bluez.devices(0))):
        raise InputError(
            Message("{address} is not paired.", address=address),
            remedy=Remedy(cli="Run `field-unit bluetooth pair` first."),
            code="not_paired",
        )
    editing.change(paths, {("receiver", "source"): f"bt://{address}"})
    show(Message("The receiver is bt://{address}, from the unit's next start.", address=address))
