"""`field-unit pair`."""

import socket
from typing import Annotated

import segno
import typer

from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.web.pairing import Pairing


def pair(
    host: Annotated[
        str | None, typer.Option(help="The unit's address, as a phone sees it.")
    ] = None,
    reset: Annotated[bool, typer.Option("--reset", help="A new PIN; forget every phone.")] = False,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    """Show the PIN and the QR code that let a phone use the page."""
    paths = UnitPaths.of(config)
    page, pairing = Config.load(paths.config).page, Pairing(paths.state)
    if reset:
        pairing.reset()
    host = host or (f"{socket.gethostname()}.local" if page.listens_everywhere else page.address)
    url = f"http://{f'[{host}]' if ':' in host else host}:{page.port}/"
    if as_json:
        return print_json({"url": url, "pin": pairing.pin, "needed": page.needs_pairing})
    if not page.needs_pairing:
        return print(f"Only this computer can reach {url}; for a phone, set address under [page].")
    segno.make(f"{url}pair?pin={pairing.pin}").terminal(compact=True)
    return print(f"Scan that, or open {url} and type the PIN {pairing.pin}.")
