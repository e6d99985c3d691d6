"""`field-unit bluetooth`."""

import asyncio
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.system import bluetooth as bluez
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import complain, print_json, print_table
from field_unit.controller.unit import editing
from field_unit.controller.unit.paths import UnitPaths

bluetooth = typer.Typer(help="List, pair and choose a Bluetooth receiver.")
_Address = Annotated[str, typer.Argument(metavar="MAC", help="As `list` shows it.")]
_SERIAL = {True: "serial port", False: "no serial port", None: ""}


@bluetooth.command("list")
def list_(
    seconds: Annotated[int, typer.Option(min=0, max=60, help="How long to look about.")] = 8,
    as_json: options.AsJson = False,
) -> None:
    """List the devices that are paired or in sight."""
    found = asyncio.run(bluez.devices(seconds))
    if as_json:
        return print_json([each._asdict() for each in found])
    if not found:
        return complain("None is in sight; make the receiver visible, and try again.")
    return print_table((d.address, d.name, "paired" * d.paired, _SERIAL[d.serial]) for d in found)


@bluetooth.command()
def pair(
    address: _Address, pin: Annotated[str, typer.Option(help="If the receiver asks.")] = "1234"
) -> None:
    """Pair with a receiver, and trust it."""
    address = bluez.parse_address(address)
    asyncio.run(bluez.pair(address, pin))
    print(f"Paired. `field-unit bluetooth use {address}` makes it the unit's receiver.")


@bluetooth.command()
def use(address: _Address, config: options.ConfigFile = None) -> None:
    """Make a paired device the receiver in the settings."""
    address, paths = bluez.parse_address(address), UnitPaths.of(config)
    if not any(d.address == address and d.paired for d in asyncio.run(bluez.devices(0))):
        raise InputError(f"{address} is not paired; run `field-unit bluetooth pair` first.")
    editing.change(paths, {("receiver", "source"): f"bt://{address}"})
    print(f"The receiver is bt://{address}, from the unit's next start.")
