"""`field-unit decode`."""

from pathlib import Path
from typing import Annotated

import typer

from drivers.errors import InputError
from drivers.framing.framer import Framer
from drivers.links.capture import read_capture
from drivers.receivers.decoder import decode as decode_epochs
from field_unit.cli.terminal.output import complain, print_json, warn
from field_unit.documents.checks import epoch_document


def decode(
    capture: Annotated[Path, typer.Argument(metavar="CAPTURE", help="UBX or NMEA, plain or gzip.")],
    _json: Annotated[bool, typer.Option("--json", hidden=True)] = False,
) -> None:
    """Print a capture's epochs, one JSON object a line."""
    framer, epochs = Framer(), 0
    for epoch in decode_epochs(read_capture(capture), framer):
        print_json(epoch_document(epoch))
        epochs += 1
    counts = framer.counts
    if not counts.frames:
        raise InputError(
            f"{capture} holds no UBX, NMEA or RTCM messages; give a receiver's capture."
        )
    complain(
        f"{epochs} epochs from {counts.frames} frames; {counts.dropped_bytes} bytes dropped, "
        f"{counts.bad_checksums} bad checksums."
    )
    if not epochs:
        warn("An epoch needs NAV-PVT, GGA, GNS or RMC, and this capture has none.")
