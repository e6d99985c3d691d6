"""`field-unit pair`: lets a phone use the page."""

import socket
from typing import Annotated

import segno
import typer

from drivers.message import Message, Remedy
from field_unit.cli.arguments import options
from field_unit.cli.terminal.output import print_json, show
from field_unit.controller.unit.config import Config
from field_unit.controller.unit.paths import UnitPaths
from field_unit.documents.devices import pairing_document
from field_unit.web.pairing import Pairing


def pair(
    host: Annotated[
        str | None, typer.Option(help="The unit's address, as a phone sees it.")
    ] = None,
    reset: Annotated[
        bool, typer.Option("--reset", help="Make a new PIN, and forget every paired phone.")
    ] = False,
    config: options.ConfigFile = None,
    as_json: options.AsJson = False,
) -> None:
    paths = UnitPaths.of(config)
    page, pairing = Config.load(paths.config).page, Pairing(paths.state)
    if reset:
        pairing.reset()
    host = host or (f"{socket.gethostname()}.local" if page.listens_everywhere else page.address)
    url = f"http://{f'[{host}]' if ':' in host else host}:{page.port}/"
    if as_json:
        return print_json(pairing_document(url, pairing.pin, is_needed=page.needs_pairing))
    if not page.needs_pairing:
        return show(
            Message(
                "Only this computer can reach {url}.",
                url=url,
                remedy=Remedy(cli="For a phone, set address under [page]."),
            )
        )
    segno.make(f"{url}pair?pin={pairing.pin}").terminal(compact=True)
    return show(
        Message("Scan that, or open {url} and type the PIN {pin}.", url=url, pin=pairing.pin)
    )
